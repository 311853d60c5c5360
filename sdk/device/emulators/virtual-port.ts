// Serves an emulated board as a real one is reached: by RFC 2217 on loopback, or on a pseudo-terminal.
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import type { Wiring } from '../../board/flashing.ts';
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import { deferred } from '../../support/waiting.ts';
import type { EmulatedBoard, Listener } from '../device.ts';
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
import { QemuBoard } from './qemu/device.ts';
import { openEmulator, requireEmulator } from './table.ts';

export interface ServeOptions {
  /** A pseudo-terminal instead of RFC 2217. It has no reset line. */
  readonly pty?: boolean;
  /** The TCP port. The default is any that is free. */
  readonly listen?: number;
}

export interface VirtualBoard {
  /** What to give as `--port`. */
  readonly port: string;
  /** Resolves when the board is closed, and rejects if its emulator dies. */
  readonly ended: Promise<void>;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
/** Output that a client does not read is dropped beyond this, as a UART's would be. */
const LONGEST_BACKLOG = 2 ** 24;

export function checkServeOptions(profile: Profile, { pty, listen }: ServeOptions): void {
  if (requireEmulator(profile).kind !== 'qemu' && pty) {
    throw new DmetalError('usage', `the emulator of '${profile.name}' has no pseudo-terminal; leave out --pty`);
  }
  if (listen === undefined) return;
  if (pty) throw new DmetalError('usage', 'a pseudo-terminal has no TCP port; leave out --pty or --listen');
  if (!Number.isInteger(listen) || listen < 0 || listen > 0xffff) {
    throw new DmetalError('usage', 'the TCP port must be a number from 0 to 65535');
  }
}

/** `resident` is the image that the board holds. */
export async function serveBoard(profile: Profile, resident: Elf, options: ServeOptions): Promise<VirtualBoard> {
  checkServeOptions(profile, options);
  const board = await openEmulator(profile, { reboots: true, usesTerminal: options.pty });
  const bench = new Bench(board, profile.flashing?.['reset-line'] ?? 'break');
  try {
    await board.load(resident);
    await board.restart(bench);
    const terminal = board instanceof QemuBoard ? board.terminal : undefined;
    const port = terminal ?? (await bench.listen(options.listen ?? 0));
    return { port, ended: bench.ended.promise, close: () => bench.close() };
  } catch (error) {
    await bench.close();
    throw error;
  }
}

function holdsReset(signals: Signals, wiring: Wiring): boolean {
  const { dtr, rts } = signals;
  // A pulse on DTR is what most other tools try.
  const acts = { break: signals.break || !dtr, dtr, 'not-dtr': !dtr, rts, 'not-rts': !rts, none: false };
  return acts[wiring];
}

/** The board, and the serial adapter that is wired to it. The board runs on between clients. */
class Bench implements Listener {
  readonly ended = deferred<void>();
  private server: Server | undefined;
  private client: Socket | undefined;
  private signals = OPENING_SIGNALS;
  private held = false;
  /** Resets, input and answers keep the order in which the client sent them. */
  private work: Promise<void> = Promise.resolve();

  constructor(
    private readonly board: EmulatedBoard,
    private readonly wiring: Wiring,
  ) {}

  onData(bytes: Uint8Array): void {
    if (this.client && this.client.writableLength < LONGEST_BACKLOG) this.client.write(encodeData(bytes));
  }

  /** Most chips reset themselves on a lockup. QEMU ends instead, and takes its pseudo-terminal along. */
  onCrash(cause: string): void {
    if (this.server) this.enqueue(() => (this.held ? undefined : this.board.restart(this)));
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
    await this.board.close();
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
        else this.enqueue(() => void (this.held || this.board.write(event.bytes)));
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
    await (held ? this.board.halt() : this.board.restart(this));
  }
}
