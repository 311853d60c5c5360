// Values and signatures as a machine sees them: what an ABI classifies, and what MIR is typed with.

/** `bool` is one bit in a register and one byte in memory. */
export type IntegerType = 'bool' | 'i8' | 'i16' | 'i32' | 'i64';
export type FloatType = 'f32' | 'f64' | 'f80';
export type ScalarType = IntegerType | FloatType | 'ptr';
export interface VectorType {
  readonly element: IntegerType | FloatType;
  readonly count: number;
}
/** A slice is the pair (length, pointer); a delegate is (context, function). */
export type ValueType = ScalarType | 'slice' | 'delegate' | VectorType;

export interface MemoryLayout {
  readonly kind: 'struct' | 'array';
  readonly size: number;
  readonly align: number;
  /** Every leaf, union members included, for ABI classification. Empty when `size` exceeds 64. */
  readonly leaves: readonly { readonly offset: number; readonly type: ScalarType | VectorType }[];
  /** It has a destructor or a copy hook, so it is passed and returned by address. */
  readonly pinned: boolean;
}

/**
 * An aggregate argument is the address of a copy that the callee may change; the callee sees an address too.
 * `signed` says how the ABI widens a small integer.
 */
export type PassedType =
  | { readonly kind: 'value'; readonly type: ValueType; readonly signed: boolean; readonly attributes?: string }
  | { readonly kind: 'aggregate'; readonly layout: MemoryLayout };

export interface Signature {
  readonly convention: 'C' | 'D';
  readonly result: PassedType | undefined;
  /** The first parameter is `this` or a nested function's frame. */
  readonly hasContext: boolean;
  readonly parameters: readonly PassedType[];
  readonly variadic: boolean;
}
