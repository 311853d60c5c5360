// Looking a name up through the enclosing scopes, their imports, and packages.

import { baseOf } from '../../model/classify.ts';
import type { Scope } from '../../model/scope.ts';
import type { Import, MemberTable, ModuleSymbol, PackageSymbol, Sym } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { fail, failOnBrokenSyntax, type Note } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { aliasThisType } from '../expressions/alias-this.ts';
import { isVisible } from './access.ts';
import {
  type Container,
  importIsExported,
  importsOf,
  innerScope,
  searchAggregate,
  searchImports,
  searchMember,
  searchTable,
} from './members.ts';
import { packageNamed } from './modules.ts';

export interface Found {
  readonly symbol: Sym;
  /** Where it was found; a `with` scope has a subject. */
  readonly scope: Scope;
}

export function containerOf(entity: Entity): Container | undefined {
  if (entity.kind === 'tuple') return undefined;
  if (entity.kind === 'symbol') {
    return entity.symbol.kind === 'module' || entity.symbol.kind === 'instance' ? entity.symbol : undefined;
  }
  const type = entity.kind === 'type' ? entity.type : baseOf(entity.type);
  return 'symbol' in type ? type.symbol : undefined;
}

function searchSubject(subject: Entity, name: string, from: Scope): Sym | undefined {
  const container = containerOf(subject);
  let found = container && searchMember(container, name, from);
  if (subject.kind === 'symbol' || subject.kind === 'tuple') return found;
  const seen = new Set<Sym | undefined>([container]);
  for (let type: Type | undefined = aliasThisType(subject.type); type && !found; type = aliasThisType(type)) {
    if (!('symbol' in type) || seen.has(type.symbol)) break;
    seen.add(type.symbol);
    found = searchMember(type.symbol, name, from);
  }
  return found;
}

function searchScope(scope: Scope, name: string, from: Scope, insist: boolean): Sym | undefined {
  if (scope.subject) return searchSubject(scope.subject, name, from);
  if (!scope.holdsMembers || scope.owner.kind !== 'aggregate') {
    const symbol = searchTable(scope.table, name, insist);
    // A local comes into scope after its initialiser.
    const isEarly =
      symbol?.kind === 'variable' && symbol.role === 'local' && (symbol.type.running || symbol.initializer.running);
    return isEarly ? undefined : symbol;
  }
  const member = searchAggregate(scope.owner, name, insist);
  return member && isVisible(member, from) ? member : undefined;
}

/** Declarations in any enclosing scope win over imported ones. `accepts` lets UFCS pass over some. */
export function lookup(from: Scope, name: string, accepts?: (found: Found) => boolean): Found | undefined {
  const search = (find: (scope: Scope) => Sym | undefined): Found | undefined => {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const symbol = find(scope);
      if (symbol && (!accepts || accepts({ symbol, scope }))) return { symbol, scope };
    }
    return undefined;
  };
  return (
    search((scope) => searchScope(scope, name, from, false)) ??
    search((scope) =>
      searchImports(
        scope.table,
        scope.module,
        name,
        scope.module === from.module ? from : { ...from, module: scope.module },
      ),
    ) ??
    search((scope) =>
      isImported(scope.table, scope.module, from, [name]) ? packageNamed(scope, [name], scope.owner.loc) : undefined,
    ) ??
    (from.speculative ? undefined : search((scope) => searchScope(scope, name, from, true)))
  );
}

function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return prefix.every((name, i) => path[i] === name);
}

/** The imports, direct or public, whose path starts with `prefix`. */
function importsUnder(
  table: MemberTable,
  home: ModuleSymbol,
  from: Scope,
  prefix: readonly string[],
  visited: Set<ModuleSymbol>,
): Import[] {
  const entries = importsOf(table).filter((entry) => importIsExported(entry.attributes, home, from));
  const direct = entries.filter((entry) => startsWith(entry.path, prefix));
  if (direct.some((entry) => entry.path.length === prefix.length)) return direct;
  for (const entry of entries) {
    const module = entry.load();
    if (visited.has(module)) continue;
    visited.add(module);
    direct.push(...importsUnder(innerScope(module).table, module, from, prefix, visited));
  }
  return direct;
}

function isImported(table: MemberTable, home: ModuleSymbol, from: Scope, prefix: readonly string[]): boolean {
  return importsUnder(table, home, from, prefix, new Set()).length > 0;
}

function visibleImports(from: Scope, prefix: readonly string[]): Import[] {
  const found: Import[] = [];
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    found.push(...importsUnder(scope.table, scope.module, from, prefix, new Set()));
  }
  return found;
}

/** The module that the path names, if it is imported. */
export function moduleOfPackage(symbol: PackageSymbol, from: Scope): ModuleSymbol | undefined {
  return visibleImports(from, symbol.path)
    .find((entry) => entry.path.length === symbol.path.length)
    ?.load();
}

export function subPackage(parent: PackageSymbol | ModuleSymbol, name: string, from: Scope): Sym | undefined {
  const path = [...parent.path, name];
  return visibleImports(from, path).length > 0 ? packageNamed(from, path, parent.loc) : undefined;
}

/** Gives up, with some number above `limit`, once the distance cannot be within it. */
function editDistance(a: string, b: string, limit: number): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(replace, (previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    if (Math.min(...row) > limit) return limit + 1;
    previous = row;
  }
  return previous[b.length] ?? 0;
}

/** ", did you mean `x`?", or nothing. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let limit = Math.min(2, Math.ceil(name.length / 3));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase(), limit);
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best ? `, did you mean \`${best}\`?` : '';
}

const USUAL_HOMES: Readonly<Record<string, string>> = {
  printf: 'core.stdc.stdio',
  puts: 'core.stdc.stdio',
  memcpy: 'core.stdc.string',
  memset: 'core.stdc.string',
  malloc: 'core.stdc.stdlib',
  volatileLoad: 'core.volatile',
  volatileStore: 'core.volatile',
  section: 'ldc.attributes',
  weak: 'ldc.attributes',
};

export function undefinedIdentifier(from: Scope, name: string, loc: Location): never {
  for (const { skippedNames } of from.compilation.damage.values()) if (skippedNames.has(name)) failOnBrokenSyntax();
  if (from.speculative) fail('undefined-identifier', loc, `undefined identifier \`${name}\``);
  const names: string[] = [];
  const notes: Note[] = [];
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const imported = scope.table.imports.filter((entry) => entry.open).map((entry) => innerScope(entry.load()).table);
    for (const table of [scope.table, ...imported]) {
      names.push(...table.symbols.keys());
      const hidden = table.symbols.get(name)?.[0];
      if (hidden) notes.push({ message: `\`${name}\` is declared here, but is not visible`, loc: hidden.loc });
    }
  }
  if (Object.hasOwn(USUAL_HOMES, name)) notes.push({ message: `\`import ${USUAL_HOMES[name]};\` declares it` });
  return fail('undefined-identifier', loc, `undefined identifier \`${name}\`${suggestion(name, names)}`, notes);
}
