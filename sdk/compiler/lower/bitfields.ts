// Reads and writes bitfields, touching only the bytes that hold their bits.

import type { Builder, Place } from '../mir/builder.ts';
import type { IntegerType, Operand, ValueType } from '../mir/ir.ts';
import { isBool, isSigned } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import type { Field } from '../model/symbols.ts';
import { integerOfSize } from './representation.ts';

/** A place that may start and end inside a byte, so that it has no address. */
export interface BitPlace {
  load(): Operand;
  /** Gives the value that the place then has. */
  store(value: Operand): Operand;
}

interface Piece {
  readonly offset: number;
  readonly type: IntegerType;
}

function piecesOf(field: Field): Piece[] {
  const { start, width } = present(field.bits);
  const end = Math.ceil((start + width) / 8);
  const pieces: Piece[] = [];
  for (let offset = Math.floor(start / 8); offset < end; ) {
    const size = 2 ** Math.floor(Math.log2(end - offset));
    pieces.push({ offset, type: present(integerOfSize(size)) });
    offset += size;
  }
  return pieces;
}

/** The field's value, from the unit that holds it. */
function extract(b: Builder, unit: Operand, field: Field): Operand {
  const { start, width } = present(field.bits);
  const type = present(integerOfSize(field.size));
  const unused = field.size * 8 - width;
  const raised = b.binary('shl', unit, b.integer(type, unused - start));
  const value = b.binary(isSigned(field.type) ? 'ashr' : 'lshr', raised, b.integer(type, unused));
  return isBool(field.type) ? b.compare('ne', value, b.integer(type, 0)) : value;
}

function loadBits(b: Builder, place: Place, field: Field): Operand {
  const type = present(integerOfSize(field.size));
  const parts = piecesOf(field).map((piece) => {
    const bytes = b.load(b.placeAt(place, piece.offset), piece.type);
    return b.binary('shl', b.resize(bytes, type, false), b.integer(type, piece.offset * 8));
  });
  const unit = parts.reduce((all, part) => b.binary('or', all, part));
  return extract(b, unit, field);
}

function storeBits(b: Builder, place: Place, field: Field, value: Operand): Operand {
  const { start, width } = present(field.bits);
  const type = present(integerOfSize(field.size));
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(start);
  const shifted = b.binary('shl', b.resize(value, type, false), b.integer(type, start));
  const bits = b.binary('and', shifted, b.integer(type, mask));
  for (const piece of piecesOf(field)) {
    const at = b.placeAt(place, piece.offset);
    const kept = b.binary('and', b.load(at, piece.type), b.integer(piece.type, ~mask >> BigInt(piece.offset * 8)));
    const added = b.resize(b.binary('lshr', bits, b.integer(type, piece.offset * 8)), piece.type, false);
    b.store(at, b.binary('or', kept, added));
  }
  return extract(b, bits, field);
}

/** `unit` is where the field's bits are counted from. */
export function bitsAt(b: Builder, unit: Place, field: Field): BitPlace {
  return { load: () => loadBits(b, unit, field), store: (value) => storeBits(b, unit, field, value) };
}

export function wholeAt(b: Builder, place: Place, type: ValueType): BitPlace {
  return {
    load: () => b.load(place, type),
    store(value) {
      b.store(place, value);
      return value;
    },
  };
}

/** `first` if the flag holds true, and else `second`. */
export function eitherBits(b: Builder, flag: Place, first: BitPlace, second: BitPlace, type: ValueType): BitPlace {
  const onChosen = (access: (place: BitPlace) => Operand): Operand => {
    const result = b.variable(type);
    b.either(
      (yes, no) => b.branch(b.load(flag, 'bool'), yes, no),
      () => b.store(result, access(first)),
      () => b.store(result, access(second)),
    );
    return b.load(result, type);
  };
  return { load: () => onChosen((place) => place.load()), store: (value) => onChosen((place) => place.store(value)) };
}
