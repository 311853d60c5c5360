// Value range propagation: the least and greatest value that an integer expression can have.

import { basicName, integerTraits, isBool, isIntegral, isSigned, wrapInteger } from '../../model/classify.ts';
import type { Range } from '../../model/symbols.ts';
import type { Expr, ExprOf } from '../../model/tree.ts';
import { CONST, IMMUTABLE, type Type } from '../../model/types.ts';
import { constantOf } from './constants.ts';

export function rangeOfType(type: Type): Range {
  if (basicName(type) === 'dchar') return { min: 0n, max: 0x10ffffn };
  return integerTraits(type) ?? { min: -(1n << 63n), max: (1n << 64n) - 1n };
}

export function fitsIn(range: Range, bounds: Range): boolean {
  return range.min >= bounds.min && range.max <= bounds.max;
}

function spanning(...values: bigint[]): Range {
  const sorted = values.sort((a, b) => Number(a - b));
  return { min: sorted[0] ?? 0n, max: sorted.at(-1) ?? 0n };
}

function corners(a: Range, b: Range, operation: (x: bigint, y: bigint) => bigint): Range {
  return spanning(operation(a.min, b.min), operation(a.min, b.max), operation(a.max, b.min), operation(a.max, b.max));
}

type Bitwise = '&' | '|' | '^';

/**
 * The least result of `|` for operands that are not negative. It goes down from the top bit, and raises the lower
 * bound of the operand that lacks a bit which the other has anyway, if that stays in its range.
 */
function leastOr(a: Range, b: Range): bigint {
  const differing = a.min ^ b.min;
  for (let bit = topBit(differing); bit > 0n; bit >>= 1n) {
    if (!(differing & bit)) continue;
    const [lacking, other] = a.min & bit ? [b, a] : [a, b];
    const raised = (lacking.min | bit) & -bit;
    if (raised <= lacking.max) return raised | other.min;
  }
  return a.min | b.min;
}

/** Where both upper bounds have a bit, one may give it up for all the bits below. */
function greatestOr(a: Range, b: Range): bigint {
  const common = a.max & b.max;
  for (let bit = topBit(common); bit > 0n; bit >>= 1n) {
    if (common & bit && [a, b].some(({ min, max }) => ((max - bit) | (bit - 1n)) >= min))
      return a.max | b.max | (bit - 1n);
  }
  return a.max | b.max;
}

function topBit(value: bigint): bigint {
  return value === 0n ? 0n : 1n << BigInt(value.toString(2).length - 1);
}

/** For operands that are not negative. `&` and `^` follow from `|` and the complement. */
function unsignedBitwiseRange(operator: Bitwise, a: Range, b: Range, bits: number): Range {
  const ones = (1n << BigInt(bits)) - 1n;
  const not = ({ min, max }: Range): Range => ({ min: ones - max, max: ones - min });
  const or = (x: Range, y: Range): Range => ({ min: leastOr(x, y), max: greatestOr(x, y) });
  const and = (x: Range, y: Range): Range => not(or(not(x), not(y)));
  if (operator !== '^') return operator === '|' ? or(a, b) : and(a, b);
  const [left, right] = [and(a, not(b)), and(not(a), b)];
  return { min: left.min | right.min, max: greatestOr({ min: 0n, max: left.max }, { min: 0n, max: right.max }) };
}

export function bitwiseRange(operator: Bitwise, a: Range, b: Range, bits: number, signed: boolean): Range {
  const bySign = ({ min, max }: Range): Range[] =>
    (min < 0n && max >= 0n ? [spanning(min, -1n), spanning(0n, max)] : [{ min, max }]).map((part) => ({
      min: BigInt.asUintN(bits, part.min),
      max: BigInt.asUintN(bits, part.max),
    }));
  const extremes = bySign(a)
    .flatMap((x) => bySign(b).map((y) => unsignedBitwiseRange(operator, x, y, bits)))
    .flatMap(({ min, max }) => [min, max]);
  return spanning(...extremes.map((value) => (signed ? BigInt.asIntN(bits, value) : value)));
}

function binaryRange(e: ExprOf<'binary'>): Range | undefined {
  if (!isIntegral(e.left.type)) return undefined;
  const a = rangeOf(e.left);
  const b = rangeOf(e.right);
  const bits = integerTraits(e.type)?.bits ?? 64;
  const counts = { min: b.min < 0n ? 0n : b.min, max: b.max >= bits || b.min < 0n ? BigInt(bits - 1) : b.max };
  switch (e.operator) {
    case '+':
      return corners(a, b, (x, y) => x + y);
    case '-':
      return corners(a, b, (x, y) => x - y);
    case '*':
      return corners(a, b, (x, y) => x * y);
    case '/':
      if (b.min > 0n || b.max < 0n) return corners(a, b, (x, y) => x / y);
      return b.min === 0n ? spanning(a.min, a.max, 0n) : spanning(a.min, a.max, -a.min, -a.max);
    case '%': {
      const limit = spanning(b.min, b.max, -b.min, -b.max).max - 1n;
      return {
        min: a.min >= 0n ? 0n : spanning(a.min, -limit).max,
        max: a.max <= 0n ? 0n : spanning(a.max, limit).min,
      };
    }
    case '&':
    case '|':
    case '^':
      return bitwiseRange(e.operator, a, b, bits, isSigned(e.type));
    case '<<':
      return corners(a, counts, (x, y) => x << y);
    case '>>':
      return corners(a, counts, (x, y) => x >> y);
    case '>>>':
      return corners(a.min < 0n ? { min: 0n, max: (1n << BigInt(bits)) - 1n } : a, counts, (x, y) => x >> y);
  }
}

function unclampedRange(e: Expr): Range | undefined {
  const constant = constantOf(e);
  if (constant?.kind === 'integer') return spanning(constant.value);
  switch (e.kind) {
    case 'cast':
    case 'repaint':
      return isIntegral(e.operand.type) ? rangeOf(e.operand) : undefined;
    case 'binary':
      return binaryRange(e);
    case 'unary': {
      const { min, max } = rangeOf(e.operand);
      return e.operator === '-' ? spanning(-min, -max) : e.operator === '~' ? spanning(~min, ~max) : undefined;
    }
    case 'conditional': {
      const [a, b] = [rangeOf(e.whenTrue), rangeOf(e.whenFalse)];
      return spanning(a.min, a.max, b.min, b.max);
    }
    case 'sequence':
      return rangeOf(e.result);
    case 'assign':
      return rangeOf(e.value);
    case 'variable': {
      const initial = e.type.mod & (CONST | IMMUTABLE) && e.variable.role === 'local' && e.variable.initializer.peek();
      return e.variable.range ?? (initial ? rangeOf(initial) : undefined);
    }
    default:
      return undefined;
  }
}

export function rangeOf(e: Expr): Range {
  const range = unclampedRange(e);
  if (!range || fitsIn(range, integerTraits(e.type) ?? range)) return range ?? rangeOfType(e.type);
  const wrapped = { min: wrapInteger(range.min, e.type), max: wrapInteger(range.max, e.type) };
  return !isBool(e.type) && wrapped.max - wrapped.min === range.max - range.min ? wrapped : rangeOfType(e.type);
}
