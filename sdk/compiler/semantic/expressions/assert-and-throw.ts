// `assert` and `throw`.

import { aggregateOf } from '../../model/classify.ts';
import { hasSideEffects, nothing, sequence } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { basic, CONST, NORETURN, sliceOf, VOID } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { printExpression } from '../../syntax/print.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { isDerivedFrom } from '../declarations/classes.ts';
import { objectClass } from '../names/modules.ts';
import { isShipped } from '../names/provenance.ts';
import { assertChecksInvariants, invariantsOfAsserted } from '../statements/invariants.ts';
import { resolveAsserted } from './assert-operands.ts';
import { toCondition } from './casts.ts';
import { constantOf } from './constants.ts';
import { implicitly } from './conversions.ts';
import { resolveValue } from './resolve.ts';
import { Steps } from './temporaries.ts';

function isPlainText(syntax: Syntax.Expression): boolean {
  if (syntax.kind === 'binary') return isPlainText(syntax.left) && isPlainText(syntax.right);
  return syntax.kind === 'member' ? syntax.name === 'stringof' : syntax.kind !== 'call';
}

export function resolveAssert(syntax: Syntax.Assert, scope: Scope): Expr {
  const { loc } = syntax;
  const steps = new Steps(scope);
  const value = resolveAsserted(syntax, scope);
  const hasInvariant = assertChecksInvariants(value.type, scope) && !constantOf(value);
  const subject = hasInvariant ? steps.value(value) : value;
  const condition = toCondition(subject, scope);
  const source =
    scope.compilation.options.separate?.checkAction === 'C' ? printExpression(syntax.condition) : undefined;
  const isSkipped = isShipped(scope.module) && syntax.message && !isPlainText(syntax.message);
  const text = syntax.message && !isSkipped ? resolveValue(syntax.message, scope) : undefined;
  const converted = text && implicitly(text, sliceOf(qualify(basic('char'), CONST)), scope);
  // A library tends to build its messages on the collected heap, which must not keep its code off the board.
  const message = converted && isShipped(scope.module) && hasSideEffects(converted) ? undefined : converted;
  const [noted, outcome] =
    condition.kind === 'sequence' && scope.compilation.options.testing
      ? [condition.steps, condition.result]
      : [[], condition];
  const known = constantOf(outcome);
  if (known?.kind === 'integer' && known.value === 0n)
    return sequence(noted, {
      kind: 'check',
      loc,
      type: NORETURN,
      check: 'assert',
      condition: undefined,
      message,
      source,
    });
  steps.add({ kind: 'check', loc, type: VOID, check: 'assert', condition, message, source });
  if (!hasInvariant) return steps.list[0] ?? nothing(loc);
  steps.add(invariantsOfAsserted(subject, scope));
  return steps.finish(nothing(loc));
}

export function resolveThrow(syntax: Syntax.Expression, loc: Location, scope: Scope): Expr {
  const operand = resolveValue(syntax, scope);
  const thrown = aggregateOf(operand.type);
  if (!thrown || !isDerivedFrom(thrown, objectClass(scope, 'Throwable', loc))) {
    fail('exception', loc, `only a \`Throwable\` can be thrown, not ${quoted(operand.type)}`);
  }
  return { kind: 'throw', loc, type: NORETURN, operand };
}
