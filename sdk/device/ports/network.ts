// A serial port on another machine: behind a raw TCP bridge, or behind an RFC 2217 server.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { codeOf, DmetalError, reasonOf } from '../../support/errors.ts';
import { type Deferred, deferred, within } from '../../support/waiting.ts';
import { busyPort, lostPort, PortError, unavailablePort } from './port-error.ts';
import {
  ANSWER,
  ComPort,
  encodeComPort,
  encodeData,
  Negotiator,
  NO_FLOW_CONTROL,
  Option,
  SIGNAL_ON,
  TelnetDecoder,
  Verb,
} from './telnet.ts';
import type { Format, Receiver, Signals, Transport } from './transport.ts';

const CONNECT_MS = 5000;
const NEGOTIATE_MS = 5000;
const ANSWER_MS = 1000;
const KEEP_ALIVE_MS = 5000;
/** A server that turns a client away does so within this many bytes. */
const GREETING_SIZE = 200;

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there; start the server, or correct the port number',
  ENOTFOUND: 'there is no such host; correct its name',
};

interface Address {
  readonly scheme: 'tcp' | 'rfc2217';
  readonly host: string;
  readonly port: number;
}

/** Undefined for a path. */
export function networkAddress(port: string): Address | undefined {
  if (!/^\w+:\/\//.test(port)) return undefined;
  const [, scheme, host, number] = /^(tcp|rfc2217):\/\/(\[[\da-f:.]+\]|[^\s:/@[\]]+):(\d{1,5})\/?$/i.exec(port) ?? [];
  if (!scheme || Number(number) < 1 || Number(number) > 0xffff) {
    throw new DmetalError('usage', `'${port}' is no port; give a device path, tcp://host:port or rfc2217://host:port`);
  }
  return { scheme: /tcp/i.test(scheme) ? 'tcp' : 'rfc2217', host: host.replace(/[[\]]/g, ''), port: Number(number) };
}

export async function connectSocket(name: string, host: string, port: number): Promise<Socket> {
  const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS });
  let reason = `no answer within ${CONNECT_MS / 1000} s; check the address and the network`;
  try {
    // Later errors are reported by the 'close' that follows them.
    if (await within(CONNECT_MS, once(socket, 'connect'))) return socket.on('error', () => {});
  } catch (error) {
    reason = REASONS[codeOf(error) ?? ''] ?? reasonOf(error);
  }
  socket.destroy();
  throw new PortError(name, 'unavailable', `cannot connect to '${name}': ${reason}`);
}

export function writeTo(socket: Socket, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve) => socket.write(bytes, () => resolve()));
}

export async function openNetwork(name: string, at: Address, format: Format, receiver: Receiver): Promise<Transport> {
  const socket = await connectSocket(name, at.host, at.port);
  if (at.scheme === 'tcp') return new TcpTransport(name, socket, receiver);
  const transport = new Rfc2217Transport(name, socket, receiver);
  try {
    await transport.negotiate();
    await transport.setFormat(format);
    return transport;
  } catch (error) {
    await transport.close();
    throw error;
  }
}

class TcpTransport implements Transport {
  protected readonly lost = deferred<never>();
  protected readonly expectsGreeting: boolean = false;
  private greeting = '';
  private closed = false;

  constructor(
    protected readonly name: string,
    protected readonly socket: Socket,
    protected readonly receiver: Receiver,
  ) {
    socket.on('data', (bytes: Buffer) => {
      if (this.greeting.length < GREETING_SIZE) this.greeting += bytes.toString('latin1');
      this.receive(bytes);
    });
    socket.on('close', () => {
      const error = this.whyClosed();
      this.lost.reject(error);
      if (!this.closed) receiver.onLost(error);
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    return writeTo(this.socket, bytes);
  }

  async setSignals(_signals: Signals): Promise<boolean> {
    return false;
  }

  async setFormat(_format: Format): Promise<void> {}

  /** Waits for the server to let go, so that the next client does not find the port busy. */
  async close(): Promise<void> {
    this.closed = true;
    this.socket.end();
    await within(ANSWER_MS, this.lost.promise).catch(() => {});
    this.socket.destroy();
  }

  protected receive(bytes: Uint8Array): void {
    this.receiver.onData(bytes);
  }

  private whyClosed(): PortError {
    const greeting = this.greeting.length < GREETING_SIZE ? this.greeting : '';
    // A server that hangs up on unread bytes resets the connection, and its reason is lost with it.
    const isTurnedAway = this.socket.bytesRead === 0 && this.expectsGreeting;
    if (isTurnedAway || /already in use/i.test(greeting)) return busyPort(this.name);
    const refusal = /Device open failure[ -~]*/.exec(greeting)?.[0];
    if (refusal) return unavailablePort(this.name, `the server says '${refusal}'; check the board's cable there`);
    return lostPort(this.name, "the connection was closed; check the server, the network and the board's cable");
  }
}

class Rfc2217Transport extends TcpTransport {
  protected override readonly expectsGreeting = true;
  private readonly decoder = new TelnetDecoder();
  private readonly negotiator = new Negotiator((bytes) => this.socket.write(bytes));
  private readonly agreed = deferred<boolean>();
  private readonly answers = new Map<number, Deferred<true>>();
  private signals: Partial<Signals> = { break: false };
  private hasSignals = true;

  async negotiate(): Promise<void> {
    this.negotiator.askForRawBytes();
    this.negotiator.say(Verb.will, Option.comPort);
    if (await within(NEGOTIATE_MS, Promise.race([this.agreed.promise, this.lost.promise]))) return;
    throw new PortError(this.name, 'unusable', `'${this.name}' does not speak RFC 2217; for a raw bridge use tcp://`);
  }

  override write(bytes: Uint8Array): Promise<void> {
    return super.write(encodeData(bytes));
  }

  override async setSignals(signals: Signals): Promise<boolean> {
    for (const name of ['dtr', 'rts', 'break'] as const) {
      if (signals[name] === this.signals[name]) continue;
      const value = SIGNAL_ON[name] + (signals[name] ? 0 : 1);
      // A server that has not answered is still told, in case it was only slow, but is not waited for again.
      if (this.hasSignals) this.hasSignals = await this.command(ComPort.control, [value]);
      else this.socket.write(encodeComPort(ComPort.control, [value]));
    }
    this.signals = signals;
    return this.hasSignals;
  }

  override async setFormat({ baud, parity }: Format): Promise<void> {
    const rate = Buffer.alloc(4);
    rate.writeUInt32BE(baud);
    await Promise.all([
      this.command(ComPort.baud, rate),
      this.command(ComPort.dataSize, [8]),
      this.command(ComPort.parity, [parity === 'even' ? 3 : 1]),
      this.command(ComPort.stopSize, [1]),
      this.command(ComPort.control, [NO_FLOW_CONTROL]),
    ]);
  }

  protected override receive(bytes: Uint8Array): void {
    for (const event of this.decoder.decode(bytes)) {
      if (event.kind === 'data') this.receiver.onData(event.bytes);
      else if (event.kind === 'comPort') this.answers.get(event.command - ANSWER)?.resolve(true);
      else {
        this.negotiator.answer(event.verb, event.option);
        if (event.option === Option.comPort && event.verb >= Verb.do) this.agreed.resolve(event.verb === Verb.do);
      }
    }
  }

  /** A server leaves unanswered what its device cannot do. */
  private async command(command: number, value: Iterable<number>): Promise<boolean> {
    const answer = deferred<true>();
    this.answers.set(command, answer);
    this.socket.write(encodeComPort(command, value));
    if (this.socket.destroyed) return this.lost.promise;
    return (await within(ANSWER_MS, answer.promise)) ?? false;
  }
}
