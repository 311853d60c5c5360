// Collects the text of one function body, and knows the IR value of each MIR operand.

import type { FunctionTraits, Operand, Register, Slot, ValueType } from '../mir/ir.ts';
import { fail } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import { bytesType, memoryType, registerType, resultTypeOf } from '../target/llvm-types.ts';
import type { Target } from '../target/target.ts';
import { bitsOf, wordType } from '../target/value-sizes.ts';
import type { FunctionDebugInfo } from './debug-info.ts';
import type { Module } from './module.ts';
import { floatLiteral, integerLiteral, type Typed, typed } from './spelling.ts';

const MAX_INLINED_BYTES = 64;

/** An address, and the alignment that it is known to have. */
export interface Place {
  readonly address: string;
  readonly align: number;
}

export class BodyWriter {
  readonly target: Target;
  /** Of the instruction being printed. */
  loc: Location | undefined;
  traits: FunctionTraits = {};
  /** Marks the instruction being printed in the line table. A call that has one is never merged with another. */
  discriminator = 0;
  /** The operand being printed as a callee, which does not take the function's address. */
  callee: Operand | undefined;
  /** The lines and registers that there are once the parameters have been taken in. */
  private prologue = { lines: 0, registers: new Map<number, string>() };
  private readonly allocas: string[] = [];
  private readonly lines: string[] = [];
  private readonly registers = new Map<number, string>();
  private readonly slots = new Map<number, string>();
  private valueCount = 0;

  constructor(
    readonly module: Module,
    readonly naked: boolean,
    private readonly debug: FunctionDebugInfo,
  ) {
    this.target = module.target;
  }

  text(): string {
    const { lines, registers } = this.prologue;
    const variables = this.debug.declarations((operand) =>
      'id' in operand ? (operand.kind === 'slot' ? this.slots : registers).get(operand.id) : undefined,
    );
    const declared = variables.map((record) => `    ${record}`);
    return ['entry:', ...this.allocas, ...this.lines.slice(0, lines), ...declared, ...this.lines.slice(lines)].join(
      '\n',
    );
  }

  endPrologue(): void {
    this.prologue = { lines: this.lines.length, registers: new Map(this.registers) };
  }

  label(name: string): void {
    this.lines.push(`${name}:`);
  }

  emit(instruction: string): void {
    // A debugger stops at the first instruction that has a line, and by then the parameters must be in place.
    const location = this.loc ? `, !dbg ${this.debug.location(this.loc, this.discriminator)}` : '';
    this.lines.push(`  ${instruction}${location}`);
  }

  /** Ends the last instruction with a comment. */
  annotate(comment: string): void {
    this.lines[this.lines.length - 1] += ` ${comment}`;
  }

  freshName(): string {
    return `%v${this.valueCount++}`;
  }

  /** Emits an instruction that yields a value. */
  compute(type: string, instruction: string): Typed {
    const text = this.freshName();
    this.emit(`${text} = ${instruction}`);
    return { type, text };
  }

  bind(register: Register, text: string): void {
    this.registers.set(register.id, text);
  }

  /** Emits the instruction that assigns a register. */
  define(register: Register, instruction: string): void {
    this.bind(register, this.compute(this.typeOf(register.type), instruction).text);
  }

  typeOf(type: ValueType): string {
    return registerType(type, this.target);
  }

  value(operand: Operand): Typed {
    return { type: this.typeOf(operand.type), text: this.textOf(operand) };
  }

  /** The operand with its type in front. */
  typed(operand: Operand): string {
    return typed(this.value(operand));
  }

  textOf(operand: Operand): string {
    switch (operand.kind) {
      case 'register':
        // No D file shows this: an earlier check refuses every known way here.
        return this.registers.get(operand.id) ?? this.unassigned(operand);
      case 'slot':
        return this.slots.get(operand.id) ?? this.allocateSlot(operand);
      case 'integer':
        return integerLiteral(operand.value, bitsOf(operand.type, this.target));
      case 'float':
        return floatLiteral(operand.value, operand.type);
      case 'zero':
        return 'zeroinitializer';
      case 'address':
        if (operand !== this.callee) this.module.callFacts.noteAddress(operand.symbol);
        return this.module.reference(operand.symbol) ?? 'null';
    }
  }

  /** Storage that lasts for the call. */
  temporary(size: number, align: number): Place {
    return { address: this.alloca(bytesType(size), align), align };
  }

  placeAt({ address, align }: Place, offset: number): Place {
    if (offset === 0) return { address, align };
    const moved = this.compute('ptr', `getelementptr i8, ptr ${address}, ${wordType(this.target)} ${offset}`);
    return { address: moved.text, align: Math.min(align, offset & -offset) };
  }

  load(type: string, { address, align }: Place): Typed {
    return this.compute(type, `load ${type}, ptr ${address}, align ${align}`);
  }

  store(value: Typed, { address, align }: Place): void {
    this.emit(`store ${typed(value)}, ptr ${address}, align ${align}`);
  }

  convert(conversion: string, value: Typed, type: string): Typed {
    return value.type === type ? value : this.compute(type, `${conversion} ${typed(value)} to ${type}`);
  }

  /** A `size` that is a number is a constant. */
  /** ldc2 moves a small value field by field, so a project may have no `memcpy` or `memset` for an object to call. */
  private inlining(size: Typed): string {
    return this.module.object && Number(size.text) <= MAX_INLINED_BYTES ? '.inline' : '';
  }

  copy(to: Place, from: Place, size: Typed | number, intrinsic: 'memcpy' | 'memmove' = 'memcpy'): void {
    const count = typeof size === 'number' ? { type: wordType(this.target), text: String(size) } : size;
    const name = this.module.intrinsic(
      `llvm.${intrinsic}${intrinsic === 'memcpy' ? this.inlining(count) : ''}.p0.p0.${count.type}`,
      'void',
      ['ptr', 'ptr', count.type, 'i1'],
    );
    this.emit(`call void ${name}(${alignedPointer(to)}, ${alignedPointer(from)}, ${typed(count)}, i1 false)`);
  }

  fill(to: Place, byte: Typed, size: Typed): void {
    const name = this.module.intrinsic(`llvm.memset${this.inlining(size)}.p0.${size.type}`, 'void', [
      'ptr',
      'i8',
      size.type,
      'i1',
    ]);
    this.emit(`call void ${name}(${alignedPointer(to)}, ${typed(byte)}, ${typed(size)}, i1 false)`);
  }

  /** Several values as one struct, and a single value as itself. */
  join(fields: readonly Typed[]): Typed {
    if (fields.length === 1) return fields[0];
    const type = resultTypeOf(fields.map((field) => field.type));
    return fields.reduce(
      (whole, field, index) => this.compute(type, `insertvalue ${typed(whole)}, ${typed(field)}, ${index}`),
      { type, text: 'poison' },
    );
  }

  /** The inverse of `join`. */
  split(whole: Typed, types: readonly string[]): Typed[] {
    if (types.length === 1) return [whole];
    return types.map((type, index) => this.compute(type, `extractvalue ${typed(whole)}, ${index}`));
  }

  /** Emits a call that yields the joined values of `types`, which may be none. */
  call(call: string, types: readonly string[]): Typed[] {
    const instruction = this.discriminator === 0 ? call : `${call} nomerge`;
    if (types.length > 0) return this.split(this.compute(resultTypeOf(types), instruction), types);
    this.emit(instruction);
    return [];
  }

  private allocateSlot(slot: Slot): string {
    const type = slot.holds === undefined ? bytesType(slot.size) : memoryType(slot.holds, this.target);
    const address = this.alloca(type, slot.align);
    this.slots.set(slot.id, address);
    return address;
  }

  private alloca(type: string, align: number): string {
    if (this.naked) this.refuseInNaked();
    const name = this.freshName();
    this.allocas.push(`  ${name} = alloca ${type}, align ${align}`);
    return name;
  }

  private unassigned(register: Register): never {
    // No D file shows this: an earlier check refuses every known way here.
    if (this.naked) this.refuseInNaked();
    throw new Error(`MIR register ${register.id} is used where its assignment does not dominate`);
  }

  private refuseInNaked(): never {
    return fail(
      'assembly',
      this.loc,
      'a naked function has no stack frame, so it cannot use parameters or local variables',
    );
  }
}

function alignedPointer({ address, align }: Place): string {
  return `ptr align ${align} ${address}`;
}
