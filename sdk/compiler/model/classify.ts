import type { BasicTypeName } from '../syntax/tree.ts';
import { qualify, unqualified } from './qualifiers.ts';
import type { AggregateSymbol, EnumSymbol } from './symbols.ts';
import { type FunctionType, INT, type Parameter, type Type, UINT } from './types.ts';

export interface IntegerTraits {
  readonly bits: number;
  readonly signed: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

function integer(bits: number, signed: boolean): IntegerTraits {
  const span = 1n << BigInt(signed ? bits - 1 : bits);
  return { bits, signed, min: signed ? -span : 0n, max: span - 1n };
}

const INTEGERS: Partial<Record<BasicTypeName, IntegerTraits>> = {
  bool: { bits: 8, signed: false, min: 0n, max: 1n },
  byte: integer(8, true),
  ubyte: integer(8, false),
  char: integer(8, false),
  short: integer(16, true),
  ushort: integer(16, false),
  wchar: integer(16, false),
  int: integer(32, true),
  uint: integer(32, false),
  dchar: integer(32, false),
  long: integer(64, true),
  ulong: integer(64, false),
};

export interface FloatTraits {
  readonly precision: 'float' | 'double' | 'real';
  readonly domain: 'real' | 'imaginary' | 'complex';
}

const FLOATS: Partial<Record<BasicTypeName, FloatTraits>> = {};
for (const precision of ['float', 'double', 'real'] as const) {
  FLOATS[precision] = { precision, domain: 'real' };
  FLOATS[`i${precision}`] = { precision, domain: 'imaginary' };
  FLOATS[`c${precision}`] = { precision, domain: 'complex' };
}

/** The type behind any enums. */
export function baseOf(type: Type): Type {
  return type.kind === 'enum' ? qualify(baseOf(enumBase(type.symbol)), type.mod) : type;
}

export function basicName(type: Type): BasicTypeName | undefined {
  const base = baseOf(type);
  return base.kind === 'basic' ? base.name : undefined;
}

export function integerTraits(type: Type): IntegerTraits | undefined {
  return INTEGERS[basicName(type) ?? 'void'];
}

export function floatTraits(type: Type): FloatTraits | undefined {
  return FLOATS[basicName(type) ?? 'void'];
}

export const isIntegral = (type: Type): boolean => integerTraits(type) !== undefined;
export const isFloating = (type: Type): boolean => floatTraits(type) !== undefined;
export const isArithmetic = (type: Type): boolean => isIntegral(type) || isFloating(type);
export const isSigned = (type: Type): boolean => integerTraits(type)?.signed === true;
export const isVoid = (type: Type): boolean => type.kind === 'basic' && type.name === 'void';
export const isBool = (type: Type): boolean => basicName(type) === 'bool';
export const isScalar = (type: Type): boolean => isArithmetic(type) || baseOf(type).kind === 'pointer';

/** The size of a character type's code unit. */
export function characterWidth(type: Type): number | undefined {
  const name = basicName(type);
  return name === 'char' ? 1 : name === 'wchar' ? 2 : name === 'dchar' ? 4 : undefined;
}

/** The element type of a slice or static array. */
export function elementOf(type: Type): Type | undefined {
  const base = baseOf(type);
  return base.kind === 'slice' || base.kind === 'array' ? base.next : undefined;
}

/** The type inside any static arrays. */
export function innermostElement(type: Type): Type {
  const base = baseOf(type);
  return base.kind === 'array' ? innermostElement(base.next) : base;
}

export function isString(type: Type): boolean {
  const element = elementOf(type);
  return element !== undefined && characterWidth(element) !== undefined;
}

export function aggregateOf(type: Type): AggregateSymbol | undefined {
  const base = baseOf(type);
  return base.kind === 'struct' || base.kind === 'class' ? base.symbol : undefined;
}

/** The function type behind a function pointer or delegate. */
export function calledType(type: Type): FunctionType | undefined {
  const base = baseOf(type);
  if (base.kind === 'function') return base;
  return (base.kind === 'delegate' || base.kind === 'pointer') && base.next.kind === 'function' ? base.next : undefined;
}

export function isNullable(type: Type): boolean {
  return ['pointer', 'slice', 'assoc', 'class', 'delegate', 'null'].includes(baseOf(type).kind);
}

/** The type that an integer has in arithmetic. */
export function promoted(type: Type): Type {
  const traits = integerTraits(type);
  if (traits && traits.bits < 32) return INT;
  return basicName(type) === 'dchar' ? UINT : unqualified(baseOf(type));
}

/** Reduces a value to the range of an integer type. Pointers count as unsigned. */
export function wrapInteger(value: bigint, type: Type): bigint {
  const traits = integerTraits(type);
  if (!traits) return BigInt.asUintN(64, value);
  if (traits.max === 1n) return value === 0n ? 0n : 1n;
  return traits.signed ? BigInt.asIntN(traits.bits, value) : BigInt.asUintN(traits.bits, value);
}

export const PASSING_CLASSES = ['ref', 'out', 'lazy', 'scope', 'return'] as const;

function sameParameter(a: Parameter, b: Parameter | undefined): boolean {
  if (!b || !sameType(a.type, b.type)) return false;
  return PASSING_CLASSES.every((name) => a.storage.has(name) === b.storage.has(name));
}

export function sameParameters(a: FunctionType, b: FunctionType): boolean {
  if (a.variadic !== b.variadic || a.parameters.length !== b.parameters.length) return false;
  return a.parameters.every((parameter, i) => sameParameter(parameter, b.parameters[i]));
}

export function attributeKey(type: FunctionType): string {
  const flags = [type.ref, type.property, type.pure, type.nothrow, type.nogc, type.returnsThis, type.scopeThis];
  const safety = type.safety === 'default' ? 'system' : type.safety;
  return `${type.linkage}${type.thisMod}${safety}${flags.map(Number).join('')}`;
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || (a.mod === b.mod && sameShape(a, b, sameType));
}

/** The same but for the qualifiers of the values themselves. */
export function sameUnqualified(a: Type, b: Type): boolean {
  return sameType(unqualified(a), unqualified(b));
}

/** The same but for qualifiers at any level. */
export function equivalent(a: Type, b: Type): boolean {
  return sameShape(a, b, equivalent);
}

/** Whether both are built the same way from parts that `related` accepts. */
export function sameShape(a: Type, b: Type, related: (a: Type, b: Type) => boolean): boolean {
  switch (a.kind) {
    case 'basic':
      return b.kind === 'basic' && a.name === b.name;
    case 'pointer':
    case 'slice':
    case 'delegate':
      return b.kind === a.kind && related(a.next, b.next);
    case 'array':
    case 'vector':
      return b.kind === a.kind && a.length === b.length && related(a.next, b.next);
    case 'assoc':
      return b.kind === 'assoc' && related(a.key, b.key) && related(a.next, b.next);
    case 'struct':
    case 'class':
    case 'enum':
      return b.kind === a.kind && a.symbol === b.symbol;
    case 'function':
      if (b.kind !== 'function' || attributeKey(a) !== attributeKey(b)) return false;
      return sameType(a.next, b.next) && sameParameters(a, b);
    case 'null':
    case 'noreturn':
      return b.kind === a.kind;
  }
}

/** A string that is equal for equal types. */
export function typeKey(type: Type): string {
  const mod = type.mod || '';
  switch (type.kind) {
    case 'basic':
      return mod + type.name;
    case 'pointer':
    case 'slice':
    case 'delegate':
      return `${mod}${type.kind}(${typeKey(type.next)})`;
    case 'array':
    case 'vector':
      return `${mod}${type.kind}${type.length}(${typeKey(type.next)})`;
    case 'assoc':
      return `${mod}[${typeKey(type.key)}:${typeKey(type.next)}]`;
    case 'struct':
    case 'class':
    case 'enum':
      return `${mod}#${type.symbol.id}`;
    case 'function': {
      const parameters = type.parameters.map(
        (parameter) => PASSING_CLASSES.filter((name) => parameter.storage.has(name)) + typeKey(parameter.type),
      );
      return `${attributeKey(type)}${type.variadic}(${parameters}>${typeKey(type.next)})`;
    }
    case 'null':
    case 'noreturn':
      return mod + type.kind;
  }
}

export function enumBase(symbol: EnumSymbol): Type {
  return symbol.base.get(symbol, symbol.resolveBase);
}
