// How much stack a function takes: what LLVM says, and what its inline assembly and its alignment add to that.
import { Cursor, tolerating } from '../image/dwarf/cursor.ts';
import { type FrameRule, ruleAt } from '../image/dwarf/frames.ts';
import { type Elf, type Machine, machineOf, sectionBytes, wordSizeOf } from '../image/elf.ts';
import type { Effect } from './effects.ts';
import { REGISTERS } from './unwind.ts';

/** LLVM's figures, by the function's address. It gives none for a function with `alloca`. */
export function readFrameSizes(elf: Elf): Map<number, number> {
  const sizes = new Map<number, number>();
  const cursor = new Cursor(sectionBytes(elf, '.stack_sizes'));
  tolerating(undefined, () => {
    while (!cursor.done) {
      const pointer = cursor.unsigned(wordSizeOf(elf));
      const address = machineOf(elf) === 'thumb' ? pointer - (pointer % 2) : pointer;
      sizes.set(address, Math.max(cursor.uleb(), sizes.get(address) ?? 0));
    }
  });
  return sizes;
}

export interface FunctionCode {
  readonly machine: Machine;
  readonly statedSize: number;
  readonly effects: readonly Effect[];
  /** Those of `effects` that come from inline assembly, of which LLVM knows nothing. */
  readonly handwritten: ReadonlySet<Effect>;
  readonly rules: readonly FrameRule[];
}

export interface FrameSize {
  /** On x86, with the function's own return address. */
  readonly bytes: number;
  /** How much of it is in use while the callee of this call or jump runs. */
  during(transfer: Effect): number;
}

function total(effects: Iterable<Effect>, ...kinds: Effect['kind'][]): number {
  return [...effects].reduce((sum, { kind, bytes = 0 }) => sum + (kinds.includes(kind) ? bytes : 0), 0);
}

/** The most that inline assembly takes, if it always gives that back before any call or jump. */
function borrowedBytes(effects: readonly Effect[], handwritten: ReadonlySet<Effect>): number | undefined {
  let [held, most] = [0, 0];
  for (const effect of effects) {
    if (handwritten.has(effect) && effect.bytes !== undefined)
      held += effect.kind === 'release' ? -effect.bytes : effect.bytes;
    else if (held !== 0) return undefined;
    most = Math.max(most, held);
  }
  return held === 0 ? most : undefined;
}

export function frameSizeOf({ machine, statedSize, effects, handwritten, rules }: FunctionCode): FrameSize {
  const byHand = total(handwritten, 'push', 'reserve');
  const lowered = total(effects, 'push', 'reserve');
  const alignment = total(effects, 'align');
  // LLVM takes the frame down before a tail call.
  const isTailCall = (transfer: Effect): boolean => transfer.kind !== 'call' && !handwritten.has(transfer);
  const whole = (bytes: number): FrameSize => ({ bytes, during: (transfer) => (isTailCall(transfer) ? 0 : bytes) });
  if (machine === 'thumb') return whole(Math.max(statedSize + byHand, lowered) + alignment);

  // LLVM's figure leaves out the arguments that are pushed for a call. The unwinding rules have them, unless they
  // count from a frame pointer.
  const word = machine === 'x86' ? 4 : 8;
  if (rules.length === 0 || rules.some(({ register }) => register !== REGISTERS[machine].sp)) {
    return whole(word + (lowered < statedSize ? statedSize + total(effects, 'push') + byHand : lowered) + alignment);
  }
  const most = rules.reduce((largest, { offset }) => Math.max(largest, offset), statedSize + word);
  const borrowed = borrowedBytes(effects, handwritten);
  const kept = (borrowed === undefined ? byHand : 0) + alignment;
  return {
    bytes: most + kept + (borrowed ?? 0),
    during: (transfer) => (isTailCall(transfer) ? 0 : (ruleAt(rules, transfer.address)?.offset ?? most) + kept),
  };
}

/** `push {r0}; pop {pc}` in the middle of compiled code is a jump. A function that is all assembly returns that way. */
export function disguisedJump({ effects, handwritten }: FunctionCode): Effect | undefined {
  const returns = effects.filter(({ kind }) => kind === 'return');
  const isCompiled = effects.some((effect) => !handwritten.has(effect) && effect.kind !== 'return');
  return isCompiled ? returns.find((effect) => handwritten.has(effect)) : undefined;
}

/** An instruction of inline assembly after which the depth of the stack cannot be known. */
export function uncountedChange({ effects, handwritten }: FunctionCode): Effect | undefined {
  const loops = [...handwritten].filter(
    ({ kind, target, address }) => kind === 'jump' && (target ?? Infinity) <= address,
  );
  const isInLoop = (at: number): boolean => loops.some(({ target = 0, address }) => at >= target && at < address);
  if (borrowedBytes(effects, handwritten) !== undefined)
    return [...handwritten].find(({ kind }) => kind === 'moveStack');
  return effects.find(
    (effect) =>
      handwritten.has(effect) &&
      (effect.kind === 'moveStack' || (effect.bytes !== undefined && isInLoop(effect.address))),
  );
}
