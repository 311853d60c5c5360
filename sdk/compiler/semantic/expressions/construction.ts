// `T(arguments)`: constructors, static `opCall`, struct literals and scalar construction.

import { aggregateOf, baseOf, isVoid } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { asRvalue, initialize } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol, Sym } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { noteUse } from '../checks/deprecations.ts';
import { declaredFields, fieldsOverlap, layoutOf } from '../declarations/layout.ts';
import { copyConstructorsOf } from '../declarations/special-members.ts';
import { hasInitializer } from '../declarations/variables.ts';
import { isVisible } from '../names/access.ts';
import { suggestion } from '../names/lookup.ts';
import { innerScope, overloadsOf, searchAggregate, searchTable } from '../names/members.ts';
import type { CallSite } from './arguments.ts';
import { callEntity } from './calls.ts';
import { implicitly, matchOf } from './conversions.ts';
import { blankValue, completeLiteral, defaultValue, freshValue, needsConstruction } from './defaults.ts';
import { initialValue, passedValue } from './initializers.ts';
import { callOperator, operatorEntity } from './operators.ts';
import { chooseOverload } from './overloads.ts';
import { typeEntity } from './resolve.ts';
import { build } from './temporaries.ts';

/** Its own; a class does not inherit constructors. */
export function constructorsOf(aggregate: AggregateSymbol): Sym | undefined {
  return searchTable(innerScope(aggregate).table, '__ctor');
}

/** One that is neither a copy constructor nor disabled. */
export function hasOwnConstructor(aggregate: AggregateSymbol): boolean {
  const all = constructorsOf(aggregate);
  const isOrdinary = (symbol: Sym): boolean =>
    !symbol.attributes.storage.has('@disable') &&
    !(symbol.kind === 'function' && copyConstructorsOf(aggregate).includes(symbol));
  return all !== undefined && overloadsOf(all).some(isOrdinary);
}

export interface FieldValue {
  readonly name: string | undefined;
  readonly loc: Location;
  readonly resolve: (type: Type) => Expr;
}

export function structLiteral(
  type: Type,
  aggregate: AggregateSymbol,
  written: readonly FieldValue[],
  loc: Location,
  scope: Scope,
): Expr {
  const fields = declaredFields(aggregate);
  const given: (Expr | undefined)[] = layoutOf(aggregate).fields.map(() => undefined);
  let position = 0;
  for (const { name, loc: at, resolve } of written) {
    const member = name ? searchAggregate(aggregate, name) : undefined;
    if (member || name) position = fields.findIndex((field) => member && overloadsOf(member).includes(field.variable));
    if (name && position < 0)
      fail(
        'no-such-member',
        at,
        `${quoted(type)} has no field \`${name}\`${suggestion(
          name,
          fields.map((field) => field.variable.name),
        )}`,
      );
    const field =
      fields[position] ??
      fail('construction', at, `${quoted(type)} has only ${fields.length} field${fields.length === 1 ? '' : 's'}`);
    if (name) noteUse(field.variable, at, scope);
    if (given[position]) fail('construction', at, `field \`${field.variable.name}\` is initialised twice`);
    const rival = field.overlapped ? fields.find((other, i) => given[i] && fieldsOverlap(field, other)) : undefined;
    if (rival)
      fail(
        'construction',
        at,
        `fields \`${rival.variable.name}\` and \`${field.variable.name}\` overlap, so only one can be initialised`,
      );
    given[position++] = resolve(qualify(field.type, type.mod));
  }
  const missing = fields.find(
    (field, i) => !given[i] && !field.overlapped && !hasInitializer(field.variable) && needsConstruction(field.type),
  );
  if (missing)
    fail(
      'construction',
      loc,
      `field \`${missing.variable.name}\` must be initialised, because ${quoted(missing.type)} has no default construction`,
    );
  return completeLiteral(type, aggregate, given, loc, scope);
}

export function callConstructor(symbol: Sym, receiver: Expr, site: CallSite): Expr {
  if (!isVisible(symbol, site.scope))
    fail(
      'not-visible',
      site.loc,
      `the constructor of ${quoted(receiver.type)} is not visible from module \`${site.scope.module.path.join('.')}\``,
    );
  return callEntity({ kind: 'symbol', loc: site.loc, symbol, receiver, direct: true }, site);
}

/** `usesOpCall` is false for `new`, which only ever constructs. */
export function constructStruct(type: Type, aggregate: AggregateSymbol, site: CallSite, usesOpCall: boolean): Expr {
  const { loc, scope, values, names } = site;
  if (!aggregate.syntax.members) fail('construction', loc, `the opaque struct ${quoted(type)} cannot be constructed`);
  const constructors = constructorsOf(aggregate);
  const [first] = values;
  const isCopy = values.length === 1 && first && aggregateOf(first.type) === aggregate;
  const isOrdinary = hasOwnConstructor(aggregate);
  const fits = (symbol: Sym): boolean =>
    speculate(() => chooseOverload({ kind: 'symbol', loc, symbol }, site)) !== undefined;
  if (constructors && first && (isOrdinary || isCopy || fits(constructors))) {
    const viaConstructor = () =>
      build(type, loc, scope, (place) => [
        initialize(place, blankValue(type, loc, scope)),
        callConstructor(constructors, place, site),
      ]);
    return isCopy && !isOrdinary ? (speculate(viaConstructor) ?? passedValue(first, type, scope)) : viaConstructor();
  }
  if (usesOpCall && !isOrdinary && searchAggregate(aggregate, 'opCall'))
    return callEntity(operatorEntity(typeEntity(type, loc), 'opCall', undefined, loc, scope), site);
  if (!first) freshValue(type, loc, scope);
  const fields = values.map((value, i) => ({
    name: names?.[i],
    loc: value.loc,
    resolve: (to: Type) =>
      baseOf(to).kind === 'array' ? initialValue(value, to, scope) : passedValue(value, to, scope),
  }));
  return structLiteral(type, aggregate, fields, loc, scope);
}

export function construct(type: Type, site: CallSite): Expr {
  const { loc, scope, values } = site;
  const base = baseOf(type);
  const [value] = values;
  if (type.kind === 'enum' && value && values.length === 1 && matchOf(value, type))
    return implicitly(value, type, scope);
  if (base.kind === 'struct') return constructStruct(base, base.symbol, site, true);
  if (base.kind === 'class') {
    if (!searchAggregate(base.symbol, 'opCall'))
      fail('construction', loc, `${quoted(type)} is a class; create one with \`new\``);
    return callOperator(typeEntity(type, loc), 'opCall', undefined, values, loc, scope);
  }
  if (isVoid(type) || values.length > 1 || site.names)
    fail('construction', loc, `${quoted(type)} cannot be constructed from these arguments`);
  return value ? asRvalue(implicitly(value, type, scope)) : defaultValue(type, loc, scope);
}
