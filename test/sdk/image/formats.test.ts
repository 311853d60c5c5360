// The image formats, read back by other code than wrote them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { crc32Mpeg2 } from '../../../sdk/image/boot2.ts';
import { decodeHex, decodeUf2, encodeHex, encodeUf2, flatten, type Image, padded } from '../../../sdk/image/formats.ts';
import { DmetalError, encodeImage } from '../../../sdk/index.ts';
import { fileWith } from '../../support/files.ts';
import { buildProgram } from '../../support/firmware.ts';
import { mutationsOf } from '../device/mutation.ts';

const pattern = (length: number): Uint8Array => Uint8Array.from({ length }, (_, index) => (index * 7) % 251);

test('gaps between chunks read as erased flash', () => {
  const chunks = [
    { address: 0x100, bytes: Uint8Array.of(1, 2) },
    { address: 0x104, bytes: Uint8Array.of(3) },
  ];
  assert.deepEqual(flatten(chunks), { address: 0x100, bytes: Uint8Array.of(1, 2, 0xff, 0xff, 3) });
});

test('objcopy reads Intel HEX back, across a 64 KiB boundary', () => {
  const bytes = pattern(70_000);
  const hex = encodeHex([{ address: 0x1000_0000, bytes }]);
  assert.match(Buffer.from(hex).toString(), /^:020000041000EA\n/);
  const binary = execFileSync('llvm-objcopy-19', ['-I', 'ihex', '-O', 'binary', fileWith('a.hex', hex), '-']);
  assert.ok(binary.equals(bytes));
});

test('UF2 blocks carry the family and fill the last sector', () => {
  const bytes = pattern(5000);
  const file = Buffer.from(encodeUf2([{ address: 0x1000_0000, bytes }], 0xe48b_ff56));
  assert.equal(file.length, 32 * 512);
  const payloads = Array.from({ length: 32 }, (_, index) => {
    const block = file.subarray(index * 512, (index + 1) * 512);
    const words = [0, 4, 8, 12, 16, 20, 24, 28, 508].map((offset) => block.readUInt32LE(offset));
    const address = 0x1000_0000 + index * 256;
    assert.deepEqual(words, [0x0a324655, 0x9e5d5157, 0x2000, address, 256, index, 32, 0xe48bff56, 0x0ab16f30]);
    return block.subarray(32, 32 + 256);
  });
  assert.ok(Buffer.concat(payloads).subarray(0, 5000).equals(bytes));
});

test('the boot checksum is CRC-32/MPEG-2', () => {
  assert.equal(crc32Mpeg2(Buffer.from('123456789')), 0x0376_e6e7);
});

for (const [board, origin] of Object.entries({ pico: 0x1000_0000, bluepill: 0x0800_0000, 'pc-x86_64': 0x10_0000 })) {
  test(`${board}: srecord reads our .hex to the bytes of our .bin`, async () => {
    const program =
      '__gshared int[3] counts = [1, 2, 3]; extern (C) int main() { import core.volatile; return volatileLoad(cast(uint*) &counts[1]); }';
    const firmware = await buildProgram(program, { board });
    const hex = fileWith('a.hex', encodeImage(firmware, 'hex'));
    const binary = execFileSync('srec_cat', [hex, '-intel', '-offset', `-${origin}`, '-o', '-', '-binary']);
    assert.ok(binary.length > 100 && binary.equals(encodeImage(firmware, 'bin')));
  });
}

test("srecord's Intel HEX is read, with linear and with segment addresses", () => {
  const bytes = pattern(70_000);
  for (const width of [3, 4]) {
    const output = ['-execution-start-address', '0x1234', '-o', '-', '-intel', `-address-length=${width}`];
    const hex = execFileSync('srec_cat', [fileWith('a.bin', bytes), '-binary', '-offset', '0x8003', ...output]);
    assert.deepEqual(decodeHex(hex, 'a.hex'), { name: "'a.hex'", chunks: [{ address: 0x8003, bytes }], entry: 0x1234 });
  }
});

const chunks = fc.record({
  address: fc.oneof(fc.nat(2 ** 32 - 1000), fc.constantFrom(0xffff, 0x7fff_fff0, 2 ** 32 - 600)),
  bytes: fc.uint8Array({ minLength: 1, maxLength: 600, size: 'max' }),
});

test('Intel HEX reads back, in either case, with blank lines, any line ending and any encoding', () => {
  const endings = fc.constantFrom('\n', '\r\n', '\r', '\n\n', ' \r\n\t\r\n');
  const encodings = fc.constantFrom<BufferEncoding>('utf8', 'utf16le');
  const property = fc.property(chunks, fc.boolean(), endings, encodings, (chunk, lowerCase, ending, encoding) => {
    const text = `\ufeff\n${Buffer.from(encodeHex([chunk]))}`.replaceAll('\n', ending);
    const file = Buffer.from(lowerCase ? text.toLowerCase() : text, encoding);
    assert.deepEqual(decodeHex(file, 'a.hex').chunks, [{ ...chunk }]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('UF2 reads back as whole sectors, in any order, and beside another family', () => {
  const property = fc.property(chunks, (chunk) => {
    const file = encodeUf2([chunk], 7);
    const mixed = Buffer.concat([
      file.subarray(1024),
      encodeUf2([{ address: 0, bytes: pattern(9) }], 8),
      file.subarray(0, 1024),
    ]);
    assert.deepEqual(decodeUf2(mixed, 'a.uf2', 7).chunks, [padded(chunk, 4096)]);
  });
  fc.assert(property, { seed: 1 });
});

test('a damaged file is refused with its cause', () => {
  const hex = (text: string) => (): Image => decodeHex(Buffer.from(text), 'a.hex');
  assert.throws(hex('\n:0100000001FF\n'), { exitStatus: 2, message: /checksum/, position: 'a.hex(2,1)' });
  assert.throws(hex(':0100000001FE\n'), /cut short/);
  assert.throws(hex(':0200000001FD\n'), /not as long/);
  assert.throws(hex('S1130000'), /hexadecimal/);
  assert.throws(hex(':00000001FF\n:0100000001FE'), /after the end/);
  assert.throws(hex(':0100000001FE\n:0100000002FD\n:00000001FF'), /different bytes/);
  const uf2 = encodeUf2([{ address: 0, bytes: pattern(9) }], 7);
  assert.throws(() => decodeUf2(uf2.subarray(512), 'a.uf2', 7), /15 of its 16 blocks/);
  assert.throws(() => decodeUf2(uf2.subarray(1), 'a.uf2', 7), /512-byte/);
});

/** Without this, nearly every mutation would stop at the checksum. */
function withChecksums(file: Buffer): Buffer {
  const text = file.toString('latin1').replace(/:((?:[\dA-F]{2})+)[\dA-F]{2}$/gm, (_, digits: string) => {
    const sum = Buffer.from(digits, 'hex').reduce((total, byte) => total + byte);
    return `:${digits}${(-sum & 0xff).toString(16).padStart(2, '0')}`;
  });
  return Buffer.from(text, 'latin1');
}

const sample = { address: 0x0800_ffd0, bytes: pattern(100) };
const PARSERS: Readonly<Record<string, readonly [Uint8Array, (file: Buffer) => Image]>> = {
  'Intel HEX': [encodeHex([sample]), (file) => decodeHex(withChecksums(file), 'a.hex')],
  UF2: [encodeUf2([{ ...sample, address: 0x1000 }], 7), (file) => decodeUf2(file, 'a.uf2', 7)],
};

for (const [name, [original, decode]] of Object.entries(PARSERS)) {
  test(`mutated ${name} ends in an image or a diagnostic`, () => {
    const outcomes = new Set<string>();
    for (const file of mutationsOf(original, 1)) {
      try {
        const { chunks: read } = decode(file);
        assert.ok(
          read.slice(1).every(({ address }, index) => address > read[index].address + read[index].bytes.length),
        );
        outcomes.add('image');
      } catch (error) {
        if (!(error instanceof DmetalError && error.kind === 'usage')) throw error;
        outcomes.add('diagnostic');
      }
    }
    assert.equal(outcomes.size, 2);
  });
}
