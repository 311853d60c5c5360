// Serves an emulated device as a real one is reached: by RFC 2217 on loopback, or on a pseudo-terminal.
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import type { FlashMethod, Wiring } from '../../board/flashing.ts';
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import { deferred } from '../../support/waiting.ts';
import type { EmulatedDevice, Listener } from '../device.ts';
import { methodForLoader } from '../flashers/table.ts';
import {
  ANSWER,
  ComPort,
  encodeComPort,
  encodeData,
  Negotiator,
  NO_FLOW_CONTROL,
  SIGNAL_ON,
  TelnetDecoder,
} from '../ports/telnet.ts';
import { OPENING_SIGNALS, type Signals } from '../ports/transport.ts';
import { openEmulator, requireEmulator } from './table.ts';

export interface ServeOptions {
  /** Which of the board's emulators, where it has several. */
  readonly emulator?: string;
  /** A pseudo-terminal instead of RFC 2217. It has no reset line. */
  readonly pty?: boolean;
  /** The TCP port. The default is any that is free. */
  readonly listen?: number;
}

export interface VirtualPort {
  /** What to give as `--port`. */
  readonly port: string;
  /** What to give as `--method`, where the board's default would look for a ROM that the emulator lacks. */
  readonly method?: FlashMethod;
  /** Resolves when the port is closed, and rejects if its emulator dies. */
  readonly ended: Promise<void>;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
/** Output that a client does not read is dropped beyond this, as a UART's would be. */
const LONGEST_BACKLOG = 2 ** 24;

export function checkServeOptions(profile: Profile, { pty, listen }: ServeOptions): void {
  if (!requireEmulator(profile).emulator.hasTerminal && pty) {
    throw new DmetalError('usage', `the emulator of '${profile.name}' has no pseudo-terminal; leave out --pty`);
  }
  if (listen === undefined) return;
  if (pty) throw new DmetalError('usage', 'a pseudo-terminal has no TCP port; leave out --pty or --listen');
  if (!Number.isInteger(listen) || listen < 0 || listen > 0xffff) {
    throw new DmetalError('usage', 'the TCP port must be a number from 0 to 65535');
  }
}

/** `resident` is the image that the device holds. */
export async function serveOnPort(profile: Profile, resident: Elf, options: ServeOptions): Promise<VirtualPort> {
  checkServeOptions(profile, options);
  const device = await openEmulator(profile, { reboots: true, usesTerminal: options.pty });
  const adapter = new Adapter(device, profile.flashing?.['reset-line'] ?? 'break');
  try {
    await device.load(resident);
    await device.restart(adapter);
    const port = device.terminal ?? (await adapter.listen(options.listen ?? 0));
    return { port, method: methodForLoader(profile), ended: adapter.ended.promise, close: () => adapter.close() };
  } catch (error) {
    await adapter.close();
    throw error;
  }
}

function holdsReset(signals: Signals, wiring: Wiring): boolean {
  const { dtr, rts } = signals;
  // A pulse on DTR is what most other tools try.
  const acts = { break: signals.break || !dtr, dtr, 'not-dtr': !dtr, rts, 'not-rts': !rts, none: false };
  return acts[wiring];
}

/** The serial adapter that is wired to the device. The device runs on between clients. */
class Adapter implements Listener {
  readonly ended = deferred<void>();
  private server: Server | undefined;
  private client: Socket | undefined;
  private signals = OPENING_SIGNALS;
  private held = false;
  /** Resets, input and answers keep the order in which the client sent them. */
  private work: Promise<void> = Promise.resolve();

  constructor(
    private readonly device: EmulatedDevice,
    private readonly wiring: Wiring,
  ) {}

  onData(bytes: Uint8Array): void {
    if (this.client && this.client.writableLength < LONGEST_BACKLOG) this.client.write(encodeData(bytes));
  }

  /** Most chips reset themselves on a lockup. QEMU ends instead, and takes its pseudo-terminal along. */
  onCrash(cause: string): void {
    if (this.server) this.enqueue(() => (this.held ? undefined : this.device.restart(this)));
    else this.onLost(new DmetalError('environment', `the board stopped (${cause}); without --pty it would be reset`));
  }

  onLost(error: unknown): void {
    this.ended.reject(error);
    void this.close();
  }

  async listen(port: number): Promise<string> {
    this.server = createServer({ noDelay: true }, (socket) => this.accept(socket)).listen(port, LOOPBACK);
    await once(this.server, 'listening').catch((error: unknown) => {
      throw new DmetalError('environment', `cannot listen on port ${port}: ${reasonOf(error)}; choose another`);
    });
    const address = this.server.address();
    return `rfc2217://${LOOPBACK}:${typeof address === 'object' ? address?.port : port}`;
  }

  async close(): Promise<void> {
    this.server?.close();
    this.client?.destroy();
    await this.device.close();
    this.ended.resolve();
  }

  private enqueue(step: () => unknown): void {
    this.work = this.work.then(async () => void (await step())).catch((error: unknown) => this.onLost(error));
  }

  private accept(socket: Socket): void {
    socket.on('error', () => {});
    if (this.client) {
      socket.resume().end('Port already in use\r\n');
      return;
    }
    this.client = socket;
    const decoder = new TelnetDecoder();
    const negotiator = new Negotiator((bytes) => socket.write(bytes));
    negotiator.askForRawBytes();
    socket.on('data', (bytes: Buffer) => {
      for (const event of decoder.decode(bytes)) {
        if (event.kind === 'negotiation') negotiator.answer(event.verb, event.option);
        else if (event.kind === 'comPort') this.enqueue(() => this.obey(socket, event.command, event.value));
        // A board that does not read must not hold up the reset that follows.
        else this.enqueue(() => void (this.held || this.device.write(event.bytes)));
      }
    });
    const leave = (): void => {
      if (this.client !== socket) return;
      this.client = undefined;
      this.signals = OPENING_SIGNALS;
      this.enqueue(() => this.hold(false));
    };
    socket.on('end', leave).on('close', leave);
  }

  /** The emulated UART takes any format, so the other commands are just confirmed. */
  private async obey(socket: Socket, command: number, value: readonly number[]): Promise<void> {
    let answer = command === ComPort.control && value[0] === 0 ? [NO_FLOW_CONTROL] : value;
    for (const name of command === ComPort.control && socket === this.client
      ? (['dtr', 'rts', 'break'] as const)
      : []) {
      const on = SIGNAL_ON[name];
      if (value[0] === on - 1) answer = [this.signals[name] ? on : on + 1];
      if (value[0] !== on && value[0] !== on + 1) continue;
      this.signals = { ...this.signals, [name]: value[0] === on };
      await this.hold(holdsReset(this.signals, this.wiring));
    }
    socket.write(encodeComPort(command + ANSWER, answer));
  }

  private async hold(held: boolean): Promise<void> {
    if (held === this.held) return;
    this.held = held;
    await (held ? this.device.halt() : this.device.restart(this));
  }
}
