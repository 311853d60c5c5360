// Collects the statements of one scope. A guard takes everything after it as its body.

import { present } from '../../model/memo.ts';
import { enclosingFunction } from '../../model/nesting.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr, GuardedStatement, Label, Statement } from '../../model/tree.ts';
import type { Location } from '../../source/source-file.ts';

type Guard = Omit<GuardedStatement, 'body' | 'kind'> & { readonly kind: 'guard' };

export class Block {
  private readonly entries: (Statement | Guard)[] = [];

  constructor(readonly loc: Location) {}

  add(...statements: Statement[]): void {
    this.entries.push(...statements);
  }

  evaluate(...values: Expr[]): void {
    this.add(...values.map(expressionStatement));
  }

  place(label: Label, loc: Location, scope: Scope, startsCase = false): void {
    label.owner = currentFunction(scope);
    this.add({ kind: 'label', loc, label, startsCase });
  }

  guard(cleanup: Statement, when: Guard['when'], variable?: VariableSymbol): void {
    this.entries.push({ kind: 'guard', loc: cleanup.loc, cleanup, when, variable });
  }

  close(): Statement {
    const { loc } = this;
    let rest: Statement[] = [];
    for (const entry of this.entries.toReversed()) {
      if (entry.kind === 'guard')
        rest = [{ ...entry, kind: 'guarded', body: { kind: 'block', loc, statements: rest.reverse() } }];
      else rest.push(entry);
    }
    return { kind: 'block', loc, statements: rest.reverse() };
  }
}

export function buildBlock(loc: Location, fill: (out: Block) => void): Statement {
  const out = new Block(loc);
  fill(out);
  return out.close();
}

export function expressionStatement(value: Expr): Statement {
  return { kind: 'expression', loc: value.loc, value };
}

export function currentFunction(scope: Scope): FunctionSymbol {
  return present(enclosingFunction(scope));
}

export function newLabel(name: string, scope?: Scope): Label {
  return { name, owner: scope && currentFunction(scope) };
}
