// The state of lowering one function, or one expression for CTFE.

import { Builder, NULL_POINTER, type Place } from '../mir/builder.ts';
import type { Exit, Operand, Signature, ValueType, VirtualSlot } from '../mir/ir.ts';
import { cached } from '../model/memo.ts';
import { quoted } from '../model/print.ts';
import type { FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import type { Expr, Label } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import { alignOf, sizeOf } from '../semantic/queries.ts';
import { notImplemented } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import type { BitPlace } from './bitfields.ts';
import { Cleanups } from './cleanups.ts';
import { chainExceptions } from './exception-chaining.ts';
import { registerTypeOf } from './representation.ts';
import { type Need, noteOutsideFunctions, type Unit } from './unit.ts';

export class Lowering extends Builder {
  /** The storage of the variables that are not in a frame. */
  readonly cells = new Map<VariableSymbol, Place>();
  /** The temporaries that refer to a bitfield, and so cannot hold an address. */
  readonly boundBits = new Map<VariableSymbol, BitPlace>();
  /** The places that are less aligned than their type is. */
  readonly packedPlaces: Place[] = [];
  readonly virtualCallees = new Map<Operand, VirtualSlot>();
  readonly cleanups: Cleanups = new Cleanups(this, (first, second) => chainExceptions(this, first, second));
  /** What the function was given: `this`, or the frame around it. */
  context: Operand = NULL_POINTER;
  /** What it gives to the functions nested in it. */
  frame: Operand = NULL_POINTER;
  checksBounds = true;
  /** Where a failed assert goes on, in an `in` contract that has an alternative. */
  nextAlternative: Label | undefined;
  /** Holds the flags and the registers on the way from one piece of DMD-style assembly to another. */
  assemblySaveArea: Place | undefined;

  constructor(
    readonly unit: Unit,
    readonly fn: FunctionSymbol | undefined,
    signature: Signature,
    loc: Location,
  ) {
    super(unit.target, signature, loc);
    if (fn) unit.loweredFunctions.add(fn);
  }

  override terminate(exit: Exit): void {
    const isCheck = exit.op === 'fail' && exit.check !== 'halt' && this.current;
    if (isCheck) this.unit.abi.failCheck(this, exit, () => super.terminate(exit));
    else super.terminate(exit);
  }

  /** Moves to the expression, and gives the position to return to. */
  enter(e: Expr): Location {
    const outer = this.loc;
    this.loc = e.loc;
    if (!this.fn) noteOutsideFunctions(this.unit, e);
    if (e.written === 'classInfo' && e.kind !== 'typeInfo') this.need({ kind: 'classInfo' });
    return outer;
  }

  need(need: Need): void {
    if (this.current) cached(this.unit.needs, this.current, (): Need[] => []).push(need);
  }

  sizeOf(type: Type): number {
    return sizeOf(type, this.target);
  }

  alignOf(type: Type): number {
    return alignOf(type, this.target);
  }

  inMemory(type: Type): boolean {
    return registerTypeOf(type, this.target) === undefined;
  }

  registerType(type: Type): ValueType {
    return registerTypeOf(type, this.target) ?? notImplemented(this.loc, `computing with ${quoted(type)}`);
  }

  slotFor(type: Type, align = this.alignOf(type)): Place {
    return this.slot(this.sizeOf(type), align, registerTypeOf(type, this.target));
  }

  /** Its address may go where only its type is known, and `realign` must follow it there. */
  noteAlignment(place: Place, type: Type): void {
    if (place.align < this.pointee(place.address, type).align) this.packedPlaces.push(place);
  }

  /** The place that a pointer to `type` points to. */
  pointee(address: Operand, type: Type): Place {
    const isOpaque = type.kind === 'struct' && !type.symbol.syntax.members;
    return { address, align: isOpaque ? 1 : this.alignOf(type) };
  }
}
