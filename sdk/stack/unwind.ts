// Walks a copy of a board's stack from the innermost call outwards.
import { ruleAt } from '../image/dwarf/frames.ts';
import { type Elf, functionAt, wordSizeOf } from '../image/elf.ts';
import { type SourceMap, sourceMapOf } from '../image/source-map.ts';
import type { Effect } from '../platform/parts/effects.ts';
import type { Processor } from '../platform/parts/processor.ts';
import { type Registers, type StackCopy, wordAt } from '../platform/parts/registers.ts';
import { processorOf } from '../platform/table.ts';
import { decodeFunction } from './decode.ts';

export interface Walk {
  /** One in each frame's current instruction, the innermost first. */
  readonly addresses: readonly number[];
  /** It ended because the copy did. */
  readonly cutShort: boolean;
}

const MAX_FRAMES = 10_000;
const MAX_GUESSES = 64;

export class Unwinder {
  private readonly map: SourceMap;
  private readonly processor: Processor | undefined;
  private readonly wordSize: number;
  private readonly calls = new Map<number, Effect | undefined>();

  constructor(
    private readonly elf: Elf,
    private readonly stack: StackCopy,
  ) {
    this.map = sourceMapOf(elf);
    this.processor = processorOf(elf);
    this.wordSize = wordSizeOf(elf);
  }

  walk(start: Registers): Walk {
    const addresses: number[] = [];
    let registers: Registers | 'cutShort' | undefined = start;
    while (typeof registers === 'object' && addresses.length < MAX_FRAMES) {
      const address = registers.pc - Number(registers.returns);
      addresses.push(address);
      registers = this.callerOf(registers, address);
    }
    return { addresses, cutShort: registers !== undefined };
  }

  /**
   * For when the registers are lost. It starts at the first return address from which the frames lead to the entry
   * point or fill the copy: one that an earlier call left behind leads nowhere.
   */
  guess(): Walk {
    const { stack, wordSize } = this;
    const root = functionAt(this.elf, this.codeAddress(this.elf.entry));
    let guesses = 0;
    for (const [index, word] of stack.words.entries()) {
      const call = this.callReturningTo(word);
      if (!call) continue;
      if (++guesses > MAX_GUESSES) break;
      const sp = stack.address + (index + 1) * wordSize;
      const { addresses, cutShort } = this.walk({
        pc: this.codeAddress(word),
        returns: true,
        sp,
        framePointer: undefined,
      });
      const frames = addresses.flatMap((address) => this.map.framesAt(address));
      const isRooted =
        functionAt(this.elf, addresses.at(-1) ?? 0) === root || frames.some(({ name }) => name === 'main');
      if (isRooted || (cutShort && addresses.length > 1)) {
        return { addresses: call.kind === 'call' && call.target ? [call.target, ...addresses] : addresses, cutShort };
      }
    }
    return { addresses: [], cutShort: false };
  }

  private codeAddress(pointer: number): number {
    return this.processor?.codeAddress(pointer) ?? pointer;
  }

  private callReturningTo(pointer: number): Effect | undefined {
    if (!this.calls.has(pointer)) {
      const address = this.codeAddress(pointer);
      const caller = this.processor?.isCodePointer(pointer) ? functionAt(this.elf, address - 1) : undefined;
      const effects = caller ? decodeFunction(this.elf, caller) : [];
      this.calls.set(
        pointer,
        effects.find(({ kind, next }) => kind === 'call' && next === address),
      );
    }
    return this.calls.get(pointer);
  }

  private callerOf(registers: Registers, address: number): Registers | 'cutShort' | undefined {
    if (!this.processor) return undefined;
    const { stack, wordSize } = this;
    const numbers = this.processor.dwarfRegisters;
    const { sp, link } = registers;
    const own = functionAt(this.elf, address);
    // A call through a bad pointer has left only its return address.
    if (!own && this.processor.pushedByCall > 0)
      return this.resume(wordAt(stack, sp, wordSize), sp + wordSize, registers.framePointer);
    const frameless = this.resume(link, sp, registers.framePointer);
    const rule = ruleAt(this.map.frameTable.rulesAround(address), address);
    const savedAt = rule?.saved.get(numbers.returnAddress);
    if (!rule || savedAt === undefined) {
      const isStale = own !== undefined && frameless !== undefined && functionAt(this.elf, frameless.pc - 1) === own;
      return isStale ? undefined : frameless;
    }

    const base =
      rule.register === numbers.sp ? sp : rule.register === numbers.framePointer ? registers.framePointer : undefined;
    if (base === undefined || base + rule.offset <= sp) return undefined;
    const callerSp = base + rule.offset;
    const returnAddress = wordAt(stack, callerSp + savedAt, wordSize);
    const pointerAt = rule.saved.get(numbers.framePointer);
    const framePointer =
      pointerAt === undefined ? registers.framePointer : wordAt(stack, callerSp + pointerAt, wordSize);
    const framed = this.resume(returnAddress, callerSp, framePointer);

    // With a link register the rules do not show where a function has yet to build its frame, or has taken it down.
    const callsOwn = (pointer: number | undefined): boolean =>
      pointer !== undefined && own !== undefined && this.callReturningTo(pointer)?.target === own.address;
    const isRecursive = frameless !== undefined && functionAt(this.elf, frameless.pc - 1) === own;
    if (callsOwn(link) && !isRecursive && !callsOwn(returnAddress)) return frameless;
    return framed ?? (returnAddress === undefined ? 'cutShort' : undefined);
  }

  private resume(
    returnAddress: number | undefined,
    sp: number,
    framePointer: number | undefined,
  ): Registers | undefined {
    if (returnAddress === undefined) return undefined;
    const returns = this.processor?.exceptionReturns;
    if (returns?.includes(returnAddress)) return returns.resume(this.stack, sp, returnAddress, framePointer);
    return (
      this.callReturningTo(returnAddress) && { pc: this.codeAddress(returnAddress), returns: true, sp, framePointer }
    );
  }
}
