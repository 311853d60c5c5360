// In a test image, an `assert` of a comparison notes its operands before it fails.

import { baseOf, isBool } from '../../model/classify.ts';
import { attempt } from '../../model/memo.ts';
import { asRvalue, integer, isLvalue } from '../../model/nodes.ts';
import type { Scope } from '../../model/scope.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { CompareOperator, Expr } from '../../model/tree.ts';
import { UINT } from '../../model/types.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { positionOf } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { isPlainData } from '../declarations/special-members.ts';
import { runtimeSymbol } from '../names/modules.ts';
import { callSymbol } from './calls.ts';
import { comparison, logical } from './comparisons.ts';
import { constantOf, isLiteral } from './constants.ts';
import { resolveBinary } from './operations.ts';
import { resolveValue } from './resolve.ts';
import { Steps } from './temporaries.ts';

/** What is true of the operands when the comparison is false. */
const OPPOSITES: Readonly<Record<CompareOperator, string>> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  is: '!is',
  '!is': 'is',
};

/** The operand in a form that can be used twice; undefined if that would add a copy that the program can observe. */
function held(e: Expr, steps: Steps): Expr | undefined {
  if (e.kind === 'lambda') return undefined;
  if (e.kind === 'arrayLiteral') {
    const elements = e.elements.map((element) => (isPlainData(element.type) ? held(element, steps) : undefined));
    return elements.every((element) => element !== undefined) ? { ...e, elements, lifetime: 'scope' } : undefined;
  }
  if (isLiteral(e) || constantOf(e)) return isPlainData(e.type) ? e : undefined;
  const { kind } = baseOf(e.type);
  if (kind === 'struct' || kind === 'array') return isLvalue(e) || isPlainData(e.type) ? steps.place(e) : undefined;
  if (kind === 'noreturn' || kind === 'assoc') return undefined;
  return isLvalue(e) ? steps.value(e) : asRvalue(steps.value(e));
}

/** `left operator right || noteOperands(…)`, where the call gives false. */
function noting(line: number): typeof comparison {
  return (operator, left, right, loc, scope) => {
    const plain = comparison(operator, left, right, loc, scope);
    const known = constantOf(plain);
    if (!isBool(plain.type) || (known?.kind === 'integer' && known.value !== 0n)) return plain;
    const noted = attempt(() => {
      const steps = new Steps(scope);
      const [a, b] = [held(left, steps), held(right, steps)];
      if (!a || !b) return plain;
      const note = runtimeSymbol(scope, 'dmetal.test.operands', 'noteOperands', loc);
      const values = [a, b, stringLiteral(OPPOSITES[operator], loc), integer(line, UINT, loc)];
      const call = callSymbol(note, undefined, values, loc, scope);
      if (!known) return steps.finish(logical('||', comparison(operator, a, b, loc, scope), call));
      steps.add(call);
      return steps.finish(known);
    });
    // An overloaded operator may take an operand only in the form in which it was written.
    return noted instanceof CompileError ? plain : noted;
  };
}

export function resolveAsserted({ condition, loc }: Syntax.Assert, scope: Scope): Expr {
  let inner = condition;
  while (inner.kind === 'parenthesized') inner = inner.inner;
  const isWanted = scope.compilation.options.testing && !scope.module.library && scope.body && !scope.unevaluated;
  if (!isWanted || inner.kind !== 'binary' || !Object.hasOwn(OPPOSITES, inner.operator)) {
    return resolveValue(condition, scope);
  }
  return resolveBinary(inner, scope, noting(positionOf(loc).line));
}
