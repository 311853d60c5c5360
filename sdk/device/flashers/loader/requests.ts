// Requests to the loader and their replies, over a line that loses and damages bytes.
import { randomInt } from 'node:crypto';
import { RECALL } from '../../console/wire.ts';
import type { Line } from '../../ports/line.ts';
import { encodeFrame, FrameDecoder } from './frames.ts';

export const Command = { hello: 1, begin: 2, write: 3, commit: 4, start: 5 } as const;

export const Status = {
  done: 0,
  damaged: 1,
  unknownCommand: 2,
  outOfRange: 3,
  outOfOrder: 4,
  writeFailed: 5,
  wrongChecksum: 6,
  noImage: 7,
} as const;

export interface Reply {
  readonly status: number;
  readonly fields: Buffer;
}

const REPLY_BIT = 0x80;
const REPLY_HEADER = 4;
const ANNOUNCEMENT = 0xfe4c;
/** After the delimiter, the length of the first run, and the command. */
const HELLO_TAG_OFFSET = 3;
const FIRST_BEYOND_ASCII = 0x80;
const HELLO_INTERVAL_MS = 50;
/** After news of damage, the rest of it may still be on its way. */
const SETTLE_MS = 15;

export class Requests {
  /** It starts anywhere, so that a reply left over from another host is not taken for ours. */
  private tag = randomInt(0x1_0000);
  private readonly decoder = new FrameDecoder();
  /** Whether the board has sent anything at all. */
  heard = false;

  constructor(private readonly line: Line) {}

  /** Recalls firmware and greets the loader, over and over. Undefined if it has not answered by the deadline. */
  async hail(deadline: number): Promise<Reply | undefined> {
    const call = Buffer.concat([RECALL, this.greeting()]);
    const interval = HELLO_INTERVAL_MS + this.line.millisecondsFor(100);
    while (performance.now() < deadline) {
      this.line.send(call);
      const reply = await this.replyTo(Command.hello, performance.now() + interval);
      if (reply) return reply;
    }
    return undefined;
  }

  /** One attempt. The time on the wire is added to `milliseconds`. Bytes after the reply stay unread. */
  ask(command: number, fields: Uint8Array, milliseconds: number): Promise<Reply | undefined> {
    const frame = this.frameOf(command, fields);
    this.line.send(frame);
    return this.replyTo(command, performance.now() + milliseconds + this.line.millisecondsFor(frame.length + 20));
  }

  /** Firmware that runs in the loader's place reads this as input, so neither the tag nor the CRC may spell a key. */
  private greeting(): Uint8Array {
    while (true) {
      const frame = this.frameOf(Command.hello);
      if (frame.subarray(HELLO_TAG_OFFSET, -1).every((byte) => byte >= FIRST_BEYOND_ASCII)) return frame;
    }
  }

  private frameOf(command: number, fields: Uint8Array = new Uint8Array()): Uint8Array {
    this.tag = (this.tag + 1) & 0xffff;
    return encodeFrame(Buffer.concat([Uint8Array.of(command, this.tag & 0xff, this.tag >> 8), fields]));
  }

  private async replyTo(command: number, limit: number): Promise<Reply | undefined> {
    const isHello = command === Command.hello;
    let deadline = limit;
    let lastTwo = 0;
    do {
      const bytes = await this.line.receive(deadline);
      if (!bytes) return undefined;
      this.heard = true;
      for (const [index, byte] of bytes.entries()) {
        lastTwo = ((lastTwo << 8) | byte) & 0xffff;
        // A loader that has just started waits only briefly.
        if (isHello && lastTwo === ANNOUNCEMENT) deadline = 0;
        const frame = this.decoder.take(byte);
        if (!frame) continue;
        if (frame === 'damaged' || frame.length < REPLY_HEADER || frame[0] === REPLY_BIT) {
          if (!isHello) deadline = Math.min(limit, performance.now() + SETTLE_MS);
        } else if (frame[0] === (command | REPLY_BIT) && frame.readUInt16LE(1) === this.tag) {
          this.line.unread(bytes.subarray(index + 1));
          return { status: frame[3], fields: frame.subarray(REPLY_HEADER) };
        }
      }
    } while (performance.now() < deadline);
    return undefined;
  }
}
