// Memoised queries with cycle detection, and speculation.
import { CompileError, errorAt, isFromBrokenSyntax } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';

interface Subject {
  readonly name: string;
  readonly loc: Location;
}

/** One answer, computed on first use. A failure is the answer too, so one mistake gives one error. */
export class Memo<T> {
  running = false;
  private outcome: { readonly value: T } | CompileError | undefined;

  get(subject: Subject, compute: () => T): T {
    if (this.outcome instanceof CompileError) throw this.outcome;
    if (this.outcome) return this.outcome.value;
    if (this.running) throw circularError(subject.loc, `circular reference to \`${subject.name}\``);
    this.running = true;
    try {
      return this.set(compute());
    } catch (error) {
      if (error instanceof CompileError && !error.circular) this.outcome = error;
      throw error;
    } finally {
      this.running = false;
    }
  }

  set(value: T): T {
    this.outcome = { value };
    return value;
  }

  /** For an answer that was based on declarations still to be completed. */
  forget(): void {
    this.outcome = undefined;
  }

  /** The answer, if there is one yet. */
  peek(): T | undefined {
    return this.outcome instanceof CompileError ? undefined : this.outcome?.value;
  }
}

export function circularError(loc: Location, message: string): CompileError {
  return new CompileError([errorAt('circular-reference', loc, message)], true);
}

/** Runs an analysis whose failure the caller keeps, to report it or to throw it again. */
export function outcomeOf<T>(analyse: () => T): T | CompileError {
  try {
    return analyse();
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}

/** Runs an analysis whose failure is the caller's to judge. A syntax error on the way leaves nothing to judge. */
export function attempt<T>(analyse: () => T): T | CompileError {
  const result = outcomeOf(analyse);
  if (isFromBrokenSyntax(result)) throw result;
  return result;
}

export function speculate<T>(analyse: () => T): T | undefined {
  const result = attempt(analyse);
  return result instanceof CompileError ? undefined : result;
}

export function mergeErrors(errors: readonly CompileError[]): CompileError {
  const diagnostics = new Set(errors.flatMap((error) => error.diagnostics));
  return new CompileError(
    [...diagnostics],
    errors.some((error) => error.circular),
  );
}

/** Visits every item even if some fail, then fails with all of their errors. */
export function forEachReporting<T>(items: Iterable<T>, visit: (item: T) => void): void {
  const errors: CompileError[] = [];
  for (const item of items) {
    const result = outcomeOf(() => visit(item));
    if (result instanceof CompileError) errors.push(result);
  }
  if (errors.length > 0) throw mergeErrors(errors);
}

/** For what an earlier step guarantees; a miss is a bug in the compiler. */
export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('a value that must exist is missing');
  return value;
}

export function rethrow(failure: CompileError): never {
  throw failure;
}

interface Cache<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

export function cached<Key, Value>(cache: Cache<Key, Value>, key: Key, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** A failure is not remembered: it may be a cycle that is gone by the next time. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { readonly value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
