// TypeInfo for dmetal's own `object.d`, whose D code builds it at compile time.

import type { MirGlobal, StaticData } from '../../mir/ir.ts';
import { present } from '../../model/memo.ts';
import { repaint } from '../../model/nodes.ts';
import { qualify } from '../../model/qualifiers.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import { aggregateType, CONST, type Type } from '../../model/types.ts';
import { callRuntime } from '../../semantic/queries.ts';
import type { Location } from '../../source/source-file.ts';
import { typeInfo, type Vtable, type VtableUse } from '../classes.ts';
import type { DataWriter } from '../static-data.ts';
import type { Unit } from '../unit.ts';
import type { TypeInfoLayout } from './runtime-abi.ts';

export class DmetalTypeInfo implements TypeInfoLayout {
  readonly exportsClasses = false;

  constructor(private readonly unit: Unit) {}

  classInfo(aggregate: AggregateSymbol): MirGlobal {
    return typeInfo(this.unit, aggregateType(aggregate), true, aggregate.loc);
  }

  writeVtableHeader(writer: DataWriter, { owner, view, offset }: Vtable, use: VtableUse): void {
    if (view !== owner) writer.integer(BigInt(offset), 0, this.unit.target.pointerSize);
    else if (use.classInfo) writer.pointer(this.classInfo(owner), 0);
  }

  isDefinedByRuntime(): boolean {
    return false;
  }

  data(type: Type, asClass: boolean, loc: Location): StaticData {
    const { unit } = this;
    const call = callRuntime('typeinfo', asClass ? 'describeClass' : 'describe', [type], [], loc, unit.scope);
    const [{ symbol }] = unit.run(repaint(call, qualify(call.type, CONST))).relocations;
    return present(symbol.kind === 'global' ? symbol.data() : undefined);
  }
}
