// `base[...]`: array types, elements and slices of arrays and sequences, and the overloads of all these.

import { aggregateOf, baseOf, innermostElement, isIntegral, isVoid } from '../../model/classify.ts';
import { attempt, speculate } from '../../model/memo.ts';
import { asRvalue, integer, lengthOf, repaint, sequence, sizeValue, subSlice, unsafe } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, qualify } from '../../model/qualifiers.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import { codeUnits } from '../../model/strings.ts';
import { type Entity, type Expr, isValue, type TupleEntity, type TypeEntity } from '../../model/tree.ts';
import { arrayOf, assocOf, CONST, Match, sizeType, sliceOf, type Type } from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { searchAggregate } from '../names/members.ts';
import { sizeOf } from '../types/sizes.ts';
import { aliasThisMember } from './alias-this.ts';
import { lookupKey } from './associative.ts';
import { constantInteger, constantOf, isLiteral } from './constants.ts';
import { implicitly, matchOf } from './conversions.ts';
import { undefinedResult } from './fold.ts';
import { type IndexUse, overloadedIndex } from './index-overloads.ts';
import { rangeOf } from './ranges.ts';
import { resolve, resolveSymbolic, resolveValue, toValue, toValues, typeEntity } from './resolve.ts';
import { relocate } from './symbols.ts';
import { Steps } from './temporaries.ts';

const MAX_ARRAY_SIZE = 0x7fff_ffffn;

function staticSize(value: Expr, scope: Scope): bigint {
  return constantInteger(implicitly(value, sizeType(scope.compilation.target), scope), scope);
}

function arrayType(element: Type, { arguments: written, loc }: Syntax.Index, outer: Scope): Type {
  if (element.kind === 'function')
    fail('bad-type', loc, `there are no arrays of ${quoted(element)}; use function pointers`);
  const [argument] = written;
  if (!argument) return sliceOf(element);
  if (argument.kind === 'interval' || written.length > 1)
    fail('bad-type', loc, `the type ${quoted(element)} cannot be sliced`);
  const scope = compileTimeScope(outer);
  const resolved = resolve(argument, scope);
  const key =
    resolved.kind === 'tuple' && resolved.elements.length === 1 ? (resolved.elements[0] ?? resolved) : resolved;
  if (key.kind === 'type') {
    if (isVoid(key.type) || key.type.kind === 'function' || isVoid(element))
      fail('bad-type', loc, `there is no associative array from ${quoted(key)} to ${quoted(element)}`);
    const holdsMutable = (key.type.kind === 'slice' || key.type.kind === 'pointer') && isMutable(key.type.next);
    return assocOf(
      holdsMutable && key.type.kind === 'slice' ? sliceOf(qualify(key.type.next, CONST)) : key.type,
      element,
    );
  }
  const length = staticSize(toValue(key, scope), scope);
  const inner = innermostElement(element);
  const size = inner.kind === 'struct' && !inner.symbol.layout.peek() ? 1 : sizeOf(element, scope.compilation.target);
  if (length * BigInt(size) > MAX_ARRAY_SIZE)
    fail('bad-type', loc, `an array of ${length} ${quoted(element)} is larger than ${MAX_ARRAY_SIZE} bytes`);
  return arrayOf(element, Number(length));
}

function indexSequence(
  base: TupleEntity,
  { arguments: written, loc }: Syntax.Index,
  outer: Scope,
  symbolic: boolean,
): Entity {
  const { elements, setup } = base;
  const [argument] = written;
  if (!argument) return base;
  if (written.length > 1) fail('bad-index', loc, 'a sequence takes one index');
  const scope = { ...compileTimeScope(outer), dollar: () => sizeValue(elements.length, loc, outer) };
  const at = (syntax: Syntax.Expression): number => Number(staticSize(resolveValue(syntax, scope), scope));
  if (argument.kind === 'interval') {
    const [lower, upper] = [at(argument.lower), at(argument.upper)];
    if (lower > upper || upper > elements.length)
      fail('out-of-range', loc, `[${lower} .. ${upper}] is outside a sequence of ${elements.length} elements`);
    return { kind: 'tuple', loc, elements: elements.slice(lower, upper), setup };
  }
  const index = at(argument);
  const element =
    elements[index] ?? fail('out-of-range', loc, `index ${index} is outside a sequence of ${elements.length} elements`);
  if (element.kind === 'type') return typeEntity(element.type, loc);
  const result = relocate(element, loc, outer, symbolic && !setup?.length);
  return setup && isValue(result) ? sequence(setup, result) : result;
}

function fixedLength(array: Expr): number | undefined {
  const type = baseOf(array.type);
  if (type.kind === 'array') return type.length;
  return array.kind === 'string'
    ? array.bytes.length / array.width
    : array.kind === 'arrayLiteral'
      ? array.elements.length
      : undefined;
}

function elementOfArray(base: Expr, index: Expr, element: Type, loc: Location): Expr {
  const length = fixedLength(base);
  const known = constantOf(index);
  if (known?.kind === 'integer' && length !== undefined) {
    if (known.value >= length)
      undefinedResult(loc, `index ${known.value} is outside ${quoted(base)}, which has ${length} elements`);
    if (base.kind === 'string') {
      const character = integer(codeUnits(base)[Number(known.value)] ?? 0, element, loc);
      return { ...character, place: { kind: 'index', loc, type: element, base, index, checked: false } };
    }
    const picked = base.kind === 'arrayLiteral' && isLiteral(base) ? base.elements[Number(known.value)] : undefined;
    if (picked) return { ...picked, loc };
  }
  if (baseOf(base.type).kind === 'pointer') {
    const result: Expr = { kind: 'index', loc, type: element, base, index, checked: false };
    return known?.kind === 'integer' && known.value === 0n ? result : unsafe(result, 'indexing a pointer');
  }
  const range = rangeOf(index);
  const checked = length === undefined || range.min < 0n || range.max >= length;
  return {
    kind: 'index',
    loc,
    type: element,
    base: base.kind === 'arrayLiteral' ? { ...base, lifetime: 'brief' } : base,
    index,
    checked,
  };
}

function sliceOfArray(base: Expr, lower: Expr, upper: Expr, element: Type, loc: Location): Expr {
  const type = sliceOf(element);
  const isPointer = baseOf(base.type).kind === 'pointer';
  const result: Expr = { kind: 'slice', loc, type, base, lower, upper, checked: !isPointer };
  const [from, to] = [constantOf(lower), constantOf(upper)];
  const length = fixedLength(base);
  if (from?.kind === 'integer' && to?.kind === 'integer') {
    if (from.value > to.value || (length !== undefined && to.value > length))
      undefinedResult(loc, `[${from.value} .. ${to.value}] is outside ${quoted(base)}`);
    const [start, end] = [Number(from.value), Number(to.value)];
    if (base.kind === 'string' && !isMutable(element))
      return { ...base, loc, type, bytes: base.bytes.slice(start * base.width, end * base.width) };
    if (base.kind === 'arrayLiteral' && isLiteral(base))
      return { ...base, loc, type, elements: base.elements.slice(start, end) };
    if (length !== undefined) return { ...result, checked: false };
  }
  return isPointer ? unsafe(result, 'slicing a pointer') : result;
}

function indexBuiltIn(written: Expr, { arguments: list, loc }: Syntax.Index, outer: Scope): Expr {
  const own = baseOf(written.type);
  const value = own.kind === 'vector' ? repaint(written, arrayOf(own.next, own.length)) : written;
  const type = baseOf(value.type);
  const [argument] = list;
  if (type.kind === 'noreturn') return value;
  if (type.kind === 'assoc' && argument && argument.kind !== 'interval' && list.length === 1) {
    const key = resolveValue(argument, outer);
    const converted =
      matchOf(key, type.key) > Match.none ? implicitly(key, type.key, outer) : lookupKey(key, type, outer);
    return { kind: 'assocIndex', loc, type: type.next, base: value, key: converted, inserts: false, scope: outer };
  }
  if (type.kind === 'assoc' && list.length > 1) fail('bad-index', loc, `${quoted(value.type)} takes one key`);
  if ((type.kind !== 'slice' && type.kind !== 'array' && type.kind !== 'pointer') || type.next.kind === 'function') {
    return fail(
      'bad-index',
      loc,
      `${quoted(value.type)} cannot be ${argument && argument.kind !== 'interval' ? 'indexed' : 'sliced'}`,
    );
  }
  if (list.length > 1) fail('bad-index', loc, `${quoted(value.type)} takes one index`);
  if (!argument) {
    if (type.kind === 'pointer') fail('bad-index', loc, 'a slice of a pointer needs its bounds');
    return { ...subSlice(value), loc };
  }
  const steps = new Steps(outer);
  let base = value;
  const dollar = (): Expr => {
    if (base === value && fixedLength(value) === undefined) base = constantOf(value) ?? steps.place(value);
    return asRvalue(lengthOf(base, outer));
  };
  const scope = type.kind === 'pointer' ? outer : { ...outer, dollar };
  const size = (syntax: Syntax.Expression): Expr => {
    const [index, other] = toValues(resolve(syntax, scope), scope);
    if (!index || other) fail('bad-index', syntax.loc, `${quoted(value.type)} takes one index`);
    if (!isIntegral(index.type) && !aggregateOf(index.type) && index.type.kind !== 'noreturn')
      fail('bad-index', syntax.loc, `an index must be an integer, not ${quoted(index.type)}`);
    return implicitly(index, sizeType(scope.compilation.target), scope);
  };
  if (argument.kind !== 'interval') {
    const index = size(argument);
    return steps.finish(elementOfArray(base, index, type.next, loc));
  }
  const [lower, upper] = [size(argument.lower), size(argument.upper)];
  return steps.finish(sliceOfArray(base, lower, upper, type.next, loc));
}

/** Either the call of an overload that does the whole operation, or the operand for the ordinary one. */
export type IndexedOperand =
  { readonly overloaded: Expr } | { readonly overloaded?: undefined; readonly entity: Entity };

function indexAggregate(
  base: Expr | TypeEntity,
  syntax: Syntax.Index,
  use: IndexUse | undefined,
  scope: Scope,
  seen: Set<unknown>,
): IndexedOperand {
  const whole = use && attempt(() => overloadedIndex(base, syntax, use, scope));
  if (whole && !(whole instanceof CompileError)) return { overloaded: whole };
  const read = attempt(() => overloadedIndex(base, syntax, { kind: '' }, scope));
  if (
    read &&
    !(read instanceof CompileError) &&
    !(whole && use?.kind !== 'Unary' && !(read.kind === 'call' && read.signature.ref))
  )
    return { entity: read };
  const failure = whole ?? (read instanceof CompileError ? read : undefined);
  const inner = seen.has(aggregateOf(base.type)) ? undefined : aliasThisMember(base, scope);
  seen.add(aggregateOf(base.type));
  const retry = () => inner && indexEntity(inner, syntax, use, scope, false, seen);
  const retried = failure ? speculate(retry) : retry();
  if (retried) return retried;
  if (failure) throw failure;
  return fail('bad-index', syntax.loc, `${quoted(base.type)} has no \`opIndex\``);
}

/** `Pack[1]`, where the `alias this` of `Pack` is a sequence with a constant, or in `typeof` a field, in that place. */
function elementOfSequenceInside(base: TypeEntity, syntax: Syntax.Index, scope: Scope): Entity | undefined {
  const inner = syntax.arguments.length === 1 ? speculate(() => aliasThisMember(base, scope)) : undefined;
  const element = inner?.kind === 'tuple' ? speculate(() => indexSequence(inner, syntax, scope, true)) : undefined;
  return element && (isValue(element) ? isLiteral(element) : element.kind === 'symbol' && scope.insideTypeof)
    ? element
    : undefined;
}

function indexEntity(
  base: Entity,
  syntax: Syntax.Index,
  use: IndexUse | undefined,
  scope: Scope,
  symbolic: boolean,
  seen = new Set<unknown>(),
): IndexedOperand {
  if (base.kind === 'tuple') return { entity: indexSequence(base, syntax, scope, symbolic) };
  if (base.kind === 'type') {
    const aggregate = aggregateOf(base.type);
    const isOperation = use || syntax.arguments.length > 1 || syntax.arguments[0]?.kind === 'interval';
    const hasStaticIndex =
      !symbolic && aggregate?.syntax.members && searchAggregate(aggregate, 'opIndex')?.attributes.storage.has('static');
    const constant = aggregate && !symbolic && !isOperation ? elementOfSequenceInside(base, syntax, scope) : undefined;
    if (constant) return { entity: constant };
    if (aggregate && (isOperation || hasStaticIndex)) return indexAggregate(base, syntax, use, scope, seen);
    return { entity: typeEntity(arrayType(base.type, syntax, scope), syntax.loc) };
  }
  const value = toValue(base, scope);
  return aggregateOf(value.type)
    ? indexAggregate(value, syntax, use, scope, seen)
    : { entity: indexBuiltIn(value, syntax, scope) };
}

export function resolveIndex(syntax: Syntax.Index, scope: Scope, symbolic: boolean): Entity {
  const base = symbolic ? resolveSymbolic(syntax.base, scope) : resolve(syntax.base, scope);
  const result = indexEntity(base, syntax, undefined, scope, symbolic);
  return result.overloaded ?? result.entity;
}

/** The operand of an operator that an aggregate may overload together with the indexing. */
export function indexedOperand(syntax: Syntax.Expression, use: IndexUse, scope: Scope): IndexedOperand {
  if (syntax.kind === 'parenthesized') return indexedOperand(syntax.inner, use, scope);
  return syntax.kind === 'index'
    ? indexEntity(resolve(syntax.base, scope), syntax, use, scope, false)
    : { entity: resolve(syntax, scope) };
}

/** `value[]` */
export function wholeSlice(value: Expr, scope: Scope): Entity {
  const { loc } = value;
  const result = indexEntity(
    value,
    { kind: 'index', loc, base: { kind: 'null', loc }, arguments: [] },
    undefined,
    scope,
    false,
  );
  return result.overloaded ?? result.entity;
}
