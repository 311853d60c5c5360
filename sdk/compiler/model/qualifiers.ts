// Adding, removing, merging and converting type qualifiers, `inout` included.
import type { Qualifier } from '../syntax/tree.ts';
import { CONST, IMMUTABLE, INOUT, READ_ONLY, SHARED, type Storage, type Type } from './types.ts';

export const QUALIFIER_BITS: Readonly<Record<Qualifier, number>> = {
  const: CONST,
  immutable: IMMUTABLE,
  shared: SHARED,
  inout: INOUT,
};

export function combineMods(a: number, b: number): number {
  return (a | b) & IMMUTABLE ? IMMUTABLE : a | b;
}

export function modOfStorage(storage: Storage): number {
  if (storage.size === 0) return 0;
  if (storage.has('immutable')) return IMMUTABLE;
  const readOnly = storage.has('const') || storage.has('in') ? CONST : 0;
  return readOnly | (storage.has('shared') ? SHARED : 0) | (storage.has('inout') ? INOUT : 0);
}

export function qualifierNames(mod: number): Qualifier[] {
  return (['immutable', 'shared', 'inout', 'const'] as const).filter((name) => mod & QUALIFIER_BITS[name]);
}

/** Adds qualifiers, transitively. */
export function qualify(type: Type, mod: number): Type {
  const combined = combineMods(type.mod, mod);
  if (combined === type.mod) return type;
  switch (type.kind) {
    case 'function':
      return type;
    case 'pointer':
    case 'slice':
    case 'array':
    case 'assoc':
      return { ...type, mod: combined, next: qualify(type.next, mod) };
    default:
      return { ...type, mod: combined };
  }
}

/** Drops the qualifiers of the value itself, and keeps those of what it points to. */
export function unqualified(type: Type): Type {
  if (type.mod === 0) return type;
  return type.kind === 'array' ? { ...type, mod: 0, next: unqualified(type.next) } : { ...type, mod: 0 };
}

export function withMod(type: Type, mod: number): Type {
  return type.mod === mod ? type : qualify(unqualified(type), mod);
}

/** Drops the given qualifiers at every level. */
export function stripMods(type: Type, mods = READ_ONLY | SHARED): Type {
  const mod = type.mod & ~mods;
  switch (type.kind) {
    case 'pointer':
    case 'slice':
    case 'array':
    case 'assoc':
      return { ...type, mod, next: stripMods(type.next, mods) };
    default:
      return mod === type.mod ? type : { ...type, mod };
  }
}

export function isMutable(type: Type): boolean {
  return (type.mod & READ_ONLY) === 0;
}

/** Whether a reference to data qualified `from` may be seen as one to data qualified `to`. */
export function modConverts(from: number, to: number): boolean {
  if (from === to) return true;
  if (from === IMMUTABLE) return (to & CONST) !== 0;
  if ((from ^ to) & SHARED) return false;
  const target = to & ~SHARED;
  return target === CONST || (target === (INOUT | CONST) && (from & ~SHARED) === INOUT);
}

/** The qualifiers that both convert to. */
export function mergeMods(a: number, b: number): number {
  if (a === b) return a;
  const staysInout = a & (INOUT | IMMUTABLE) && b & (INOUT | IMMUTABLE);
  return ((a | b) & SHARED) | CONST | (staysInout ? INOUT : 0);
}

export function hasInout(type: Type): boolean {
  if (type.mod & INOUT) return true;
  return type.kind !== 'function' && type.kind !== 'delegate' && 'next' in type && hasInout(type.next);
}

/** What `inout` must stand for so that `from` fits `to`. */
export function inoutMeaningOfMods(from: number, to: number): number {
  const meaning = from & ~SHARED;
  if (!(to & CONST)) return meaning;
  return meaning === (INOUT | CONST) ? INOUT : meaning;
}

/** The outermost `inout` decides, but the qualifiers of a value that is copied do not matter. */
export function inoutMeaning(from: Type, to: Type, isCopied = true): number | undefined {
  const descends = from.kind !== 'delegate' && from.kind !== 'function' && 'next' in from && 'next' in to;
  if (descends && hasInout(to.next) && (isCopied || !(to.mod & INOUT))) return inoutMeaning(from.next, to.next, false);
  if (!(to.mod & INOUT) || from.kind === 'null') return undefined;
  return inoutMeaningOfMods(from.mod, to.mod);
}

export function substituteInoutMod(mod: number, meaning: number): number {
  return mod & INOUT ? combineMods(mod & ~INOUT, meaning) : mod;
}

export function substituteInout(type: Type, meaning: number): Type {
  if (!hasInout(type)) return type;
  const mod = substituteInoutMod(type.mod, meaning);
  switch (type.kind) {
    case 'pointer':
    case 'slice':
    case 'array':
    case 'assoc':
      return { ...type, mod, next: substituteInout(type.next, meaning) };
    default:
      return { ...type, mod };
  }
}
