// Reads and writes register values in memory, in the target's little-endian layout.
import type { ValueType } from '../mir/ir.ts';
import { type Real, realFromBits, realToBits } from '../numeric/real.ts';
import type { Target } from '../target/target.ts';
import { isVector, sizeOfValue } from '../target/value-sizes.ts';
import type { Allocation } from './allocation.ts';
import { type Integer, lanesOf, Pair, Pointer, type Value, type Word, wrapInteger } from './values.ts';

/** The caller checks the bounds, and clears the range's pointers before a write. */
export interface Encoding {
  readonly size: number;
  read(from: Allocation, offset: number): Value;
  write(to: Allocation, offset: number, value: Value): void;
}

const scratch = new DataView(new ArrayBuffer(8));
const TWO_TO_32 = 2 ** 32;

function read16(bytes: Uint8Array, at: number): number {
  return ((bytes[at] | (bytes[at + 1] << 8)) << 16) >> 16;
}

function read32(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function read64(bytes: Uint8Array, at: number): Integer {
  const value = read32(bytes, at + 4) * TWO_TO_32 + (read32(bytes, at) >>> 0);
  return Number.isSafeInteger(value) ? value : toScratch(bytes, at).getBigInt64(0, true);
}

function toScratch(bytes: Uint8Array, at: number): DataView {
  scratch.setInt32(0, read32(bytes, at), true);
  scratch.setInt32(4, read32(bytes, at + 4), true);
  return scratch;
}

function write16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
}

function write32(bytes: Uint8Array, at: number, value: number): void {
  write16(bytes, at, value);
  write16(bytes, at + 2, value >> 16);
}

function write64(bytes: Uint8Array, at: number, value: Integer): void {
  if (typeof value === 'number') {
    write32(bytes, at, value | 0);
    write32(bytes, at + 4, Math.floor(value / TWO_TO_32));
  } else {
    scratch.setBigInt64(0, value, true);
    fromScratch(bytes, at);
  }
}

function fromScratch(bytes: Uint8Array, at: number): void {
  write32(bytes, at, scratch.getInt32(0, true));
  write32(bytes, at + 4, scratch.getInt32(4, true));
}

/** For a type that cannot hold an address. */
function plain<T extends Value>(
  size: number,
  read: (bytes: Uint8Array, at: number) => T,
  write: (bytes: Uint8Array, at: number, value: T) => void,
): Encoding {
  return {
    size,
    read(from, offset) {
      from.requirePlainBytes(offset, size);
      return read(from.bytes, offset);
    },
    write: (to, offset, value) => write(to.bytes, offset, value as T),
  };
}

/** For a pointer, or an integer that is wide enough for one. */
function word(size: 4 | 8, pointerSize: number): Encoding {
  return {
    size,
    read(from, offset) {
      const integer = size === 4 ? read32(from.bytes, offset) : read64(from.bytes, offset);
      if (!from.mayHoldPointers) return integer;
      const pointer = integer === 0 ? from.pointerAt(offset) : undefined;
      const pointerBytes = pointer === undefined ? 0 : pointerSize;
      from.requirePlainBytes(offset + pointerBytes, size - pointerBytes);
      return pointer ?? integer;
    },
    write(to, offset, value) {
      const isAddress = value instanceof Pointer;
      if (isAddress) to.setPointer(offset, value);
      if (size === 4) write32(to.bytes, offset, isAddress ? 0 : (value as number));
      else write64(to.bytes, offset, isAddress ? 0 : (value as Integer));
    },
  };
}

function pairOf(half: Encoding): Encoding {
  return {
    size: 2 * half.size,
    read: (from, offset) => new Pair(half.read(from, offset) as Word, half.read(from, offset + half.size) as Word),
    write(to, offset, value) {
      half.write(to, offset, (value as Pair).first);
      half.write(to, offset + half.size, (value as Pair).second);
    },
  };
}

function vectorOf(lane: Encoding, count: number): Encoding {
  return {
    size: count * lane.size,
    read: (from, offset) => Array.from({ length: count }, (_, index) => lane.read(from, offset + index * lane.size)),
    write(to, offset, value) {
      for (const [index, element] of lanesOf(value).entries()) lane.write(to, offset + index * lane.size, element);
    },
  };
}

function writeByte(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
}

const PLAIN = {
  bool: plain(1, (bytes, at) => bytes[at] & 1, writeByte),
  i8: plain(1, (bytes, at) => (bytes[at] << 24) >> 24, writeByte),
  i16: plain(2, read16, write16),
  i32: plain(4, read32, write32),
  f32: plain(
    4,
    (bytes, at) => {
      scratch.setInt32(0, read32(bytes, at));
      return scratch.getFloat32(0);
    },
    (bytes, at, value) => {
      scratch.setFloat32(0, value);
      write32(bytes, at, scratch.getInt32(0));
    },
  ),
  f64: plain(
    8,
    (bytes, at) => toScratch(bytes, at).getFloat64(0, true),
    (bytes, at, value) => {
      scratch.setFloat64(0, value, true);
      fromScratch(bytes, at);
    },
  ),
  // As on the x87, the padding after the ten bytes is left alone.
  f80: plain<Real>(
    10,
    (bytes, at) => {
      const signAndExponent = BigInt(read16(bytes, at + 8) & 0xffff);
      return realFromBits((signAndExponent << 64n) | toScratch(bytes, at).getBigUint64(0, true), 'f80');
    },
    (bytes, at, value) => {
      const bits = realToBits(value, 'f80');
      write64(bytes, at, wrapInteger(bits, 64));
      write16(bytes, at + 8, Number(bits >> 64n));
    },
  ),
} as const;

export function encodingOf(type: ValueType, target: Target): Encoding {
  if (isVector(type)) return vectorOf(encodingOf(type.element, target), type.count);
  switch (type) {
    case 'slice':
    case 'delegate':
      return pairOf(encodingOf('ptr', target));
    case 'ptr':
    case 'i32':
    case 'i64': {
      const size = sizeOfValue(type, target) === 8 ? 8 : 4;
      return size < target.pointerSize ? PLAIN.i32 : word(size, target.pointerSize);
    }
    default:
      return PLAIN[type];
  }
}
