// Partial ordering: of two templates that fit equally well, the one that accepts less wins.

import { bindName, createAggregate, symbolBase } from '../../model/create.ts';
import { speculate } from '../../model/memo.ts';
import { nestedScope, type Scope } from '../../model/scope.ts';
import type { TemplateSymbol } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import { aggregateType, Match, type Type } from '../../model/types.ts';
import { mentionedNames } from '../../syntax/mentioned-names.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { implicitly, matchOf } from '../expressions/conversions.ts';
import { defaultValue } from '../expressions/defaults.ts';
import { resolveType, resolveValue, typeEntity } from '../expressions/resolve.ts';
import { typeMatch } from '../types/convertible.ts';
import { Binding } from './parameters.ts';

function dummyArgument({ kind, name, loc, type }: Syntax.TemplateParameter, scope: Scope): Entity {
  const value =
    kind === 'value' && type ? speculate(() => defaultValue(resolveType(type, scope), loc, scope)) : undefined;
  const opaque = createAggregate(symbolBase(name, loc, scope), {
    kind: 'aggregate',
    loc,
    keyword: 'struct',
    name,
    bases: [],
    members: undefined,
  });
  const unknown = typeEntity(aggregateType(opaque), loc);
  return value ?? (kind === 'sequence' ? { kind: 'tuple', loc, elements: [unknown] } : unknown);
}

/** Where each parameter stands for something of which nothing is known. */
function dummyScope(template: TemplateSymbol): Scope {
  if (template.dummyScope) return template.dummyScope;
  const scope = nestedScope(template.scope, { speculative: true, compileTime: true });
  for (const parameter of template.syntax.parameters)
    bindName(scope, parameter.name, parameter.loc, dummyArgument(parameter, scope));
  template.dummyScope = scope;
  return scope;
}

/** Those that a user writes; the rest follow from the specialisations of these. */
function independentParameters({ syntax: { parameters } }: TemplateSymbol): Syntax.TemplateParameter[] {
  return parameters.filter(
    ({ name }, i) =>
      !parameters.slice(0, i).some(({ specialization }) => specialization && mentionedNames(specialization).has(name)),
  );
}

/** As in ldc2, `(T, U : T)` is tried on others without `T` and what follows it, since `U` could tell what `T` is. */
function leadingParameters(template: TemplateSymbol): Syntax.TemplateParameter[] {
  const parameters = independentParameters(template);
  const end = parameters.findIndex(({ name }, i) =>
    parameters.slice(i + 1).some(({ specialization }) => specialization && mentionedNames(specialization).has(name)),
  );
  return end < 0 ? parameters : parameters.slice(0, end);
}

function typeIn(syntax: Syntax.Expression | undefined, template: TemplateSymbol): Type | undefined {
  return syntax && speculate(() => resolveType(syntax, dummyScope(template)));
}

/** As in ldc2, a value parameter stands for its specialisation, or else for `.init`; so `long n` fits `int n`. */
function valueLevel(
  { type, specialization, loc }: Syntax.TemplateParameter,
  a: TemplateSymbol,
  to: Type | undefined,
): number {
  const [from, scope] = [typeIn(type, a), dummyScope(a)];
  if (!from || !to || from.kind === 'struct' || to.kind === 'struct') return Match.exact;
  const value = speculate(() =>
    specialization ? implicitly(resolveValue(specialization, scope), from, scope) : defaultValue(from, loc, scope),
  );
  return value ? matchOf(value, to) : typeMatch(from, to);
}

/** How well whatever `own` accepts fits `other`. */
function parameterLevel(
  own: Syntax.TemplateParameter,
  a: TemplateSymbol,
  other: Syntax.TemplateParameter,
  b: TemplateSymbol,
): number {
  const kindOf = ({ kind }: Syntax.TemplateParameter): string => (kind === 'this' ? 'type' : kind);
  const pattern = other.specialization;
  if (other.kind !== 'alias' && kindOf(own) !== kindOf(other)) return Match.none;
  if ((pattern && !own.specialization) || (other.kind === 'alias' && other.type && !own.type)) return Match.none;
  if (other.kind === 'value') return valueLevel(own, a, typeIn(other.type, b));
  const type = typeIn(own.specialization, a);
  if (!pattern) return other.kind === 'alias' && !type ? Match.exact : Match.convert;
  if (!type) return Match.exact;
  return speculate(() => Binding.of(b, b.loc, a.scope).specializationMatch(pattern, type)) ?? Match.none;
}

/** How well `b` accepts whatever `a` does. */
function levelAsArguments(a: TemplateSymbol, b: TemplateSymbol): number {
  const [own, others] = [leadingParameters(a), independentParameters(b)];
  let level: number = Match.exact;
  for (const [i, other] of others.entries()) {
    const parameter = own[i];
    if (other.kind === 'sequence') return Math.min(level, Match.convert);
    if (parameter ? parameter.kind === 'sequence' : !other.defaultValue) return Match.none;
    const ofDefault = other.kind === 'type' && !other.specialization ? Match.convert : Match.exact;
    level = Math.min(level, parameter ? parameterLevel(parameter, a, other, b) : ofDefault);
  }
  return own.length <= others.length ? level : Match.none;
}

/** Positive if `a` is the more specialised one, zero if neither is. */
export function compareTemplates(a: TemplateSymbol, b: TemplateSymbol): number {
  return a === b ? 0 : levelAsArguments(a, b) - levelAsArguments(b, a);
}
