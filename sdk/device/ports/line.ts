// An open port of any kind: reads with a time-out or into a listener, and drives the signals that a profile wires up.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Wiring } from '../../board/flashing.ts';
import type { DmetalError } from '../../support/errors.ts';
import { deferred, within } from '../../support/waiting.ts';
import { networkAddress, openNetwork } from './network.ts';
import { PortError } from './port-error.ts';
import { openSerial } from './serial.ts';
import { type Format, OPENING_SIGNALS, type Receiver, type Signals, type Transport } from './transport.ts';

const RECONNECT_INTERVAL_MS = 100;
const RESET_PULSE_MS = 10;
/** With nobody reading, only so many pieces are kept. */
const BACKLOG = 4096;

export class Line {
  private transport: Transport | undefined;
  private readonly backlog: Uint8Array[] = [];
  private arrival = deferred<true>();
  private receiver: Receiver | undefined;
  private failure: DmetalError | undefined;
  private signals: Signals | undefined;
  private closed = false;

  private constructor(
    readonly port: string,
    private format: Format,
  ) {}

  static async open(port: string, format: Format): Promise<Line> {
    const line = new Line(port, format);
    await line.connect();
    return line;
  }

  get isLost(): boolean {
    return this.failure !== undefined;
  }

  /** How long the bytes take on the wire. */
  millisecondsFor(byteCount: number): number {
    return (byteCount * 11 * 1000) / this.format.baud;
  }

  /** Resolves when the bytes are on their way. A port that is lost shows in the reads. */
  async write(bytes: Uint8Array): Promise<void> {
    await this.transport?.write(bytes);
  }

  /** For a request, whose time-out is that of its answer. */
  send(bytes: Uint8Array): void {
    void this.write(bytes);
  }

  /** Undefined once `deadline`, on the clock of `performance.now()`, has passed. */
  async receive(deadline: number): Promise<Uint8Array | undefined> {
    const left = deadline - performance.now();
    if (this.backlog.length === 0 && !this.failure && left > 0) {
      this.arrival = deferred();
      await within(left, this.arrival.promise);
    }
    if (this.backlog.length === 0 && this.failure) throw this.failure;
    return this.backlog.shift();
  }

  /** Gives back what was received too early. */
  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.backlog.unshift(bytes);
  }

  discard(): void {
    this.backlog.length = 0;
  }

  /** From now on, beginning with what has not been read, bytes go to the receiver instead of `receive`. */
  listen(receiver: Receiver | undefined): void {
    this.receiver = receiver;
    if (!receiver) return;
    for (const bytes of this.backlog.splice(0)) receiver.onData(bytes);
    if (this.failure) receiver.onLost(this.failure);
  }

  /** False when the signal is not wired, or the port has none. */
  async drive(wiring: Wiring, active: boolean): Promise<boolean> {
    if (wiring === 'none') return false;
    const name = wiring.replace('not-', '');
    this.signals = { ...(this.signals ?? OPENING_SIGNALS), [name]: active === (name === wiring) };
    return (await this.transport?.setSignals(this.signals)) ?? false;
  }

  /** What the board sent before the reset is dropped. */
  async pulseReset(wiring: Wiring): Promise<boolean> {
    const isHeld = await this.drive(wiring, true);
    if (isHeld) await sleep(RESET_PULSE_MS);
    this.discard();
    return (await this.drive(wiring, false)) && isHeld;
  }

  async setFormat(format: Format): Promise<void> {
    if (format.baud === this.format.baud && format.parity === this.format.parity) return;
    this.format = format;
    await this.transport?.setFormat(format);
    if (this.signals) await this.transport?.setSignals(this.signals);
  }

  /** Opens the port again once it is back, as after a power cycle. Throws if it is not by the deadline. */
  async reconnect(deadline: number): Promise<void> {
    await this.transport?.close();
    while (!this.closed) {
      await sleep(RECONNECT_INTERVAL_MS);
      try {
        return await this.connect();
      } catch (error) {
        if (performance.now() > deadline) throw error;
      }
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.receiver = undefined;
    this.lose(new PortError(this.port, 'lost', `'${this.port}' was closed`));
    await this.transport?.close();
  }

  private async connect(): Promise<void> {
    const receiver: Receiver = { onData: (bytes) => this.take(bytes), onLost: (error) => this.lose(error) };
    const address = networkAddress(this.port);
    const transport = await (address
      ? openNetwork(this.port, address, this.format, receiver)
      : openSerial(this.port, this.format, receiver));
    if (this.closed) return transport.close();
    this.transport = transport;
    this.failure = undefined;
    if (this.signals) await transport.setSignals(this.signals);
  }

  private take(bytes: Uint8Array): void {
    if (this.receiver) this.receiver.onData(bytes);
    else if (this.backlog.push(bytes) > BACKLOG) this.backlog.shift();
    this.arrival.resolve(true);
  }

  private lose(error: DmetalError): void {
    if (this.failure) return;
    this.failure = error;
    this.arrival.resolve(true);
    this.receiver?.onLost(error);
  }
}
