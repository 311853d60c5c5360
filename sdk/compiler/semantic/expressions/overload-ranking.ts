// Which of the overloads that fit a call is the best one.

import { sameType, sameUnqualified } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { declaringAggregate, thisAggregate } from '../../model/nesting.ts';
import { asRvalue } from '../../model/nodes.ts';
import { modConverts, stripMods } from '../../model/qualifiers.ts';
import type { FunctionSymbol, InstanceSymbol, Sym, TemplateSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { type FunctionType, isByReference, Match, type Type, VOID } from '../../model/types.ts';
import { overriddenBy } from '../declarations/classes.ts';
import { hasBody, signatureOf } from '../declarations/functions.ts';
import { compareTemplates } from '../templates/ordering.ts';
import { directMatch } from '../types/convertible.ts';
import { type CallMatch, type CallSite, matchCall } from './arguments.ts';
import { defaultValue } from './defaults.ts';
import { placeholder } from './symbols.ts';

export interface Candidate {
  readonly fn: FunctionSymbol;
  /** Undefined for a template whose arguments can be deduced but whose instance cannot be called. It competes too. */
  readonly match: CallMatch | undefined;
  readonly deduced: { readonly template: TemplateSymbol; readonly instance: InstanceSymbol } | undefined;
  /** `member`: the best function of a template that had to be instantiated before it could be looked at. */
  readonly kind: 'function' | 'template' | 'member';
  /** How well a template's own arguments fit. */
  readonly templateLevel: number;
  /** How well the call's arguments fit the parameters as they are written. */
  readonly writtenLevel: number;
  /** How well they fit the function. */
  readonly level: number;
  /** The qualifiers of the object that it is called on, or that it constructs. */
  readonly thisMod: number | undefined;
}

/** An overload is compared only with the best one before it, so order matters: a scope's functions come first. */
export function inRankingOrder(overloads: readonly Sym[]): readonly Sym[] {
  if (overloads.length === 1) return overloads;
  const owners = overloads.map(({ scope }) => scope.owner);
  const rank = ({ scope, kind }: Sym): number => 2 * owners.indexOf(scope.owner) + Number(kind === 'template');
  return overloads.toSorted((a, b) => rank(a) - rank(b));
}

/** As in ldc2, a template has no default arguments while it is ranked. */
function rankedSignature({ fn, kind }: Candidate): FunctionType {
  const type = signatureOf(fn);
  if (kind !== 'template') return type;
  return { ...type, parameters: type.parameters.map((parameter) => ({ ...parameter, defaultValue: undefined })) };
}

/** As in ldc2, a `static` member template is ranked as a method for mutable objects. */
function isRankedAsMethod({ fn, kind }: Candidate): boolean {
  return (kind === 'template' ? declaringAggregate(fn) : thisAggregate(fn)) !== undefined;
}

function callLevel({ fn, match, kind, level, thisMod }: Candidate): number {
  if (!match || (kind === 'template' && thisMod && !thisAggregate(fn))) return Match.none;
  const { values, signature, packs } = match;
  const needsDefaults = values.length < signature.parameters.length - Number(packs);
  return kind === 'template' && needsDefaults ? Match.none : level;
}

/** How well `b` could be called with the parameters of `a`. */
function levelAsArguments(a: Candidate, b: Candidate, site: CallSite): number {
  const [own, other] = [signatureOf(a.fn), rankedSignature(b)];
  const [from, to] = a.fn.role === 'constructor' ? [other, own] : [own, other];
  if (isRankedAsMethod(a) && isRankedAsMethod(b) && !modConverts(from.thisMod, to.thisMod)) return Match.none;
  if (own.variadic !== 'none' && other.variadic === 'none') return Match.none;
  const values = own.parameters.map((parameter, i): Expr => {
    // As in ldc2, the elements of `int[] values...` are tried with `.init`, so that even a `long` fits.
    const isPacked = other.variadic === 'typesafe' && i >= other.parameters.length - 1 && !isByReference(parameter);
    const initial =
      isPacked && !sameUnqualified(stripMods(parameter.type), stripMods(other.parameters.at(-1)?.type ?? VOID))
        ? speculate(() => defaultValue(parameter.type, site.loc, site.scope))
        : undefined;
    if (initial) return initial;
    const value = placeholder(parameter.type, site.loc);
    return isByReference(parameter) && isByReference(other.parameters[i] ?? parameter) ? value : asRvalue(value);
  });
  const match = matchCall(other, { ...site, values, names: undefined });
  return typeof match === 'function' ? Match.none : match.level;
}

function overrides(a: FunctionSymbol, b: FunctionSymbol): boolean {
  return overriddenBy(a).some((method) => method === b || overrides(method, b));
}

function isWider(own: Type, other: Type): boolean {
  if (own.kind !== other.kind) return false;
  if (own.kind === 'class' || own.kind === 'struct')
    return sameUnqualified(own, other) && modConverts(other.mod, own.mod);
  if (own.kind === 'pointer' || own.kind === 'slice' || own.kind === 'delegate')
    return directMatch(other, own) > Match.none;
  return sameType(own, other);
}

/** Whether its parameters would let it override the other, as `f(const S)` may override `f(S)`. */
function couldOverride(own: FunctionType, other: FunctionType): boolean {
  if (own.variadic !== other.variadic || own.parameters.length !== other.parameters.length) return false;
  return other.parameters.every(({ type }, i) => isWider(own.parameters[i]?.type ?? type, type));
}

/** `int f(int); int f(int x) { return x; }` is one function. */
function compareDeclarations(next: FunctionSymbol, best: FunctionSymbol): number {
  if (next.scope.owner !== best.scope.owner || !sameType(signatureOf(next), signatureOf(best))) return 0;
  return hasBody(next) ? Number(!hasBody(best)) : -1;
}

/** Positive if `next` is better than the best so far, zero if the call is ambiguous. */
function compare(next: Candidate, best: Candidate, site: CallSite): number {
  const either = (score: (a: Candidate, b: Candidate) => number | boolean): number =>
    Number(score(next, best)) - Number(score(best, next));
  const byParameters = (): number => either((a, b) => levelAsArguments(a, b, site));
  const byConstructed = (): number =>
    either(({ fn, thisMod }) => fn.role === 'constructor' && signatureOf(fn).thisMod === thisMod);
  const byArguments = next.writtenLevel - best.writtenLevel;
  if (next.kind === 'function') {
    return (
      byArguments ||
      either((a, b) => overrides(a.fn, b.fn)) ||
      byParameters() ||
      either((a, b) => couldOverride(signatureOf(a.fn), signatureOf(b.fn))) ||
      compareDeclarations(next.fn, best.fn) ||
      byConstructed()
    );
  }
  const byTemplate = next.templateLevel - best.templateLevel;
  if (next.kind === 'member') return byArguments < 0 ? -1 : byTemplate || byArguments;
  return (
    byTemplate ||
    byArguments ||
    (next.deduced && best.deduced ? compareTemplates(next.deduced.template, best.deduced.template) : 0) ||
    either(callLevel) ||
    byParameters() ||
    byConstructed()
  );
}

/** As in ldc2, the left operand's operator counts as a plain function, and is tried with the other's argument in a tie. */
export function compareReversed(reversed: Candidate, direct: Candidate, site: CallSite): number {
  const result = matchCall(signatureOf(direct.fn), site);
  const match = typeof result === 'function' ? undefined : result;
  const level = match?.level ?? Match.none;
  return compare(
    reversed,
    { ...direct, kind: 'function', deduced: undefined, templateLevel: Match.exact, match, level },
    site,
  );
}

/** The first overload that takes `x => x` decides whether that is a function or a delegate. */
function agreeingOnLiterals(candidates: readonly Candidate[], { values }: CallSite): readonly Candidate[] {
  return values.reduce((left, value) => {
    if (value.kind !== 'lambda') return left;
    const kindIn = ({ match }: Candidate): string | undefined =>
      match?.signature.parameters[match.values.indexOf(value)]?.type.kind;
    const decided = left.map(kindIn).find((kind) => kind === 'pointer' || kind === 'delegate');
    return left.filter((one) => kindIn(one) !== (decided === 'pointer' ? 'delegate' : 'pointer'));
  }, candidates);
}

/** The best one, and one that is as good if there is any. */
export function rank(candidates: readonly Candidate[], site: CallSite): [Candidate | undefined, Candidate | undefined] {
  let best: Candidate | undefined;
  let rival: Candidate | undefined;
  for (const next of agreeingOnLiterals(candidates, site)) {
    if (next.fn === best?.fn) continue;
    const order = best ? compare(next, best, site) : 1;
    if (order > 0) [best, rival] = [next, undefined];
    else if (order === 0) rival = next;
  }
  return [best, rival];
}
