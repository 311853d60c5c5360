// A serial port of this machine, or a pseudo-terminal.
import { readSync, type Stats, statSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as SerialPortPackage from 'serialport';
import { codeOf, DmetalError, reasonOf } from '../../support/errors.ts';
import { readIfPresent } from '../../support/files.ts';
import { packageRoot } from '../../support/package-root.ts';
import { busyPort, lostPort, PortError, unavailablePort } from './port-error.ts';
import { changeTerminal } from './stty.ts';
import { type Format, OPENING_SIGNALS, type Receiver, type Signals, type Transport } from './transport.ts';

export type Binding = Pick<typeof SerialPortPackage.SerialPort.binding, 'open'>;
type Port = Awaited<ReturnType<Binding['open']>>;

const READ_SIZE = 16_384;
const RETRY_WRITE_MS = 2;
const PSEUDO_TERMINAL_MAJORS = { first: 136, last: 143 } as const;

/** It has native code, so it stays out of the bundle and is loaded only when needed. */
export function loadSerialPort(): typeof SerialPortPackage {
  try {
    return createRequire(join(packageRoot, 'package.json'))('serialport');
  } catch (error) {
    const [reason] = reasonOf(error).split('\n');
    throw new DmetalError('environment', `the serialport package does not load: ${reason}; reinstall dmetal`);
  }
}

export async function openSerial(
  path: string,
  format: Format,
  receiver: Receiver,
  binding: Binding = loadSerialPort().SerialPort.binding,
): Promise<Transport> {
  const open: Opener = (wanted, signals) => openPort(binding, path, wanted, signals);
  return new SerialTransport(path, await open(format, OPENING_SIGNALS), format, open, receiver);
}

type Opener = (format: Format, signals: Signals) => Promise<Port>;

async function openPort(binding: Binding, path: string, format: Format, signals: Signals): Promise<Port> {
  const { baud, parity, hangsUp } = format;
  // On Windows `hupcl` is the level of DTR. Elsewhere it can only set HUPCL, which is cleared below.
  const port = await binding.open({ path, baudRate: baud, parity, hupcl: signals.dtr }).catch((error: unknown) => {
    throw openingFailure(path, reasonOf(error));
  });
  // Hanging up on closing would reset a board whose reset is wired to DTR. No other board needs `stty` to work.
  if ('poller' in port) await changeTerminal(port.fd, [hangsUp ? 'hupcl' : '-hupcl']);
  // Windows opens a port with RTS off. A port that has no signals says so when one is driven.
  else await port.set({ dtr: signals.dtr, rts: signals.rts, brk: false }).catch(() => {});
  return port;
}

/** The package passes on no error codes, only the system's words. Windows denies access to a port that is in use. */
function openingFailure(path: string, reason: string): PortError {
  return /Cannot lock port|busy|Access denied/i.test(reason)
    ? busyPort(path)
    : unavailablePort(path, whyNotOpened(path, reason));
}

function whyNotOpened(path: string, reason: string): string {
  const listed = "'dmetal ports' lists the ports";
  if (/No such|not found/i.test(reason)) return `there is no such port; plug the board in; ${listed}`;
  const stats = statsOf(path);
  if (/Permission denied/i.test(reason) && stats?.isCharacterDevice()) {
    const group = groupName(stats.gid);
    return `permission denied; join the group '${group}' (sudo usermod -aG ${group} $USER) and log in again`;
  }
  if (/ioctl|directory/i.test(reason)) return `it is not a serial port; ${listed}`;
  return reason.replace(/^Error:? /, '');
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function isPseudoTerminal(path: string): boolean {
  if (process.platform === 'darwin') return /^\/dev\/ttys\d+$/.test(path);
  const major = Math.floor((statsOf(path)?.rdev ?? 0) / 256);
  return process.platform === 'linux' && major >= PSEUDO_TERMINAL_MAJORS.first && major <= PSEUDO_TERMINAL_MAJORS.last;
}

function groupName(id: number): string {
  const groups = (readIfPresent('/etc/group')?.toString() ?? '').split('\n').map((line) => line.split(':'));
  return groups.find((fields) => fields[2] === String(id))?.[0] ?? String(id);
}

function mustWait(error: unknown): boolean {
  return ['EAGAIN', 'EINTR'].includes(codeOf(error) ?? '');
}

/**
 * Where the port is a file descriptor, this reads and writes it directly. The package's own loop spins on a port that
 * was unplugged, and its poller lets a blocked write starve the reads.
 */
class SerialTransport implements Transport {
  private writes: Promise<void> = Promise.resolve();
  private readonly isPseudoTerminal: boolean;
  private signals = OPENING_SIGNALS;
  /** The port that is being read: none while it is opened anew. */
  private current: Port | undefined;
  private closed = false;
  private isLost = false;

  constructor(
    private readonly path: string,
    private port: Port,
    private format: Format,
    private readonly open: Opener,
    private readonly receiver: Receiver,
  ) {
    this.isPseudoTerminal = isPseudoTerminal(path);
    this.startReading();
  }

  write(bytes: Uint8Array): Promise<void> {
    this.writes = this.writes.then(() => this.writeAll(bytes)).catch((error: unknown) => this.lose(error));
    return this.writes;
  }

  /** The package sets the break first, and leaves DTR and RTS alone if that fails, as it does on many adapters. */
  async setSignals(signals: Signals): Promise<boolean> {
    if (this.isPseudoTerminal) return false;
    const refusal = await this.refusalOf(signals);
    if (refusal === undefined) return true;
    const isOnlyBreak = signals.dtr === this.signals.dtr && signals.rts === this.signals.rts;
    if (isOnlyBreak || this.isLost || this.closed) return false;
    if (signals.break && (await this.refusalOf({ ...signals, break: false })) === undefined) return false;
    const advice = "use another adapter, or set 'reset-line' and 'boot-line' to none in the profile's 'flashing'";
    throw this.unusable(`cannot set DTR and RTS (${refusal}); ${advice}`);
  }

  /** The package sets the parity only on opening, and a second opening is refused on Windows and raises DTR on Linux. */
  async setFormat(format: Format): Promise<void> {
    if (this.isPseudoTerminal) return;
    const { port, format: before } = this;
    this.format = format;
    if (!('poller' in port)) return this.reopen();
    const flags = format.parity === 'even' ? ['parenb', '-parodd'] : ['-parenb'];
    const refusal = format.parity === before.parity ? undefined : await changeTerminal(port.fd, flags);
    if (refusal !== undefined) throw this.unusable(`cannot set the parity (${refusal}); check the adapter`);
    if (format.baud === before.baud) return;
    await port.update({ baudRate: format.baud }).catch((error: unknown) => {
      throw this.unusable(`cannot set ${format.baud} baud (${reasonOf(error)}); check the adapter`);
    });
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    // A port that is gone may refuse even this.
    await this.port.close().catch(() => {});
  }

  private async refusalOf(signals: Signals): Promise<string | undefined> {
    try {
      await this.port.set({ dtr: signals.dtr, rts: signals.rts, brk: signals.break });
      this.signals = signals;
      return undefined;
    } catch (error) {
      return reasonOf(error).replace(/^Error:? /, '');
    }
  }

  private async reopen(): Promise<void> {
    await this.writes;
    this.current = undefined;
    await this.port.close().catch(() => {});
    this.port = await this.open(this.format, this.signals);
    if (this.closed) await this.port.close();
    else this.startReading();
  }

  private unusable(message: string): PortError {
    return new PortError(this.path, 'unusable', `'${this.path}': ${message}`);
  }

  private startReading(): void {
    const { port } = this;
    this.current = port;
    this.readForever(port).catch((error: unknown) => port === this.current && this.lose(error));
  }

  private lose(error: unknown): void {
    if (this.closed) return;
    this.isLost = true;
    const reason = codeOf(error) === undefined ? '' : ` (${codeOf(error)})`;
    this.receiver.onLost(lostPort(this.path, `the device is gone${reason}; check its cable and its power`));
  }

  private async readForever(port: Port): Promise<void> {
    const buffer = Buffer.alloc(READ_SIZE);
    while (!this.closed && port === this.current) {
      const count = await this.read(port, buffer);
      if (count > 0 && !this.closed) this.receiver.onData(Uint8Array.from(buffer.subarray(0, count)));
    }
  }

  private async read(port: Port, buffer: Buffer): Promise<number> {
    if (!('poller' in port)) return (await port.read(buffer, 0, buffer.length)).bytesRead;
    // An error here is a hang-up, and the read that follows tells whether bytes came before it.
    const hungUp = await new Promise<unknown>((resolve) => port.poller.once('readable', resolve));
    if (port.fd === null || this.closed) return 0;
    try {
      const count = readSync(port.fd, buffer);
      if (count === 0) throw new Error('hung up');
      return count;
    } catch (error) {
      if (mustWait(error) && !hungUp) return 0;
      throw error;
    }
  }

  private async writeAll(bytes: Uint8Array): Promise<void> {
    const { port } = this;
    if (!('poller' in port)) return port.write(Buffer.from(bytes));
    for (let sent = 0; sent < bytes.length && port.fd !== null && !this.closed; ) {
      try {
        sent += writeSync(port.fd, bytes, sent);
      } catch (error) {
        if (!mustWait(error)) throw error;
        await sleep(RETRY_WRITE_MS);
      }
    }
  }
}
