// `synchronized` in an object file, where a runtime with threads supplies the monitors.

import type { Scope } from '../../model/scope.ts';
import type { Expr, Statement } from '../../model/tree.ts';
import { aggregateType, VOID_POINTER } from '../../model/types.ts';
import { notImplemented } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { callRuntime } from '../expressions/calls.ts';
import { castTo, explicitCast } from '../expressions/casts.ts';
import { objectClass } from '../names/modules.ts';
import { buildBlock } from './block.ts';
import { hiddenVariable } from './locals.ts';
import { analyseScoped } from './statements.ts';

export function analyseLocked(
  subject: Expr | undefined,
  body: Syntax.Statement,
  loc: Location,
  scope: Scope,
): Statement {
  // No D file shows this: it needs separate compilation.
  if (!subject) notImplemented(loc, '`synchronized` without an object in an object file');
  const object = explicitCast(subject, aggregateType(objectClass(scope, 'Object', loc)), loc, scope);
  return buildBlock(loc, (out) => {
    const monitor = hiddenVariable('__monitor', castTo(object, VOID_POINTER), scope, out, false);
    const call = (name: string): Expr => callRuntime('project_runtime', name, [], [monitor], loc, scope);
    out.evaluate(call('enterMonitor'));
    out.guard({ kind: 'expression', loc, value: call('exitMonitor') }, 'exit');
    out.add(analyseScoped(body, scope));
  });
}
