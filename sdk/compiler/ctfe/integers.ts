// Integer and pointer arithmetic. Numbers take a quick path; big values, addresses and errors take the exact one.
import type { BinaryOperation, Predicate } from '../mir/ir.ts';
import {
  type Binary,
  fault,
  knownInteger,
  Pointer,
  sameWord,
  signedOf,
  type Unary,
  unsignedOf,
  type Value,
  wrapInteger,
} from './values.ts';

export type IntegerOperation = Exclude<BinaryOperation, `f${string}`>;
export type IntegerPredicate = Exclude<Predicate, `o${string}` | 'une'>;

/** What a quick operation answers when it leaves the case to the exact one. */
const DECLINED = Number.NaN;
const TWO_TO_32 = 2 ** 32;

/** For up to 32 bits. `mask` has those bits set, and the caller wraps the result. */
const NARROW: Record<IntegerOperation, (a: number, b: number, mask: number, bits: number) => number> = {
  add: (a, b) => (a + b) | 0,
  sub: (a, b) => (a - b) | 0,
  mul: (a, b) => Math.imul(a, b),
  sdiv: (a, b) => (b === 0 || b === -1 ? DECLINED : (a / b) | 0),
  srem: (a, b) => (b === 0 || b === -1 ? DECLINED : (a % b) | 0),
  udiv: (a, b, mask) => (b === 0 ? DECLINED : (((a & mask) >>> 0) / ((b & mask) >>> 0)) | 0),
  urem: (a, b, mask) => (b === 0 ? DECLINED : (((a & mask) >>> 0) % ((b & mask) >>> 0)) | 0),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, _mask, bits) => (b >= 0 && b < bits ? a << b : DECLINED),
  lshr: (a, b, mask, bits) => (b >= 0 && b < bits ? ((a & mask) >>> b) | 0 : DECLINED),
  ashr: (a, b, _mask, bits) => (b >= 0 && b < bits ? a >> b : DECLINED),
};

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, exponent) => Number(1n << BigInt(exponent)));

function high(value: number): number {
  return Math.floor(value / TWO_TO_32);
}

/** For 64 bits. A result counts only if it is a safe integer, and then it is exact. */
const WIDE: Record<IntegerOperation, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  sdiv: (a, b) => Math.trunc(a / b),
  srem: (a, b) => a % b,
  udiv: (a, b) => (a >= 0 && b > 0 ? Math.trunc(a / b) : DECLINED),
  urem: (a, b) => (a >= 0 && b > 0 ? a % b : DECLINED),
  and: (a, b) => (high(a) & high(b)) * TWO_TO_32 + ((a & b) >>> 0),
  or: (a, b) => (high(a) | high(b)) * TWO_TO_32 + ((a | b) >>> 0),
  xor: (a, b) => (high(a) ^ high(b)) * TWO_TO_32 + ((a ^ b) >>> 0),
  shl: (a, b) => a * (POWERS_OF_TWO[b] ?? DECLINED),
  lshr: (a, b) => (a >= 0 ? Math.floor(a / (POWERS_OF_TWO[b] ?? DECLINED)) : DECLINED),
  ashr: (a, b) => Math.floor(a / (POWERS_OF_TWO[b] ?? DECLINED)),
};

function signedDivisor(a: bigint, b: bigint, bits: number): bigint {
  if (b === -1n && a === -(1n << BigInt(bits - 1))) fault(`integer overflow in CTFE: ${a} divided by -1`);
  return divisor(b);
}

function divisor(value: bigint): bigint {
  return value === 0n ? fault('division by zero in CTFE') : value;
}

function shiftCount(count: bigint, bits: number): bigint {
  return count >= 0n && count < bits ? count : fault(`shift by ${count} is outside the range 0..${bits - 1}`);
}

const EXACT: Record<IntegerOperation, (a: bigint, b: bigint, bits: number) => bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  sdiv: (a, b, bits) => a / signedDivisor(a, b, bits),
  srem: (a, b, bits) => a % signedDivisor(a, b, bits),
  udiv: (a, b, bits) => BigInt.asUintN(bits, a) / divisor(BigInt.asUintN(bits, b)),
  urem: (a, b, bits) => BigInt.asUintN(bits, a) % divisor(BigInt.asUintN(bits, b)),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, bits) => a << shiftCount(b, bits),
  lshr: (a, b, bits) => BigInt.asUintN(bits, a) >> shiftCount(b, bits),
  ashr: (a, b, bits) => a >> shiftCount(b, bits),
};

export function advance({ allocation, offset }: Pointer, bytes: number, bits: number): Pointer {
  return new Pointer(allocation, bits === 32 ? (offset + bytes) | 0 : offset + bytes);
}

/** The operations whose result does not depend on where the linker puts the allocation. */
function onAddress(operation: IntegerOperation, address: Pointer, other: Value, bits: number): Value | undefined {
  const { allocation, offset } = address;
  if (other instanceof Pointer) {
    if (operation !== 'sub') return undefined;
    if (other.allocation !== allocation) fault('cannot subtract pointers to different memory blocks at compile time');
    return offset - other.offset;
  }
  const number = Number(other);
  const belowAlignment = (mask: number): boolean => mask >= 0 && mask < allocation.align;
  switch (operation) {
    case 'add':
      return advance(address, number, bits);
    case 'sub':
      return advance(address, -number, bits);
    case 'and':
      if (belowAlignment(number)) return offset & number;
      return belowAlignment(-number - 1) ? new Pointer(allocation, offset & number) : undefined;
    case 'or':
      return belowAlignment(number) ? new Pointer(allocation, offset | number) : undefined;
    case 'xor':
      return belowAlignment(number) ? new Pointer(allocation, offset ^ number) : undefined;
    case 'urem':
      return number > 0 && allocation.align % number === 0 ? offset & (number - 1) : undefined;
    default:
      return undefined;
  }
}

const COMMUTATIVE: ReadonlySet<IntegerOperation> = new Set(['add', 'and', 'or', 'xor'] as const);

function exactly(operation: IntegerOperation, a: Value, b: Value, bits: number): Value {
  let result: Value | undefined;
  if (a instanceof Pointer) result = onAddress(operation, a, b, bits);
  else if (b instanceof Pointer && COMMUTATIVE.has(operation)) result = onAddress(operation, b, a, bits);
  return result ?? wrapInteger(EXACT[operation](signedOf(a, bits), signedOf(b, bits), bits), bits);
}

export function integerOperation(operation: IntegerOperation, bits: number): Binary {
  if (bits === 64) {
    const quick = WIDE[operation];
    return (a, b) => {
      const result = typeof a === 'number' && typeof b === 'number' ? quick(a, b) : DECLINED;
      // Adding zero turns -0 into 0.
      return Number.isSafeInteger(result) ? result + 0 : exactly(operation, a, b, bits);
    };
  }
  const quick = NARROW[operation];
  const unused = 32 - bits;
  const mask = (-1 >>> unused) | 0;
  return (a, b) => {
    const result = typeof a === 'number' && typeof b === 'number' ? quick(a, b, mask, bits) : DECLINED;
    if (Number.isNaN(result)) return exactly(operation, a, b, bits);
    return bits === 1 ? result & 1 : (result << unused) >> unused;
  };
}

/** Allocations are ordered by age, so that "does this range hold that pointer?" has an answer. */
function addressLess(a: Value, b: Value): boolean {
  if (!(a instanceof Pointer && b instanceof Pointer)) {
    const integer = a instanceof Pointer ? b : a;
    // Only null is sure to lie below every address.
    if (integer !== 0) knownInteger(a instanceof Pointer ? a : b);
    return b instanceof Pointer;
  }
  return a.allocation === b.allocation ? a.offset < b.offset : a.allocation.serial < b.allocation.serial;
}

function signedLess(a: Value, b: Value): boolean {
  return typeof a === 'object' || typeof b === 'object' ? addressLess(a, b) : a < b;
}

function unsignedLess(a: Value, b: Value): boolean {
  if (typeof a === 'object' || typeof b === 'object') return addressLess(a, b);
  return a < 0 === b < 0 ? a < b : b < 0;
}

const COMPARISONS: Record<IntegerPredicate, Binary> = {
  eq: (a, b) => (sameWord(a, b) ? 1 : 0),
  ne: (a, b) => (sameWord(a, b) ? 0 : 1),
  slt: (a, b) => (signedLess(a, b) ? 1 : 0),
  sle: (a, b) => (signedLess(b, a) ? 0 : 1),
  sgt: (a, b) => (signedLess(b, a) ? 1 : 0),
  sge: (a, b) => (signedLess(a, b) ? 0 : 1),
  ult: (a, b) => (unsignedLess(a, b) ? 1 : 0),
  ule: (a, b) => (unsignedLess(b, a) ? 0 : 1),
  ugt: (a, b) => (unsignedLess(b, a) ? 1 : 0),
  uge: (a, b) => (unsignedLess(a, b) ? 0 : 1),
};

const SIGNED: readonly IntegerPredicate[] = ['slt', 'sle', 'sgt', 'sge'];

export function integerComparison(predicate: IntegerPredicate, bits: number): Binary {
  const compare = COMPARISONS[predicate];
  // A set bit that stands alone is -1 when signed.
  return bits === 1 && SIGNED.includes(predicate) ? (a, b) => compare(b, a) : compare;
}

/** An address survives in any integer of at least `addressBits`. */
export function integerResize(from: number, to: number, signed: boolean, addressBits: number): Unary {
  if (from === to || (to > from && signed !== (from === 1))) return (value) => value;
  if (to > from) {
    if (from === 1) return (value) => -(value as number) | 0;
    const modulus = 2 ** from;
    return (value) => (typeof value === 'number' && value < 0 ? value + modulus : value);
  }
  const unused = 32 - to;
  return (value) => {
    if (typeof value === 'number') return to === 1 ? value & 1 : (value << unused) >> unused;
    return value instanceof Pointer && to >= addressBits ? value : wrapInteger(unsignedOf(value, from), to);
  };
}
