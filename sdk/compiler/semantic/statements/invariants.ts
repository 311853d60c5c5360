// Which invariants run when, as in ldc2: around a method those of one class, and for `assert(object)` all.

import { aggregateOf, baseOf } from '../../model/classify.ts';
import { thisAggregate } from '../../model/nesting.ts';
import { dereference, nothing, repaint, sequence } from '../../model/nodes.ts';
import { withMod } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol, FunctionSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { BOOL, CONST, type Type, VOID, VOID_POINTER } from '../../model/types.ts';
import { basesOf, isCppClass } from '../declarations/classes.ts';
import { membersWithRole } from '../declarations/special-members.ts';
import { callMethod, callRuntime } from '../expressions/calls.ts';
import { castTo } from '../expressions/casts.ts';
import { constructorsOf } from '../expressions/construction.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { visibilityOf } from '../names/access.ts';

/** The aggregate and those of its bases that declare invariants, the most derived first. */
export function invariantHolders(aggregate: AggregateSymbol | undefined): AggregateSymbol[] {
  if (!aggregate?.syntax.members) return [];
  const inherited = invariantHolders(basesOf(aggregate).base);
  return membersWithRole(aggregate, 'invariant').length > 0 ? [aggregate, ...inherited] : inherited;
}

function invariantCalls(holders: readonly AggregateSymbol[], object: Expr, scope: Scope): Expr[] {
  const viewed = repaint(object, withMod(object.type, CONST));
  return holders
    .flatMap((holder) => membersWithRole(holder, 'invariant'))
    .map((fn) => callMethod(fn, viewed, [], object.loc, scope));
}

/** A member that the compiler writes around the user's own leaves the checks to that. */
function roleOf(fn: FunctionSymbol, home: AggregateSymbol): FunctionSymbol['role'] | undefined {
  if (!fn.generate) return fn.role;
  if (fn === home.generated.get('opAssign')) return 'function';
  const role =
    fn === home.generated.get('__xdtor') ? 'destructor' : fn === home.generated.get('__xpostblit') && 'postblit';
  return role && membersWithRole(home, role).length === 0 ? role : undefined;
}

function checksAround(
  fn: FunctionSymbol,
  scope: Scope,
  special: readonly FunctionSymbol['role'][],
  ownOnly: boolean,
): Expr[] {
  const home = thisAggregate(fn);
  if (!home || !fn.thisVariable || !scope.compilation.checks.invariants) return [];
  const [nearest] = invariantHolders(home);
  const role = nearest && roleOf(fn, home);
  if (!role) return [];
  const isExposed = role === 'function' && !['private', 'package'].includes(visibilityOf(fn));
  const isChecked = special.includes(role) || (isExposed && !isCppClass(home) && (!ownOnly || nearest === home));
  return isChecked ? invariantCalls([nearest], variableRef(fn.thisVariable, fn.loc), scope) : [];
}

export function invariantsOnEntry(fn: FunctionSymbol, scope: Scope): Expr[] {
  return checksAround(fn, scope, ['destructor'], false);
}

export function invariantsOnExit(fn: FunctionSymbol, scope: Scope): Expr[] {
  return checksAround(fn, scope, ['constructor', 'postblit'], true);
}

/** A class without constructors acts as if it had one that calls that of its base. */
export function invariantsAfterInheritedConstructor(aggregate: AggregateSymbol, object: Expr, scope: Scope): Expr[] {
  const { base } = basesOf(aggregate);
  if (!base || constructorsOf(aggregate) || !scope.compilation.checks.invariants) return [];
  const own = invariantCalls(invariantHolders(aggregate).slice(0, 1), object, scope);
  return [...invariantsAfterInheritedConstructor(base, object, scope), ...own];
}

/** The struct or class whose invariants `assert(value)` checks. */
function assertedAggregate(type: Type): AggregateSymbol | undefined {
  const base = baseOf(type);
  if (base.kind === 'pointer') return base.next.kind === 'struct' ? base.next.symbol : undefined;
  return base.kind === 'class' && base.symbol.keyword === 'class' && !isCppClass(base.symbol) ? base.symbol : undefined;
}

/** An object file cannot know what derives from a class, and its runtime may have no TypeInfo to ask. */
function mayBeDerived(aggregate: AggregateSymbol, scope: Scope): boolean {
  return aggregate.keyword === 'class' && !scope.compilation.options.separate;
}

export function assertChecksInvariants(type: Type, scope: Scope): boolean {
  const aggregate = scope.compilation.checks.invariants ? assertedAggregate(type) : undefined;
  return aggregate !== undefined && (mayBeDerived(aggregate, scope) || invariantHolders(aggregate).length > 0);
}

/** `subject` is a class reference or a pointer to a struct, and has no side effects. */
export function invariantsOfAsserted(subject: Expr, scope: Scope): Expr {
  const { loc } = subject;
  const object = aggregateOf(subject.type) ? subject : dereference(subject);
  const aggregate = aggregateOf(object.type);
  const known = sequence(invariantCalls(invariantHolders(aggregate), object, scope), nothing(loc));
  if (!aggregate || !mayBeDerived(aggregate, scope)) return known;
  const address = { ...castTo(subject, VOID_POINTER), unsafe: undefined };
  return {
    kind: 'conditional',
    loc,
    type: VOID,
    condition: { kind: 'derivedInvariants', loc, type: BOOL, of: aggregate },
    whenTrue: callRuntime('classes', 'checkInvariants', [], [address], loc, scope),
    whenFalse: known,
  };
}
