// Lowers expressions whose value is not used, or only decides a branch.

import type { Block, ImageQuestion, Operand } from '../mir/ir.ts';
import { isBool } from '../model/classify.ts';
import { hasAddress, isBitfield } from '../model/nodes.ts';
import { textOf } from '../model/strings.ts';
import type { Expr, ExprOf } from '../model/tree.ts';
import { operandsOf, someExpression } from '../model/walk.ts';
import { constantOf, needsDestruction, variableType } from '../semantic/queries.ts';
import { lowerBitPlace } from './bit-places.ts';
import { lowerCall } from './calls.ts';
import { toBoolean } from './conversions.ts';
import { holdsAddress } from './frames.ts';
import { destroy } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { lowerAssignment, lowerPlace } from './places.ts';
import { hasNoValue, isNoReturn, nextType } from './representation.ts';
import { lowerIndex, lowerValue } from './values.ts';
import { frameCell, initializeCell, startVariable } from './variables.ts';

function mayMakeTemporary(l: Lowering, e: Expr): boolean {
  return someExpression(e, (part) => {
    if (part.kind === 'assocIndex' || part.kind === 'assocLiteral') return true;
    if (part.kind === 'bind') return part.destroyed && needsDestruction(part.value.type);
    return part.kind !== 'variable' && l.inMemory(part.type) && needsDestruction(part.type);
  });
}

/** `isFull`: the condition's temporaries are destroyed before the branch is taken. */
export function lowerBranch(l: Lowering, e: Expr, whenTrue: Block, whenFalse: Block, isFull = false): void {
  const test = (): Operand => toBoolean(l, lowerValue(l, e));
  if (e.kind === 'isCompileTime') l.terminate({ op: 'branchOnCtfe', compileTime: whenTrue, runTime: whenFalse });
  else if (e.kind === 'derivedInvariants') {
    const question: ImageQuestion = { holds: false };
    l.need({ kind: 'derivedInvariants', of: e.of, question });
    l.terminate({ op: 'branchOnImage', question, whenTrue, whenFalse });
  } else if (e.kind === 'unary' && e.operator === '!') lowerBranch(l, e.operand, whenFalse, whenTrue, isFull);
  else if ((e.kind === 'cast' || e.kind === 'repaint') && isBool(e.operand.type)) {
    lowerBranch(l, e.operand, whenTrue, whenFalse, isFull);
  } else if (e.kind === 'logical' && !(isFull && mayMakeTemporary(l, e.left))) {
    const second = l.block();
    if (e.operator === '&&') lowerBranch(l, e.left, second, whenFalse, isFull);
    else lowerBranch(l, e.left, whenTrue, second, isFull);
    l.continueAt(second);
    // D ends the temporaries of the right side with that side.
    lowerBranch(l, e.right, whenTrue, whenFalse, true);
  } else l.branch(isFull ? l.cleanups.fullExpression(test) : test(), whenTrue, whenFalse);
}

export function lowerConditional(l: Lowering, e: ExprOf<'conditional'>, lower: (branch: Expr) => void): void {
  l.either(
    (yes, no) => lowerBranch(l, e.condition, yes, no),
    () => l.cleanups.conditionally(() => lower(e.whenTrue)),
    () => l.cleanups.conditionally(() => lower(e.whenFalse)),
  );
}

export function lowerSteps(l: Lowering, steps: readonly Expr[]): void {
  for (const step of steps) lowerEffects(l, step);
}

function lowerBind(l: Lowering, { variable, value, destroyed }: ExprOf<'bind'>): void {
  if (holdsAddress(variable) && isBitfield(value)) {
    l.boundBits.set(variable, lowerBitPlace(l, value));
    return;
  }
  const cell = startVariable(l, variable);
  initializeCell(l, cell, variable, value);
  const type = variableType(variable);
  if (destroyed && !holdsAddress(variable) && needsDestruction(type)) {
    l.cleanups.addTemporary(() => destroy(l, frameCell(l, variable) ?? cell, type));
  }
}

/** A message that is known now stays out of the image. */
function literalText(e: Expr): string | undefined {
  if (e.kind === 'cast' || e.kind === 'repaint') return literalText(e.operand);
  const value = e.kind === 'variable' ? constantOf(e) : e;
  return value?.kind === 'string' && value.width === 1 ? textOf(value) : undefined;
}

function lowerCheck(l: Lowering, { check, condition, message, source }: ExprOf<'check'>): void {
  const { asserts, switches } = l.unit.compilation.checks;
  const isOff = check === 'assert' ? !asserts : check === 'switch' && !switches;
  const alternative = check === 'assert' ? l.nextAlternative : undefined;
  const stop = (): void => {
    if (alternative) l.cleanups.leave(alternative);
    else if (isOff && !condition && !l.unit.compilation.options.testing) {
      l.byPhase(report, () => l.terminate({ op: 'fail', check: 'halt', message: undefined }));
    } else report();
  };
  const reportValue = (): void =>
    l.cleanups.fullExpression(() =>
      l.terminate({ op: 'fail', check, message: message && lowerValue(l, message), source }),
    );
  const report = (): void => {
    const constantMessage = message && literalText(message);
    if (constantMessage === undefined) reportValue();
    else l.byPhase(reportValue, () => l.terminate({ op: 'fail', check, message: undefined, constantMessage }));
  };
  const test = (holds: Expr): void =>
    l.either((failed, passed) => lowerBranch(l, holds, passed, failed, alternative !== undefined), stop);
  const isLeftOut = check === 'assert' && !asserts && !l.unit.compilation.options.testing;
  if (!condition) stop();
  else if (!isLeftOut) test(condition);
  else
    l.byPhase(
      () => l.cleanups.fullExpression(() => test(condition)),
      () => {},
    );
}

function copyElements(l: Lowering, e: ExprOf<'copyElements'>): void {
  const element = nextType(e.target.type);
  const [target, source] = [lowerValue(l, e.target), lowerValue(l, e.source)];
  const [length, to, from] = [l.half(target, 0), l.half(target, 1), l.half(source, 1)];
  const size = l.binary('mul', length, l.size(l.sizeOf(element)));
  if (l.checksBounds) {
    const endsBefore = (first: Operand, second: Operand): Operand => l.compare('ule', l.offset(first, size, 1), second);
    const disjoint = l.binary('or', endsBefore(to, from), endsBefore(from, to));
    l.require(l.binary('and', l.compare('eq', length, l.half(source, 0)), disjoint), 'sliceCopy');
  }
  l.copy(l.pointee(to, element), l.pointee(from, element), size);
}

function lowerRepeat(l: Lowering, { index, count, body, reverse }: ExprOf<'repeat'>): void {
  const rounds = lowerIndex(l, count);
  const cell = startVariable(l, index);
  l.repeat(rounds, reverse, (position) => {
    l.store(cell, position);
    l.cleanups.fullExpression(() => lowerEffects(l, body));
  });
}

function lowerThrow(l: Lowering, operand: Expr): void {
  l.unit.abi.enterCompileTimeOnly(l, 'throw');
  l.terminate({ op: 'throw', exception: lowerValue(l, operand) });
}

function perform(l: Lowering, e: Expr): void {
  switch (e.kind) {
    case 'integer':
    case 'float':
    case 'string':
    case 'null':
    case 'variable':
    case 'lambda':
    case 'nothing':
      break;
    case 'sequence':
      lowerSteps(l, [...e.steps, e.result]);
      break;
    case 'conditional':
      lowerConditional(l, e, (branch) => lowerEffects(l, branch));
      break;
    case 'logical':
      l.either(
        (second, end) =>
          e.operator === '&&' ? lowerBranch(l, e.left, second, end) : lowerBranch(l, e.left, end, second),
        () => l.cleanups.fullExpression(() => lowerEffects(l, e.right)),
      );
      break;
    case 'bind':
      lowerBind(l, e);
      break;
    case 'check':
      lowerCheck(l, e);
      break;
    case 'copyElements':
      copyElements(l, e);
      break;
    case 'repeat':
      lowerRepeat(l, e);
      break;
    case 'destroy':
      destroy(l, lowerPlace(l, e.target), e.target.type);
      break;
    case 'throw':
      lowerThrow(l, e.operand);
      break;
    case 'needsCollector':
      l.unit.abi.enterCompileTimeOnly(l, e.construct);
      break;
    case 'assign':
      lowerAssignment(l, e);
      break;
    default:
      discard(l, e);
  }
}

function discard(l: Lowering, e: Expr): void {
  if (e.kind === 'call' && (e.signature.ref || hasNoValue(e.type))) lowerCall(l, e);
  else if (hasNoValue(e.type))
    lowerSteps(
      l,
      operandsOf(e).filter((operand) => operand !== undefined),
    );
  else if (l.inMemory(e.type) || hasAddress(e)) lowerPlace(l, e);
  else lowerValue(l, e);
}

export function lowerEffects(l: Lowering, e: Expr): void {
  const outer = l.enter(e);
  perform(l, e);
  if (isNoReturn(e.type)) l.terminate({ op: 'fail', check: 'halt', message: undefined });
  l.loc = outer;
}
