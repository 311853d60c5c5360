// Associative arrays, lowered to the templates of dmetal.lowering.associative. They exist at compile time only.

import { baseOf, equivalent } from '../../model/classify.ts';
import { present, speculate } from '../../model/memo.ts';
import {
  addressOf,
  asRvalue,
  dereference,
  initialize,
  isLvalue,
  nullValue,
  repaint,
  sequence,
} from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, qualify, stripMods, unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr, ExprOf } from '../../model/tree.ts';
import { type AssocType, BOOL, CONST, Match, pointerTo, type Type, VOID, VOID_POINTER } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { incompatible } from './arithmetic.ts';
import { assignment } from './assignment.ts';
import { callRuntime } from './calls.ts';
import { castTo } from './casts.ts';
import { implicitly, matchOf } from './conversions.ts';
import { initialValue } from './initializers.ts';
import { hasOperator } from './operators.ts';
import { bindTemporary, Steps } from './temporaries.ts';

function assocType(table: Expr): AssocType {
  const type = baseOf(table.type);
  return present(type.kind === 'assoc' ? type : undefined);
}

function marker(loc: Location, allocates: boolean): Expr {
  return { kind: 'needsCollector', loc, type: VOID, construct: 'associativeArray', allocates };
}

function hook(name: string, table: Expr, values: readonly Expr[], scope: Scope): Expr {
  const type = assocType(table);
  const { loc } = table;
  const call = callRuntime(
    'associative',
    name,
    [unqualified(type.key), unqualified(type.next)],
    [repaint(table, VOID_POINTER), ...values],
    loc,
    scope,
  );
  return sequence([marker(loc, false)], call);
}

/** The key as the lvalue that the hooks take. */
function heldKey(key: Expr, type: Type, steps: Steps): Expr {
  if (isLvalue(key)) return repaint(key, unqualified(type));
  const [reference, step] = bindTemporary(key, steps.scope);
  steps.add(step);
  return repaint(reference, unqualified(type));
}

/** Looking up needs only a key that compares equal, not one that could be stored. */
export function lookupKey(key: Expr, type: AssocType, scope: Scope): Expr {
  if (matchOf(key, type.key) === Match.none && equivalent(key.type, type.key)) return castTo(key, type.key);
  return matchOf(key, type.key) > Match.none
    ? implicitly(key, type.key, scope)
    : castTo(implicitly(key, qualify(stripMods(type.key), CONST), scope), type.key);
}

function withKey(name: string, table: Expr, key: Expr, scope: Scope): Expr {
  const steps = new Steps(scope);
  const place = steps.place(table);
  return steps.finish(hook(name, place, [heldKey(key, assocType(table).key, steps)], scope));
}

export function findInAssociative(table: Expr, key: Expr, loc: Location, scope: Scope): Expr {
  const type = assocType(table);
  return { ...castTo(withKey('findValue', table, lookupKey(key, type, scope), scope), pointerTo(type.next)), loc };
}

export function removeFromAssociative(table: Expr, key: Expr, loc: Location, scope: Scope): Expr {
  if (!isMutable(table.type)) fail('cannot-modify', loc, `cannot remove a key from ${quoted(table.type)}`);
  return withKey('removeKey', table, lookupKey(key, assocType(table), scope), scope);
}

export function associativeLength(table: Expr, scope: Scope): Expr {
  const { loc } = table;
  return sequence(
    [marker(loc, false)],
    callRuntime('associative', 'entryCount', [], [repaint(table, VOID_POINTER)], loc, scope),
  );
}

export function associativeEntry(part: 'key' | 'value', table: Expr, index: Expr, scope: Scope): Expr {
  const type = assocType(table);
  return repaint(hook(`${part}At`, table, [index], scope), part === 'key' ? type.key : type.next);
}

export function associativeEquality(left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const other = equivalent(left.type, right.type)
    ? right
    : matchOf(right, left.type)
      ? implicitly(right, left.type, scope)
      : incompatible('==', left, right, loc);
  return hook('tablesEqual', left, [repaint(other, VOID_POINTER)], scope);
}

/** The same lvalue, but with each missing key on the way to it inserted. */
export function forWriting(e: Expr): Expr {
  if (e.kind === 'assocIndex') return { ...e, base: forWriting(e.base), inserts: true };
  return e.kind === 'index' && baseOf(e.base.type).kind === 'array' ? { ...e, base: forWriting(e.base) } : e;
}

/** The key is inserted only once the value exists. */
export function assignElement(target: ExprOf<'assocIndex'>, value: Expr, loc: Location, scope: Scope): Expr {
  if (!isMutable(target.type))
    fail('cannot-modify', loc, `cannot modify ${quoted(target)}, which is of type ${quoted(target.type)}`);
  const steps = new Steps(scope);
  const base = steps.place(forWriting(target.base));
  const key = steps.place(target.key);
  const slot: Expr = { ...target, base, key, inserts: true };
  const isConverted = !hasOperator(target, 'opAssign') && baseOf(target.type).kind !== 'array' && !isLvalue(value);
  const held = steps.place(isConverted ? implicitly(value, target.type, scope) : value);
  const place = dereference(addressOf(slot));
  if (!hasOperator(target, 'opAssign')) return steps.finish(assignment(place, held, loc, scope));
  const condition = castTo(withKey('findValue', base, key, scope), BOOL);
  const whenTrue = castTo(assignment(place, held, loc, scope), VOID);
  const initial = speculate(() => initialize(place, initialValue(held, target.type, scope)));
  steps.add(
    initial
      ? { kind: 'conditional', loc, type: VOID, condition, whenTrue, whenFalse: castTo(initial, VOID) }
      : whenTrue,
  );
  return steps.finish(place);
}

export function expandAssociative(e: ExprOf<'assocLiteral' | 'assocIndex'>): Expr {
  const { loc, scope } = e;
  const steps = new Steps(scope);
  if (e.kind === 'assocIndex') {
    const pointer = steps.value(
      castTo(withKey(e.inserts ? 'insertValue' : 'findValue', e.base, e.key, scope), pointerTo(e.type)),
    );
    steps.add({
      kind: 'check',
      loc,
      type: VOID,
      check: 'bounds',
      condition: castTo(pointer, BOOL),
      message: undefined,
    });
    return steps.finish(dereference(pointer));
  }
  const [table, start] = bindTemporary(nullValue(e.type, loc), scope);
  steps.add(start);
  for (const [i, key] of e.keys.entries()) {
    const value = present(e.values[i]);
    steps.add(initialize(dereference(castTo(withKey('insertValue', table, key, scope), pointerTo(value.type))), value));
  }
  return steps.finish(asRvalue(table));
}
