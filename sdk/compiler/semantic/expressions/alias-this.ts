// `alias this`: the member that stands in for its aggregate when nothing else fits.

import { aggregateOf, baseOf, sameType } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { type Scope, speculativeScope } from '../../model/scope.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import type { Entity, Expr, TupleEntity } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { noteAliasThis } from '../checks/deprecations.ts';
import { basesOf } from '../declarations/classes.ts';
import { ALIAS_THIS, expandFor, innerScope, searchAggregate } from '../names/members.ts';
import { toValue } from './resolve.ts';
import { memberEntity } from './symbols.ts';
import { temporary, variableRef } from './temporaries.ts';

function ownAliasThis(scope: Scope): string | undefined {
  const { table } = scope;
  expandFor(table, ALIAS_THIS);
  return table.aliasThis[0]?.name ?? table.mixins.map((mixin) => ownAliasThis(innerScope(mixin))).find(Boolean);
}

export function aliasThisName(aggregate: AggregateSymbol): string | undefined {
  const own = ownAliasThis(innerScope(aggregate));
  const base = own || aggregate.bases.running ? undefined : basesOf(aggregate).base;
  return base ? aliasThisName(base) : own;
}

/** Of a value or of a type. */
export function aliasThisMember(base: Entity, scope: Scope): Entity | undefined {
  const aggregate = base.kind === 'symbol' || base.kind === 'tuple' ? undefined : aggregateOf(base.type);
  const name = aggregate && aliasThisName(aggregate);
  const symbol = aggregate && name ? searchAggregate(aggregate, name) : undefined;
  if (aggregate && symbol) noteAliasThis(aggregate, symbol, base.loc, scope);
  return symbol && memberEntity(base, symbol, base.loc, { ...scope, seesPrivate: true }, false);
}

export function aliasThisValue(base: Expr, scope: Scope): Expr | undefined {
  const member = aliasThisMember(base, scope);
  return member && member.kind !== 'tuple' && member.kind !== 'type'
    ? speculate(() => toValue(member, scope))
    : undefined;
}

export function aliasThisType(type: Type): Type | undefined {
  if (type.kind !== 'struct' && type.kind !== 'class' && type.kind !== 'enum') return undefined;
  const aggregate = aggregateOf(type);
  if (!aggregate || aggregate.seeksAliasThis || !aliasThisName(aggregate)) return undefined;
  const scope = speculativeScope(innerScope(aggregate));
  const value = variableRef(temporary(baseOf(type), aggregate.loc, scope), aggregate.loc);
  aggregate.seeksAliasThis = true;
  try {
    return speculate(() => aliasThisValue(value, scope))?.type;
  } finally {
    aggregate.seeksAliasThis = false;
  }
}

/** The value, then what its `alias this` gives, and so on, until a type comes round again. */
export function* aliasThisChain(start: Expr, scope: Scope): Generator<Expr> {
  const seen: Type[] = [];
  for (let value: Expr | undefined = start; value; value = aliasThisValue(value, scope)) {
    const { type } = value;
    if (seen.some((other) => sameType(other, type))) return;
    yield value;
    if (!aggregateOf(type)) return;
    seen.push(type);
  }
}

export function expandAliasThisTuple(start: Expr, scope: Scope): TupleEntity | undefined {
  for (const value of aliasThisChain(start, scope)) {
    const member = aliasThisMember(value, scope);
    if (member?.kind === 'tuple') return member;
  }
  return undefined;
}
