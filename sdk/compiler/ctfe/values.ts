// How the interpreter holds MIR's register values, and how an operation on them fails.
import type { ValueType } from '../mir/ir.ts';
import { type Real, realFromBigInt } from '../numeric/real.ts';
import type { Location } from '../source/source-file.ts';
import { isVector } from '../target/value-sizes.ts';
import type { Allocation } from './allocation.ts';

/** Sign-extended, and a bigint only beyond the safe integers, so that `===` compares two. A `bool` is 0 or 1. */
export type Integer = number | bigint;

export class Pointer {
  constructor(
    readonly allocation: Allocation,
    readonly offset: number,
  ) {}
}

/**
 * A pointer or an integer: casts between the two keep the value as it is. So null is 0, and an address that has been
 * through an integer still names its allocation. No address ever gets a made-up number that could leak into a result.
 */
export type Word = Integer | Pointer;

/** A slice or a delegate. */
export class Pair {
  constructor(
    readonly first: Word,
    readonly second: Word,
  ) {}
}

/** `f32` and `f64` are numbers, `f80` is a Real, and a vector is an array of its lanes. */
export type Value = Word | Real | Pair | readonly Value[];
export type Unary = (value: Value) => Value;
export type Binary = (left: Value, right: Value) => Value;

/** Stops an evaluation. Each call that it leaves adds its position to `trace`, innermost first. */
export class Fault {
  readonly trace: Location[] = [];

  constructor(
    readonly message: string,
    /** The program may be right, but it needs more than the interpreter allows. */
    readonly isLimit = false,
  ) {}
}

/** A D exception in flight. */
export class Thrown extends Fault {
  constructor(readonly exception: Word) {
    super('uncaught exception in CTFE');
  }
}

export function fault(message: string): never {
  throw new Fault(message);
}

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;

export function wrapInteger(value: bigint, bits: number): Integer {
  if (bits === 1) return Number(value & 1n);
  const wrapped = bits === 64 ? BigInt.asIntN(64, value) : BigInt.asIntN(bits, value);
  return wrapped >= MIN_SAFE && wrapped <= MAX_SAFE ? Number(wrapped) : wrapped;
}

export function knownInteger(value: Value): Integer {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  return fault('the numeric value of an address is not known at compile time');
}

export function signedOf(value: Value, bits: number): bigint {
  const integer = BigInt(knownInteger(value));
  return bits === 1 ? -integer : integer;
}

export function unsignedOf(value: Value, bits: number): bigint {
  return BigInt.asUintN(bits, BigInt(knownInteger(value)));
}

/** An unsigned size or length. It is inexact only far beyond any memory limit. */
export function countOf(value: Value, bits: number): number {
  return typeof value === 'number' && value >= 0 ? value : Number(unsignedOf(value, bits));
}

export function sameWord(a: Value | undefined, b: Value | undefined): boolean {
  return (
    a === b || (a instanceof Pointer && b instanceof Pointer && a.allocation === b.allocation && a.offset === b.offset)
  );
}

const ZERO_PAIR = new Pair(0, 0);
const ZERO_REAL = realFromBigInt(0n);

export function zeroOf(type: ValueType): Value {
  if (isVector(type)) return new Array<Value>(type.count).fill(zeroOf(type.element));
  if (type === 'slice' || type === 'delegate') return ZERO_PAIR;
  return type === 'f80' ? ZERO_REAL : 0;
}

export function lanesOf(vector: Value): readonly Value[] {
  return vector as readonly Value[];
}
