// What a symbol stands for where it is named, and the `this` that its use needs.

import { aggregateOf, baseOf, isArithmetic } from '../../model/classify.ts';
import { present } from '../../model/memo.ts';
import {
  contextOf,
  declaringAggregate,
  enclosingAggregate,
  enclosingFunction,
  enclosingMethod,
  thisAggregate,
} from '../../model/nesting.ts';
import { dereference, fieldOf, hasSideEffects, nullValue, retype, sequence, unsafe } from '../../model/nodes.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { isMutable, modOfStorage, qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol, EnumMemberSymbol, Field, Sym, VariableSymbol } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type SymbolEntity } from '../../model/tree.ts';
import { aggregateType, pointerTo, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { aliasTarget } from '../declarations/aliases.ts';
import { basesOf, isDerivedFrom } from '../declarations/classes.ts';
import { enumMemberValue, enumType } from '../declarations/enums.ts';
import { fieldsOverlap, layoutOf } from '../declarations/layout.ts';
import { declaredType, hasInitializer, initializerOf, variableType } from '../declarations/variables.ts';
import { soleMeaning } from '../names/members.ts';
import { hasPointers } from '../types/sizes.ts';
import { callValue } from './calls.ts';
import { castTo } from './casts.ts';
import { isLiteral } from './constants.ts';
import { Steps, variableRef } from './temporaries.ts';

/** An lvalue that exists only to be asked about. */
export function placeholder(type: Type, loc: Location): Expr {
  return dereference(nullValue(pointerTo(type), loc));
}

/** The enclosing object or frame of a nested class or struct, if it has one. */
export function outerOf(value: Expr, loc: Location): Expr | undefined {
  for (let at = aggregateOf(value.type); at; at = basesOf(at).base) {
    if (contextOf(at)) return fieldOf(value, present(layoutOf(at).context), loc);
  }
  return undefined;
}

/** The nearest `this`, or `outer` of it, that is a `home`. */
export function findThis(home: AggregateSymbol, loc: Location, scope: Scope): Expr | undefined {
  let method = enclosingMethod(scope);
  while (method?.thisVariable) {
    let value: Expr | undefined = variableRef(method.thisVariable, loc);
    let aggregate = thisAggregate(method);
    for (let at = aggregate; value && at; at = value && aggregateOf(value.type)) {
      if (isDerivedFrom(at, home)) return value;
      aggregate = at;
      value = at.keyword === 'class' ? outerOf(value, loc) : undefined;
    }
    method = aggregate && contextOf(aggregate)?.kind === 'function' ? enclosingMethod(aggregate.scope) : undefined;
  }
  return undefined;
}

export function requireThis(home: AggregateSymbol, member: Sym, entity: SymbolEntity, scope: Scope): Expr {
  const { receiver, loc, through } = entity;
  for (let value = receiver; value; value = outerOf(value, loc)) {
    const own = aggregateOf(value.type);
    if (own && isDerivedFrom(own, home)) return value;
  }
  const found = findThis(home, loc, scope);
  if (found) return found;
  if (scope.insideTypeof) return placeholder(qualify(aggregateType(home), through?.mod ?? 0), loc);
  return fail('no-context', loc, `${describeSymbol(member)} needs a \`this\` of type \`${home.name}\``);
}

export function resolveThis(loc: Location, scope: Scope): Expr {
  const variable = enclosingMethod(scope)?.thisVariable;
  if (variable) return variableRef(variable, loc);
  const aggregate =
    scope.insideTypeof || (scope.unevaluated && !enclosingFunction(scope)) ? enclosingAggregate(scope) : undefined;
  return aggregate
    ? placeholder(aggregateType(aggregate), loc)
    : fail('no-context', loc, '`this` exists only in a method that is not static');
}

export function resolveSuper(loc: Location, scope: Scope): Expr {
  const self = resolveThis(loc, scope);
  const aggregate = aggregateOf(self.type);
  const base =
    (aggregate && basesOf(aggregate).base) ?? fail('no-context', loc, `${quoted(self.type)} has no base class`);
  return { ...castTo(self, qualify(aggregateType(base), self.type.mod)), written: 'super' };
}

export function fieldAccess(base: Expr, field: Field, loc: Location, scope: Scope): Expr {
  const known =
    base.kind === 'structLiteral' && !field.overlapped && isLiteral(base)
      ? base.fields[layoutOf(present(aggregateOf(base.type))).fields.indexOf(field)]
      : undefined;
  const value = fieldOf(base, field, loc);
  if (known && (isArithmetic(known.type) || known.kind === 'string') && baseOf(known.type).kind !== 'array')
    return { ...retype(known, value.type), loc };
  const sharesBytes = (): boolean =>
    layoutOf(present(declaringAggregate(field.variable))).fields.some((other) => fieldsOverlap(field, other));
  if (field.overlapped && hasPointers(field.type) && sharesBytes())
    return unsafe(value, 'using a pointer that overlaps another field');
  const isMisaligned = field.offset % scope.compilation.target.pointerSize !== 0 && hasPointers(field.type);
  return isMisaligned ? unsafe(value, 'using a misaligned pointer') : value;
}

function fieldValue(base: Expr, variable: VariableSymbol, loc: Location, scope: Scope): Expr {
  const home = present(declaringAggregate(variable));
  // Asking for the type of a field must not need the layout, which may be what is asking.
  if ((scope.unevaluated || scope.insideTypeof) && !home.layout.peek()) {
    return fieldOf(
      base,
      { variable, type: variableType(variable), offset: 0, size: 0, bits: undefined, overlapped: false },
      loc,
    );
  }
  // No D file shows this: an earlier check refuses every known way here.
  const field =
    layoutOf(home).byVariable.get(variable) ??
    fail('circular-reference', loc, `field \`${variable.name}\` is used before \`${home.name}\` is complete`);
  return fieldAccess(base, field, loc, scope);
}

function constantValue(symbol: VariableSymbol | EnumMemberSymbol, loc: Location): Expr {
  if (symbol.kind === 'enumMember') return { ...enumMemberValue(symbol), loc };
  const value = initializerOf(symbol) ?? fail('no-value', loc, `the constant \`${symbol.name}\` has no value`);
  return { ...(value.kind === 'lambda' ? value : retype(value, variableType(symbol))), loc, unsafe: undefined };
}

export function valueOfVariable(entity: SymbolEntity, symbol: VariableSymbol | EnumMemberSymbol, scope: Scope): Expr {
  const { loc, receiver } = entity;
  if (symbol.attributes.storage.has('@disable')) fail('disabled', loc, `${describeSymbol(symbol)} is disabled`);
  const effects = receiver && hasSideEffects(receiver) && !scope.compileTime && !scope.unevaluated ? [receiver] : [];
  if (symbol.kind === 'enumMember' || symbol.role === 'manifest') return sequence(effects, constantValue(symbol, loc));
  const isFixedField =
    symbol.role === 'field' &&
    scope.compileTime &&
    !scope.unevaluated &&
    !receiver &&
    hasInitializer(symbol) &&
    !isMutable(variableType(symbol));
  if (isFixedField) return constantValue(symbol, loc);
  if (symbol.role === 'field')
    return fieldValue(requireThis(present(declaringAggregate(symbol)), symbol, entity, scope), symbol, loc, scope);
  const value = variableRef(symbol, loc);
  if (symbol.attributes.storage.has('lazy')) return callValue(value, { loc, scope, values: [] });
  return sequence(effects, value);
}

/** What `entity` names, reached in the way that `route` was. */
export function namedLike(
  { symbol, templateArguments }: SymbolEntity,
  route: Partial<SymbolEntity>,
  loc: Location,
): SymbolEntity {
  const { receiver, firstArgument, nextArguments, direct, through } = route;
  return { kind: 'symbol', loc, symbol, templateArguments, receiver, firstArgument, nextArguments, direct, through };
}

/** A field that has no `this` here stays a symbol: it can still be asked for its type or offset. */
function settle(entity: SymbolEntity, scope: Scope): Entity {
  const { symbol, loc, receiver } = entity;
  if (symbol.kind !== 'variable' && symbol.kind !== 'enumMember') return entity;
  const home = symbol.kind === 'variable' && symbol.role === 'field' ? declaringAggregate(symbol) : undefined;
  return home && !receiver && !findThis(home, loc, scope) ? entity : valueOfVariable(entity, symbol, scope);
}

/** Something that was resolved elsewhere, such as an alias's target, as it is when named here. */
export function relocate(entity: Entity, loc: Location, scope: Scope, symbolic: boolean): Entity {
  if (entity.kind === 'type') return { kind: 'type', loc, type: entity.type, parameter: entity.parameter };
  const moved =
    entity.loc === loc ? entity : entity.kind === 'symbol' ? namedLike(entity, entity, loc) : { ...entity, loc };
  return moved.kind === 'symbol' && !symbolic && !moved.firstArgument ? settle(moved, scope) : moved;
}

/** Gives members the object, or the qualified type, that they were named through. */
function attach(entity: Entity, base: Entity, scope: Scope): Entity {
  if (base.kind === 'symbol' && !base.receiver && !base.firstArgument && !base.direct) return entity;
  if (entity.kind === 'tuple') {
    const needsObject = entity.elements.length === 0 || entity.elements.some((element) => element.kind === 'symbol');
    const steps = new Steps(scope);
    const object =
      needsObject && isValue(base) && hasSideEffects(base) && !scope.compileTime ? steps.place(base) : base;
    const elements = entity.elements.map((element) => attach(element, object, scope));
    return { ...entity, elements, setup: steps.list.length > 0 ? steps.list : entity.setup };
  }
  if (entity.kind !== 'symbol' || base.kind === 'tuple') return entity;
  if (base.kind === 'symbol') return namedLike(entity, base, entity.loc);
  if (base.kind === 'type')
    return namedLike(entity, { receiver: entity.receiver, direct: true, through: base.type }, entity.loc);
  return namedLike(entity, { receiver: base, direct: base.written === 'super' }, entity.loc);
}

/** An alias names a declaration, never the object that it was reached through. */
export function detached(entity: Entity): Entity {
  if (entity.kind === 'tuple') return { kind: 'tuple', loc: entity.loc, elements: entity.elements.map(detached) };
  if (entity.kind === 'field') return { kind: 'symbol', loc: entity.loc, symbol: entity.field.variable };
  if (entity.kind === 'variable') return { kind: 'symbol', loc: entity.loc, symbol: entity.variable };
  if (entity.kind !== 'symbol' || !(entity.receiver || entity.direct) || entity.receiver?.kind === 'defaultValue')
    return entity;
  return { kind: 'symbol', loc: entity.loc, symbol: entity.symbol, templateArguments: entity.templateArguments };
}

function meaningOf(symbol: Sym, loc: Location): Entity {
  switch (symbol.kind) {
    case 'alias':
      return aliasTarget(symbol);
    case 'overloads': {
      const sole = soleMeaning(symbol, loc);
      return sole ? meaningOf(sole, loc) : { kind: 'symbol', loc, symbol };
    }
    case 'aggregate':
      return { kind: 'type', loc, type: qualify(aggregateType(symbol), modOfStorage(symbol.attributes.storage)) };
    case 'enum':
      return { kind: 'type', loc, type: enumType(symbol) };
    case 'variable': {
      const parts = symbol.type.running ? undefined : declaredType(symbol);
      if (!Array.isArray(parts)) return { kind: 'symbol', loc, symbol };
      return { kind: 'tuple', loc, elements: parts.map((part) => ({ kind: 'symbol', loc, symbol: part })) };
    }
    default:
      return { kind: 'symbol', loc, symbol };
  }
}

export function entityOfSymbol(symbol: Sym, loc: Location, scope: Scope, symbolic: boolean): Entity {
  return relocate(meaningOf(symbol, loc), loc, scope, symbolic);
}

function isNamedPlace(e: Expr): boolean {
  if (e.kind === 'field') return isNamedPlace(e.base);
  return (
    e.kind === 'variable' || (e.kind === 'dereference' && baseOf(e.type).kind === 'struct' && isNamedPlace(e.operand))
  );
}

export function memberEntity(base: Entity, symbol: Sym, loc: Location, scope: Scope, symbolic: boolean): Entity {
  const member = attach(meaningOf(symbol, loc), base, scope);
  const isFieldOfValue =
    member.kind === 'symbol' && member.symbol.kind === 'variable' && member.symbol.role === 'field' && isValue(base);
  return relocate(member, loc, scope, symbolic && !(isFieldOfValue && !isNamedPlace(base)));
}
