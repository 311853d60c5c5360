// Diagnostics, and the exceptions that carry them out of a failed analysis.
import type { Code } from './codes.ts';
import type { Location } from './source-file.ts';

export interface Note {
  readonly message: string;
  readonly loc?: Location | undefined;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'message';
  /** A warning about code that D means to refuse one day, or that is marked `deprecated`. */
  readonly deprecation?: boolean;
  readonly code: Code;
  readonly message: string;
  readonly loc: Location | undefined;
  readonly notes: Note[];
}

/**
 * The program is wrong. Whoever catches this owns its diagnostics, which is what makes speculation local.
 * It is no `Error`: constraints throw thousands of these, and capturing a stack would dominate the cost.
 */
export class CompileError {
  constructor(
    readonly diagnostics: readonly Diagnostic[],
    /** The failure depends on what was being analysed at the time, so it must not be memoised. */
    readonly circular = false,
  ) {}
}

/**
 * The failure of whatever needs a piece of source that has a syntax error. It has no diagnostic, since the syntax
 * error is reported and anything more would be a guess.
 */
export function failOnBrokenSyntax(): never {
  throw new CompileError([]);
}

export function isFromBrokenSyntax(outcome: unknown): boolean {
  return outcome instanceof CompileError && outcome.diagnostics.length === 0;
}

/** The compiler lacks a feature or hit a limit. Speculation never catches this, so it cannot turn into `false`. */
export class Unsupported {
  constructor(readonly diagnostic: Diagnostic) {}
}

export function errorAt(code: Code, loc: Location | undefined, message: string, notes: Note[] = []): Diagnostic {
  return { severity: 'error', code, message, loc, notes };
}

export function fail(code: Code, loc: Location | undefined, message: string, notes: Note[] = []): never {
  throw new CompileError([errorAt(code, loc, message, notes)]);
}

export function notImplemented(loc: Location | undefined, feature: string): never {
  throw new Unsupported(errorAt('not-implemented', loc, `not implemented: ${feature}`));
}

export function limitExceeded(loc: Location | undefined, message: string): never {
  throw new Unsupported(errorAt('limit', loc, message));
}
