// Decides, once all references are followed, which array literals and frames cannot stay on the stack.

import type { Unit } from '../lower/unit.ts';
import { Lifetimes } from './escape/lifetimes.ts';
import type { Reach } from './reach.ts';
import type { EscapingClosure } from './refusals.ts';

export class Placement {
  /** It holds for as long as the image does not grow. */
  private judged: { readonly size: number; readonly lifetimes: Lifetimes } | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly reach: Reach,
  ) {}

  /** `follow` follows references. It runs again whenever literals move to the heap, whose code may be new to the image. */
  placeLiterals(follow: () => void): void {
    do follow();
    while (!this.unit.compilation.failed && this.moveEscapingLiterals());
  }

  /** There are none after an error, which leaves the image incomplete. */
  escapingClosures(): EscapingClosure[] {
    if (this.unit.compilation.failed) return [];
    return [...this.reach.closures].flatMap(([{ site }, user]) => {
      const owner = this.lifetimes().outlivedBy(site);
      return owner ? { site, owner, user } : [];
    });
  }

  private moveEscapingLiterals(): boolean {
    const escaping = [...this.reach.literals].filter(
      ([{ site, size, creator, question }]) => !question.holds && this.lifetimes().needsHeap(site, size, creator),
    );
    for (const [{ question }, user] of escaping) this.reach.affirm(question, user);
    return escaping.length > 0;
  }

  private lifetimes(): Lifetimes {
    const size = this.reach.named.size + this.reach.addressTaken.size;
    if (this.judged?.size !== size) this.judged = { size, lifetimes: new Lifetimes(this.unit, this.reach) };
    return this.judged.lifetimes;
  }
}
