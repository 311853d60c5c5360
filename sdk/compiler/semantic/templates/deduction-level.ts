// How well arguments fit a template's parameters as they are written, which is what ranks it among overloads.
// That is not how well they fit its instance: a `const int` fits `f()(int)` exactly, and `f(int)` does not.

import {
  baseOf,
  basicName,
  calledType,
  elementOf,
  enumBase,
  equivalent,
  isVoid,
  sameType,
} from '../../model/classify.ts';
import { present } from '../../model/memo.ts';
import { isLvalue } from '../../model/nodes.ts';
import {
  combineMods,
  hasInout,
  isMutable,
  modOfStorage,
  QUALIFIER_BITS,
  qualify,
  withMod,
} from '../../model/qualifiers.ts';
import { type Scope, withoutDeprecations } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import {
  arrayOf,
  CONST,
  delegateOf,
  IMMUTABLE,
  INOUT,
  isByReference,
  Match,
  type Parameter,
  SHARED,
  type Type,
  VOID,
} from '../../model/types.ts';
import { mentionedNames } from '../../syntax/mentioned-names.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { signatureOf } from '../declarations/functions.ts';
import { aliasThisChain, aliasThisType } from '../expressions/alias-this.ts';
import { lazyElement } from '../expressions/arguments.ts';
import { knownLength, matchOf } from '../expressions/conversions.ts';
import { typeMatch } from '../types/convertible.ts';
import { hasPointers } from '../types/sizes.ts';
import { Agreement, partLevel, valueLevel } from './agreement.ts';
import { deducedFrom, instanceBehind, withoutPatternMods } from './deduce.ts';
import type { DeducedCall } from './infer-call.ts';

/** A parameter's type, or a part of it: as it is written, and as it came out. */
interface Pattern {
  readonly syntax: Syntax.Expression;
  /** Those around the syntax. */
  readonly mods: number;
  readonly type: Type;
}

function patternOf(syntax: Syntax.Expression, mods: number, type: Type): Pattern {
  if (syntax.kind === 'parenthesized') return patternOf(syntax.inner, mods, type);
  if (syntax.kind !== 'qualifiedType') return { syntax, mods, type };
  return patternOf(syntax.type, combineMods(mods, QUALIFIER_BITS[syntax.qualifier]), type);
}

/** Of `E` in `E[]`, `E[n]` or `E*`. */
function elementPattern({ syntax, mods, type }: Pattern): Pattern | undefined {
  const inner = syntax.kind === 'index' ? syntax.base : syntax.kind === 'pointerType' ? syntax.target : undefined;
  return inner && 'next' in type ? patternOf(inner, mods, type.next) : undefined;
}

/** How well a type that is qualified `own` fits `mods(T)`. */
function qualifierLevel(own: number, mods: number): number {
  if (mods & SHARED && !(own & SHARED) && !(own & IMMUTABLE && mods & (CONST | INOUT))) return Match.none;
  if (mods & INOUT || (mods & CONST && (own & ~SHARED) !== CONST)) return Match.qualified;
  return mods & IMMUTABLE && own !== IMMUTABLE ? Match.none : Match.exact;
}

function enumBaseOf(type: Type & { kind: 'enum' }): Type {
  return baseOf(qualify(enumBase(type.symbol), type.mod));
}

function converted(level: number): number {
  return level === Match.exact ? Match.convert : level;
}

function slicedLevel(elementLevel: number): number {
  return elementLevel >= Match.qualified ? Match.convert : Match.none;
}

/** Against a type with nothing left to deduce. The qualifiers of a number or an enum do not count. */
export function closedLevel(from: Type, to: Type): number {
  if (sameType(from, to)) return Match.exact;
  if (from.kind === 'enum') {
    if (to.kind === 'enum') return to.symbol === from.symbol ? Match.exact : Match.none;
    const base = enumBaseOf(from);
    if (base.kind === to.kind && basicName(base) === basicName(to)) return converted(closedLevel(base, to));
  }
  if (from.kind === 'basic' && to.kind === 'basic' && from.name === to.name) return Match.exact;
  if (from.kind === 'array' && to.kind === 'slice') return slicedLevel(closedLevel(from.next, to.next));
  if (from.kind === 'array' && to.kind === 'array' && from.length === to.length) return closedLevel(from.next, to.next);
  if (from.kind !== to.kind || !hasInout(to)) return typeMatch(from, to);
  if ('next' in from && 'next' in to) return closedLevel(from.next, to.next);
  return 'symbol' in from && 'symbol' in to && from.symbol === to.symbol ? Match.qualified : typeMatch(from, to);
}

/** A literal, or a slice with constant bounds, also has the type of a static array. */
function asStaticArray(value: Expr): Type | undefined {
  const length =
    value.kind === 'string'
      ? value.bytes.length / value.width
      : value.kind === 'arrayLiteral'
        ? value.elements.length
        : knownLength(value);
  return value.type.kind === 'slice' && length !== undefined ? arrayOf(value.type.next, length) : undefined;
}

function holdsReferences(type: Type): boolean {
  const base = baseOf(type);
  if (base.kind === 'array') return holdsReferences(base.next);
  return base.kind === 'class' || base.kind === 'assoc' || (base.kind === 'struct' && hasPointers(base));
}

class Fit {
  /** What the arguments so far have made of each parameter. */
  private readonly agreements = new Map<string, Agreement>();
  private readonly parts = new Map<string, Type>();
  /** Each bare use of a parameter, with how well its argument fits what the parameter became. */
  private readonly uses: { readonly agreement: Agreement; readonly decided: Type; readonly level: number }[] = [];

  constructor(
    private readonly open: readonly Syntax.TemplateParameter[],
    /** The types that the instance has for them. */
    private readonly deduced: readonly (readonly [string, Type])[],
    private readonly scope: Scope,
  ) {}

  private isOpen({ syntax }: Pattern): boolean {
    const names = mentionedNames(syntax);
    return this.open.some(({ name }) => names.has(name));
  }

  private bareParameter({ syntax }: Pattern): Syntax.TemplateParameter | undefined {
    const isBare = syntax.kind === 'identifier' && !syntax.templateArguments && !syntax.global;
    return isBare ? this.open.find(({ name }) => name === syntax.name) : undefined;
  }

  private agreementOn(name: string): Agreement {
    const agreement = this.agreements.get(name) ?? new Agreement();
    this.agreements.set(name, agreement);
    return agreement;
  }

  /** Parts of types do not convert: `f(T)(T[], T[])` does not take an `int[]` and a `const(int)[]`. */
  private agreesWithEarlier(name: string, type: Type, mods: number): boolean {
    if (mods & INOUT || type.kind === 'class' || type.kind === 'array') return true;
    const earlier = this.parts.get(name);
    return !earlier || sameType(withoutPatternMods(type, mods), earlier);
  }

  /** What is deduced from inside `Box!T` or `int function(T)` is as fixed as any part. */
  private fixMentioned(syntax: Syntax.Expression): void {
    const names = mentionedNames(syntax);
    for (const [name, type] of this.deduced) if (names.has(name)) this.agreementOn(name).fix(type);
  }

  private ofShape(type: Type, pattern: Pattern): number {
    const { syntax, type: to } = pattern;
    const element = elementPattern(pattern);
    if (element) {
      if (type.kind === 'enum') return converted(this.ofShape(enumBaseOf(type), pattern));
      if (type.kind === 'array' && to.kind === 'slice') return slicedLevel(this.ofType(type.next, element));
      if (type.kind === 'assoc' && to.kind === 'assoc' && !closedLevel(type.key, to.key)) return Match.none;
      if (type.kind === to.kind && 'next' in type) return this.ofType(type.next, element);
      return type.kind === 'noreturn'
        ? Match.convert
        : typeMatch(type, to) && !('symbol' in type)
          ? Match.qualified
          : Match.none;
    }
    this.fixMentioned(syntax);
    const [own, wanted] = [calledType(type), calledType(to)];
    if (syntax.kind === 'functionType' && own && wanted && typeMatch(type, to))
      return this.ofType(own.next, patternOf(syntax.returnType, 0, wanted.next));
    const isInstance = 'templateArguments' in syntax && syntax.templateArguments && 'symbol' in to;
    if (!isInstance || !instanceBehind(to.symbol)) return closedLevel(type, to);
    if ('symbol' in type && type.symbol === to.symbol) return Match.exact;
    return type.kind === 'struct' ? Match.none : Math.min(typeMatch(withMod(type, to.mod), to), Match.convert);
  }

  private ofType(type: Type, pattern: Pattern): number {
    const bare = this.bareParameter(pattern);
    if (bare) {
      const { mods, type: decided } = pattern;
      const alone = type.kind === 'function' && mods ? Match.none : qualifierLevel(type.mod, mods);
      if (!alone || !this.agreesWithEarlier(bare.name, type, mods)) return Match.none;
      // Only the first use counts the qualifiers, so `const(T)[]` takes a second, mutable slice exactly.
      const agreement = this.agreementOn(bare.name);
      const level = agreement.addPart(deducedFrom(type, mods, false), alone);
      if (!level) return level;
      this.parts.set(bare.name, withoutPatternMods(type, mods));
      this.uses.push({ agreement, decided, level: partLevel(type, decided) });
      return mods & INOUT ? Math.min(level, alone) : level;
    }
    if (!this.isOpen(pattern)) return closedLevel(type, pattern.type);
    const seen = new Set<unknown>();
    for (let at: Type | undefined = type; at; at = aliasThisType(at)) {
      const level = this.ofShape(at, pattern);
      if (level || !('symbol' in at) || seen.has(at.symbol)) return level;
      seen.add(at.symbol);
    }
    return Match.none;
  }

  private ofFunction(value: Expr, pattern: Pattern): number {
    if (value.kind === 'function' && pattern.syntax.kind === 'pointerType' && this.isOpen(pattern))
      return this.ofType(value.type, pattern);
    const level = matchOf(value, pattern.type);
    if (!level || this.isOpen(pattern)) return level && Match.exact;
    if (value.kind === 'lambda') return Match.convert;
    const own = calledType(value.type);
    return (own && typeMatch(pattern.type.kind === 'delegate' ? delegateOf(own) : value.type, pattern.type)) || level;
  }

  private ofValue(value: Expr, pattern: Pattern): number {
    const bare = this.bareParameter(pattern);
    if (bare) {
      const own =
        qualifierLevel(value.type.mod, pattern.mods) ||
        (holdsReferences(value.type) || (value.kind === 'function' && value.fn.role === 'literal')
          ? Match.none
          : Match.convert);
      const { mods, type: decided } = pattern;
      const agreement = this.agreementOn(bare.name);
      const level = own && agreement.addValue(value, deducedFrom(value.type, mods, true), mods, own);
      if (level) this.uses.push({ agreement, decided, level: valueLevel(value, decided) && Match.exact });
      return level;
    }
    if (value.kind === 'lambda' || value.kind === 'function') return this.ofFunction(value, pattern);
    const { type } = pattern;
    const array = type.kind === 'array' ? asStaticArray(value) : undefined;
    if (array) {
      const level = this.ofType(array, pattern);
      return value.kind === 'string' || value.kind === 'arrayLiteral' ? level : Math.min(level, Match.convert);
    }
    const parts = value.kind === 'arrayLiteral' && type.kind === 'slice' ? value.elements : undefined;
    const isEmpty = value.type.kind === 'null' || (parts?.length === 0 && isVoid(elementOf(value.type) ?? value.type));
    if (isEmpty && type.kind === 'slice') return this.ofNothing(pattern);
    if (value.kind === 'assocLiteral' && this.isOpen(pattern)) return matchOf(value, type);
    if (!parts?.length || type.kind !== 'slice') return this.ofType(value.type, pattern);
    const element = elementPattern(pattern) ?? { ...pattern, type: type.next };
    return parts.reduce<number>((level, part) => Math.min(level, this.ofValue(part, element)), Match.exact);
  }

  /** The elements of `[]` and of `null` are `void`, unless another argument says what they are. */
  private ofNothing(pattern: Pattern): number {
    const { type, mods } = pattern;
    const bare = this.bareParameter(pattern);
    if (bare) return this.agreementOn(bare.name).type ? Match.exact : qualifierLevel(0, mods) || Match.convert;
    if (type.kind === 'slice') return this.ofNothing(elementPattern(pattern) ?? { ...pattern, type: type.next });
    return this.isOpen(pattern) ? Match.qualified : closedLevel(VOID, type);
  }

  private ofPassed(value: Expr, parameter: Parameter, pattern: Pattern): number {
    const { type } = value;
    if (parameter.storage.has('ref'))
      return this.ofType((pattern.type.kind === 'array' && asStaticArray(value)) || type, pattern);
    const losesOwnQualifiers =
      (type.kind === 'slice' || type.kind === 'pointer') && !isByReference(parameter) && this.bareParameter(pattern);
    const passed = losesOwnQualifiers ? { ...value, type: withMod(type, pattern.mods ? type.next.mod : 0) } : value;
    return this.ofValue(passed, pattern);
  }

  ofArgument(given: Expr, parameter: Parameter, pattern: Pattern): number {
    if (isVoid(parameter.type) && !isVoid(given.type)) return Match.convert;
    for (const value of aliasThisChain(given, 'symbol' in given.type ? withoutDeprecations(this.scope) : this.scope)) {
      const level =
        this.ofPassed(value, parameter, pattern) || (this.isOpen(pattern) ? Match.none : matchOf(value, pattern.type));
      if (!level) continue;
      if (!isByReference(parameter)) return level;
      if (parameter.storage.has('out')) return isLvalue(value) && isMutable(value.type) ? level : Match.none;
      const isArray = pattern.type.kind === 'array' && value.kind !== 'arrayLiteral' && asStaticArray(value);
      return isLvalue(value) || isArray ? level : Match.none;
    }
    return Match.none;
  }

  /** Something else may have decided a parameter, as the specialisation in `f(T : U[], U)(T, U)` does. */
  ofDecisions(): number {
    return this.uses
      .filter(({ agreement, decided }) => !equivalent(present(agreement.type), decided))
      .reduce<number>((worst, { level }) => Math.min(worst, level), Match.exact);
  }

  /** One of the arguments of a parameter whose type is a sequence. */
  ofSequenceElement(value: Expr, pattern: Pattern, isOwnSequence: boolean): number {
    if (value.kind === 'lambda' && this.bareParameter(pattern)) return Match.none;
    if (this.bareParameter(pattern))
      return valueLevel(value, pattern.type) && qualifierLevel(value.type.mod, pattern.mods);
    return isOwnSequence || hasInout(pattern.type) || matchOf(value, pattern.type) ? Match.exact : Match.none;
  }

  /** The arguments that make up the array of `f(int[] values...)`. */
  ofPacked(values: readonly Expr[], pattern: Pattern): number {
    const type = baseOf(pattern.type);
    const next = elementOf(type);
    if (!next) return type.kind === 'class' ? Match.exact : Match.none;
    if (type.kind === 'array' && type.length !== values.length) return Match.none;
    const result = lazyElement(next);
    const element = elementPattern(pattern) ?? { ...pattern, type: next };
    const levelOf = (value: Expr): number => {
      if (!result) return this.ofValue(value, element);
      return sameType(value.type, next)
        ? Match.exact
        : matchOf(value, result) || (isVoid(result) ? Match.convert : Match.none);
    };
    return Math.min(Match.exact, ...values.map(levelOf));
  }
}

export function deductionLevel({ fn, instance, template, givenCount, values }: DeducedCall, scope: Scope): number {
  const { parameters: declared } = template.syntax;
  const sequence = declared.find(({ kind }) => kind === 'sequence');
  const { parameters, variadic } = signatureOf(fn);
  const deduced = declared.flatMap(({ name }, i) => {
    const argument = instance.arguments[i];
    return argument?.kind === 'type' ? [[name, argument.type] as const] : [];
  });
  const fit = new Fit(declared.slice(givenCount), deduced, scope);
  let level: number = values.length > parameters.length && variadic === 'none' ? Match.none : Match.exact;
  for (const [i, parameter] of parameters.entries()) {
    const written = present(fn.syntax.parameters.find(({ loc }) => loc === parameter.loc));
    const pattern = patternOf(present(written.type), modOfStorage(parameter.storage), parameter.type);
    const value = values[i];
    const isOwnSequence = pattern.syntax.kind === 'identifier' && pattern.syntax.name === sequence?.name;
    const isExpanded = isOwnSequence || written.name !== parameter.name;
    if (variadic === 'typesafe' && i === parameters.length - 1) {
      const rest = values.slice(i).filter((one) => one !== undefined);
      const whole = value && rest.length === 1 ? fit.ofArgument(value, parameter, pattern) : Match.none;
      level = Math.min(
        level,
        whole || (rest.length === 0 && parameter.defaultValue ? Match.exact : fit.ofPacked(rest, pattern)),
      );
    } else if (!value) level = parameter.defaultValue ? level : Match.none;
    else
      level = Math.min(
        level,
        isExpanded ? fit.ofSequenceElement(value, pattern, isOwnSequence) : fit.ofArgument(value, parameter, pattern),
      );
  }
  return Math.min(level, fit.ofDecisions());
}
