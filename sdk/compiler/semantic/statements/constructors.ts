// What only a constructor may do: initialise fields and read-only globals, and call another constructor.

import { baseOf } from '../../model/classify.ts';
import { present } from '../../model/memo.ts';
import { declaringAggregate, enclosingFunction, thisAggregate } from '../../model/nesting.ts';
import { isMutable } from '../../model/qualifiers.ts';
import type { BodyState, ConstructorFlow, Scope } from '../../model/scope.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { IMMUTABLE, SHARED } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { basesOf } from '../declarations/classes.ts';
import { declaredFields } from '../declarations/layout.ts';
import { hasInitializer, variableType } from '../declarations/variables.ts';
import { nearestConstructors } from '../expressions/allocation.ts';
import type { CallSite } from '../expressions/arguments.ts';
import { callConstructor, constructorsOf } from '../expressions/construction.ts';
import { needsConstruction } from '../expressions/defaults.ts';
import { resolveSuper, resolveThis } from '../expressions/symbols.ts';

export function copyFlow({ touched, certain }: ConstructorFlow): ConstructorFlow {
  return { touched: new Set(touched), certain: new Set(certain) };
}

function constructorBody(scope: Scope): BodyState | undefined {
  return scope.body?.fn.role === 'constructor' ? scope.body : undefined;
}

/** Analyses branches of which only one runs. `continues` tells whether the code after them follows a branch. */
export function alternatives<T>(scope: Scope, branches: readonly (() => T)[], continues: (result: T) => boolean): T[] {
  const body = constructorBody(scope);
  if (!body) return branches.map((branch) => branch());
  const before = body.flow;
  const outcomes = branches.map((branch) => {
    body.flow = copyFlow(before);
    return { result: branch(), flow: body.flow };
  });
  const live = outcomes.filter(({ result }) => continues(result));
  const flows = (live.length > 0 ? live : outcomes).map(({ flow }) => flow);
  const touched = new Set(flows.flatMap((flow) => [...flow.touched]));
  body.flow = {
    touched,
    certain: new Set([...touched].filter((item) => flows.every((flow) => flow.certain.has(item)))),
  };
  return outcomes.map(({ result }) => result);
}

/** Starts a case of a `switch` afresh; without `start`, ends the `switch`. */
export function startAlternative(scope: Scope, start: ConstructorFlow | undefined): void {
  const body = constructorBody(scope);
  if (!body) return;
  const seen = new Set([...(body.earlierCases ?? []), ...body.flow.touched]);
  body.earlierCases = start && seen;
  body.flow = start ? copyFlow(start) : { touched: seen, certain: new Set(seen) };
}

/** The variable that an lvalue is a part of, looking through `this`. */
function rootOf(target: Expr, self: VariableSymbol | undefined): VariableSymbol | undefined {
  if (target.kind === 'variable') return target.variable;
  if (target.kind === 'repaint') return rootOf(target.operand, self);
  if (target.kind !== 'field' && target.kind !== 'index' && target.kind !== 'slice') return undefined;
  const { base } = target;
  if (target.kind === 'field' && base.kind === 'variable' && base.variable === self) return target.field.variable;
  return ['struct', 'array'].includes(baseOf(base.type).kind) ? rootOf(base, self) : undefined;
}

function initializesGlobal(fn: FunctionSymbol, variable: VariableSymbol): boolean {
  const type = variableType(variable);
  const mayRun =
    fn.role === 'sharedStaticConstructor' || (fn.role === 'staticConstructor' && !(type.mod & (SHARED | IMMUTABLE)));
  return mayRun && !isMutable(type) && !hasInitializer(variable) && variable.scope.module === fn.scope.module;
}

/** Whether a store into `target` is its initialisation. With `records`, notes that it has happened. */
export function isFirstInitialization(target: Expr, loc: Location, scope: Scope, records = true): boolean {
  const { body } = scope;
  const root = body?.fn.role.endsWith('onstructor') ? rootOf(target, body.fn.thisVariable) : undefined;
  if (!body || !root) return false;
  if (root.role === 'global') return initializesGlobal(body.fn, root);
  if (root.role !== 'field' || body.fn.role !== 'constructor' || declaringAggregate(root) !== thisAggregate(body.fn))
    return false;
  const isWhole = target.kind === 'field' && target.field.variable === root;
  const { touched, certain } = body.flow;
  const isRepeated = touched.has(root) || scope.inLoop || body.labels.size > 0;
  if (records && !scope.unevaluated) for (const set of [touched, certain]) set.add(root);
  if (isMutable(target.type)) return !isRepeated;
  if (isRepeated && isWhole && records) {
    fail(
      'cannot-modify',
      loc,
      `\`${root.name}\` is read-only, so it can be initialised only once, and not in a loop or after a label`,
    );
  }
  return true;
}

/** `this(...)` or `super(...)`; undefined where that means `opCall`. */
export function resolveConstructorCall(
  keyword: 'this' | 'super',
  resolveSite: () => CallSite,
  loc: Location,
  scope: Scope,
): Expr | undefined {
  const body = constructorBody(scope);
  if (!body)
    return keyword === 'this' && enclosingFunction(scope)
      ? undefined
      : fail('constructor', loc, `\`${keyword}(...)\` can be called only in a constructor`);
  const home = present(thisAggregate(body.fn));
  const receiver = keyword === 'this' ? resolveThis(loc, scope) : resolveSuper(loc, scope);
  const site = resolveSite();
  const constructors = keyword === 'this' ? constructorsOf(home) : nearestConstructors(basesOf(home).base);
  if (!constructors) return fail('constructor', loc, `the base class of \`${home.name}\` has no constructor`);
  const call = callConstructor(constructors, receiver, site);
  if (scope.unevaluated) return call;
  if (call.kind === 'call' && call.fn === body.fn) fail('constructor', loc, 'the constructor calls itself');
  if (scope.inLoop || scope.switchState || body.labels.size > 0)
    fail('constructor', loc, 'a constructor cannot be called in a loop, in a `switch` or after a label');
  if (body.flow.touched.has('constructor')) fail('constructor', loc, 'a constructor has already been called');
  body.callsConstructor = true;
  const fields = keyword === 'this' ? declaredFields(home).map((field) => field.variable) : [];
  for (const item of ['constructor' as const, ...fields])
    for (const set of [body.flow.touched, body.flow.certain]) set.add(item);
  return call;
}

/** Where a constructor ends. */
export function checkConstructed(body: BodyState, loc: Location): void {
  const { fn, flow } = body;
  if (flow.touched.has('constructor') && !flow.certain.has('constructor'))
    fail('constructor', loc, 'one path through the constructor does not call the other constructor');

  for (const { variable, type, overlapped } of declaredFields(present(thisAggregate(fn)))) {
    if (
      flow.certain.has(variable) ||
      overlapped ||
      hasInitializer(variable) ||
      variable.syntax?.initializer ||
      !needsConstruction(type)
    )
      continue;
    fail(
      'constructor',
      loc,
      `field \`${variable.name}\` must be initialised in the constructor, because it has no default construction`,
    );
  }
}

/** What a class's constructor starts with when it calls no other. */
export function implicitSuperCall(body: BodyState, scope: Scope): Expr | undefined {
  const { loc } = body.fn;
  const constructors = body.callsConstructor
    ? undefined
    : nearestConstructors(basesOf(present(thisAggregate(body.fn))).base);
  return constructors && callConstructor(constructors, resolveSuper(loc, scope), { loc, scope, values: [] });
}
