// Folds an operation whose operands are constants. Floats keep extended precision, as D specifies for constants.

import { baseOf, floatTraits, integerTraits, isBool, isIntegral, isNullable } from '../../model/classify.ts';
import { boolean, integer, nullValue } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import type { BinaryOperator, CompareOperator, Expr, ExprOf } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import {
  addReal,
  compareReal,
  divideReal,
  multiplyReal,
  negateReal,
  type Real,
  realFromBigInt,
  realToBigInt,
  remainderReal,
  subtractReal,
} from '../../numeric/real.ts';
import { CompileError, errorAt } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { constantOf } from './constants.ts';

/** A constant operation that has no result, which is no mistake in a branch that is never taken. */
export class UndefinedResult extends CompileError {}

export function undefinedResult(loc: Location, message: string): never {
  throw new UndefinedResult([errorAt('out-of-range', loc, message)]);
}

const FLOAT_OPERATIONS: Partial<Record<BinaryOperator, (a: Real, b: Real) => Real>> = {
  '+': addReal,
  '-': subtractReal,
  '*': multiplyReal,
  '/': divideReal,
  '%': remainderReal,
};

function integerOperation(operator: BinaryOperator, a: bigint, b: bigint, bits: number): bigint {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '%':
      return a % b;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '<<':
      return a << b;
    case '>>':
      return a >> b;
    case '>>>':
      return BigInt.asUintN(bits, a) >> b;
  }
}

function isPlainFloat(type: Type): boolean {
  return floatTraits(type)?.domain === 'real';
}

export function foldBinary(e: ExprOf<'binary'>): Expr {
  const { operator, type, loc } = e;
  const right = constantOf(e.right);
  const traits = integerTraits(type);
  if (right?.kind === 'integer' && traits && isIntegral(e.left.type)) {
    // Phobos divides a variable by zero on purpose.
    const isDivision = operator === '/' || operator === '%';
    if (isDivision && right.value === 0n && constantOf(e.left)) undefinedResult(e.right.loc, 'division by zero');
    if (/^(<<|>>)/.test(operator) && (right.value < 0n || right.value >= traits.bits)) {
      undefinedResult(loc, `a shift by ${right.value} is outside the range 0 to ${traits.bits - 1}`);
    }
    const left = constantOf(e.left);
    if (left?.kind !== 'integer') return e;
    if ((operator === '/' || operator === '%') && traits.signed && left.value === traits.min && right.value === -1n) {
      undefinedResult(loc, `${quoted(e)} overflows`);
    }
    return integer(integerOperation(operator, left.value, right.value, traits.bits), type, loc);
  }
  const left = right && constantOf(e.left);
  const operation = FLOAT_OPERATIONS[operator];
  if (left?.kind !== 'float' || right?.kind !== 'float' || !operation) return e;
  return isPlainFloat(left.type) && isPlainFloat(right.type)
    ? { ...left, loc, type, value: operation(left.value, right.value) }
    : e;
}

export function foldUnary(e: ExprOf<'unary'>): Expr {
  const operand = constantOf(e.operand);
  if (operand?.kind === 'float' && e.operator === '-')
    return { ...operand, type: e.type, value: negateReal(operand.value) };
  if (operand?.kind !== 'integer') return e;
  const { value } = operand;
  return integer(e.operator === '-' ? -value : e.operator === '~' ? ~value : BigInt(value === 0n), e.type, e.loc);
}

/** `order` is undefined for unordered operands. */
export function orderSatisfies(operator: CompareOperator, order: number | undefined): boolean {
  if (operator === '!=' || operator === '!is') return order !== 0;
  if (order === undefined) return false;
  return { '==': order === 0, is: order === 0, '<': order < 0, '<=': order <= 0, '>': order > 0, '>=': order >= 0 }[
    operator
  ];
}

export function foldComparison(e: ExprOf<'compare'>): Expr {
  const left = constantOf(e.left);
  const right = left && constantOf(e.right);
  const result = (order: number | undefined): Expr => boolean(orderSatisfies(e.operator, order), e.loc);
  if (left?.kind === 'integer' && right?.kind === 'integer') return result(Number(left.value - right.value));
  if (left?.kind === 'null' && right?.kind === 'null') return result(0);
  if (left?.kind !== 'float' || right?.kind !== 'float' || e.operator.endsWith('is')) return e;
  return result(compareReal(left.value, right.value));
}

/** The constant converted to `type`, if that is a conversion between scalars. */
export function foldCast(operand: Expr, type: Type): Expr | undefined {
  const value = constantOf(operand);
  const { loc } = operand;
  const toPointer = baseOf(type).kind === 'pointer';
  if (value?.kind === 'integer') {
    if (isIntegral(type)) return integer(value.value, type, loc);
    if (toPointer) return value.value === 0n ? nullValue(type, loc) : { ...value, loc, type };
    return isPlainFloat(type) ? { kind: 'float', loc, type, value: realFromBigInt(value.value) } : undefined;
  }
  if (value?.kind === 'null') {
    return isNullable(type) ? nullValue(type, loc) : isIntegral(type) ? integer(0, type, loc) : undefined;
  }
  if (value?.kind === 'string' && isBool(type) && baseOf(value.type).kind !== 'array') return integer(1, type, loc);
  if (value?.kind !== 'float') return undefined;
  if (floatTraits(type)?.domain === floatTraits(value.type)?.domain) return { ...value, loc, type };
  if (isBool(type)) return integer(compareReal(value.value, realFromBigInt(0n)) === 0 ? 0 : 1, type, loc);
  return isIntegral(type) && isPlainFloat(value.type)
    ? integer(realToBigInt(value.value) ?? 1n << 63n, type, loc)
    : undefined;
}
