// Reads little-endian ELF files of 32 and 64 bits: their sections, symbols and loadable bytes.
import { DmetalError } from '../support/errors.ts';
import { between, endOf, holds, joined, LARGEST_PADDING } from './ranges.ts';

export interface Section {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  /** Where its bytes are in the file. */
  readonly offset: number;
  /** It takes up memory on the target. */
  readonly allocated: boolean;
  readonly writable: boolean;
  /** It has no bytes in the file, as `.bss` has none. */
  readonly zeroed: boolean;
  /** Where the image stores its bytes. Undefined if it stores none. */
  readonly loadAddress?: number;
}

export interface ElfSymbol {
  readonly name: string;
  /** Without the Thumb bit. */
  readonly address: number;
  readonly size: number;
  readonly binding: 'local' | 'global' | 'weak';
  readonly isFunction: boolean;
  readonly defined: boolean;
  /** The index of its section, or one of ELF's special numbers. */
  readonly section: number;
  /** Where in the file the byte with its binding and type is. */
  readonly infoOffset: number;
}

/** Bytes, and the address at which they are stored on the target. */
export interface Chunk {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface Elf {
  readonly bytes: Uint8Array;
  readonly entry: number;
  readonly sections: readonly Section[];
  readonly symbols: readonly ElfSymbol[];
  /** In order of address. */
  readonly chunks: readonly Chunk[];
}

interface Segment extends Chunk {
  readonly offset: number;
}

/** The offsets of the fields that are read, in each class of file. */
const LAYOUTS = {
  32: {
    header: { entry: 24, segments: 28, sections: 32, segmentSize: 42, segmentCount: 44, sectionSize: 46 },
    section: { flags: 8, address: 12, offset: 16, size: 20, link: 24 },
    segment: { offset: 4, physicalAddress: 12, fileSize: 16 },
    symbol: { length: 16, value: 4, size: 8, info: 12, section: 14 },
  },
  64: {
    header: { entry: 24, segments: 32, sections: 40, segmentSize: 54, segmentCount: 56, sectionSize: 58 },
    section: { flags: 8, address: 16, offset: 24, size: 32, link: 40 },
    segment: { offset: 8, physicalAddress: 24, fileSize: 32 },
    symbol: { length: 24, value: 8, size: 16, info: 4, section: 6 },
  },
} as const;

/** Its files keep the Thumb bit in the addresses of functions. */
export const MACHINE_ARM = 40;
const SEGMENT_LOAD = 1;
const SECTION_SYMBOLS = 2;
const SECTION_NO_BITS = 8;
const FLAG_WRITE = 1;
const FLAG_ALLOCATE = 2;
const SYMBOL_FUNCTION = 2;
const BINDING_WEAK = 2;
const BINDINGS = ['local', 'global', 'weak'] as const;
const EXTENDED_INDEX = 0xffff;

export function isElf(bytes: Uint8Array): boolean {
  return bufferOf(bytes).toString('latin1', 0, 4) === '\x7fELF';
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** `name` is what an error calls the file. */
export function parseElf(bytes: Uint8Array, name: string): Elf {
  if (!isElf(bytes) || bytes[5] !== 1) throw new DmetalError('usage', `'${name}' is not a little-endian ELF file`);
  try {
    return new ElfReader(bufferOf(bytes)).read();
  } catch (error) {
    if (error instanceof RangeError) throw new DmetalError('usage', `'${name}' is cut short or damaged`);
    throw error;
  }
}

/** A copy of an object file whose definitions give way to those of any other. */
export function withWeakDefinitions({ bytes, symbols }: Elf): Uint8Array {
  const copy = Uint8Array.from(bytes);
  for (const { defined, binding, infoOffset } of symbols) {
    if (defined && binding === 'global') copy[infoOffset] = (BINDING_WEAK << 4) | (copy[infoOffset] & 0xf);
  }
  return copy;
}

/** Start-up has to copy it to where it runs. */
export function isCopied({ loadAddress, address }: Section): boolean {
  return loadAddress !== undefined && loadAddress !== address;
}

export function functionAt({ symbols }: Elf, address: number): ElfSymbol | undefined {
  return symbols.find(
    (symbol) => symbol.isFunction && address >= symbol.address && address < symbol.address + symbol.size,
  );
}

export function symbolNamed({ symbols }: Elf, name: string): ElfSymbol | undefined {
  return symbols.find((symbol) => symbol.name === name && symbol.defined);
}

export function definesGlobal({ symbols }: Elf, name: string): boolean {
  return symbols.some((symbol) => symbol.name === name && symbol.defined && symbol.binding !== 'local');
}

/** ELF's number for the processor. */
export function machineOf({ bytes }: Elf): number {
  return bytes[18] | (bytes[19] << 8);
}

export function wordSizeOf({ bytes }: Elf): number {
  return bytes[4] === 2 ? 8 : 4;
}

/** Empty if there is no such section. */
export function sectionBytes({ bytes, sections }: Elf, name: string): Buffer {
  const { offset = 0, size = 0 } = sections.find((section) => section.name === name && !section.zeroed) ?? {};
  return bufferOf(bytes).subarray(offset, offset + size);
}

/** What the program sees at an address when it starts, unless that is not all in one section of the file. */
export function bytesAt({ bytes, sections }: Elf, address: number, length: number): Buffer | undefined {
  const home = sections.find(
    (section) =>
      section.allocated &&
      !section.zeroed &&
      address >= section.address &&
      address + length <= section.address + section.size,
  );
  const start = home ? home.offset + address - home.address : bytes.length;
  return start + length <= bytes.length ? bufferOf(bytes).subarray(start, start + length) : undefined;
}

/** Every read outside the file throws a RangeError. */
class ElfReader {
  private readonly wide: boolean;
  private readonly layout: (typeof LAYOUTS)[32 | 64];

  constructor(private readonly file: Buffer) {
    this.wide = file[4] === 2;
    this.layout = LAYOUTS[this.wide ? 64 : 32];
  }

  read(): Elf {
    const { header, section } = this.layout;
    const table = this.word(header.sections);
    const stride = this.file.readUInt16LE(header.sectionSize);
    // Numbers too large for the file's header are in the first section's.
    const count = table === 0 ? 0 : this.file.readUInt16LE(header.sectionSize + 2) || this.word(table + section.size);
    const namesIndex = this.file.readUInt16LE(header.sectionSize + 4);
    const contentOf = (index: number): Buffer => {
      const at = table + index * stride;
      return this.slice(this.word(at + section.offset), this.word(at + section.size));
    };
    const headers = this.entries(table, stride, count);
    const names =
      count === 0
        ? Buffer.alloc(0)
        : contentOf(namesIndex === EXTENDED_INDEX ? this.file.readUInt32LE(table + section.link) : namesIndex);
    const segments = this.segments();
    const sections = headers.map((at) => withLoadAddress(this.section(at, names), segments));
    return {
      bytes: this.file,
      entry: this.word(header.entry),
      sections,
      symbols: headers
        .filter((at) => this.file.readUInt32LE(at + 4) === SECTION_SYMBOLS)
        .flatMap((at) => this.symbols(at, contentOf(this.file.readUInt32LE(at + section.link)))),
      chunks: segments.flatMap((segment) => chunksOf(segment, sections)).sort((a, b) => a.address - b.address),
    };
  }

  private section(at: number, names: Buffer): Section {
    const fields = this.layout.section;
    const flags = this.file.readUInt32LE(at + fields.flags);
    return {
      name: stringAt(names, this.file.readUInt32LE(at)),
      address: this.word(at + fields.address),
      size: this.word(at + fields.size),
      offset: this.word(at + fields.offset),
      allocated: (flags & FLAG_ALLOCATE) !== 0,
      writable: (flags & FLAG_WRITE) !== 0,
      zeroed: this.file.readUInt32LE(at + 4) === SECTION_NO_BITS,
    };
  }

  private symbols(sectionHeader: number, names: Buffer): ElfSymbol[] {
    const { section, symbol } = this.layout;
    const hasThumbBit = this.file.readUInt16LE(18) === MACHINE_ARM;
    const count = Math.floor(this.word(sectionHeader + section.size) / symbol.length);
    return this.entries(this.word(sectionHeader + section.offset), symbol.length, count)
      .slice(1)
      .map((at) => {
        const info = this.file.readUInt8(at + symbol.info);
        const isFunction = (info & 0xf) === SYMBOL_FUNCTION;
        const value = this.word(at + symbol.value);
        return {
          name: stringAt(names, this.file.readUInt32LE(at)),
          address: isFunction && hasThumbBit ? value - (value % 2) : value,
          size: this.word(at + symbol.size),
          binding: BINDINGS[info >> 4] ?? 'global',
          isFunction,
          defined: this.file.readUInt16LE(at + symbol.section) !== 0,
          section: this.file.readUInt16LE(at + symbol.section),
          infoOffset: at + symbol.info,
        };
      });
  }

  private segments(): Segment[] {
    const { header, segment } = this.layout;
    const stride = this.file.readUInt16LE(header.segmentSize);
    return this.entries(this.word(header.segments), stride, this.file.readUInt16LE(header.segmentCount))
      .filter((at) => this.file.readUInt32LE(at) === SEGMENT_LOAD && this.word(at + segment.fileSize) > 0)
      .map((at) => ({
        address: this.word(at + segment.physicalAddress),
        offset: this.word(at + segment.offset),
        bytes: this.slice(this.word(at + segment.offset), this.word(at + segment.fileSize)),
      }));
  }

  /** The offsets of a table's entries. */
  private entries(table: number, stride: number, count: number): number[] {
    this.slice(table, Math.max(stride, 1) * count);
    return Array.from({ length: count }, (_, index) => table + index * stride);
  }

  private word(at: number): number {
    return this.wide ? Number(this.file.readBigUInt64LE(at)) : this.file.readUInt32LE(at);
  }

  private slice(offset: number, length: number): Buffer {
    if (offset + length > this.file.length) throw new RangeError('past the end');
    return this.file.subarray(offset, offset + length);
  }
}

function isStoredIn({ offset, bytes }: Segment, section: Section): boolean {
  const hasBytes = section.allocated && !section.zeroed && section.size > 0;
  return hasBytes && holds({ origin: offset, length: bytes.length }, section.offset);
}

function withLoadAddress(section: Section, segments: readonly Segment[]): Section {
  const home = segments.find((segment) => isStoredIn(segment, section));
  return home ? { ...section, loadAddress: home.address + section.offset - home.offset } : section;
}

/** A linker may span distant sections with one segment. What lies between them is no part of the image. */
function chunksOf(segment: Segment, sections: readonly Section[]): Chunk[] {
  const { address, offset, bytes } = segment;
  const parts = sections
    .filter((section) => isStoredIn(segment, section))
    .map((section) => ({ origin: section.offset - offset, length: section.size }));
  if (parts.length === 0) return [{ address, bytes }];
  const edges = [between(0, 0), between(bytes.length, bytes.length)];
  return joined([...edges, ...parts], LARGEST_PADDING)
    .map((part) => ({ address: address + part.origin, bytes: bytes.subarray(part.origin, endOf(part)) }))
    .filter((chunk) => chunk.bytes.length > 0);
}

function stringAt(table: Buffer, offset: number): string {
  const end = table.indexOf(0, offset);
  if (end < 0) throw new RangeError('no terminator');
  return table.toString('utf8', offset, end);
}
