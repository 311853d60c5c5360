// The vtables of an image, and which of their slots its code calls through.

import { methodInSlot, type Vtable, type VtableUse, vtableData, vtableHeaderSlots } from '../lower/classes.ts';
import type { Unit } from '../lower/unit.ts';
import type { MirSymbol, StaticData, VirtualSlot } from '../mir/ir.ts';
import { cached } from '../model/memo.ts';
import type { AggregateSymbol, FunctionSymbol } from '../model/symbols.ts';
import { invariantHolders, isCppClass, isDerivedFrom } from '../semantic/queries.ts';

function sharesSlots(view: AggregateSymbol, home: AggregateSymbol): boolean {
  return (home.keyword === view.keyword || isCppClass(view)) && isDerivedFrom(view, home);
}

/** Its answers are about what has been reached so far. */
export class UsedVtables {
  readsClassInfo = false;
  private readonly calledSlots = new Map<AggregateSymbol, Set<number>>();

  constructor(
    private readonly unit: Unit,
    private readonly reached: ReadonlyMap<MirSymbol, unknown>,
  ) {}

  noteCall({ home, index }: VirtualSlot): void {
    cached(this.calledSlots, home, () => new Set<number>()).add(index);
  }

  all(): [MirSymbol, Vtable][] {
    return [...this.unit.vtables].filter(([symbol]) => this.reached.has(symbol));
  }

  usedSlots(table: Vtable): StaticData {
    const { view } = table;
    const called = [...this.calledSlots].filter(([home]) => sharesSlots(view, home));
    const isShared = isCppClass(view) && this.unit.compilation.options.foreignObjects;
    const use: VtableUse = {
      classInfo: this.readsClassInfo,
      calls: (index) => isShared || called.some(([, indices]) => indices.has(index)),
    };
    return vtableData(this.unit, table, use);
  }

  /** What the slot holds, which may be a thunk. */
  methodsIn({ home, index }: VirtualSlot): MirSymbol[] {
    const offset = (vtableHeaderSlots(home) + index) * this.unit.target.pointerSize;
    const use: VtableUse = { classInfo: false, calls: (slot) => slot === index };
    return this.withSlotsOf(home)
      .flatMap((table) => vtableData(this.unit, table, use).relocations)
      .flatMap((relocation) => (relocation.offset === offset ? relocation.symbol : []));
  }

  implementationsOf({ home, index }: VirtualSlot): FunctionSymbol[] {
    return [...new Set(this.withSlotsOf(home).flatMap((table) => methodInSlot(table, index) ?? []))];
  }

  /** Whether the image has objects of a derived class with an invariant of its own. */
  addInvariantsTo(base: AggregateSymbol): boolean {
    const known = invariantHolders(base).length;
    return this.all().some(([, { owner }]) => isDerivedFrom(owner, base) && invariantHolders(owner).length > known);
  }

  private withSlotsOf(home: AggregateSymbol): Vtable[] {
    return this.all().flatMap(([, table]) => (sharesSlots(table.view, home) ? table : []));
  }
}
