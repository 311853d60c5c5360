// The identifiers that stand for symbols in mangled names, made unique where the source does not tell them apart.

import { parentOf } from '../../model/nesting.ts';
import type { Item, Sym } from '../../model/symbols.ts';
import { positionOf } from '../../source/source-file.ts';
import { membersWithRole } from '../declarations/special-members.ts';
import { memberItems } from '../names/members.ts';

/** How many other symbols of the same parent asked for `name` before this one. */
function ordinalOf(symbol: Sym, name: string): number {
  const parent = parentOf(symbol) ?? symbol;
  const { namesakes } = symbol.scope.compilation;
  const byName = namesakes.get(parent) ?? new Map<string, Sym[]>();
  const symbols = byName.get(name) ?? [];
  namesakes.set(parent, byName.set(name, symbols));
  if (!symbols.includes(symbol)) symbols.push(symbol);
  return symbols.indexOf(symbol);
}

/** Its place among the members of its parent that are like it. Object files must agree on it, so demand cannot decide. */
function memberOrdinal(symbol: Sym, name: string, isAlike: (item: Item) => boolean): number {
  const parent = parentOf(symbol);
  const isContainer = parent?.kind === 'module' || parent?.kind === 'aggregate' || parent?.kind === 'instance';
  const position = isContainer ? memberItems(parent).filter(isAlike).indexOf(symbol) : -1;
  return position < 0 ? ordinalOf(symbol, name) : position;
}

/** Numbers what a function declares in the order of its text, and not in the order in which names are asked for. */
export function reserveName(symbol: Sym): void {
  if (parentOf(symbol)?.kind === 'function') localNumber(symbol);
}

const POSITIONAL_NAMES: Readonly<Record<string, string>> = {
  unittest: '__unittest',
  staticConstructor: '_staticCtor',
  staticDestructor: '_staticDtor',
  sharedStaticConstructor: '_sharedStaticCtor',
  sharedStaticDestructor: '_sharedStaticDtor',
};

function isLiteral(symbol: Sym): boolean {
  if (symbol.kind === 'template') return symbol.literal !== undefined;
  return symbol.kind === 'function' && ['literal', 'lazyArgument', 'loopBody'].includes(symbol.role);
}

export function isUnnamedMixin(symbol: Sym): boolean {
  if (symbol.kind !== 'instance' || !symbol.mixin || !symbol.template) return false;
  return symbol.name === '' || symbol.name === symbol.template.name;
}

export function uniqueIdentifier(symbol: Sym): string {
  const numbered = (name: string, first: number): string => name + (ordinalOf(symbol, name) + first);
  const parent = parentOf(symbol);
  if (isUnnamedMixin(symbol))
    return `__mixin${1 + memberOrdinal(symbol, '__mixin', (item) => item.kind === 'instance' && isUnnamedMixin(item))}`;
  if (isLiteral(symbol)) {
    const template = parent?.kind === 'instance' && parent.template?.literal ? parent.template : undefined;
    if (template && template.name === symbol.name) return uniqueIdentifier(template);
    if (parent?.kind === 'function') return numbered(symbol.name.replace(/\d+$/, ''), 1);
    const { line, column } = positionOf(symbol.loc);
    return numbered(`${symbol.name}_L${line}_C${column}_`, 1);
  }
  if (symbol.kind === 'aggregate' && symbol.syntax.name === undefined) return numbered('__anonclass', 1);
  if (symbol.kind !== 'function') return symbol.name;
  if (symbol.generate && parent?.kind === 'aggregate' && /^__x(dtor|postblit)$/.test(symbol.name)) {
    const [role, suffix] =
      symbol.name === '__xdtor' ? (['destructor', 'Dtor'] as const) : (['postblit', 'Postblit'] as const);
    return (membersWithRole(parent, role).length > 0 ? '__aggr' : '__field') + suffix;
  }
  if (symbol.role === 'invariant' && !symbol.generate)
    return `__invariant${memberOrdinal(symbol, '__invariant', (item) => item.kind === 'function' && item.role === 'invariant')}`;
  const prefix = Object.hasOwn(POSITIONAL_NAMES, symbol.role) ? POSITIONAL_NAMES[symbol.role] : undefined;
  if (prefix === undefined && symbol.role !== 'destructor' && symbol.role !== 'postblit') return symbol.name;
  const { line, column } = positionOf(symbol.loc);
  const name = prefix === undefined ? symbol.name : `${prefix}_L${line}_C${column}`;
  const ordinal = ordinalOf(symbol, name);
  return ordinal === 0 ? name : `${name}_${ordinal}`;
}

/** Blocks of one function may each declare the same name; all but the first get a number. */
export function localNumber(symbol: Sym): number {
  return parentOf(symbol)?.kind === 'function' ? ordinalOf(symbol, `.${uniqueIdentifier(symbol)}`) : 0;
}

/** The parent, seen through template mixins. */
export function parentPastMixins(symbol: Sym): Sym | undefined {
  const parent = parentOf(symbol);
  return parent?.kind === 'instance' && parent.mixin && parent.template ? parentPastMixins(parent) : parent;
}

/** The classes that a runtime must supply go without their module, though their members do not. */
export function isReservedClass(symbol: Sym): boolean {
  if (symbol.kind !== 'aggregate' || symbol.keyword !== 'class') return false;
  const { name, scope } = symbol;
  return name.startsWith('TypeInfo_') || (scope.module.name === 'object' && /^(Object|Exception|TypeInfo)$/.test(name));
}
