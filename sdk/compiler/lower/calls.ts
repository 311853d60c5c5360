// Lowers calls, and the function pointers and delegates that are made for later ones.

import { addressOf, NULL_POINTER, type Place } from '../mir/builder.ts';
import type { Operand } from '../mir/ir.ts';
import { present } from '../model/memo.ts';
import { contextOf, thisAggregate } from '../model/nesting.ts';
import { withoutConversions } from '../model/nodes.ts';
import type { FunctionSymbol } from '../model/symbols.ts';
import type { CallExpr, Expr, ExprOf } from '../model/tree.ts';
import { aggregateType, isByReference, type Parameter } from '../model/types.ts';
import { isFinalFunction, vtableIndex } from '../semantic/queries.ts';
import { fail, notImplemented } from '../source/diagnostic.ts';
import { builtinOf } from './builtins.ts';
import { covariantShift, typeInfoGlobal, upcastOffset, vtableHeaderSlots } from './classes.ts';
import { lowerInto, materialize } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import { isKind, isNoReturn, lowerFunctionType, passedTypeOf, takesArgumentTypes } from './representation.ts';
import { DataWriter, elementsOf, isConstantData } from './static-data.ts';
import { entryPoint, functionOf, takesContext } from './symbols.ts';
import { constantGlobal } from './unit.ts';
import { lowerEffects } from './unused-values.ts';
import { lowerValue } from './values.ts';
import { contextFor } from './variables.ts';

interface Callee {
  readonly code: Operand;
  readonly context: Operand | undefined;
  /** How far into the object that it returns the result points. */
  readonly shift: number;
}

function lowerContext(l: Lowering, fn: FunctionSymbol, receiver: Expr | undefined): Operand | undefined {
  const home = thisAggregate(fn);
  if (receiver && home) {
    if (isKind(receiver.type, 'struct')) return lowerPlace(l, receiver).address;
    return l.offsetUnlessNull(lowerValue(l, receiver), upcastOffset(receiver.type, aggregateType(home)));
  }
  if (receiver) lowerEffects(l, receiver);
  return takesContext(l.unit, fn) ? contextFor(l, contextOf(fn)) : undefined;
}

function namedCallee(l: Lowering, fn: FunctionSymbol, receiver: Expr | undefined, virtual: boolean): Callee {
  const context = lowerContext(l, fn, receiver);
  const index = virtual && !isFinalFunction(fn) ? vtableIndex(fn) : -1;
  if (index < 0 || !context) return { code: addressOf(functionOf(l.unit, fn)), context, shift: 0 };
  const home = present(thisAggregate(fn));
  l.need({ kind: 'virtualCall', home, index });
  const table = l.load(l.wordAt(context), 'ptr');
  const code = l.load(l.wordAt(table, (vtableHeaderSlots(home) + index) * l.target.pointerSize), 'ptr');
  l.virtualCallees.set(code, { home, index });
  return { code, context, shift: covariantShift(fn, home, index) };
}

function computedCallee(l: Lowering, callee: Expr): Callee {
  // A literal that is called where it stands needs no delegate.
  if (callee.kind === 'function' && callee.fn.role === 'literal') return namedCallee(l, callee.fn, undefined, false);
  if (isKind(callee.type, 'function')) return { code: lowerPlace(l, callee).address, context: undefined, shift: 0 };
  const value = lowerValue(l, callee);
  if (value.type !== 'delegate') return { code: value, context: undefined, shift: 0 };
  return { code: l.half(value, 1), context: l.half(value, 0), shift: 0 };
}

export function lowerFunctionValue(l: Lowering, e: ExprOf<'function'>): Operand {
  const { fn, receiver } = e;
  // No D file shows this: an earlier check refuses every known way here.
  if (builtinOf(fn)) fail('no-address', e.loc, `\`${fn.name}\` is built into the compiler, and has no address`);
  if (!isKind(e.type, 'delegate')) {
    if (receiver) lowerEffects(l, receiver);
    return addressOf(entryPoint(l.unit, fn, false));
  }
  const { code, context, shift } = namedCallee(l, fn, receiver, e.virtual);
  if (shift !== 0) notImplemented(e.loc, 'a delegate to a method that overrides one that returns an interface');
  if (!context) return l.pair('delegate', NULL_POINTER, addressOf(entryPoint(l.unit, fn, true)));
  const endsWithCall = fn.role === 'lazyArgument' || fn.role === 'loopBody';
  if (l.fn && !endsWithCall && contextOf(fn)?.kind === 'function') l.need({ kind: 'closure', site: e });
  return l.pair('delegate', context, code);
}

function lowerArgument(l: Lowering, argument: Expr, parameter: Parameter | undefined): Operand {
  if (parameter && isByReference(parameter)) return lowerPlace(l, argument).address;
  if (l.inMemory(argument.type)) {
    const copy = l.slotFor(argument.type);
    lowerInto(l, argument, copy);
    return copy.address;
  }
  if (
    argument.kind === 'arrayLiteral' &&
    argument.lifetime === 'scope' &&
    isKind(argument.type, 'slice') &&
    !isConstantData(argument)
  ) {
    return l.pair('slice', l.size(argument.elements.length), materialize(l, elementsOf(argument)).address);
  }
  return lowerValue(l, argument);
}

/** `_arguments` is static data, so the callee may keep it. */
function lowerArgumentTypes(l: Lowering, types: Expr): Operand {
  if (types.kind !== 'arrayLiteral' || types.elements.length === 0) return lowerValue(l, types);
  const { pointerSize } = l.target;
  const writer = new DataWriter(l.unit, types.elements.length * pointerSize);
  for (const [i, element] of types.elements.entries()) {
    const info = withoutConversions(element);
    if (info.kind === 'typeInfo') writer.pointer(typeInfoGlobal(l.unit, info), i * pointerSize);
    else writer.value(element, i * pointerSize);
  }
  return l.pair(
    'slice',
    l.size(types.elements.length),
    addressOf(constantGlobal('arguments', writer.finish(), pointerSize)),
  );
}

/** Gives the result if it is a register value or a reference. An aggregate is built at `destination`. */
export function lowerCall(l: Lowering, e: CallExpr, destination?: Place): Operand | undefined {
  const builtin = e.fn && builtinOf(e.fn);
  if (builtin) return builtin(l, e, destination);
  const { code, context, shift } = e.fn
    ? namedCallee(l, e.fn, e.receiver, e.virtual)
    : computedCallee(l, present(e.callee));
  const signature = lowerFunctionType(e.signature, context !== undefined, l.target);
  const { parameters } = e.signature;
  const hidden = takesArgumentTypes(e.signature) ? 1 : 0;
  const values = e.arguments.map((argument, i) =>
    i < hidden ? lowerArgumentTypes(l, argument) : lowerArgument(l, argument, parameters[i - hidden]),
  );
  const variadicTypes = e.arguments.slice(hidden + parameters.length).map(({ type }) => passedTypeOf(type, l.target));
  const resultAddress = signature.result?.kind === 'aggregate' ? (destination ?? l.slotFor(e.type)).address : undefined;
  const result = l.call(code, signature, context ? [context, ...values] : values, resultAddress, variadicTypes);
  if (isNoReturn(e.signature.next)) l.terminate({ op: 'unreachable' });
  return result && l.offsetUnlessNull(result, -shift);
}
