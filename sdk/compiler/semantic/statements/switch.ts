// `switch`, its cases, and jumps between them.

import { baseOf, elementOf, isIntegral, isString, promoted } from '../../model/classify.ts';
import { present } from '../../model/memo.ts';
import { subSlice, withoutConversions } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, qualify, unqualified } from '../../model/qualifiers.ts';
import { nestedScope, type Scope, type SwitchState } from '../../model/scope.ts';
import type { Expr, Label, Statement } from '../../model/tree.ts';
import { CONST, NORETURN, sliceOf } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { enumMembers, enumMemberValue } from '../declarations/enums.ts';
import { aliasThisChain } from '../expressions/alias-this.ts';
import { castTo } from '../expressions/casts.ts';
import { comparison } from '../expressions/comparisons.ts';
import { asStringLiteral, constantOf, evaluate } from '../expressions/constants.ts';
import { implicitly, matchOf } from '../expressions/conversions.ts';
import { resolve, resolveValue, toValues } from '../expressions/resolve.ts';
import { Block, buildBlock, newLabel } from './block.ts';
import { copyFlow, startAlternative } from './constructors.ts';
import { jumpTarget } from './jumps.ts';
import { hiddenVariable } from './locals.ts';
import { analyseAll, analyseInline, testValue } from './statements.ts';

const MAX_CASE_RANGE = 256n;

function keyOf(value: Expr): string {
  if (value.kind === 'variable') return `#${value.variable.id}`;
  return value.kind === 'integer' ? String(value.value) : `"${asStringLiteral(value)?.bytes}`;
}

function caseValue(written: Expr, { value, final }: SwitchState, scope: Scope): Expr {
  const named = withoutConversions(written);
  if (named.kind === 'variable' && isIntegral(named.type) && !constantOf(named) && !isMutable(named.type) && !final)
    return named;
  const element = elementOf(value.type);
  const type = element
    ? sliceOf(qualify(element, CONST))
    : value.type.kind === 'enum'
      ? value.type
      : promoted(value.type);
  const constant = evaluate(written, scope);
  const wanted = type.kind === 'enum' && !final && !matchOf(constant, type) ? baseOf(type) : type;
  return evaluate(implicitly(constant, wanted, scope), scope);
}

function labelOfCase(key: string, loc: Location, state: SwitchState): Label {
  const entry = state.labels.get(key) ?? { label: newLabel('case'), loc };
  state.labels.set(key, entry);
  return entry.label;
}

function addCase(value: Expr, loc: Location, state: SwitchState, scope: Scope, out: Block): void {
  const label = labelOfCase(keyOf(value), loc, state);
  if (label.owner) fail('switch', loc, `there is already a case for ${quoted(value)}`);
  out.place(label, loc, scope, true);
  state.cases.push({
    label,
    test:
      value.kind === 'integer'
        ? { low: value.value, high: value.value }
        : comparison('==', state.value, value, loc, scope),
  });
}

function caseValues({ values, last, loc }: Syntax.Case, state: SwitchState, scope: Scope): Expr[] {
  const given = values
    .flatMap((syntax) => toValues(resolve(syntax, scope), scope))
    .map((value) => caseValue(value, state, scope));
  if (!last) return given;
  const [low] = given;
  const high = caseValue(resolveValue(last, scope), state, scope);
  if (state.final) fail('switch', loc, 'a `final switch` cannot have a range of cases');
  if (low?.kind !== 'integer' || high.kind !== 'integer' || given.length > 1)
    fail('switch', loc, 'a range of cases goes from one integer constant to another');
  if (low.value > high.value)
    fail('switch', loc, `the first case, ${low.value}, is greater than the last, ${high.value}`);
  if (high.value - low.value > MAX_CASE_RANGE) fail('switch', loc, `a range can have at most ${MAX_CASE_RANGE} cases`);
  return Array.from({ length: Number(high.value - low.value) + 1 }, (_, i) => ({
    ...low,
    value: low.value + BigInt(i),
  }));
}

export function analyseCase(syntax: Syntax.Statement & { kind: 'case' | 'default' }, scope: Scope, out: Block): void {
  const { loc } = syntax;
  const state = scope.switchState ?? fail('switch', loc, `\`${syntax.kind}\` is not inside a \`switch\``);
  // Running into a case that stands in an inner block is plainly meant.
  if (scope.parent?.switchState === state && !scope.table.declaresInto) out.place(newLabel('inner'), loc, scope);
  if (syntax.kind === 'case') {
    for (const value of caseValues(syntax, state, scope)) addCase(value, loc, state, scope, out);
    if (state.nextCase) out.place(state.nextCase, loc, scope, true);
    state.nextCase = undefined;
  } else {
    if (state.final) fail('switch', loc, 'a `final switch` cannot have a `default`');
    if (state.defaultLabel.owner) fail('switch', loc, 'the `switch` already has a `default`');
    out.place(state.defaultLabel, loc, scope, true);
  }
  startAlternative(scope, state.flowAtStart);
  out.add(buildBlock(loc, (inner) => analyseAll(syntax.body, nestedScope(scope), inner)));
}

export function analyseCaseJump(
  syntax: Syntax.Statement & { kind: 'gotoCase' | 'gotoDefault' },
  scope: Scope,
): Statement {
  const { loc } = syntax;
  const state = scope.switchState ?? fail('switch', loc, 'this `goto` is not inside a `switch`');
  if (syntax.kind === 'gotoDefault')
    return state.final
      ? fail('switch', loc, 'a `final switch` has no `default`')
      : { kind: 'goto', loc, label: state.defaultLabel };
  if (syntax.value)
    return {
      kind: 'goto',
      loc,
      label: labelOfCase(keyOf(caseValue(resolveValue(syntax.value, scope), state, scope)), loc, state),
    };
  state.nextCase ??= newLabel('case');
  return { kind: 'goto', loc, label: state.nextCase };
}

function switchedValue(written: Expr, scope: Scope): Expr {
  const value = [...aliasThisChain(written, scope)].find(({ type }) => isIntegral(type) || isString(type));
  if (!value)
    return fail('switch', written.loc, `a \`switch\` needs an integer or a string, not ${quoted(written.type)}`);
  if (baseOf(value.type).kind === 'array') return subSlice(value);
  return castTo(
    value,
    value.type.kind === 'enum' || isString(value.type) ? unqualified(value.type) : promoted(value.type),
  );
}

function checkCases(state: SwitchState, loc: Location): void {
  const { type } = state.value;
  for (const entry of state.labels.values())
    if (!entry.label.owner) fail('switch', entry.loc, 'the `switch` has no such case');
  if (state.nextCase) fail('switch', loc, 'no `case` follows the `goto case`');
  if (!state.final && !state.defaultLabel.owner)
    fail('switch', loc, 'a `switch` needs a `default`; add `default: assert(0);`, or use `final switch`');
  const missing =
    state.final && type.kind === 'enum'
      ? enumMembers(type.symbol).filter((member) => !state.labels.has(keyOf(enumMemberValue(member))))
      : [];
  if (missing.length > 0)
    fail('switch', loc, `the \`final switch\` has no case for ${missing.map(({ name }) => `\`${name}\``).join(', ')}`);
}

export function analyseSwitch(
  { test, final, body: written, loc }: Syntax.Switch,
  outer: Scope,
  names: readonly string[],
): Statement {
  const testScope = nestedScope(outer);
  return buildBlock(loc, (out) => {
    const value = hiddenVariable(
      '__switched',
      switchedValue(testValue(test, testScope, out), testScope),
      testScope,
      out,
    );
    const { errors, flow } = present(outer.body);
    const state: SwitchState = {
      value,
      final,
      cases: [],
      labels: new Map(),
      defaultLabel: newLabel('default'),
      flowAtStart: copyFlow(flow),
      nextCase: undefined,
    };
    const jumps = jumpTarget(outer, names, false);
    const scope = nestedScope(testScope, { jumps, switchState: state });
    const earlierErrors = errors.length;
    const body = new Block(loc);
    body.add(buildBlock(loc, (inner) => analyseInline(written, scope, inner)));
    for (const [key, { label, loc: at }] of outer.switchState ? state.labels : []) {
      if (label.owner || !outer.switchState) continue;
      // A `goto case` may mean a case of the `switch` around this one.
      body.add({ kind: 'goto', loc, label: jumps.breakLabel });
      body.place(label, at, scope);
      body.add({ kind: 'goto', loc: at, label: labelOfCase(key, at, outer.switchState) });
    }
    if (errors.length === earlierErrors) checkCases(state, loc);
    if (final) {
      body.add({ kind: 'goto', loc, label: jumps.breakLabel });
      body.place(state.defaultLabel, loc, scope, true);
      body.evaluate({ kind: 'check', loc, type: NORETURN, check: 'switch', condition: undefined, message: undefined });
    }
    startAlternative(scope, undefined);
    out.add({
      kind: 'switch',
      loc,
      value,
      cases: state.cases,
      otherwise: state.defaultLabel,
      body: body.close(),
      breakLabel: jumps.breakLabel,
    });
  });
}
