// Which types convert implicitly to which, whatever their values.

import {
  enumBase,
  floatTraits,
  integerTraits,
  isNullable,
  isVoid,
  sameShape,
  sameType,
  sameUnqualified,
} from '../../model/classify.ts';
import { hasInout, isMutable, modConverts, qualify, substituteInout } from '../../model/qualifiers.ts';
import type { AggregateSymbol, Field } from '../../model/symbols.ts';
import {
  type BasicType,
  CONST,
  type FunctionType,
  IMMUTABLE,
  isByReference,
  isSafe,
  Match,
  type Parameter,
  SHARED,
  type StructType,
  type Type,
} from '../../model/types.ts';
import { inheritanceOffset, isDerivedFrom } from '../declarations/classes.ts';
import { layoutOf } from '../declarations/layout.ts';
import { aliasThisType } from '../expressions/alias-this.ts';
import { hasPointers } from './sizes.ts';

/** Whether an lvalue of `from` may be seen as one of `to`. */
export function refConverts(from: Type, to: Type): boolean {
  if (sameType(from, to)) return true;
  if (!modConverts(from.mod, to.mod)) return false;
  if (from.kind === 'array' || from.kind === 'vector') return sameShape(from, to, refConverts);
  // Through a mutable view, something of the wider type could be stored.
  if (isMutable(to)) return sameUnqualified(from, to);
  if (from.kind === 'class' && to.kind === 'class') return isSameAddressBase(from.symbol, to.symbol);
  if (from.kind === 'function') return to.kind === 'function' && isCovariant(from, to);
  if (from.kind === 'assoc') return to.kind === 'assoc' && assocConverts(from, to);
  if (from.kind === 'delegate' && to.kind === 'delegate') return isCovariant(from.next, to.next);
  if (from.kind === 'pointer' && to.kind === 'pointer') return pointeeConverts(from.next, to.next);
  return sameShape(from, to, refConverts);
}

function isSameAddressBase(derived: AggregateSymbol, base: AggregateSymbol): boolean {
  if (!isDerivedFrom(derived, base)) return false;
  if (base.keyword === 'class' || derived === base) return true;
  return derived.keyword === 'interface' && inheritanceOffset(derived, base) === 0;
}

function assocConverts(from: Type & { kind: 'assoc' }, to: Type & { kind: 'assoc' }): boolean {
  const keys = sameUnqualified(from.key, to.key) || refConverts(from.key, qualify(to.key, to.mod & CONST));
  return keys && modConverts(from.mod, to.mod) && refConverts(from.next, to.next);
}

function pointeeConverts(from: Type, to: Type): boolean {
  if (from.kind === 'function' && to.kind === 'function') return isCovariant(from, to);
  return from.kind === 'noreturn' || refConverts(from, to);
}

function basicMatch(from: BasicType, to: BasicType): number {
  if (from.name === to.name)
    return (from.mod ^ to.mod) & SHARED && !modConverts(from.mod, to.mod) ? Match.convert : Match.qualified;
  const source = integerTraits(from);
  const target = integerTraits(to);
  if (source && target) return to.name !== 'bool' && source.bits <= target.bits ? Match.convert : Match.none;
  const domain = source ? 'real' : floatTraits(from)?.domain;
  return domain && domain === floatTraits(to)?.domain ? Match.convert : Match.none;
}

/** A copy may change its qualifiers as far as each of its fields may. */
function fieldsMatch(from: StructType, mod: number): number {
  if (!from.symbol.syntax.members) return Match.none;
  const { fields, context } = layoutOf(from.symbol);
  const own = (field: Field): number =>
    field === context ? Match.exact : directMatch(qualify(field.type, from.mod), qualify(field.type, mod));
  // Of the fields that start at one place, one is enough. `Rebindable` depends on that.
  const levelOf = (field: Field): number =>
    own(field) ||
    (field.overlapped ? Math.max(...fields.filter(({ offset }) => offset === field.offset).map(own)) : Match.none);
  return Math.min(Match.qualified, ...fields.map(levelOf));
}

/** Leaves `alias this` out. */
export function directMatch(from: Type, to: Type): number {
  if (sameType(from, to)) return Match.exact;
  const when = (holds: boolean, level: number): number => (holds ? level : Match.none);
  switch (from.kind) {
    case 'noreturn':
      return to.kind === 'noreturn' ? Match.qualified : Match.convert;
    case 'null':
      return when(isNullable(to), to.kind === 'enum' ? Match.convert : Match.qualified);
    case 'basic':
      if (to.kind === 'vector') return when(directMatch(from, to.next) > Match.none, Match.convert);
      return to.kind === 'basic' ? basicMatch(from, to) : Match.none;
    case 'enum':
      if (to.kind === 'enum' && to.symbol === from.symbol) {
        if (modConverts(from.mod, to.mod)) return Match.qualified;
        const base = enumBase(from.symbol);
        return when(directMatch(qualify(base, from.mod), qualify(base, to.mod)) > Match.none, Match.qualified);
      }
      return Math.min(directMatch(qualify(enumBase(from.symbol), from.mod), to), Match.convert);
    case 'pointer':
    case 'slice':
      if (to.kind !== from.kind) return Match.none;
      if (pointeeConverts(from.next, to.next)) {
        return from.next.kind === 'noreturn' || !sameFunctionOrData(from.next, to.next)
          ? Match.convert
          : Match.qualified;
      }
      return when(isVoid(to.next) && modConverts(from.next.mod, to.next.mod), Match.convert);
    case 'array':
      if (to.kind === 'slice')
        return Math.min(directMatch({ kind: 'slice', mod: 0, next: from.next }, to), Match.convert);
      if ((to.kind !== 'array' && to.kind !== 'vector') || to.length !== from.length) return Match.none;
      if (to.kind === 'vector') return when(sameUnqualified(from.next, to.next), Match.convert);
      if (directMatch(from.next, to.next) >= Match.qualified) return Match.qualified;
      return when(from.next.kind === 'class' && refConverts(from.next, qualify(to.next, CONST)), Match.convert);
    case 'vector':
      if (to.kind === 'array')
        return when(sameUnqualified(from.next, to.next) && to.length === from.length, Match.convert);
      if (to.kind !== 'vector') return Match.none;
      return sameShape(from, to, sameUnqualified) ? Match.qualified : when(isVoid(to.next), Match.convert);
    case 'assoc':
      return when(to.kind === 'assoc' && assocConverts(from, to), Match.qualified);
    case 'delegate':
      if (to.kind !== 'delegate') return Match.none;
      return sameType(from.next, to.next) ? Match.qualified : when(isCovariant(from.next, to.next), Match.convert);
    case 'function':
      return when(to.kind === 'function' && isCovariant(from, to), Match.convert);
    case 'struct':
      if (to.kind !== 'struct' || to.symbol !== from.symbol) return Match.none;
      return modConverts(from.mod, to.mod) ? Match.qualified : fieldsMatch(from, to.mod);
    case 'class':
      if (to.kind !== 'class' || !modConverts(from.mod, to.mod)) return Match.none;
      return to.symbol === from.symbol ? Match.qualified : when(isDerivedFrom(from.symbol, to.symbol), Match.convert);
  }
}

function sameFunctionOrData(from: Type, to: Type): boolean {
  if (from.kind === 'class' && to.kind === 'class') return from.symbol === to.symbol;
  return from.kind !== 'function' || sameType(from, to);
}

export function typeMatch(from: Type, to: Type): number {
  const seen = new Set<unknown>();
  for (let source: Type | undefined = from; source; source = aliasThisType(source)) {
    const match = directMatch(source, to);
    if (match > Match.none) return match;
    const symbol = 'symbol' in source ? source.symbol : undefined;
    if (!symbol || seen.has(symbol)) break;
    seen.add(symbol);
  }
  return Match.none;
}

function acceptsSameArgument(own: Parameter, expected: Parameter): boolean {
  if ((['ref', 'out', 'lazy'] as const).some((name) => own.storage.has(name) !== expected.storage.has(name))) {
    return false;
  }
  if (sameType(own.type, expected.type)) return true;
  if (isByReference(own)) return refConverts(expected.type, own.type) && sameShape(own.type, expected.type, () => true);
  if (own.type.kind === 'class' || own.type.kind === 'struct') {
    return sameUnqualified(own.type, expected.type) && modConverts(expected.type.mod, own.type.mod);
  }
  if (own.type.kind !== expected.type.kind) return false;
  if (own.type.kind === 'delegate' || own.type.kind === 'pointer') return directMatch(expected.type, own.type) > 0;
  return (
    (hasPointers(own.type) || own.type.kind === 'basic') && directMatch(expected.type, own.type) >= Match.qualified
  );
}

/** Whether `own` takes the arguments of `expected`, which is what makes one method override another. */
export function acceptsSameArguments(own: FunctionType, expected: FunctionType): boolean {
  if (own.variadic !== expected.variadic || own.parameters.length !== expected.parameters.length) return false;
  return own.parameters.every((parameter, i) => {
    const other = expected.parameters[i];
    return other !== undefined && acceptsSameArgument(parameter, other);
  });
}

export function returnsCovariantly(own: FunctionType, expected: FunctionType): boolean {
  const from = own.next;
  const to = expected.next;
  if (own.ref !== expected.ref) return false;
  if (sameType(from, to) || from.kind === 'noreturn') return true;
  if (own.ref) return refConverts(from, to);
  if (from.kind === 'null') return to.kind === 'pointer' || to.kind === 'class' || to.kind === 'assoc';
  if (from.kind === 'struct') return sameUnqualified(from, to) && modConverts(from.mod, to.mod);
  if (from.kind !== to.kind || directMatch(from, to) === Match.none) return false;
  return from.kind !== 'basic' || sameUnqualified(from, to);
}

export function keepsGuarantees(own: FunctionType, expected: FunctionType): boolean {
  if ((expected.pure && !own.pure) || (expected.nothrow && !own.nothrow) || (expected.nogc && !own.nogc)) return false;
  return isSafe(own) || !isSafe(expected);
}

/** Whether a function of type `own` may be called as one of type `expected`. */
export function isCovariant(own: FunctionType, expected: FunctionType): boolean {
  if (own.linkage !== expected.linkage || !keepsGuarantees(own, expected)) return false;
  if (own.thisMod !== expected.thisMod && expected.thisMod !== 0 && !modConverts(expected.thisMod, own.thisMod)) {
    return false;
  }
  if (own.next.kind === 'class' && expected.next.kind === 'class') {
    if (!isSameAddressBase(own.next.symbol, expected.next.symbol)) return false;
  }
  if (acceptsSameArguments(own, expected) && returnsCovariantly(own, expected)) return true;
  if (!own.parameters.some((parameter) => hasInout(parameter.type))) return false;
  return [0, CONST, IMMUTABLE].some((meaning) => {
    const parameters = own.parameters.map((p) => ({ ...p, type: substituteInout(p.type, meaning) }));
    const instance = { ...own, parameters, next: substituteInout(own.next, meaning) };
    return acceptsSameArguments(instance, expected) && returnsCovariantly(instance, expected);
  });
}
