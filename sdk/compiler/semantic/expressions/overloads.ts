// Overload resolution: which of the functions and templates of one name a call means.

import { isString } from '../../model/classify.ts';
import { attempt, speculate } from '../../model/memo.ts';
import { declaringAggregate, thisAggregate } from '../../model/nesting.ts';
import { printEntity, printParameters, printType, qualifiedName, quoted } from '../../model/print.ts';
import {
  hasInout,
  mergeMods,
  modConverts,
  modOfStorage,
  qualifierNames,
  qualify,
  substituteInoutMod,
  unqualified,
} from '../../model/qualifiers.ts';
import type { FunctionSymbol, Sym, TemplateSymbol } from '../../model/symbols.ts';
import type { Entity, Expr, ExprOf, SymbolEntity } from '../../model/tree.ts';
import {
  aggregateType,
  CONST,
  type FunctionType,
  IMMUTABLE,
  INOUT,
  isByReference,
  Match,
  type Parameter,
  SHARED,
  type Type,
} from '../../model/types.ts';
import { CompileError, errorAt, fail, type Note } from '../../source/diagnostic.ts';
import { infersAttributes, signatureOf } from '../declarations/functions.ts';
import { innerScope, overloadsOf } from '../names/members.ts';
import { deductionLevel } from '../templates/deduction-level.ts';
import { type DeducedCall, deduceCall, functionsOfTemplate, hasEponymousTemplate } from '../templates/infer-call.ts';
import { explicitLevel, instanceMeaning, instantiate } from '../templates/instantiate.ts';
import { directMatch, refConverts } from '../types/convertible.ts';
import { containsType, hasAliasing, hasPointers } from '../types/sizes.ts';
import { type CallMatch, type CallSite, matchCall, type Refusal } from './arguments.ts';
import { constantOf } from './constants.ts';
import { type Candidate, compareReversed, inRankingOrder, rank } from './overload-ranking.ts';
import { findThis } from './symbols.ts';

export type Choice = Candidate & { readonly match: CallMatch };

/** Whether the new object could point to what its caller can change: `this(ref int x) pure { pointer = &x; }`. */
function mayBeKept(parameter: Parameter, made: Type): boolean {
  const { type } = parameter;
  if (hasAliasing(type)) return true;
  if (!isByReference(parameter) || type.mod === IMMUTABLE) return false;
  const pointsInto = (field: Type): boolean =>
    (field.kind === 'pointer' || field.kind === 'slice') && containsType(type, (part) => refConverts(part, field.next));
  return containsType(made, pointsInto);
}

function thisMatch(fn: FunctionSymbol, type: FunctionType, matched: FunctionType | undefined, mod: number): number {
  const signature = matched ?? { ...type, thisMod: substituteInoutMod(type.thisMod, mod & ~SHARED) };
  if (type.thisMod === mod || fn.role === 'destructor' || fn.role === 'postblit') return Match.exact;
  if (fn.role !== 'constructor') return modConverts(mod, signature.thisMod) ? Match.qualified : Match.none;
  const adapts = type.thisMod & INOUT && !((type.thisMod ^ mod) & SHARED);
  if (
    (adapts && !type.parameters.some((parameter) => hasPointers(parameter.type))) ||
    modConverts(signature.thisMod, mod)
  )
    return Match.qualified;
  // A template is ranked before anything is inferred for it.
  const { owner } = fn.scope;
  const mayInferPure = (owner.kind !== 'instance' || owner.mixin) && thisAggregate(fn)?.scope.owner.kind === 'instance';
  const isIsolated = (type.pure || mayInferPure) && !signature.parameters.some((own) => mayBeKept(own, type.next));
  return isIsolated ? Match.convert : Match.none;
}

/** A `this T` template is ranked as if it had the qualifiers that its own and the object's both convert to. */
function writtenThisLevel({ fn, template }: DeducedCall, mod: number | undefined): number | undefined {
  if (mod === undefined || fn.role === 'constructor' || !template.syntax.parameters.some(({ kind }) => kind === 'this'))
    return undefined;
  const merged = mergeMods(mod, modOfStorage(fn.attributes.storage));
  return merged === mod ? Match.exact : modConverts(mod, merged) ? Match.qualified : Match.none;
}

/** With no argument to say what its `inout` is, a constructor makes a `const` object. */
function checkConstructs({ fn, thisMod }: Candidate, { loc }: CallSite): void {
  if (fn.role !== 'constructor' || thisMod === undefined || infersAttributes(fn)) return;
  const type = signatureOf(fn);
  if (type.thisMod !== INOUT || type.pure || type.parameters.some((parameter) => hasInout(parameter.type))) return;
  const made = (mod: number): Type => qualify(unqualified(type.next), mod);
  if (!directMatch(made(CONST), made(thisMod)))
    fail(
      'invalid-declaration',
      loc,
      `this \`inout\` constructor makes a ${quoted(made(CONST))}, not a ${quoted(made(thisMod))}`,
    );
}

function checkPropertiesAgree(overloads: readonly Sym[]): void {
  const [first, ...others] = overloads.filter((symbol) => symbol.kind === 'function' && !symbol.generate);
  const isProperty = (fn: Sym | undefined): boolean | undefined => fn?.attributes.storage.has('@property');
  const odd = others.find((fn) => isProperty(fn) !== isProperty(first));
  if (odd)
    fail('invalid-declaration', odd.loc, `either all overloads of \`${odd.name}\` are \`@property\`, or none is`);
}

/** Then `f!()(1)` names an instance, and no plain function competes with it. */
function leavesNothingToDeduce(overloads: readonly Sym[]): boolean {
  const templates = overloads.filter((symbol) => symbol.kind === 'template');
  const isComplete = (template: TemplateSymbol): boolean =>
    template.syntax.parameters.every(({ kind, defaultValue }, i) => (kind === 'sequence' ? i === 0 : defaultValue)) &&
    !functionsOfTemplate(template).some(({ parameters }) => parameters.some(({ storage }) => storage.includes('auto')));
  return templates.length > 0 && templates.every(isComplete);
}

class Resolution {
  private readonly candidates: Candidate[] = [];
  readonly refused: [Sym, Refusal | CompileError][] = [];

  constructor(
    private readonly entity: SymbolEntity,
    private readonly site: CallSite,
  ) {}

  private receiverType(member: Sym): Type | undefined {
    const { receiver, through } = this.entity;
    const home = receiver ? undefined : declaringAggregate(member);
    return (
      receiver?.type ??
      (home &&
        (findThis(home, this.site.loc, this.site.scope)?.type ??
          through ??
          (this.site.scope.insideTypeof ? undefined : aggregateType(home))))
    );
  }

  private tryFunction(fn: FunctionSymbol, call?: DeducedCall): void {
    const type = signatureOf(fn);
    const receiverMod = thisAggregate(fn) || call ? this.receiverType(fn)?.mod : undefined;
    const thisMod = thisAggregate(fn) ? receiverMod : undefined;
    const takesMeaningFromArguments =
      fn.role === 'constructor' &&
      type.parameters.some((parameter) => hasInout(parameter.type) && hasPointers(parameter.type));
    const result = matchCall(type, this.site, takesMeaningFromArguments ? undefined : thisMod);
    const callable = typeof result === 'function' ? undefined : result;
    if (typeof result === 'function') this.refused.push([call?.template ?? fn, result]);
    if (!callable && !call) return;
    const fit = thisMod === undefined ? Match.exact : thisMatch(fn, type, callable?.signature, thisMod);
    const spell = (own: number): string => qualifierNames(own).join(' ') || 'mutable';
    if (callable && fit === Match.none)
      this.refused.push([fn, () => `it is for a ${spell(type.thisMod)} object, not a ${spell(thisMod ?? 0)} one`]);
    if (fit === Match.none && !(call && writtenThisLevel(call, thisMod))) return;
    const match = fit === Match.none ? undefined : callable;
    // What a constructor makes must convert, but how well it does only breaks a tie.
    const thisLevel = fn.role === 'constructor' ? Match.exact : fit;
    const level = Math.min(match?.level ?? Match.none, thisLevel);
    const writtenLevel = call
      ? Math.min(deductionLevel(call, this.site.scope), writtenThisLevel(call, thisMod) ?? thisLevel)
      : level;
    const kind = call ? 'template' : 'function';
    const templateLevel = call?.level ?? Match.exact;
    if (writtenLevel > Match.none)
      this.candidates.push({
        fn,
        match,
        deduced: call,
        kind,
        templateLevel,
        writtenLevel,
        level,
        thisMod: receiverMod,
      });
    else if (match && call)
      this.refused.push([
        call.template,
        () => 'the types of the arguments do not fit its parameters as they are written',
      ]);
  }

  /** A template such as `template f(T) { alias f = g; }`, whose functions show only in its instance. */
  private tryMembers(template: TemplateSymbol, given: readonly Entity[]): void {
    const { loc, scope } = this.site;
    const member = instanceMeaning(instantiate(template, given, loc, scope), this.entity, scope, true);
    if (member.kind !== 'symbol' || member.symbol.kind === 'instance') return;
    const inner = new Resolution(this.entity, this.site);
    inner.consider(member.symbol, member.templateArguments);
    this.refused.push(...inner.refused);
    const choice = inner.best();
    if (!choice) return;
    const level = explicitLevel(template, given, loc, scope);
    this.candidates.push({ ...choice, kind: 'member', templateLevel: level, writtenLevel: choice.level });
  }

  private tryTemplate(template: TemplateSymbol, given: readonly Entity[]): void {
    const { loc, scope } = this.site;
    const functions = functionsOfTemplate(template);
    if (functions.length === 0) this.tryMembers(template, given);
    for (const syntax of functions) {
      const result = deduceCall(template, syntax, given, this.site, this.receiverType(template));
      if (typeof result === 'function') this.refused.push([template, result]);
      else this.tryFunction(result.fn, result);
    }
    if (functions.length === 0 || !hasEponymousTemplate(template)) return;
    const instance = speculate(() => instantiate(template, given, loc, scope));
    const members = instance && innerScope(instance).table.symbols.get(template.name);
    for (const member of members ?? []) if (member.kind === 'template') this.consider(member, undefined);
  }

  best(): Choice | undefined {
    const [winner, rival] = rank(this.candidates, this.site);
    if (winner && rival) ambiguous(this.entity, this.site, [winner, rival]);
    if (winner) checkConstructs(winner, this.site);
    if (winner?.match) return { ...winner, match: winner.match };
    for (const { fn, match } of winner ? this.candidates : [])
      if (match) this.refused.push([fn, () => 'it fits, but a template that does not is preferred to it']);
    return undefined;
  }

  consider(symbol: Sym, given: readonly Entity[] | undefined): void {
    const candidates = inRankingOrder(overloadsOf(symbol));
    if (symbol.kind === 'overloads' && !symbol.foreign) checkPropertiesAgree(symbol.members);
    const takesFunctions = !given || (given.length === 0 && !leavesNothingToDeduce(candidates));
    for (const candidate of candidates) {
      if (candidate.kind === 'function' && takesFunctions) this.tryFunction(candidate);
      if (candidate.kind !== 'template') continue;
      const failure = attempt(() => this.tryTemplate(candidate, given ?? []));
      if (failure instanceof CompileError) this.refused.push([candidate, failure]);
    }
  }
}

function describeCandidate(symbol: Sym): string {
  const type = symbol.kind === 'function' ? symbol.signature.peek() : undefined;
  return `\`${qualifiedName(symbol)}${type ? printParameters(type) : ''}\``;
}

function describeCall({ symbol, templateArguments }: SymbolEntity, { values }: CallSite): string {
  const name = symbol.name === '__ctor' ? `${declaringAggregate(symbol)?.name}.this` : symbol.name;
  const explicit = templateArguments ? `!(${templateArguments.map(printEntity).join(', ')})` : '';
  return `\`${name}${explicit}\` with \`(${values.map((value) => printType(value.type)).join(', ')})\``;
}

function ambiguous(entity: SymbolEntity, site: CallSite, rivals: readonly Candidate[]): never {
  const notes = rivals.map(({ fn }) => ({ message: `it matches ${describeCandidate(fn)}`, loc: fn.loc }));
  return fail('ambiguous', site.loc, `the call of ${describeCall(entity, site)} is ambiguous`, notes);
}

function noMatch(entity: SymbolEntity, site: CallSite, refused: Resolution['refused']): never {
  const failures = refused.map(([, reason]) => reason).filter((reason) => reason instanceof CompileError);
  const circular = failures.some((failure) => failure.circular);
  const [only] = failures;
  if (only && refused.length === 1 && !circular && only.diagnostics.every(({ notes }) => notes.length > 0)) throw only;
  let notes: Note[] | undefined;
  const explain = (): Note[] =>
    refused.map(([symbol, reason]) => {
      const why = reason instanceof CompileError ? reason.diagnostics[0]?.message : reason();
      return { message: `${describeCandidate(symbol)}: ${why}`, loc: symbol.loc };
    });
  // No D file shows this: the short message is for speculation, which drops it.
  const diagnostic = {
    ...errorAt(
      'no-matching-overload',
      site.loc,
      site.scope.speculative ? `cannot call ${quoted(entity)}` : `cannot call ${describeCall(entity, site)}`,
    ),
    get notes(): Note[] {
      notes ??= explain();
      return notes;
    },
  };
  throw new CompileError([diagnostic], circular);
}

/** Between `a.opBinary(b)` and `b.opBinaryRight(a)`, of which `site` is the second. */
export function prefersReversed(direct: Choice, reversed: Choice, site: CallSite): boolean {
  const order = direct.fn === reversed.fn ? -1 : compareReversed(reversed, direct, site);
  // Of two `opCmp` or two `opEquals`, the left one is good enough.
  if (order !== 0 || direct.fn.name === reversed.fn.name) return order > 0;
  const notes = [direct, reversed].map(({ fn }) => ({ message: `it matches ${describeCandidate(fn)}`, loc: fn.loc }));
  return fail('ambiguous', site.loc, 'both operands define this operator, and neither fits better', notes);
}

function isConstantText(e: Expr): e is ExprOf<'variable'> {
  return e.kind === 'variable' && isString(e.type) && constantOf(e)?.kind === 'string';
}

/**
 * `immutable format = "%d"; printf(format, 1);` is accepted, though ldc2 refuses it. So that this never changes which
 * overload is called, it counts only when nothing else fits.
 */
export function chooseOverload(entity: SymbolEntity, site: CallSite): Choice {
  if (entity.symbol.kind !== 'overloads' || !site.values.some(isConstantText)) return chooseAmongSets(entity, site);
  const values = site.values.map((value): Expr => (isConstantText(value) ? { ...value, byTypeOnly: true } : value));
  return speculate(() => chooseAmongSets(entity, { ...site, values })) ?? chooseAmongSets(entity, site);
}

function chooseAmongSets(entity: SymbolEntity, site: CallSite): Choice {
  const { symbol, templateArguments } = entity;
  const refused: Resolution['refused'] = [];
  const winners: Choice[] = [];
  // Sets from different modules do not compete, so that a new function in one cannot take over calls of another.
  for (const set of symbol.kind === 'overloads' && symbol.foreign ? symbol.members : [symbol]) {
    const resolution = new Resolution(entity, site);
    resolution.consider(set, templateArguments);
    const choice = resolution.best();
    refused.push(...resolution.refused);
    const isSame = (other: Choice): boolean =>
      other.fn === choice?.fn ||
      (other.fn.attributes.linkage === 'C' &&
        choice?.fn.attributes.linkage === 'C' &&
        other.fn.name === choice.fn.name);
    if (choice && !winners.some(isSame)) winners.push(choice);
  }
  if (winners.length > 1) ambiguous(entity, site, winners);
  return winners[0] ?? noMatch(entity, site, refused);
}
