// Builds values in the memory where they are to live, and destroys them.

import { addressOf, type Place } from '../mir/builder.ts';
import type { MirGlobal } from '../mir/ir.ts';
import { aggregateOf, baseOf, equivalent } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import { quoted } from '../model/print.ts';
import type { Expr, ExprOf } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import {
  defaultValue,
  destructorOf,
  isZeroInitialized,
  layoutOf,
  needsDestruction,
  signatureOf,
} from '../semantic/queries.ts';
import { fail, notImplemented } from '../source/diagnostic.ts';
import { bitsAt } from './bitfields.ts';
import { lowerCall } from './calls.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import { cSignature, hasNoValue, isKind, isNoReturn, nextType, POINTER } from './representation.ts';
import { isConstantData, literalGlobal } from './static-data.ts';
import { functionOf } from './symbols.ts';
import { constantGlobal } from './unit.ts';
import { lowerConditional, lowerEffects, lowerSteps } from './unused-values.ts';
import { lowerValue } from './values.ts';
import { frameCell } from './variables.ts';

/** A run of equal bytes at the end of a constant is filled in, rather than kept in flash, from this length on. */
const MIN_FILLED_TAIL = 32;

export function destroy(l: Lowering, place: Place, type: Type): void {
  const base = baseOf(type);
  if (base.kind === 'array' && needsDestruction(base)) {
    l.repeat(l.size(base.length), true, (index) =>
      destroy(l, l.elementAt(place, index, l.sizeOf(base.next)), base.next),
    );
  } else if (base.kind === 'struct' && needsDestruction(base)) {
    const destructor = present(destructorOf(base.symbol));
    const convention = signatureOf(destructor).linkage === 'D' ? 'D' : 'C';
    const signature = { ...cSignature(undefined, [POINTER]), convention, hasContext: true } as const;
    l.call(addressOf(functionOf(l.unit, destructor)), signature, [place.address]);
  }
}

/** A temporary that holds the rvalue until the end of the full expression. */
export function materialize(l: Lowering, e: Expr): Place {
  const place = l.slotFor(e.type);
  lowerInto(l, e, place);
  if (needsDestruction(e.type)) l.cleanups.addTemporary(() => destroy(l, place, e.type));
  return place;
}

export function copyConstant(l: Lowering, place: Place, global: MirGlobal): void {
  const { bytes, relocations } = present(global.data());
  const last = bytes.at(-1) ?? 0;
  const afterPointers = relocations.length > 0 ? present(relocations.at(-1)).offset + l.target.pointerSize : 0;
  const varied = Math.max(afterPointers, bytes.findLastIndex((byte) => byte !== last) + 1);
  const head = Math.ceil(varied / global.align) * global.align;
  if (head > 0 && (!l.unit.abi.fillsConstantTails || bytes.length - head < MIN_FILLED_TAIL)) {
    l.copy(place, { address: addressOf(global), align: global.align }, bytes.length);
    return;
  }
  const start = constantGlobal('literal', { bytes: bytes.subarray(0, head), relocations }, global.align);
  l.copy(place, { address: addressOf(start), align: global.align }, head);
  l.fill(l.placeAt(place, head), last, bytes.length - head);
}

function buildDefault(l: Lowering, e: Expr, place: Place): void {
  const type = baseOf(e.type);
  if (isZeroInitialized(type, l.unit.scope)) l.fill(place, 0, l.sizeOf(type));
  else if (type.kind === 'array') {
    const element = defaultValue(type.next, e.loc, l.unit.scope);
    const stride = l.sizeOf(type.next);
    if (element.kind === 'integer' && stride === 1) l.fill(place, Number(element.value), type.length);
    else l.repeat(l.size(type.length), false, (index) => lowerInto(l, element, l.elementAt(place, index, stride)));
  } else copyConstant(l, place, literalGlobal(l.unit, e));
}

function buildStruct(l: Lowering, e: ExprOf<'structLiteral'>, place: Place): void {
  const { fields, size } = layoutOf(present(aggregateOf(e.type)));
  const isSolid = fields.every((field, i) => e.fields[i] && !field.bits && !field.overlapped);
  if (!isSolid || fields.reduce((sum, field) => sum + field.size, 0) < size) l.fill(place, 0, size);
  for (const [i, field] of fields.entries()) {
    const value = e.fields[i];
    if (!value) continue;
    const at = l.placeAt(place, field.offset);
    // What a field's default points to is static data, which all values of the struct share.
    const isDefault = value.kind !== 'defaultValue' && value === field.variable.initializer.peek();
    if (field.bits) bitsAt(l, at, field).store(lowerValue(l, value));
    else if (isDefault && !isConstantData(value)) copyConstant(l, at, literalGlobal(l.unit, value));
    else lowerInto(l, value, at);
  }
}

export function buildElements(l: Lowering, { elements, type }: ExprOf<'arrayLiteral'>, place: Place): void {
  const stride = l.sizeOf(nextType(type));
  for (const [i, element] of elements.entries()) lowerInto(l, element, l.placeAt(place, i * stride));
}

export function runBuild(l: Lowering, { variable, steps, type }: ExprOf<'build'>, place: Place): void {
  const shared = frameCell(l, variable);
  if (!shared) l.cells.set(variable, place);
  lowerSteps(l, steps);
  if (shared) l.copy(place, shared, l.sizeOf(type));
}

export function refuseArrayOperation(e: Expr): void {
  if (e.written === 'arrayOperation')
    fail('array-operation', e.loc, 'an array operation needs a slice, such as `a[]`, to be assigned to');
}

function buildInMemory(l: Lowering, e: Expr, place: Place): void {
  if (e.kind === 'defaultValue') buildDefault(l, e, place);
  else if (e.kind !== 'repaint' && isConstantData(e)) copyConstant(l, place, literalGlobal(l.unit, e));
  else if (e.kind === 'structLiteral') buildStruct(l, e, place);
  else if (e.kind === 'arrayLiteral') buildElements(l, e, place);
  else if (e.kind === 'conditional') lowerConditional(l, e, (branch) => lowerInto(l, branch, place));
  else if (e.kind === 'sequence') {
    lowerSteps(l, e.steps);
    lowerInto(l, e.result, place);
  } else if (e.kind === 'repaint' || e.kind === 'cast') {
    const computes =
      e.kind === 'cast' && isKind(e.type, 'basic') && !equivalent(baseOf(e.type), baseOf(e.operand.type));
    if (computes && !isNoReturn(e.operand.type)) notImplemented(e.loc, `computing with ${quoted(e.type)}`);
    lowerInto(l, e.operand, place);
  } else if (e.kind === 'build' || (e.kind === 'call' && !e.signature.ref)) {
    // A function takes its `this` and its result to be aligned, which a field of a packed struct may not be.
    const site = place.align < l.alignOf(e.type) ? l.slotFor(e.type) : place;
    if (e.kind === 'build') runBuild(l, e, site);
    else lowerCall(l, e, site);
    if (site !== place) l.copy(place, site, l.sizeOf(e.type));
  } else if (['variable', 'field', 'dereference', 'index', 'assocIndex', 'assign', 'call'].includes(e.kind)) {
    l.copy(place, lowerPlace(l, e, true), l.sizeOf(e.type));
  } else {
    refuseArrayOperation(e);
    notImplemented(e.loc, `computing with ${quoted(e.type)}`);
  }
}

/** `place` holds no value yet, and takes this one over: an rvalue is built there, and an lvalue is copied. */
export function lowerInto(l: Lowering, e: Expr, place: Place): void {
  const outer = l.enter(e);
  if (hasNoValue(e.type)) lowerEffects(l, e);
  else if (l.inMemory(e.type)) buildInMemory(l, e, place);
  else l.store(place, lowerValue(l, e));
  l.loc = outer;
}
