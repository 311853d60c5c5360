// Builds MIR by hand, for the tests of its two consumers.

import type {
  BinaryOperation,
  Block,
  Conversion,
  Exit,
  FloatType,
  IntegerType,
  MirFunction,
  MirGlobal,
  MirProgram,
  MirSymbol,
  Operand,
  Operation,
  PassedType,
  Predicate,
  Register,
  Relocation,
  Signature,
  Slot,
  ValueType,
} from '../../sdk/compiler/mir/ir.ts';
import { realFromNumber, roundReal } from '../../sdk/compiler/numeric/real.ts';
import { type Location, SourceFile } from '../../sdk/compiler/source/source-file.ts';
import { describeTarget } from '../../sdk/compiler/target/describe.ts';
import type { Target, TargetRequest } from '../../sdk/compiler/target/target.ts';
import { alignOfValue, bitsOf, isVector, sizeOfValue, wordType } from '../../sdk/compiler/target/value-sizes.ts';

export function targetOf(triple: string, cpu: string, rest: Partial<TargetRequest> = {}): Target {
  return describeTarget({ triple, cpu, features: [], floatAbi: 'soft', llvmVersion: { major: 21, minor: 1 }, ...rest });
}

export const HOST = targetOf('x86_64-unknown-linux-gnu', 'x86-64');
export const CORTEX_M3 = targetOf('thumbv7m-none-eabi', 'cortex-m3');

const file = new SourceFile('test.d', '\n'.repeat(100));

export function atLine(line: number): Location {
  return file.locate(line - 1);
}

export function integer(type: IntegerType, value: number | bigint): Operand {
  return { kind: 'integer', type, value: BigInt.asUintN(bitsOf(type, HOST), BigInt(value)) };
}

export function i32(value: number): Operand {
  return integer('i32', value);
}

export function float(type: FloatType, value: number): Operand {
  return { kind: 'float', type, value: roundReal(realFromNumber(value), type) };
}

export function addressOf(symbol: MirSymbol): Operand {
  return { kind: 'address', type: 'ptr', symbol };
}

export const NULL: Operand = { kind: 'zero', type: 'ptr' };

function passed(type: ValueType | PassedType): PassedType {
  return typeof type === 'object' && 'kind' in type ? type : { kind: 'value', type, signed: true };
}

export function signatureOf(
  result: ValueType | PassedType | undefined,
  parameters: readonly (ValueType | PassedType)[] = [],
  variadic = false,
): Signature {
  return {
    convention: 'C',
    result: result && passed(result),
    hasContext: false,
    parameters: parameters.map(passed),
    variadic,
  };
}

function symbolNamed(name: string): Pick<MirSymbol, 'name' | 'displayName' | 'loc' | 'binding' | 'section'> {
  return { name, displayName: name, loc: atLine(1), binding: 'strong', section: undefined };
}

export function globalOf(
  name: string,
  bytes: Iterable<number> | undefined,
  rest: Partial<MirGlobal> = {},
  relocations: readonly Relocation[] = [],
): MirGlobal {
  const data = bytes && { bytes: Uint8Array.from(bytes), relocations };
  const size = data?.bytes.length ?? 0;
  return { ...symbolNamed(name), kind: 'global', size, align: 16, constant: false, data: () => data, ...rest };
}

export function stringOf(text: string): MirGlobal {
  return globalOf('literal', Buffer.from(`${text}\0`), { constant: true, binding: 'private', align: 1 });
}

export function declare(name: string, signature: Signature, rest: Partial<MirFunction> = {}): MirFunction {
  return { ...symbolNamed(name), kind: 'function', signature, traits: {}, body: () => undefined, ...rest };
}

export type Build = (b: Builder, ...parameters: Register[]) => void;

/** `build` runs when the body is asked for, as lowering does. */
export function define(
  target: Target,
  name: string,
  signature: Signature,
  build: Build,
  rest: Partial<MirFunction> = {},
): MirFunction {
  const body: MirFunction['body'] = () => {
    const b = new Builder(target);
    const parameters = signature.parameters.map((type) => b.register(type.kind === 'value' ? type.type : 'ptr'));
    const resultAddress = signature.result?.kind === 'aggregate' ? b.resultAddress : undefined;
    build(b, ...parameters);
    return { parameters, resultAddress, registerCount: b.registerCount, slots: b.slots, blocks: b.blocks };
  };
  return declare(name, signature, { body, ...rest });
}

const CHECK_FAILED = declare('_dmetal_check_failed', signatureOf(undefined, []));
const CHECK_FAILED_WITH = declare('_dmetal_check_failed_with', signatureOf(undefined, ['slice']));

export function programOf(visible: readonly MirSymbol[], rest: Partial<MirProgram> = {}): MirProgram {
  const roots = visible.map((symbol) => ({ symbol, visible: true, retained: false }));
  return {
    roots,
    resolve: (symbol) => symbol,
    checkFailed: (withMessage) => (withMessage ? CHECK_FAILED_WITH : CHECK_FAILED),
    ...rest,
  };
}

export class Builder {
  readonly slots: Slot[] = [];
  readonly blocks: Block[] = [];
  registerCount = 0;
  readonly resultAddress = this.register('ptr');
  /** Of what is added from here on. */
  line = 1;
  /** A block returns unless it is ended otherwise. */
  current = this.block();

  constructor(readonly target: Target) {}

  register(type: ValueType): Register {
    return { kind: 'register', id: this.registerCount++, type };
  }

  block(handler?: Block): Block {
    const terminator = { op: 'return', value: undefined, loc: atLine(1) } as const;
    const block: Block = { id: this.blocks.length, instructions: [], terminator, handler };
    this.blocks.push(block);
    return block;
  }

  buffer(size: number, align = 16, holds?: ValueType): Slot {
    const slot: Slot = { kind: 'slot', id: this.slots.length, type: 'ptr', size, align, holds };
    this.slots.push(slot);
    return slot;
  }

  variable(initial: Operand): Slot {
    const { type } = initial;
    const slot = this.buffer(sizeOfValue(type, this.target), alignOfValue(type, this.target), type);
    this.store(slot, initial);
    return slot;
  }

  add(operation: Operation): void {
    this.current.instructions.push({ ...operation, loc: atLine(this.line) });
  }

  /** Adds the operation that assigns a new register. */
  assign(type: ValueType, operation: (result: Register) => Operation): Register {
    const result = this.register(type);
    this.add(operation(result));
    return result;
  }

  /** Ends the current block, and goes on in `next`. */
  end(exit: Exit, next = this.current): void {
    this.current.terminator = { ...exit, loc: atLine(this.line) };
    this.current = next;
  }

  return(value: Operand): void {
    this.end({ op: 'return', value });
  }

  enter(block: Block): void {
    this.end({ op: 'jump', target: block }, block);
  }

  when(condition: Operand, body: () => void): void {
    const [whenTrue, whenFalse] = [this.block(), this.block()];
    this.end({ op: 'branch', condition, whenTrue, whenFalse }, whenTrue);
    const untouched = whenTrue.terminator;
    body();
    if (this.current === whenTrue && whenTrue.terminator !== untouched) this.current = whenFalse;
    else this.enter(whenFalse);
  }

  /** The index is pointer-sized. */
  repeat(count: number, body: (index: Register) => void): void {
    const counter = this.variable(this.word(0));
    const [head, whenTrue, whenFalse] = [this.block(), this.block(), this.block()];
    this.enter(head);
    const index = this.load(wordType(this.target), counter);
    this.end({ op: 'branch', condition: this.compare('ult', index, this.word(count)), whenTrue, whenFalse }, whenTrue);
    body(index);
    this.store(counter, this.binary('add', index, this.word(1)));
    this.end({ op: 'jump', target: head }, whenFalse);
  }

  word(value: number): Operand {
    return integer(wordType(this.target), value);
  }

  load(type: ValueType, address: Operand): Register {
    return this.assign(type, (result) => ({ op: 'load', result, address, access: { align: 1 } }));
  }

  store(address: Operand, value: Operand): void {
    this.add({ op: 'store', address, value, access: { align: 1 } });
  }

  copy(to: Operand, from: Operand, size: number): void {
    this.add({ op: 'copy', to, from, size: this.word(size), align: 1, overlapping: true });
  }

  offset(base: Operand, by: Operand | number, scale = 1): Register {
    const index = typeof by === 'number' ? this.word(by) : by;
    return this.assign('ptr', (result) => ({ op: 'offset', result, base, index, scale }));
  }

  distance(left: Operand, right: Operand): Register {
    return this.assign(wordType(this.target), (result) => ({ op: 'distance', result, left, right }));
  }

  binary(operation: BinaryOperation, left: Operand, right: Operand): Register {
    return this.assign(left.type, (result) => ({ op: 'binary', result, operation, left, right }));
  }

  compare(predicate: Predicate, left: Operand, right: Operand): Register {
    const type: ValueType = isVector(left.type) ? { element: 'bool', count: left.type.count } : 'bool';
    return this.assign(type, (result) => ({ op: 'compare', result, predicate, left, right }));
  }

  convert(conversion: Conversion, value: Operand, type: ValueType): Register {
    return this.assign(type, (result) => ({ op: 'convert', result, conversion, value }));
  }

  select(condition: Operand, whenTrue: Operand, whenFalse: Operand): Register {
    return this.assign(whenTrue.type, (result) => ({ op: 'select', result, condition, whenTrue, whenFalse }));
  }

  slice(length: number, second: Operand): Register {
    return this.assign('slice', (result) => ({ op: 'pair', result, first: this.word(length), second }));
  }

  text(text: string): Register {
    return this.slice(Buffer.byteLength(text), addressOf(stringOf(text)));
  }

  pointerOf(pair: Operand): Register {
    return this.assign('ptr', (result) => ({ op: 'extract', result, pair, index: 1 }));
  }

  allocate(size: number): Register {
    return this.assign('ptr', (result) => ({ op: 'allocate', result, size: this.word(size), align: 8 }));
  }

  grow(slice: Operand, extra: number, elementSize: number): Register {
    return this.assign('slice', (result) => ({
      op: 'grow',
      result,
      slice,
      extra: this.word(extra),
      elementSize,
      align: 4,
    }));
  }

  intrinsic(name: string, types: readonly ValueType[], ...operands: Operand[]): Register[] {
    const results = types.map((type) => this.register(type));
    this.add({ op: 'intrinsic', results, name, arguments: operands });
    return results;
  }

  /** Gives the result, or the address of an aggregate one. */
  callThrough(callee: Operand, signature: Signature, operands: Operand[], variadicTypes: PassedType[] = []): Operand {
    const returned = signature.result;
    const result = returned?.kind === 'value' ? this.register(returned.type) : undefined;
    const resultAddress = returned?.kind === 'aggregate' ? this.buffer(returned.layout.size) : undefined;
    this.add({ op: 'call', result, resultAddress, callee, signature, arguments: operands, variadicTypes });
    return result ?? resultAddress ?? NULL;
  }

  call(fn: MirFunction, ...operands: Operand[]): Operand {
    const variadicTypes = operands.slice(fn.signature.parameters.length).map(({ type }) => passed(type));
    return this.callThrough(addressOf(fn), fn.signature, operands, variadicTypes);
  }
}
