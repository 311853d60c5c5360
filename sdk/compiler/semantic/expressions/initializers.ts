// What may follow `=` in a declaration: more than converts implicitly.

import { aggregateOf, baseOf, elementOf, equivalent, isIntegral, isVoid } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { isLvalue, subSlice } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { type ArrayType, Match, type SliceType, type Type, type VectorType } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { hasCopyConstructor, needsCopyHook, needsDestruction } from '../declarations/special-members.ts';
import { searchAggregate } from '../names/members.ts';
import { hasMutableIndirections } from '../types/sizes.ts';
import { assignSlice } from './array-assignment.ts';
import { constantInteger, evaluate, isLiteral } from './constants.ts';
import { construct, hasOwnConstructor, structLiteral } from './construction.ts';
import { implicitly, matchOf } from './conversions.ts';
import { copyOf, owned } from './copying.ts';
import { defaultValue } from './defaults.ts';
import { emptyLiteral } from './lambdas.ts';
import { filledArray, sparseArray } from './large-arrays.ts';
import { listSpreader, operandOf, resolve, resolveValue, toValue } from './resolve.ts';
import { build } from './temporaries.ts';

const MAX_LITERAL_ELEMENTS = 1 << 24;
const MAX_SPELLED_OUT = 64;
const MAX_SPELLED_GAPS = 1 << 16;

/** A copy, converted as an argument or a return value is. */
export function passedValue(value: Expr, type: Type, scope: Scope): Expr {
  // A copy constructor may change qualifiers in ways that no conversion does.
  if (isLvalue(value) && equivalent(value.type, type) && hasCopyConstructor(type)) return copyOf(value, type, scope);
  return owned(implicitly(value, type, scope), scope);
}

function fillsArray(value: Expr, type: Type): boolean {
  const base = baseOf(type);
  return base.kind === 'array' && (matchOf(value, base.next) > Match.none || fillsArray(value, base.next));
}

/** A static initialiser is evaluated first, so its value may convert where its type does not. */
function evaluatedToFit(value: Expr, type: Type, scope: Scope): Expr {
  if (!scope.compileTime || scope.unevaluated || matchOf(value, type) > Match.none) return value;
  const mayFit =
    (baseOf(value.type).kind !== 'pointer' || baseOf(type).kind === 'pointer') &&
    (equivalent(value.type, type) || isIntegral(value.type) || value.kind === 'call' || baseOf(type).kind !== 'slice');
  const constant = mayFit ? speculate(() => evaluate(value, scope)) : undefined;
  const fitting = constant && { ...constant, unique: !hasMutableIndirections(type) };
  return fitting && matchOf(fitting, type) > Match.none ? fitting : value;
}

export function initialValue(written: Expr, type: Type, scope: Scope): Expr {
  const value = evaluatedToFit(written, type, scope);
  const { loc } = value;
  const base = baseOf(type);
  if (value.written === 'arrayOperation' && base.kind !== 'array') toValue(value, scope);
  if (base.kind === 'struct' && type.kind === 'struct' && aggregateOf(value.type) !== base.symbol) {
    const converts = matchOf(value, type) > Match.none;
    const hook = searchAggregate(base.symbol, '__ctor') ?? searchAggregate(base.symbol, 'opCall');
    if (hook && !converts) return passedValue(construct(type, { loc, scope, values: [value] }), type, scope);
  }
  if (base.kind !== 'array' || (value.written !== 'arrayOperation' && matchOf(value, type) > Match.none)) {
    return passedValue(value, type, scope);
  }
  const fills = fillsArray(value, base);
  if (fills && isLiteral(value) && base.length <= MAX_SPELLED_OUT) {
    return {
      kind: 'arrayLiteral',
      loc,
      type,
      elements: Array(base.length).fill(initialValue(value, base.next, scope)),
    };
  }
  if (fills && scope.compileTime && base.length > MAX_SPELLED_OUT && !needsCopyHook(type) && !needsDestruction(type))
    return filledArray(type, base.length, initialValue(value, base.next, scope), scope);
  const isRuntimeSlice =
    baseOf(value.type).kind === 'slice' && value.kind !== 'string' && value.kind !== 'arrayLiteral';
  const inner = elementOf(base.next);
  if (value.kind === 'arrayLiteral' && !fills && value.elements.length === base.length) {
    return { ...value, type, elements: value.elements.map((element) => initialValue(element, base.next, scope)) };
  }
  if (!fills && !isRuntimeSlice && !(inner && value.kind === 'arrayLiteral')) return passedValue(value, type, scope);
  return build(type, loc, scope, (place) => [assignSlice(subSlice(place), value, loc, scope, true)]);
}

function arrayInitializer(
  syntax: Syntax.ArrayLiteral,
  type: Type,
  base: SliceType | ArrayType | VectorType,
  scope: Scope,
): Expr {
  const { loc } = syntax;
  const given = new Map<number, Expr>();
  let [index, end] = [0, 0];
  const spread = listSpreader(scope);
  const expressions = syntax.entries.map(({ value }) =>
    value.kind === 'array' || value.kind === 'structInitializer' ? undefined : value,
  );
  for (const [i, { key, value }] of syntax.entries.entries()) {
    if (key) index = Number(constantInteger(resolveValue(key, compileTimeScope(scope)), scope));
    const expression = expressions[i];
    const parts = expression ? spread(resolve(expression, scope), expressions[i + 1] !== undefined) : [undefined];
    for (const part of parts) {
      const limit = base.kind === 'slice' ? MAX_LITERAL_ELEMENTS : base.length;
      if (index < 0 || index >= limit) fail('out-of-range', value.loc, `index ${index} is outside ${quoted(type)}`);
      if (given.has(index)) fail('bad-initializer', value.loc, `index ${index} is initialised twice`);
      given.set(index++, part ? initialValue(part, base.next, scope) : resolveInitializer(value, base.next, scope));
      end = Math.max(end, index);
    }
  }
  const isSparse = syntax.entries.some((entry) => entry.key) || scope.compileTime || base.kind === 'vector';
  if (base.kind !== 'slice' && end < base.length && !isSparse) {
    fail('bad-initializer', loc, `${quoted(type)} has ${base.length} elements, but the initialiser has ${end}`);
  }
  const length = base.kind === 'slice' ? end : base.length;
  if (base.kind === 'array' && length - given.size > MAX_SPELLED_GAPS)
    return sparseArray(type, base.next, length, given, loc, scope);
  const elements = Array.from({ length }, (_, i) => given.get(i) ?? defaultValue(base.next, loc, scope));
  return { kind: 'arrayLiteral', loc, type, elements };
}

function hasInitializerSyntax(syntax: Syntax.Expression): boolean {
  if (syntax.kind === 'structInitializer') return true;
  return syntax.kind === 'array' && syntax.entries.some((entry) => entry.key || hasInitializerSyntax(entry.value));
}

export function resolveInitializer(syntax: Syntax.Expression, type: Type, scope: Scope): Expr {
  const base = baseOf(type);
  if (syntax.kind === 'voidInitializer') return defaultValue(type, syntax.loc, scope);
  if (syntax.kind === 'structInitializer') {
    if (syntax.fields.length === 0 && (base.kind === 'delegate' || base.kind === 'pointer')) {
      return implicitly(resolveValue(emptyLiteral(syntax.loc), scope), type, scope);
    }
    if (base.kind === 'array') return initialValue(resolveInitializer(syntax, base.next, scope), type, scope);
    if (base.kind !== 'struct') fail('bad-initializer', syntax.loc, `\`{ }\` cannot initialise ${quoted(type)}`);
    if (hasOwnConstructor(base.symbol) && syntax.fields.length > 0) {
      fail('bad-initializer', syntax.loc, `${quoted(type)} has constructors, so \`{ }\` cannot initialise it`);
    }
    const fields = syntax.fields.map(({ name, value }) => ({
      name,
      loc: value.loc,
      resolve: (to: Type) => resolveInitializer(value, to, scope),
    }));
    return structLiteral(type, base.symbol, fields, syntax.loc, scope);
  }
  if (
    syntax.kind === 'array' &&
    (base.kind === 'slice' || base.kind === 'array' || base.kind === 'vector') &&
    !isVoid(base.next) &&
    type.kind !== 'enum'
  ) {
    const elementwise = () => arrayInitializer(syntax, type, base, scope);
    // `int[2][3] rows = [1, 2]` fills each row.
    if (base.kind !== 'array' || !elementOf(base.next) || hasInitializerSyntax(syntax)) return elementwise();
    return speculate(() => initialValue(resolveValue(syntax, scope), type, scope)) ?? elementwise();
  }
  if (
    syntax.kind === 'array' &&
    base.kind === 'assoc' &&
    syntax.entries.length > 0 &&
    syntax.entries.every((entry) => entry.key)
  ) {
    const keys = syntax.entries.map(({ key, value }) =>
      passedValue(resolveValue(key ?? value, scope), base.key, scope),
    );
    const values = syntax.entries.map(({ value }) => resolveInitializer(value, base.next, scope));
    return { kind: 'assocLiteral', loc: syntax.loc, type, keys, values, scope };
  }
  return initialValue(operandOf(resolve(syntax, scope), scope), type, scope);
}
