// Traits that ask about types.

import {
  aggregateOf,
  baseOf,
  integerTraits,
  isArithmetic,
  isFloating,
  isIntegral,
  isScalar,
  isVoid,
} from '../../model/classify.ts';
import { qualify } from '../../model/qualifiers.ts';
import { speculativeScope, unevaluatedScope } from '../../model/scope.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import { CONST, sizeType, sliceOf, type Type, VOID } from '../../model/types.ts';
import { basesOf, inheritanceOffset, isAbstractClass, isDerivedFrom } from '../declarations/classes.ts';
import { layoutOf } from '../declarations/layout.ts';
import { hasCopyConstructor, hasPostblit, isCopyable, isPlainData } from '../declarations/special-members.ts';
import { aliasThisName } from '../expressions/alias-this.ts';
import { isZeroInitialized } from '../expressions/defaults.ts';
import { typeOfEntity } from '../expressions/resolve.ts';
import { hasPointers, sizeOf } from '../types/sizes.ts';
import { demangleType } from './demangle.ts';
import type { Query, TraitTable } from './query.ts';

/** True if there are arguments, and the type of each passes. */
function everyType(query: Query, test: (type: Type) => boolean): Entity {
  const types = query.all().map((entity) => typeOfEntity(entity, unevaluatedScope(query.scope)));
  return query.boolean(types.length > 0 && types.every((type) => type !== undefined && test(baseOf(type))));
}

/** A vector is of the same sort as its elements. */
function everyElement(query: Query, test: (type: Type) => boolean): Entity {
  return everyType(query, (type) => test(type.kind === 'vector' ? type.next : type));
}

function soleType(query: Query): Type {
  return query.asType(query.one());
}

function asClass(query: Query, entity: Entity): AggregateSymbol {
  const type = baseOf(query.asType(entity));
  return type.kind === 'class' ? type.symbol : query.expected('a class', entity);
}

function fieldPointerOffsets(aggregate: AggregateSymbol, at: number, query: Query): number[] {
  const { base } = basesOf(aggregate);
  const own = layoutOf(aggregate).fields.flatMap((field) => pointerOffsets(field.type, at + field.offset, query));
  return base ? [...fieldPointerOffsets(base, at, query), ...own] : own;
}

function pointerOffsets(declared: Type, at: number, query: Query): number[] {
  const { target } = query.scope.compilation;
  const type = baseOf(declared);
  if (!hasPointers(type) && !isVoid(type)) return [];
  if (type.kind === 'struct') return fieldPointerOffsets(type.symbol, at, query);
  if (type.kind !== 'array') return [type.kind === 'slice' ? at + target.pointerSize : at];
  const size = sizeOf(type.next, target);
  return Array.from({ length: type.length }, (_, i) => pointerOffsets(type.next, at + i * size, query)).flat();
}

/** The size, then one bit for each word that may hold a pointer. */
function pointerBitmap(query: Query): Entity {
  const { target } = query.scope.compilation;
  const type = baseOf(soleType(query));
  const isInstance = type.kind === 'class' && type.symbol.keyword === 'class';
  const size = isInstance ? layoutOf(type.symbol).size : sizeOf(type, target);
  const bitsPerWord = target.pointerSize * 8;
  const words = new Array<bigint>(Math.ceil(size / target.pointerSize / bitsPerWord)).fill(0n);
  for (const offset of isInstance ? fieldPointerOffsets(type.symbol, 0, query) : pointerOffsets(type, 0, query)) {
    const slot = Math.floor(offset / target.pointerSize);
    const index = Math.floor(slot / bitsPerWord);
    words[index] = (words[index] ?? 0n) | (1n << BigInt(slot % bitsPerWord));
  }
  const elements = [size, ...words].map((word) => query.size(word));
  return { kind: 'arrayLiteral', loc: query.loc, type: sliceOf(sizeType(target)), elements };
}

export const typeTraits: TraitTable = {
  isArithmetic: (query) => everyElement(query, isArithmetic),
  isFloating: (query) => everyElement(query, isFloating),
  isIntegral: (query) => everyElement(query, isIntegral),
  isScalar: (query) => everyElement(query, isScalar),
  isUnsigned: (query) => everyElement(query, (type) => integerTraits(type)?.signed === false),
  isStaticArray: (query) => everyType(query, (type) => type.kind === 'array'),
  isAssociativeArray: (query) => everyType(query, (type) => type.kind === 'assoc'),
  isAbstractClass: (query) => everyType(query, (type) => type.kind === 'class' && isAbstractClass(type.symbol)),
  isFinalClass: (query) =>
    everyType(query, (type) => type.kind === 'class' && type.symbol.attributes.storage.has('final')),
  isCopyable: (query) => query.boolean(isCopyable(soleType(query), speculativeScope(query.scope))),
  isPOD: (query) => query.boolean(isPlainData(soleType(query))),
  isZeroInit: (query) => query.boolean(isZeroInitialized(soleType(query), query.scope)),
  hasCopyConstructor: (query) => query.boolean(hasCopyConstructor(soleType(query))),
  hasPostblit: (query) => query.boolean(hasPostblit(soleType(query))),
  classInstanceSize: (query) => query.size(layoutOf(asClass(query, query.one())).size),
  classInstanceAlignment: (query) => query.size(layoutOf(asClass(query, query.one())).align),
  getPointerBitmap: pointerBitmap,

  getAliasThis(query) {
    const entity = query.one();
    const aggregate = entity.kind === 'type' && entity.type.kind !== 'enum' ? aggregateOf(entity.type) : undefined;
    const name = aggregate && aliasThisName(aggregate);
    return query.texts(name === undefined ? [] : [name]);
  },

  initSymbol(query) {
    const entity = query.one();
    const of = baseOf(query.asType(entity));
    if ((of.kind !== 'struct' && of.kind !== 'class') || of.symbol.keyword === 'interface') {
      return query.expected('a struct or a class', entity);
    }
    layoutOf(of.symbol);
    return { kind: 'initialImage', loc: query.loc, type: qualify(sliceOf(VOID), CONST), of };
  },

  interfaceOffset(query) {
    const [first, second] = query.two();
    const [derived, base] = [asClass(query, first), asClass(query, second)];
    if (!isDerivedFrom(derived, base)) query.expected(`an interface of \`${derived.name}\``, second);
    return query.size(inheritanceOffset(derived, base));
  },

  toType(query) {
    const text = query.asText(query.one());
    const type = demangleType(text, query.scope, query.loc) ?? query.fail(`finds no type that is mangled as "${text}"`);
    return { kind: 'type', loc: query.loc, type };
  },
};
