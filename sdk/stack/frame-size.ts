// The sizes that LLVM states for frames, and the inline assembly that makes them untrue.
import { Cursor, tolerating } from '../image/dwarf/cursor.ts';
import { type Elf, sectionBytes, wordSizeOf } from '../image/elf.ts';
import type { Effect } from '../platform/parts/effects.ts';
import { borrowedBytes, type FunctionCode } from '../platform/parts/frames.ts';
import type { Processor } from '../platform/parts/processor.ts';

/** LLVM's figures, by the function's address. It gives none for a function with `alloca`. */
export function readFrameSizes(elf: Elf, processor: Processor): Map<number, number> {
  const sizes = new Map<number, number>();
  const cursor = new Cursor(sectionBytes(elf, '.stack_sizes'));
  tolerating(undefined, () => {
    while (!cursor.done) {
      const pointer = cursor.unsigned(wordSizeOf(elf));
      const address = processor.codeAddress(pointer);
      sizes.set(address, Math.max(cursor.uleb(), sizes.get(address) ?? 0));
    }
  });
  return sizes;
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
