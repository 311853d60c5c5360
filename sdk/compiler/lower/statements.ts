// Lowers statements.

import { NULL_POINTER } from '../mir/builder.ts';
import type { Block, IntegerType, Operand } from '../mir/ir.ts';
import { isIntegral } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import type { Expr, ReturnStatement, Statement, StatementOf } from '../model/tree.ts';
import { bitsOf } from '../target/value-sizes.ts';
import { lowerExtended } from './assembly/extended.ts';
import { holdsIntelAssembly, lowerAmongAssembly } from './assembly/intel.ts';
import { holdsAddress, isInResult, resultVariable } from './frames.ts';
import { countLine } from './line-counters.ts';
import { destinationOf, lowerApply } from './loop-bodies.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import { isNoReturn } from './representation.ts';
import { lowerBranch, lowerEffects } from './unused-values.ts';
import { lowerValue } from './values.ts';
import { cellOf, frameCell, initializeCell } from './variables.ts';

/** A longer range of cases is tested by a comparison. */
const MAX_LISTED_RANGE = 256n;

function lowerFully(l: Lowering, e: Expr): void {
  l.cleanups.fullExpression(() => lowerEffects(l, e));
}

function lowerDeclaration(l: Lowering, { variable, value }: StatementOf<'declare'>): void {
  if (variable.role === 'global' || variable.role === 'manifest') return;
  const cell = cellOf(l, variable);
  // Only using a `noreturn` variable stops the program, not declaring it.
  const isVacuous = value?.kind === 'check' && isNoReturn(value.type) && !variable.syntax?.initializer;
  if (value && !isVacuous) l.cleanups.fullExpression(() => initializeCell(l, cell, variable, value));
}

function lowerReturn(l: Lowering, s: ReturnStatement): void {
  const { value, owner } = s;
  const { cleanups } = l;
  const result = resultVariable(l.unit, owner);
  if (!value || !result) {
    if (value) lowerFully(l, value);
    cleanups.leave(destinationOf(s));
    return;
  }
  if (owner === l.fn && cleanups.isEmpty && l.signature.result?.kind === 'value' && !frameCell(l, result)) {
    const lower = (): Operand => (holdsAddress(result) ? lowerPlace(l, value).address : lowerValue(l, value));
    l.terminate({ op: 'return', value: cleanups.fullExpression(lower) });
    return;
  }
  const isThere = s.moves && isInResult(l.unit, s.moves) && isInResult(l.unit, result);
  if (!isThere) cleanups.fullExpression(() => initializeCell(l, cellOf(l, result), result, value));
  cleanups.leave(destinationOf(s));
}

function lowerLoop(l: Lowering, s: StatementOf<'loop'>): void {
  const [head, body] = [l.block(), l.block()];
  const end = l.cleanups.blockOf(s.breakLabel);
  const test = (again: Block): void => (s.condition ? lowerBranch(l, s.condition, again, end, true) : l.jump(again));
  l.continueAt(head, true);
  if (s.testsFirst) test(body);
  l.continueAt(body);
  lowerStatement(l, s.body);
  l.continueAt(l.cleanups.blockOf(s.continueLabel));
  if (s.step) lowerFully(l, s.step);
  if (s.testsFirst) l.jump(head);
  else test(head);
  l.continueAt(end);
}

function selectRange(l: Lowering, { cases }: StatementOf<'switch'>, value: Operand): void {
  const type = value.type as IntegerType;
  const listed = new Map<bigint, Block>();
  for (const { label, test } of cases) {
    if ('kind' in test) continue;
    const { low, high } = test;
    const target = l.cleanups.blockOf(label);
    if (high - low < MAX_LISTED_RANGE) {
      for (let each = low; each <= high; each++) listed.set(BigInt.asUintN(bitsOf(type, l.target), each), target);
    } else {
      const position = l.binary('sub', value, l.integer(type, low));
      l.when(l.compare('ule', position, l.integer(type, high - low)), () => l.jump(target));
    }
  }
  const otherwise = l.block();
  l.terminate({
    op: 'switch',
    value,
    cases: [...listed].map(([each, target]) => ({ value: each, target })),
    otherwise,
  });
  l.continueAt(otherwise);
}

function lowerSwitch(l: Lowering, s: StatementOf<'switch'>): void {
  const { cleanups } = l;
  if (isIntegral(s.value.type)) {
    const value = cleanups.fullExpression(() => lowerValue(l, s.value));
    if (l.current) selectRange(l, s, value);
  } else lowerFully(l, s.value);
  for (const { label, test } of s.cases) {
    if (!('kind' in test)) continue;
    const next = l.block();
    lowerBranch(l, test, cleanups.blockOf(label), next, true);
    l.continueAt(next);
  }
  if (s.otherwise) l.jump(cleanups.blockOf(s.otherwise));
  else l.terminate({ op: 'fail', check: l.unit.compilation.checks.switches ? 'switch' : 'halt', message: undefined });
  lowerStatement(l, s.body);
  l.continueAt(cleanups.blockOf(s.breakLabel));
}

function lowerTry(l: Lowering, { body, caught, catches }: StatementOf<'try'>): void {
  const [handler, end] = [l.block(), l.block()];
  l.cleanups.handled(handler, () => lowerStatement(l, body));
  l.jump(end);
  l.continueAt(handler);
  const exception = l.compute('ptr', (result) => ({ op: 'caught', result }));
  l.store(cellOf(l, caught), exception);
  for (const { variable, match, body: action } of catches) {
    const matched = l.cleanups.fullExpression(() => lowerValue(l, match));
    l.when(l.compare('ne', matched, NULL_POINTER), () => {
      l.store(cellOf(l, variable), matched);
      lowerStatement(l, action);
      l.jump(end);
    });
  }
  l.terminate({ op: 'throw', exception });
  l.continueAt(end);
}

function lowerAlternatives(l: Lowering, { options }: StatementOf<'alternatives'>): void {
  if (options.length === 0) return;
  const outer = l.nextAlternative;
  const end = l.block();
  for (const option of options.slice(0, -1)) {
    const next = l.cleanups.newLabel('alternative');
    l.nextAlternative = next;
    lowerStatement(l, option);
    l.jump(end);
    l.continueAt(l.cleanups.blockOf(next));
  }
  l.nextAlternative = outer;
  lowerStatement(l, present(options.at(-1)));
  l.continueAt(end);
}

export function lowerStatement(l: Lowering, s: Statement): void {
  l.loc = s.loc;
  l.unit.compilation.position = s.loc;
  countLine(l, s);
  switch (s.kind) {
    case 'block':
      if (holdsIntelAssembly(l)) lowerAmongAssembly(l, s, (other) => lowerStatement(l, other));
      else for (const statement of s.statements) lowerStatement(l, statement);
      break;
    case 'expression':
      lowerFully(l, s.value);
      break;
    case 'declare':
      lowerDeclaration(l, s);
      break;
    case 'return':
      lowerReturn(l, s);
      break;
    case 'guarded':
      l.cleanups.guard(s, (part) => lowerStatement(l, part));
      break;
    case 'if': {
      const { condition, whenTrue, whenFalse } = s;
      l.either(
        (yes, no) => lowerBranch(l, condition, yes, no, true),
        () => lowerStatement(l, whenTrue),
        whenFalse && (() => lowerStatement(l, whenFalse)),
      );
      break;
    }
    case 'loop':
      lowerLoop(l, s);
      break;
    case 'switch':
      lowerSwitch(l, s);
      break;
    case 'label':
      l.continueAt(l.cleanups.blockOf(s.label), true);
      break;
    case 'goto':
      l.cleanups.leave(s.label);
      break;
    case 'try':
      lowerTry(l, s);
      break;
    case 'apply':
      lowerApply(l, s);
      break;
    case 'alternatives':
      lowerAlternatives(l, s);
      break;
    case 'debug':
      lowerStatement(l, s.body);
      break;
    case 'asm':
      if (s.code.kind === 'extended') lowerExtended(l, s.code);
      else lowerAmongAssembly(l, s, (other) => lowerStatement(l, other));
      break;
  }
}
