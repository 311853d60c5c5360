// The members of a scope: declaring them on first use, expanding what is conditional, and searching them.

import { NO_ATTRIBUTES, overloadSet } from '../../model/create.ts';
import { outcomeOf, present, rethrow } from '../../model/memo.ts';
import { qualifiedName } from '../../model/print.ts';
import { ownedScope, type Scope } from '../../model/scope.ts';
import type {
  AggregateSymbol,
  EnumSymbol,
  Expansion,
  InstanceSymbol,
  Item,
  MemberTable,
  ModuleSymbol,
  Sym,
} from '../../model/symbols.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { InvalidDeclaration } from '../../syntax/tree.ts';
import { aliasTarget } from '../declarations/aliases.ts';
import { memberAttributes } from '../declarations/attributes.ts';
import { basesOf } from '../declarations/classes.ts';
import { declareAll, membersOf } from '../declarations/declare.ts';
import { declareEnumMembers } from '../declarations/enums.ts';
import { declareImplicitImports } from '../declarations/imports.ts';
import { generatedMember } from '../declarations/special-members.ts';
import { sameEntity } from '../templates/arguments.ts';
import { isVisible, sharesPackage } from './access.ts';

export type Container = ModuleSymbol | AggregateSymbol | EnumSymbol | InstanceSymbol;

/** The name under which an expansion says that it may add an import, or an `alias this`. */
export const ANY_IMPORT = '*import';
export const ALIAS_THIS = '*this';

export function innerScope(symbol: Container): Scope {
  if (symbol.kind === 'module') {
    if (!symbol.declared) {
      symbol.declared = true;
      declareImplicitImports(symbol);
      declareAll(symbol.syntax.members, symbol.scope, NO_ATTRIBUTES);
    }
    return symbol.scope;
  }
  if (symbol.inner || symbol.kind === 'instance') return present(symbol.inner);
  const scope = { ...ownedScope(symbol.scope, symbol, true), dollar: undefined };
  symbol.inner = scope;
  if (symbol.kind === 'enum') declareEnumMembers(symbol, membersOf(scope));
  else declareAll(symbol.syntax.members ?? [], scope, memberAttributes(symbol));
  return scope;
}

function expand(table: MemberTable, expansion: Expansion): void {
  const firstNew = table.expansionCount;
  const outer = table.running;
  table.running = expansion;
  expansion.state = 'running';
  try {
    const result = outcomeOf(() => expansion.run(expansion.items));
    if (result instanceof CompileError) {
      if (result.circular && expansion.items.length === 0) throw result;
      expansion.failure = result;
    }
    expansion.state = 'done';
  } finally {
    table.running = outer;
    if (expansion.state === 'running') expansion.state = 'waiting';
  }
  // What it left pending takes its place, so that the list stays in source order.
  const { pending } = table;
  const added = pending.splice(pending.findLastIndex(({ ordinal }) => ordinal < firstNew) + 1);
  const at = pending.indexOf(expansion);
  if (added.length > 0)
    table.pending = [...pending.slice(0, expansion.failure ? at + 1 : at), ...added, ...pending.slice(at + 1)];
  else if (!expansion.failure) pending.splice(at, 1);
}

/**
 * Expands whatever may declare `name`. A condition sees only what is declared above it, so the search stops
 * at an expansion in progress, unless `insist` says that the name is nowhere else to be found.
 */
export function expandFor(table: MemberTable, name: string, insist = false): void {
  for (let i = 0; i < table.pending.length; i++) {
    const expansion = present(table.pending[i]);
    if (expansion.state === 'running' && !insist) return;
    const named = expansion.names?.has(name);
    if (expansion.failure && (named || (insist && named !== false))) throw expansion.failure;
    if (expansion.state !== 'waiting' || named === false) continue;
    if (!named && table.symbols.get(name)?.some((symbol) => !isOverloadable(symbol))) continue;
    expand(table, expansion);
    i = -1;
  }
}

/** The items, with each expansion replaced by its own. A failed one becomes a check that fails. */
export function expandItems(table: MemberTable, items: readonly Item[], into: Item[] = []): Item[] {
  for (const item of items) {
    if (item.kind === 'anonymous') into.push({ ...item, items: expandItems(table, item.items) });
    else if (item.kind !== 'expansion') into.push(item);
    else {
      if (item.state === 'waiting') expand(table, item);
      const { failure } = item;
      if (failure) into.push({ kind: 'check', run: () => rethrow(failure) });
      expandItems(table, item.items, into);
    }
  }
  return into;
}

export function memberItems(symbol: Container): Item[] {
  const { table } = innerScope(symbol);
  return expandItems(table, table.items);
}

export function flattenItems(items: readonly Item[]): Sym[] {
  return items.flatMap((item) => {
    if (item.kind === 'anonymous') return flattenItems(item.items);
    if (item.kind === 'instance') return allMembers(item);
    return item.kind === 'check' || item.kind === 'expansion' ? [] : [item];
  });
}

export function allMembers(symbol: Container): Sym[] {
  return flattenItems(memberItems(symbol));
}

export function isOverloadable(symbol: Sym): boolean {
  return ['function', 'template', 'alias', 'overloads'].includes(symbol.kind);
}

/** An alias of something that is no symbol stays as it is. */
export function overloadsOf(symbol: Sym, found = new Set<Sym>(), seen = new Set<Sym>()): Sym[] {
  if (seen.has(symbol)) return [...found];
  seen.add(symbol);
  if (symbol.kind === 'overloads') {
    for (const member of symbol.members) {
      if (member.kind !== 'alias' || !member.target.running) overloadsOf(member, found, seen);
    }
  } else {
    const target = symbol.kind === 'alias' ? aliasTarget(symbol) : undefined;
    if (target?.kind === 'symbol') overloadsOf(target.symbol, found, seen);
    else if (target?.kind === 'lambda') found.add(target.template);
    else found.add(target?.kind === 'function' ? target.fn : symbol);
  }
  return [...found];
}

function meansTheSame(a: Sym, b: Sym): boolean {
  if (a === b) return true;
  const [x, y] = [a, b].map((symbol) => (symbol.kind === 'alias' ? aliasTarget(symbol) : undefined));
  if (x && y) return sameEntity(x, y);
  const [target, other] = x ? [x, b] : [y, a];
  return target?.kind === 'type' && 'symbol' in target.type && target.type.symbol === other;
}

/** The one thing that a set of same-named symbols means, or undefined if they are overloads. */
export function soleMeaning(set: Sym, loc = set.loc): Sym | undefined {
  const [first, ...others] = overloadsOf(set);
  // No D file shows this: an earlier check refuses every known way here.
  if (!first) return fail('circular-reference', loc, `circular reference to \`${set.name}\``);
  const isCallable = (symbol: Sym): boolean => symbol.kind === 'function' || symbol.kind === 'template';
  if (others.length > 0 && isCallable(first) && others.every(isCallable)) return undefined;
  const rival = others.find((other) => !meansTheSame(first, other));
  if (!rival) return first;
  const notes = [first, rival].map((symbol) => ({ message: `\`${qualifiedName(symbol)}\``, loc: symbol.loc }));
  return fail('ambiguous', loc, `\`${set.name}\` matches conflicting symbols`, notes);
}

function combine(found: readonly Sym[], foreign: boolean): Sym | undefined {
  const [first] = found;
  return first && found.length > 1 ? overloadSet(first, found, foreign) : first;
}

function standsBelow({ position }: Expansion, other: Expansion): boolean {
  const parting = other.position.findIndex((ordinal, i) => ordinal !== position[i]);
  return parting >= 0 && position[parting] > other.position[parting];
}

/**
 * `static if (is(T)) …; static if (true) alias T = int;`: a condition does not see what one below it declares, even if
 * some other question has had that one expanded first.
 */
function declaredSoFar({ symbols, running, origins }: MemberTable, name: string): readonly Sym[] | undefined {
  const all = symbols.get(name);
  if (!all || !running || !origins) return all;
  const visible = all.filter((symbol) => !standsBelow(origins.get(symbol) ?? running, running));
  return visible.length > 0 ? visible : undefined;
}

/** Its own declarations, or else those of its mixins. */
export function searchTable(table: MemberTable, name: string, insist = false): Sym | undefined {
  if (table.pending.length > 0) expandFor(table, name, insist);
  const own = insist ? table.symbols.get(name) : declaredSoFar(table, name);
  if (own) return combine(own, false);
  if (table.mixins.length === 0) return undefined;
  const mixed = table.mixins.flatMap((mixin) => searchTable(innerScope(mixin).table, name, insist) ?? []);
  return combine(mixed, true);
}

export function importsOf(table: MemberTable): MemberTable['imports'] {
  if (table.pending.length > 0) expandFor(table, ANY_IMPORT);
  if (table.mixins.length === 0) return table.imports;
  return [...table.imports, ...table.mixins.flatMap((mixin) => importsOf(innerScope(mixin).table))];
}

export function importIsExported(attributes: Sym['attributes'], home: ModuleSymbol, from: Scope): boolean {
  if (home === from.module) return true;
  const { visibility } = attributes;
  if (visibility === 'package') return sharesPackage(attributes, home, from.module);
  return visibility !== undefined && visibility !== 'private';
}

export function searchImports(
  table: MemberTable,
  home: ModuleSymbol,
  name: string,
  from: Scope,
  seen?: Set<ModuleSymbol>,
): Sym | undefined {
  const entries = importsOf(table);
  if (entries.length === 0) return undefined;
  const visited = seen ?? new Set([from.module]);
  const found: Sym[] = [];
  for (const entry of entries) {
    if (!entry.open || !importIsExported(entry.attributes, home, from)) continue;
    const module = entry.load();
    if (visited.has(module)) continue;
    visited.add(module);
    const inner = innerScope(module).table;
    const own = searchTable(inner, name);
    const visible = own && own.kind !== 'package' && isVisible(own, from);
    const symbol = visible ? own : searchImports(inner, module, name, from, visited);
    if (symbol && !found.includes(symbol)) found.push(symbol);
  }
  return combine(found, true);
}

/** In the aggregate and its bases. */
export function searchAggregate(aggregate: AggregateSymbol, name: string, insist = false): Sym | undefined {
  const written = searchTable(innerScope(aggregate).table, name, insist);
  const generated = !written || name === 'opAssign' ? generatedMember(aggregate, name) : undefined;
  const own = written && generated ? overloadSet(written, [written, generated], false) : (written ?? generated);
  if (own || aggregate.keyword === 'struct' || aggregate.keyword === 'union' || aggregate.bases.running) return own;
  const { base, interfaces } = basesOf(aggregate);
  for (const parent of base ? [base, ...interfaces] : interfaces) {
    const inherited = searchAggregate(parent, name, insist);
    if (inherited) return inherited;
  }
  return undefined;
}

export function searchMember(symbol: Container, name: string, from: Scope, withPackages = false): Sym | undefined {
  const insist = !from.speculative;
  if (symbol.kind === 'aggregate') {
    const found = searchAggregate(symbol, name) ?? (insist ? searchAggregate(symbol, name, true) : undefined);
    return found?.kind === 'package' && !withPackages ? undefined : found;
  }
  const { table } = innerScope(symbol);
  const own = searchTable(table, name);
  if (symbol.kind !== 'module') return own ?? (insist ? searchTable(table, name, true) : undefined);
  if (own && own.kind !== 'package' && isVisible(own, from)) return own;
  return searchImports(table, symbol, name, from, new Set([symbol])) ?? own ?? searchTable(table, name, insist);
}

/** The members with syntax errors, among them those of its mixins. */
export function invalidMembers(symbol: Container): InvalidDeclaration[] {
  const { invalid = [], mixins } = innerScope(symbol).table;
  return [...invalid, ...mixins.flatMap(invalidMembers)];
}
