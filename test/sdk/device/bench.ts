// What the tests of ports share: programs, virtual boards that close with their test, and a cable that misbehaves.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { TestContext } from 'node:test';
import { Line } from '../../../sdk/device/ports/line.ts';
import {
  type Device,
  type Elf,
  type Firmware,
  linkFor,
  loadProfile,
  type Profile,
  type ServeOptions,
  startVirtualPort,
  WireDecoder,
  type WireEvent,
} from '../../../sdk/index.ts';
import { deferred, within } from '../../../sdk/support/waiting.ts';
import { buildProgram } from '../../support/firmware.ts';

/** Says `up`, then obeys keys: exit, fault, hang, hang with interrupts masked; any other is echoed. */
export const OBEDIENT = `
import dmetal.console, dmetal.cpu, ldc.llvmasm;
__gshared char fresh = 'u';
extern (C) int main()
{
    consoleWrite((&fresh)[0 .. 1]);
    consoleWrite("p");
    for (fresh = '?';;)
    {
        char[1] key = cast(char) consoleRead();
        if (key[0] == 'm')
            maskInterrupts();
        consoleWrite(key[]);
        if (key[0] == 'x')
            return 7;
        if (key[0] == 'f')
        {
            version (ARM) __asm("udf #0", ""); else __asm("ud2", "");
        }
        while (key[0] == 'h' || key[0] == 'm')
            __asm("", "");
    }
}`;

/** Checks a table of its own, and prints `name` only if every word of it is right. */
export function selfChecking(name: string, tableBytes: number): string {
  return `
import core.volatile, dmetal.console;
uint wordAt(size_t index) { return cast(uint)(index + ${name.charCodeAt(0)}) * 2654435761u; }
immutable uint[${tableBytes / 4}] table = () { uint[${tableBytes / 4}] t; foreach (i, ref w; t) w = wordAt(i); return t; }();
extern (C) int main()
{
    foreach (index; 0 .. table.length)
        if (volatileLoad(cast(uint*) &table[index]) != wordAt(index)) { consoleWrite("damaged"); return 1; }
    consoleWrite("${name}");
    return 0;
}`;
}

const built = new Map<string, Elf>();

export async function buildForLoader(program: string, board: string): Promise<Elf> {
  const build = (profile: Profile): Promise<Firmware> => buildProgram(program, { board: profile });
  const elf = built.get(board + program) ?? (await linkFor(loadProfile(board), { method: 'dmetal' }, build)).elf;
  built.set(board + program, elf);
  return elf;
}

export async function virtualPort(context: TestContext, board: string, options?: ServeOptions): Promise<string> {
  const { port, close } = await startVirtualPort(board, options);
  context.after(close);
  return port;
}

/** What one start of the firmware sends. */
export class Transcript {
  text = '';
  readonly events: WireEvent[] = [];
  private readonly decoder = new WireDecoder();
  private change = deferred<true>();

  static async of(board: Device): Promise<Transcript> {
    const transcript = new Transcript();
    await board.restart(transcript);
    return transcript;
  }

  onData(bytes: Uint8Array): void {
    for (const event of this.decoder.decode(bytes)) {
      if (event.kind === 'output') this.text += Buffer.from(event.bytes).toString('latin1');
      else this.events.push(event);
    }
    this.change.resolve(true);
  }

  onCrash(cause: string): void {
    this.onData(Buffer.from(`<${cause}>`));
  }

  onLost(error: Error): void {
    this.onCrash(error.message);
  }

  has(kind: WireEvent['kind']): boolean {
    return this.events.some((event) => event.kind === kind);
  }

  async until(holds: (transcript: Transcript) => boolean): Promise<void> {
    while (!holds(this)) {
      this.change = deferred();
      if (!(await within(20_000, this.change.promise)))
        throw new Error(`the board went quiet after ${JSON.stringify([this.text, ...this.events])}`);
    }
  }
}

/** Changes the bytes on their way. It may take its time, and the order holds. */
export type Tamper = (bytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** A raw TCP bridge to a virtual board. The client gets no reset line; the test keeps it. */
export class Cable {
  toBoard: Tamper = (bytes) => bytes;
  toHost: Tamper = (bytes) => bytes;
  /** Sees what the board really sends. */
  tap: Transcript | undefined;
  /** The bytes in both directions. */
  count = 0;
  private client: Socket | undefined;
  private readonly queues = { toBoard: Promise.resolve(), toHost: Promise.resolve() };

  private constructor(
    readonly line: Line,
    readonly port: string,
  ) {}

  static async to(context: TestContext, board: string): Promise<Cable> {
    const line = await Line.open(await virtualPort(context, board), { baud: 115_200, parity: 'none' });
    const server = createServer({ noDelay: true }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const cable = new Cable(line, `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`);
    server.on('connection', (socket) => {
      cable.client = socket.on('error', () => {});
      socket.on('data', (bytes: Buffer) => cable.carry('toBoard', bytes, (changed) => line.send(changed)));
    });
    line.listen({
      onData(bytes: Uint8Array): void {
        cable.tap?.onData(bytes);
        cable.carry('toHost', bytes, (changed) => cable.client?.write(changed));
      },
      onLost: () => cable.pull(),
    });
    context.after(async () => {
      server.close();
      cable.pull();
      await line.close();
    });
    return cable;
  }

  pull(): void {
    this.client?.destroy();
  }

  private carry(direction: 'toBoard' | 'toHost', bytes: Uint8Array, deliver: (bytes: Uint8Array) => void): void {
    this.count += bytes.length;
    this.queues[direction] = this.queues[direction].then(async () => deliver(await this[direction](bytes)));
  }
}
