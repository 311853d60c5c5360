// Code that is written in one function and run by another: lazy arguments, and the bodies of `opApply` loops.

import { isVoid } from '../../model/classify.ts';
import { generatedFunction, symbolBase } from '../../model/create.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr, Statement } from '../../model/tree.ts';
import { type DelegateType, delegateOf, type FunctionType, functionType, type Type } from '../../model/types.ts';
import type { Location } from '../../source/source-file.ts';
import { markCaptures } from '../checks/captures.ts';
import { checkEffects } from '../checks/guarantees.ts';
import { passedValue } from '../expressions/initializers.ts';
import { reserveName } from '../types/mangle-names.ts';
import { buildBlock } from './block.ts';
import { returnStatement } from './returns.ts';

export function lazyType(result: Type): DelegateType {
  return delegateOf(functionType(result, []));
}

export function heldFunction(
  role: 'lazyArgument' | 'loopBody',
  signature: FunctionType,
  loc: Location,
  scope: Scope,
): FunctionSymbol {
  const fn = generatedFunction(symbolBase(role === 'loopBody' ? '__foreachbody' : '__dgliteral', loc, scope), role);
  fn.literalKeyword = 'delegate';
  fn.signature.set(signature);
  reserveName(fn);
  return fn;
}

/** Gives the function its body, and returns the delegate. */
export function finishHeld(
  fn: FunctionSymbol,
  signature: FunctionType,
  parameters: readonly VariableSymbol[],
  statement: Statement,
): Expr {
  if (!fn.scope.unevaluated) markCaptures(fn, statement);
  const type = checkEffects(fn, signature, statement, true);
  fn.signature.set(type);
  fn.body.set({
    type,
    thisVariable: undefined,
    parameters,
    variadics: undefined,
    result: undefined,
    namedResult: undefined,
    returnedReferences: new Set(),
    statement,
  });
  return { kind: 'function', loc: fn.loc, type: delegateOf(type), fn, receiver: undefined, virtual: false };
}

export function lazyArgument(value: Expr, type: Type, scope: Scope): Expr {
  const { loc } = value;
  const signature = lazyType(type).next;
  const fn = heldFunction('lazyArgument', signature, loc, scope);
  const statement = buildBlock(loc, (out) => {
    if (isVoid(type)) out.evaluate(value);
    out.add(returnStatement(fn, isVoid(type) ? undefined : passedValue(value, type, scope), loc));
  });
  return finishHeld(fn, signature, [], statement);
}
