// The limits that keep hostile or runaway source from exhausting the stack or flooding the terminal.
import { limitExceeded } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';

/** How deeply expressions, types, statements, declarations and token strings may nest, all counted together. */
export const MAX_NESTING = 500;
/** A file's syntax errors after this many are left out. */
export const MAX_ERRORS = 100;

export function checkNesting(depth: number, loc: Location): void {
  if (depth > MAX_NESTING) limitExceeded(loc, `the code is nested more than ${MAX_NESTING} levels deep`);
}
