// What the stack bound, the unwinder and failure reports need to know about one kind of machine code.
import type { Elf } from '../../image/elf.ts';
import type { Effect } from './effects.ts';
import type { Faults } from './faults.ts';
import type { FrameSize, FunctionCode } from './frames.ts';
import type { Registers, StackCopy } from './registers.ts';

export interface Processor {
  readonly elfMachine: number;
  readonly dwarfRegisters: { readonly sp: number; readonly framePointer: number; readonly returnAddress: number };
  isCodePointer(pointer: number): boolean;
  /** Of the instruction that a code pointer leads to. */
  codeAddress(pointer: number): number;
  /** `code` is one function of `elf`. */
  decode(code: Buffer, address: number, elf: Elf): Effect[];
  /** The bytes of the instructions that wait for an interrupt, in hex. */
  readonly sleeps: readonly string[];
  /** The bytes that a call puts on the stack: none where there is a link register. */
  readonly pushedByCall: number;
  /** Whether compilers use the call instruction for far jumps within a function too. */
  readonly jumpsByCalling: boolean;
  /** The linker's ways to code that is out of a branch's reach. `name` captures where one leads. */
  readonly thunks: { readonly name: RegExp; readonly largestFrame: number } | undefined;
  frameSize(code: FunctionCode): FrameSize;
  /** Where a handler's return address is a code, and no address. */
  readonly exceptionReturns: ExceptionReturns | undefined;
  readonly interrupts: InterruptRules;
  readonly faults: Faults;
}

export interface ExceptionReturns {
  includes(returnAddress: number): boolean;
  /** The interrupted code's registers. Undefined if the copy of the stack lacks them. */
  resume(stack: StackCopy, sp: number, code: number, framePointer: number | undefined): Registers | undefined;
}

/** What interrupts add to the depth of the stack. */
export interface InterruptRules {
  /** How they are taken to nest, for the report. */
  readonly nesting: string;
  /** A pointer to the function at which the program's use of the stack begins. */
  programEntry(elf: Elf, vectors: readonly number[]): number | undefined;
  /** Sorts the vector table. Each of `nesting` may interrupt all others; only one of `exclusive` runs at a time. */
  handlers(vectors: readonly number[]): { readonly nesting: readonly number[]; readonly exclusive: readonly number[] };
  /** What the processor and the runtime push on the way into a handler, or into the dispatcher. */
  entryBytes(usesFpu: boolean): number;
  /** The runtime's function that calls the handlers, if the processor does not. */
  readonly dispatcher: string | undefined;
  /** Whether the instruction, in a handler, lets an exclusive one in. `owner` gives the name of its function. */
  admitsInterrupts(effect: Effect, owner: () => string | undefined): boolean;
}
