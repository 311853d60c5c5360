// Assignment to the elements of a slice: copying, filling, and array operations.

import { baseOf, elementOf, equivalent, isArithmetic, isScalar, isVoid } from '../../model/classify.ts';
import {
  asRvalue,
  blit,
  compare,
  elementAt,
  initialize,
  lengthOf,
  nothing,
  repaint,
  sequence,
  sizeValue,
  subSlice,
} from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, qualify, unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { CONST, Match, sliceOf, type Type, VOID } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { ArithmeticOperator } from '../../syntax/tree.ts';
import { isAssignedByBytes, needsCopyHook, needsDestruction, replaceValue } from '../declarations/special-members.ts';
import { directMatch } from '../types/convertible.ts';
import { binaryOperation, unaryOperation } from './arithmetic.ts';
import { modification, requireModifiable } from './assignment.ts';
import { castTo } from './casts.ts';
import { implicitly, knownLength, matchOf } from './conversions.ts';
import { copyOf, owned } from './copying.ts';
import { initialValue } from './initializers.ts';
import { repeat, Steps } from './temporaries.ts';

export function asSlice(array: Expr): Expr {
  if (baseOf(array.type).kind === 'array') return subSlice(array);
  return array.kind === 'arrayLiteral' ? { ...array, lifetime: 'scope' } : array;
}

function staticLength(array: Expr): number | undefined {
  const type = baseOf(array.type);
  if (array.kind === 'arrayLiteral') return array.elements.length;
  return type.kind === 'array'
    ? type.length
    : array.kind === 'string'
      ? array.bytes.length / array.width
      : knownLength(array);
}

function requireSameLength(target: Expr, source: Expr, loc: Location): void {
  const [expected, actual] = [staticLength(target), staticLength(source)];
  if (expected !== undefined && actual !== undefined && expected !== actual) {
    fail('type-mismatch', loc, `cannot assign ${actual} elements to ${expected}`);
  }
}

function lengthCheck(target: Expr, source: Expr, scope: Scope): Expr[] {
  if (scope.compilation.checks.bounds !== 'on') return [];
  const condition = compare('==', lengthOf(target, scope), lengthOf(source, scope));
  return [{ kind: 'check', loc: target.loc, type: VOID, check: 'sliceCopy', condition, message: undefined }];
}

/** Evaluates the operands of an array operation, and gives the operation on one element. */
function elementwise(e: Expr, target: Expr, steps: Steps): (index: Expr) => Expr {
  const { scope } = steps;
  const element = elementOf(e.type);
  const narrowed = (value: Expr): Expr =>
    element && isArithmetic(element) && isArithmetic(value.type) ? castTo(value, element) : value;
  if (e.written === 'arrayOperation' && e.kind === 'binary') {
    const [left, right] = [elementwise(e.left, target, steps), elementwise(e.right, target, steps)];
    return (index) => narrowed(binaryOperation(e.isPower ? '^^' : e.operator, left(index), right(index), e.loc, scope));
  }
  if (e.written === 'arrayOperation' && e.kind === 'unary' && e.operator !== '!') {
    const { operator } = e;
    const operand = elementwise(e.operand, target, steps);
    return (index) => narrowed(unaryOperation(operator, operand(index), e.loc, scope));
  }
  const value = element ? steps.value(asSlice(e)) : steps.value(owned(e, scope));
  if (!element) return () => value;
  steps.add(...lengthCheck(target, value, scope));
  return (index) => elementAt(value, index);
}

function storeElement(element: Expr, value: Expr, initializes: boolean, scope: Scope): Expr {
  if (!initializes && isAssignedByBytes(element.type)) return blit(element, repaint(value, element.type));
  const copy = copyOf(value, element.type, scope);
  if (initializes) return initialize(element, copy);
  return needsDestruction(element.type)
    ? sequence(replaceValue(element, copy, scope), nothing(element.loc))
    : blit(element, copy);
}

/** The source as a slice whose elements can be copied into those of type `element`. */
function copySource(value: Expr, element: Type, scope: Scope): Expr | undefined {
  const own = elementOf(value.type);
  const isLiteral = value.kind === 'arrayLiteral' || value.kind === 'string' || value.kind === 'null';
  if (
    own &&
    !isLiteral &&
    (directMatch(own, element) >= Match.qualified || (equivalent(own, element) && needsCopyHook(own)))
  )
    return asSlice(value);
  const type = sliceOf(value.kind === 'string' || isVoid(element) ? qualify(element, CONST) : element);
  return matchOf(value, type) > Match.none ? asSlice(implicitly(value, type, scope)) : undefined;
}

export function assignSlice(written: Expr, value: Expr, loc: Location, scope: Scope, initializes: boolean): Expr {
  const steps = new Steps(scope);
  const target = steps.value(written);
  const element = elementAt(target, sizeValue(0, loc, scope));
  if (!initializes && !isMutable(element.type))
    fail('cannot-modify', loc, `cannot modify the elements of ${quoted(written)}, which are ${quoted(element.type)}`);
  if (!initializes && !isVoid(element.type)) requireModifiable(element);
  const each = (source: (index: Expr) => Expr): Expr =>
    repeat(lengthOf(target, scope), scope, (index) =>
      storeElement(elementAt(target, index), source(index), initializes, scope),
    );
  if (value.written === 'arrayOperation') {
    const operation = elementwise(value, target, steps);
    steps.add(each((index) => implicitly(operation(index), unqualified(element.type), scope)));
    return steps.finish(asRvalue(target));
  }
  const fills =
    !isVoid(element.type) &&
    matchOf(value, element.type) > Match.none &&
    !(elementOf(value.type) && directMatch(elementOf(value.type) ?? VOID, element.type) >= Match.qualified);
  const source = fills ? undefined : copySource(value, element.type, scope);
  if (!source) {
    const isArray = baseOf(element.type).kind === 'array';
    const converted = isArray ? initialValue(value, element.type, scope) : implicitly(value, element.type, scope);
    const filler = isScalar(converted.type) ? steps.value(converted) : steps.place(converted);
    steps.add(each(() => filler));
  } else if (needsCopyHook(element.type) || (!initializes && needsDestruction(element.type))) {
    requireSameLength(written, source, loc);
    const from = steps.value(source);
    steps.add(
      ...lengthCheck(target, from, scope),
      each((index) => elementAt(from, index)),
    );
  } else {
    requireSameLength(written, source, loc);
    steps.add({
      kind: 'copyElements',
      loc,
      type: VOID,
      target,
      source,
      unsafe: isVoid(element.type) && !initializes ? 'copying into a `void[]`' : undefined,
    });
  }
  return steps.finish(asRvalue(target));
}

export function modifySlice(
  operator: ArithmeticOperator,
  written: Expr,
  value: Expr,
  loc: Location,
  scope: Scope,
): Expr {
  const steps = new Steps(scope);
  const target = steps.value(written);
  const element = unqualified(elementOf(target.type) ?? VOID);
  const operand = elementwise(
    elementOf(value.type) || !isArithmetic(element) ? value : implicitly(value, element, scope),
    target,
    steps,
  );
  steps.add(
    repeat(lengthOf(target, scope), scope, (index) =>
      modification(operator, elementAt(target, index), operand(index), loc, scope),
    ),
  );
  return steps.finish(asRvalue(target));
}
