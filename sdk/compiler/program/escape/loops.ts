// Numbers the loops of the function being judged, in the order of its text. A label that is jumped back to starts one.

import { cached } from '../../model/memo.ts';
import type { Expr, Label, Statement } from '../../model/tree.ts';
import { walkStatements } from '../../model/walk.ts';
import { bodyOf } from '../../semantic/queries.ts';
import type { Activation } from './activation.ts';

export class Loops {
  private readonly numbers = new Map<Statement | Expr | Label, number>();
  private readonly repeatedLabels = new Set<Label>();
  /** Such a loop may go on to the end of the function. */
  private lastLabel = 0;

  constructor(private readonly root: Activation) {
    this.findRepeatedLabels(bodyOf(root.fn).statement, new Set());
  }

  restart(): void {
    this.lastLabel = this.root.loop = 0;
  }

  inside(loop: Statement | Expr, at: Activation, walk: () => void): void {
    const outer = at.loop;
    if (at === this.root) at.loop = this.numberOf(loop);
    walk();
    if (at === this.root) at.loop = Math.max(outer, this.lastLabel);
  }

  pass(label: Label, at: Activation): void {
    if (at === this.root && this.repeatedLabels.has(label)) this.lastLabel = at.loop = this.numberOf(label);
  }

  private numberOf(loop: Statement | Expr | Label): number {
    return cached(this.numbers, loop, () => this.numbers.size + 1);
  }

  /** The body of a `foreach` over `opApply` may jump too. */
  private findRepeatedLabels(body: Statement, placed: Set<Label>): void {
    walkStatements(body, (s) => {
      if (s.kind === 'label') placed.add(s.label);
      else if (s.kind === 'goto' && placed.has(s.label)) this.repeatedLabels.add(s.label);
      else if (s.kind === 'apply') this.findRepeatedLabels(bodyOf(s.body).statement, placed);
    });
  }
}
