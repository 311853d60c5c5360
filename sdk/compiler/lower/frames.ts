// The layout of the frame through which nested functions reach a function's locals.

import type { VariableLayout } from '../mir/ir.ts';
import { isVoid } from '../model/classify.ts';
import { typedVariable } from '../model/create.ts';
import { cached } from '../model/memo.ts';
import { contextOf, ownerFunction } from '../model/nesting.ts';
import { BY_REFERENCE } from '../model/nodes.ts';
import { ownedScope } from '../model/scope.ts';
import type { FunctionBody, FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { Statement } from '../model/tree.ts';
import { isByReference, NO_STORAGE } from '../model/types.ts';
import { walkAllExpressions, walkStatements } from '../model/walk.ts';
import { alignUp } from '../numeric/align.ts';
import { bodyOf, sizeOf, variableType } from '../semantic/queries.ts';
import { notImplemented } from '../source/diagnostic.ts';
import { ANY_NAME } from '../syntax/mentioned-names.ts';
import { hasNoValue, registerTypeOf } from './representation.ts';
import { variableAlign } from './symbols.ts';
import type { Unit } from './unit.ts';

/** Whether the variable's own storage holds the address of its value. */
export function holdsAddress(variable: VariableSymbol): boolean {
  if (isByReference(variable.attributes)) return true;
  const body = ownerFunction(variable)?.body.peek();
  return body?.result === variable && body.type.ref;
}

export function storageOf(variable: VariableSymbol): { readonly size: number; readonly align: number } {
  const { target } = variable.scope.compilation;
  if (holdsAddress(variable)) return { size: target.pointerSize, align: target.pointerSize };
  return { size: sizeOf(variableType(variable), target), align: variableAlign(variable) };
}

/** Where `return` leaves its value while the cleanups run. */
export function resultVariable(unit: Unit, fn: FunctionSymbol): VariableSymbol | undefined {
  const { result, type } = bodyOf(fn);
  if (type.ref ? isVoid(type.next) : hasNoValue(type.next)) return undefined;
  const make = (): VariableSymbol =>
    typedVariable(
      '__result',
      fn.loc,
      ownedScope(fn.scope, fn, false),
      'temporary',
      type.next,
      type.ref ? BY_REFERENCE : NO_STORAGE,
    );
  return result ?? cached(unit.results, fn, make);
}

/** Lazily analysed code names a sequence of variables by the name of the whole. */
function isMentioned({ mentioned }: FunctionSymbol, { name, sequenceName = name }: VariableSymbol): boolean {
  return [ANY_NAME, name, sequenceName].some((candidate) => mentioned.has(candidate));
}

/** Lazy arguments and loop bodies are part of the text around them, and may start its temporaries or return for it. */
function findUnnamed(
  unit: Unit,
  fn: FunctionSymbol,
  statement: Statement,
  isInner: boolean,
  found: VariableSymbol[],
): void {
  const add = (variable: VariableSymbol): void => {
    if (variable.captured && ownerFunction(variable) === fn) found.push(variable);
  };
  const inner = new Set<FunctionSymbol>();
  walkStatements(statement, (s) => {
    if (s.kind === 'declare') add(s.variable);
    else if (s.kind === 'apply') inner.add(s.body);
    else if (s.kind === 'try') add(s.caught);
    const result = isInner && s.kind === 'return' && s.owner === fn ? resultVariable(unit, fn) : undefined;
    if (result) {
      result.captured = true;
      found.push(result);
    }
  });
  walkAllExpressions(statement, (e) => {
    if (e.kind === 'bind' || e.kind === 'build') add(e.variable);
    else if (e.kind === 'repeat') add(e.index);
    else if (e.kind === 'function' && e.fn.role === 'lazyArgument') inner.add(e.fn);
  });
  for (const part of inner) findUnnamed(unit, fn, bodyOf(part).statement, true, found);
}

function sharedVariables(unit: Unit, fn: FunctionSymbol, body: FunctionBody): VariableSymbol[] {
  const { thisVariable, parameters, result, variadics } = body;
  const declared = [...fn.locals, thisVariable, ...parameters, result, variadics?.types, variadics?.pointer];
  const found = declared.flatMap((local) => {
    const type = local?.type.peek();
    if (!local || !type || local.role === 'global' || local.role === 'manifest') return [];
    const mentioned = isMentioned(fn, local);
    return (Array.isArray(type) ? type : [local]).filter((part) => part.captured || mentioned);
  });
  findUnnamed(unit, fn, body.statement, false, found);
  return found;
}

function builtInPlace(unit: Unit, fn: FunctionSymbol, { type, namedResult }: FunctionBody): VariableSymbol[] {
  const isAggregate = !type.ref && registerTypeOf(type.next, fn.scope.compilation.target) === undefined;
  const result = isAggregate ? resultVariable(unit, fn) : undefined;
  if (!result) return [];
  return namedResult && storageOf(namedResult).align <= storageOf(result).align ? [result, namedResult] : [result];
}

/**
 * The link to the outer context comes first. Variables are placed as they are asked for, because CTFE may lower a
 * nested function while the function around it is still being analysed.
 */
export class Frame {
  size: number;
  align: number;
  /** It would hold nothing but the link, so nested functions are given the outer context itself. */
  readonly omitted: boolean;
  /** The variables that live where the caller wants the result. The frame holds at most their address. */
  readonly inResult = new Set<VariableSymbol>();
  private readonly offsets = new Map<VariableSymbol, number>();
  private complete = false;

  constructor(
    private readonly unit: Unit,
    private readonly fn: FunctionSymbol,
  ) {
    this.align = fn.scope.compilation.target.pointerSize;
    this.size = contextOf(fn) ? this.align : 0;
    const body = fn.body.peek();
    if (body) this.finish(body);
    this.omitted = this.complete && this.offsets.size === 0;
  }

  get isUsed(): boolean {
    return [...this.offsets.keys()].some((variable) => variable.captured);
  }

  finish(body: FunctionBody): void {
    if (this.complete) return;
    for (const variable of builtInPlace(this.unit, this.fn, body)) if (!this.has(variable)) this.inResult.add(variable);
    for (const variable of sharedVariables(this.unit, this.fn, body)) this.offsetOf(variable);
    this.complete = true;
  }

  has(variable: VariableSymbol): boolean {
    return this.offsets.has(variable);
  }

  offsetOf(variable: VariableSymbol): number {
    return cached(this.offsets, variable, () => {
      if (this.complete) {
        // No D file shows this: no program is known that adds to a frame so late.
        notImplemented(
          variable.loc,
          `using \`${variable.name}\` only from a template's member that its function never calls`,
        );
      }
      const { pointerSize } = this.fn.scope.compilation.target;
      const { size, align } = this.inResult.has(variable)
        ? { size: pointerSize, align: pointerSize }
        : storageOf(variable);
      const offset = alignUp(this.size, align);
      this.size = offset + size;
      this.align = Math.max(this.align, align);
      return offset;
    });
  }
}

export function frameOf(unit: Unit, fn: FunctionSymbol): Frame {
  return cached(unit.frames, fn, () => new Frame(unit, fn));
}

export function isInResult(unit: Unit, variable: VariableSymbol): boolean {
  const owner = ownerFunction(variable);
  return owner !== undefined && frameOf(unit, owner).inResult.has(variable);
}

/** The frame holds its address, and not its value. */
function isBehindFrame(unit: Unit, variable: VariableSymbol): boolean {
  const owner = ownerFunction(variable);
  return owner !== undefined && isInResult(unit, variable) && frameOf(unit, owner).has(variable);
}

export function variableLayoutOf(unit: Unit, fn: FunctionSymbol): VariableLayout {
  const frame = frameOf(unit, fn);
  return {
    offsetInFrame: (variable) => (frame.has(variable) ? frame.offsetOf(variable) : undefined),
    isIndirect: (variable) => holdsAddress(variable) || isBehindFrame(unit, variable),
  };
}
