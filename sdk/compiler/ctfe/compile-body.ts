// Compiles the blocks of a function that compile-time execution can reach.
import type { Block, Body, Check, Instruction, Slot, Terminator, ValueType } from '../mir/ir.ts';
import { sameValueType } from '../target/value-sizes.ts';
import { integerBits } from './arithmetic.ts';
import { type Code, type CodeBlock, FrameLayout, type Runner, type Step } from './code.ts';
import { costOf, InstructionCompiler, move } from './compile-instruction.ts';
import { fault, knownInteger, type Pair, Thrown, type Word, wrapInteger } from './values.ts';

const CHECK_MESSAGES: Record<Check, string> = {
  assert: 'assertion failed',
  bounds: 'array index or slice out of bounds',
  switch: 'no case matches in a `final switch`',
  sliceCopy: 'the slices of a copy overlap or differ in length',
  arrayCast: 'the size of the array is no multiple of its new element size',
  division: 'division by zero in CTFE',
  outOfMemory: 'out of memory',
  halt: 'reached `assert(0)`',
};

/** A plain load or store of the whole value that a slot holds. */
interface SlotAccess {
  readonly instruction: Instruction;
  readonly slot: Slot;
  readonly type: ValueType;
  /** The frame index that is loaded to or stored from. */
  readonly valueIndex: number;
  readonly block: CodeBlock;
  readonly position: number;
}

const returns = (): undefined => undefined;

export function compileBody(body: Body, runner: Runner): Code {
  return new BodyCompiler(body, runner).compile();
}

class BodyCompiler {
  private readonly layout: FrameLayout;
  private readonly instructions: InstructionCompiler;
  private readonly blocks = new Map<Block, CodeBlock>();
  private readonly slotAccesses: SlotAccess[] = [];
  private resultType: ValueType | undefined;

  constructor(
    private readonly body: Body,
    private readonly runner: Runner,
  ) {
    this.layout = new FrameLayout(body.registerCount, runner.memory);
    this.instructions = new InstructionCompiler(this.layout, runner);
  }

  compile(): Code {
    const { body, layout } = this;
    const entry = this.codeBlockOf(body.blocks[0]);
    // The loop also visits the blocks that it adds.
    for (const [block, code] of this.blocks) this.fill(code, block);
    for (const access of this.slotAccesses) this.finishSlotAccess(access);
    const slots = [...layout.slotsInMemory.values()];
    return {
      entry,
      initialFrame: layout.initialFrame,
      parameters: body.parameters,
      resultAddress: body.resultAddress,
      resultType: this.resultType,
      transferIndex: layout.transferIndex,
      slots,
      slotBytes: slots.reduce((sum, { slot }) => sum + slot.size, 0),
    };
  }

  private codeBlockOf(block: Block): CodeBlock {
    const code = this.blocks.get(block) ?? { steps: [], locations: [], cost: 1, exit: returns, handler: undefined };
    this.blocks.set(block, code);
    return code;
  }

  private fill(code: CodeBlock, block: Block): void {
    for (const instruction of block.instructions) {
      const step = this.deferSlotAccess(instruction, code) ? returns : this.compileInstruction(instruction, code);
      if (step === undefined) continue;
      code.steps.push(step);
      code.locations.push(instruction.loc);
    }
    code.locations.push(block.terminator.loc);
    code.exit = this.exit(block.terminator);
    code.handler = block.handler && this.codeBlockOf(block.handler);
  }

  private compileInstruction(instruction: Instruction, block: CodeBlock): Step | undefined {
    block.cost += costOf(instruction);
    return this.instructions.compile(instruction);
  }

  /** Most locals never have their address taken and can live in the frame, but only the whole body tells which. */
  private deferSlotAccess(instruction: Instruction, block: CodeBlock): boolean {
    if (instruction.op !== 'load' && instruction.op !== 'store') return false;
    const { address: slot, access } = instruction;
    const value = instruction.op === 'load' ? instruction.result : instruction.value;
    if (slot.kind !== 'slot' || slot.holds === undefined) return false;
    if (access.volatile || !sameValueType(slot.holds, value.type)) return false;
    const valueIndex = this.layout.indexOf(value);
    this.slotAccesses.push({ instruction, slot, type: value.type, valueIndex, block, position: block.steps.length });
    return true;
  }

  private finishSlotAccess({ instruction, slot, type, valueIndex, block, position }: SlotAccess): void {
    if (this.layout.slotsInMemory.has(slot.id)) {
      block.steps[position] = this.compileInstruction(instruction, block) ?? returns;
      return;
    }
    const contents = this.layout.contentsIndexOf(slot, type);
    block.steps[position] = instruction.op === 'load' ? move(valueIndex, contents) : move(contents, valueIndex);
    block.cost++;
  }

  private exit(terminator: Terminator): CodeBlock['exit'] {
    const { layout } = this;
    const { memory } = this.runner;
    switch (terminator.op) {
      case 'jump':
      case 'branchOnCtfe': {
        const next = this.codeBlockOf(terminator.op === 'jump' ? terminator.target : terminator.compileTime);
        return () => next;
      }
      case 'branchOnImage': {
        const next = this.codeBlockOf(terminator.whenTrue);
        return () => next;
      }
      case 'branch': {
        const condition = layout.indexOf(terminator.condition);
        const [whenTrue, whenFalse] = [this.codeBlockOf(terminator.whenTrue), this.codeBlockOf(terminator.whenFalse)];
        return (frame) => (frame[condition] === 0 ? whenFalse : whenTrue);
      }
      case 'switch': {
        const subject = layout.indexOf(terminator.value);
        const bits = integerBits(terminator.value.type, memory.target);
        const cases = new Map(
          terminator.cases.map(({ value, target }) => [wrapInteger(value, bits), this.codeBlockOf(target)]),
        );
        const otherwise = this.codeBlockOf(terminator.otherwise);
        return (frame) => cases.get(knownInteger(frame[subject])) ?? otherwise;
      }
      case 'return': {
        if (terminator.value === undefined) return returns;
        this.resultType = terminator.value.type;
        const [result, value] = [layout.transferIndex, layout.indexOf(terminator.value)];
        return (frame) => {
          frame[result] = frame[value];
          return undefined;
        };
      }
      case 'fail': {
        const summary = `${CHECK_MESSAGES[terminator.check]} in CTFE`;
        const message = terminator.message && layout.indexOf(terminator.message);
        return (frame) => {
          const text = message === undefined ? '' : memory.text(frame[message] as Pair);
          return fault(text === '' ? summary : `${summary}: ${text}`);
        };
      }
      case 'throw': {
        const exception = layout.indexOf(terminator.exception);
        return (frame) => {
          if (frame[exception] === 0) fault('cannot throw null in CTFE');
          throw new Thrown(frame[exception] as Word);
        };
      }
      case 'unreachable':
        // No D file shows this: an earlier check refuses every known way here.
        return () => fault('reached code that was taken to be unreachable in CTFE');
    }
  }
}
