// The loader's framing, and the host's reading of damaged frames.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { encodeFrame, FrameDecoder } from '../../../../../sdk/device/flashers/loader/frames.ts';
import { parseHello } from '../../../../../sdk/device/flashers/loader/programmer.ts';
import { crc32, words } from '../../../../../sdk/device/wire-bytes.ts';
import { mutationsOf } from '../../mutation.ts';

function framesIn(bytes: Uint8Array): Buffer[] {
  const decoder = new FrameDecoder();
  return [...bytes].map((byte) => decoder.take(byte)).filter((frame) => typeof frame === 'object');
}

/** Long runs with and without zeros are where COBS has its corners. */
const contents = fc
  .array(fc.tuple(fc.constantFrom(0, 1, 0xff), fc.oneof(fc.nat(3), fc.integer({ min: 248, max: 258 }))), {
    maxLength: 8,
  })
  .map((runs) => Buffer.concat(runs.map(([value, length]) => Buffer.alloc(length, value))));

test('the CRC and the bytes of a request are those of the manual', () => {
  assert.equal(crc32(Buffer.from('123456789')), 0xcbf4_3926);
  assert.equal(Buffer.from(encodeFrame(Uint8Array.of(1, 7, 0))).toString('hex'), '0003010705e225c2b100');
});

test('a frame comes back as it was, after any noise, and grows by a byte in 254 at most', () => {
  const property = fc.property(fc.uint8Array(), fc.oneof(contents, fc.uint8Array()), (noise, content) => {
    const frame = encodeFrame(content);
    assert.ok(!frame.subarray(1, -1).includes(0));
    assert.ok(frame.length <= content.length + 8 + content.length / 254);
    assert.deepEqual(framesIn(Buffer.concat([noise, frame])).at(-1), Buffer.from(content));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('damage never makes a frame that was not sent', () => {
  // Every frame starts with a command. To the CRC, four leading zeros would look like a whole frame before them.
  const sent = [words(0x81, 2, 3), Buffer.alloc(300, 7), words(3, 0, 0)];
  for (const bytes of mutationsOf(Buffer.concat(sent.map(encodeFrame)), 1)) {
    for (const frame of framesIn(bytes)) assert.ok(frame.length === 0 || sent.some((one) => one.equals(frame)));
  }
});

test('a damaged hello is refused, or is safe to go by', () => {
  const hello = Buffer.concat([Buffer.of(1, 1, 1), words(2048, 0x1400, 0x40000), Buffer.from('\x03pic')]);
  assert.equal(parseHello(Buffer.concat([hello, words(9)]))?.board, 'pic');
  for (const bytes of mutationsOf(hello, 2)) {
    const { blockSize = 32, board = '' } = parseHello(bytes) ?? {};
    assert.ok(blockSize >= 32 && blockSize <= 4096 && blockSize % 4 === 0 && !/\p{Cc}/u.test(board));
  }
});
