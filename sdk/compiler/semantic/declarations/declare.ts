// Turns declaration syntax into symbols. Nothing is analysed here: what needs analysis becomes an expansion or a check.

import { createAggregate, createFunction, createTemplate, createVariable, symbolBase } from '../../model/create.ts';
import { attempt, rethrow } from '../../model/memo.ts';
import { outsideMixins } from '../../model/nesting.ts';
import { ownedScope, type Scope } from '../../model/scope.ts';
import type { Attributes, Expansion, Item, MemberTable, Sym, VariableRole } from '../../model/symbols.ts';
import { CompileError, fail, failOnBrokenSyntax } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { parseDeclarations } from '../../syntax/parser.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { mixinSource } from '../expressions/mixins.ts';
import { ALIAS_THIS, ANY_IMPORT, isOverloadable } from '../names/members.ts';
import { noteMentions } from '../names/mentions.ts';
import { staticForeachScopes } from '../statements/static-foreach.ts';
import { createInstance, mixInTemplate } from '../templates/instantiate.ts';
import { aliasTarget, assignAlias, declareAlias } from './aliases.ts';
import { applyAttributes, staticVariableAttributes } from './attributes.ts';
import { conditionHolds, runStaticAssert, setCondition } from './conditions.ts';
import { createEnum, declareEnumMembers } from './enums.ts';
import { declareImport } from './imports.ts';
import { runPragma } from './pragmas.ts';

/** Where declarations go, which inside `static foreach` is not the scope that they are analysed in. */
export interface Destination {
  readonly table: MemberTable;
  readonly items: Item[];
}

export function membersOf({ table }: Scope): Destination {
  return { table, items: table.items };
}

const NAMED_ROLES = new Set(['function', 'literal', 'constructor', 'destructor', 'postblit', 'allocator']);

export function addSymbol(symbol: Sym, to: Destination): void {
  to.items.push(symbol);
  if (symbol.name === '') return;
  if (to.table.running) to.table.origins = (to.table.origins ?? new Map()).set(symbol, to.table.running);
  const all = to.table.symbols.get(symbol.name) ?? [];
  const earlier = all.filter((other) => other.kind !== 'package');
  const [rival] = earlier;
  if (symbol.scope.owner.kind === 'module' && (all.length > 0 || symbol.name === 'object'))
    to.items.push({ kind: 'check', run: () => checkAgainstImports(symbol, all) });
  const isLocalFunction = symbol.kind === 'function' && symbol.scope.owner.kind === 'function';
  const coexists = rival && isOverloadable(rival) && isOverloadable(symbol) && !isLocalFunction;
  if (!rival || coexists || isImport(rival) || isImport(symbol) || redeclaresOpaque(rival, symbol)) {
    to.table.symbols.set(symbol.name, rival && redeclaresOpaque(rival, symbol) ? [symbol] : [...earlier, symbol]);
  } else {
    const notes = [{ message: 'the other one is here', loc: rival.loc }];
    to.items.push({
      kind: 'check',
      run: () => fail('duplicate-definition', symbol.loc, `\`${symbol.name}\` is already declared`, notes),
    });
  }
}

/** Functions and templates may overload what is imported; nothing else shares a name with an import. */
function checkAgainstImports(symbol: Sym, earlier: readonly Sym[]): void {
  const { name, loc, scope } = symbol;
  if (scope.module.library) return;
  if (name === 'object' && scope.module.name !== name && !isImport(symbol))
    fail('duplicate-definition', loc, '`object` is the name of the module that is always imported');
  const rival = earlier.find((other) => other.kind === 'package' || isImport(other) || isImport(symbol));
  if (!rival || (rival.kind === 'package' && isImport(symbol) && meansModule(symbol)?.name === name)) return;
  const modules = [rival, symbol].map(meansModule);
  const conflicts = modules.some(Boolean)
    ? modules[0] !== modules[1]
    : rival.kind === 'package' || [rival, symbol].some(({ kind }) => kind === 'variable');
  if (conflicts)
    fail('duplicate-definition', loc, `\`${name}\` is also the name of an import`, [
      { message: 'the other one is here', loc: rival.loc },
    ]);
}

function isImport(symbol: Sym): boolean {
  return symbol.kind === 'alias' && symbol.origin === 'import';
}

function meansModule(symbol: Sym): Sym | undefined {
  const target = symbol.kind === 'alias' ? aliasTarget(symbol) : undefined;
  return target?.kind === 'symbol' && target.symbol.kind === 'module' ? target.symbol : undefined;
}

/** `struct S;` may be repeated. */
function redeclaresOpaque(earlier: Sym, later: Sym): boolean {
  return earlier.kind === 'aggregate' && later.kind === 'aggregate' && !earlier.syntax.members && !later.syntax.members;
}

/** The names that the declarations could declare, or undefined if only expanding them can tell. */
function possibleNames(members: readonly Syntax.Declaration[], names = new Set<string>()): Set<string> | undefined {
  for (const member of members) {
    if (member.kind === 'mixin' || member.kind === 'templateMixin') return undefined;
    if (member.kind === 'invalid') {
      if (!member.names) return undefined;
      for (const name of member.names) names.add(name);
    } else if (member.kind === 'aliasThis') names.add(ALIAS_THIS);
    else if (member.kind === 'import') {
      const bound = member.bindings.map((binding) => binding.alias ?? binding.name);
      for (const name of bound.length > 0 ? bound : [ANY_IMPORT, ...member.path.slice(0, 1)]) names.add(name);
      if (member.alias) names.add(member.alias);
    } else if ('name' in member && member.name !== undefined) names.add(member.name);
    else if (member.kind === 'enum') for (const { name } of member.members ?? []) names.add(name);
    else if (member.kind === 'conditional') {
      if (!possibleNames([...member.whenTrue, ...member.whenFalse], names)) return undefined;
    } else if ('members' in member && !possibleNames(member.members ?? [], names)) return undefined;
  }
  return names;
}

function postpone(syntax: Syntax.Declaration, scope: Scope, to: Destination, run: (to: Destination) => void): void {
  const known = scope.compilation.declarableNames;
  if (!known.has(syntax)) known.set(syntax, possibleNames([syntax]));
  const ordinal = to.table.expansionCount++;
  const expansion: Expansion = {
    kind: 'expansion',
    loc: syntax.loc,
    ordinal,
    position: [...(to.table.running?.position ?? []), ordinal],
    names: known.get(syntax),
    run: (items) => run({ table: to.table, items }),
    items: [],
    state: 'waiting',
    failure: undefined,
  };
  to.items.push(expansion);
  to.table.pending.push(expansion);
}

export function variableRole(scope: Scope, { storage }: Attributes): VariableRole {
  if (storage.has('enum')) return 'manifest';
  if (storage.has('static') || storage.has('__gshared') || storage.has('extern')) return 'global';
  const { kind } = outsideMixins(scope.owner);
  return kind === 'function' ? 'local' : kind === 'aggregate' ? 'field' : 'global';
}

function openNamespace(name: string, loc: Location, scope: Scope, attributes: Attributes, to: Destination): Scope {
  const earlier = to.table.symbols.get(name)?.[0];
  if (earlier?.kind === 'instance' && !earlier.template && earlier.inner) return earlier.inner;
  const namespace = createInstance(symbolBase(name, loc, scope, attributes), scope, { mixin: true });
  namespace.inner = ownedScope(scope, namespace, true);
  addSymbol(namespace, to);
  to.table.mixins.push(namespace);
  return namespace.inner;
}

function declareAttributed(syntax: Syntax.Attributed, outerScope: Scope, outer: Attributes, outerTo: Destination) {
  const attributes = applyAttributes(outer, syntax.attributes, outerScope);
  let scope = outerScope;
  let to = outerTo;
  for (const attribute of syntax.attributes) {
    if (attribute.kind === 'pragma') to.items.push({ kind: 'check', run: () => runPragma(attribute, outerScope) });
    if (attribute.kind === 'pragma' && attribute.name === 'mangle' && (possibleNames(syntax.members)?.size ?? 0) > 1) {
      to.items.push({
        kind: 'check',
        run: () => fail('pragma', attribute.loc, '`pragma(mangle)` names one declaration, not several'),
      });
    }
    if (attribute.kind === 'pragma' && attribute.name === 'LDC_no_moduleinfo') scope.module.noModuleInfo = true;
    for (const name of attribute.kind === 'linkage' ? attribute.namespaces : []) {
      scope = openNamespace(name, attribute.loc, scope, outer, to);
      to = membersOf(scope);
    }
  }
  declareAll(syntax.members, scope, attributes, to);
}

function declareAggregate(syntax: Syntax.AggregateDeclaration, scope: Scope, attributes: Attributes, to: Destination) {
  const { name, loc, keyword } = syntax;
  if (name !== undefined) {
    noteMentions(syntax, scope);
    addSymbol(createAggregate(symbolBase(name, loc, scope, attributes), syntax), to);
    return;
  }
  if (outsideMixins(scope.owner).kind !== 'aggregate') {
    to.items.push({
      kind: 'check',
      run: () => fail('invalid-declaration', loc, `an anonymous ${keyword} must be inside an aggregate`),
    });
    return;
  }
  const items: Item[] = [];
  to.items.push({ kind: 'anonymous', loc, union: keyword === 'union', attributes, items });
  declareAll(syntax.members ?? [], scope, attributes, { table: to.table, items });
}

function declareFunction(syntax: Syntax.FunctionDeclaration, scope: Scope, outer: Attributes, to: Destination): void {
  if (syntax.role === 'unittest' && !scope.compilation.versions.has('unittest')) return;
  const attributes = applyAttributes(outer, syntax.attributes, scope);
  const fn = createFunction(symbolBase(syntax.name, syntax.loc, scope, attributes), syntax);
  if (NAMED_ROLES.has(syntax.role)) addSymbol(fn, to);
  else to.items.push(fn);
}

function declare(syntax: Syntax.Declaration, scope: Scope, attributes: Attributes, to: Destination): void {
  const { loc } = syntax;
  switch (syntax.kind) {
    case 'invalid':
      to.table.invalid = [...(to.table.invalid ?? []), syntax];
      postpone(syntax, scope, to, failOnBrokenSyntax);
      return;
    case 'attributed':
      declareAttributed(syntax, scope, attributes, to);
      return;
    case 'function':
      declareFunction(syntax, scope, attributes, to);
      return;
    case 'variable': {
      const role = variableRole(scope, attributes);
      const base = symbolBase(
        syntax.name,
        loc,
        scope,
        role === 'global' ? staticVariableAttributes(attributes) : attributes,
      );
      addSymbol(createVariable(base, role, syntax), to);
      return;
    }
    case 'aggregate':
      declareAggregate(syntax, scope, attributes, to);
      return;
    case 'enum': {
      const symbol = createEnum(syntax, scope, attributes);
      addSymbol(symbol, to);
      if (syntax.name === undefined) declareEnumMembers(symbol, to);
      return;
    }
    case 'alias':
      addSymbol(declareAlias(syntax, scope, attributes), to);
      return;
    case 'template':
      noteMentions(syntax, scope);
      addSymbol(createTemplate(symbolBase(syntax.name, loc, scope, attributes), syntax), to);
      return;
    case 'import':
      declareImport(syntax, scope, attributes, to);
      return;
    case 'templateMixin':
      postpone(syntax, scope, to, (into) => mixInTemplate(syntax, scope, attributes, into));
      return;
    case 'staticAssert':
      to.items.push({ kind: 'check', run: () => runStaticAssert(syntax, scope) });
      return;
    case 'aliasThis':
      to.table.aliasThis.push({ name: syntax.name, loc, attributes });
      if (outsideMixins(scope.owner).kind === 'aggregate') return;
      to.items.push({ kind: 'check', run: () => fail('bad-alias', loc, '`alias this` must be inside an aggregate') });
      return;
    case 'aliasAssign':
      postpone(syntax, scope, to, () => assignAlias(syntax, scope));
      return;
    case 'mixin':
      postpone(syntax, scope, to, (into) =>
        declareAll(parseDeclarations(mixinSource(syntax.arguments, loc, scope)), scope, attributes, into),
      );
      return;
    case 'conditional': {
      const choose = (into: Destination): void =>
        declareAll(
          conditionHolds(syntax.condition, scope) ? syntax.whenTrue : syntax.whenFalse,
          scope,
          attributes,
          into,
        );
      const { condition } = syntax;
      // An earlier `static if` may yet set the version.
      const setsLate = condition.kind === 'version' && to.table.pending.some(({ names }) => names?.has(condition.name));
      condition.kind === 'staticIf' || setsLate ? postpone(syntax, scope, to, choose) : choose(to);
      return;
    }
    case 'staticForeach':
      postpone(syntax, scope, to, (into) => {
        for (const round of staticForeachScopes(syntax.head, scope))
          declareAll(syntax.members, round, attributes, into);
      });
      return;
    case 'setCondition': {
      const result = attempt(() => setCondition(syntax.keyword, syntax.name, loc, scope));
      if (result instanceof CompileError) to.items.push({ kind: 'check', run: () => rethrow(result) });
    }
  }
}

export function declareAll(
  members: readonly Syntax.Declaration[],
  scope: Scope,
  attributes: Attributes,
  to: Destination = membersOf(scope),
): void {
  for (const member of members) declare(member, scope, attributes, to);
}
