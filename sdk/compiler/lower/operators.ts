// Lowers arithmetic and comparisons.

import { addressOf, type Place, zero } from '../mir/builder.ts';
import type { BinaryOperation, IntegerType, Operand, Predicate, ValueType } from '../mir/ir.ts';
import { isSigned } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import type { BinaryOperator, CompareOperator, Expr, ExprOf } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import { isFloat, isVector, sizeOfValue } from '../target/value-sizes.ts';
import { broadcast, toBoolean } from './conversions.ts';
import { refuseArrayOperation } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import { cSignature, hasNoValue, inRegister, isKind, nextType, POINTER } from './representation.ts';
import { lowerIndex, lowerValue } from './values.ts';

type ByOperands<Choice> = readonly [signed: Choice, unsigned: Choice, floating?: Choice];

const OPERATIONS: Readonly<Record<BinaryOperator, ByOperands<BinaryOperation>>> = {
  '+': ['add', 'add', 'fadd'],
  '-': ['sub', 'sub', 'fsub'],
  '*': ['mul', 'mul', 'fmul'],
  '/': ['sdiv', 'udiv', 'fdiv'],
  '%': ['srem', 'urem', 'frem'],
  '&': ['and', 'and'],
  '|': ['or', 'or'],
  '^': ['xor', 'xor'],
  '<<': ['shl', 'shl'],
  '>>': ['ashr', 'lshr'],
  '>>>': ['lshr', 'lshr'],
};

const PREDICATES: Readonly<Record<CompareOperator, ByOperands<Predicate>>> = {
  '==': ['eq', 'eq', 'oeq'],
  '!=': ['ne', 'ne', 'une'],
  is: ['eq', 'eq'],
  '!is': ['ne', 'ne'],
  '<': ['slt', 'ult', 'olt'],
  '<=': ['sle', 'ule', 'ole'],
  '>': ['sgt', 'ugt', 'ogt'],
  '>=': ['sge', 'uge', 'oge'],
};

/** The x87 format, without the padding after it. */
const EXTENDED_BYTES = 10;

function holdsFloats(type: ValueType): boolean {
  return isFloat(isVector(type) ? type.element : type);
}

function choose<Choice>([signed, unsigned, floating]: ByOperands<Choice>, type: Type, held: ValueType): Choice {
  if (holdsFloats(held)) return present(floating);
  return isSigned(isVector(held) ? nextType(type) : type) ? signed : unsigned;
}

export function lowerUnary(l: Lowering, e: ExprOf<'unary'>): Operand {
  refuseArrayOperation(e);
  const value = lowerValue(l, e.operand);
  const type = l.registerType(e.type);
  if (e.operator === '!') return l.not(toBoolean(l, value));
  if (holdsFloats(type)) return l.compute(type, (result) => ({ op: 'negateFloat', result, value }));
  if (e.operator === '-') return l.binary('sub', zero(type), value);
  const ones = l.integer((isVector(type) ? type.element : type) as IntegerType, -1);
  return l.binary('xor', value, isVector(type) ? broadcast(l, ones, type) : ones);
}

function pointerArithmetic(l: Lowering, e: ExprOf<'binary'>): Operand {
  const stride = l.sizeOf(nextType(e.left.type));
  const left = lowerValue(l, e.left);
  if (isKind(e.right.type, 'pointer')) {
    const right = lowerValue(l, e.right);
    const bytes = l.compute(l.word, (result) => ({ op: 'distance', result, left, right }));
    return stride > 1 ? l.binary('sdiv', bytes, l.size(stride)) : bytes;
  }
  const index = lowerIndex(l, e.right);
  return l.offset(left, e.operator === '-' ? l.binary('sub', l.size(0), index) : index, stride);
}

/** Cortex-M gives zero and goes on, and LLVM may give anything. */
function checkDivisor(l: Lowering, divisor: Operand): void {
  const { type } = divisor;
  const isKnown = divisor.kind === 'integer' && divisor.value !== 0n;
  if (isKnown || isVector(type) || isFloat(type) || !l.unit.abi.checksDivision(l)) return;
  l.require(l.compare('ne', divisor, zero(type)), 'division');
}

export function lowerBinary(l: Lowering, e: ExprOf<'binary'>): Operand {
  refuseArrayOperation(e);
  if (isKind(e.left.type, 'pointer')) return pointerArithmetic(l, e);
  const type = l.registerType(e.type);
  const [left, right] = [lowerValue(l, e.left), lowerValue(l, e.right)];
  if (e.operator === '/' || e.operator === '%') checkDivisor(l, right);
  const isShift = (e.operator === '<<' || e.operator === '>>' || e.operator === '>>>') && !isVector(type);
  const operand = isShift ? l.resize(right, type as IntegerType, isSigned(e.right.type)) : right;
  return l.binary(choose(OPERATIONS[e.operator], e.type, type), left, operand);
}

function sameBytes(l: Lowering, left: Place, right: Place, size: number): Operand {
  if (size === 0) return l.integer('bool', 1);
  const memcmp = l.unit.external('memcmp', cSignature(inRegister('i32', true), [POINTER, POINTER, inRegister(l.word)]));
  const order = l.call(addressOf(memcmp), memcmp.signature, [left.address, right.address, l.size(size)]);
  return l.compare('eq', present(order), l.integer('i32', 0));
}

function identical(l: Lowering, first: Expr, second: Expr): Operand {
  if (isKind(first.type, 'struct', 'array')) {
    return sameBytes(l, lowerPlace(l, first, true), lowerPlace(l, second, true), l.sizeOf(first.type));
  }
  const [left, right] = [lowerValue(l, first), lowerValue(l, second)];
  const { type } = left;
  if (type === 'slice' || type === 'delegate') {
    const [front, back] = ([0, 1] as const).map((i) => l.compare('eq', l.half(left, i), l.half(right, i)));
    return l.binary('and', front, back);
  }
  if (type === 'f80' || isVector(type)) {
    return sameBytes(l, l.spill(left), l.spill(right), type === 'f80' ? EXTENDED_BYTES : sizeOfValue(type, l.target));
  }
  const bits = (value: Operand): Operand =>
    isFloat(type) ? l.convert('bitcast', value, type === 'f32' ? 'i32' : 'i64') : value;
  return l.compare('eq', bits(left), bits(right));
}

export function lowerComparison(l: Lowering, { operator, left, right, type }: ExprOf<'compare'>): Operand {
  if (operator === 'is' || operator === '!is' || isKind(left.type, 'slice', 'delegate', 'struct', 'array')) {
    const same = identical(l, left, right);
    return operator === '!=' || operator === '!is' ? l.not(same) : same;
  }
  const [a, b] = [lowerValue(l, left), lowerValue(l, right)];
  if (hasNoValue(left.type)) return zero('bool');
  // A comparison of vectors sets every bit of the lanes where it holds.
  return l.convert('sext', l.compare(choose(PREDICATES[operator], left.type, a.type), a, b), l.registerType(type));
}
