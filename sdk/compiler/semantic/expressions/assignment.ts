// Assignment, compound assignment, increment and decrement.

import {
  aggregateOf,
  baseOf,
  elementOf,
  isArithmetic,
  isBool,
  isIntegral,
  isScalar,
  isVoid,
} from '../../model/classify.ts';
import { attempt, present, rethrow, speculate } from '../../model/memo.ts';
import {
  asRvalue,
  blit,
  elementAt,
  hasSideEffects,
  initialize,
  isClassThis,
  isLvalue,
  lengthOf,
  nothing,
  sequence,
  subSlice,
  unsafe,
} from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { basic, Match, SHARED, type Type } from '../../model/types.ts';
import { someExpression } from '../../model/walk.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { ArithmeticOperator } from '../../syntax/tree.ts';
import { layoutOf } from '../declarations/layout.ts';
import {
  declaresAssignment,
  isAssignedByBytes,
  needsCopyHook,
  needsDestruction,
  replaceValue,
  structInside,
} from '../declarations/special-members.ts';
import { isFirstInitialization } from '../statements/constructors.ts';
import { hasPointers } from '../types/sizes.ts';
import { aliasThisMember } from './alias-this.ts';
import { binaryOperation, incompatible, one, overloadedUnary } from './arithmetic.ts';
import { assignSlice, modifySlice } from './array-assignment.ts';
import { append, setLength } from './arrays.ts';
import { assignElement, forWriting } from './associative.ts';
import { callEntity } from './calls.ts';
import { castTo } from './casts.ts';
import { implicitly, matchOf } from './conversions.ts';
import { owned } from './copying.ts';
import { initialValue, passedValue } from './initializers.ts';
import { callOperator, hasOperator, isAggregateValue, operatorName, retryThroughAliasThis } from './operators.ts';
import { bindTemporary, build, repeat, Steps } from './temporaries.ts';

function hasReadOnlyField(type: Type): boolean {
  const struct = structInside(type);
  if (!struct) return false;
  const { fields } = layoutOf(struct);
  const isFixed = (field: (typeof fields)[number]): boolean => !isMutable(field.type) || hasReadOnlyField(field.type);
  return fields.some(
    (field) => isFixed(field) && !(field.overlapped && fields.some((other) => other.overlapped && !isFixed(other))),
  );
}

export function requireModifiable(target: Expr): void {
  const { loc, type } = target;
  if (!(isLvalue(target) || target.kind === 'field') || isClassThis(target))
    fail('cannot-modify', loc, `${quoted(target)} is not an lvalue, so it cannot be modified`);
  if (isVoid(type) || type.kind === 'function')
    fail('cannot-modify', loc, `${quoted(target)} is of type ${quoted(type)}, so it holds no value to modify`);
  if (!isMutable(type)) fail('cannot-modify', loc, `cannot modify ${quoted(target)}, which is of type ${quoted(type)}`);
  if (hasReadOnlyField(type))
    fail('cannot-modify', loc, `cannot modify ${quoted(target)}, because it has \`const\` or \`immutable\` fields`);
}

/** `a[] = …` and `a[i .. j] = …` */
export function isSliceTarget(target: Expr): boolean {
  return target.kind === 'slice' || (target.kind === 'sequence' && !target.written && isSliceTarget(target.result));
}

function isLengthTarget(target: Expr): target is Expr & { kind: 'part' } {
  return target.kind === 'part' && target.part === 'length';
}

function structAssignment(target: Expr, value: Expr, loc: Location, scope: Scope): Expr {
  const call = hasOperator(target, 'opAssign')
    ? attempt(() => callOperator(target, 'opAssign', undefined, [value], loc, scope))
    : undefined;
  if (call && !(call instanceof CompileError)) return call;
  const isSameType = aggregateOf(value.type) === aggregateOf(target.type);
  if (call && isSameType && (!isAssignedByBytes(target.type) || declaresAssignment(present(aggregateOf(target.type)))))
    throw call;
  if (!isSameType && (call || matchOf(value, target.type) === Match.none)) {
    const setter = aliasThisMember(target, scope);
    const viaSetter =
      setter?.kind === 'symbol' ? speculate(() => callEntity(setter, { loc, scope, values: [value] })) : undefined;
    const retried = viaSetter ?? retryThroughAliasThis(target, value, scope, (a, b) => assignment(a, b, loc, scope));
    if (retried) return retried;
    if (call) throw call;
  }
  return store(target, value, scope);
}

function store(target: Expr, value: Expr, scope: Scope): Expr {
  requireModifiable(target);
  const converted = (isAssignedByBytes(target.type) ? implicitly : passedValue)(value, target.type, scope);
  if (!needsDestruction(target.type)) return markOverlap(blit(target, converted), target);
  const steps = new Steps(scope);
  const place = steps.place(target);
  if (baseOf(target.type).kind !== 'array') return steps.finish(sequence(replaceValue(place, converted, scope), place));
  // The old elements die in order, as each is replaced.
  const [fresh, start] = bindTemporary(converted, scope, { copy: true, destroyed: false });
  steps.add(
    start,
    repeat(lengthOf(place, scope), scope, (index) =>
      sequence(replaceValue(elementAt(place, index), elementAt(fresh, index), scope), nothing(target.loc)),
    ),
  );
  return steps.finish(place);
}

function markOverlap(result: Expr, target: Expr): Expr {
  if (target.kind !== 'field' || !target.field.overlapped) return result;
  const home = aggregateOf(target.base.type);
  const risky =
    home &&
    layoutOf(home).fields.some(
      (field) => field.overlapped && field !== target.field && !isMutable(field.type) && !hasPointers(field.type),
    );
  return risky ? unsafe(result, 'changing a field that overlaps a read-only one') : result;
}

export function assignment(target: Expr, value: Expr, loc: Location, scope: Scope): Expr {
  if (isSliceTarget(target)) {
    const initializes = target.kind === 'slice' && !target.lower && isFirstInitialization(target.base, loc, scope);
    return assignSlice(target, value, loc, scope, initializes);
  }
  if (isLengthTarget(target)) return setLength(forWriting(target.base), value, loc, scope);
  if (isFirstInitialization(target, loc, scope)) {
    // A value that reads the field cannot be built in it.
    const readsTarget =
      target.kind === 'field' && someExpression(value, (part) => part.kind === 'field' && part.field === target.field);
    const initial = () =>
      (readsTarget ? blit : initialize)({ ...target, unsafe: undefined }, initialValue(value, target.type, scope));
    return hasOperator(target, 'opAssign') || isAggregateValue(target)
      ? (speculate(initial) ?? structAssignment(target, value, loc, scope))
      : initial();
  }
  if (target.kind === 'assocIndex') return assignElement(target, value, loc, scope);
  const place = forWriting(target);
  const type = baseOf(place.type);
  if (type.kind === 'struct' || (type.kind === 'class' && matchOf(value, type) === Match.none)) {
    return structAssignment(place, value, loc, scope);
  }
  if (type.kind === 'array' && isLvalue(place)) {
    const isWhole = value.written !== 'arrayOperation' && matchOf(value, place.type) > Match.none;
    const struct = structInside(type);
    if (!isWhole || (struct && isLvalue(value) && (needsCopyHook(type) || needsDestruction(type)))) {
      const steps = new Steps(scope);
      const array = steps.place(place);
      steps.add(assignSlice(subSlice(array), value, loc, scope, false));
      return steps.finish(array);
    }
  }
  if (value.written === 'arrayOperation')
    fail('array-operation', loc, 'an array operation needs a slice, such as `a[]`, to be assigned to');
  return store(place, value, scope);
}

function builtInModify(operator: ArithmeticOperator, target: Expr, value: Expr, loc: Location, scope: Scope): Expr {
  const type = baseOf(target.type);
  if (operator === '~') return append(target, value, loc, scope);
  if (isSliceTarget(target)) return modifySlice(operator, target, value, loc, scope);
  if (elementOf(type)) fail('array-operation', loc, `an array operation needs \`[]\` after ${quoted(target)}`);
  if (!isFirstInitialization(target, loc, scope, false)) requireModifiable(target);
  if (type.mod & SHARED)
    fail(
      'cannot-modify',
      loc,
      `${quoted(target)} is \`shared\`, so it cannot be read and written in one step; use \`core.atomic.atomicOp!"${operator}="\``,
    );
  if (!isScalar(type) && type.kind !== 'vector') incompatible(`${operator}=`, target, value, loc);
  if (isBool(type) && !(/^[&|^]$/.test(operator) && matchOf(value, type)))
    incompatible(`${operator}=`, target, value, loc);
  const steps = new Steps(scope);
  const place = steps.place(target);
  // The right side may change the target, and is evaluated before the target is read.
  const operand = hasSideEffects(value) && isScalar(value.type) ? steps.value(value) : value;
  const isNarrowShift = operator === '>>>' && isIntegral(type);
  const current = isNarrowShift ? castTo(place, unsignedVersion(type)) : place;
  const result = binaryOperation(operator, current, operand, loc, scope);
  if (isArithmetic(type) !== isArithmetic(result.type) || elementOf(result.type))
    incompatible(`${operator}=`, target, value, loc);
  return steps.finish(blit(place, castTo(result, unqualified(place.type))));
}

function unsignedVersion(type: Type): Type {
  return type.kind === 'basic' && (type.name === 'byte' || type.name === 'short') ? basic(`u${type.name}`) : type;
}

export function modification(
  operator: ArithmeticOperator,
  written: Expr,
  value: Expr,
  loc: Location,
  scope: Scope,
): Expr {
  if (isLengthTarget(written)) {
    const steps = new Steps(scope);
    const base = steps.place(forWriting(written.base));
    return steps.finish(
      setLength(base, binaryOperation(operator, { ...written, base }, value, loc, scope), loc, scope),
    );
  }
  if (written.kind === 'assocIndex' && hasSideEffects(value) && isScalar(value.type)) {
    const steps = new Steps(scope);
    return steps.finish(modification(operator, written, steps.value(value), loc, scope));
  }
  const target = forWriting(written);
  if (!isAggregateValue(target) && !isAggregateValue(value)) return builtInModify(operator, target, value, loc, scope);
  const result = attempt(() =>
    hasOperator(target, 'opOpAssign')
      ? callOperator(target, 'opOpAssign', operatorName(operator, loc), [value], loc, scope)
      : builtInModify(operator, target, value, loc, scope),
  );
  if (!(result instanceof CompileError)) return result;
  return (
    retryThroughAliasThis(target, value, scope, (a, b) => modification(operator, a, b, loc, scope)) ?? rethrow(result)
  );
}

export function increment(operator: '++' | '--', target: Expr, loc: Location, scope: Scope): Expr {
  const viaModification = () => modification(operator === '++' ? '+' : '-', target, one(loc), loc, scope);
  if (!isAggregateValue(target)) return viaModification();
  const viaUnary = () =>
    overloadedUnary(operator, forWriting(target), loc, scope, (inner) => increment(operator, inner, loc, scope));
  return hasOperator(target, 'opOpAssign') ? (speculate(viaUnary) ?? viaModification()) : viaUnary();
}

export function postIncrement(operator: '++' | '--', target: Expr, loc: Location, scope: Scope): Expr {
  if (isSliceTarget(target))
    fail('bad-operands', loc, `the elements of a slice take \`${operator}\` before it, not after`);
  const steps = new Steps(scope);
  const place = isLengthTarget(target)
    ? { ...target, base: steps.place(target.base) }
    : isLvalue(target) || isAggregateValue(target)
      ? steps.place(forWriting(target))
      : target;
  const change = increment(operator, place, loc, scope);
  if (baseOf(place.type).kind === 'struct') {
    return steps.finish(build(place.type, loc, scope, (old) => [initialize(old, owned(place, scope)), change]));
  }
  const old = steps.value(place);
  steps.add(change);
  return steps.finish(asRvalue(old));
}
