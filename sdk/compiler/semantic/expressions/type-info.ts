// `typeid` and `classinfo`.

import { aggregateOf } from '../../model/classify.ts';
import { asRvalue, dereference, sequence } from '../../model/nodes.ts';
import { unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { aggregateType, CONST, IMMUTABLE, pointerTo, SHARED, type Type, VOID_POINTER } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { checkHasTypeInfo } from '../checks/extension-rules.ts';
import { isCppClass } from '../declarations/classes.ts';
import { objectClass } from '../names/modules.ts';
import { callRuntime } from './calls.ts';
import { castTo } from './casts.ts';
import { evaluate } from './constants.ts';
import { resolve, toValue } from './resolve.ts';

const INFO_CLASSES: Partial<Record<Type['kind'], string>> = {
  pointer: 'Pointer',
  slice: 'Array',
  array: 'StaticArray',
  assoc: 'AssociativeArray',
  vector: 'Vector',
  function: 'Function',
  delegate: 'Delegate',
  enum: 'Enum',
  struct: 'Struct',
  class: 'Class',
};

function infoClassName(type: Type): string {
  if (type.mod)
    return `TypeInfo_${type.mod & SHARED ? 'Shared' : type.mod & CONST ? 'Const' : type.mod & IMMUTABLE ? 'Invariant' : 'Inout'}`;
  const suffix = type.kind === 'class' && type.symbol.keyword === 'interface' ? 'Interface' : INFO_CLASSES[type.kind];
  return suffix ? `TypeInfo_${suffix}` : 'TypeInfo';
}

export function typeInfoOf(of: Type, loc: Location, scope: Scope): Expr {
  return { kind: 'typeInfo', loc, type: aggregateType(objectClass(scope, infoClassName(of), loc)), of };
}

/** An interface has one too, besides its `TypeInfo_Interface`. */
export function classInfoOf(of: Type, loc: Location, scope: Scope): Expr {
  return { kind: 'typeInfo', loc, type: aggregateType(objectClass(scope, 'TypeInfo_Class', loc)), of: unqualified(of) };
}

/** The `TypeInfo_Class` of the object's own class, which is the first slot of its vtable. */
export function dynamicTypeInfo(value: Expr, loc: Location, scope: Scope): Expr {
  const symbol = aggregateOf(value.type);
  if (symbol && isCppClass(symbol))
    fail('cpp-interface', loc, 'an `extern(C++)` object has no run-time type information');
  if (symbol?.keyword === 'interface') return sequence([value], classInfoOf(value.type, loc, scope));
  const object = castTo(value, VOID_POINTER);
  const info = aggregateType(objectClass(scope, 'TypeInfo_Class', loc));
  return {
    ...asRvalue(dereference(dereference(castTo(object, pointerTo(pointerTo(info)))))),
    loc,
    written: 'classInfo',
  };
}

export function resolveTypeid(operand: Syntax.Expression, loc: Location, scope: Scope): Expr {
  const entity = resolve(operand, scope);
  if (entity.kind === 'type') checkHasTypeInfo(entity.type, loc);
  if (entity.kind === 'type') return typeInfoOf(entity.type, loc, scope);
  if (entity.kind === 'tuple') {
    const types = entity.elements.map((element) =>
      element.kind === 'type' ? element.type : toValue(element, scope).type,
    );
    return evaluate(callRuntime('typeinfo', 'describeTuple', types, [], loc, scope), scope);
  }
  const value = toValue(entity, { ...scope, insideTypeof: true });
  checkHasTypeInfo(value.type, loc);
  return value.type.kind === 'class' ? dynamicTypeInfo(value, loc, scope) : typeInfoOf(value.type, loc, scope);
}
