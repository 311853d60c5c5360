// Lists the serial ports of this machine, and picks the one that is a board's.
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Profile } from '../../board/profile.ts';
import { DmetalError } from '../../support/errors.ts';
import { kindOf, readIfPresent } from '../../support/files.ts';
import { loadSerialPort } from './serial.ts';

export interface PortInfo {
  readonly path: string;
  /** `vendor:product`, in lower-case hexadecimal. */
  readonly usbId: string | undefined;
  readonly serialNumber: string | undefined;
  readonly description: string | undefined;
}

export async function listPorts(): Promise<PortInfo[]> {
  // The package asks udevadm, which containers lack.
  if (process.platform === 'linux') return portsInSysfs('/sys');
  return (await loadSerialPort().SerialPort.list()).map(
    ({ path, vendorId, productId, serialNumber, manufacturer }) => ({
      path,
      usbId: vendorId && productId && `${vendorId}:${productId}`.toLowerCase(),
      serialNumber,
      description: manufacturer,
    }),
  );
}

export function portsInSysfs(root: string): PortInfo[] {
  const terminals = join(root, 'class', 'tty');
  if (kindOf(terminals) !== 'folder') return [];
  const attribute = (folder: string, name: string): string | undefined =>
    readIfPresent(join(folder, name))
      ?.toString()
      .replace(/\p{Cc}/gu, '')
      .trim();
  return (
    readdirSync(terminals)
      // Type 0 is a UART that the kernel has a name for but did not find.
      .filter((name) => kindOf(join(terminals, name, 'device')) && attribute(join(terminals, name), 'type') !== '0')
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => {
        let folder = realpathSync(join(terminals, name, 'device'));
        while (folder !== dirname(folder) && !kindOf(join(folder, 'idVendor'))) folder = dirname(folder);
        const usb = (key: string): string | undefined =>
          folder === dirname(folder) ? undefined : attribute(folder, key);
        return {
          path: `/dev/${name}`,
          usbId: usb('idVendor') && `${usb('idVendor')}:${usb('idProduct')}`,
          serialNumber: usb('serial'),
          description: [usb('manufacturer'), usb('product')].filter(Boolean).join(' ') || undefined,
        };
      })
  );
}

/** Whether it is the USB console of firmware on such a board. */
export function isOwnPort({ usbId }: PortInfo, profile: Profile): boolean {
  return usbId !== undefined && usbId === profile['usb-console']?.id.toLowerCase();
}

export function fitsBoard({ usbId }: PortInfo, { flashing }: Profile): boolean {
  return flashing?.usb?.some((id) => id.toLowerCase() === usbId) ?? false;
}

/** A port may be named by a link, as in /dev/serial/by-id, or on macOS by its `cu.` twin. */
export function portNamed(name: string | undefined, ports: readonly PortInfo[]): PortInfo | undefined {
  if (name === undefined) return undefined;
  const plain = (path: string): string => path.replace(/^\/dev\/cu\./, '/dev/tty.').toLowerCase();
  const real = name.startsWith('/') && kindOf(name) ? realpathSync(name) : name;
  return ports.find(({ path }) => plain(path) === plain(real));
}

/** The single port whose USB id is the board's. */
export function choosePort(profile: Profile, ports: readonly PortInfo[]): string {
  const fitting = ports.filter((port) => fitsBoard(port, profile));
  if (fitting.length === 1) return fitting[0].path;
  if (ports.length === 0) {
    throw new DmetalError('environment', 'there is no serial port; plug the board in, or give --port');
  }
  const candidates = (fitting.length > 0 ? fitting : ports).map(({ path, usbId, description, serialNumber }) =>
    ['\n ', path, usbId, description, serialNumber].filter(Boolean).join(' '),
  );
  const problem = `${fitting.length > 0 ? 'several ports have' : 'no port has'} the USB id of '${profile.name}'`;
  throw new DmetalError('environment', `${problem}; give one of these as --port:${candidates.join('')}`);
}

/** Whether the name is that of a serial port, local or remote, which need not be plugged in. */
export function looksSerial(port: string): boolean {
  return /:\/\/|^\/dev\/(tty|pts|cu\.|serial)|^COM\d/.test(port) || kindOf(port) === 'file';
}
