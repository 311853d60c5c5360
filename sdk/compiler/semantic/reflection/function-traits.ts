// Traits that ask about functions and their parameters.

import { baseOf, isFloating } from '../../model/classify.ts';
import { contextOf, outsideMixins, parentOf, thisAggregate } from '../../model/nesting.ts';
import { integer } from '../../model/nodes.ts';
import { attributeNames } from '../../model/print.ts';
import { compileTimeScope } from '../../model/scope.ts';
import type { FunctionSymbol, Sym } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import { CONST, differenceType, type FunctionType, IMMUTABLE, INOUT, SHARED } from '../../model/types.ts';
import { architectureOf } from '../../target/architectures.ts';
import type { Target } from '../../target/target.ts';
import { isClassOrInterface } from '../checks/shared-questions.ts';
import { isAbstractFunction, isCppClass, isFinalFunction, isVirtual, vtableIndex } from '../declarations/classes.ts';
import { isPlainData } from '../declarations/special-members.ts';
import { constantInteger } from '../expressions/constants.ts';
import { entityOfSymbol } from '../expressions/symbols.ts';
import { visibilityOf } from '../names/access.ts';
import { containsType, sizeOf } from '../types/sizes.ts';
import { firstFunction, type Query, type TraitTable } from './query.ts';
import { everySymbol } from './symbol-traits.ts';

function everyFunction(query: Query, test: (fn: FunctionSymbol) => boolean): Entity {
  return everySymbol(query, (symbol) => symbol.kind === 'function' && test(symbol));
}

/** The older notion of virtual, which takes in final methods that override nothing. */
export function isVirtualOrFinal(fn: FunctionSymbol): boolean {
  if (isVirtual(fn)) return true;
  const isHidden = ['private', 'package'].includes(visibilityOf(fn));
  return (
    fn.role === 'function' && !isHidden && isFinalFunction(fn) && isClassOrInterface(outsideMixins(fn.scope.owner))
  );
}

/** Whether the caller hands over the memory for the result, by the target's C ABI. */
function returnsInMemory({ next, ref }: FunctionType, target: Target): boolean {
  const type = baseOf(next);
  if (ref || (type.kind !== 'struct' && type.kind !== 'array')) return false;
  if (!isPlainData(type)) return true;
  const holdsOnlyFloats = (bytes: number): boolean =>
    !containsType(
      type,
      (part) =>
        part.kind !== 'struct' && part.kind !== 'array' && !(isFloating(part) && sizeOf(part, target) === bytes),
    );
  return architectureOf(target).returnsInMemory({ size: sizeOf(type, target), holdsOnlyFloats }, target);
}

export const functionTraits: TraitTable = {
  isAbstractFunction: (query) => everyFunction(query, isAbstractFunction),
  isFinalFunction: (query) => everyFunction(query, (fn) => fn.attributes.storage.has('final') || isFinalFunction(fn)),
  isVirtualMethod: (query) => everyFunction(query, isVirtual),
  isVirtualFunction: (query) => everyFunction(query, isVirtualOrFinal),
  isOverrideFunction: (query) => everyFunction(query, (fn) => fn.attributes.storage.has('override')),
  isStaticFunction: (query) => everyFunction(query, (fn) => !contextOf(fn)),

  isReturnOnStack: (query) =>
    query.boolean(returnsInMemory(query.asFunctionType(query.one()), query.scope.compilation.target)),

  getVirtualIndex(query) {
    const entity = query.one();
    const fn = firstFunction(entity) ?? query.expected('a function', entity);
    const home = thisAggregate(fn);
    const index = home && isVirtual(fn) ? vtableIndex(fn) : -1;
    // A D vtable starts with a slot that is no method.
    const first = home && index >= 0 && !isCppClass(home) ? 1 : 0;
    return integer(first + index, differenceType(query.scope.compilation.target), query.loc);
  },

  getFunctionAttributes(query) {
    const type = query.asFunctionType(query.one());
    const qualifiers = { const: CONST, immutable: IMMUTABLE, inout: INOUT, shared: SHARED };
    const ofThis = Object.entries(qualifiers).flatMap(([name, bit]) => (type.thisMod & bit ? [name] : []));
    return query.texts([...ofThis, ...attributeNames(type), ...(type.safety === 'default' ? ['@system'] : [])]);
  },

  getFunctionVariadicStyle(query) {
    const { variadic, linkage } = query.asFunctionType(query.one());
    return query.text(variadic !== 'untyped' ? variadic : linkage === 'D' ? 'argptr' : 'stdarg');
  },

  getParameterStorageClasses(query) {
    const [subject, position] = query.two();
    const { parameters } = subject.kind === 'call' ? subject.signature : query.asFunctionType(subject);
    const index = constantInteger(query.asValue(position), compileTimeScope(query.scope));
    const { storage } =
      parameters[Number(index)] ?? query.fail(`finds ${parameters.length} parameters, so no number ${index}`);
    return query.texts((['return', 'in', 'out', 'ref', 'lazy', 'scope'] as const).filter((name) => storage.has(name)));
  },

  parameters(query) {
    const { scope, loc, symbolic } = query;
    query.counted(0);
    let fn: Sym | undefined = scope.owner;
    while (fn && (fn.kind !== 'function' || fn.role === 'loopBody')) fn = parentOf(fn);
    if (!fn) return query.fail('can be used only inside a function');
    const { locals, thisVariable } = fn;
    const parameters = locals.filter((local) => local.role === 'parameter' && local !== thisVariable);
    return query.tuple(parameters.map((parameter) => entityOfSymbol(parameter, loc, scope, symbolic)));
  },
};
