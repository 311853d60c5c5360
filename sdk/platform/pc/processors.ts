// 32-bit and 64-bit x86 code, as the stack bound and the unwinder see it.
import { ruleAt } from '../../image/dwarf/frames.ts';
import { symbolNamed } from '../../image/elf.ts';
import { borrowedBytes, type FrameSize, type FunctionCode, frameOf, total } from '../parts/frames.ts';
import type { InterruptRules, Processor } from '../parts/processor.ts';
import { faultsOf } from './faults.ts';
import { vectors } from './vectors.ts';
import { decodeX86 } from './x86.ts';

interface Mode extends Pick<Processor, 'elfMachine' | 'dwarfRegisters'> {
  readonly word: 4 | 8;
  readonly reportedMachine: number;
  /** What dmetal.arch.x86.start.entry skips and saves before it calls D. */
  readonly entryBytes: number;
}

/** It unmasks only what was unmasked before, which in a handler is nothing. */
const RESTORES_MASK = 'dmetal.arch.x86.cpu.restoreInterrupts';

/**
 * LLVM's figure leaves out the arguments that are pushed for a call. The unwinding rules have them, unless they count
 * from a frame pointer.
 */
function frameSize(code: FunctionCode, { word, dwarfRegisters }: Mode): FrameSize {
  const { statedSize, effects, handwritten, rules } = code;
  const byHand = total(handwritten, 'push', 'reserve');
  const alignment = total(effects, 'align');
  if (rules.length === 0 || rules.some(({ register }) => register !== dwarfRegisters.sp)) {
    const lowered = total(effects, 'push', 'reserve');
    const own = lowered < statedSize ? statedSize + total(effects, 'push') + byHand : lowered;
    return frameOf(code, word + own + alignment);
  }
  const most = rules.reduce((largest, { offset }) => Math.max(largest, offset), statedSize + word);
  const borrowed = borrowedBytes(effects, handwritten);
  const kept = (borrowed === undefined ? byHand : 0) + alignment;
  return frameOf(code, most + kept + (borrowed ?? 0), ({ address }) => (ruleAt(rules, address)?.offset ?? most) + kept);
}

function interruptRules({ entryBytes }: Mode): InterruptRules {
  const { firstInterrupt } = vectors;
  return {
    nesting: 'an exception may interrupt any other handler, but an interrupt only the program',
    programEntry: (elf) => symbolNamed(elf, '_dmetal_start')?.address,
    handlers: (table) => ({ nesting: table.slice(0, firstInterrupt), exclusive: table.slice(firstInterrupt) }),
    entryBytes: () => entryBytes,
    dispatcher: '_dmetal_dispatch',
    admitsInterrupts: ({ kind, target = 0 }, owner) =>
      kind === 'interrupt' ? target >= firstInterrupt : kind === 'unmask' && owner() !== RESTORES_MASK,
  };
}

function processorIn(mode: Mode): Processor {
  return {
    elfMachine: mode.elfMachine,
    dwarfRegisters: mode.dwarfRegisters,
    isCodePointer: () => true,
    codeAddress: (pointer) => pointer,
    decode: (code, address) => decodeX86(code, address, mode.word === 8),
    // `hlt`.
    sleeps: ['f4'],
    pushedByCall: mode.word,
    jumpsByCalling: false,
    thunks: undefined,
    frameSize: (code) => frameSize(code, mode),
    exceptionReturns: undefined,
    interrupts: interruptRules(mode),
    faults: faultsOf(mode.reportedMachine),
  };
}

const MODES: readonly Mode[] = [
  {
    elfMachine: 3,
    word: 4,
    dwarfRegisters: { sp: 4, framePointer: 5, returnAddress: 8 },
    reportedMachine: 1,
    entryBytes: 960,
  },
  {
    elfMachine: 62,
    word: 8,
    dwarfRegisters: { sp: 7, framePointer: 6, returnAddress: 16 },
    reportedMachine: 2,
    entryBytes: 1208,
  },
];

export const processors: readonly Processor[] = MODES.map(processorIn);
