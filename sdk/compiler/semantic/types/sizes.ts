// The size and alignment of types, and what their bytes hold.

import { baseOf, floatTraits, integerTraits, isVoid } from '../../model/classify.ts';
import { isMutable, qualify } from '../../model/qualifiers.ts';
import { IMMUTABLE, type Type } from '../../model/types.ts';
import type { FloatFormat } from '../../numeric/real.ts';
import type { Target } from '../../target/target.ts';
import { layoutOf } from '../declarations/layout.ts';

export function floatFormat(type: Type, target: Target): FloatFormat {
  const precision = floatTraits(type)?.precision;
  return precision === 'float' ? 'f32' : precision === 'double' ? 'f64' : target.realFormat;
}

export function sizeOf(type: Type, target: Target): number {
  const base = baseOf(type);
  switch (base.kind) {
    case 'basic': {
      const float = floatTraits(base);
      if (!float) return (integerTraits(base)?.bits ?? (isVoid(base) ? 8 : 128)) / 8;
      return { float: 4, double: 8, real: target.realSize }[float.precision] * (float.domain === 'complex' ? 2 : 1);
    }
    case 'slice':
    case 'delegate':
      return 2 * target.pointerSize;
    case 'array':
    case 'vector':
      return base.length * sizeOf(base.next, target);
    case 'struct':
      return layoutOf(base.symbol).size;
    case 'noreturn':
      return 0;
    case 'function':
      return 1;
    default:
      return target.pointerSize;
  }
}

export function alignOf(type: Type, target: Target): number {
  const base = baseOf(type);
  switch (base.kind) {
    case 'basic': {
      const float = floatTraits(base);
      if (float?.precision === 'real') return target.realAlign;
      const size = sizeOf(base, target) / (float?.domain === 'complex' ? 2 : 1);
      return size === 8 ? target.int64Align : size;
    }
    case 'array':
      return alignOf(base.next, target);
    case 'vector':
      return Math.min(sizeOf(base, target), target.maxVectorAlign);
    case 'struct':
      return layoutOf(base.symbol).align;
    case 'noreturn':
    case 'function':
      return 1;
    default:
      return target.pointerSize;
  }
}

/** Whether `test` holds for the type or for anything stored directly inside it. */
export function containsType(type: Type, test: (part: Type) => boolean): boolean {
  const base = baseOf(type);
  if (test(base)) return true;
  if (base.kind === 'array') return base.length > 0 && containsType(base.next, test);
  if (base.kind !== 'struct' || !base.symbol.syntax.members) return false;
  return layoutOf(base.symbol).fields.some((field) => containsType(qualify(field.type, base.mod), test));
}

function isReference(type: Type): boolean {
  if (type.kind === 'pointer') return type.next.kind !== 'function';
  return type.kind === 'slice' || type.kind === 'assoc' || type.kind === 'class' || type.kind === 'delegate';
}

export function hasPointers(type: Type): boolean {
  return containsType(type, (part) => isReference(part) || (part.kind === 'array' && isVoid(part.next)));
}

function referent(reference: Type): Type {
  return reference.kind !== 'delegate' && 'next' in reference ? reference.next : reference;
}

/** Whether it can reach data that someone may change. */
export function hasAliasing(type: Type): boolean {
  return containsType(type, (part) => isReference(part) && referent(part).mod !== IMMUTABLE);
}

/** Whether data can be changed through it. */
export function hasMutableIndirections(type: Type): boolean {
  return containsType(type, (part) => isReference(part) && isMutable(referent(part)));
}
