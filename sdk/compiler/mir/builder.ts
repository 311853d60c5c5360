// Writes the blocks of one MIR function. Code that nothing leads to is dropped as it is written.
import type { Location } from '../source/source-file.ts';
import type { Target } from '../target/target.ts';
import { alignOfValue, bitsOf, isVector, sameValueType, sizeOfValue, wordType } from '../target/value-sizes.ts';
import type {
  BinaryOperation,
  Block,
  Body,
  Check,
  Conversion,
  Exit,
  IntegerType,
  MirSymbol,
  Operand,
  Operation,
  PassedType,
  Predicate,
  Register,
  Signature,
  Slot,
  ValueType,
} from './ir.ts';

/** An address, and the alignment that it is known to have. */
export interface Place {
  readonly address: Operand;
  readonly align: number;
}

export type OpenBlock = { -readonly [Key in keyof Block]: Block[Key] };

export const NULL_POINTER: Operand = { kind: 'zero', type: 'ptr' };

export function addressOf(symbol: MirSymbol): Operand {
  return { kind: 'address', type: 'ptr', symbol };
}

export function zero(type: ValueType): Operand {
  return { kind: 'zero', type };
}

function targetsOf(exit: Exit): readonly Block[] {
  switch (exit.op) {
    case 'jump':
      return [exit.target];
    case 'branch':
    case 'branchOnImage':
      return [exit.whenTrue, exit.whenFalse];
    case 'branchOnCtfe':
      return [exit.compileTime, exit.runTime];
    case 'switch':
      return [...exit.cases.map(({ target }) => target), exit.otherwise];
    default:
      return [];
  }
}

export function runTimeSuccessors({ terminator }: Pick<Block, 'terminator'>): readonly Block[] {
  if (terminator.op === 'branchOnImage')
    return [terminator.question.holds ? terminator.whenTrue : terminator.whenFalse];
  return terminator.op === 'branchOnCtfe' ? [terminator.runTime] : targetsOf(terminator);
}

export function runTimeBlocks(body: Body | undefined): Block[] {
  const blocks = new Set(body?.blocks.slice(0, 1));
  for (const block of blocks) for (const next of runTimeSuccessors(block)) blocks.add(next);
  return [...blocks];
}

export class Builder {
  readonly word: IntegerType;
  readonly parameters: readonly Register[];
  readonly resultAddress: Register | undefined;
  /** Undefined where control cannot arrive. */
  current: OpenBlock | undefined;
  /** For the blocks that are begun from now on. */
  handler: OpenBlock | undefined;
  private readonly entry: OpenBlock;
  private readonly blocks: OpenBlock[] = [];
  private readonly slots: Slot[] = [];
  private readonly reached = new Set<Block>();
  private registerCount = 0;

  constructor(
    readonly target: Target,
    readonly signature: Signature,
    public loc: Location,
  ) {
    this.word = wordType(target);
    this.parameters = signature.parameters.map((passed) =>
      this.register(passed.kind === 'value' ? passed.type : 'ptr'),
    );
    this.resultAddress = signature.result?.kind === 'aggregate' ? this.register('ptr') : undefined;
    this.entry = this.block();
    this.current = this.entry;
    this.continueAt(this.block());
  }

  finish(): Body {
    const { parameters, resultAddress, registerCount, slots, blocks } = this;
    return { parameters, resultAddress, registerCount, slots, blocks };
  }

  block(): OpenBlock {
    const terminator = { op: 'unreachable', loc: this.loc } as const;
    const block: OpenBlock = { id: this.blocks.length, instructions: [], terminator, handler: undefined };
    this.blocks.push(block);
    return block;
  }

  /** Falls through into the block. `awaitsJumps`: code that is yet to be written may lead to it. */
  continueAt(block: OpenBlock, awaitsJumps = false): void {
    this.jump(block);
    block.handler = this.handler;
    this.current = awaitsJumps || this.reached.has(block) ? block : undefined;
  }

  /** Writes code that the code at hand does not fall into. */
  aside(block: OpenBlock, write: () => void): void {
    const resumed = this.current;
    this.current = undefined;
    this.continueAt(block);
    if (this.current) write();
    this.current = resumed;
  }

  /** Writes straight-line code that runs before all else. */
  atEntry(write: () => void): void {
    const resumed = this.current;
    this.current = this.entry;
    write();
    this.current = resumed;
  }

  emit(operation: Operation): void {
    if (!this.current) return;
    if (operation.op === 'call') this.mayThrow(this.current);
    this.current.instructions.push({ ...operation, loc: this.loc });
  }

  terminate(exit: Exit): void {
    if (!this.current) return;
    if (exit.op === 'throw') this.mayThrow(this.current);
    for (const target of targetsOf(exit)) this.reached.add(target);
    this.current.terminator = { ...exit, loc: this.loc };
    this.current = undefined;
  }

  jump(target: Block): void {
    this.terminate({ op: 'jump', target });
  }

  branch(condition: Operand, whenTrue: Block, whenFalse: Block): void {
    if (condition.kind === 'integer') this.jump(condition.value === 0n ? whenFalse : whenTrue);
    else this.terminate({ op: 'branch', condition, whenTrue, whenFalse });
  }

  /** `decide` ends the current block with a jump to one of the two sides. */
  either(decide: (first: Block, second: Block) => void, first: () => void, second?: () => void): void {
    const [firstBlock, end] = [this.block(), this.block()];
    const secondBlock = second ? this.block() : end;
    decide(firstBlock, secondBlock);
    this.continueAt(firstBlock);
    first();
    if (second) {
      this.jump(end);
      this.continueAt(secondBlock);
      second();
    }
    this.continueAt(end);
  }

  when(condition: Operand, write: () => void): void {
    this.either((yes, no) => this.branch(condition, yes, no), write);
  }

  byPhase(atCompileTime: () => void, atRunTime: () => void): void {
    const decide = (compileTime: Block, runTime: Block): void =>
      this.terminate({ op: 'branchOnCtfe', compileTime, runTime });
    this.either(decide, atCompileTime, atRunTime);
  }

  require(condition: Operand, check: Check, bounds: readonly Operand[] = []): void {
    this.either(
      (failed, passed) => this.branch(condition, passed, failed),
      () => this.terminate({ op: 'fail', check, message: undefined, bounds }),
    );
  }

  repeat(count: Operand, reverse: boolean, body: (index: Operand) => void): void {
    const counter = this.variable(this.word);
    const [head, round, end] = [this.block(), this.block(), this.block()];
    const [first, last] = reverse ? [count, this.size(0)] : [this.size(0), count];
    this.store(counter, first);
    this.continueAt(head);
    const position = this.load(counter, this.word);
    this.branch(this.compare('ne', position, last), round, end);
    this.continueAt(round);
    const next = this.binary(reverse ? 'sub' : 'add', position, this.size(1));
    body(reverse ? next : position);
    this.store(counter, next);
    this.jump(head);
    this.continueAt(end);
  }

  register(type: ValueType): Register {
    return { kind: 'register', id: this.registerCount++, type };
  }

  compute(type: ValueType, operation: (result: Register) => Operation): Register {
    const result = this.register(type);
    this.emit(operation(result));
    return result;
  }

  slot(size: number, align: number, holds?: ValueType): Place {
    const address: Slot = { kind: 'slot', id: this.slots.length, type: 'ptr', size, align, holds };
    this.slots.push(address);
    return { address, align };
  }

  variable(type: ValueType): Place {
    return this.slot(sizeOfValue(type, this.target), alignOfValue(type, this.target), type);
  }

  spill(value: Operand): Place {
    const place = this.variable(value.type);
    this.store(place, value);
    return place;
  }

  integer(type: IntegerType, value: bigint | number): Operand {
    return { kind: 'integer', type, value: BigInt.asUintN(bitsOf(type, this.target), BigInt(value)) };
  }

  size(value: number | bigint): Operand {
    return this.integer(this.word, value);
  }

  /** The word that an address holds. */
  wordAt(address: Operand, offset = 0): Place {
    return this.placeAt({ address, align: this.target.pointerSize }, offset);
  }

  load({ address, align }: Place, type: ValueType): Operand {
    return this.compute(type, (result) => ({ op: 'load', result, address, access: { align } }));
  }

  store({ address, align }: Place, value: Operand): void {
    this.emit({ op: 'store', address, value, access: { align } });
  }

  copy(to: Place, from: Place, size: number | Operand): void {
    if (size === 0) return;
    const count = typeof size === 'number' ? this.size(size) : size;
    const align = Math.min(to.align, from.align);
    this.emit({ op: 'copy', to: to.address, from: from.address, size: count, align, overlapping: false });
  }

  fill({ address, align }: Place, byte: number, size: number | Operand): void {
    if (size === 0) return;
    const count = typeof size === 'number' ? this.size(size) : size;
    this.emit({ op: 'fill', to: address, byte: this.integer('i8', byte), size: count, align });
  }

  offset(base: Operand, index: Operand, scale: number): Operand {
    if (scale === 0 || (index.kind === 'integer' && index.value === 0n)) return base;
    return this.compute('ptr', (result) => ({ op: 'offset', result, base, index, scale }));
  }

  placeAt(place: Place, offset: number): Place {
    return this.elementAt(place, this.size(1), offset);
  }

  elementAt({ address, align }: Place, index: Operand, stride: number): Place {
    const isFixed = index.kind === 'integer' && index.value === 1n;
    const moved = isFixed ? this.offset(address, this.size(stride), 1) : this.offset(address, index, stride);
    return { address: moved, align: Math.min(align, (stride & -stride) >>> 0 || align) };
  }

  /** The pointer moved by so many bytes, unless it is null. */
  offsetUnlessNull(pointer: Operand, bytes: number): Operand {
    if (bytes === 0) return pointer;
    const condition = this.compare('eq', pointer, NULL_POINTER);
    const whenFalse = this.offset(pointer, this.size(bytes), 1);
    return this.compute('ptr', (result) => ({ op: 'select', result, condition, whenTrue: NULL_POINTER, whenFalse }));
  }

  binary(operation: BinaryOperation, left: Operand, right: Operand): Operand {
    return this.compute(left.type, (result) => ({ op: 'binary', result, operation, left, right }));
  }

  compare(predicate: Predicate, left: Operand, right: Operand): Operand {
    const type: ValueType = isVector(left.type) ? { element: 'bool', count: left.type.count } : 'bool';
    return this.compute(type, (result) => ({ op: 'compare', result, predicate, left, right }));
  }

  not(condition: Operand): Operand {
    return this.binary('xor', condition, this.integer('bool', 1));
  }

  convert(conversion: Conversion, value: Operand, type: ValueType): Operand {
    if (sameValueType(value.type, type)) return value;
    return this.compute(type, (result) => ({ op: 'convert', result, conversion, value }));
  }

  /** From one integer type to another. */
  resize(value: Operand, type: IntegerType, signed: boolean): Operand {
    if (value.kind === 'integer') {
      return this.integer(type, signed ? BigInt.asIntN(bitsOf(value.type, this.target), value.value) : value.value);
    }
    const widens = value.type === 'bool' || sizeOfValue(value.type, this.target) < sizeOfValue(type, this.target);
    return this.convert(widens ? (signed ? 'sext' : 'zext') : 'trunc', value, type);
  }

  pair(type: 'slice' | 'delegate', first: Operand, second: Operand): Operand {
    return this.compute(type, (result) => ({ op: 'pair', result, first, second }));
  }

  half(pair: Operand, index: 0 | 1): Operand {
    const type = pair.type === 'slice' && index === 0 ? this.word : 'ptr';
    return this.compute(type, (result) => ({ op: 'extract', result, pair, index }));
  }

  /** Gives the result, if it is a register value. */
  call(
    callee: Operand,
    signature: Signature,
    values: readonly Operand[],
    resultAddress?: Operand,
    variadicTypes: PassedType[] = [],
  ): Operand | undefined {
    const result = signature.result?.kind === 'value' ? this.register(signature.result.type) : undefined;
    this.emit({ op: 'call', result, resultAddress, callee, signature, arguments: [...values], variadicTypes });
    return result;
  }

  private mayThrow({ handler }: Block): void {
    if (handler) this.reached.add(handler);
  }
}
