// `__traits(compiles)`.

import { attempt, rethrow } from '../../model/memo.ts';
import { thisAggregate } from '../../model/nesting.ts';
import { flattenEntities } from '../../model/print.ts';
import { nestedScope, type Scope, speculativeScope } from '../../model/scope.ts';
import type { Sym } from '../../model/symbols.ts';
import { type Entity, isValue, type SymbolEntity } from '../../model/tree.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { checkSpeculativeEffects } from '../checks/guarantees.ts';
import { knownTypeOf } from '../checks/shared-questions.ts';
import { aliasTarget } from '../declarations/aliases.ts';
import { runAssertions } from '../declarations/check.ts';
import { hasBody } from '../declarations/functions.ts';
import { layoutOf } from '../declarations/layout.ts';
import { resolve, resolveSymbolic, symbolOf, toValue } from '../expressions/resolve.ts';
import { allMembers, memberItems, overloadsOf } from '../names/members.ts';
import { bodyOf } from '../statements/body.ts';
import type { Query } from './query.ts';

/** Naming a property calls it, and so does naming a free function after a dot. */
function isImplicitCall({ symbol, firstArgument, receiver, direct }: SymbolEntity): boolean {
  if (firstArgument) return true;
  if (direct && !receiver && overloadsOf(symbol).every((fn) => fn.kind === 'function' && thisAggregate(fn)))
    return false;
  return overloadsOf(symbol).some(
    (candidate) => candidate.kind === 'function' && candidate.attributes.storage.has('@property'),
  );
}

/** Analysis is on demand, so a new instance has not yet had the chance to fail. */
function analyseInstance(symbol: Sym | undefined, withBodies: boolean): void {
  if (symbol?.kind === 'function') knownTypeOf(symbol);
  if (symbol?.kind === 'instance') runAssertions(memberItems(symbol), true);
  if (symbol?.kind !== 'aggregate' || !symbol.syntax.members) return;
  runAssertions(memberItems(symbol), true);
  layoutOf(symbol);
  for (const member of allMembers(symbol)) {
    if (member.kind === 'alias' && member.origin !== 'import') aliasTarget(member);
    if (member.kind === 'function' && withBodies && hasBody(member) && !symbol.scope.module.library) bodyOf(member);
  }
}

/** Fails if the instance is wrong. It may be the very one that asks, which is no fault. */
export function requireSoundInstance(instance: Entity, withBodies: boolean): void {
  const result = attempt(() => analyseInstance(symbolOf(instance), withBodies));
  if (result instanceof CompileError && !result.circular) rethrow(result);
}

function analyse(syntax: Syntax.Expression, scope: Scope): void {
  const entities = flattenEntities([resolve(syntax, scope)]);
  for (const entity of entities) {
    if (isValue(entity)) checkSpeculativeEffects(entity, scope);
    else if (entity.kind === 'symbol' && isImplicitCall(entity)) checkSpeculativeEffects(toValue(entity, scope), scope);
    else if ('templateArguments' in syntax && syntax.templateArguments && entities.length === 1) {
      const isPending = entity.kind === 'symbol' && entity.templateArguments !== undefined;
      requireSoundInstance(isPending ? resolveSymbolic(syntax, scope) : entity, true);
    }
  }
}

export function compiles(query: Query): Entity {
  const { arguments: candidates } = query.syntax;
  const succeeds = (syntax: Syntax.Expression): boolean =>
    !(attempt(() => analyse(syntax, nestedScope(speculativeScope(query.scope)))) instanceof CompileError);
  return query.boolean(candidates.length > 0 && candidates.every(succeeds));
}
