// How LLVM IR spells types. An ABI names with them the pieces that a value is passed in.

import type { Target } from './target.ts';
import { isVector, wordType } from './value-sizes.ts';
import type { ValueType } from './values.ts';

const SCALARS = {
  bool: 'i1',
  i8: 'i8',
  i16: 'i16',
  i32: 'i32',
  i64: 'i64',
  f32: 'float',
  f64: 'double',
  f80: 'x86_fp80',
  ptr: 'ptr',
} as const;

export function registerType(type: ValueType, target: Target): string {
  if (isVector(type)) return `<${type.count} x ${SCALARS[type.element]}>`;
  return type === 'slice' || type === 'delegate' ? structOf(halvesOf(type, target)) : SCALARS[type];
}

export function memoryType(type: ValueType, target: Target): string {
  return type === 'bool' ? 'i8' : registerType(type, target);
}

export function halvesOf(type: 'slice' | 'delegate', target: Target): [string, string] {
  return [type === 'slice' ? wordType(target) : 'ptr', 'ptr'];
}

export function bytesType(size: number): string {
  return `[${size} x i8]`;
}

function structOf(fields: readonly string[]): string {
  return `{ ${fields.join(', ')} }`;
}

/** What a call returns when it yields these values. */
export function resultTypeOf(fields: readonly string[]): string {
  return fields.length > 1 ? structOf(fields) : (fields[0] ?? 'void');
}
