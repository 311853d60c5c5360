// Inheritance: bases, vtables and overriding.

import { baseOf, sameParameters } from '../../model/classify.ts';
import { outsideMixins, thisAggregate } from '../../model/nesting.ts';
import { flattenEntities, quoted } from '../../model/print.ts';
import { modConverts } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import { ownedScope } from '../../model/scope.ts';
import type { AggregateSymbol, Bases, FunctionSymbol } from '../../model/symbols.ts';
import { type FunctionType, isSafe } from '../../model/types.ts';
import { fail, failOnBrokenSyntax } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { asType, resolveSymbolic } from '../expressions/resolve.ts';
import { visibilityOf } from '../names/access.ts';
import { allMembers, innerScope, invalidMembers, searchMember } from '../names/members.ts';
import { loadModule, objectClass } from '../names/modules.ts';
import { acceptsSameArguments } from '../types/convertible.ts';
import { hasBody, writtenSignature } from './functions.ts';
import { layoutOf } from './layout.ts';

const NO_BASES: Bases = { base: undefined, interfaces: [] };

export function isCppClass(aggregate: AggregateSymbol): boolean {
  return aggregate.attributes.linkage === 'C++';
}

/** A project's own `object.d` may do without one. */
function rootClass(scope: Scope, loc: Location): AggregateSymbol | undefined {
  const module = loadModule(scope.compilation, ['object'], loc);
  return searchMember(module, 'Object', module.scope) && objectClass(scope, 'Object', loc);
}

function resolveBases(aggregate: AggregateSymbol): Bases {
  const { syntax, loc, keyword, name } = aggregate;
  const scope = ownedScope(aggregate.scope, aggregate, false);
  const written = flattenEntities(syntax.bases.map((base) => resolveSymbolic(base, scope)));
  let base: AggregateSymbol | undefined;
  const interfaces: AggregateSymbol[] = [];
  for (const [i, entity] of written.entries()) {
    const type = baseOf(asType(entity, loc));
    if (type.kind !== 'class') fail('inheritance', loc, `${keyword} \`${name}\` cannot inherit from ${quoted(type)}`);
    const { symbol } = type;
    if (symbol.bases.running) fail('circular-reference', loc, `${keyword} \`${name}\` inherits from itself`);
    basesOf(symbol);
    if (interfaces.includes(symbol)) fail('inheritance', loc, `${keyword} \`${name}\` lists ${quoted(type)} twice`);
    if (symbol.keyword === 'interface') interfaces.push(symbol);
    else if (i === 0 && keyword === 'class') base = symbol;
    else fail('inheritance', loc, `${quoted(type)} is a class, so it can only be the first base of a class`);
  }
  const isRoot = name === 'Object' && aggregate.scope.module.name === 'object';
  const isCpp = isCppClass(aggregate);
  if (!base && keyword === 'class' && !isRoot && !isCpp) base = rootClass(scope, loc);
  return { base, interfaces };
}

export function basesOf(aggregate: AggregateSymbol): Bases {
  if (aggregate.keyword === 'struct' || aggregate.keyword === 'union') return NO_BASES;
  return aggregate.bases.get(aggregate, () => resolveBases(aggregate));
}

function parentsOf(aggregate: AggregateSymbol): readonly AggregateSymbol[] {
  const { base, interfaces } = aggregate.bases.running ? NO_BASES : basesOf(aggregate);
  return base ? [base, ...interfaces] : interfaces;
}

/** Also true of the class itself. */
export function isDerivedFrom(derived: AggregateSymbol, base: AggregateSymbol): boolean {
  return derived === base || parentsOf(derived).some((parent) => isDerivedFrom(parent, base));
}

export function inheritanceOffset(derived: AggregateSymbol, base: AggregateSymbol): number {
  if (derived === base || base.keyword === 'class') return 0;
  const [first] = basesOf(derived).interfaces;
  if (derived.keyword === 'interface' && first && isDerivedFrom(first, base)) return inheritanceOffset(first, base);
  const through = layoutOf(derived).interfaces.find(({ symbol }) => isDerivedFrom(symbol, base));
  if (through) return through.offset + inheritanceOffset(through.symbol, base);
  const parent = basesOf(derived).base;
  return parent ? inheritanceOffset(parent, base) : 0;
}

/** Whether it takes part in overriding, even if it is final. */
function isOverridableMethod(fn: FunctionSymbol): boolean {
  const home = outsideMixins(fn.scope.owner);
  if (home.kind !== 'aggregate' || (home.keyword !== 'class' && home.keyword !== 'interface')) return false;
  const visibility = visibilityOf(fn);
  return fn.role === 'function' && thisAggregate(fn) === home && visibility !== 'private' && visibility !== 'package';
}

export function isFinalFunction(fn: FunctionSymbol): boolean {
  const home = thisAggregate(fn);
  if (!home || home.keyword === 'struct' || home.keyword === 'union') return false;
  return fn.attributes.storage.has('final') || home.attributes.storage.has('final');
}

export function isVirtual(fn: FunctionSymbol): boolean {
  if (!isOverridableMethod(fn)) return false;
  return !isFinalFunction(fn) || fn.attributes.storage.has('override') || overriddenBy(fn).length > 0;
}

export function isAbstractFunction(fn: FunctionSymbol): boolean {
  if (!isOverridableMethod(fn)) return false;
  return fn.attributes.storage.has('abstract') || (thisAggregate(fn)?.keyword === 'interface' && !hasBody(fn));
}

function methodsOf(aggregate: AggregateSymbol): readonly FunctionSymbol[] {
  if (aggregate.methods) return aggregate.methods;
  const methods = allMembers(aggregate)
    .filter((member) => member.kind === 'function')
    .filter(isOverridableMethod);
  // More may come while a member is still being expanded.
  const { pending, mixins } = innerScope(aggregate).table;
  if (pending.length + mixins.length === 0) aggregate.methods = methods;
  return methods;
}

/** 0 when `own` cannot stand in for `inherited`; more for a closer fit. */
function overridingFit(own: FunctionSymbol, inherited: FunctionSymbol): number {
  if (own.name !== inherited.name) return 0;
  if (inherited.attributes.storage.has('@future') && !own.attributes.storage.has('override')) return 0;
  const a = writtenSignature(own);
  const b = writtenSignature(inherited);
  if (!acceptsSameArguments(a, b) || !modConverts(b.thisMod, a.thisMod)) return 0;
  return 1 + (a.thisMod === b.thisMod ? 1 : 0) + (sameParameters(a, b) ? 2 : 0);
}

function bestFit(candidates: readonly FunctionSymbol[], fit: (candidate: FunctionSymbol) => number) {
  let best: FunctionSymbol | undefined;
  let level = 0;
  for (const candidate of candidates) {
    const own = fit(candidate);
    if (own > level) [best, level] = [candidate, own];
  }
  return best;
}

/** The inherited method whose slot `fn` takes, unless a sibling fits that slot better. */
function replacedMethod(fn: FunctionSymbol, inherited: readonly FunctionSymbol[], siblings: readonly FunctionSymbol[]) {
  const replaced = bestFit(inherited, (candidate) => overridingFit(fn, candidate));
  if (!replaced) return undefined;
  const ownFirst = siblings.toSorted(
    (a, b) => Number(a.scope.owner.kind === 'instance') - Number(b.scope.owner.kind === 'instance'),
  );
  return bestFit(ownFirst, (sibling) => overridingFit(sibling, replaced)) === fn ? replaced : undefined;
}

function primaryBase(aggregate: AggregateSymbol): AggregateSymbol | undefined {
  const { base, interfaces } = basesOf(aggregate);
  return base ?? (aggregate.keyword === 'interface' || isCppClass(aggregate) ? interfaces[0] : undefined);
}

export function vtableOf(aggregate: AggregateSymbol): readonly FunctionSymbol[] {
  innerScope(aggregate);
  return aggregate.vtable.get(aggregate, () => {
    const primary = primaryBase(aggregate);
    const inherited = primary ? vtableOf(primary) : [];
    const table = [...inherited];
    const methods = methodsOf(aggregate);
    if (invalidMembers(aggregate).length > 0) failOnBrokenSyntax();
    for (const fn of methods) {
      const replaced = replacedMethod(fn, inherited, methods);
      if (replaced) table[inherited.indexOf(replaced)] = fn;
      else if (!isFinalFunction(fn)) table.push(fn);
    }
    return table;
  });
}

/** -1 for a final method that has no slot. */
export function vtableIndex(fn: FunctionSymbol): number {
  const home = thisAggregate(fn);
  return home ? vtableOf(home).indexOf(fn) : -1;
}

function interfaceMethods(aggregate: AggregateSymbol): FunctionSymbol[] {
  return parentsOf(aggregate).flatMap((parent) => [
    ...(parent.keyword === 'interface' ? methodsOf(parent).filter((fn) => !isFinalFunction(fn)) : []),
    ...interfaceMethods(parent),
  ]);
}

/** The methods that `fn` overrides or implements, its base class's first. */
export function overriddenBy(fn: FunctionSymbol): FunctionSymbol[] {
  const home = thisAggregate(fn);
  if (!home || !isOverridableMethod(fn)) return [];
  const primary = primaryBase(home);
  const replaced = primary && replacedMethod(fn, vtableOf(primary), methodsOf(home));
  const implemented = interfaceMethods(home).filter((method) => overridingFit(fn, method) > 0);
  return [...new Set([...(replaced ? [replaced] : []), ...implemented])];
}

export function implementationOf(aggregate: AggregateSymbol, method: FunctionSymbol): FunctionSymbol | undefined {
  for (let at: AggregateSymbol | undefined = aggregate; at; at = basesOf(at).base) {
    const found = bestFit(methodsOf(at), (candidate) => overridingFit(candidate, method));
    if (found) return found;
  }
  return undefined;
}

export function isAbstractClass(aggregate: AggregateSymbol): boolean {
  if (aggregate.keyword !== 'class') return false;
  return aggregate.attributes.storage.has('abstract') || vtableOf(aggregate).some(isAbstractFunction);
}

/** An override promises whatever the overridden method does, even if it says `@system`. */
export function inheritedGuarantees(fn: FunctionSymbol, written: FunctionType): FunctionType {
  if (thisAggregate(fn)?.vtable.running) return written;
  const bases = overriddenBy(fn).map((method) => inheritedGuarantees(method, writtenSignature(method)));
  if (bases.length === 0) return written;
  const promised = (guarantee: 'pure' | 'nothrow' | 'nogc'): boolean =>
    [written, ...bases].some((type) => type[guarantee]);
  const safety = !isSafe(written) && bases.some(isSafe) ? 'safe' : written.safety;
  return { ...written, safety, pure: promised('pure'), nothrow: promised('nothrow'), nogc: promised('nogc') };
}
