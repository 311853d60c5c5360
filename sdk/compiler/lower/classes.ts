// The static side of classes: vtables, the images that instances start as, and TypeInfo.

import type { MirGlobal, MirSymbol, StaticData } from '../mir/ir.ts';
import { aggregateOf, baseOf, typeKey } from '../model/classify.ts';
import { cached, present } from '../model/memo.ts';
import { printType, qualifiedName } from '../model/print.ts';
import type { AggregateSymbol, FunctionSymbol } from '../model/symbols.ts';
import type { ExprOf } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import {
  basesOf,
  fieldDefault,
  fillFields,
  hasBody,
  implementationOf,
  inheritanceOffset,
  isAbstractFunction,
  isCppClass,
  isDerivedFrom,
  layoutOf,
  mangleSymbol,
  mangleType,
  vtableOf,
  writtenSignature,
} from '../semantic/queries.ts';
import type { Location } from '../source/source-file.ts';
import { DataWriter, literalGlobal } from './static-data.ts';
import { forwarder, functionOf } from './symbols.ts';
import { deferredGlobal, externalGlobal, type Unit } from './unit.ts';

/** The methods of the class `owner`, as they are called through a reference to `view`, at `offset` in the object. */
export interface Vtable {
  readonly owner: AggregateSymbol;
  readonly view: AggregateSymbol;
  readonly offset: number;
}

/** The parts of a vtable that a program uses. */
export interface VtableUse {
  readonly classInfo: boolean;
  calls(index: number): boolean;
}

const EVERY_SLOT: VtableUse = { classInfo: true, calls: () => true };

/** D's vtables start with the class's TypeInfo, or with the interface's offset in the object. */
export function vtableHeaderSlots(aggregate: AggregateSymbol): number {
  return isCppClass(aggregate) ? 0 : 1;
}

/** What a conversion of a reference adds to it. */
export function upcastOffset(from: Type, to: Type): number {
  const [derived, base] = [baseOf(from), baseOf(to)];
  if (derived.kind !== 'class' || base.kind !== 'class' || base.symbol.keyword !== 'interface') return 0;
  return isDerivedFrom(derived.symbol, base.symbol) ? inheritanceOffset(derived.symbol, base.symbol) : 0;
}

function firstHolder(aggregate: AggregateSymbol, index: number): FunctionSymbol {
  const { base, interfaces } = basesOf(aggregate);
  const primary = base ?? (aggregate.keyword === 'interface' || isCppClass(aggregate) ? interfaces[0] : undefined);
  return primary && index < vtableOf(primary).length ? firstHolder(primary, index) : vtableOf(aggregate)[index];
}

/** A slot returns what its first method does; an override may return a class that implements that interface. */
export function covariantShift(fn: FunctionSymbol, view: AggregateSymbol, index: number): number {
  return upcastOffset(writtenSignature(fn).next, writtenSignature(firstHolder(view, index)).next);
}

export function methodInSlot({ owner, view }: Vtable, index: number): FunctionSymbol | undefined {
  const declared: FunctionSymbol | undefined = vtableOf(view)[index];
  const fn = view === owner ? declared : declared && implementationOf(owner, declared);
  return fn && isAbstractFunction(fn) && !hasBody(fn) ? undefined : fn;
}

function slotSymbol(unit: Unit, table: Vtable, index: number): MirSymbol | undefined {
  const { view, offset } = table;
  const fn = methodInSlot(table, index);
  if (!fn) return undefined;
  const shift = covariantShift(fn, view, index);
  if (offset === 0 && shift === 0) return functionOf(unit, fn);
  return cached(unit.madeFunctions, `thunk ${fn.id} ${offset} ${shift}`, () =>
    forwarder(
      unit,
      fn,
      true,
      (b) => [b.offset(b.parameters[0], b.size(-offset), 1), ...b.parameters.slice(1)],
      (b, result) => b.offsetUnlessNull(result, shift),
    ),
  );
}

/** Unused slots are null, and left out at the end. */
export function vtableData(unit: Unit, table: Vtable, use: VtableUse): StaticData {
  const { view } = table;
  const { pointerSize } = unit.target;
  const header = vtableHeaderSlots(view);
  const used = [...vtableOf(view).keys()].filter((index) => use.calls(index));
  const writer = new DataWriter(unit, Math.max(1, header + (used.at(-1) ?? -1) + 1) * pointerSize);
  if (header > 0) unit.abi.typeInfo.writeVtableHeader(writer, table, use);
  for (const index of used) {
    const symbol = slotSymbol(unit, table, index);
    if (symbol) writer.pointer(symbol, (header + index) * pointerSize);
  }
  return writer.finish();
}

export function memberNames(
  aggregate: AggregateSymbol,
  member: string,
): Pick<MirGlobal, 'name' | 'displayName' | 'loc'> {
  return {
    get name() {
      return `_D${mangleSymbol(aggregate)}${member.length}${member}Z`;
    },
    get displayName() {
      return `${qualifiedName(aggregate)}.${member}`;
    },
    loc: aggregate.loc,
  };
}

export function vtableGlobal(unit: Unit, table: Vtable): MirGlobal {
  const names = memberNames(table.owner, table.offset === 0 ? '__vtbl' : `__vtbl${table.offset}`);
  const symbol = deferredGlobal(names, unit.target.pointerSize, () => vtableData(unit, table, EVERY_SLOT));
  unit.vtables.set(symbol, table);
  return symbol;
}

function instanceData(unit: Unit, owner: AggregateSymbol): StaticData {
  const writer = new DataWriter(unit, layoutOf(owner).size);
  // An interface shares its vtable pointer with the first one that it extends.
  const views = new Map([[0, owner]]);
  const addInterfaces = (holder: AggregateSymbol, start: number): void => {
    for (const { symbol, offset } of layoutOf(holder).interfaces) {
      if (!views.has(start + offset)) views.set(start + offset, symbol);
      addInterfaces(symbol, start + offset);
    }
  };
  for (let part: AggregateSymbol | undefined = owner; part; part = basesOf(part).base) {
    writer.fields(layoutOf(part).fields, fillFields(part, [], fieldDefault), 0);
    addInterfaces(part, 0);
  }
  for (const [offset, view] of views) writer.pointer(vtableGlobal(unit, { owner, view, offset }), offset);
  return writer.finish();
}

/** The bytes that a new struct or class instance starts with. */
export function initialImage(unit: Unit, type: Type, loc: Location): MirGlobal {
  const base = baseOf(type);
  if (base.kind !== 'class') return literalGlobal(unit, { kind: 'defaultValue', loc, type: base });
  const { symbol } = base;
  return cached(unit.madeGlobals, `instance ${symbol.id}`, () =>
    deferredGlobal(memberNames(symbol, '__init'), layoutOf(symbol).align, () => instanceData(unit, symbol)),
  );
}

export function typeInfo(unit: Unit, type: Type, asClass: boolean, loc: Location): MirGlobal {
  return cached(unit.madeGlobals, `${asClass ? 'classinfo' : 'typeid'} ${typeKey(type)}`, () => {
    const ofType = {
      get name() {
        const name = `TypeInfo_${mangleType(type)}`;
        return `_D${name.length}${name}6__initZ`;
      },
      get displayName() {
        return `typeid(${printType(type)})`;
      },
      loc,
    };
    const described = asClass ? present(aggregateOf(type)) : undefined;
    const names = described
      ? memberNames(described, described.keyword === 'class' ? '__Class' : '__Interface')
      : ofType;
    if (!asClass && unit.abi.typeInfo.isDefinedByRuntime(type)) return externalGlobal(names.name, unit.target);
    return deferredGlobal(names, unit.target.pointerSize, () => unit.abi.typeInfo.data(type, asClass, loc));
  });
}

/** An interface has both a TypeInfo and a `classinfo`; the type of the expression tells which is meant. */
export function typeInfoGlobal(unit: Unit, { of, type, loc }: ExprOf<'typeInfo'>): MirGlobal {
  const isPlainClass = of.kind === 'class' && of.mod === 0 && of.symbol.keyword === 'class';
  const asClass = isPlainClass || (of.kind === 'class' && aggregateOf(type)?.name === 'TypeInfo_Class');
  return typeInfo(unit, asClass ? { ...of, mod: 0 } : of, asClass, loc);
}
