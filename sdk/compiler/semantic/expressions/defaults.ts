// Default values: `.init`, and what a declaration without an initialiser gets.

import { baseOf, characterWidth, enumBase, isFloating, isVoid } from '../../model/classify.ts';
import { contextOf } from '../../model/nesting.ts';
import { elementAt, initialize, integer, lengthOf, nullValue, retype } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol, Field } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { aggregateType, basic, type Type, VOID_POINTER } from '../../model/types.ts';
import { realFromNumber, realToBits } from '../../numeric/real.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { enumMembers, enumMemberValue } from '../declarations/enums.ts';
import { fieldsOverlap, layoutOf } from '../declarations/layout.ts';
import { isDisabled, membersWithRole, structInside } from '../declarations/special-members.ts';
import { hasInitializer, initializerOf } from '../declarations/variables.ts';
import { build, repeat } from './temporaries.ts';

export function defaultValue(type: Type, loc: Location, scope: Scope): Expr {
  switch (type.kind) {
    case 'basic': {
      if (isVoid(type)) fail('construction', loc, '`void` has no default value');
      if (isFloating(type)) return { kind: 'float', loc, type, value: realFromNumber(Number.NaN) };
      const width = characterWidth(type);
      return integer(width === 1 ? 0xff : width ? 0xffff : 0, type, loc);
    }
    case 'enum': {
      const [first] = enumMembers(type.symbol);
      if (first) return { ...retype(enumMemberValue(first), type), loc };
      if (!type.symbol.syntax.base) fail('construction', loc, `the opaque enum ${quoted(type)} has no default value`);
      return retype(defaultValue(enumBase(type.symbol), loc, scope), type);
    }
    case 'struct':
      if (!type.symbol.syntax.members)
        fail('construction', loc, `the opaque struct ${quoted(type)} has no default value`);
      return { kind: 'defaultValue', loc, type };
    case 'array':
      return { kind: 'defaultValue', loc, type };
    case 'vector':
      return {
        kind: 'arrayLiteral',
        loc,
        type,
        elements: Array(type.length).fill(
          isVoid(type.next) ? integer(0, basic('ubyte'), loc) : defaultValue(type.next, loc, scope),
        ),
      };
    case 'function':
      return fail('construction', loc, 'a function type has no default value');
    case 'noreturn':
      return { kind: 'check', loc, type, check: 'assert', condition: undefined, message: undefined };
    default:
      return nullValue(type, loc);
  }
}

export function fieldDefault(field: Field): Expr | undefined {
  return baseOf(field.type).kind === 'noreturn' ? undefined : initializerOf(field.variable);
}

/** Completes the values of a literal. Of overlapping fields, one with its own initialiser wins, else the first. */
export function fillFields(
  aggregate: AggregateSymbol,
  given: readonly (Expr | undefined)[],
  fill: (field: Field) => Expr | undefined,
) {
  const { fields } = layoutOf(aggregate);
  const values = fields.map((_, i) => given[i]);
  const taken = fields.filter((field, i) => field.overlapped && given[i]);
  for (const explicit of [true, false]) {
    for (const [i, field] of fields.entries()) {
      if (values[i] || hasInitializer(field.variable) !== explicit) continue;
      const rival = field.overlapped ? taken.find((other) => fieldsOverlap(field, other)) : undefined;
      if (rival && explicit && given.length === 0) {
        fail(
          'construction',
          aggregate.loc,
          `fields \`${rival.variable.name}\` and \`${field.variable.name}\` overlap, and both have a default value`,
          [{ message: 'remove one of them', loc: field.variable.loc }],
        );
      }
      if (rival) continue;
      values[i] = fill(field);
      if (field.overlapped && values[i]) taken.push(field);
    }
  }
  return values;
}

export function structInitializer(aggregate: AggregateSymbol): Expr {
  const fields = fillFields(aggregate, [], fieldDefault);
  return { kind: 'structLiteral', loc: aggregate.loc, type: aggregateType(aggregate), fields };
}

function isZeroValue(e: Expr | undefined, scope: Scope): boolean {
  switch (e?.kind) {
    case undefined:
    case 'null':
      return true;
    case 'integer':
      return e.value === 0n;
    case 'float':
      return realToBits(e.value, 'f80') === 0n;
    case 'defaultValue':
      return isZeroInitialized(e.type, scope);
    case 'structLiteral':
      return e.fields.every((field) => isZeroValue(field, scope));
    case 'arrayLiteral':
      return baseOf(e.type).kind !== 'slice' && e.elements.every((element) => isZeroValue(element, scope));
    case 'string':
      return baseOf(e.type).kind === 'array' && /^\0*$/.test(e.bytes);
    default:
      return false;
  }
}

export function isZeroInitialized(type: Type, scope: Scope): boolean {
  if (isVoid(type) || type.kind === 'noreturn') return true;
  if (type.kind === 'array') return type.length === 0 || isZeroInitialized(type.next, scope);
  return isZeroValue(
    type.kind === 'struct' ? structInitializer(type.symbol) : defaultValue(type, scope.owner.loc, scope),
    scope,
  );
}

/** Whether it is, or holds, a struct with `@disable this()`. */
export function needsConstruction(type: Type): boolean {
  const struct = structInside(type);
  if (!struct) return false;
  if (membersWithRole(struct, 'constructor').some((fn) => isDisabled(fn) && fn.syntax.parameters.length === 0))
    return true;
  return layoutOf(struct).fields.some((field) => !hasInitializer(field.variable) && needsConstruction(field.type));
}

function holdsContext(type: Type): boolean {
  const struct = structInside(type);
  return (
    struct !== undefined &&
    (contextOf(struct) !== undefined || layoutOf(struct).fields.some((field) => holdsContext(field.type)))
  );
}

/** A struct literal with the remaining fields at their defaults, and its context pointers set. */
export function completeLiteral(
  type: Type,
  aggregate: AggregateSymbol,
  given: readonly (Expr | undefined)[],
  loc: Location,
  scope: Scope,
): Expr {
  const outer = contextOf(aggregate);
  const { context } = layoutOf(aggregate);
  const fields = fillFields(aggregate, given, (field) => {
    if (field === context && outer?.kind === 'function') return { kind: 'frame', loc, type: VOID_POINTER, fn: outer };
    return holdsContext(field.type) && !hasInitializer(field.variable)
      ? blankValue(field.type, loc, scope)
      : fieldDefault(field);
  });
  return { kind: 'structLiteral', loc, type, fields };
}

/** `.init`, but with the context pointers that a nested struct needs. */
export function blankValue(type: Type, loc: Location, scope: Scope): Expr {
  if (type.kind === 'enum' || scope.compileTime || !holdsContext(type)) return defaultValue(type, loc, scope);
  if (type.kind === 'struct') return completeLiteral(type, type.symbol, [], loc, scope);
  return build(type, loc, scope, (place) => [
    repeat(lengthOf(place, scope), scope, (index) => {
      const element = elementAt(place, index);
      return initialize(element, blankValue(element.type, loc, scope));
    }),
  ]);
}

export function freshValue(type: Type, loc: Location, scope: Scope): Expr {
  if (needsConstruction(type)) fail('disabled', loc, `default construction is disabled for ${quoted(type)}`);
  return blankValue(type, loc, scope);
}
