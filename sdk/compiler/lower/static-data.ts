// Turns literals into bytes in the target's layout.

import type { MirGlobal, MirSymbol, Relocation, StaticData } from '../mir/ir.ts';
import { aggregateOf, baseOf, floatTraits } from '../model/classify.ts';
import { cached, present } from '../model/memo.ts';
import { isMutable } from '../model/qualifiers.ts';
import type { Field } from '../model/symbols.ts';
import type { Expr, ExprOf, StringExpr } from '../model/tree.ts';
import { arrayOf, type Type } from '../model/types.ts';
import { isNanReal, realToBits, roundReal } from '../numeric/real.ts';
import {
  alignOf,
  defaultValue,
  floatFormat,
  isZeroInitialized,
  layoutOf,
  sizeOf,
  structInitializer,
} from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import { isKind, nextType } from './representation.ts';
import { entryPoint } from './symbols.ts';
import { constantGlobal, noteOutsideFunctions, type Unit } from './unit.ts';

/** Whether every evaluation gives the same bytes: a literal that allocates nothing and points into no frame. */
export function isConstantData(e: Expr | undefined): boolean {
  switch (e?.kind) {
    case undefined:
    case 'integer':
    case 'float':
    case 'string':
    case 'null':
    case 'defaultValue':
    case 'precomputed':
      return true;
    case 'repaint':
      return isConstantData(e.operand);
    case 'function':
      return !e.receiver && !isKind(e.type, 'delegate');
    case 'structLiteral':
      return e.fields.every(isConstantData);
    case 'arrayLiteral': {
      const allocates = isKind(e.type, 'slice') && e.elements.length > 0 && isMutable(nextType(e.type));
      return !allocates && e.elements.every(isConstantData);
    }
    default:
      return false;
  }
}

/** The text and a terminating zero. */
export function stringGlobal(unit: Unit, { bytes, width }: StringExpr): MirGlobal {
  return cached(unit.madeGlobals, `string ${width} ${bytes}`, () => {
    const writer = new DataWriter(unit, bytes.length + width);
    writer.text(bytes, 0);
    return constantGlobal('string', writer.finish(), width);
  });
}

/** The same literal as a static array. */
export function elementsOf(e: ExprOf<'arrayLiteral'>): ExprOf<'arrayLiteral'> {
  return { ...e, type: arrayOf(nextType(e.type), e.elements.length) };
}

/** Memory that holds the value, and that nothing writes to. */
export function literalGlobal(unit: Unit, e: Expr): MirGlobal {
  const make = (): MirGlobal =>
    constantGlobal('literal', staticDataOf(unit, e, e.type), alignOf(e.type, unit.target), e.loc);
  const struct = e.kind === 'defaultValue' && isKind(e.type, 'struct') ? aggregateOf(e.type) : undefined;
  return struct ? cached(unit.madeGlobals, `default ${struct.id}`, make) : cached(unit.literals, e, make);
}

/** What a slice in static data points to. Read-only elements are shared by all uses of the literal. */
export function backingGlobal(unit: Unit, e: ExprOf<'arrayLiteral'>): MirGlobal {
  const make = (): MirGlobal => literalGlobal(unit, elementsOf(e));
  return isMutable(nextType(e.type))
    ? { ...make(), constant: false, frozen: 'literal' }
    : cached(unit.backings, e.elements, make);
}

export class DataWriter {
  private readonly bytes: Uint8Array;
  private readonly relocations: Relocation[] = [];

  constructor(
    private readonly unit: Unit,
    size: number,
  ) {
    this.bytes = new Uint8Array(size);
  }

  finish(): StaticData {
    return { bytes: this.bytes, relocations: this.relocations.toSorted((a, b) => a.offset - b.offset) };
  }

  /** Sets bits, and clears none. */
  integer(value: bigint, offset: number, size: number): void {
    for (let i = 0, rest = BigInt.asUintN(8 * size, value); rest !== 0n; i++, rest >>= 8n) {
      this.bytes[offset + i] |= Number(rest & 0xffn);
    }
  }

  pointer(symbol: MirSymbol, offset: number): void {
    this.relocations.push({ offset, symbol, addend: 0 });
  }

  text(bytes: string, offset: number): void {
    for (let i = 0; i < bytes.length; i++) this.bytes[offset + i] = bytes.charCodeAt(i);
  }

  slice(length: number, symbol: MirSymbol, offset: number): void {
    const { pointerSize } = this.unit.target;
    this.integer(BigInt(length), offset, pointerSize);
    this.pointer(symbol, offset + pointerSize);
  }

  fields(fields: readonly Field[], values: readonly (Expr | undefined)[], offset: number): void {
    for (const [i, field] of fields.entries()) {
      const value = values[i];
      if (!value) continue;
      if (field.bits && value.kind === 'integer') {
        const bits = BigInt.asUintN(field.bits.width, value.value) << BigInt(field.bits.start);
        this.integer(bits, offset + field.offset, field.size);
      } else if (field.bits) fail('bitfield', value.loc, 'a bitfield cannot hold an address');
      else this.value(value, offset + field.offset);
    }
  }

  value(e: Expr, offset: number): void {
    const { unit } = this;
    const { target } = unit;
    const type = baseOf(e.type);
    noteOutsideFunctions(unit, e);
    switch (e.kind) {
      case 'null':
      case 'frame':
        break;
      case 'integer':
        this.integer(e.value, offset, sizeOf(type, target));
        break;
      case 'float':
        this.float(e, offset);
        break;
      case 'string':
        this.string(e, offset);
        break;
      case 'arrayLiteral':
        this.array(e, offset);
        break;
      case 'structLiteral':
        this.fields(layoutOf(present(aggregateOf(type))).fields, e.fields, offset);
        break;
      case 'defaultValue':
        this.defaultValue(e, offset);
        break;
      case 'precomputed':
        this.data(present(unit.precomputed.get(e.source)), offset);
        break;
      case 'repaint':
        this.value(e.operand, offset);
        break;
      case 'function':
        this.function(e, offset);
        break;
      default:
        this.data(unit.run(e), offset);
        break;
    }
  }

  private string(e: StringExpr, offset: number): void {
    const { unit } = this;
    const type = baseOf(e.type);
    if (type.kind === 'array') this.text(e.bytes.slice(0, sizeOf(type, unit.target)), offset);
    else if (type.kind === 'slice')
      this.slice(e.bytes.length / sizeOf(type.next, unit.target), stringGlobal(unit, e), offset);
    else this.pointer(stringGlobal(unit, e), offset);
  }

  private function(e: ExprOf<'function'>, offset: number): void {
    const { unit } = this;
    const isDelegate = isKind(e.type, 'delegate');
    if (e.receiver) this.data(unit.run(e), offset);
    else this.pointer(entryPoint(unit, e.fn, isDelegate), offset + (isDelegate ? unit.target.pointerSize : 0));
  }

  private data({ bytes, relocations }: StaticData, offset: number): void {
    this.bytes.set(bytes, offset);
    for (const relocation of relocations) this.relocations.push({ ...relocation, offset: offset + relocation.offset });
  }

  private float({ type, value }: ExprOf<'float'>, offset: number): void {
    const format = floatFormat(type, this.unit.target);
    const bits = realToBits(roundReal(value, format), format);
    const size = sizeOf(type, this.unit.target);
    this.integer(bits, offset, size);
    if (floatTraits(type)?.domain === 'complex' && isNanReal(value)) this.integer(bits, offset + size / 2, size / 2);
  }

  private array(e: ExprOf<'arrayLiteral'>, offset: number): void {
    if (e.elements.length === 0) return;
    if (isKind(e.type, 'slice')) {
      this.slice(e.elements.length, backingGlobal(this.unit, e), offset);
      return;
    }
    const stride = sizeOf(nextType(e.type), this.unit.target);
    for (const [i, element] of e.elements.entries()) this.value(element, offset + i * stride);
  }

  private defaultValue({ type, loc }: Expr, offset: number): void {
    const { unit } = this;
    const base = baseOf(type);
    if (base.kind === 'struct') this.value(structInitializer(base.symbol), offset);
    else if (base.kind === 'array' && !isZeroInitialized(base, unit.scope)) {
      const element = staticDataOf(unit, defaultValue(base.next, loc, unit.scope), base.next);
      this.repeated(element, base.length, offset);
    }
  }

  private repeated(element: StaticData, count: number, offset: number): void {
    const stride = element.bytes.length;
    const written = element.relocations.length > 0 ? count : 1;
    for (let i = 0; i < written; i++) this.data(element, offset + i * stride);
    const all = this.bytes.subarray(offset, offset + count * stride);
    for (let done = written * stride; done < all.length; done *= 2) all.copyWithin(done, 0, done);
  }
}

/** No value gives zeros. */
export function staticDataOf(unit: Unit, value: Expr | undefined, type: Type): StaticData {
  const writer = new DataWriter(unit, sizeOf(type, unit.target));
  if (value) writer.value(value, 0);
  return writer.finish();
}
