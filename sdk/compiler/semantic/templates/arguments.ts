// Template arguments: resolving them, telling them apart, and the context that they need.

import { typeKey } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import {
  type Context,
  contextOf,
  declaringAggregate,
  encloses,
  enclosingFunction,
  ownerFunction,
} from '../../model/nesting.ts';
import { flattenEntities } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import type { Sym } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue } from '../../model/tree.ts';
import { operandsOf } from '../../model/walk.ts';
import { realToBits } from '../../numeric/real.ts';
import { limitExceeded } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { initializerOf } from '../declarations/variables.ts';
import { asStringLiteral, evaluate } from '../expressions/constants.ts';
import { structInitializer } from '../expressions/defaults.ts';
import { resolveSymbolic, symbolOf, toValue, toValues } from '../expressions/resolve.ts';
import { detached } from '../expressions/symbols.ts';
import { overloadsOf } from '../names/members.ts';

const MAX_SEQUENCE_LENGTH = 1 << 16;

/** Sequences are spread. */
export function resolveArguments(list: readonly Syntax.Expression[], scope: Scope): Entity[] {
  return list.flatMap((syntax) => {
    const entity = resolveSymbolic(syntax, scope);
    if (entity.kind !== 'tuple') return [entity];
    if (entity.elements.length > MAX_SEQUENCE_LENGTH)
      limitExceeded(syntax.loc, `a sequence has more than ${MAX_SEQUENCE_LENGTH} elements`);
    return entity.setup?.length ? toValues(entity, scope) : entity.elements;
  });
}

/** As an alias or sequence parameter holds it: a type, a declaration, or a constant. */
export function boundArgument(entity: Entity, scope: Scope): Entity {
  if (entity.kind === 'type') return entity.parameter ? { kind: 'type', loc: entity.loc, type: entity.type } : entity;
  if (entity.kind === 'symbol' && entity.firstArgument) return evaluate(toValue(entity, scope), scope);
  const isTemporary = (e: Expr): boolean =>
    e.kind === 'field' ? isTemporary(e.base) : e.kind !== 'variable' && e.kind !== 'dereference';
  if (entity.kind === 'field' && isTemporary(entity)) return evaluate(entity, scope);
  const literal = entity.kind === 'function' || entity.kind === 'lambda' ? symbolOf(entity) : undefined;
  const named: Entity = literal ? { kind: 'symbol', loc: entity.loc, symbol: literal } : detached(entity);
  const isPlaceholder = named.kind === 'dereference' && named.operand.kind === 'null';
  return isValue(named) && !isPlaceholder ? evaluate(named, scope) : named;
}

/** Of a value that no literal spells. Two are the same argument only if one piece of text has made both. */
function originKey(e: Expr): string {
  return `?${e.kind} ${e.loc.file.path} ${e.loc.offset}(${operandsOf(e).map(contentKey)})`;
}

/** `&table` is the same argument wherever it is written. */
function placeKey(e: Expr): string | undefined {
  if (e.kind === 'variable' || e.kind === 'function' || e.kind === 'string') return contentKey(e);
  const inner = e.kind === 'address' || e.kind === 'cast' || e.kind === 'repaint' ? placeKey(e.operand) : undefined;
  return inner && `${e.kind}(${inner})`;
}

function contentKey(e: Expr | undefined): string {
  if (!e) return '';
  const text = asStringLiteral(e);
  if (text) return `"${text.bytes.length}:${text.bytes}`;
  switch (e.kind) {
    case 'integer':
      return String(e.value);
    case 'float':
      return `f${realToBits(e.value, 'f80')}`;
    case 'null':
      return '[]';
    case 'arrayLiteral':
      return `[${e.elements.map(contentKey)}]`;
    case 'structLiteral':
      return `{${e.fields.map(contentKey)}}`;
    case 'assocLiteral':
      return `[${e.keys.map(contentKey)}:${e.values.map(contentKey)}]`;
    case 'defaultValue':
      return e.type.kind === 'struct' ? contentKey(structInitializer(e.type.symbol)) : 'init';
    case 'function':
      return `&${e.fn.id}`;
    case 'lambda':
      return `&${e.template.id}`;
    case 'variable':
      return `#${e.variable.id}`;
    case 'precomputed':
      return placeKey(e.source) ?? `?${e.id}`;
    case 'address':
    case 'cast':
    case 'repaint':
      return `${e.kind}(${contentKey(e.operand)})`;
    default:
      return originKey(e);
  }
}

/** Equal for arguments that give the same instance. A manifest constant counts as its value. */
export function entityKey(entity: Entity): string {
  if (entity.kind === 'type') return typeKey(entity.type);
  if (entity.kind === 'tuple') return `(${entity.elements.map(entityKey)})`;
  if (entity.kind !== 'symbol') return `=${typeKey(entity.type)}:${contentKey(entity)}`;
  const { symbol, templateArguments } = entity;
  const isManifest = symbol.kind === 'variable' && symbol.role === 'manifest' && symbol.attributes.user.length === 0;
  const value =
    isManifest && !symbol.type.running && !symbol.initializer.running
      ? speculate(() => initializerOf(symbol))
      : undefined;
  if (value) return entityKey(value);
  const ids = symbol.kind === 'overloads' ? overloadsOf(symbol).map(({ id }) => id) : symbol.id;
  return `@${ids}${templateArguments ? `!(${templateArguments.map(entityKey)})` : ''}`;
}

export function sameEntity(a: Entity, b: Entity): boolean {
  return entityKey(a) === entityKey(b);
}

/** What is reached through an alias may be used after its function is finished, so it must stay in the frame. */
export function markAliasedLocals(entity: Entity, scope: Scope): void {
  if (scope.unevaluated) return;
  for (const part of flattenEntities([entity])) {
    const symbol = part.kind === 'type' ? undefined : symbolOf(part);
    if (symbol?.kind === 'variable' && symbol.role !== 'manifest') ownerFunction(symbol)?.mentioned.add(symbol.name);
  }
}

function contextNeededBy(symbol: Sym): Context | undefined {
  switch (symbol.kind) {
    case 'variable':
      if (symbol.role === 'global' || symbol.role === 'manifest') return undefined;
      return symbol.role === 'field' ? declaringAggregate(symbol) : ownerFunction(symbol);
    case 'function': {
      const context = contextOf(symbol);
      return context?.kind === 'function' ? context : undefined;
    }
    case 'template':
      if (symbol.literal ? !symbol.literal.captures : symbol.attributes.storage.has('static')) return undefined;
      return (
        enclosingFunction(symbol.scope) ??
        (symbol.scope.owner.kind === 'instance' ? symbol.scope.owner.enclosing : undefined)
      );
    case 'instance':
      return symbol.enclosing;
    case 'overloads':
      return symbol.members[0] && contextNeededBy(symbol.members[0]);
    default:
      return undefined;
  }
}

/** The innermost function or aggregate that an alias among the arguments lives in. */
export function contextOfArguments(values: readonly Entity[]): Context | undefined {
  let found: Context | undefined;
  for (const entity of flattenEntities(values)) {
    const context = entity.kind === 'symbol' ? contextNeededBy(entity.symbol) : undefined;
    if (context && (!found || encloses(found, context))) found = context;
  }
  return found;
}
