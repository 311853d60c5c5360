// Names: `a`, `a.b`, and either with template arguments.

import { aggregateOf, baseOf, elementOf } from '../../model/classify.ts';
import { attempt, speculate } from '../../model/memo.ts';
import { enclosingAggregate, enclosingMethod, outsideInstances } from '../../model/nesting.ts';
import { dereference } from '../../model/nodes.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { compileTimeScope, type Scope, speculativeScope, typeofScope } from '../../model/scope.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { AggregateSymbol, Sym } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type SymbolEntity, type TypeEntity } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { aggregateType, BOOL } from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { noteName } from '../checks/deprecations.ts';
import { isDerivedFrom } from '../declarations/classes.ts';
import { variableType } from '../declarations/variables.ts';
import { isVisible } from '../names/access.ts';
import {
  containerOf,
  type Found,
  lookup,
  moduleOfPackage,
  subPackage,
  suggestion,
  undefinedIdentifier,
} from '../names/lookup.ts';
import { innerScope, overloadsOf, searchAggregate, searchMember, searchTable } from '../names/members.ts';
import { resolveArguments } from '../templates/arguments.ts';
import { functionsOfTemplate, hasEponymousTemplate } from '../templates/infer-call.ts';
import { instanceMeaning, instantiate } from '../templates/instantiate.ts';
import { Binding } from '../templates/parameters.ts';
import { aliasThisMember } from './alias-this.ts';
import { castTo } from './casts.ts';
import { builtInProperty, symbolProperty, TYPE_ONLY_PROPERTIES, tupleProperty } from './properties.ts';
import { resolve, resolveSymbolic, symbolOf, toValue, toValues, typeEntity } from './resolve.ts';
import { entityOfSymbol, memberEntity, namedLike, placeholder } from './symbols.ts';
import { variableRef } from './temporaries.ts';

export interface MemberOptions {
  readonly symbolic?: boolean;
  readonly noUfcs?: boolean;
  /** It is about to be called or instantiated. */
  readonly applied?: boolean;
}

/** Inside an instance, the name of its eponymous member also stands for the template. */
export function templateBehind(symbol: Sym): Sym | undefined {
  const { owner } = symbol.scope;
  const template = owner.kind === 'instance' && owner.name === symbol.name ? owner.template : undefined;
  if (!template || template.literal) return undefined;
  // The scope of a `static foreach` declares into the one around it.
  for (let scope: Scope | undefined = template.scope; scope?.owner === template.scope.owner; scope = scope.parent) {
    const overloads = searchTable(scope.table, template.name);
    if (overloads) return overloads;
  }
  return template;
}

/** What a call of the name chooses from: a function template may call itself with other arguments. */
function calledSymbol(symbol: Sym): Sym {
  const { owner } = symbol.scope;
  const isFunctionTemplate =
    owner.kind === 'instance' &&
    !owner.mixin &&
    owner.template &&
    functionsOfTemplate(owner.template).length > 0 &&
    !hasEponymousTemplate(owner.template);
  return (isFunctionTemplate ? templateBehind(symbol) : undefined) ?? symbol;
}

function withArguments(
  entity: Entity,
  written: readonly Syntax.Expression[] | undefined,
  loc: Location,
  scope: Scope,
  symbolic: boolean,
) {
  return written
    ? applyTemplateArguments(entity, resolveArguments(written, compileTimeScope(scope)), loc, scope, symbolic)
    : entity;
}

/** A name that nothing declares may come from the `opDispatch` of a `with` subject, or from the `alias this` of `this`. */
function impliedMember(name: string, loc: Location, scope: Scope, symbolic: boolean): Entity | undefined {
  const member = (base: Entity): Entity | undefined =>
    speculate(() => resolveMember(base, name, loc, scope, { symbolic, noUfcs: true }));
  for (let at: Scope | undefined = scope; at; at = at.parent) {
    const found = at.subject && member(at.subject);
    if (found) return found;
  }
  const self = enclosingMethod(scope)?.thisVariable;
  const inner = self && aliasThisMember(variableRef(self, loc), scope);
  return inner &&
    inner.kind !== 'tuple' &&
    !TYPE_ONLY_PROPERTIES.has(name) &&
    (inner.kind === 'symbol' || aggregateOf(inner.type))
    ? member(inner)
    : undefined;
}

/** A member that is added to the subject later must not take over the name of a local in silence. */
function checkWithShadowing({ symbol, scope }: Found, loc: Location): void {
  for (let at = scope.parent; at?.body && at.owner === scope.owner; at = at.parent) {
    const local = at.table.symbols.get(symbol.name)?.[0];
    if (local?.kind === 'variable' && local !== symbol)
      fail('shadowing', loc, `\`with\` makes ${describeSymbol(symbol)} hide the local \`${symbol.name}\``);
  }
}

/** A package name that is the whole name of an imported module means that module. */
function moduleOrPackage(symbol: Sym, scope: Scope): Sym {
  return (symbol.kind === 'package' ? moduleOfPackage(symbol, scope) : undefined) ?? symbol;
}

export function resolveIdentifier(syntax: Syntax.Identifier, scope: Scope, symbolic: boolean, called = false): Entity {
  const { name, loc, templateArguments } = syntax;
  if (name === '__ctfe') {
    if (scope.compileTime && !scope.unevaluated) fail('not-constant', loc, '`__ctfe` cannot be read at compile time');
    return { kind: 'isCompileTime', loc, type: BOOL };
  }
  const from = syntax.global ? { ...scope.module.scope, speculative: scope.speculative } : scope;
  const found = lookup(from, name);
  if (!found)
    return withArguments(
      impliedMember(name, loc, from, symbolic) ?? undefinedIdentifier(from, name, loc),
      templateArguments,
      loc,
      scope,
      symbolic,
    );
  const { subject } = found.scope;
  if (subject) checkWithShadowing(found, loc);
  // Within its own initialiser, an eponymous constant can only be meant as the template.
  const isUnfinished =
    symbolic && found.symbol.kind === 'variable' && (found.symbol.initializer.running || found.symbol.type.running);
  const behind = templateArguments || isUnfinished ? templateBehind(found.symbol) : undefined;
  const symbol = behind ?? (called ? calledSymbol(found.symbol) : moduleOrPackage(found.symbol, scope));
  const entity = subject
    ? resolveMember(subject, name, loc, scope, { symbolic, noUfcs: true })
    : entityOfSymbol(symbol, loc, scope, symbolic);
  if (!subject) noteName(symbol, loc, scope);
  return withArguments(entity, templateArguments, loc, scope, symbolic);
}

export function resolveMemberOf(
  base: Entity,
  syntax: Syntax.Member,
  scope: Scope,
  symbolic: boolean,
  called: boolean,
): Entity {
  const { name, loc, templateArguments } = syntax;
  const member = resolveMember(base, name, loc, scope, {
    symbolic,
    applied: called || templateArguments !== undefined,
  });
  return withArguments(member, templateArguments, loc, scope, symbolic);
}

export function resolveMemberSyntax(syntax: Syntax.Member, outer: Scope, symbolic: boolean, called = false): Entity {
  const { name } = syntax;
  const scope = TYPE_ONLY_PROPERTIES.has(name) ? typeofScope(outer) : outer;
  const asksAboutSymbol = name === 'stringof' || name === 'mangleof' || name === 'offsetof';
  // Without an object, `this.member` still names what needs none.
  const home = syntax.base.kind === 'this' && !enclosingMethod(scope) ? enclosingAggregate(scope) : undefined;
  if (home) return resolveMemberOf(typeEntity(aggregateType(home), syntax.loc), syntax, scope, symbolic, called);
  return resolveMemberOf(
    asksAboutSymbol ? resolveSymbolic(syntax.base, scope) : resolve(syntax.base, scope),
    syntax,
    scope,
    symbolic,
    called,
  );
}

/** `f!(arguments)` whose arguments are all there is to go by. */
export function instantiatePending(entity: SymbolEntity, scope: Scope, symbolic = true): Entity {
  const { symbol, templateArguments = [], loc } = entity;
  return instanceMeaning(instantiate(symbol, templateArguments, loc, scope), entity, scope, symbolic);
}

export function applyTemplateArguments(
  entity: Entity,
  given: readonly Entity[],
  loc: Location,
  scope: Scope,
  symbolic: boolean,
): Entity {
  if (entity.kind === 'symbol' && entity.templateArguments)
    return applyTemplateArguments(instantiatePending(entity, scope), given, loc, scope, symbolic);
  const member =
    entity.kind === 'type' || (entity.kind === 'symbol' && entity.symbol.kind === 'function')
      ? symbolOf(entity)
      : undefined;
  const behind = member && templateBehind(member);
  const named: Entity =
    entity.kind === 'lambda'
      ? { kind: 'symbol', loc, symbol: entity.template }
      : behind
        ? { kind: 'symbol', loc, symbol: behind }
        : entity;
  const templates =
    named.kind === 'symbol' ? overloadsOf(named.symbol).filter((symbol) => symbol.kind === 'template') : [];
  if (named.kind !== 'symbol' || templates.length === 0 || named.templateArguments)
    fail('not-a-template', loc, `${quoted(entity)} is not a template`);
  const pending = namedLike({ kind: 'symbol', loc, symbol: named.symbol, templateArguments: given }, named, loc);
  const functions = templates.filter((template) => functionsOfTemplate(template).length > 0);
  const mayBeCalled =
    functions.length === templates.length ||
    functions.some((template) => speculate(() => Binding.of(template, loc, scope).acceptExplicit(given)));
  if (!mayBeCalled) return instantiatePending(pending, scope, symbolic);
  return symbolic && !named.firstArgument ? (speculate(() => instantiatePending(pending, scope)) ?? pending) : pending;
}

/** Locals and members are not called as if they were members of something else. */
function isFreeFunction({ symbol, scope }: Found): boolean {
  const first = symbol.kind === 'overloads' ? symbol.members[0] : symbol;
  if (!first || scope.subject || first.kind === 'package') return false;
  return (first.kind === 'alias' && first.origin === 'import') || outsideInstances(first.scope.owner).kind === 'module';
}

export function freeFunction(
  [firstArgument, ...nextArguments]: readonly Expr[],
  name: string,
  loc: Location,
  scope: Scope,
): Entity | undefined {
  const found = lookup(scope, name, isFreeFunction);
  if (!found) return undefined;
  const entity = entityOfSymbol(calledSymbol(found.symbol), loc, scope, true);
  noteName(found.symbol, loc, scope);
  if (entity.kind === 'symbol') return { ...entity, firstArgument, nextArguments };
  return { kind: 'symbol', loc, symbol: found.symbol, firstArgument, nextArguments };
}

function dispatched(
  base: Entity,
  aggregate: AggregateSymbol,
  name: string,
  loc: Location,
  scope: Scope,
  symbolic: boolean,
) {
  const symbol = name.startsWith('__') || name === 'opDispatch' ? undefined : searchAggregate(aggregate, 'opDispatch');
  if (!symbol) return undefined;
  const entity = applyTemplateArguments(
    memberEntity(base, symbol, loc, scope, true),
    [stringLiteral(name, loc)],
    loc,
    scope,
    symbolic,
  );
  const takesOnlyName = overloadsOf(symbol).every(
    (one) => one.kind === 'template' && one.syntax.parameters.length === 1,
  );
  if (entity.kind !== 'symbol' || !entity.templateArguments || !takesOnlyName) return entity;
  const fits = (template: Sym): boolean =>
    speculate(() => instantiatePending({ ...entity, symbol: template }, speculativeScope(scope))) !== undefined;
  // If none fits, this says why.
  if (!overloadsOf(symbol).some(fits)) instantiatePending(entity, speculativeScope(scope));
  return entity;
}

/** One search for a member, which notes why what it came across did not count. */
class MemberSearch {
  hidden: Sym | undefined;
  dispatchFailure: CompileError | undefined;
  private readonly seen = new Set<AggregateSymbol>();

  constructor(
    private readonly name: string,
    private readonly loc: Location,
    private readonly scope: Scope,
    private readonly options: MemberOptions,
  ) {}

  private declared(base: Entity, symbol: Sym | undefined): Entity | undefined {
    if (symbol && isVisible(symbol, this.scope)) {
      const member = memberEntity(base, symbol, this.loc, this.scope, this.options.symbolic ?? false);
      noteName(symbol, this.loc, this.scope);
      return member;
    }
    this.hidden ??= symbol;
    return undefined;
  }

  /** `object.Base.member` */
  private baseClassView(base: Entity, aggregate: AggregateSymbol): Entity | undefined {
    const symbol =
      aggregate.keyword === 'class' && isValue(base) ? lookup(aggregate.scope, this.name)?.symbol : undefined;
    if (symbol?.kind !== 'aggregate' || !isValue(base) || !isDerivedFrom(aggregate, symbol)) return undefined;
    const view = castTo(base, { kind: 'class', mod: base.type.mod, symbol });
    return symbol.keyword === 'interface' ? view : { ...view, written: 'super' };
  }

  private ofTyped(base: Expr | TypeEntity): Entity | undefined {
    const { name, loc, scope } = this;
    const type = baseOf(base.type);
    for (let at = base.type; at.kind === 'enum'; at = at.symbol.base.peek() ?? type) {
      const member = this.declared(typeEntity(at, loc), searchMember(at.symbol, name, scope));
      if (member) return member;
    }
    const aggregate = aggregateOf(type);
    const own = aggregate?.syntax.members && this.declared(base, searchMember(aggregate, name, scope, !isValue(base)));
    const found = own ?? builtInProperty(base, name, loc, scope, this.options.applied ?? false);
    if (found) return found;
    if (type.kind === 'pointer' && (aggregateOf(type.next) || elementOf(type.next) || type.next.kind === 'assoc')) {
      return this.ofTyped(isValue(base) ? dereference(base) : typeEntity(type.next, loc));
    }
    if (!aggregate?.syntax.members || this.seen.has(aggregate)) return undefined;
    this.seen.add(aggregate);
    const viaDispatch =
      this.baseClassView(base, aggregate) ??
      attempt(() => dispatched(base, aggregate, name, loc, scope, this.options.symbolic ?? false));
    if (viaDispatch instanceof CompileError) this.dispatchFailure ??= viaDispatch;
    else if (viaDispatch) return viaDispatch;
    const inner = aliasThisMember(base, scope);
    return (
      inner &&
      speculate(() => this.of(isValue(base) ? subjectOf(inner, scope) : subjectOf(inner, typeofScope(scope), true)))
    );
  }

  private ofSymbol(base: SymbolEntity): Entity | undefined {
    const { name, loc, scope } = this;
    const { symbol } = base;
    if (symbol.kind === 'package' || symbol.kind === 'module') {
      const module = symbol.kind === 'module' ? symbol : moduleOfPackage(symbol, scope);
      const own = module && this.declared(base, searchMember(module, name, scope));
      const inner = own ? undefined : subPackage(symbol, name, scope);
      // ldc2 lets a type be named through a module that only imports it.
      const imported =
        module && !own && !inner && this.options.symbolic ? searchMember(module, name, innerScope(module)) : undefined;
      if (imported?.kind === 'aggregate' && isVisible(imported, scope))
        return entityOfSymbol(imported, loc, scope, true);
      return inner ? entityOfSymbol(moduleOrPackage(inner, scope), loc, scope, true) : own;
    }
    return symbol.kind === 'instance' ? this.declared(base, searchMember(symbol, name, scope)) : undefined;
  }

  of(base: Entity): Entity | undefined {
    if (base.kind === 'tuple') return tupleProperty(base, this.name, this.loc, this.scope);
    return base.kind === 'symbol' ? this.ofSymbol(base) : this.ofTyped(base);
  }
}

/** What has the members: the result of a function, or the type of a field that has no `this`. */
function subjectOf(base: Entity, scope: Scope, typeOnly = false): Entity {
  if (base.kind !== 'symbol') return base;
  const { symbol, loc } = base;
  if (symbol.kind === 'package' || symbol.kind === 'module' || symbol.kind === 'instance') return base;
  if (symbol.kind === 'variable' && symbol.role === 'field' && !base.receiver && !scope.insideTypeof) {
    const type = variableType(symbol);
    // A slice has properties that its type lacks.
    const isOnlyAskedAbout = type.kind === 'slice' && scope.unevaluated;
    return speculate(() => toValue(base, scope)) ?? (isOnlyAskedAbout ? placeholder(type, loc) : typeEntity(type, loc));
  }
  const value = toValue(base, scope);
  return typeOnly && (symbol.kind !== 'variable' || symbol.role === 'field') ? typeEntity(value.type, loc) : value;
}

function isTablePointer(type: Type): boolean {
  return type.kind === 'pointer' && type.next.kind === 'assoc';
}

export function resolveMember(
  written: Entity,
  name: string,
  loc: Location,
  scope: Scope,
  options: MemberOptions = {},
): Entity {
  const aboutSymbol = symbolProperty(written, name, loc, scope);
  if (aboutSymbol) return aboutSymbol;
  const base = subjectOf(written, scope);
  const search = new MemberSearch(name, loc, scope, options);
  const found =
    search.of(base) ??
    ((isValue(base) || base.kind === 'tuple') && !options.noUfcs
      ? freeFunction(
          toValues(isValue(base) && isTablePointer(base.type) ? dereference(base) : base, scope),
          name,
          loc,
          scope,
        )
      : undefined);
  if (found) return found;
  if (search.hidden)
    fail(
      'not-visible',
      loc,
      `${describeSymbol(search.hidden)} is not visible from module \`${scope.module.path.join('.')}\``,
    );
  const what = base.kind === 'symbol' ? describeSymbol(base.symbol) : quoted(base.kind === 'tuple' ? base : base.type);
  const container = scope.speculative ? undefined : containerOf(base);
  const hint = container ? suggestion(name, innerScope(container).table.symbols.keys()) : '';
  const notes = search.dispatchFailure?.diagnostics.map(({ message, loc }) => ({
    message: `\`opDispatch\` failed: ${message}`,
    loc,
  }));
  return fail('no-such-member', loc, `${what} has no member \`${name}\`${hint}`, notes);
}
