// `while`, `do` and `for`, and the loop that they and `foreach` come down to.

import { present } from '../../model/memo.ts';
import { negation } from '../../model/nodes.ts';
import { nestedScope, type Scope } from '../../model/scope.ts';
import type { Expr, Statement } from '../../model/tree.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { toCondition } from '../expressions/casts.ts';
import { resolveDiscarded } from '../expressions/operations.ts';
import { resolveValue } from '../expressions/resolve.ts';
import { type Block, buildBlock } from './block.ts';
import { jumpTarget } from './jumps.ts';
import { analyse, analyseInline, analyseScoped, conditionOrRecord, testValue } from './statements.ts';

export interface LoopParts {
  readonly condition: Expr | undefined;
  readonly step?: Expr | undefined;
  /** Declares the variables of one round. */
  readonly enter?: (scope: Scope, out: Block) => void;
}

export function buildLoop(
  parts: LoopParts,
  syntax: Syntax.Statement,
  loc: Location,
  outer: Scope,
  names: readonly string[],
): Statement & { kind: 'loop' } {
  const jumps = jumpTarget(outer, names, true);
  const scope = nestedScope(outer, { jumps, inLoop: true });
  const body = buildBlock(syntax.loc, (out) => {
    parts.enter?.(scope, out);
    out.add(analyseScoped(syntax, scope));
  });
  const { condition, step } = parts;
  return {
    kind: 'loop',
    loc,
    condition,
    testsFirst: true,
    step,
    body,
    breakLabel: jumps.breakLabel,
    continueLabel: present(jumps.continueLabel),
  };
}

export function analyseLoop(
  syntax: Syntax.Statement & { kind: 'while' | 'do' | 'for' },
  outer: Scope,
  names: readonly string[],
): Statement {
  const { loc, body } = syntax;
  const scope = nestedScope(outer);
  const test = (written: Syntax.Expression): Expr => conditionOrRecord(() => resolveValue(written, scope), loc, scope);
  if (syntax.kind === 'do') {
    return {
      ...buildLoop({ condition: undefined }, body, loc, scope, names),
      testsFirst: false,
      condition: test(syntax.condition),
    };
  }
  if (syntax.kind === 'while') {
    if (!syntax.test.variable) return buildLoop({ condition: test(syntax.test.value) }, body, loc, scope, names);
    const enter = (inner: Scope, out: Block): void => {
      const condition = negation(toCondition(testValue(syntax.test, inner, out), inner));
      out.add({
        kind: 'if',
        loc,
        condition,
        whenTrue: { kind: 'goto', loc, label: present(inner.jumps).breakLabel },
        whenFalse: undefined,
      });
    };
    return buildLoop({ condition: undefined, enter }, body, loc, scope, names);
  }
  return buildBlock(loc, (out) => {
    const { initializer, condition, step } = syntax;
    if (initializer) (initializer.kind === 'block' ? analyseInline : analyse)(initializer, scope, out);
    out.add(
      buildLoop(
        { condition: condition && test(condition), step: step && resolveDiscarded(step, scope) },
        body,
        loc,
        scope,
        names,
      ),
    );
  });
}
