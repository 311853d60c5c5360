// The decoder of what a board sends.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { WireDecoder, type WireEvent } from '../../../../sdk/device/console/wire.ts';
import { mutationsOf } from '../mutation.ts';

const decode = (text: string): WireEvent[] => new WireDecoder().decode(Buffer.from(text, 'latin1'));
const output = (text: string): WireEvent => ({ kind: 'output', bytes: Uint8Array.from(Buffer.from(text, 'latin1')) });

test('frames keep their place in the output', () => {
  assert.deepEqual(decode('\xfeShi\xfeX\xff\xff\xff\xff\x0f'), [
    { kind: 'started' },
    output('hi'),
    { kind: 'exited', status: -1 },
  ]);
});

test('an escape inside a frame is doubled too', () => {
  assert.deepEqual(decode('\xfeC\x02no\xfeF\x01\xfe\xfe\x01\x00\x00'), [
    { kind: 'failure', message: 'no', state: [254n], status: [], stack: [] },
  ]);
});

test('a frame that is cut off gives way to the next', () => {
  assert.deepEqual(decode('\xfeC\x20ab\xfeF\x01\x03\x00\x01\x80\x01'), [
    { kind: 'failure', message: '', state: [3n], status: [], stack: [128n] },
  ]);
});

test('an escape that starts no frame is output', () => {
  assert.deepEqual(decode('a\xfe\xffb'), [output('a\xfe\xffb')]);
});

test('any bytes come through, however the stream is cut', () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xfe, 0x58));
  const property = fc.property(fc.array(byte), fc.integer({ min: 1, max: 9 }), (bytes, pieceSize) => {
    const sent = Uint8Array.from([
      ...bytes.flatMap((value) => (value === 0xfe ? [value, value] : value)),
      0xfe,
      0x58,
      7,
    ]);
    const decoder = new WireDecoder();
    const events: WireEvent[] = [];
    for (let at = 0; at < sent.length; at += pieceSize)
      events.push(...decoder.decode(sent.subarray(at, at + pieceSize)));
    assert.deepEqual(events.pop(), { kind: 'exited', status: 7 });
    assert.deepEqual(
      events.flatMap((event) => (event.kind === 'output' ? [...event.bytes] : [-1])),
      bytes,
    );
  });
  fc.assert(property, { seed: 1 });
});

test('after any damage, the next whole frame is read', () => {
  const stream =
    '\xfeL\xfeR\x60\xfeShi\xfe\xfe\xfeM\x03abc\xfeC\x01\x80\x01\x03a.d\x02no\xfeF\x03\x80\x01\x00\xfeX\x86\x01';
  for (const bytes of mutationsOf(Buffer.from(stream, 'latin1'), 1)) {
    assert.deepEqual(decode(`${bytes.toString('latin1')}\0\xfeX\x07`).at(-1), { kind: 'exited', status: 7 });
  }
});

test('a number without an end does not swallow the console', () => {
  assert.equal(decode(`\xfeR${'\x80'.repeat(100_000)}`).at(-1)?.kind, 'output');
});
