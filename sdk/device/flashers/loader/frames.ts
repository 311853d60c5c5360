// The loader's frames: COBS between zero bytes, ending in a CRC-32. The board's side is runtime-min/dmetal/loader/frames.d.
import { crc32, words } from '../../wire-bytes.ts';

const CHECK_SIZE = 4;
const LONGEST_RUN = 254;
const LONGEST_FRAME = 8192;

export function encodeFrame(content: Uint8Array): Uint8Array {
  const frame = [0, 1];
  let counter = 1;
  for (const byte of Buffer.concat([content, words(crc32(content))])) {
    if (byte !== 0) {
      frame.push(byte);
      frame[counter]++;
    }
    if (byte === 0 || frame[counter] > LONGEST_RUN) counter = frame.push(1) - 1;
  }
  frame.push(0);
  return Uint8Array.from(frame);
}

export class FrameDecoder {
  private readonly encoded: number[] = [];

  /** At the end of a frame, its content or that it was damaged. */
  take(byte: number): Buffer | 'damaged' | undefined {
    if (byte !== 0) {
      if (this.encoded.length <= LONGEST_FRAME) this.encoded.push(byte);
      return undefined;
    }
    return this.encoded.length === 0 ? undefined : (decode(Buffer.from(this.encoded.splice(0))) ?? 'damaged');
  }
}

function decode(encoded: Buffer): Buffer | undefined {
  const runs: Uint8Array[] = [];
  for (let at = 0; at < encoded.length; at += encoded[at]) {
    const end = at + encoded[at];
    if (end > encoded.length) return undefined;
    runs.push(encoded.subarray(at + 1, end));
    if (end < encoded.length && encoded[at] <= LONGEST_RUN) runs.push(Uint8Array.of(0));
  }
  const bytes = Buffer.concat(runs);
  if (bytes.length < CHECK_SIZE) return undefined;
  const content = bytes.subarray(0, -CHECK_SIZE);
  return crc32(content) === bytes.readUInt32LE(content.length) ? content : undefined;
}
