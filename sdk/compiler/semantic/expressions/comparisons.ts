// Equality, identity and ordering.

import {
  aggregateOf,
  baseOf,
  characterWidth,
  elementOf,
  equivalent,
  floatTraits,
  isArithmetic,
  isVoid,
} from '../../model/classify.ts';
import { attempt } from '../../model/memo.ts';
import { boolean, compare, fieldOf, integer, negation, nullValue, sequence, subSlice } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { CompareOperator, Entity, Expr } from '../../model/tree.ts';
import { aggregateType, BOOL, basic, CONST, INT, type StructType, type Type, VOID_POINTER } from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { isCppClass } from '../declarations/classes.ts';
import { declaredFields } from '../declarations/layout.ts';
import { objectClass, runtimeSymbol } from '../names/modules.ts';
import { directMatch } from '../types/convertible.ts';
import { sizeOf } from '../types/sizes.ts';
import { aliasThisName } from './alias-this.ts';
import { incompatible } from './arithmetic.ts';
import { associativeEquality } from './associative.ts';
import { callRuntime, callSymbol } from './calls.ts';
import { castTo, explicitCast, toCondition } from './casts.ts';
import { arithmeticType, unify } from './common-type.ts';
import { asStringLiteral, constantOf, isLiteral } from './constants.ts';
import { implicitly, matchOf } from './conversions.ts';
import { foldComparison, orderSatisfies } from './fold.ts';
import { isAggregateValue, overloadedBinary, retryThroughAliasThis } from './operators.ts';
import { toValue } from './resolve.ts';
import { Steps } from './temporaries.ts';

const isEquality = (operator: CompareOperator): boolean => operator === '==' || operator === '!=';
const MIRRORED: Partial<Record<CompareOperator, CompareOperator>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

function negatedIf(operator: CompareOperator, equal: Expr): Expr {
  return operator === '!=' ? negation(equal) : equal;
}

export function logical(operator: '&&' | '||', left: Expr, right: Expr): Expr {
  const known = constantOf(left);
  if (known?.kind === 'integer' && !isVoid(right.type))
    return (known.value !== 0n) === (operator === '||')
      ? known
      : (constantOf(right) ?? { kind: 'logical', loc: left.loc, type: BOOL, operator, left, right });
  return { kind: 'logical', loc: left.loc, type: isVoid(right.type) ? right.type : BOOL, operator, left, right };
}

function allOf(conditions: readonly Expr[], loc: Location): Expr {
  return conditions.length === 0 ? boolean(true, loc) : conditions.reduce((all, next) => logical('&&', all, next));
}

function plainComparison(operator: CompareOperator, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const arithmetic =
    isArithmetic(left.type) && isArithmetic(right.type) ? arithmeticType(left.type, right.type) : undefined;
  const pointers = baseOf(left.type).kind === 'pointer' && baseOf(right.type).kind === 'pointer';
  const [a, b] = arithmetic
    ? [castTo(left, arithmetic), castTo(right, arithmetic)]
    : (unify(left, right, scope) ??
      (pointers && areComparablePointers(left, right)
        ? [left, castTo(right, left.type)]
        : incompatible(operator, left, right, loc)));
  const type = baseOf(a.type);
  if (isVoid(type)) incompatible(operator, left, right, loc);
  if (MIRRORED[operator] && (type.kind === 'assoc' || floatTraits(type)?.domain === 'complex'))
    incompatible(operator, left, right, loc);
  if (type.kind === 'vector' && !operator.endsWith('is')) {
    const size = sizeOf(type.next, scope.compilation.target);
    const mask: Type = {
      ...type,
      mod: 0,
      next: basic(size === 1 ? 'byte' : size === 2 ? 'short' : size === 4 ? 'int' : 'long'),
    };
    const lanes: Expr = { kind: 'compare', loc, type: mask, operator, left: a, right: b };
    return isEquality(operator)
      ? comparison(operator, castTo(a, { ...type, kind: 'array' }), castTo(b, { ...type, kind: 'array' }), loc, scope)
      : lanes;
  }
  const identity = type.kind === 'delegate' && isEquality(operator) ? (operator === '==' ? 'is' : '!is') : operator;
  return foldComparison({ kind: 'compare', loc, type: BOOL, operator: identity, left: a, right: b });
}

function areComparablePointers(left: Expr, right: Expr): boolean {
  const isUntyped = ({ type }: Expr): boolean => type.kind === 'pointer' && isVoid(type.next);
  return isUntyped(left) || isUntyped(right) || equivalent(baseOf(left.type), baseOf(right.type));
}

function arrayComparison(operator: CompareOperator, first: Expr, second: Expr, loc: Location, scope: Scope): Expr {
  // A literal takes the other side's element type, where it can.
  const adapt = (e: Expr, other: Expr): Expr => {
    const element = elementOf(other.type);
    const isUntyped = e.kind === 'string' || e.kind === 'arrayLiteral' || baseOf(e.type).kind === 'null';
    const type: Type | undefined = element && {
      kind: 'slice',
      mod: 0,
      next: e.kind === 'string' ? qualify(element, CONST) : element,
    };
    return isUntyped && type && !(isVoid(type.next) && baseOf(e.type).kind !== 'null') && matchOf(e, type)
      ? implicitly(e, type, scope)
      : e;
  };
  const right = adapt(second, first);
  const left = adapt(first, right);
  const [a, b] = [elementOf(left.type), elementOf(right.type)];
  if (!a || !b) return incompatible(operator, first, second, loc);
  const [x, y] = [left, right].map((e) =>
    isLiteral(constantOf(e) ?? e) ? asStringLiteral(constantOf(e) ?? e) : undefined,
  );
  if (x && y && x.width === y.width && (x.width === 1 || isEquality(operator))) {
    return boolean(orderSatisfies(operator, x.bytes === y.bytes ? 0 : x.bytes < y.bytes ? -1 : 1), loc);
  }
  if (characterWidth(a) && characterWidth(b) && characterWidth(a) !== characterWidth(b))
    incompatible(operator, first, second, loc);
  const slices = [left, right].map(
    (e): Expr =>
      e.kind === 'arrayLiteral' && baseOf(e.type).kind === 'slice'
        ? { ...e, lifetime: 'scope' }
        : baseOf(e.type).kind === 'array'
          ? subSlice(e)
          : e,
  );
  const types = [a, b].map((element) => (isVoid(element) ? qualify(basic('ubyte'), element.mod) : element));
  const operands = slices.map((slice, i) => castTo(slice, { kind: 'slice', mod: 0, next: types[i] ?? a }));
  const call = attempt(() =>
    callRuntime('arrays', isEquality(operator) ? 'arraysEqual' : 'compareArrays', types, operands, loc, scope),
  );
  if (call instanceof CompileError) {
    if (call.circular) throw call;
    return incompatible(operator, first, second, loc);
  }
  return isEquality(operator) ? negatedIf(operator, call) : compare(operator, call, integer(0, INT, loc));
}

function fieldwiseEquality(type: StructType, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const fields = declaredFields(type.symbol);
  if (fields.some((field) => field.overlapped)) return compare('is', left, castTo(right, left.type));
  const steps = new Steps(scope);
  const [a, b] = [steps.place(left), steps.place(right)];
  const equal = fields.map((field) =>
    toCondition(comparison('==', fieldOf(a, field, loc), fieldOf(b, field, loc), loc, scope), scope),
  );
  return steps.finish(allOf(equal, loc));
}

function objectEquality(left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const object = aggregateType(objectClass(scope, 'Object', loc));
  const operands = [left, right].map((e) =>
    aggregateOf(e.type)?.keyword === 'interface' ? explicitCast(e, qualify(object, e.type.mod), loc, scope) : e,
  );
  return callSymbol(runtimeSymbol(scope, 'object', 'opEquals', loc), undefined, operands, loc, scope);
}

function aggregateComparison(operator: CompareOperator, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const [a, b] = [baseOf(left.type), baseOf(right.type)];
  if (
    (a.kind === 'class' && b.kind === 'null' && right.kind === 'null') ||
    (b.kind === 'class' && a.kind === 'null' && left.kind === 'null')
  ) {
    fail(
      'bad-operands',
      loc,
      `compare a class reference with \`null\` by \`${operator === '!=' ? '!is' : 'is'}\`, not \`${operator}\``,
    );
  }
  if ((a.kind === 'null' || b.kind === 'null') && (a.kind === 'class' || b.kind === 'class'))
    return plainComparison(operator, left, right, loc, scope);
  const classes = a.kind === 'class' && b.kind === 'class';
  if (classes && isEquality(operator) && !isCppClass(a.symbol) && !isCppClass(b.symbol)) {
    return negatedIf(operator, objectEquality(left, right, loc, scope));
  }
  if (classes && !isEquality(operator) && !isCppClass(a.symbol)) return objectOrder(operator, left, right, loc, scope);
  return overloadedComparison(operator, left, right, loc, scope);
}

/** `null` comes before any object, and an object is not asked about itself. */
function objectOrder(operator: CompareOperator, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const steps = new Steps(scope);
  const [a, b] = [steps.value(left), steps.value(right)];
  const [x, y] = [castTo(a, VOID_POINTER), castTo(b, VOID_POINTER)];
  const isNull = (e: Expr): Expr => compare('is', e, nullValue(e.type, loc));
  const condition = logical('||', compare('is', x, y), logical('||', isNull(x), isNull(y)));
  const byPresence = compare(operator, castTo(castTo(x, BOOL), INT), castTo(castTo(y, BOOL), INT));
  return steps.finish({
    kind: 'conditional',
    loc,
    type: BOOL,
    condition,
    whenTrue: byPresence,
    whenFalse: overloadedComparison(operator, a, b, loc, scope),
  });
}

function overloadedComparison(operator: CompareOperator, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const [a, b] = [baseOf(left.type), baseOf(right.type)];
  const classes = a.kind === 'class' && b.kind === 'class';
  const rewrite = { name: isEquality(operator) ? 'opEquals' : 'opCmp' };
  const overload = overloadedBinary(rewrite, rewrite, left, right, loc, scope);
  if (overload && !(overload instanceof CompileError)) {
    if (isEquality(operator)) return operator === '==' ? overload.call : negation(toCondition(overload.call, scope));
    return comparison(
      overload.reversed ? (MIRRORED[operator] ?? operator) : operator,
      overload.call,
      integer(0, INT, loc),
      loc,
      scope,
    );
  }
  const sameStruct = a.kind === 'struct' && b.kind === 'struct' && a.symbol === b.symbol && isEquality(operator);
  if (sameStruct && !overload && !aliasThisName(a.symbol))
    return negatedIf(operator, fieldwiseEquality(a, left, right, loc, scope));
  const retried =
    sameStruct && !overload
      ? undefined
      : retryThroughAliasThis(left, right, scope, (x, y) => comparison(operator, x, y, loc, scope));
  if (retried) return retried;
  if (overload) throw overload;
  if (sameStruct) return negatedIf(operator, fieldwiseEquality(a, left, right, loc, scope));
  if (isEquality(operator) && (classes || a.kind === 'null' || b.kind === 'null'))
    return plainComparison(operator, left, right, loc, scope);
  return isEquality(operator)
    ? incompatible(operator, left, right, loc)
    : fail(
        'bad-operands',
        loc,
        `\`${operator}\` needs an \`opCmp\` for ${quoted(left.type)} and ${quoted(right.type)}`,
      );
}

export function comparison(operator: CompareOperator, left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  if (operator === 'is' || operator === '!is') {
    const asSlice = (e: Expr): Expr => (baseOf(e.type).kind === 'array' ? subSlice(e) : e);
    return plainComparison(operator, asSlice(left), asSlice(right), loc, scope);
  }
  if (
    isEquality(operator) &&
    left.type.kind === 'enum' &&
    right.type.kind === 'enum' &&
    !directMatch(left.type, right.type) &&
    !directMatch(right.type, left.type)
  ) {
    fail(
      'type-mismatch',
      loc,
      `${quoted(left.type)} and ${quoted(right.type)} are different enums; cast one to compare them`,
    );
  }
  if (isAggregateValue(left) || isAggregateValue(right)) return aggregateComparison(operator, left, right, loc, scope);
  const [a, b] = [baseOf(left.type), baseOf(right.type)];
  if (
    (elementOf(a) || elementOf(b)) &&
    a.kind !== 'pointer' &&
    b.kind !== 'pointer' &&
    a.kind !== 'vector' &&
    b.kind !== 'vector'
  ) {
    return arrayComparison(operator, left, right, loc, scope);
  }
  if (a.kind === 'assoc' && b.kind === 'assoc' && isEquality(operator))
    return negatedIf(operator, associativeEquality(left, right, loc, scope));
  return plainComparison(operator, left, right, loc, scope);
}

/** Sequences are equal when their elements are. */
export function tupleEquality(
  operator: CompareOperator,
  left: Entity & { kind: 'tuple' },
  right: Entity & { kind: 'tuple' },
  loc: Location,
  scope: Scope,
): Expr {
  if (left.elements.length !== right.elements.length) return boolean(operator === '!=', loc);
  const pairs = left.elements.map((element, i) =>
    comparison('==', toValue(element, scope), toValue(right.elements[i] ?? element, scope), loc, scope),
  );
  return sequence(
    [...(left.setup ?? []), ...(right.setup ?? [])],
    negatedIf(
      operator,
      allOf(
        pairs.map((pair) => toCondition(pair, scope)),
        loc,
      ),
    ),
  );
}
