// The form in which the interpreter runs a function: blocks of closures over one array of values.
import type { MirFunction, Operand, Register, Slot, ValueType } from '../mir/ir.ts';
import type { Location } from '../source/source-file.ts';
import { bitsOf } from '../target/value-sizes.ts';
import { fromReal } from './floats.ts';
import type { Memory } from './memory.ts';
import { Pair, type Value, wrapInteger, zeroOf } from './values.ts';

/** A call's registers, followed by its constants and slots, so that every operand is one index. */
export type Frame = Value[];
export type Step = (frame: Frame) => void;

export interface CodeBlock {
  readonly steps: Step[];
  /** One for each step, then the terminator's. */
  readonly locations: Location[];
  cost: number;
  /** The next block, or undefined to return. */
  exit: (frame: Frame) => CodeBlock | undefined;
  handler: CodeBlock | undefined;
}

export interface SlotPlace {
  readonly slot: Slot;
  readonly index: number;
}

export interface Code {
  readonly entry: CodeBlock;
  readonly initialFrame: Frame;
  readonly parameters: readonly Register[];
  readonly resultAddress: Register | undefined;
  /** Undefined when the function returns no register value. */
  readonly resultType: ValueType | undefined;
  /** Where a `return` leaves its value, and a handler finds its exception. */
  readonly transferIndex: number;
  /** The slots that need memory. */
  readonly slots: readonly SlotPlace[];
  readonly slotBytes: number;
}

/** What compiled code needs from the machine that runs it. */
export interface Runner {
  readonly memory: Memory;
  /** Undefined for a declaration. */
  codeOf(fn: MirFunction): Code | undefined;
  /** `frame` is a copy of the code's initial frame, with the arguments in place. */
  run(code: Code, frame: Frame): Value;
}

/** Gives each operand of one function its index in the frame. */
export class FrameLayout {
  readonly initialFrame: Frame = [];
  readonly transferIndex: number;
  /** The slots whose address has been asked for. */
  readonly slotsInMemory = new Map<number, SlotPlace>();
  private readonly slotsInFrame = new Map<number, number>();
  private readonly constants = new Map<Value, number>();

  constructor(
    registerCount: number,
    private readonly memory: Memory,
  ) {
    for (let id = 0; id < registerCount; id++) this.append(0);
    // Starting with an object in it spares every frame a change of representation in the host.
    this.transferIndex = this.append(new Pair(0, 0));
  }

  indexOf(operand: Operand): number {
    switch (operand.kind) {
      case 'register':
        return operand.id;
      case 'slot': {
        const place = this.slotsInMemory.get(operand.id) ?? { slot: operand, index: this.append(0) };
        this.slotsInMemory.set(operand.id, place);
        return place.index;
      }
      case 'integer':
        return this.constant(wrapInteger(operand.value, bitsOf(operand.type, this.memory.target)));
      case 'float':
        // Never shared, as a Map takes -0 for 0.
        return this.append(fromReal(operand.value, operand.type));
      case 'zero':
        return this.constant(zeroOf(operand.type));
      case 'address':
        return this.constant(this.memory.addressOf(operand.symbol));
    }
  }

  /** Where a slot that needs no memory keeps its value. */
  contentsIndexOf(slot: Slot, type: ValueType): number {
    const index = this.slotsInFrame.get(slot.id) ?? this.append(zeroOf(type));
    this.slotsInFrame.set(slot.id, index);
    return index;
  }

  private constant(value: Value): number {
    const index = this.constants.get(value) ?? this.append(value);
    this.constants.set(value, index);
    return index;
  }

  private append(value: Value): number {
    return this.initialFrame.push(value) - 1;
  }
}
