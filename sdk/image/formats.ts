// Writes and reads an image's bytes as a flat binary, as Intel HEX, or as UF2.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { decodeText } from '../support/input/text.ts';
import { packageRoot } from '../support/package-root.ts';
import { bufferOf, type Chunk, type Elf } from './elf.ts';
import { holds, joined, rangeOfChunk } from './ranges.ts';

/** What is to be written to a board, from a file of any format. */
export interface Image {
  /** What an error calls it. */
  readonly name: string;
  /** In order of address, and apart. */
  readonly chunks: readonly Chunk[];
  readonly entry?: number;
  /** The end of the variables that start as zero, if the format tells. */
  readonly zeroedEnd?: number;
}

/** What erased flash reads as. */
const ERASED = 0xff;

/** One stretch from the lowest address to the highest. `chunks` is in order of address. */
export function flatten(chunks: readonly Chunk[]): Chunk {
  const address = chunks[0]?.address ?? 0;
  const end = chunks.reduce((highest, chunk) => Math.max(highest, chunk.address + chunk.bytes.length), address);
  const bytes = new Uint8Array(end - address).fill(ERASED);
  for (const chunk of chunks) bytes.set(chunk.bytes, chunk.address - address);
  return { address, bytes };
}

/** Joins the chunks that lie no more than `gap` bytes apart. */
export function coalesce(chunks: readonly Chunk[], gap: number): Chunk[] {
  const groups: Chunk[][] = [];
  let end = Number.NEGATIVE_INFINITY;
  for (const chunk of chunks) {
    if (chunk.address > end + gap) groups.push([]);
    groups[groups.length - 1].push(chunk);
    end = Math.max(end, chunk.address + chunk.bytes.length);
  }
  return groups.map(flatten);
}

/** Fills the chunk out at both ends to multiples of `alignment`. */
export function padded({ address, bytes }: Chunk, alignment: number): Chunk {
  const start = address - (address % alignment);
  const filled = new Uint8Array(Math.ceil((address + bytes.length) / alignment) * alignment - start).fill(ERASED);
  filled.set(bytes, address - start);
  return { address: start, bytes: filled };
}

/** Cuts the chunk into pieces of `size` bytes. The last may be shorter. */
export function pieces({ address, bytes }: Chunk, size: number): Chunk[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => ({
    address: address + index * size,
    bytes: bytes.subarray(index * size, (index + 1) * size),
  }));
}

export function imageOfElf({ chunks, entry, sections }: Elf, name: string): Image {
  const zeroedEnd = sections
    .filter((section) => section.allocated && section.zeroed && section.name !== '.noinit')
    .reduce((end, { address, size }) => Math.max(end, address + size), 0);
  return { name, chunks: inOrder(chunks, name), entry, zeroedEnd };
}

/** Sorts the chunks and joins neighbours. The same bytes may be given twice, but not different ones. */
function inOrder(chunks: readonly Chunk[], name: string): Chunk[] {
  const sorted = chunks.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address);
  const whole = coalesce(sorted, 0);
  let index = 0;
  for (const { address, bytes } of sorted) {
    while (address >= whole[index].address + whole[index].bytes.length) index++;
    const offset = address - whole[index].address;
    if (Buffer.compare(whole[index].bytes.subarray(offset, offset + bytes.length), bytes) === 0) continue;
    throw new DmetalError(
      'usage',
      `${name} gives different bytes for the same address, near 0x${address.toString(16)}`,
    );
  }
  return whole;
}

/** Padding within a record's length is filled. A wider gap may be another image's, or a register that is not to be set. */
const LARGEST_HEX_FILL = 15;

interface HexWriter {
  asHexString(): string;
}

export function encodeHex(chunks: readonly Chunk[]): Uint8Array {
  // The package's types describe an ES module, which its CommonJS entry is not.
  const MemoryMap: new (blocks: [number, Uint8Array][]) => HexWriter = createRequire(join(packageRoot, 'package.json'))(
    'nrf-intel-hex',
  );
  const blocks = coalesce(chunks, LARGEST_HEX_FILL).map(({ address, bytes }): [number, Uint8Array] => [address, bytes]);
  return Buffer.from(`${new MemoryMap(blocks).asHexString()}\n`);
}

/** By the number of each record's type, how many bytes it holds. A data record holds any number. */
const HEX_RECORDS = [
  { type: 'data', size: undefined },
  { type: 'end', size: 0 },
  { type: 'segment', size: 2 },
  { type: 'segmentEntry', size: 4 },
  { type: 'upperAddress', size: 2 },
  { type: 'entry', size: 4 },
] as const;
const HEX_OVERHEAD = 5;
const SEGMENT_SIZE = 0x1_0000;

/** Takes either case, blank lines, and any line ending. */
export function decodeHex(file: Uint8Array, path: string): Image {
  const chunks: Chunk[] = [];
  let base = 0;
  let segmented = false;
  let entry: number | undefined;
  let ended = false;
  for (const [index, text] of decodeText(file).split('\n').entries()) {
    const line = text.trim();
    if (line === '') continue;
    const reject = (problem: string): never => {
      throw new DmetalError('usage', `${problem}; make the Intel HEX file again`, `${path}(${index + 1},1)`);
    };
    if (ended) reject('there is more after the end record');
    const record = Buffer.from(line.slice(1), 'hex');
    if (line[0] !== ':' || line.length !== 1 + 2 * record.length || /[^\da-f]/i.test(line.slice(1))) {
      reject("the line is not ':' and pairs of hexadecimal digits");
    }
    if (record.length !== record[0] + HEX_OVERHEAD) reject('the record is not as long as it says');
    if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) reject('the checksum is wrong');
    const { type, size } = HEX_RECORDS[record[3]] ?? reject(`there is no record type ${record[3]}`);
    const data = record.subarray(4, -1);
    if (size !== undefined && size !== data.length) reject(`a record of type ${record[3]} holds ${size} bytes`);
    if (type === 'data') {
      // Within a segment, the offset wraps round.
      const offset = record.readUInt16BE(1);
      const room = segmented ? SEGMENT_SIZE - offset : data.length;
      chunks.push(
        { address: base + offset, bytes: data.subarray(0, room) },
        { address: base, bytes: data.subarray(room) },
      );
    } else if (type === 'segment' || type === 'upperAddress') {
      segmented = type === 'segment';
      base = data.readUInt16BE() * (segmented ? 16 : SEGMENT_SIZE);
    } else if (type === 'end') ended = true;
    else entry = type === 'entry' ? data.readUInt32BE() : data.readUInt16BE() * 16 + data.readUInt16BE(2);
  }
  const name = `'${path}'`;
  if (!ended) throw new DmetalError('usage', `${name} has no end record, so it is cut short; make it again`);
  return { name, chunks: inOrder(chunks, name), entry };
}

const UF2 = {
  blockSize: 512,
  headerSize: 32,
  payloadSize: 256,
  largestPayload: 476,
  firstMagic: 0x0a32_4655,
  secondMagic: 0x9e5d_5157,
  lastMagic: 0x0ab1_6f30,
  hasFamily: 0x2000,
  /** A comment, or a part of a file. */
  notForFlash: 0x1001,
  sectorSize: 4096,
} as const;

/** Every flash sector that is touched is filled with blocks: the RP2040's loader can miss a partial one (erratum RP2040-E14). */
function uf2Payloads(chunks: readonly Chunk[]): Chunk[] {
  const sectors = joined(chunks.map((chunk) => rangeOfChunk(padded(chunk, UF2.sectorSize))));
  return sectors.flatMap((range) => {
    const { bytes } = padded(flatten(chunks.filter(({ address }) => holds(range, address))), UF2.sectorSize);
    return pieces({ address: range.origin, bytes }, UF2.payloadSize);
  });
}

export function encodeUf2(chunks: readonly Chunk[], family: number | undefined): Uint8Array {
  const payloads = uf2Payloads(chunks);
  const count = payloads.length;
  const flags = family === undefined ? 0 : UF2.hasFamily;
  const file = Buffer.alloc(count * UF2.blockSize);
  for (const [index, { address, bytes }] of payloads.entries()) {
    const block = file.subarray(index * UF2.blockSize, (index + 1) * UF2.blockSize);
    const header = [UF2.firstMagic, UF2.secondMagic, flags, address, UF2.payloadSize, index, count, family ?? 0];
    for (const [word, value] of header.entries()) block.writeUInt32LE(value, word * 4);
    block.set(bytes, UF2.headerSize);
    block.writeUInt32LE(UF2.lastMagic, UF2.blockSize - 4);
  }
  return file;
}

/** A file may hold images for several families; those of another than `family` are left out. */
export function decodeUf2(bytes: Uint8Array, path: string, family: number | undefined): Image {
  const name = `'${path}'`;
  const reject = (problem: string): never => {
    throw new DmetalError('usage', `${name} ${problem}; make the UF2 file again`);
  };
  if (bytes.length === 0 || bytes.length % UF2.blockSize !== 0) reject('is not made of 512-byte blocks');
  const chunks: Chunk[] = [];
  const numbers = new Set<number>();
  let expected: number | undefined;
  let otherFamily: number | undefined;
  for (let index = 0; index < bytes.length / UF2.blockSize; index++) {
    const block = bufferOf(bytes).subarray(index * UF2.blockSize, (index + 1) * UF2.blockSize);
    const [first, second, flags, address, size, number, count, id] = Array.from({ length: 8 }, (_, word) =>
      block.readUInt32LE(4 * word),
    );
    const last = block.readUInt32LE(UF2.blockSize - 4);
    if (first !== UF2.firstMagic || second !== UF2.secondMagic || last !== UF2.lastMagic) {
      reject(`has no UF2 marks on block ${index}`);
    }
    if (flags & UF2.hasFamily && family !== undefined && id !== family) {
      otherFamily = id;
      continue;
    }
    expected ??= count;
    if (size > UF2.largestPayload || number >= count || count !== expected) reject(`has a damaged block ${index}`);
    numbers.add(number);
    if (!(flags & UF2.notForFlash))
      chunks.push({ address, bytes: block.subarray(UF2.headerSize, UF2.headerSize + size) });
  }
  if (expected === undefined) {
    const families = `family 0x${otherFamily?.toString(16)}, not the board's 0x${family?.toString(16)}`;
    throw new DmetalError('usage', `${name} is for chips of ${families}; give the right board with -b`);
  }
  if (numbers.size !== expected) reject(`holds ${numbers.size} of its ${expected} blocks`);
  return { name, chunks: inOrder(chunks, name) };
}
