// What DMD-style assembly must know of the width of x86 that it is written for.
import type { Target } from '../target.ts';
import type { Signature } from '../values.ts';
import { existsIn, familiesOf, fullName, type MachineRegister, type Width } from './registers.ts';
import { type ResultPart, resultParts32, resultParts64 } from './result-registers.ts';
import { argumentOrder, followsD, frameOffset } from './stack-arguments.ts';

export interface IntelAssembly {
  hasRegister(register: MachineRegister): boolean;
  /** `ax` is `eax` or `rax`; the other families go by their own names. */
  fullName(family: string): string;
  /** The families of registers that an entry of an opcode's `changes` stands for. */
  familiesChangedBy(change: string): readonly string[];
  /** Where the stack pointer moves and the frame is realigned, LLVM reaches the locals through this family. */
  readonly basePointer: string;
  /** A word on the stack, as `pushf` and `ptr` spell it. */
  readonly stackWord: { readonly suffix: string; readonly name: string };
  /** `__LOCAL_SIZE` is a multiple of this. */
  readonly localsAlign: number;
  /** Whether `pusha` and `popa` exist. */
  readonly pushesAll: boolean;
  /** Whether a global is reached through RIP. */
  readonly addressesFromPc: boolean;
  /** Where assembly leaves the result of its function. None where that is returned through memory. */
  resultParts(signature: Signature, target: Target): ResultPart[];
  /** From a frame pointer that was pushed on entry. Undefined for a parameter that may not be on the stack. */
  frameOffset(signature: Signature, index: number, target: Target): number | undefined;
  calleeClearsArguments(signature: Signature): boolean;
}

function registersOf(
  width: Width,
  callerSaved: readonly string[],
): Pick<IntelAssembly, 'hasRegister' | 'fullName' | 'familiesChangedBy'> {
  return {
    hasRegister: (register) => existsIn(width, register),
    fullName: (family) => fullName(family, width),
    familiesChangedBy(change) {
      if (change === 'general') return familiesOf('general', width).filter((family) => family !== 'sp');
      if (change === 'vector') return familiesOf('vector', width);
      if (change === 'caller-saved') return [...callerSaved, ...familiesOf('vector', width), 'x87'];
      return change === 'r11' && width === 32 ? [] : [change];
    },
  };
}

export const INTEL_32: IntelAssembly = {
  ...registersOf(32, ['ax', 'cx', 'dx']),
  basePointer: 'si',
  stackWord: { suffix: 'd', name: 'dword' },
  localsAlign: 4,
  pushesAll: true,
  addressesFromPc: false,
  resultParts: resultParts32,
  frameOffset,
  calleeClearsArguments: (signature) => followsD(signature) && argumentOrder(signature).usesStack,
};

export const INTEL_64: IntelAssembly = {
  ...registersOf(64, ['ax', 'cx', 'dx', 'si', 'di', 'r8', 'r9', 'r10', 'r11']),
  basePointer: 'bx',
  stackWord: { suffix: 'q', name: 'qword' },
  localsAlign: 16,
  pushesAll: false,
  addressesFromPc: true,
  resultParts: resultParts64,
  frameOffset: () => undefined,
  calleeClearsArguments: () => false,
};
