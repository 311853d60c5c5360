// Operator overloading: rewriting operators on aggregates into calls, and falling back on `alias this`.

import { aggregateOf, baseOf } from '../../model/classify.ts';
import { attempt, present, speculate } from '../../model/memo.ts';
import type { Scope } from '../../model/scope.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { Entity, Expr } from '../../model/tree.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { searchAggregate } from '../names/members.ts';
import { aliasThisValue } from './alias-this.ts';
import { callEntity } from './calls.ts';
import { applyTemplateArguments } from './members.ts';
import { chooseOverload, prefersReversed } from './overloads.ts';
import { memberEntity } from './symbols.ts';

export function hasOperator(operand: Expr, name: string): boolean {
  const aggregate = aggregateOf(operand.type);
  return aggregate?.syntax.members !== undefined && searchAggregate(aggregate, name) !== undefined;
}

export function operatorEntity(
  receiver: Entity,
  name: string,
  templateArguments: readonly Entity[] | undefined,
  loc: Location,
  scope: Scope,
) {
  const aggregate = receiver.kind === 'symbol' || receiver.kind === 'tuple' ? undefined : aggregateOf(receiver.type);
  const symbol = present(aggregate && searchAggregate(aggregate, name));
  const member = memberEntity(receiver, symbol, loc, scope, false);
  return templateArguments ? applyTemplateArguments(member, templateArguments, loc, scope, false) : member;
}

export function callOperator(
  receiver: Entity,
  name: string,
  templateArguments: readonly Entity[] | undefined,
  values: readonly Expr[],
  loc: Location,
  scope: Scope,
): Expr {
  return callEntity(operatorEntity(receiver, name, templateArguments, loc, scope), { loc, scope, values });
}

export function operatorName(operator: string, loc: Location): Entity[] {
  return [stringLiteral(operator, loc)];
}

export interface Rewrite {
  readonly name: string;
  readonly templateArguments?: readonly Entity[] | undefined;
}

/** How well the operator's overloads take the argument; an error if none does. */
function fitOf(receiver: Expr, { name, templateArguments }: Rewrite, argument: Expr, loc: Location, scope: Scope) {
  if (!hasOperator(receiver, name)) return undefined;
  return attempt(() => {
    const entity = operatorEntity(receiver, name, templateArguments, loc, scope);
    if (entity.kind !== 'symbol') return 'unranked';
    return chooseOverload(entity, { loc, scope, values: [argument] });
  });
}

export interface BinaryOverload {
  readonly call: Expr;
  readonly reversed: boolean;
}

/** `left.forward(right)` or `right.backward(left)`, whichever fits better. An error if one exists and neither fits. */
export function overloadedBinary(
  forward: Rewrite,
  backward: Rewrite,
  left: Expr,
  right: Expr,
  loc: Location,
  scope: Scope,
): BinaryOverload | CompileError | undefined {
  const direct = fitOf(left, forward, right, loc, scope);
  const isSameOperator = forward.name === backward.name && aggregateOf(left.type) === aggregateOf(right.type);
  const reverse = isSameOperator ? undefined : fitOf(right, backward, left, loc, scope);
  const [first, second] = [direct, reverse].map((fit) => (fit instanceof CompileError ? undefined : fit));
  if (!first && !second) return [direct, reverse].find((fit) => fit instanceof CompileError);
  const isRanked = typeof first === 'object' && typeof second === 'object';
  if (first && !(isRanked && prefersReversed(first, second, { loc, scope, values: [left] }))) {
    return { call: callOperator(left, forward.name, forward.templateArguments, [right], loc, scope), reversed: false };
  }
  return { call: callOperator(right, backward.name, backward.templateArguments, [left], loc, scope), reversed: true };
}

/** Tries the operation again with each operand's `alias this`. */
export function retryThroughAliasThis(
  left: Expr,
  right: Expr | undefined,
  scope: Scope,
  retry: (left: Expr, right: Expr) => Expr,
) {
  const { retrying } = scope.compilation;
  const pair = [aggregateOf(left.type), right && aggregateOf(right.type)] as const;
  if ((!pair[0] && !pair[1]) || retrying.some(([a, b]) => a === pair[0] && b === pair[1])) return undefined;
  retrying.push(pair);
  try {
    const inner = aliasThisValue(left, scope);
    const viaLeft = inner && speculate(() => retry(inner, right ?? inner));
    const other = viaLeft || !right ? undefined : aliasThisValue(right, scope);
    return viaLeft ?? (other && speculate(() => retry(left, other)));
  } finally {
    retrying.pop();
  }
}

export function isAggregateValue(e: Expr): boolean {
  const { kind } = baseOf(e.type);
  return kind === 'struct' || kind === 'class';
}
