// The type that several arguments make of one template parameter, as in `f(T)(T a, T b)`. They are taken from left
// to right, and the order matters.

import { baseOf, characterWidth, equivalent, isArithmetic, sameType } from '../../model/classify.ts';
import { hasInout, isMutable, mergeMods, qualify, substituteInout, withMod } from '../../model/qualifiers.ts';
import type { Expr } from '../../model/tree.ts';
import { CONST, Match, type Type } from '../../model/types.ts';
import { arithmeticType, mergeQualifiers } from '../expressions/common-type.ts';
import { matchOf } from '../expressions/conversions.ts';
import { typeMatch } from '../types/convertible.ts';

/** How well an argument fits a type, whatever their qualifiers. */
export function valueLevel(value: Expr, type: Type): number {
  return equivalent(value.type, type) ? Match.exact : matchOf(value, substituteInout(type, CONST));
}

/** The same of a part of a type, which converts only if it is a class or a static array. */
export function partLevel(own: Type, type: Type): number {
  if (equivalent(own, type)) return Match.exact;
  if (own.kind !== 'class' && own.kind !== 'array') return Match.none;
  return typeMatch(own, substituteInout(type, CONST));
}

/** How well an argument fits `mods(T)`, if `T` is that type. */
function qualifiedMatch(value: Expr, type: Type, mods: number): number {
  const wanted = qualify(type, mods);
  if (!hasInout(wanted) || sameType(value.type, wanted)) return matchOf(value, wanted);
  return Math.min(valueLevel(value, wanted), Match.qualified);
}

/** Less than `?:` finds: no base of two classes, nothing behind `alias this`, and no number for a character. */
function merged(a: Type, b: Type): Type | undefined {
  const [x, y] = equivalent(a, b) ? [a, b] : [baseOf(a), baseOf(b)];
  if (equivalent(x, y)) return sameType(x, y) ? x : withMod(x, mergeMods(x.mod, y.mod));
  return [x, y].every((type) => isArithmetic(type) && !characterWidth(type)) ? arithmeticType(x, y) : undefined;
}

/** Between two types that each take all of the arguments. */
function preferred(known: Type, own: Type): Type | undefined {
  if (!typeMatch(known, own)) return known;
  if (!typeMatch(own, known)) return own;
  if (own.kind !== 'basic' || !equivalent(own, known) || own.mod === known.mod) return undefined;
  return [known, own].find(({ mod }) => !mod) ?? [known, own].find(isMutable) ?? mergeQualifiers(known, own);
}

/** Each `add` gives the level of its argument. One that does not fit changes nothing. */
export class Agreement {
  type: Type | undefined;
  /** The type is a part of another, or that of a `ref`, so it does not give way to a later argument's. */
  private isFixed = false;
  private readonly earlier: { readonly value: Expr; readonly mods: number }[] = [];

  private levelOfEarlier(type: Type): number {
    if (this.isFixed) return Match.none;
    return this.earlier.reduce<number>(
      (level, { value, mods }) => level && Math.min(level, qualifiedMatch(value, type, mods)),
      Match.exact,
    );
  }

  private weigh(known: Type, value: Expr, own: Type, mods: number): [Type, number] {
    const fitsKnown = qualifiedMatch(value, known, mods);
    if (fitsKnown && sameType(known, own)) return [known, fitsKnown];
    const fitsOwn = this.levelOfEarlier(own);
    const winner = fitsOwn && fitsKnown ? preferred(known, own) : fitsOwn ? own : fitsKnown ? known : undefined;
    if (winner) return [winner, winner === known ? fitsKnown : fitsOwn];
    // To merge costs nothing: `f(1, 1u)` fits exactly. It may make an instance that cannot be called.
    const common = merged(known, own);
    return common ? [common, qualifiedMatch(value, own, mods)] : [known, Match.none];
  }

  /** An argument for `mods(T)`. By itself it would make `T` its `own` type, and fit as well as `alone`. */
  addValue(value: Expr, own: Type, mods: number, alone: number = Match.exact): number {
    const [type, level] = this.type ? this.weigh(this.type, value, own, mods) : [own, alone];
    if (!level) return level;
    this.type = type;
    this.earlier.push({ value, mods });
    return level;
  }

  /** For a type that was found by other means. */
  fix(type: Type): void {
    [this.type, this.isFixed] = [type, true];
  }

  /** What cannot be converted: the `int` of an `int[]` for `T[]`, or of a variable for `ref T`. */
  addPart(own: Type, alone: number = Match.exact): number {
    const known = this.type;
    if (known && this.isFixed) {
      if (!sameType(known, own) && equivalent(known, own)) this.type = mergeQualifiers(known, own);
      return partLevel(own, known);
    }
    const level = known ? this.levelOfEarlier(own) : alone;
    if (level) this.fix(own);
    return level;
  }
}
