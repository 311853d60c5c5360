// `in` and `out` contracts, inherited ones too.

import { isVoid } from '../../model/classify.ts';
import { bindName, typedVariable } from '../../model/create.ts';
import { BY_REFERENCE, repaint } from '../../model/nodes.ts';
import { qualify } from '../../model/qualifiers.ts';
import { nestedScope, ownedScope, type Scope } from '../../model/scope.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr, Statement } from '../../model/tree.ts';
import { CONST, type FunctionType, NO_STORAGE } from '../../model/types.ts';
import { walkAllExpressions } from '../../model/walk.ts';
import { mentionedNames } from '../../syntax/mentioned-names.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { refuseNamedResult } from '../checks/function-rules.ts';
import type { Problem } from '../checks/problems.ts';
import { reportProblems } from '../checks/problems.ts';
import { overriddenBy } from '../declarations/classes.ts';
import { writtenSignature } from '../declarations/functions.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { type Block, buildBlock } from './block.ts';
import { invariantsOnEntry, invariantsOnExit } from './invariants.ts';
import { analyseScoped } from './statements.ts';

/** In the order in which ldc2 runs their contracts: the nearest first, and interfaces before the base class. */
function ancestorsOf(fn: FunctionSymbol): FunctionSymbol[] {
  return [
    ...new Set(
      overriddenBy(fn)
        .toReversed()
        .flatMap((method) => [method, ...ancestorsOf(method)]),
    ),
  ];
}

function modifiedParameter(target: Expr): VariableSymbol | undefined {
  if (target.kind === 'variable') return target.variable.role === 'parameter' ? target.variable : undefined;
  return target.kind === 'field' &&
    (target.base.kind === 'variable'
      ? target.base.variable.name === 'this' || target.base.type.kind === 'struct'
      : target.base.type.kind === 'struct')
    ? modifiedParameter(target.base)
    : undefined;
}

/** A release build leaves contracts out, so they must change nothing that the function sees. */
function analyseContract(body: Syntax.Block, scope: Scope): Statement {
  const statement = analyseScoped(body, { ...scope, body: scope.body && { ...scope.body, labels: new Map() } });
  const problems: Problem[] = [];
  walkAllExpressions(statement, (e) => {
    const parameter = e.kind === 'assign' ? modifiedParameter(e.target) : undefined;
    if (parameter) problems.push({ loc: e.loc, message: `a contract cannot modify \`${parameter.name}\`` });
  });
  reportProblems('cannot-modify', problems);
  return statement;
}

export class Contracts {
  /** Those that it overrides, then itself. */
  private readonly chain: readonly FunctionSymbol[];

  constructor(
    private readonly fn: FunctionSymbol,
    private readonly parameters: readonly VariableSymbol[],
    private readonly scope: Scope,
  ) {
    const { preconditions, postconditions } = scope.compilation.checks;
    this.chain = preconditions || postconditions ? [...ancestorsOf(fn), fn] : [];
  }

  /** An inherited contract is read where it was written, but about this function's parameters. */
  private scopeFor(method: FunctionSymbol): Scope {
    if (method === this.fn) return nestedScope(this.scope);
    const scope = { ...ownedScope(method.scope, this.fn, false), body: this.scope.body };
    for (const [i, { name }] of writtenSignature(method).parameters.entries()) {
      const symbol = this.parameters[i];
      if (name && symbol) bindName(scope, name, symbol.loc, { kind: 'symbol', loc: symbol.loc, symbol });
    }
    return scope;
  }

  addEntryChecks(out: Block): void {
    this.addPreconditions(out);
    out.evaluate(...invariantsOnEntry(this.fn, this.scope));
  }

  /** A method without an `in` contract accepts anything, and so do those that override it. */
  private addPreconditions(out: Block): void {
    const { fn, chain } = this;
    if (!this.scope.compilation.checks.preconditions || chain.some(({ syntax }) => syntax.preconditions.length === 0))
      return;
    const options = chain.map((method) =>
      buildBlock(fn.loc, (inner) =>
        inner.add(...method.syntax.preconditions.map(({ body }) => analyseContract(body, this.scopeFor(method)))),
      ),
    );
    out.add(...(options.length > 1 ? [{ kind: 'alternatives', loc: fn.loc, options } as const] : options));
  }

  private postcondition(
    method: FunctionSymbol,
    contract: Syntax.Contract,
    result: VariableSymbol | undefined,
  ): Statement {
    const { resultName, body, loc } = contract;
    const scope = this.scopeFor(method);
    if (resultName && !result) refuseNamedResult(method, contract);
    const value = result && variableRef(result, loc);
    for (const name of ['__result', resultName])
      if (name && value) bindName(scope, name, loc, repaint(value, qualify(value.type, CONST)));
    return analyseContract(body, scope);
  }

  /** Gives the variable that the result is in while the checks run, if they need one. */
  addExitChecks(type: FunctionType, out: Block): VariableSymbol | undefined {
    const { fn, scope } = this;
    const chain = scope.compilation.checks.postconditions ? this.chain : [];
    const namesResult =
      !isVoid(type.next) &&
      chain.some(({ syntax }) =>
        syntax.postconditions.some(({ resultName, body }) => resultName || mentionedNames(body).has('__result')),
      );
    const result = namesResult
      ? typedVariable('__result', fn.loc, scope, 'local', type.next, type.ref ? BY_REFERENCE : NO_STORAGE)
      : undefined;
    if (result) fn.locals.push(result);
    const invariants = invariantsOnExit(fn, scope);
    const checks = chain.flatMap((method) =>
      method.syntax.postconditions.map((contract) => this.postcondition(method, contract, result)),
    );
    if (invariants.length === 0 && checks.length === 0) return undefined;
    const all = buildBlock(fn.loc, (inner) => {
      inner.evaluate(...invariants);
      inner.add(...checks);
    });
    out.guard(all, 'success');
    return result;
  }
}
