// Compiles one MIR instruction to a closure.
import type { AtomicUpdate, Instruction, Operand, ValueType } from '../mir/ir.ts';
import type { Target } from '../target/target.ts';
import { isFloat, isVector } from '../target/value-sizes.ts';
import {
  binaryFunction,
  comparisonFunction,
  conversionFunction,
  integerBits,
  laneType,
  negationFunction,
} from './arithmetic.ts';
import { COST } from './budget.ts';
import type { Frame, FrameLayout, Runner, Step } from './code.ts';
import { compileCall } from './compile-call.ts';
import { encodingOf } from './encoding.ts';
import { advance } from './integers.ts';
import { intrinsicFunction } from './intrinsics.ts';
import type { Memory } from './memory.ts';
import {
  type Binary,
  countOf,
  fault,
  knownInteger,
  lanesOf,
  Pair,
  Pointer,
  sameWord,
  signedOf,
  type Unary,
  type Value,
  type Word,
  wrapInteger,
} from './values.ts';

type Of<Op extends Instruction['op']> = Extract<Instruction, { op: Op }>;

/** What `alloca` promises on every target. */
const STACK_ALIGN = 16;

export function move(to: number, from: number): Step {
  return (frame) => {
    frame[to] = frame[from];
  };
}

function unary(result: number, compute: Unary, operand: number): Step {
  return (frame) => {
    frame[result] = compute(frame[operand]);
  };
}

function binary(result: number, compute: Binary, left: number, right: number): Step {
  return (frame) => {
    frame[result] = compute(frame[left], frame[right]);
  };
}

export function loader(type: ValueType, memory: Memory): Unary {
  const { size, read } = encodingOf(type, memory.target);
  return (address) => {
    const { allocation, offset } = memory.readable(address, size);
    return read(allocation, offset);
  };
}

function storer(type: ValueType, memory: Memory): (address: Value, value: Value) => void {
  const { size, write } = encodingOf(type, memory.target);
  return (address, value) => {
    const { allocation, offset } = memory.overwritable(address, size);
    write(allocation, offset, value);
  };
}

function refuse(what: string): Step {
  return () => fault(`${what} cannot run at compile time`);
}

export class InstructionCompiler {
  private readonly memory: Memory;
  private readonly target: Target;

  constructor(
    private readonly layout: FrameLayout,
    private readonly runner: Runner,
  ) {
    this.memory = runner.memory;
    this.target = runner.memory.target;
  }

  /** Undefined for an instruction that does nothing here. */
  compile(instruction: Instruction): Step | undefined {
    const { layout, memory, target } = this;
    switch (instruction.op) {
      case 'load': {
        const { result, address, access } = instruction;
        if (access.volatile) return refuse('a volatile load');
        return unary(result.id, loader(result.type, memory), layout.indexOf(address));
      }
      case 'store':
        return instruction.access.volatile ? refuse('a volatile store') : this.store(instruction);
      case 'copy': {
        const [to, from] = [layout.indexOf(instruction.to), layout.indexOf(instruction.from)];
        const size = this.count(instruction.size);
        return (frame) => memory.copy(frame[to], frame[from], size(frame));
      }
      case 'fill': {
        const [to, byte] = [layout.indexOf(instruction.to), layout.indexOf(instruction.byte)];
        const size = this.count(instruction.size);
        return (frame) => memory.fill(frame[to], Number(knownInteger(frame[byte])), size(frame));
      }
      case 'offset':
        return this.offset(instruction);
      case 'distance':
        return this.onOperands(instruction, binaryFunction('sub', 'ptr', target));
      case 'binary':
        return this.onOperands(instruction, binaryFunction(instruction.operation, instruction.result.type, target));
      case 'compare':
        return this.onOperands(instruction, comparisonFunction(instruction.predicate, instruction.left.type, target));
      case 'negateFloat': {
        const { result, value } = instruction;
        return unary(result.id, negationFunction(result.type), layout.indexOf(value));
      }
      case 'convert': {
        const { result, conversion, value } = instruction;
        return unary(result.id, conversionFunction(conversion, value.type, result.type, memory), layout.indexOf(value));
      }
      case 'select':
        return this.select(instruction);
      case 'pair': {
        const { result, first, second } = instruction;
        return binary(result.id, makePair, layout.indexOf(first), layout.indexOf(second));
      }
      case 'extract': {
        const { result, pair, index } = instruction;
        return unary(result.id, index === 0 ? firstOfPair : secondOfPair, layout.indexOf(pair));
      }
      case 'call':
        return compileCall(instruction, layout, this.runner);
      case 'intrinsic':
        return this.intrinsic(instruction);
      case 'asm':
        return refuse('inline assembly');
      case 'atomicUpdate':
        return this.atomicUpdate(instruction);
      case 'compareExchange':
        return this.compareExchange(instruction);
      case 'alloca':
      case 'allocate': {
        const result = instruction.result.id;
        const size = this.count(instruction.size);
        const align = instruction.op === 'allocate' ? instruction.align : STACK_ALIGN;
        return (frame) => {
          frame[result] = memory.allocate(size(frame), align);
        };
      }
      case 'grow': {
        const { result, elementSize, align } = instruction;
        const slice = layout.indexOf(instruction.slice);
        const extra = this.count(instruction.extra);
        return (frame) => {
          frame[result.id] = memory.grow(frame[slice] as Pair, extra(frame), elementSize, align);
        };
      }
      case 'caught':
        return move(instruction.result.id, layout.transferIndex);
      case 'fence':
      case 'compileTimeOnly':
        return undefined;
    }
  }

  private count(operand: Operand): (frame: Frame) => number {
    const index = this.layout.indexOf(operand);
    const bits = integerBits(operand.type, this.target);
    return (frame) => countOf(frame[index], bits);
  }

  private onOperands({ result, left, right }: Of<'binary' | 'compare' | 'distance'>, compute: Binary): Step {
    return binary(result.id, compute, this.layout.indexOf(left), this.layout.indexOf(right));
  }

  private store(instruction: Of<'store'>): Step {
    const store = storer(instruction.value.type, this.memory);
    const address = this.layout.indexOf(instruction.address);
    const value = this.layout.indexOf(instruction.value);
    return (frame) => store(frame[address], frame[value]);
  }

  private offset({ result, base, index, scale }: Of<'offset'>): Step {
    const bits = this.memory.wordBits;
    const add = binaryFunction('add', 'ptr', this.target);
    const compute: Binary = (address, count) => {
      if (address instanceof Pointer && typeof count === 'number') return advance(address, count * scale, bits);
      return add(address, scale === 1 ? count : wrapInteger(signedOf(count, bits) * BigInt(scale), bits));
    };
    return binary(result.id, compute, this.layout.indexOf(base), this.layout.indexOf(index));
  }

  private select(instruction: Of<'select'>): Step {
    const result = instruction.result.id;
    const condition = this.layout.indexOf(instruction.condition);
    const whenTrue = this.layout.indexOf(instruction.whenTrue);
    const whenFalse = this.layout.indexOf(instruction.whenFalse);
    if (!isVector(instruction.condition.type)) {
      return (frame) => {
        frame[result] = frame[frame[condition] === 0 ? whenFalse : whenTrue];
      };
    }
    return (frame) => {
      frame[result] = lanesOf(frame[condition]).map(
        (lane, at) => lanesOf(frame[lane === 0 ? whenFalse : whenTrue])[at],
      );
    };
  }

  private intrinsic({ name, results, arguments: operands }: Of<'intrinsic'>): Step {
    const { memory } = this;
    const resultTypes = results.map(({ type }) => type);
    const run = intrinsicFunction(name, operands.at(0)?.type, resultTypes, memory);
    const indices = operands.map((operand) => this.layout.indexOf(operand));
    return (frame) => {
      const values = indices.map((index) => frame[index]);
      const value = run(values, memory);
      if (results.length === 1) frame[results[0].id] = value;
      else for (const [field, { id }] of results.entries()) frame[id] = lanesOf(value)[field];
    };
  }

  private atomicUpdate({ result, update, address, value }: Of<'atomicUpdate'>): Step {
    const load = loader(result.type, this.memory);
    const store = storer(result.type, this.memory);
    const combine = updateFunction(update, result.type, this.target);
    const compute: Binary = (at, operand) => {
      const previous = load(at);
      store(at, combine(previous, operand));
      return previous;
    };
    return binary(result.id, compute, this.layout.indexOf(address), this.layout.indexOf(value));
  }

  private compareExchange(instruction: Of<'compareExchange'>): Step {
    const { previous, succeeded } = instruction;
    const load = loader(previous.type, this.memory);
    const store = storer(previous.type, this.memory);
    const address = this.layout.indexOf(instruction.address);
    const expected = this.layout.indexOf(instruction.expected);
    const desired = this.layout.indexOf(instruction.desired);
    return (frame) => {
      const found = load(frame[address]);
      const matches =
        found instanceof Pair ? samePair(found, frame[expected] as Pair) : identical(found, frame[expected]);
      if (matches) store(frame[address], frame[desired]);
      frame[previous.id] = found;
      frame[succeeded.id] = matches ? 1 : 0;
    };
  }
}

const makePair: Binary = (first, second) => new Pair(first as Word, second as Word);
const firstOfPair: Unary = (pair) => (pair as Pair).first;
const secondOfPair: Unary = (pair) => (pair as Pair).second;

function samePair(a: Pair, b: Pair): boolean {
  return sameWord(a.first, b.first) && sameWord(a.second, b.second);
}

/** Floats compare as their bits do: a NaN matches itself, and 0 does not match -0. */
function identical(a: Value, b: Value): boolean {
  return typeof a === 'number' ? Object.is(a, b) : sameWord(a, b);
}

const KEEPS_PREVIOUS = { max: 'sgt', min: 'slt', umax: 'ugt', umin: 'ult' } as const;

function updateFunction(update: AtomicUpdate, type: ValueType, target: Target): Binary {
  switch (update) {
    case 'xchg':
      return (_previous, operand) => operand;
    case 'nand': {
      const [and, xor] = [binaryFunction('and', type, target), binaryFunction('xor', type, target)];
      return (previous, operand) => xor(and(previous, operand), -1);
    }
    case 'max':
    case 'min':
    case 'umax':
    case 'umin': {
      const keeps = comparisonFunction(KEEPS_PREVIOUS[update], type, target);
      return (previous, operand) => (keeps(previous, operand) === 1 ? previous : operand);
    }
    case 'add':
    case 'sub':
      return binaryFunction(isFloat(type) ? `f${update}` : update, type, target);
    default:
      return binaryFunction(update, type, target);
  }
}

function costOfType(type: ValueType, otherwise: number): number {
  const perLane = laneType(type) === 'f80' ? COST.softwareFloat : otherwise;
  return isVector(type) ? type.count * (perLane + COST.access) : perLane;
}

/** The steps that an instruction takes, apart from those that depend on its operands. */
export function costOf(instruction: Instruction): number {
  switch (instruction.op) {
    case 'load':
      return costOfType(instruction.result.type, COST.access);
    case 'store':
      return costOfType(instruction.value.type, COST.access);
    case 'binary':
      return costOfType(instruction.result.type, instruction.result.type === 'i64' ? COST.wideInteger : 1);
    case 'compare':
      return costOfType(instruction.left.type, 1);
    case 'convert':
      return costOfType(instruction.result.type, 1) + costOfType(instruction.value.type, 0);
    case 'call':
    case 'intrinsic':
    case 'grow':
    case 'atomicUpdate':
    case 'compareExchange':
      return COST.call;
    default:
      return 1;
  }
}
