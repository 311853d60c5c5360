// How D's types are held in registers and passed to functions.

import type { FloatType, IntegerType, MemoryLayout, PassedType, Signature, ValueType } from '../mir/ir.ts';
import { baseOf, floatTraits, integerTraits, isSigned, isVoid } from '../model/classify.ts';
import { type FunctionType, isByReference, type Parameter, type Type } from '../model/types.ts';
import { alignOf, floatFormat, layoutOf, needsCopyHook, needsDestruction, sizeOf } from '../semantic/queries.ts';
import type { Target } from '../target/target.ts';
import { wordType } from '../target/value-sizes.ts';
import { parameterAttributes } from './symbol-attributes.ts';

const MAX_CLASSIFIED_SIZE = 64;

export const POINTER: PassedType = { kind: 'value', type: 'ptr', signed: false };

export function inRegister(type: ValueType, signed = false): PassedType {
  return { kind: 'value', type, signed };
}

export function integerOfSize(size: number): IntegerType | undefined {
  return size === 1 ? 'i8' : size === 2 ? 'i16' : size === 4 ? 'i32' : size === 8 ? 'i64' : undefined;
}

function numberTypeOf(type: Type, target: Target): IntegerType | FloatType | undefined {
  const integer = integerTraits(type);
  if (integer) return integer.max === 1n ? 'bool' : integerOfSize(integer.bits / 8);
  const float = floatTraits(type);
  return float && float.domain !== 'complex' ? floatFormat(type, target) : undefined;
}

/** Undefined for a type that lives in memory, or has no values. */
export function registerTypeOf(type: Type, target: Target): ValueType | undefined {
  const base = baseOf(type);
  switch (base.kind) {
    case 'basic':
      return numberTypeOf(base, target);
    case 'pointer':
    case 'class':
    case 'assoc':
    case 'null':
      return 'ptr';
    case 'slice':
    case 'delegate':
      return base.kind;
    case 'vector':
      return { element: numberTypeOf(base.next, target) ?? 'i8', count: base.length };
    default:
      return undefined;
  }
}

export function isNoReturn(type: Type): boolean {
  return baseOf(type).kind === 'noreturn';
}

export function hasNoValue(type: Type): boolean {
  return isVoid(baseOf(type)) || isNoReturn(type);
}

export function isKind(type: Type, ...kinds: Type['kind'][]): boolean {
  return kinds.includes(baseOf(type).kind);
}

/** What a pointer points to, or an array or vector holds. */
export function nextType(type: Type): Type {
  const base = baseOf(type);
  if (!('next' in base)) throw new Error(`a ${base.kind} type has no elements`);
  return base.next;
}

function leavesOf(type: Type, offset: number, target: Target): MemoryLayout['leaves'] {
  const base = baseOf(type);
  const size = sizeOf(base, target);
  if (size === 0) return [];
  if (base.kind === 'struct') {
    return layoutOf(base.symbol).fields.flatMap((field) => leavesOf(field.type, offset + field.offset, target));
  }
  if (base.kind === 'array') {
    const stride = size / base.length;
    return Array.from({ length: base.length }, (_, i) => leavesOf(base.next, offset + i * stride, target)).flat();
  }
  const halves = (first: ValueType & string, second = first): MemoryLayout['leaves'] =>
    [first, second].flatMap((half, i) =>
      half === 'slice' || half === 'delegate' ? [] : [{ offset: offset + (i * size) / 2, type: half }],
    );
  const held = registerTypeOf(base, target);
  if (held === 'slice' || held === 'delegate') return halves(held === 'slice' ? wordType(target) : 'ptr', 'ptr');
  if (held) return [{ offset, type: held }];
  return isVoid(base) ? [{ offset, type: 'i8' }] : halves(floatTraits(base) ? floatFormat(base, target) : 'i64');
}

export function passedTypeOf(type: Type, target: Target): PassedType {
  const held = registerTypeOf(type, target);
  if (held) return inRegister(held, isSigned(type));
  const size = sizeOf(type, target);
  const layout: MemoryLayout = {
    kind: isKind(type, 'array') ? 'array' : 'struct',
    size,
    align: alignOf(type, target),
    leaves: size > MAX_CLASSIFIED_SIZE ? [] : leavesOf(type, 0, target),
    pinned: needsDestruction(type) || needsCopyHook(type),
  };
  return { kind: 'aggregate', layout };
}

function parameterType(parameter: Parameter, target: Target): PassedType {
  if (parameter.storage.has('lazy')) return inRegister('delegate');
  const passed = isByReference(parameter) ? POINTER : passedTypeOf(parameter.type, target);
  return passed.kind === 'value' && parameter.userAttributes?.length
    ? { ...passed, attributes: parameterAttributes(parameter) }
    : passed;
}

/** Whether the array of the arguments' types comes before the declared parameters. */
export function takesArgumentTypes(type: FunctionType): boolean {
  return type.variadic === 'untyped' && type.linkage === 'D';
}

export function lowerFunctionType(type: FunctionType, hasContext: boolean, target: Target): Signature {
  const returnsAddress = type.ref && !isVoid(type.next);
  return {
    convention: type.linkage === 'D' ? 'D' : 'C',
    result: returnsAddress ? POINTER : hasNoValue(type.next) ? undefined : passedTypeOf(type.next, target),
    hasContext,
    parameters: [
      ...(hasContext ? [POINTER] : []),
      ...(takesArgumentTypes(type) ? [inRegister('slice')] : []),
      ...type.parameters.map((parameter) => parameterType(parameter, target)),
    ],
    variadic: type.variadic === 'untyped',
  };
}

export function cSignature(result: PassedType | undefined, parameters: readonly PassedType[]): Signature {
  return { convention: 'C', result, hasContext: false, parameters, variadic: false };
}
