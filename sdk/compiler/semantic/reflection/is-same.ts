// `__traits(isSame)`: the identity of symbols, types and values, and the equivalence of function literals.

import { sameParameters, sameType } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { type Scope, speculativeScope, unevaluatedScope } from '../../model/scope.ts';
import type { Sym } from '../../model/symbols.ts';
import { type Entity, isValue } from '../../model/tree.ts';
import { PLACE_KEYS } from '../../syntax/place-keys.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { isConstantSymbol } from '../declarations/attributes.ts';
import { writtenSignature } from '../declarations/functions.ts';
import { constantOf } from '../expressions/constants.ts';
import { resolveSymbolic, resolveValue } from '../expressions/resolve.ts';
import { overloadsOf } from '../names/members.ts';
import { resolveArguments, sameEntity } from '../templates/arguments.ts';
import { firstSymbol, type Query } from './query.ts';

/** A function literal whose body is one expression. */
interface Lambda {
  readonly symbol: Sym;
  readonly parameters: readonly Syntax.Parameter[];
  readonly result: Syntax.Expression;
}

function lambdaOf(symbol: Sym): Lambda | undefined {
  const syntax = symbol.kind === 'template' && symbol.literal ? symbol.syntax.members[0] : undefined;
  const declaration = symbol.kind === 'function' && symbol.role === 'literal' ? symbol.syntax : syntax;
  if (declaration?.kind !== 'function') return undefined;
  const [only, ...others] = declaration.body?.statements ?? [];
  if (only?.kind !== 'return' || !only.value || others.length > 0) return undefined;
  return { symbol, parameters: declaration.parameters, result: only.value };
}

const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null;
const isIdentifier = (value: unknown): value is Syntax.Identifier => isRecord(value) && value.kind === 'identifier';

/** What a name in the literal stands for: the number of a parameter, or something outside. */
function meaning(name: Syntax.Identifier, { symbol, parameters }: Lambda): Entity | string | undefined {
  const index = parameters.findIndex((parameter) => parameter.name === name.name);
  if (index >= 0) return `parameter ${index}`;
  const inferred = symbol.kind === 'template' ? symbol.syntax.parameters : [];
  if (inferred.some((parameter) => parameter.name === name.name)) return 'inferred type';
  const scope: Scope = speculativeScope(symbol.scope);
  const entity = speculate(() => resolveSymbolic(name, scope));
  const isVariable = entity?.kind === 'symbol' && entity.symbol.kind === 'variable' && !isConstantSymbol(entity.symbol);
  if (isVariable) return undefined;
  return entity?.kind === 'symbol' && isConstantSymbol(entity.symbol) ? resolveValue(name, scope) : entity;
}

function sameSyntax(x: unknown, y: unknown, a: Lambda, b: Lambda): boolean {
  if (isIdentifier(x) && isIdentifier(y)) {
    const [left, right] = [meaning(x, a), meaning(y, b)];
    if (typeof left === 'object' && typeof right === 'object') return areSame(left, right);
    return left !== undefined && left === right;
  }
  if (!isRecord(x) || !isRecord(y)) return x === y;
  const keys = new Set([...Object.keys(x), ...Object.keys(y)]);
  return [...keys].every((key) => PLACE_KEYS.has(key) || sameSyntax(x[key], y[key], a, b));
}

function sameLambda(a: Lambda, b: Lambda): boolean {
  const shape = ({ parameters }: Lambda): unknown => parameters.map(({ storage, type }) => [storage, type]);
  const takeTheSame =
    a.symbol.kind === 'function' && b.symbol.kind === 'function'
      ? sameParameters(writtenSignature(a.symbol), writtenSignature(b.symbol))
      : sameSyntax(shape(a), shape(b), a, b);
  return takeTheSame && sameSyntax(a.result, b.result, a, b);
}

function areSame(a: Entity, b: Entity): boolean {
  if (a.kind === 'type' && b.kind === 'type' && sameType(a.type, b.type)) return true;
  const [own, others] = [a, b].map((entity) =>
    entity.kind === 'symbol' && entity.symbol.kind === 'overloads' ? overloadsOf(entity.symbol) : [],
  );
  if (own?.length && own.length === others?.length && own.every((member) => others.includes(member))) return true;
  const [x, y] = [firstSymbol(a), firstSymbol(b)];
  if (x && y) {
    if (x === y) return isPartialInstance(a) || isPartialInstance(b) ? sameEntity(a, b) : true;
    const [left, right] = [lambdaOf(x), lambdaOf(y)];
    return left && right ? sameLambda(left, right) : standsForInstance(x, y) || standsForInstance(y, x);
  }
  const [left, right] = [a, b].map((entity) => (isValue(entity) ? constantOf(entity) : undefined));
  return left !== undefined && right !== undefined && sameEntity(left, right);
}

function isPartialInstance(entity: Entity): boolean {
  return entity.kind === 'symbol' && entity.templateArguments !== undefined;
}

/** An eponymous member is what its instance's name means. */
function standsForInstance(member: Sym, instance: Sym): boolean {
  return (
    instance.kind === 'instance' && !instance.mixin && member.scope.owner === instance && member.name === instance.name
  );
}

export function isSame(query: Query): Entity {
  const written = query.syntax.arguments;
  if (written.length !== 2) {
    const [a, b] = query.two();
    return query.boolean(areSame(a, b));
  }
  const [left = [], right = []] = written.map((syntax) => resolveArguments([syntax], unevaluatedScope(query.scope)));
  const matches = (entity: Entity, i: number): boolean => {
    const other = right[i];
    return other !== undefined && areSame(entity, other);
  };
  return query.boolean(left.length === right.length && left.every(matches));
}
