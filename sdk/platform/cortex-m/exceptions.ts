// What a Cortex-M puts on the stack when it takes an exception.
import type { ExceptionReturns, InterruptRules } from '../parts/processor.ts';
import { type Registers, type StackCopy, wordAt } from '../parts/registers.ts';
import { vectors } from './vectors.ts';

const FIRST_EXCEPTION_RETURN = 0xffff_ff00;
const ON_PROCESS_STACK = 1 << 2;
const WITHOUT_FPU_STATE = 1 << 4;
const WAS_REALIGNED = 1 << 9;
/** Eight registers, and a word that aligns them; eighteen more words once the FPU has been used. */
const EXCEPTION_FRAME = { basic: 36, withFpu: 108 } as const;

export const hasThumbBit = (pointer: number): boolean => pointer % 2 === 1;
export const withoutThumbBit = (pointer: number): number => pointer - (pointer % 2);

/** The registers that a Cortex-M saved at `sp` when it took the exception that `returnCode` would return from. */
export function interruptedRegisters(
  stack: StackCopy,
  sp: number,
  returnCode: number,
  framePointer: number | undefined,
): Registers | undefined {
  const [link, pc, status] = [20, 24, 28].map((offset) => wordAt(stack, sp + offset, 4));
  if (pc === undefined || status === undefined) return undefined;
  const size = (returnCode & WITHOUT_FPU_STATE ? 32 : 104) + (status & WAS_REALIGNED ? 4 : 0);
  return { pc, returns: false, sp: sp + size, framePointer, link };
}

export const exceptionReturns: ExceptionReturns = {
  includes: (returnAddress) => returnAddress >= FIRST_EXCEPTION_RETURN,
  resume: (stack, sp, code, framePointer) =>
    code & ON_PROCESS_STACK ? undefined : interruptedRegisters(stack, sp, code, framePointer),
};

export const interrupts: InterruptRules = {
  nesting: 'any handler may interrupt any other, but not itself',
  programEntry: (_, table) => table[1] ?? 0,
  // A table may also hold numbers, such as a checksum, and those are even or lead out of the image.
  handlers: (table) => ({ nesting: table.slice(vectors.firstHandler).filter(hasThumbBit), exclusive: [] }),
  entryBytes: (usesFpu) => (usesFpu ? EXCEPTION_FRAME.withFpu : EXCEPTION_FRAME.basic),
  dispatcher: undefined,
  admitsInterrupts: () => false,
};
