// Lowers an expression to the address of its value, and stores to such places.

import { addressOf, type Place } from '../mir/builder.ts';
import type { Operand } from '../mir/ir.ts';
import { baseOf } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import { hasSideEffects, isBitfield, isLvalue } from '../model/nodes.ts';
import { isMutable } from '../model/qualifiers.ts';
import type { Expr, ExprOf } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import { expandAssociative, layoutOf } from '../semantic/queries.ts';
import { lowerBitPlace } from './bit-places.ts';
import { lowerCall } from './calls.ts';
import { lowerInto, materialize } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { hasNoValue, isKind, nextType } from './representation.ts';
import { elementsOf, isConstantData, literalGlobal } from './static-data.ts';
import { lowerConditional, lowerEffects, lowerSteps } from './unused-values.ts';
import { lowerIndex, lowerValue } from './values.ts';
import { variablePlace } from './variables.ts';

/** The elements of an array, or what a pointer points to. */
interface Elements {
  readonly start: Place;
  readonly length: Operand | undefined;
}

function elementsBehind(l: Lowering, value: Operand, type: Type): Elements {
  const pointsAt = (address: Operand): Place => l.pointee(address, nextType(type));
  return value.type === 'slice'
    ? { start: pointsAt(l.half(value, 1)), length: l.half(value, 0) }
    : { start: pointsAt(value), length: undefined };
}

/** A conversion gives a value, though one that changes only qualifiers can be assigned to. */
function isReadLate(base: Expr): boolean {
  return base.kind !== 'repaint' && isLvalue(base);
}

/**
 * The elements, and the values of the indices. In `buffer[swapBuffers()]`, which variable is meant is settled first,
 * but it is read only after the index, as in ldc2.
 */
function lowerIndexed(
  l: Lowering,
  base: Expr,
  indices: readonly (Expr | undefined)[],
  reading: boolean,
): [Elements, ...(Operand | undefined)[]] {
  const type = baseOf(base.type);
  const lowerIndices = (): (Operand | undefined)[] => indices.map((index) => index && lowerIndex(l, index));
  if (type.kind === 'array' || type.kind === 'vector')
    return [{ start: lowerPlace(l, base, reading), length: l.size(type.length) }, ...lowerIndices()];
  if (!isReadLate(base) || !indices.some((index) => index && hasSideEffects(index)))
    return [elementsBehind(l, lowerValue(l, base), type), ...lowerIndices()];
  const [variable, values] = [lowerPlace(l, base, true), lowerIndices()];
  return [elementsBehind(l, l.load(variable, l.registerType(type)), type), ...values];
}

function checkBound(
  l: Lowering,
  predicate: 'ult' | 'ule',
  value: Operand,
  limit: Operand,
  bounds = [value, limit],
): void {
  const isKnown = value.kind === 'integer' && limit.kind === 'integer';
  if (isKnown && (predicate === 'ult' ? value.value < limit.value : value.value <= limit.value)) return;
  l.require(l.compare(predicate, value, limit), 'bounds', bounds);
}

function elementPlace(l: Lowering, { base, index, checked }: ExprOf<'index'>, reading: boolean): Place {
  // Looking into a literal needs no array on the heap.
  const array = reading && base.kind === 'arrayLiteral' ? elementsOf(base) : base;
  const [{ start, length }, lowered] = lowerIndexed(l, array, [index], reading);
  const position = present(lowered);
  if (checked && l.checksBounds && length) checkBound(l, 'ult', position, length);
  return l.elementAt(start, position, l.sizeOf(nextType(base.type)));
}

export function lowerSlice(l: Lowering, e: ExprOf<'slice'>): Operand {
  const element = nextType(e.base.type);
  const reading = e.base.kind === 'string' || !isMutable(element);
  const [{ start, length }, lower, upper = present(length)] = lowerIndexed(l, e.base, [e.lower, e.upper], reading);
  if (e.checked && l.checksBounds) {
    const bounds = [lower ?? l.size(0), upper, length ?? l.size(0)];
    if (e.upper && length) checkBound(l, 'ule', upper, length, bounds);
    if (lower && !(lower.kind === 'integer' && lower.value === 0n)) checkBound(l, 'ule', lower, upper, bounds);
  }
  if (!lower) return l.pair('slice', upper, start.address);
  return l.pair('slice', l.binary('sub', upper, lower), l.offset(start.address, lower, l.sizeOf(element)));
}

/** For a bitfield, the unit that its bits are counted from. */
export function fieldPlace(l: Lowering, { base, field }: ExprOf<'field'>, reading = false): Place {
  const type = baseOf(base.type);
  if (type.kind === 'struct') return l.placeAt(lowerPlace(l, base, reading), field.offset);
  const address = lowerValue(l, base);
  const object =
    type.kind === 'class' ? { address, align: layoutOf(type.symbol).align } : l.pointee(address, nextType(type));
  return l.placeAt(object, field.offset);
}

export function partIndex({ part }: ExprOf<'part'>): 0 | 1 {
  return part === 'length' || part === 'context' ? 0 : 1;
}

/** Gives where the value now is, and the value itself if it is in a register. A bitfield has no place. */
export function lowerAssignment(l: Lowering, e: ExprOf<'assign'>): { place?: Place; value?: Operand } {
  const { initializes, target, value: source } = e;
  if (isBitfield(target)) return { value: lowerBitPlace(l, target).store(lowerValue(l, source)) };
  const place = lowerPlace(l, target);
  if (hasNoValue(source.type)) lowerEffects(l, source);
  else if (!l.inMemory(source.type)) {
    const value = lowerValue(l, source);
    l.store(place, value);
    return { place, value };
  } else if (initializes || isLvalue(source) || isConstantData(source)) lowerInto(l, source, place);
  else {
    // The new value may be worked out from the old one.
    const fresh = l.slotFor(source.type);
    lowerInto(l, source, fresh);
    l.copy(place, fresh, l.sizeOf(source.type));
  }
  return { place };
}

function conditionalPlace(l: Lowering, e: ExprOf<'conditional'>): Place {
  const chosen = l.variable('ptr');
  const aligns: number[] = [];
  lowerConditional(l, e, (branch) => {
    const { address, align } = lowerPlace(l, branch);
    aligns.push(align);
    l.store(chosen, address);
  });
  return { address: l.load(chosen, 'ptr'), align: Math.min(...aligns) };
}

function existingPlace(l: Lowering, e: Expr, reading: boolean): Place | undefined {
  switch (e.kind) {
    case 'variable':
      return variablePlace(l, e.variable);
    case 'field':
      return fieldPlace(l, e, reading);
    case 'dereference':
      return l.pointee(lowerValue(l, e.operand), e.type);
    case 'index':
      return elementPlace(l, e, reading);
    case 'assocIndex':
      return lowerPlace(l, expandAssociative(e));
    case 'part':
      return l.placeAt(lowerPlace(l, e.base, reading), partIndex(e) * l.target.pointerSize);
    case 'repaint':
      return lowerPlace(l, e.operand, reading);
    case 'sequence':
      lowerSteps(l, e.steps);
      return lowerPlace(l, e.result, reading);
    case 'assign':
      return lowerAssignment(l, e).place;
    case 'call':
      return e.signature.ref ? l.pointee(lowerCall(l, e) ?? l.slot(0, 1).address, e.type) : undefined;
    case 'conditional':
      return isLvalue(e) ? conditionalPlace(l, e) : undefined;
    default:
      return undefined;
  }
}

/** An rvalue becomes a temporary. `reading`: nothing is written through the address, so a literal can stay in flash. */
export function lowerPlace(l: Lowering, e: Expr, reading = false): Place {
  const outer = l.enter(e);
  if (isBitfield(e) && !reading) throw new Error('the address of a bitfield is asked for');
  let place = isBitfield(e) ? undefined : existingPlace(l, e, reading);
  if (!place && reading && (isKind(e.type, 'array') || e.kind === 'precomputed') && isConstantData(e)) {
    const global = literalGlobal(l.unit, e);
    place = { address: addressOf(global), align: global.align };
  }
  place ??= materialize(l, e);
  l.noteAlignment(place, e.type);
  l.loc = outer;
  return place;
}
