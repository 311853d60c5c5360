// Spells the bytes that an evaluation leaves as literals. What no literal can spell stays bytes, as `precomputed`.

import { entryPoint } from '../lower/symbols.ts';
import type { Unit } from '../lower/unit.ts';
import type { Relocation, StaticData } from '../mir/ir.ts';
import { baseOf, characterWidth, floatTraits, isIntegral, isSigned, isVoid } from '../model/classify.ts';
import { cached } from '../model/memo.ts';
import { integer, nullValue } from '../model/nodes.ts';
import { isMutable, qualify } from '../model/qualifiers.ts';
import type { Field } from '../model/symbols.ts';
import type { Expr } from '../model/tree.ts';
import { type AssocType, basic, type SliceType, type StructType, type Type } from '../model/types.ts';
import { alignUp } from '../numeric/align.ts';
import { realFromBits } from '../numeric/real.ts';
import { alignOf, floatFormat, layoutOf, sizeOf } from '../semantic/queries.ts';
import { textOfBytes } from '../source/utf.ts';
import { isFrozen } from './freeze.ts';
import { protectReadOnly, type TypedData } from './read-only-results.ts';

/** A position in static data. */
interface Cursor {
  readonly data: StaticData;
  readonly offset: number;
}

/** A node for each element of a longer array would cost more than it could be of use. */
const MAX_SPELLED_ELEMENTS = 1 << 16;
/** The same for arrays of arrays, whose lengths are each modest. */
const MAX_SPELLED_BYTES = 1 << 19;
const EXTENDED_BYTES = 10;

function advance({ data, offset }: Cursor, bytes: number): Cursor {
  return { data, offset: offset + bytes };
}

class Speller {
  readonly unspelled: TypedData[] = [];
  private readonly pointers = new Map<StaticData, ReadonlyMap<number, Relocation>>();
  /** The memory that is being spelled out, which a cycle leads back to. */
  private readonly open = new Set<StaticData>();

  constructor(
    private readonly unit: Unit,
    private readonly source: Expr,
  ) {}

  value(type: Type, at: Cursor): Expr {
    return this.literal(type, at) ?? this.precomputed(type, at);
  }

  private sizeOf(type: Type): number {
    return sizeOf(type, this.unit.target);
  }

  private precomputed(type: Type, { data, offset }: Cursor): Expr {
    const end = offset + this.sizeOf(type);
    const relocations = data.relocations
      .filter((relocation) => relocation.offset >= offset && relocation.offset < end)
      .map((relocation) => ({ ...relocation, offset: relocation.offset - offset }));
    const part = { bytes: data.bytes.subarray(offset, end), relocations };
    const source = { ...this.source };
    this.unit.precomputed.set(source, part);
    this.unspelled.push({ type, data: part });
    return { kind: 'precomputed', loc: source.loc, type, source, id: this.unit.compilation.nextId() };
  }

  private pointerAt({ data, offset }: Cursor): Relocation | undefined {
    if (data.relocations.length === 0) return undefined;
    const found = cached(this.pointers, data, () => new Map(data.relocations.map((each) => [each.offset, each]))).get(
      offset,
    );
    return found && !this.unit.placeholders.has(found.symbol) ? found : undefined;
  }

  private bits({ data, offset }: Cursor, size: number): bigint {
    return data.bytes.subarray(offset, offset + size).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }

  private isNull(at: Cursor): boolean {
    return !this.pointerAt(at) && this.bits(at, this.unit.target.pointerSize) === 0n;
  }

  /** Where the pointer leads, if so many bytes can be read there. */
  private follow(at: Cursor, size: number, named = false): Cursor | undefined {
    const { symbol, addend = 0 } = this.pointerAt(at) ?? {};
    if (symbol?.kind !== 'global') return undefined;
    // A copy of a named variable would not be that variable.
    const isReadable = isFrozen(symbol) || (symbol.constant && (named || symbol.binding === 'private'));
    const data = isReadable ? symbol.data() : undefined;
    return data && addend >= 0 && addend + size <= data.bytes.length ? { data, offset: addend } : undefined;
  }

  private inside(data: StaticData, spell: () => Expr | undefined): Expr | undefined {
    if (this.open.has(data)) return undefined;
    this.open.add(data);
    const result = spell();
    this.open.delete(data);
    return result;
  }

  private literal(type: Type, at: Cursor): Expr | undefined {
    const { loc } = this.source;
    const base = baseOf(type);
    switch (base.kind) {
      case 'basic':
        return this.number(type, at);
      case 'pointer':
        return this.pointer(type, at);
      case 'null':
      case 'class':
        return this.isNull(at) ? nullValue(type, loc) : undefined;
      case 'delegate':
        return this.isNull(at) && this.isNull(advance(at, this.unit.target.pointerSize))
          ? nullValue(type, loc)
          : undefined;
      case 'assoc':
        return this.isNull(at) ? nullValue(type, loc) : this.table(type, base, at);
      case 'slice':
        return this.slice(type, base, at);
      case 'array':
      case 'vector':
        return this.elements(type, base.next, base.length, at, base.kind === 'array');
      case 'struct':
        return this.struct(type, base, at);
      default:
        return undefined;
    }
  }

  private number(type: Type, at: Cursor): Expr | undefined {
    const { loc } = this.source;
    const size = this.sizeOf(type);
    const domain = floatTraits(type)?.domain;
    if (this.pointerAt(at) || domain === 'complex') return undefined;
    if (!domain) return isIntegral(type) ? integer(this.bits(at, size), type, loc) : undefined;
    const format = floatFormat(type, this.unit.target);
    return { kind: 'float', loc, type, value: realFromBits(this.bits(at, Math.min(size, EXTENDED_BYTES)), format) };
  }

  private pointer(type: Type, at: Cursor): Expr | undefined {
    const { unit } = this;
    const { loc } = this.source;
    const target = this.pointerAt(at);
    if (!target)
      return this.isNull(at) ? nullValue(type, loc) : integer(this.bits(at, unit.target.pointerSize), type, loc);
    const fn = target.addend === 0 ? unit.declarations.get(target.symbol) : undefined;
    if (fn?.kind !== 'function' || entryPoint(unit, fn, false) !== target.symbol) return undefined;
    return { kind: 'function', loc, type, fn, receiver: undefined, virtual: false };
  }

  private elements(type: Type, element: Type, length: number, at: Cursor, mayBeText: boolean): Expr | undefined {
    const { loc } = this.source;
    const width = element.kind === 'enum' ? undefined : characterWidth(element);
    if (baseOf(type).kind === 'array' && this.sizeOf(type) > MAX_SPELLED_BYTES) return undefined;
    if (width && mayBeText) {
      const bytes = textOfBytes(at.data.bytes.subarray(at.offset, at.offset + length * width));
      return { kind: 'string', loc, type, bytes, width, committed: true };
    }
    if (length > MAX_SPELLED_ELEMENTS && !width) return undefined;
    if (isVoid(element) && length > 0 && baseOf(type).kind !== 'vector') return undefined;
    const spelled = isVoid(element) ? basic('ubyte') : element;
    const stride = this.sizeOf(spelled);
    const elements = Array.from({ length }, (_, i) => this.value(spelled, advance(at, i * stride)));
    return { kind: 'arrayLiteral', loc, type, elements };
  }

  private slice(type: Type, { next }: SliceType, at: Cursor): Expr | undefined {
    const { pointerSize } = this.unit.target;
    const length = Number(this.bits(at, pointerSize));
    const pointer = advance(at, pointerSize);
    if (length === 0 && this.isNull(pointer)) return nullValue(type, this.source.loc);
    const start = this.follow(pointer, length * this.sizeOf(next), characterWidth(next) !== undefined);
    return start && this.inside(start.data, () => this.elements(type, next, length, start, !isMutable(next)));
  }

  private field(field: Field, type: Type, at: Cursor): Expr | undefined {
    if (baseOf(type).kind === 'noreturn') return undefined;
    if (!field.bits) return this.value(type, at);
    const { start, width } = field.bits;
    const shifted = this.bits(at, field.size) >> BigInt(start);
    return integer(
      isSigned(type) ? BigInt.asIntN(width, shifted) : BigInt.asUintN(width, shifted),
      type,
      this.source.loc,
    );
  }

  /** Nothing tells which field of a union is meant. */
  private struct(type: Type, { symbol, mod }: StructType, at: Cursor): Expr | undefined {
    const layout = layoutOf(symbol);
    if (layout.fields.some((field) => field.overlapped)) return undefined;
    const fields = layout.fields.map((field) => this.field(field, qualify(field.type, mod), advance(at, field.offset)));
    return { kind: 'structLiteral', loc: this.source.loc, type, fields };
  }

  /** The table of `dmetal.lowering.associative`: a slice of pointers to entries, each a key and then a value. */
  private table(type: Type, { key, next }: AssocType, at: Cursor): Expr | undefined {
    const { target, scope } = this.unit;
    const { pointerSize } = target;
    const table = this.follow(at, 2 * pointerSize);
    if (!table) return undefined;
    const count = Number(this.bits(table, pointerSize));
    const list = this.follow(advance(table, pointerSize), count * pointerSize);
    const valueOffset = alignUp(this.sizeOf(key), alignOf(next, target));
    const entries = Array.from(
      { length: count },
      (_, i) => list && this.follow(advance(list, i * pointerSize), valueOffset),
    );
    if (!entries.every((entry) => entry !== undefined)) return undefined;
    return this.inside(table.data, () => {
      const keys = entries.map((entry) => this.value(key, entry));
      const values = entries.map((entry) => this.value(next, advance(entry, valueOffset)));
      return { kind: 'assocLiteral', loc: this.source.loc, type, keys, values, scope };
    });
  }
}

/** `data` is the value of `source`. */
export function literalOf(unit: Unit, source: Expr, data: StaticData): Expr {
  const speller = new Speller(unit, source);
  const result = speller.value(source.type, { data, offset: 0 });
  protectReadOnly(unit, speller.unspelled);
  return result;
}
