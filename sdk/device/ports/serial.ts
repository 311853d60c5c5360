// A serial port of this machine, or a pseudo-terminal.
import { readSync, type Stats, statSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as SerialPortPackage from 'serialport';
import { codeOf, DmetalError, reasonOf } from '../../support/errors.ts';
import { readIfPresent } from '../../support/files.ts';
import { packageRoot } from '../../support/package-root.ts';
import { busyPort, lostPort, type PortError, unavailablePort } from './port-error.ts';
import type { Format, Receiver, Signals, Transport } from './transport.ts';

type Binding = typeof SerialPortPackage.SerialPort.binding;
type Port = Awaited<ReturnType<Binding['open']>>;

const READ_SIZE = 16_384;
const RETRY_WRITE_MS = 2;
const PSEUDO_TERMINAL_MAJOR = 136;

/** It has native code, so it stays out of the bundle and is loaded only when needed. */
export function loadSerialPort(): typeof SerialPortPackage {
  try {
    return createRequire(join(packageRoot, 'package.json'))('serialport');
  } catch (error) {
    const [reason] = reasonOf(error).split('\n');
    throw new DmetalError('environment', `the serialport package does not load: ${reason}; reinstall dmetal`);
  }
}

export async function openSerial(path: string, format: Format, receiver: Receiver): Promise<Transport> {
  return new SerialTransport(path, await openPort(path, format, true), receiver);
}

async function openPort(path: string, { baud, parity }: Format, lock: boolean): Promise<Port> {
  const { binding } = loadSerialPort().SerialPort;
  try {
    // Hanging up on closing would reset a board whose reset is wired to DTR.
    return await binding.open({ path, baudRate: baud, parity, lock, hupcl: false });
  } catch (error) {
    throw openingFailure(path, reasonOf(error));
  }
}

/** The package passes on no error codes, only the system's words. */
function openingFailure(path: string, reason: string): PortError {
  return /Cannot lock port|busy/i.test(reason) ? busyPort(path) : unavailablePort(path, whyNotOpened(path, reason));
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
  const major = Math.floor((statsOf(path)?.rdev ?? 0) / 256);
  return process.platform === 'linux' && major === PSEUDO_TERMINAL_MAJOR;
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
  private closed = false;

  constructor(
    private readonly path: string,
    private readonly port: Port,
    private readonly receiver: Receiver,
  ) {
    this.isPseudoTerminal = isPseudoTerminal(path);
    this.readForever().catch((error: unknown) => this.lose(error));
  }

  write(bytes: Uint8Array): Promise<void> {
    this.writes = this.writes.then(() => this.writeAll(bytes)).catch((error: unknown) => this.lose(error));
    return this.writes;
  }

  async setSignals({ dtr, rts, break: brk }: Signals): Promise<boolean> {
    try {
      await this.port.set({ dtr, rts, brk });
      return true;
    } catch {
      return false;
    }
  }

  /** The package sets the parity only on opening. The setting is the device's, so a second handle makes it. */
  async setFormat(format: Format): Promise<void> {
    if (!this.isPseudoTerminal) await (await openPort(this.path, format, false)).close();
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    // A port that is gone may refuse even this.
    await this.port.close().catch(() => {});
  }

  private lose(error: unknown): void {
    if (this.closed) return;
    const reason = codeOf(error) === undefined ? '' : ` (${codeOf(error)})`;
    this.receiver.onLost(lostPort(this.path, `the device is gone${reason}; check its cable and its power`));
  }

  private async readForever(): Promise<void> {
    const buffer = Buffer.alloc(READ_SIZE);
    while (!this.closed) {
      const count = await this.read(buffer);
      if (count > 0 && !this.closed) this.receiver.onData(Uint8Array.from(buffer.subarray(0, count)));
    }
  }

  private async read(buffer: Buffer): Promise<number> {
    const { port } = this;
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
