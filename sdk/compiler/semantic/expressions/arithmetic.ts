// Arithmetic, bitwise and unary operators, `in`, and `?:`.

import {
  aggregateOf,
  baseOf,
  calledType,
  characterWidth,
  elementOf,
  equivalent,
  floatTraits,
  isArithmetic,
  isBool,
  isFloating,
  isIntegral,
  isVoid,
  promoted,
  sameUnqualified,
} from '../../model/classify.ts';
import { attempt } from '../../model/memo.ts';
import { asRvalue, integer, isLvalue, unsafe } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { BinaryOperator, Expr, ExprOf } from '../../model/tree.ts';
import { basic, differenceType, INT, Match, sliceOf, type Type, VOID } from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { ArithmeticOperator } from '../../syntax/tree.ts';
import { refConverts } from '../types/convertible.ts';
import { concatenate } from './arrays.ts';
import { findInAssociative } from './associative.ts';
import { callRuntime } from './calls.ts';
import { castTo } from './casts.ts';
import { arithmeticType, commonType, unify } from './common-type.ts';
import { constantOf } from './constants.ts';
import { implicitly, matchOf } from './conversions.ts';
import { owned } from './copying.ts';
import { foldBinary, foldUnary } from './fold.ts';
import {
  callOperator,
  hasOperator,
  isAggregateValue,
  operatorName,
  overloadedBinary,
  retryThroughAliasThis,
} from './operators.ts';
import { Steps } from './temporaries.ts';

export function incompatible(operator: string, left: Expr, right: Expr, loc: Location): never {
  return fail('bad-operands', loc, `\`${operator}\` is not defined for ${quoted(left.type)} and ${quoted(right.type)}`);
}

/** An operation on an enum gives that enum, unless its base type is promoted. */
function keepingEnum(operand: Type, result: Type): Type {
  return operand.kind === 'enum' && sameUnqualified(baseOf(operand), result) ? unqualified(operand) : result;
}

function pointerArithmetic(operator: BinaryOperator, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const difference = differenceType(scope.compilation.target);
  const [a, b] = [baseOf(left.type), baseOf(right.type)];
  if (operator === '-' && a.kind === 'pointer' && b.kind === 'pointer') {
    return { kind: 'binary', loc, type: difference, operator, left, right: castTo(right, left.type) };
  }
  if (operator === '+' && isIntegral(a)) {
    const steps = new Steps(scope);
    const offset = steps.value(left);
    return steps.finish(pointerArithmetic(operator, right, offset, loc, scope));
  }
  if ((operator !== '+' && operator !== '-') || !isIntegral(b) || calledType(a))
    return incompatible(operator, left, right, loc);
  const result: Expr = { kind: 'binary', loc, type: unqualified(a), operator, left, right: castTo(right, difference) };
  return unsafe(result, 'pointer arithmetic');
}

function power(left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const type = arithmeticType(left.type, right.type);
  const [base, exponent] = [constantOf(left), constantOf(right)];
  if (exponent?.kind === 'integer' && isIntegral(type) && exponent.value < 0n) {
    fail('out-of-range', loc, `cannot raise an integer to the negative power ${exponent.value}`);
  }
  if (base?.kind === 'integer' && exponent?.kind === 'integer' && exponent.value < 4096n) {
    return integer(base.value ** exponent.value, type, loc);
  }
  if (isIntegral(right.type))
    return callRuntime('math', 'integerPower', [type, promoted(right.type)], [castTo(left, type), right], loc, scope);
  return callRuntime('math', 'floatPower', [type], [castTo(left, type), castTo(right, type)], loc, scope);
}

function isBitwise(operator: BinaryOperator): boolean {
  return operator === '&' || operator === '|' || operator === '^';
}

function scalarResultType(operator: BinaryOperator, a: Type, b: Type): Type {
  if (isBitwise(operator) && isBool(a) && isBool(b)) return sameUnqualified(a, b) ? unqualified(a) : basic('bool');
  const type = arithmeticType(a, b);
  const imaginary = [a, b].filter((operand) => floatTraits(operand)?.domain === 'imaginary').length;
  const precision = floatTraits(type)?.precision;
  if (
    precision &&
    imaginary > 0 &&
    /[*/]/.test(operator) &&
    ![a, b].some((t) => floatTraits(t)?.domain === 'complex')
  ) {
    return basic(imaginary === 2 ? precision : `i${precision}`);
  }
  return sameUnqualified(a, b) ? keepingEnum(a, type) : type;
}

function withFlags(result: Expr, left: Expr, right: Expr): Expr {
  const [a, b] = [left.flagsOf ?? left.type, right.flagsOf ?? right.type];
  const isPromotedEnum = a.kind === 'enum' && sameUnqualified(a, b) && result.type.kind !== 'enum';
  return isPromotedEnum ? { ...result, flagsOf: unqualified(a) } : result;
}

/** An operand of `a[] + b`, which only an assignment to a slice can carry out. */
function arrayOperation(
  operator: BinaryOperator,
  left: Expr,
  right: Expr,
  loc: Location,
  scope: Scope,
): ExprOf<'binary'> {
  const [a, b] = [elementOf(left.type), elementOf(right.type)];
  const own = unqualified(a ?? b ?? VOID);
  const scalar = a && b ? undefined : a ? right : left;
  const element =
    scalar && isArithmetic(own) && isFloating(scalar.type) && !matchOf(scalar, own)
      ? arithmeticType(own, scalar.type)
      : own;
  const isOverloaded =
    [a, b].some((own) => own && aggregateOf(own)) ||
    (scalar !== undefined && isAggregateValue(scalar) && !matchOf(scalar, element));
  const fits = isOverloaded
    ? true
    : scalar
      ? matchOf(scalar, element) > Match.none
      : a && b && (equivalent(a, b) || (isArithmetic(a) && isArithmetic(b)));
  const isExplicit = (e: Expr): boolean =>
    e === scalar ||
    e.kind === 'slice' ||
    e.kind === 'string' ||
    e.kind === 'arrayLiteral' ||
    e.written === 'arrayOperation' ||
    e.kind === 'sequence';
  if (!fits || /^(<<|>>)/.test(operator)) incompatible(operator, left, right, loc);
  if (!isExplicit(left) || !isExplicit(right))
    fail('array-operation', loc, 'an operand of an array operation needs `[]`');
  const convert = (e: Expr): Expr => (e === scalar && !isOverloaded ? implicitly(e, element, scope) : e);
  return {
    kind: 'binary',
    loc,
    type: sliceOf(element),
    operator,
    left: convert(left),
    right: convert(right),
    written: 'arrayOperation',
  };
}

function builtInBinary(
  operator: Exclude<ArithmeticOperator, '~'>,
  left: Expr,
  right: Expr,
  loc: Location,
  scope: Scope,
): Expr {
  const [a, b] = [baseOf(left.type), baseOf(right.type)];
  if (a.kind === 'noreturn') return left;
  if (b.kind === 'noreturn') return builtInBinary(operator, left, castTo(right, a), loc, scope);
  if (operator === '^^' && (elementOf(a) || elementOf(b)))
    return { ...arrayOperation('*', left, right, loc, scope), isPower: true };
  if (operator === '^^')
    return isArithmetic(a) && isArithmetic(b)
      ? power(left, right, loc, scope)
      : incompatible(operator, left, right, loc);
  if (elementOf(a) || elementOf(b)) return arrayOperation(operator, left, right, loc, scope);
  if (a.kind === 'pointer' || b.kind === 'pointer') return pointerArithmetic(operator, left, right, loc, scope);
  const needsIntegers = !/^[-+*/%]$/.test(operator);
  if (a.kind === 'vector' || b.kind === 'vector') {
    const [x, y] = unify(left, right, scope) ?? incompatible(operator, left, right, loc);
    const type = unqualified(baseOf(x.type));
    if (type.kind === 'vector' && (isVoid(type.next) || (needsIntegers && isFloating(type.next))))
      incompatible(operator, left, right, loc);
    return { kind: 'binary', loc, type, operator, left: x, right: y };
  }
  const accepts = needsIntegers ? isIntegral : isArithmetic;
  if (!accepts(a) || !accepts(b)) incompatible(operator, left, right, loc);
  if (/^(<<|>>)/.test(operator)) {
    const type = keepingEnum(left.type, promoted(a));
    return foldBinary({
      kind: 'binary',
      loc,
      type,
      operator,
      left: castTo(left, type),
      right: castTo(right, promoted(b)),
    });
  }
  const type = scalarResultType(operator, left.type, right.type);
  const result = foldBinary({
    kind: 'binary',
    loc,
    type,
    operator,
    left: castTo(left, type),
    right: castTo(right, type),
  });
  return isBitwise(operator) ? withFlags(result, left, right) : result;
}

export function binaryOperation(
  operator: ArithmeticOperator | 'in',
  left: Expr,
  right: Expr,
  loc: Location,
  scope: Scope,
): Expr {
  const builtIn = (): Expr => {
    if (operator === 'in')
      return baseOf(right.type).kind === 'assoc'
        ? findInAssociative(right, left, loc, scope)
        : incompatible(operator, left, right, loc);
    return operator === '~' ? concatenate(left, right, loc, scope) : builtInBinary(operator, left, right, loc, scope);
  };
  if (!isAggregateValue(left) && !isAggregateValue(right)) return builtIn();
  const templateArguments = operatorName(operator, loc);
  const overload = overloadedBinary(
    { name: 'opBinary', templateArguments },
    { name: 'opBinaryRight', templateArguments },
    left,
    right,
    loc,
    scope,
  );
  if (overload && !(overload instanceof CompileError)) return overload.call;
  const direct = attempt(builtIn);
  if (!(direct instanceof CompileError)) return direct;
  const retried = retryThroughAliasThis(left, right, scope, (a, b) => binaryOperation(operator, a, b, loc, scope));
  if (retried) return retried;
  throw overload ?? direct;
}

/** `operand.opUnary!operator()`, or the same operation on its `alias this`. */
export function overloadedUnary(
  operator: string,
  operand: Expr,
  loc: Location,
  scope: Scope,
  retry: (operand: Expr) => Expr,
): Expr {
  const call = hasOperator(operand, 'opUnary')
    ? attempt(() => callOperator(operand, 'opUnary', operatorName(operator, loc), [], loc, scope))
    : undefined;
  if (call && !(call instanceof CompileError)) return call;
  const retried = retryThroughAliasThis(operand, undefined, scope, retry);
  if (retried) return retried;
  if (call) throw call;
  return fail('bad-operands', loc, `\`${operator}\` is not defined for ${quoted(operand.type)}`);
}

export function unaryOperation(operator: '-' | '+' | '~', operand: Expr, loc: Location, scope: Scope): Expr {
  if (isAggregateValue(operand))
    return overloadedUnary(operator, operand, loc, scope, (inner) => unaryOperation(operator, inner, loc, scope));
  const base = baseOf(operand.type);
  if (base.kind === 'noreturn') return operand;
  const element = elementOf(base);
  const scalar = element ?? (base.kind === 'vector' ? base.next : base);
  if (!(operator === '~' ? isIntegral : isArithmetic)(scalar)) {
    fail('bad-operands', loc, `\`${operator}\` is not defined for ${quoted(operand.type)}`);
  }
  const keepsEnum = sameUnqualified(promoted(base), base);
  const type = element ? sliceOf(unqualified(element)) : keepsEnum ? unqualified(operand.type) : promoted(base);
  if (operator === '+') return asRvalue(castTo(operand, type));
  if (element) return { kind: 'unary', loc, type, operator, operand, written: 'arrayOperation' };
  return foldUnary({ kind: 'unary', loc, type, operator, operand: castTo(operand, type) });
}

export function conditional(condition: Expr, first: Expr, second: Expr, loc: Location, scope: Scope): Expr {
  // Their types come from what the whole is converted to.
  if (first.kind === 'lambda' && second.kind === 'lambda')
    return { kind: 'conditional', loc, type: VOID, condition, whenTrue: first, whenFalse: second };
  const hasVoid = [first, second].some((branch) => isVoid(branch.type) && branch.kind !== 'lambda');
  const bothCharacters =
    characterWidth(first.type) &&
    characterWidth(second.type) &&
    characterWidth(first.type) !== characterWidth(second.type);
  const type = hasVoid
    ? VOID
    : bothCharacters
      ? basic('dchar')
      : (commonType(first, second, scope) ?? incompatible('?:', first, second, loc));
  const converted = [first, second].map((branch) => (hasVoid ? castTo(branch, VOID) : implicitly(branch, type, scope)));
  const isPlace = converted.every(
    (branch) => isLvalue(branch) && (branch.kind !== 'repaint' || refConverts(branch.operand.type, type)),
  );
  const [whenTrue = first, whenFalse = second] = isPlace
    ? converted
    : converted.map((branch) =>
        ['struct', 'array'].includes(baseOf(type).kind) ? owned(branch, scope) : asRvalue(branch),
      );
  const known = constantOf(condition);
  const chosen = known?.kind === 'integer' ? (known.value ? whenTrue : whenFalse) : undefined;
  if (chosen && constantOf(chosen) === chosen) return chosen;
  return { kind: 'conditional', loc, type, condition, whenTrue, whenFalse };
}

export function one(loc: Location): Expr {
  return integer(1, INT, loc);
}
