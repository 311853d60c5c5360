// Tells the user that the image reaches what works only at compile time, and by which calls.

import type { ClosureSite } from '../lower/unit.ts';
import type { MirSymbol } from '../mir/ir.ts';
import type { Compilation } from '../model/compilation.ts';
import { A_COLLECTOR, type ConstructWords } from '../model/constructs.ts';
import type { FunctionSymbol } from '../model/symbols.ts';
import { errorAt, type Note } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';

/** How a symbol was first reached. */
export interface Step {
  readonly from: MirSymbol;
  readonly loc: Location | undefined;
  readonly called: boolean;
}

export interface EscapingClosure {
  readonly site: ClosureSite;
  /** The function whose frame it may outlive. */
  readonly owner: FunctionSymbol;
  readonly user: MirSymbol;
}

const MAX_PATH_NOTES = 24;

export class Refusals {
  private readonly reported = new Set<string>();

  constructor(
    private readonly compilation: Compilation,
    private readonly reached: ReadonlyMap<MirSymbol, Step | undefined>,
  ) {}

  refuse(user: MirSymbol, loc: Location, { subject, needs, advice }: ConstructWords): void {
    const key = `${loc.file.path} ${loc.offset} ${subject}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const message = `${subject} needs ${needs}, so it works only at compile time, but \`${user.displayName}\` runs on the board`;
    this.compilation.diagnostics.add(
      errorAt('compile-time-only', loc, message, [...this.pathTo(user), { message: advice }]),
    );
  }

  refuseClosure({ site, owner, user }: EscapingClosure): void {
    const isDelegate = site.kind === 'function';
    const subject = `${isDelegate ? 'a closure' : 'a nested struct or class'} that may outlive \`${owner.name}\``;
    const advice = isDelegate
      ? 'keep what it uses in a struct and take a delegate of its method; if the delegate is not kept, pass it as `scope`'
      : 'make it `static`, and copy the variables that it uses into its fields';
    this.refuse(user, site.loc, { subject, needs: A_COLLECTOR, advice });
  }

  /** From the symbol back to `main`, or to whatever else put it into the image. */
  private pathTo(start: MirSymbol): Note[] {
    const notes: Note[] = [];
    let symbol = start;
    for (let step = this.reached.get(symbol); step; step = this.reached.get(symbol)) {
      if (symbol.name === '_Dmain' || symbol.name === 'main') break;
      const message = `\`${symbol.displayName}\` is ${step.called ? 'called' : 'used'} by \`${step.from.displayName}\``;
      notes.push({ message, loc: step.loc });
      symbol = step.from;
    }
    const omitted = notes.length - MAX_PATH_NOTES;
    if (omitted > 1) notes.splice(MAX_PATH_NOTES / 2, omitted, { message: `${omitted} more calls` });
    return notes;
  }
}
