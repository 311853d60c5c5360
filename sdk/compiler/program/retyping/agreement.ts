// When two types give the same meaning to the same bytes, as far as the code that they lead to goes.

import { baseOf, basicName, calledType, innermostElement, sameShape } from '../../model/classify.ts';
import {
  delegateOf,
  type FunctionType,
  functionType,
  isByReference,
  type Parameter,
  pointerTo,
  READ_ONLY,
  type Type,
} from '../../model/types.ts';
import { isDerivedFrom } from '../../semantic/queries.ts';

/** What a pointer or a slice leads to, as its innermost element if that is a static array. */
export function targetOf(type: Type): Type | undefined {
  const base = baseOf(type);
  return base.kind === 'pointer' || base.kind === 'slice' ? withoutLengths(base.next) : undefined;
}

export function withoutLengths(type: Type): Type {
  const base = baseOf(type);
  return base.kind === 'array' ? withoutLengths(base.next) : base;
}

/** `void*` and `void[]`. */
export function isUntyped(type: Type): boolean {
  const target = targetOf(type);
  return target !== undefined && basicName(target) === 'void';
}

/** Also `void**`, `void*[]` and the like. */
export function leadsToUntyped(type: Type): boolean {
  const target = targetOf(innermostElement(type));
  return target !== undefined && (basicName(target) === 'void' || leadsToUntyped(target));
}

export function isFunctionPointer(type: Type): boolean {
  return baseOf(type).kind !== 'delegate' && calledType(type) !== undefined;
}

/** What the callee really receives. */
export function passedType(parameter: Parameter): Type {
  if (parameter.storage.has('lazy')) return delegateOf(functionType(parameter.type, []));
  return isByReference(parameter) ? pointerTo(parameter.type) : parameter.type;
}

export function returnedType({ ref, next }: FunctionType): Type {
  return ref ? pointerTo(next) : next;
}

/** Whether memory may be read and written as both. Qualifiers and attributes make no difference. */
export function agree(first: Type, second: Type): boolean {
  const [a, b] = [baseOf(first), baseOf(second)];
  if (a.kind !== 'function' || b.kind !== 'function') return sameShape(a, b, agree);
  return (
    a.linkage === b.linkage &&
    a.variadic === b.variadic &&
    a.parameters.length === b.parameters.length &&
    agree(returnedType(a), returnedType(b)) &&
    a.parameters.every((parameter, i) => agree(passedType(parameter), passedType(b.parameters[i])))
  );
}

/** `Base b = derived;`, where the reference keeps its bits. */
export function isPlainUpcast(from: Type, to: Type): boolean {
  if (from.kind !== 'class' || to.kind !== 'class') return false;
  return from.symbol === to.symbol || (to.symbol.keyword === 'class' && isDerivedFrom(from.symbol, to.symbol));
}

/** Whether a pointer, a slice or a class reference may stand for another, bit for bit. */
export function viewsAlike(from: Type, to: Type): boolean {
  const [source, target] = [targetOf(from), targetOf(to)];
  if (!source || !target) return isPlainUpcast(baseOf(from), baseOf(to));
  // const(Base)[] view = derivedArray;
  return agree(source, target) || ((target.mod & READ_ONLY) !== 0 && isPlainUpcast(source, target));
}
