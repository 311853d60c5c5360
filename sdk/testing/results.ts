// What a run of tests gives.
import type { TestCase } from './test-image.ts';

export interface Position {
  readonly path: string;
  readonly line: number;
}

export type FailureReason =
  /** An `assert`, a bounds check or the like. */
  | 'check'
  | 'fault'
  | 'timeout'
  /** The test ended the program. */
  | 'exit'
  /** The board started again in the middle of the test. */
  | 'reset'
  /** What arrived is not what the board sent. */
  | 'garbled'
  /** It is marked `@shouldFail`. */
  | 'unexpectedPass'
  /** There was no working board to finish it on. */
  | 'board';

export interface TestFailure {
  readonly reason: FailureReason;
  /** Such as `assertion failed: 4 != 5`. */
  readonly message: string;
  /** Of the check or the fault; else of the test. */
  readonly position: Position;
  /** Each as `function at file(line)`, the innermost first. */
  readonly backtrace: readonly string[];
}

/** One start of a test. */
export interface Attempt {
  /** Undefined when it passed. */
  readonly failure: TestFailure | undefined;
  /** The console's output. */
  readonly output: string;
  readonly milliseconds: number;
}

export interface TestResult extends Attempt {
  readonly test: TestCase;
  /** The profile's name. */
  readonly board: string;
  /** The name or port of the board that ran it; undefined for an emulator. */
  readonly station: string | undefined;
  /** `flaky`: it passed on a retry. */
  readonly verdict: 'passed' | 'flaky' | 'failed' | 'skipped';
  /** The failed attempts before the last one. */
  readonly earlier: readonly Attempt[];
}

/** How often each line ran, by path and line. */
export type Coverage = ReadonlyMap<string, ReadonlyMap<number, number>>;

export interface TestRun {
  /** By board, and for each in the order of its tests. */
  readonly results: readonly TestResult[];
  readonly boards: readonly string[];
  /** Failures that are no test's, such as that none was found. */
  readonly errors: readonly { readonly board: string; readonly message: string }[];
  readonly coverage: Coverage | undefined;
  readonly milliseconds: number;
  /** 0; 1 when a test failed or none was found; 3 when a test had no working board. */
  readonly status: number;
}

export function failureAt({ path, line }: Position, reason: FailureReason, message: string): TestFailure {
  return { reason, message, position: { path, line }, backtrace: [] };
}

/** As a diagnostic. */
export function failureText({ message, position, backtrace }: TestFailure): string {
  return [`${position.path}(${position.line}): Error: ${message}`, ...backtrace.map((frame) => `  ${frame}`)].join(
    '\n',
  );
}

export function countOf(results: readonly TestResult[], verdict: TestResult['verdict']): number {
  return results.filter((result) => result.verdict === verdict).length;
}
