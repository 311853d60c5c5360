// How a check reports what it has found.

import { forEachReporting } from '../../model/memo.ts';
import { describeSymbol } from '../../model/print.ts';
import type { Sym } from '../../model/symbols.ts';
import type { Code } from '../../source/codes.ts';
import type { Note } from '../../source/diagnostic.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';

export interface Problem {
  readonly loc: Location;
  readonly message: string;
  readonly notes?: Note[];
}

/** Fails with all of the problems, if there are any. */
export function reportProblems(code: Code, problems: Iterable<Problem>): void {
  forEachReporting(problems, ({ loc, message, notes }) => fail(code, loc, message, notes));
}

export function refuse(code: Code, symbol: Sym, reason: string): never {
  return fail(code, symbol.loc, `${describeSymbol(symbol)} ${reason}`);
}
