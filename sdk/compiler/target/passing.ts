// What an ABI decides: how each argument and the result of a signature cross a call.

import type { Target } from './target.ts';
import { alignOfValue, sizeOfValue, wordType } from './value-sizes.ts';
import type { MemoryLayout, PassedType, Signature, ValueType } from './values.ts';

/** A piece of a value's memory that travels as one LLVM value. It may reach past the value's end. */
export interface Part {
  readonly type: string;
  readonly offset: number;
  readonly size: number;
}

export type Passing =
  /** A register value as it is. */
  | { readonly kind: 'direct'; readonly type: ValueType; readonly extension: 'signext' | 'zeroext' | undefined }
  /** A slice or delegate argument as two arguments. */
  | { readonly kind: 'halves'; readonly type: 'slice' | 'delegate' }
  /** One argument for each part, or a result that is a struct of them. An empty value has none. */
  | { readonly kind: 'parts'; readonly parts: readonly Part[]; readonly attribute?: string | undefined }
  /** An argument that the call copies onto the stack. */
  | { readonly kind: 'stack'; readonly align: number }
  /** The address of the caller's copy, or of where the result goes. */
  | { readonly kind: 'address' };

export interface CallShape {
  readonly result: PassedType | undefined;
  /** The named parameters, then any variadic arguments. */
  readonly arguments: readonly PassedType[];
  readonly namedCount: number;
  readonly variadic: boolean;
  readonly signature: Signature;
}

export interface Classification {
  /** LLVM's keyword, where the triple's default is not the right one. */
  readonly convention?: string | undefined;
  readonly result: Passing | undefined;
  readonly arguments: readonly Passing[];
  /** The indices of the arguments, where LLVM is not to take them from left to right. */
  readonly order?: readonly number[];
  /** The argument, or the hidden pointer, that goes in a register although the convention would put it on the stack. */
  readonly inRegister?: number | 'result' | undefined;
}

export type Abi = (shape: CallShape, target: Target) => Classification;

export const BY_ADDRESS: Passing = { kind: 'address' };
export const NOT_PASSED: Passing = { kind: 'parts', parts: [] };

export function asOnePart(type: string, size: number, attribute?: string): Passing {
  return { kind: 'parts', parts: [{ type, offset: 0, size }], attribute };
}

export function isPair(type: ValueType): type is 'slice' | 'delegate' {
  return type === 'slice' || type === 'delegate';
}

/** For an ABI that widens a small integer to 32 bits. */
export function direct({ type, signed }: Extract<PassedType, { kind: 'value' }>): Passing {
  const isSmall = type === 'bool' || type === 'i8' || type === 'i16';
  return { kind: 'direct', type, extension: isSmall ? (signed && type !== 'bool' ? 'signext' : 'zeroext') : undefined };
}

/** A register value is laid out as a struct of itself, or of its two halves. */
export function layoutOf(passed: PassedType, target: Target): MemoryLayout {
  if (passed.kind === 'aggregate') return passed.layout;
  const { type } = passed;
  const leaves: MemoryLayout['leaves'] = isPair(type)
    ? [
        { offset: 0, type: type === 'slice' ? wordType(target) : 'ptr' },
        { offset: target.pointerSize, type: 'ptr' },
      ]
    : [{ offset: 0, type }];
  return { kind: 'struct', size: sizeOfValue(type, target), align: alignOfValue(type, target), leaves, pinned: false };
}
