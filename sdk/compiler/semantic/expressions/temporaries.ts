import { baseOf } from '../../model/classify.ts';
import { typedVariable } from '../../model/create.ts';
import { BY_REFERENCE, isLvalue, sequence } from '../../model/nodes.ts';
import type { Scope } from '../../model/scope.ts';
import type { VariableSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import { NO_STORAGE, sizeType, type Type, VOID } from '../../model/types.ts';
import type { Location } from '../../source/source-file.ts';
import { variableType } from '../declarations/variables.ts';

export function variableRef(variable: VariableSymbol, loc: Location): Expr {
  return { kind: 'variable', loc, type: variableType(variable), variable };
}

export function temporary(type: Type, loc: Location, scope: Scope, storage = NO_STORAGE): VariableSymbol {
  return typedVariable('__tmp', loc, scope, 'temporary', type, storage);
}

/** A reference to a new temporary, and the step that starts it. Without `copy`, an lvalue is bound by reference. */
export function bindTemporary(value: Expr, scope: Scope, { copy = false, destroyed = true } = {}): [Expr, Expr] {
  const { loc } = value;
  const byReference = !copy && isLvalue(value);
  const variable = temporary(value.type, loc, scope, byReference ? BY_REFERENCE : NO_STORAGE);
  variable.source = value;
  return [
    variableRef(variable, loc),
    { kind: 'bind', loc, type: VOID, variable, value, destroyed: destroyed && !byReference },
  ];
}

function isFixedPlace(e: Expr): boolean {
  if (e.kind === 'repaint') return isFixedPlace(e.operand);
  return e.kind === 'variable' || (e.kind === 'field' && baseOf(e.base.type).kind === 'struct' && isFixedPlace(e.base));
}

/** Collects the steps of a lowering in which an operand is used more than once. */
export class Steps {
  readonly list: Expr[] = [];

  constructor(readonly scope: Scope) {}

  add(...steps: Expr[]): void {
    this.list.push(...steps);
  }

  /** The same place, or for an rvalue the same value, each time it is used. */
  place(e: Expr): Expr {
    if (isFixedPlace(e) || ['integer', 'float', 'null', 'string'].includes(e.kind)) return e;
    return this.bind(e, false);
  }

  /** The value that it has now; only for values that need no copy hook. */
  value(e: Expr): Expr {
    return ['integer', 'float', 'null', 'string'].includes(e.kind) ? e : this.bind(e, true);
  }

  private bind(e: Expr, copy: boolean): Expr {
    const [reference, step] = bindTemporary(e, this.scope, { copy });
    this.list.push(step);
    return reference;
  }

  finish(result: Expr): Expr {
    return sequence(this.list, result);
  }
}

/** An rvalue that `steps` construct in its final place. */
export function build(type: Type, loc: Location, scope: Scope, steps: (place: Expr) => Expr[]): Expr {
  const variable = temporary(type, loc, scope);
  return { kind: 'build', loc, type, variable, steps: steps(variableRef(variable, loc)) };
}

export function repeat(count: Expr, scope: Scope, body: (index: Expr) => Expr): Expr {
  const { loc } = count;
  const index = temporary(sizeType(scope.compilation.target), loc, scope);
  return { kind: 'repeat', loc, type: VOID, index, count, body: body(variableRef(index, loc)), reverse: false };
}
