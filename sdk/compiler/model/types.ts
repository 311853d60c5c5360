// D's types as immutable values, with their constructors.
import type { Location } from '../source/source-file.ts';
import { BASIC_TYPES as BASIC_TYPE_NAMES } from '../syntax/token.ts';
import type { BasicTypeName, Linkage, StorageClass, Variadic } from '../syntax/tree.ts';
import type { Target } from '../target/target.ts';
import type { AggregateSymbol, Deferred, EnumSymbol } from './symbols.ts';

export const CONST = 1;
export const IMMUTABLE = 2;
export const SHARED = 4;
export const INOUT = 8;
export const READ_ONLY = CONST | IMMUTABLE | INOUT;

/** `mod` is a set of the qualifier bits. Qualifiers are transitive, so `next` always carries them too. */
type TypeNode<Kind extends string, Fields = unknown> = { readonly kind: Kind; readonly mod: number } & Readonly<Fields>;

export type BasicType = TypeNode<'basic', { name: BasicTypeName }>;
export type PointerType = TypeNode<'pointer', { next: Type }>;
export type SliceType = TypeNode<'slice', { next: Type }>;
export type ArrayType = TypeNode<'array', { next: Type; length: number }>;
export type VectorType = TypeNode<'vector', { next: Type; length: number }>;
export type AssocType = TypeNode<'assoc', { next: Type; key: Type }>;
export type DelegateType = TypeNode<'delegate', { next: FunctionType }>;
export type StructType = TypeNode<'struct', { symbol: AggregateSymbol }>;
export type ClassType = TypeNode<'class', { symbol: AggregateSymbol }>;
export type EnumType = TypeNode<'enum', { symbol: EnumSymbol }>;

export type Storage = ReadonlySet<StorageClass>;
export const NO_STORAGE: Storage = new Set();

export interface Parameter {
  readonly type: Type;
  readonly storage: Storage;
  readonly name?: string | undefined;
  readonly loc?: Location | undefined;
  readonly defaultValue?: Deferred | undefined;
  readonly userAttributes?: readonly Deferred[] | undefined;
}

export type Safety = 'default' | 'system' | 'trusted' | 'safe';
export type FunctionType = TypeNode<
  'function',
  {
    /** The return type. */
    next: Type;
    parameters: readonly Parameter[];
    variadic: Variadic;
    linkage: Linkage;
    thisMod: number;
    safety: Safety;
    ref: boolean;
    property: boolean;
    pure: boolean;
    nothrow: boolean;
    nogc: boolean;
    live: boolean;
    returnsThis: boolean;
    scopeThis: boolean;
  }
>;

export type Type =
  | BasicType
  | PointerType
  | SliceType
  | ArrayType
  | VectorType
  | AssocType
  | DelegateType
  | FunctionType
  | StructType
  | ClassType
  | EnumType
  | TypeNode<'null'>
  | TypeNode<'noreturn'>;

const BASIC_TYPES: ReadonlyMap<BasicTypeName, BasicType> = new Map(
  BASIC_TYPE_NAMES.map((name) => [name, { kind: 'basic', mod: 0, name }]),
);

export function basic(name: BasicTypeName): BasicType {
  return BASIC_TYPES.get(name) ?? { kind: 'basic', mod: 0, name };
}

export const VOID = basic('void');
export const BOOL = basic('bool');
export const INT = basic('int');
export const UINT = basic('uint');
export const LONG = basic('long');
export const ULONG = basic('ulong');
export const DCHAR = basic('dchar');
export const NULL: Type = { kind: 'null', mod: 0 };
export const NORETURN: Type = { kind: 'noreturn', mod: 0 };
export const VOID_POINTER = pointerTo(VOID);
export const STRING = sliceOf({ kind: 'basic', mod: IMMUTABLE, name: 'char' });

export function sizeType(target: Target): BasicType {
  return target.pointerSize === 8 ? ULONG : UINT;
}

export function differenceType(target: Target): BasicType {
  return target.pointerSize === 8 ? LONG : INT;
}

export function pointerTo(next: Type): PointerType {
  return { kind: 'pointer', mod: 0, next };
}

export function sliceOf(next: Type): SliceType {
  return { kind: 'slice', mod: 0, next };
}

/** A static array and its elements share their qualifiers. */
export function arrayOf(next: Type, length: number): ArrayType {
  return { kind: 'array', mod: next.mod, next, length };
}

export function assocOf(key: Type, next: Type): AssocType {
  return { kind: 'assoc', mod: 0, key, next };
}

export function delegateOf(next: FunctionType): DelegateType {
  return { kind: 'delegate', mod: 0, next };
}

export function aggregateType(symbol: AggregateSymbol): StructType | ClassType {
  return { kind: symbol.keyword === 'struct' || symbol.keyword === 'union' ? 'struct' : 'class', mod: 0, symbol };
}

export function functionType(next: Type, parameters: readonly Parameter[]): FunctionType {
  return {
    kind: 'function',
    mod: 0,
    next,
    parameters,
    variadic: 'none',
    linkage: 'D',
    thisMod: 0,
    safety: 'default',
    ref: false,
    property: false,
    pure: false,
    nothrow: false,
    nogc: false,
    live: false,
    returnsThis: false,
    scopeThis: false,
  };
}

export function isByReference(parameter: { readonly storage: Storage }): boolean {
  return parameter.storage.has('ref') || parameter.storage.has('out');
}

export function isSafe(type: FunctionType): boolean {
  return type.safety === 'safe' || type.safety === 'trusted';
}

/** How well one thing fits another; a greater level wins. */
export const Match = { none: 0, convert: 1, qualified: 2, exact: 3 } as const;
