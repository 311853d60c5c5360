// Where variables are: in a slot, in a global, or in a frame that is found through the chain of contexts.

import { addressOf, NULL_POINTER, type Place } from '../mir/builder.ts';
import type { MirGlobal, Operand } from '../mir/ir.ts';
import { cached, present } from '../model/memo.ts';
import { type Context, contextOf, ownerFunction } from '../model/nesting.ts';
import { isMutable } from '../model/qualifiers.ts';
import type { FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { Expr } from '../model/tree.ts';
import { initializerOf, isDerivedFrom, layoutOf, variableType } from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import { frameOf, holdsAddress, isInResult, storageOf } from './frames.ts';
import { lowerInto } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import { DataWriter } from './static-data.ts';
import { globalOf, variableAlign } from './symbols.ts';
import { constantGlobal, type Unit } from './unit.ts';

/** The contexts to pass through on the way out to `wanted`; undefined if it is not around `from`. */
function chainTo(from: FunctionSymbol, wanted: Context): Context[] | undefined {
  const chain: Context[] = [];
  for (let at: Context | undefined = from; at; at = contextOf(at)) {
    if (at === wanted || (at.kind === 'aggregate' && wanted.kind === 'aggregate' && isDerivedFrom(at, wanted)))
      return chain;
    chain.push(at);
  }
  return undefined;
}

function reachContext(l: Lowering, wanted: Context): Operand | undefined {
  const chain = l.fn && chainTo(l.fn, wanted);
  if (!chain) return undefined;
  let pointer = chain.length === 0 ? l.frame : l.context;
  for (const link of chain.slice(1)) {
    if (link.kind === 'aggregate') pointer = l.load(l.wordAt(pointer, present(layoutOf(link).context).offset), 'ptr');
    else if (!frameOf(l.unit, link).omitted) pointer = l.load(l.wordAt(pointer), 'ptr');
  }
  return pointer;
}

/** Stands for the frame of a function that is not running, so that an attempt to use it is a clear error. */
function absentFrame(unit: Unit, fn: FunctionSymbol): MirGlobal {
  return cached(unit.madeGlobals, `frame ${fn.id}`, () => {
    // It has no variables, but leads on to the frame around it.
    const outer = contextOf(fn);
    const link = new DataWriter(unit, outer ? unit.target.pointerSize : 0);
    if (outer?.kind === 'function' && frameOf(unit, fn).omitted) return absentFrame(unit, outer);
    if (outer?.kind === 'function') link.pointer(absentFrame(unit, outer), 0);
    const symbol = {
      ...constantGlobal('frame', link.finish(), unit.target.pointerSize),
      constant: outer !== undefined,
      description: `the local variables of \`${fn.name}\``,
    };
    unit.placeholders.add(symbol);
    return symbol;
  });
}

/** The frame or the `this` that something declared in `wanted` runs with. */
export function contextFor(l: Lowering, wanted: Context | undefined): Operand {
  if (!l.fn && wanted?.kind === 'function') return addressOf(absentFrame(l.unit, wanted));
  return (wanted && reachContext(l, wanted)) ?? NULL_POINTER;
}

export function frameCell(l: Lowering, variable: VariableSymbol): Place | undefined {
  const owner = l.fn && ownerFunction(variable);
  if (!owner || !(owner === l.fn ? frameOf(l.unit, owner).has(variable) : variable.captured)) return undefined;
  const frame = reachContext(l, owner);
  if (!frame) return undefined;
  const address = l.offset(frame, l.size(frameOf(l.unit, owner).offsetOf(variable)), 1);
  const { align } = storageOf(variable);
  return { address: isInResult(l.unit, variable) ? l.load(l.wordAt(address), 'ptr') : address, align };
}

/** New storage for the variable, unless it has its place in a frame. */
export function startVariable(l: Lowering, variable: VariableSymbol): Place {
  const shared = frameCell(l, variable);
  if (shared) return shared;
  const cell = holdsAddress(variable) ? l.variable('ptr') : l.slotFor(variableType(variable), variableAlign(variable));
  l.cells.set(variable, cell);
  return cell;
}

/** The variable's own storage, which for a reference holds an address. */
export function cellOf(l: Lowering, variable: VariableSymbol): Place {
  return l.cells.get(variable) ?? startVariable(l, variable);
}

export function initializeCell(l: Lowering, cell: Place, variable: VariableSymbol, value: Expr): void {
  if (holdsAddress(variable)) l.store(cell, lowerPlace(l, value).address);
  else lowerInto(l, value, cell);
}

/** A read-only local of a function that is not running is worth what its initialiser is. */
function constantPlace(l: Lowering, variable: VariableSymbol): Place {
  const type = variableType(variable);
  const isFixed = variable.role === 'local' && !isMutable(type) && !holdsAddress(variable);
  const value =
    variable.role === 'manifest' ? initializerOf(variable) : isFixed ? variable.initializer.peek() : undefined;
  if (!value) {
    const what = variable.role === 'temporary' ? 'a value that is computed at run time' : `\`${variable.name}\``;
    // No D file shows this: an earlier check refuses every known way here.
    fail(
      'no-context',
      l.loc,
      l.fn ? `\`${l.fn.name}\` has no access to ${what}` : `cannot read ${what} at compile time`,
    );
  }
  const place = l.slotFor(type);
  lowerInto(l, value, place);
  return place;
}

export function variablePlace(l: Lowering, variable: VariableSymbol): Place {
  if (variable.role === 'global') {
    const global = globalOf(l.unit, variable);
    return { address: addressOf(global), align: global.align };
  }
  const isOwn = l.fn !== undefined && variable.role !== 'manifest' && ownerFunction(variable) === l.fn;
  const cell = l.cells.get(variable) ?? (isOwn ? startVariable(l, variable) : frameCell(l, variable));
  if (!cell) return constantPlace(l, variable);
  return holdsAddress(variable) ? l.pointee(l.load(cell, 'ptr'), variableType(variable)) : cell;
}
