// What a processor works out the size of a function's frame from.
import type { FrameRule } from '../../image/dwarf/frames.ts';
import type { Effect } from './effects.ts';

export interface FunctionCode {
  readonly statedSize: number;
  readonly effects: readonly Effect[];
  /** Those of `effects` that come from inline assembly, of which LLVM knows nothing. */
  readonly handwritten: ReadonlySet<Effect>;
  readonly rules: readonly FrameRule[];
}

export interface FrameSize {
  /** With the function's own return address, where a call pushes that. */
  readonly bytes: number;
  /** How much of it is in use while the callee of this call or jump runs. */
  during(transfer: Effect): number;
}

export function total(effects: Iterable<Effect>, ...kinds: Effect['kind'][]): number {
  return [...effects].reduce((sum, { kind, bytes = 0 }) => sum + (kinds.includes(kind) ? bytes : 0), 0);
}

/** The most that inline assembly takes, if it always gives that back before any call or jump. */
export function borrowedBytes(effects: readonly Effect[], handwritten: ReadonlySet<Effect>): number | undefined {
  let [held, most] = [0, 0];
  for (const effect of effects) {
    if (handwritten.has(effect) && effect.bytes !== undefined)
      held += effect.kind === 'release' ? -effect.bytes : effect.bytes;
    else if (held !== 0) return undefined;
    most = Math.max(most, held);
  }
  return held === 0 ? most : undefined;
}

/** `inUse` is what a call has beneath it. LLVM takes the frame down before a tail call. */
export function frameOf(
  { handwritten }: FunctionCode,
  bytes: number,
  inUse: (transfer: Effect) => number = () => bytes,
): FrameSize {
  return {
    bytes,
    during: (transfer) => (transfer.kind !== 'call' && !handwritten.has(transfer) ? 0 : inUse(transfer)),
  };
}
