// Traits that list the members of something, or pick one by its name.

import { aggregateOf, isBool, sameType } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { contextOf } from '../../model/nesting.ts';
import { fieldOf } from '../../model/nodes.ts';
import { compileTimeScope, type Scope, speculativeScope } from '../../model/scope.ts';
import type { Field, FunctionSymbol, Item, Sym } from '../../model/symbols.ts';
import { type Entity, isValue } from '../../model/tree.ts';
import type { Declaration } from '../../syntax/tree.ts';
import { directBases } from '../checks/shared-questions.ts';
import { isVirtual } from '../declarations/classes.ts';
import { writtenSignature } from '../declarations/functions.ts';
import { layoutOf } from '../declarations/layout.ts';
import { generatedMember } from '../declarations/special-members.ts';
import { constantInteger } from '../expressions/constants.ts';
import { resolveMember } from '../expressions/members.ts';
import { symbolOf, toValue } from '../expressions/resolve.ts';
import { memberEntity } from '../expressions/symbols.ts';
import { allMembers, type Container, memberItems, overloadsOf, searchMember } from '../names/members.ts';
import { isVirtualOrFinal } from './function-traits.ts';
import type { Query, TraitTable } from './query.ts';

function containerOf(entity: Entity): Container | undefined {
  const symbol = symbolOf(entity);
  if (symbol?.kind === 'package') return symbol.scope.compilation.modules.get(symbol.path.join('.'));
  const kind = symbol?.kind;
  return kind === 'module' || kind === 'aggregate' || kind === 'enum' || kind === 'instance' ? symbol : undefined;
}

const GENERATED_MEMBERS = ['__xdtor', '__xpostblit', 'opAssign'];
const LISTED_RESERVED_NAMES = ['__ctor', '__dtor', '__postblit'];

function itemNames(items: readonly Item[]): string[] {
  return items.flatMap((item) => {
    if (item.kind === 'check' || item.kind === 'expansion') return [];
    if (item.kind === 'anonymous') return itemNames(item.items);
    if (item.kind === 'instance' && item.template) return itemNames(memberItems(item));
    if (item.name === '' || (item.kind === 'alias' && item.origin !== 'declaration')) return [];
    return !item.name.startsWith('__') || item.kind === 'enumMember' || LISTED_RESERVED_NAMES.includes(item.name)
      ? [item.name]
      : [];
  });
}

function ownNames(container: Container): string[] {
  if (container.kind === 'aggregate' && !container.syntax.members) return [];
  const names = itemNames(memberItems(container));
  if (container.kind === 'module' && container.name !== 'object') return ['object', ...names];
  if (container.kind !== 'aggregate') return names;
  const generated = GENERATED_MEMBERS.filter(
    (name) => !names.includes(name) && speculate(() => generatedMember(container, name)),
  );
  return [...names, ...generated];
}

function inheritedNames(container: Container): string[] {
  const bases = container.kind === 'aggregate' ? directBases(container) : [];
  return bases.flatMap((base) => [...ownNames(base), ...inheritedNames(base)]);
}

/** Those of a template, as far as they are known without an instance. */
function writtenNames(members: readonly Declaration[]): string[] {
  return members.flatMap((member) => {
    if (member.kind === 'attributed') return writtenNames(member.members);
    const declares = ['function', 'variable', 'aggregate', 'enum', 'alias', 'template'].includes(member.kind);
    return declares && 'name' in member && member.name ? [member.name] : [];
  });
}

function memberNames(query: Query, inherited: boolean): Entity {
  const entity = query.one();
  const container = containerOf(entity);
  if (container) return query.texts(new Set([...ownNames(container), ...(inherited ? inheritedNames(container) : [])]));
  const symbol = symbolOf(entity);
  if (symbol?.kind === 'template') return query.texts(new Set(writtenNames(symbol.syntax.members)));
  return symbol?.kind === 'package' ? query.tuple([]) : query.expected('something that has members', entity);
}

/** Arguments are resolved as symbols, but a member of a variable is one of its value. */
function asBase(entity: Entity, scope: Scope): Entity {
  const isVariable = entity.kind === 'symbol' && entity.symbol.kind === 'variable';
  return (isVariable ? speculate(() => toValue(entity, scope)) : undefined) ?? entity;
}

function privileged(scope: Scope): Scope {
  return { ...scope, seesPrivate: true };
}

/** The hidden field of a nested aggregate, which `getMember` knows as `this`. */
function contextField(entity: Entity): Field | undefined {
  const aggregate = entity.kind === 'type' || isValue(entity) ? aggregateOf(entity.type) : undefined;
  return aggregate && contextOf(aggregate) && layoutOf(aggregate).context;
}

function memberNamed(query: Query, base: Entity, name: string, symbolic: boolean): Entity {
  const { loc } = query;
  const scope = privileged(query.scope);
  const container = name === 'object' ? containerOf(base) : undefined;
  const implicitImport = container?.kind === 'module' ? scope.compilation.modules.get(name) : undefined;
  if (implicitImport) return { kind: 'symbol', loc, symbol: implicitImport };
  const subject = asBase(base, scope);
  const context = name === 'this' ? contextField(subject) : undefined;
  if (!context) return resolveMember(subject, name, loc, scope, { symbolic });
  return isValue(subject) ? fieldOf(subject, context, loc) : { kind: 'symbol', loc, symbol: context.variable };
}

/** An interface also offers the overloads of all its bases, where a class has only the nearest. */
function inheritedOverloads(base: Entity, name: string, known: readonly Sym[], scope: Scope): Sym[] {
  const found = [...known];
  const isKnown = (fn: FunctionSymbol): boolean =>
    found.some((other) => other.kind === 'function' && sameType(writtenSignature(other), writtenSignature(fn)));
  const visit = (container: Container | undefined): void => {
    if (container?.kind !== 'aggregate' || container.keyword !== 'interface') return;
    const member = searchMember(container, name, scope);
    for (const fn of member ? overloadsOf(member) : []) if (fn.kind === 'function' && !isKnown(fn)) found.push(fn);
    for (const parent of directBases(container)) visit(parent);
  };
  visit(containerOf(base));
  return found;
}

function overloads(
  query: Query,
  [base, name]: readonly [Entity, Entity, ...Entity[]],
  keeps: (symbol: Sym) => boolean,
): Entity {
  const text = query.asText(name);
  const member = memberNamed(query, base, text, true);
  const symbol = member.kind === 'type' ? undefined : symbolOf(member);
  const candidates = inheritedOverloads(base, text, symbol ? overloadsOf(symbol) : [], privileged(query.scope));
  const reference = member.kind === 'symbol' ? member : ({ kind: 'symbol', loc: query.loc } as const);
  return query.tuple(
    candidates
      .filter(keeps)
      .toSorted((a, b) => Number(a.kind === 'template') - Number(b.kind === 'template'))
      .map((candidate) => ({ ...reference, symbol: candidate })),
  );
}

function methods(query: Query, test: (fn: FunctionSymbol) => boolean): Entity {
  return overloads(query, query.two(2, query.scope), (symbol) => symbol.kind === 'function' && test(symbol));
}

export const memberTraits: TraitTable = {
  allMembers: (query) => memberNames(query, true),
  derivedMembers: (query) => memberNames(query, false),
  getVirtualMethods: (query) => methods(query, isVirtual),
  getVirtualFunctions: (query) => methods(query, isVirtualOrFinal),

  hasMember(query) {
    const [base, named] = query.two();
    const name = query.asText(named);
    const scope = privileged(speculativeScope(query.scope));
    const container = isValue(base) ? undefined : containerOf(base);
    if (container && searchMember(container, name, scope)) return query.boolean(true);
    const found = speculate(() => resolveMember(asBase(base, scope), name, query.loc, scope, { noUfcs: true }));
    return query.boolean(found !== undefined);
  },

  getMember(query) {
    const [base, name] = query.two(2, privileged(query.scope));
    return memberNamed(query, base, query.asText(name), query.symbolic);
  },

  getOverloads(query) {
    const given = query.two(3, privileged(query.scope));
    const flag = given[2] && query.asValue(given[2]);
    if (flag && !isBool(flag.type)) query.expected('a `bool` as its third argument', flag);
    const withTemplates = flag !== undefined && constantInteger(flag, compileTimeScope(query.scope)) !== 0n;
    return overloads(query, given, ({ kind }) => kind === 'function' || (withTemplates && kind === 'template'));
  },

  getUnitTests(query) {
    const entity = query.one();
    const container = containerOf(entity) ?? query.expected('a module or an aggregate', entity);
    const tests = allMembers(container).filter((member) => member.kind === 'function' && member.role === 'unittest');
    return query.tuple(tests.map((symbol) => ({ kind: 'symbol', loc: query.loc, symbol })));
  },

  child(query) {
    const scope = privileged(query.scope);
    const [parent, child] = query.two(2, scope);
    if (parent.kind === 'type' || parent.kind === 'tuple') query.expected('a symbol or a value first', parent);
    const symbol = symbolOf(child) ?? query.expected('a symbol second', child);
    const base = asBase(parent, scope);
    const isCallable = symbol.kind === 'function' || symbol.kind === 'template' || symbol.kind === 'overloads';
    if (isCallable && child.kind === 'symbol' && isValue(base)) return { ...child, loc: query.loc, receiver: base };
    return memberEntity(base, symbol, query.loc, scope, query.symbolic);
  },
};
