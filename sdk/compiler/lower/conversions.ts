// Lowers casts between the types that are held in registers.

import { type Builder, zero } from '../mir/builder.ts';
import type { IntegerType, Operand, ScalarType, ValueType, VectorType } from '../mir/ir.ts';
import { floatTraits, isSigned } from '../model/classify.ts';
import { quoted } from '../model/print.ts';
import type { ExprOf } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import { notImplemented } from '../source/diagnostic.ts';
import { isFloat, isVector, sameValueType, sizeOfValue } from '../target/value-sizes.ts';
import { upcastOffset } from './classes.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import { isKind, isNoReturn, nextType } from './representation.ts';
import { lowerValue } from './values.ts';

export function toBoolean(b: Builder, value: Operand): Operand {
  const { type } = value;
  if (type === 'bool') return value;
  if (type === 'slice') return toBoolean(b, b.half(value, 1));
  if (type === 'delegate') return b.binary('or', toBoolean(b, b.half(value, 0)), toBoolean(b, b.half(value, 1)));
  return b.compare(isFloat(type) ? 'une' : 'ne', value, zero(type));
}

/** A vector with the value in every lane. */
export function broadcast(b: Builder, value: Operand, type: VectorType): Operand {
  const place = b.variable(type);
  const stride = sizeOfValue(type.element, b.target);
  for (let lane = 0; lane < type.count; lane++) b.store(b.placeAt(place, lane * stride), value);
  return b.load(place, type);
}

function convertScalar(b: Builder, value: Operand, signed: boolean, to: ScalarType, toSigned: boolean): Operand {
  const from = value.type;
  if (from === to) return value;
  if (from === 'ptr') return convertScalar(b, b.convert('ptrtoint', value, b.word), false, to, toSigned);
  if (to === 'ptr') return b.convert('inttoptr', convertScalar(b, value, signed, b.word, false), to);
  const size = sizeOfValue(to, b.target);
  if (isFloat(to)) {
    if (isFloat(from)) return b.convert(sizeOfValue(from, b.target) < size ? 'fpext' : 'fptrunc', value, to);
    return b.convert(signed ? 'sitofp' : 'uitofp', value, to);
  }
  if (!isFloat(from)) return b.resize(value, to as IntegerType, signed);
  // By way of `int`, so that a value outside a small type's range wraps.
  if (size < 4) return b.resize(b.convert('fptosi', value, 'i32'), to, true);
  return b.convert(toSigned ? 'fptosi' : 'fptoui', value, to);
}

/** The same bytes as elements of another size. */
function reslice(l: Lowering, slice: Operand, from: Type, to: Type): Operand {
  const [fromSize, toSize] = [l.sizeOf(nextType(from)), l.sizeOf(nextType(to))];
  if (fromSize === toSize || toSize === 0) return slice;
  const bytes = l.binary('mul', l.half(slice, 0), l.size(fromSize));
  if (fromSize % toSize !== 0 && l.checksBounds) {
    l.require(l.compare('eq', l.binary('urem', bytes, l.size(toSize)), l.size(0)), 'arrayCast');
  }
  return l.pair('slice', l.binary('udiv', bytes, l.size(toSize)), l.half(slice, 1));
}

function isScalarType(type: ValueType): type is ScalarType {
  return !isVector(type) && type !== 'slice' && type !== 'delegate';
}

export function lowerCast(l: Lowering, { operand, type }: ExprOf<'cast'>, to: ValueType): Operand {
  if (isKind(operand.type, 'struct', 'array')) return l.load(lowerPlace(l, operand, true), to);
  const value = lowerValue(l, operand);
  const from = value.type;
  if (isKind(operand.type, 'null') || isNoReturn(operand.type)) return zero(to);
  if (to === 'bool') return toBoolean(l, value);
  if (from === 'slice' && to === 'slice') return reslice(l, value, operand.type, type);
  if (from === 'ptr' && to === 'ptr') return l.offsetUnlessNull(value, upcastOffset(operand.type, type));
  const isImaginary = (side: Type): boolean => floatTraits(side)?.domain === 'imaginary';
  if (isImaginary(operand.type) === isImaginary(type)) {
    if (sameValueType(from, to)) return value;
    if (isVector(to)) return isVector(from) ? l.convert('bitcast', value, to) : broadcast(l, value, to);
    if (isScalarType(from) && isScalarType(to))
      return convertScalar(l, value, isSigned(operand.type), to, isSigned(type));
    if (to === 'ptr' && !isVector(from)) return l.half(value, from === 'slice' ? 1 : 0);
  }
  return notImplemented(l.loc, `converting ${quoted(operand.type)} to ${quoted(type)}`);
}
