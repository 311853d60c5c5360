// The properties that the language gives to types, values and symbols.

import { aggregateOf, baseOf, floatTraits, isIntegral, isVoid } from '../../model/classify.ts';
import { contextOf, declaringAggregate, enclosingMethod, thisAggregate } from '../../model/nesting.ts';
import {
  asRvalue,
  elementAt,
  hasSideEffects,
  integer,
  lengthOf,
  pointerOf,
  repaint,
  sequence,
  sizeValue,
  UNCHECKED_POINTER,
  unsafe,
} from '../../model/nodes.ts';
import { printEntity, printSymbol, quoted } from '../../model/print.ts';
import { qualify, unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type TupleEntity, type TypeEntity } from '../../model/tree.ts';
import {
  arrayOf,
  basic,
  type EnumType,
  IMMUTABLE,
  INT,
  pointerTo,
  type Type,
  VOID,
  VOID_POINTER,
} from '../../model/types.ts';
import { parseReal, realFromNumber } from '../../numeric/real.ts';
import { fail, notImplemented } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { alignmentOf, isConstantSymbol } from '../declarations/attributes.ts';
import { enumMembers, enumMemberValue } from '../declarations/enums.ts';
import { functionTypeOf } from '../declarations/functions.ts';
import { declaredFields, layoutOf } from '../declarations/layout.ts';
import { overloadsOf } from '../names/members.ts';
import { mangleSymbol, mangleType } from '../types/mangle.ts';
import { alignOf, floatFormat, sizeOf } from '../types/sizes.ts';
import { associativeLength } from './associative.ts';
import { castTo } from './casts.ts';
import { comparison } from './comparisons.ts';
import { constantInteger, constantOf, fixedArrayOf } from './constants.ts';
import { defaultValue } from './defaults.ts';
import { resolveMember } from './members.ts';
import { rangeOfType } from './ranges.ts';
import { symbolOf, toValue } from './resolve.ts';
import { fieldAccess, outerOf, placeholder } from './symbols.ts';
import { Steps, variableRef } from './temporaries.ts';
import { classInfoOf, dynamicTypeInfo } from './type-info.ts';

/** What stands before one of these is not evaluated. */
export const TYPE_ONLY_PROPERTIES: ReadonlySet<string> = new Set([
  'sizeof',
  'alignof',
  'mangleof',
  'stringof',
  'offsetof',
]);

/** Properties of the declaration itself, which come before any member. */
export function symbolProperty(base: Entity, name: string, loc: Location, scope: Scope): Entity | undefined {
  const symbol = base.kind === 'type' ? undefined : symbolOf(base);
  if (name === 'stringof') {
    if (symbol?.kind === 'module' || symbol?.kind === 'package')
      return stringLiteral(`${symbol.kind} ${symbol.name}`, loc);
    if (symbol?.kind === 'enumMember') return stringLiteral(symbol.name, loc);
    if (base.kind === 'tuple') {
      const elements = base.elements.map((part) =>
        part.kind === 'symbol' && isConstantSymbol(part.symbol) ? toValue(part, scope) : part,
      );
      return stringLiteral(printEntity({ ...base, elements }), loc);
    }
    const isField =
      base.kind === 'symbol' && base.symbol.kind === 'variable' && !base.receiver && base.symbol.role !== 'manifest';
    if (isField) return stringLiteral(printSymbol(base.symbol), loc);
    const isValued = base.kind === 'symbol' && (base.symbol.kind === 'variable' || base.symbol.kind === 'enumMember');
    const isCalled = symbol?.kind === 'function' && symbol.role !== 'literal' && symbol.syntax.parameters.length === 0;
    return stringLiteral(printEntity(isValued ? toValue(base, scope) : base) + (isCalled ? '()' : ''), loc);
  }
  if (!symbol) return undefined;
  if (name === 'mangleof') return stringLiteral(mangleSymbol(overloadsOf(symbol)[0] ?? symbol), loc);
  if (
    symbol.kind === 'function' &&
    name === 'sizeof' &&
    !functionTypeOf(symbol).property &&
    symbol.syntax.parameters.length > 0
  ) {
    fail('bad-type', loc, `function \`${symbol.name}\` has no size`);
  }
  if (symbol.kind !== 'variable') return undefined;
  const align = name === 'alignof' ? alignmentOf(symbol.attributes) : undefined;
  if (align) return sizeValue(align, loc, scope);
  const home =
    symbol.role === 'field' && /^(offsetof|bitoffsetof|bitwidth)$/.test(name) ? declaringAggregate(symbol) : undefined;
  const field = home && layoutOf(home).byVariable.get(symbol);
  const value = name === 'offsetof' ? field?.offset : name === 'bitwidth' ? field?.bits?.width : field?.bits?.start;
  return value === undefined ? undefined : sizeValue(value, loc, scope);
}

export function tupleProperty(base: TupleEntity, name: string, loc: Location, scope: Scope): Entity | undefined {
  if (name === 'length') return sizeValue(base.elements.length, loc, scope);
  if (name === 'offsetof')
    return { kind: 'tuple', loc, elements: base.elements.map((element) => resolveMember(element, name, loc, scope)) };
  if (name !== 'init') return undefined;
  const types = base.elements.map((element) => (element.kind === 'type' ? element.type : toValue(element, scope).type));
  return { kind: 'tuple', loc, elements: types.map((type) => defaultValue(type, loc, scope)) };
}

const FLOAT_LIMITS = {
  f32: { mant_dig: 24, dig: 6, max_exp: 128, min_exp: -125, max_10_exp: 38, min_10_exp: -37 },
  f64: { mant_dig: 53, dig: 15, max_exp: 1024, min_exp: -1021, max_10_exp: 308, min_10_exp: -307 },
  f80: { mant_dig: 64, dig: 18, max_exp: 16384, min_exp: -16381, max_10_exp: 4932, min_10_exp: -4931 },
} as const;

function floatProperty(type: Type, name: string, loc: Location, scope: Scope): Expr | undefined {
  const limits = FLOAT_LIMITS[floatFormat(type, scope.compilation.target)];
  const count = Object.entries(limits).find(([key]) => key === name)?.[1];
  if (count !== undefined) return integer(count, INT, loc);
  const digits = limits.mant_dig;
  const spelled = new Map([
    ['max', `0x${((1n << BigInt(digits)) - 1n).toString(16)}p${limits.max_exp - digits}`],
    ['min_normal', `0x1p${limits.min_exp - 1}`],
    ['epsilon', `0x1p${1 - digits}`],
  ]).get(name);
  const special = name === 'nan' ? Number.NaN : name === 'infinity' ? Number.POSITIVE_INFINITY : undefined;
  const value = spelled ? parseReal(spelled) : special === undefined ? undefined : realFromNumber(special);
  return value && { kind: 'float', loc, type: unqualified(type), value };
}

function enumExtreme(type: EnumType, name: 'min' | 'max', loc: Location, scope: Scope): Expr {
  const values = enumMembers(type.symbol).map(enumMemberValue);
  if (values.length === 0) fail('no-such-member', loc, `the opaque enum ${quoted(type)} has no \`.${name}\``);
  const beats = (a: Expr, b: Expr): boolean =>
    constantInteger(comparison(name === 'min' ? '<' : '>', a, b, loc, scope), scope) !== 0n;
  return { ...values.reduce((best, value) => (beats(value, best) ? value : best)), loc };
}

function typeProperty(type: Type, name: string, loc: Location, scope: Scope): Expr | undefined {
  const { target } = scope.compilation;
  if (name === 'init') return isVoid(type) ? undefined : defaultValue(type, loc, scope);
  if (name === 'sizeof') return sizeValue(sizeOf(type, target), loc, scope);
  if (name === 'alignof') return sizeValue(alignOf(type, target), loc, scope);
  if (name === 'mangleof') return stringLiteral(mangleType(type), loc);
  const isExtreme = name === 'min' || name === 'max';
  if (type.kind === 'enum' && isExtreme) return enumExtreme(type, name, loc, scope);
  const base = baseOf(type);
  if (isIntegral(base)) return isExtreme ? integer(rangeOfType(base)[name], unqualified(base), loc) : undefined;
  if (floatTraits(base)) return floatProperty(base, name, loc, scope);
  if ((base.kind === 'array' || base.kind === 'vector') && name === 'length') return sizeValue(base.length, loc, scope);
  const lane = base.kind === 'vector' ? typeProperty(base.next, name, loc, scope) : undefined;
  return lane && castTo(lane, base);
}

function fieldsOf(base: Expr | TypeEntity, aggregate: AggregateSymbol, loc: Location, scope: Scope): TupleEntity {
  const fields = aggregate.keyword === 'class' ? declaredFields(aggregate) : layoutOf(aggregate).fields;
  if (!isValue(base))
    return {
      kind: 'tuple',
      loc,
      elements: fields.map(({ variable }) => ({ kind: 'symbol', loc, symbol: variable, through: base.type })),
    };
  const steps = new Steps(scope);
  const object = hasSideEffects(base) && !scope.unevaluated && !scope.compileTime ? steps.place(base) : base;
  return {
    kind: 'tuple',
    loc,
    elements: fields.map((field) => fieldAccess(object, field, loc, scope)),
    setup: steps.list,
  };
}

function classProperty(value: Expr, name: string, loc: Location, scope: Scope): Expr | undefined {
  if (name === 'classinfo') return dynamicTypeInfo(value, loc, scope);
  if (name === 'outer') {
    const aggregate = aggregateOf(value.type);
    const method =
      aggregate &&
      contextOf(aggregate)?.kind === 'function' &&
      value.kind === 'variable' &&
      value.variable.name === 'this'
        ? enclosingMethod(aggregate.scope)
        : undefined;
    return method?.thisVariable && thisAggregate(method)?.keyword === 'class'
      ? variableRef(method.thisVariable, loc)
      : outerOf(value, loc);
  }
  if (name !== '__vptr' && name !== '__monitor') return undefined;
  const word = name === '__vptr' ? pointerTo(qualify(VOID_POINTER, IMMUTABLE)) : VOID_POINTER;
  const words = castTo(castTo(value, VOID_POINTER), pointerTo(word));
  return unsafe(elementAt(words, sizeValue(name === '__vptr' ? 0 : 1, loc, scope)), `using \`${name}\``);
}

function arrayProperty(
  value: Expr,
  type: Type & { kind: 'slice' | 'array' },
  name: string,
  loc: Location,
  scope: Scope,
): Entity | undefined {
  if (name === 'length') {
    const length = {
      ...lengthOf(value.kind === 'variable' ? (constantOf(value) ?? fixedArrayOf(value) ?? value) : value, scope),
      loc,
    };
    return { ...length, type: unqualified(length.type) };
  }
  if (name === 'ptr') {
    const mayBeEmpty = type.kind === 'array' ? type.length === 0 : value.kind !== 'string';
    const pointer = { ...pointerOf(value), loc };
    return mayBeEmpty ? unsafe(pointer, UNCHECKED_POINTER) : pointer;
  }
  if (name !== 'tupleof' || type.kind !== 'array') return undefined;
  const steps = new Steps(scope);
  const array = steps.place(value);
  return {
    kind: 'tuple',
    loc,
    elements: Array.from({ length: type.length }, (_, i) => elementAt(array, sizeValue(i, loc, scope))),
    setup: steps.list,
  };
}

function valueProperty(value: Expr, name: string, loc: Location, scope: Scope): Entity | undefined {
  const type = baseOf(value.type);
  switch (type.kind) {
    case 'slice':
    case 'array':
      return arrayProperty(value, type, name, loc, scope);
    case 'vector': {
      const array = repaint(value, arrayOf(type.next, type.length));
      return name === 'array' ? array : name === 'ptr' ? pointerOf(array) : undefined;
    }
    case 'assoc':
      return name === 'length' ? associativeLength(value, scope) : undefined;
    case 'delegate':
      if (name === 'ptr')
        return { kind: 'part', loc, type: qualify(pointerTo(VOID), type.mod), base: value, part: 'context' };
      if (name !== 'funcptr') return undefined;
      return unsafe(
        { kind: 'part', loc, type: qualify(pointerTo(type.next), type.mod), base: value, part: 'function' },
        'using `.funcptr`',
      );
    case 'class':
      return classProperty(value, name, loc, scope);
    default: {
      const float = name === 're' || name === 'im' ? floatTraits(type) : undefined;
      if (float && float.domain !== 'real') notImplemented(loc, 'complex and imaginary numbers');
      if (!float) return undefined;
      return name === 're'
        ? asRvalue(value)
        : sequence([value], { kind: 'float', loc, type: basic(float.precision), value: realFromNumber(0) });
    }
  }
}

/** `applied`: it is being called, so that `x.min(y)` is left to a free function. */
export function builtInProperty(
  base: Expr | TypeEntity,
  name: string,
  loc: Location,
  scope: Scope,
  applied: boolean,
): Entity | undefined {
  const type = baseOf(base.type);
  if (name === 'tupleof' && (type.kind === 'struct' || type.kind === 'class'))
    return fieldsOf(base, type.symbol, loc, scope);
  if (!isValue(base)) {
    if (name === 'classinfo' && type.kind === 'class') return classInfoOf(type, loc, scope);
    const own = typeProperty(base.type, name, loc, scope);
    const asksForType = !own && scope.insideTypeof && !isVoid(type) && type.kind !== 'function';
    return asksForType ? valueProperty(placeholder(type, loc), name, loc, scope) : own;
  }
  if (applied && name !== 'funcptr') return undefined;
  if (base.kind === 'field' && base.field.bits && (name === 'min' || name === 'max')) {
    const signed = rangeOfType(type).min < 0n;
    const span = 1n << BigInt(base.field.bits.width - (signed ? 1 : 0));
    return integer(name === 'max' ? span - 1n : signed ? -span : 0n, unqualified(type), loc);
  }
  return typeProperty(base.type, name, loc, scope) ?? valueProperty(base, name, loc, scope);
}
