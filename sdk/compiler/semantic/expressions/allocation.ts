// `new`.

import { baseOf, isVoid } from '../../model/classify.ts';
import { createAggregate, symbolBase } from '../../model/create.ts';
import { present, speculate } from '../../model/memo.ts';
import { contextOf, encloses, enclosingFunction } from '../../model/nesting.ts';
import { asRvalue, dereference, elementAt, fieldOf, initialize, lengthOf, nullValue } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { qualify, stripMods } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import { nestedScope } from '../../model/scope.ts';
import type { AggregateSymbol, Sym } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { aggregateType, IMMUTABLE, pointerTo, sizeType, sliceOf, type Type, VOID_POINTER } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { checkSymbol } from '../declarations/check.ts';
import { basesOf, isAbstractClass, isAbstractFunction, vtableOf } from '../declarations/classes.ts';
import { declaredFields, layoutOf } from '../declarations/layout.ts';
import { hasInitializer } from '../declarations/variables.ts';
import { searchAggregate } from '../names/members.ts';
import { noteMentions } from '../names/mentions.ts';
import { invariantsAfterInheritedConstructor } from '../statements/invariants.ts';
import { hasAliasing } from '../types/sizes.ts';
import { type CallSite, resolveCallSite } from './arguments.ts';
import { defaultElements } from './arrays.ts';
import { castTo } from './casts.ts';
import { constantOf } from './constants.ts';
import { callConstructor, construct, constructorsOf, constructStruct } from './construction.ts';
import { implicitly, isIsolatedCall, matchOf } from './conversions.ts';
import { needsConstruction } from './defaults.ts';
import { resolveMember } from './members.ts';
import { asType, resolve, resolveType, resolveValue, toValue, typeEntity } from './resolve.ts';
import { findThis } from './symbols.ts';
import { repeat, Steps } from './temporaries.ts';

function allocation(type: Type, element: Type | undefined, count: Expr | undefined, loc: Location): Expr {
  return { kind: 'allocate', loc, type, element, count, placement: { onStack: false } };
}

function contextValue(
  aggregate: AggregateSymbol,
  outer: Expr | undefined,
  loc: Location,
  scope: Scope,
): Expr | undefined {
  const context = contextOf(aggregate);
  const user = enclosingFunction(scope);
  if (context?.kind === 'function' && user && !scope.unevaluated && !encloses(context, user))
    fail(
      'no-context',
      loc,
      `class \`${aggregate.name}\` needs the frame of \`${context.name}\`, which is out of reach here`,
    );
  if (context?.kind !== 'aggregate') return context && { kind: 'frame', loc, type: VOID_POINTER, fn: context };
  const object =
    outer ?? findThis(context, loc, scope) ?? (scope.insideTypeof ? nullValue(aggregateType(context), loc) : undefined);
  if (!object)
    fail(
      'no-context',
      loc,
      `class \`${aggregate.name}\` is nested, so creating one needs an object of \`${context.name}\``,
    );
  return castTo(implicitly(object, qualify(aggregateType(context), object.type.mod), scope), aggregateType(context));
}

/** A class without constructors is constructed by the default one of the nearest base that has any. */
export function nearestConstructors(aggregate: AggregateSymbol | undefined): Sym | undefined {
  return aggregate && (constructorsOf(aggregate) ?? nearestConstructors(basesOf(aggregate).base));
}

function checkInstantiable(aggregate: AggregateSymbol, loc: Location): void {
  const { name } = aggregate;
  if (aggregate.keyword === 'interface')
    fail('construction', loc, `cannot create an instance of interface \`${name}\``);
  if (isAbstractClass(aggregate)) {
    const notes = vtableOf(aggregate)
      .filter(isAbstractFunction)
      .map((fn) => ({ message: `\`${fn.name}\` is not implemented`, loc: fn.loc }));
    fail('construction', loc, `cannot create an instance of abstract class \`${name}\``, notes);
  }
  const unset = constructorsOf(aggregate)
    ? undefined
    : declaredFields(aggregate).find((field) => !hasInitializer(field.variable) && needsConstruction(field.type));
  if (unset)
    fail(
      'disabled',
      loc,
      `default construction is disabled for \`${name}\`, because of field \`${unset.variable.name}\``,
    );
}

export function newObject(type: Type, site: CallSite, outer: Expr | undefined): Expr {
  const { loc, scope, values } = site;
  const base = baseOf(type);
  if (base.kind !== 'class') return fail('construction', loc, `${quoted(type)} is not a class`);
  const aggregate = base.symbol;
  checkInstantiable(aggregate, loc);
  if (outer && contextOf(aggregate)?.kind !== 'aggregate')
    fail('construction', loc, `class \`${aggregate.name}\` is not nested in a class`);
  const steps = new Steps(scope);
  const object = steps.value(allocation(base, undefined, undefined, loc));
  for (let at: AggregateSymbol | undefined = aggregate; at; at = basesOf(at).base) {
    const context = contextValue(at, outer, loc, scope);
    if (context) steps.add(initialize(fieldOf(object, present(layoutOf(at).context), loc), context));
  }
  const constructors = nearestConstructors(aggregate);
  if (values.length > 0 && !constructorsOf(aggregate))
    fail('construction', loc, `class \`${aggregate.name}\` has no constructor`);
  const call = constructors && callConstructor(constructors, object, site);
  if (call) steps.add(call, ...invariantsAfterInheritedConstructor(aggregate, object, scope));
  const unique =
    !contextOf(aggregate) && (!call || (call.kind === 'call' && isIsolatedCall(call, qualify(base, IMMUTABLE))));
  return { ...steps.finish(asRvalue(object)), loc, written: 'new', unique };
}

function newArray(type: Type, lengths: readonly Expr[], loc: Location, scope: Scope): Expr {
  const [written, ...inner] = lengths;
  if (type.kind !== 'slice') return fail('construction', loc, 'there are more lengths than the array has dimensions');
  if (!written) return fail('construction', loc, `\`new ${quoted(type).slice(1, -1)}\` needs a length`);
  const known = constantOf(written);
  if (known?.kind === 'integer' && known.value < 0n)
    fail('construction', written.loc, `the length of an array cannot be ${known.value}`);
  const steps = new Steps(scope);
  const [count, ...held] = [written, ...inner].map((length) =>
    steps.value(implicitly(length, sizeType(scope.compilation.target), scope)),
  );
  const array = steps.value(allocation(type, type.next, count, loc));
  if (held.length === 0) steps.add(...defaultElements(array, scope));
  else
    steps.add(
      repeat(lengthOf(array, scope), scope, (index) =>
        initialize(elementAt(array, index), newArray(type.next, held, loc, scope)),
      ),
    );
  return { ...steps.finish(asRvalue(array)), loc, written: 'new', unique: true };
}

function newValue(type: Type, site: CallSite): Expr {
  const { loc, scope } = site;
  const base = baseOf(type);
  if (isVoid(base) || base.kind === 'function' || base.kind === 'assoc')
    fail('construction', loc, `\`new\` cannot create ${quoted(type)}`);
  const value = type.kind === 'struct' ? constructStruct(type, type.symbol, site, false) : construct(type, site);
  const steps = new Steps(scope);
  const pointer = steps.value(allocation(pointerTo(type), type, undefined, loc));
  steps.add(initialize(dereference(pointer), value));
  const unique = !hasAliasing(stripMods(type)) || matchOf(value, qualify(type, IMMUTABLE)) > 0;
  return { ...steps.finish(asRvalue(pointer)), loc, written: 'new', unique };
}

function anonymousClass(syntax: Syntax.AggregateDeclaration, scope: Scope): Type {
  const symbol = createAggregate(symbolBase('__anonclass', syntax.loc, scope), syntax);
  noteMentions(syntax, scope);
  checkSymbol(symbol);
  return aggregateType(symbol);
}

export function resolveNew(syntax: Syntax.New, scope: Scope): Expr {
  const { loc, type: written } = syntax;
  const outer = syntax.outer && resolveValue(syntax.outer, scope);
  const site = resolveCallSite(syntax.arguments, loc, scope);
  if (written.kind === 'aggregate') return newObject(anonymousClass(written, scope), site, outer);
  const made =
    written.kind === 'member' && written.base.kind === 'index'
      ? speculate(() => resolveNew({ ...syntax, type: written.base }, scope))
      : undefined;
  // `new T[n].ptr` reads like a type.
  if (made?.type.kind === 'slice' && written.kind === 'member')
    return toValue(resolveMember(made, written.name, loc, scope), scope);
  const [dimension] = written.kind === 'index' && !outer ? written.arguments : [];
  if (written.kind === 'index' && dimension && dimension.kind !== 'interval') {
    const element = resolve(written.base, scope);
    const length = element.kind === 'type' ? resolve(dimension, scope) : undefined;
    if (length && length.kind !== 'type')
      return newArray(sliceOf(asType(element, loc)), [toValue(length, scope), ...site.values], loc, scope);
  }
  const type = resolveType(
    written,
    outer ? nestedScope(scope, { subject: typeEntity(outer.type, loc), body: undefined }) : scope,
  );
  const base = baseOf(type);
  if (
    (base.kind === 'class' || base.kind === 'struct') &&
    base.symbol.syntax.members &&
    searchAggregate(base.symbol, 'new')
  ) {
    fail('disabled', loc, `\`new\` is disabled for ${quoted(type)}`);
  }
  if (base.kind === 'class' || outer) return newObject(type, site, outer);
  if (base.kind === 'array')
    return newArray(sliceOf(base.next), [lengthOf(nullValue(base, loc), scope), ...site.values], loc, scope);
  return base.kind === 'slice' ? newArray(base, site.values, loc, scope) : newValue(type, site);
}
