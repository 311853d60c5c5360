// The widths, sizes and alignments that value types have on a target.

import type { Target } from './target.ts';
import type { FloatType, IntegerType, ValueType, VectorType } from './values.ts';

const INTEGER_BITS = { bool: 1, i8: 8, i16: 16, i32: 32, i64: 64 } as const;

export function isVector(type: ValueType): type is VectorType {
  return typeof type === 'object';
}

export function isFloat(type: ValueType): type is FloatType {
  return type === 'f32' || type === 'f64' || type === 'f80';
}

export function sameValueType(a: ValueType, b: ValueType): boolean {
  return isVector(a) && isVector(b) ? a.element === b.element && a.count === b.count : a === b;
}

/** The integer type of a slice's length. */
export function wordType(target: Target): IntegerType {
  return target.pointerSize === 8 ? 'i64' : 'i32';
}

export function bitsOf(type: IntegerType | 'ptr', target: Target): number {
  return type === 'ptr' ? target.pointerSize * 8 : INTEGER_BITS[type];
}

export function sizeOfValue(type: ValueType, target: Target): number {
  if (isVector(type)) return type.count * sizeOfValue(type.element, target);
  switch (type) {
    case 'f32':
      return 4;
    case 'f64':
      return 8;
    case 'f80':
      return target.realSize;
    case 'slice':
    case 'delegate':
      return 2 * target.pointerSize;
    default:
      return Math.ceil(bitsOf(type, target) / 8);
  }
}

export function alignOfValue(type: ValueType, target: Target): number {
  if (isVector(type)) return Math.min(sizeOfValue(type, target), target.maxVectorAlign);
  switch (type) {
    case 'i64':
    case 'f64':
      return target.int64Align;
    case 'f80':
      return target.realAlign;
    case 'slice':
    case 'delegate':
      return target.pointerSize;
    default:
      return sizeOfValue(type, target);
  }
}
