// Promises that are settled from outside, and waits with a limit.
import { DmetalError } from './errors.ts';

export interface Deferred<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T) => void;
  readonly reject: (reason: unknown) => void;
}

/** Node's timers fire at once beyond this. */
const LONGEST_TIMEOUT_SECONDS = Math.floor(2 ** 31 / 1000);

export function deferred<T>(): Deferred<T> {
  let resolve: (value: T) => void = () => {};
  let reject: (reason: unknown) => void = () => {};
  const promise = new Promise<T>((...settlers) => {
    [resolve, reject] = settlers;
  });
  // It may be rejected before anything waits for it.
  promise.catch(() => {});
  return { promise, resolve, reject };
}

/** Undefined when the time runs out. What arrived while this process was kept from running still counts. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => setImmediate(resolve, undefined), Math.max(0, milliseconds));
  });
  try {
    return await Promise.race([promise, expired]);
  } finally {
    clearTimeout(timer);
  }
}

export function checkTimeout(seconds: number | undefined): void {
  if (seconds === undefined || (seconds > 0 && seconds <= LONGEST_TIMEOUT_SECONDS)) return;
  throw new DmetalError('usage', `the time-out must be a number of seconds above 0, up to ${LONGEST_TIMEOUT_SECONDS}`);
}
