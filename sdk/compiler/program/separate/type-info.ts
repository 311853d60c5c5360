// TypeInfo for a project's own `object.d`. As in ldc2, fields are known by their position and not by their name.

import type { TypeInfoLayout } from '../../lower/abi/runtime-abi.ts';
import { initialImage, typeInfo, type Vtable, vtableGlobal } from '../../lower/classes.ts';
import { cSignature } from '../../lower/representation.ts';
import { DataWriter, literalGlobal } from '../../lower/static-data.ts';
import { functionOf } from '../../lower/symbols.ts';
import { constantGlobal, deferredGlobal, type Unit } from '../../lower/unit.ts';
import type { MirGlobal, MirSymbol, StaticData } from '../../mir/ir.ts';
import { aggregateOf, enumBase } from '../../model/classify.ts';
import { cached } from '../../model/memo.ts';
import { qualifiedName } from '../../model/print.ts';
import { unqualified, withMod } from '../../model/qualifiers.ts';
import type { AggregateSymbol, FunctionSymbol } from '../../model/symbols.ts';
import { aggregateType, IMMUTABLE, SHARED, type StructType, type Type } from '../../model/types.ts';
import {
  alignOf,
  basesOf,
  defaultValue,
  destructorOf,
  hasPointers,
  innerScope,
  isAbstractClass,
  isCppClass,
  isZeroInitialized,
  layoutOf,
  loadModule,
  mangleType,
  objectClass,
  postblitOf,
  pragmaOf,
  searchAggregate,
  searchTable,
  sizeOf,
  typeInfoOf,
  vtableOf,
} from '../../semantic/queries.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { recordOf, stringWords, type Word, writeWords } from './records.ts';

const CLASS_FLAGS = {
  noPointers: 2,
  hasOffTi: 4,
  hasCtor: 8,
  hasTypeInfo: 32,
  isAbstract: 64,
  isCpp: 128,
  hasDtor: 256,
};
/** The runtime has a class for each of these, such as `TypeInfo_Ai`, whose initial image is the TypeInfo. */
const BUILT_IN = /^(n|A?[a-w]|A[xy]a)$/;

/** For each field of a TypeInfo class, its words. */
type Fields = readonly (readonly Word[])[];

export class ProjectTypeInfo implements TypeInfoLayout {
  readonly exportsClasses = true;

  constructor(private readonly unit: Unit) {}

  classInfo(aggregate: AggregateSymbol): MirGlobal | undefined {
    const { unit } = this;
    const runtime = innerScope(loadModule(unit.compilation, ['object'], undefined));
    const isWanted = !unit.compilation.options.separate?.betterC && !pragmaOf(aggregate, 'LDC_no_typeinfo');
    const exists = isWanted && searchTable(runtime.table, 'TypeInfo_Class') !== undefined;
    return exists ? typeInfo(unit, aggregateType(aggregate), true, aggregate.loc) : undefined;
  }

  writeVtableHeader(writer: DataWriter, table: Vtable): void {
    const first = table.view === table.owner ? this.classInfo(table.owner) : this.interfaceRecord(table);
    if (first) writer.pointer(first, 0);
  }

  /** An `object.Interface`. */
  private interfaceRecord(table: Vtable): MirGlobal {
    const { unit } = this;
    const { owner, offset } = table;
    return cached(unit.madeGlobals, `interface record ${owner.id} ${offset}`, () => {
      const names = { name: 'interface', displayName: 'interface', loc: owner.loc };
      const record = deferredGlobal(names, unit.target.pointerSize, () => recordOf(unit, this.interfaceWords(table)));
      return Object.assign(record, { binding: 'private' as const });
    });
  }

  isDefinedByRuntime(type: Type): boolean {
    return BUILT_IN.test(mangleType(type));
  }

  data(type: Type, asClass: boolean, loc: Location): StaticData {
    const { unit } = this;
    const described = aggregateOf(type);
    if (asClass && described)
      return this.instance(objectClass(unit.scope, 'TypeInfo_Class', loc), this.ofClass(described));
    const infoClass = aggregateOf(typeInfoOf(type, loc, unit.scope).type);
    // No D file shows this: it needs separate compilation and a project's own runtime.
    return this.instance(
      infoClass ?? fail('runtime-mismatch', loc, '`object.TypeInfo` must be a class'),
      this.ofType(type, loc),
    );
  }

  private instance(infoClass: AggregateSymbol, values: Fields): StaticData {
    const { unit } = this;
    const { pointerSize } = unit.target;
    const writer = new DataWriter(unit, layoutOf(infoClass).size);
    writer.pointer(vtableGlobal(unit, { owner: infoClass, view: infoClass, offset: 0 }), 0);
    const fieldsOf = (part: AggregateSymbol | undefined): { offset: number; size: number }[] =>
      part ? [...fieldsOf(basesOf(part).base), ...layoutOf(part).fields] : [];
    // The members of a union are one field.
    const fields = fieldsOf(infoClass).filter((field, i, all) => field.offset !== all[i - 1]?.offset);
    for (const [i, { offset, size }] of fields.slice(0, values.length).entries()) {
      const words = values[i];
      const isAddress = words.some((word) => typeof word === 'object');
      if (isAddress && size !== words.length * pointerSize) {
        // No D file shows this: it needs separate compilation and a project's own runtime.
        fail(
          'runtime-mismatch',
          infoClass.loc,
          `field ${i + 1} of \`${infoClass.name}\` is not the one that ldc2 1.30 expects there`,
        );
      }
      writeWords(unit, writer, words, offset);
    }
    return writer.finish();
  }

  private reference(type: Type, loc: Location): Word[] {
    const isClass = type.kind === 'class' && type.mod === 0 && type.symbol.keyword === 'class';
    return [typeInfo(this.unit, type, isClass, loc)];
  }

  private ofType(type: Type, loc: Location): Fields {
    const { unit } = this;
    if (type.mod) {
      const isPartlyShared = type.mod & SHARED && !(type.mod & IMMUTABLE);
      return [this.reference(isPartlyShared ? withMod(type, type.mod & ~SHARED) : unqualified(type), loc)];
    }
    switch (type.kind) {
      case 'pointer':
      case 'slice':
        return [this.reference(type.next, loc)];
      case 'array':
        return [this.reference(type.next, loc), [type.length]];
      case 'vector':
        return [this.reference({ ...type, kind: 'array' }, loc)];
      case 'assoc':
        return [this.reference(type.next, loc), this.reference(type.key, loc)];
      case 'function':
        return [this.reference(type.next, loc), stringWords(unit, mangleType(type), loc)];
      case 'delegate':
        return [this.reference(type.next.next, loc), stringWords(unit, mangleType(type), loc)];
      case 'enum': {
        const image = isZeroInitialized(type, unit.scope) ? [] : this.initializer(type, loc);
        return [
          this.reference(enumBase(type.symbol), loc),
          stringWords(unit, qualifiedName(type.symbol, true), loc),
          image,
        ];
      }
      case 'struct':
        return this.ofStruct(type, loc);
      case 'class':
        return [[this.classInfo(type.symbol)]];
      default:
        return [];
    }
  }

  /** A null pointer stands for zeros. */
  private initializer(type: Type, loc: Location): Word[] {
    const { unit } = this;
    const image = isZeroInitialized(type, unit.scope)
      ? undefined
      : literalGlobal(unit, defaultValue(type, loc, unit.scope));
    return [sizeOf(type, unit.target), image];
  }

  private code(fn: FunctionSymbol | undefined): Word[] {
    return [fn && functionOf(this.unit, fn)];
  }

  /** Null would tell the runtime to go by the bytes, which is wrong for a struct that has the member. */
  private trapFor(struct: AggregateSymbol, member: string): Word[] {
    const { unit } = this;
    const trap = (): MirSymbol =>
      cached(unit.madeFunctions, 'absent operation', () =>
        unit.generate('absent', cSignature(undefined, []), struct.loc, (b) =>
          b.terminate({ op: 'fail', check: 'halt', message: undefined }),
        ),
      );
    return searchAggregate(struct, member) ? [trap()] : [];
  }

  private ofStruct(type: StructType, loc: Location): Fields {
    const { unit } = this;
    const { symbol } = type;
    const name = stringWords(unit, mangleType(type), loc);
    if (!symbol.syntax.members) return [name];
    const pointers = Number(hasPointers(type));
    return [
      name,
      this.initializer(type, loc),
      ...['toHash', 'opEquals', 'opCmp', 'toString'].map((member) => this.trapFor(symbol, member)),
      [pointers],
      this.code(destructorOf(symbol)),
      this.code(postblitOf(symbol)),
      [alignOf(type, unit.target)],
    ];
  }

  private vtableWords(table: Vtable): Word[] {
    return [vtableOf(table.view).length + (isCppClass(table.view) ? 0 : 1), vtableGlobal(this.unit, table)];
  }

  private interfaceWords(table: Vtable): Word[] {
    const methods = table.owner.keyword === 'interface' ? [0, 0] : this.vtableWords(table);
    return [this.classInfo(table.view), ...methods, table.offset];
  }

  private ofClass(owner: AggregateSymbol): Fields {
    const { unit } = this;
    const { loc } = owner;
    const { base } = basesOf(owner);
    const { interfaces, size, fields } = layoutOf(owner);
    const listed = interfaces.flatMap(({ symbol, offset }) => this.interfaceWords({ owner, view: symbol, offset }));
    const list = constantGlobal('interfaces', recordOf(unit, listed), unit.target.pointerSize);
    const [name, implemented] = [
      stringWords(unit, qualifiedName(owner, true), loc),
      listed.length > 0 ? [interfaces.length, list] : [],
    ];
    const always = CLASS_FLAGS.hasOffTi | CLASS_FLAGS.hasTypeInfo | (isCppClass(owner) ? CLASS_FLAGS.isCpp : 0);
    if (owner.keyword === 'interface') return [[], name, [], implemented, [], [], [], [always]];
    const inChain = (part: AggregateSymbol | undefined): boolean =>
      part !== undefined && (destructorOf(part) !== undefined || inChain(basesOf(part).base));
    const flags =
      always |
      (basesOf(base ?? owner).base || fields.some(({ type }) => hasPointers(type)) ? 0 : CLASS_FLAGS.noPointers) |
      (searchAggregate(owner, '__ctor') ? CLASS_FLAGS.hasCtor : 0) |
      (isAbstractClass(owner) ? CLASS_FLAGS.isAbstract : 0) |
      (inChain(owner) ? CLASS_FLAGS.hasDtor : 0);
    return [
      [size, initialImage(unit, aggregateType(owner), loc)],
      name,
      this.vtableWords({ owner, view: owner, offset: 0 }),
      implemented,
      [base && this.classInfo(base)],
      this.code(destructorOf(owner)),
      [],
      [flags],
    ];
  }
}
