// Lowers a function: its parameters, its frame and the way out; or an expression, as a function for CTFE to run.

import type { OpenBlock } from '../mir/builder.ts';
import type { Body, MirFunction, Operand } from '../mir/ir.ts';
import { contextOf, thisAggregate } from '../model/nesting.ts';
import type { FunctionBody, FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { Expr } from '../model/tree.ts';
import { bodyOf } from '../semantic/queries.ts';
import { startArgumentList } from './builtins.ts';
import { type Destination, isLabel } from './cleanups.ts';
import { frameOf, isInResult, resultVariable, storageOf, variableLayoutOf } from './frames.ts';
import { lowerInto } from './in-place.ts';
import { loopExitCode } from './loop-bodies.ts';
import { Lowering } from './lowering.ts';
import { cSignature, lowerFunctionType, POINTER, takesArgumentTypes } from './representation.ts';
import { lowerStatement } from './statements.ts';
import { marksOf } from './symbol-attributes.ts';
import { takesContext } from './symbols.ts';
import { madeFunction, type Unit } from './unit.ts';
import { cellOf, frameCell } from './variables.ts';

function openFrame(l: Lowering, fn: FunctionSymbol, body: FunctionBody): void {
  const frame = frameOf(l.unit, fn);
  frame.finish(body);
  if (l.signature.hasContext) [l.context] = l.parameters;
  l.frame = frame.omitted
    ? l.context
    : l.unit.abi.placeFrame(l, fn, l.slot(frame.size, frame.align).address, frame.size);
  if (!frame.omitted && contextOf(fn)) l.store(l.wordAt(l.frame), l.context);
}

function receiveParameters(l: Lowering, { type, thisVariable, variadics, parameters }: FunctionBody): void {
  const variables: (VariableSymbol | undefined)[] = [
    ...(l.signature.hasContext ? [l.fn && thisAggregate(l.fn) ? thisVariable : undefined] : []),
    ...(takesArgumentTypes(type) ? [variadics?.types] : []),
    ...parameters,
  ];
  if (variables.length !== l.parameters.length)
    throw new Error('the parameters of a body differ from those of its type');
  for (const [i, variable] of variables.entries()) {
    if (!variable) continue;
    const passed = l.signature.parameters[i];
    if (passed.kind === 'value') {
      l.store(cellOf(l, variable), l.parameters[i]);
      continue;
    }
    const given = { address: l.parameters[i], align: passed.layout.align };
    const shared = frameCell(l, variable);
    if (shared) l.copy(shared, given, passed.layout.size);
    else l.cells.set(variable, given);
  }
  if (variadics) {
    const start = (): void => startArgumentList(l, cellOf(l, variadics.pointer));
    l.byPhase(() => l.fill(cellOf(l, variadics.pointer), 0, storageOf(variadics.pointer).size), start);
  }
}

/** An aggregate is built in the caller's memory. Nested functions find it through its address in the frame. */
function placeResult(l: Lowering, fn: FunctionSymbol): void {
  if (!l.resultAddress || l.signature.result?.kind !== 'aggregate') return;
  const frame = frameOf(l.unit, fn);
  const given = { address: l.resultAddress, align: l.signature.result.layout.align };
  for (const variable of frame.inResult) {
    if (frame.has(variable)) l.store(l.wordAt(l.frame, frame.offsetOf(variable)), given.address);
    else l.cells.set(variable, given);
  }
}

function writeReturn(l: Lowering, result: VariableSymbol | undefined): void {
  const passed = l.signature.result;
  let value: Operand | undefined;
  if (result && passed?.kind === 'value') value = l.load(cellOf(l, result), passed.type);
  else if (result && passed?.kind === 'aggregate' && l.resultAddress && !isInResult(l.unit, result)) {
    l.copy({ address: l.resultAddress, align: passed.layout.align }, cellOf(l, result), passed.layout.size);
  }
  l.terminate({ op: 'return', value });
}

function leaveFunction(l: Lowering, fn: FunctionSymbol, exit: OpenBlock, destination: Destination): void {
  if (fn.role === 'loopBody' && destination !== fn) {
    l.terminate({ op: 'return', value: l.integer('i32', loopExitCode(l.unit, fn, destination)) });
  } else if (isLabel(destination)) throw new Error(`the label \`${destination.name}\` is not in \`${fn.name}\``);
  else l.jump(exit);
}

export function lowerFunction(unit: Unit, fn: FunctionSymbol): Body {
  const body = bodyOf(fn);
  const outerPosition = unit.compilation.position;
  unit.compilation.position = fn.loc;
  const l = new Lowering(unit, fn, lowerFunctionType(body.type, takesContext(unit, fn), unit.target), fn.loc);
  const { bounds } = unit.compilation.checks;
  l.checksBounds = bounds === 'on' || (bounds === 'safeonly' && body.type.safety === 'safe');
  openFrame(l, fn, body);
  receiveParameters(l, body);
  const result = resultVariable(unit, fn);
  placeResult(l, fn);

  const exit = l.block();
  l.cleanups.findLabels(body.statement);
  l.cleanups.leaveFunction = (destination) => leaveFunction(l, fn, exit, destination);
  lowerStatement(l, body.statement);
  if (fn.role === 'loopBody') l.terminate({ op: 'return', value: l.integer('i32', 0) });
  else if (result) l.terminate(marksOf(unit, fn).naked ? { op: 'return', value: undefined } : { op: 'unreachable' });
  l.continueAt(exit);
  writeReturn(l, result);
  unit.compilation.position = outerPosition;
  return {
    ...l.finish(),
    cells: l.cells,
    frame: l.frame,
    variableLayout: variableLayoutOf(unit, fn),
    packedPlaces: l.packedPlaces,
    virtualCallees: l.virtualCallees,
  };
}

/** A function that writes the expression's value to where its one parameter points. */
export function lowerThunk(unit: Unit, e: Expr): MirFunction {
  const l = new Lowering(unit, undefined, cSignature(undefined, [POINTER]), e.loc);
  l.cleanups.fullExpression(() => lowerInto(l, e, l.pointee(l.parameters[0], e.type)));
  l.terminate({ op: 'return', value: undefined });
  const body = l.finish();
  return madeFunction('a compile-time expression', l.signature, e.loc, () => body);
}
