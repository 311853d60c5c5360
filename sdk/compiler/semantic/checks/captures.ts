// Finds what a nested function uses of the frames around it, and checks that it can reach them.

import { contextOf, isInstantiated, ownerFunction } from '../../model/nesting.ts';
import { describeSymbol } from '../../model/print.ts';
import type { AggregateSymbol, FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr, ExprOf, Statement } from '../../model/tree.ts';
import { IMMUTABLE, SHARED } from '../../model/types.ts';
import { walkAllExpressions, walkExpression, walkStatements } from '../../model/walk.ts';
import type { Location } from '../../source/source-file.ts';
import { variableType } from '../declarations/variables.ts';
import { constantOf } from '../expressions/constants.ts';
import { type Problem, reportProblems } from './problems.ts';

/** The functions whose context leads from `from` to the frame of `owner`; undefined if the chain breaks before. */
function pathToFrame(from: FunctionSymbol, owner: FunctionSymbol): FunctionSymbol[] | undefined {
  const path: FunctionSymbol[] = [];
  for (let link: FunctionSymbol | AggregateSymbol | undefined = from; link; link = contextOf(link)) {
    if (link === owner) return path;
    if (link.kind !== 'function') continue;
    if (link.literalKeyword === 'function') break;
    path.push(link);
  }
  return undefined;
}

/** A context that is `immutable` or `shared` shows only data that is so too. */
function qualifierBarrier(path: readonly FunctionSymbol[], variable: VariableSymbol): string | undefined {
  for (const link of path) {
    const thisMod = link.signature.peek()?.thisMod ?? 0;
    if (!(thisMod & (IMMUTABLE | SHARED)) || variableType(variable).mod & (IMMUTABLE | thisMod)) continue;
    const qualifier = thisMod & IMMUTABLE ? 'immutable' : 'shared';
    return `\`${qualifier}\` ${describeSymbol(link)} cannot use \`${variable.name}\`, which is not \`${qualifier}\``;
  }
  return undefined;
}

class Captures {
  readonly problems: Problem[] = [];
  /** Temporaries belong to the function that starts them, wherever their expression was written. */
  private readonly started = new Set<VariableSymbol>();

  constructor(private readonly fn: FunctionSymbol) {}

  private reach(owner: FunctionSymbol): FunctionSymbol[] | undefined {
    const path = pathToFrame(this.fn, owner);
    for (const link of path ?? []) link.usesContext = true;
    return path;
  }

  private unreachable(loc: Location, what: string, owner: FunctionSymbol): void {
    const message = `${describeSymbol(this.fn)} cannot use ${what}: it has no access to the frame of \`${owner.name}\``;
    this.problems.push({ loc, message });
  }

  private variable(e: ExprOf<'variable'>): void {
    const { variable, loc } = e;
    if (!['local', 'parameter', 'temporary'].includes(variable.role) || this.started.has(variable)) return;
    const owner = ownerFunction(variable);
    if (!owner || owner === this.fn) return;
    const path = this.reach(owner);
    if (path) {
      variable.captured = true;
      const message = qualifierBarrier(path, variable);
      if (message !== undefined) this.problems.push({ loc, message });
    } else if (variable.role !== 'temporary' && !constantOf(e)) this.unreachable(loc, `\`${variable.name}\``, owner);
  }

  private nestedFunction(callee: FunctionSymbol, loc: Location): void {
    const owner = callee === this.fn ? undefined : contextOf(callee);
    if (owner?.kind !== 'function' || owner === this.fn) return;
    // Only a literal is known for good to need nothing of the frame.
    if (callee.role !== 'function' && callee.body.peek() && !callee.usesContext) return;
    const isDeclaredThere = callee.role === 'function' && callee.scope.owner === owner;
    if (!this.reach(owner) && (callee.usesContext || isDeclaredThere)) {
      this.unreachable(loc, describeSymbol(callee), owner);
    }
  }

  expression(e: Expr): void {
    if (e.kind === 'variable') this.variable(e);
    else if (e.kind === 'bind' || e.kind === 'build') this.started.add(e.variable);
    else if (e.kind === 'repeat') this.started.add(e.index);
    else if ((e.kind === 'call' || e.kind === 'function') && e.fn) this.nestedFunction(e.fn, e.loc);
    else if (e.kind === 'frame' && !this.reach(e.fn) && !isInstantiated(this.fn)) {
      this.unreachable(e.loc, 'a nested type', e.fn);
    }
  }

  statement(s: Statement): void {
    if (s.kind === 'declare') this.started.add(s.variable);
    if (s.kind === 'declare' && s.variable.syntax && !s.variable.syntax.initializer) {
      walkExpression(s.value, (e) => {
        if (e.kind === 'frame' && !this.reach(e.fn) && isInstantiated(this.fn))
          this.unreachable(s.loc, `the nested type of \`${s.variable.name}\``, e.fn);
      });
    }
    if (this.fn.role !== 'loopBody') return;
    if (s.kind === 'return') this.reach(s.owner);
    if (s.kind === 'goto' && s.label.owner !== this.fn) {
      this.fn.usesContext = true;
      if (s.label.owner) this.reach(s.label.owner);
    }
  }
}

/** Sets `captured` on the outer locals that the body uses, and `usesContext` on the functions that lead to them. */
export function markCaptures(fn: FunctionSymbol, statement: Statement): void {
  const captures = new Captures(fn);
  walkStatements(statement, (s) => captures.statement(s));
  walkAllExpressions(statement, (e) => captures.expression(e));
  reportProblems('no-context', captures.problems);
}
