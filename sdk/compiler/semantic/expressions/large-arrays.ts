// Initialisers of static arrays that are too long for a node, or a step of the interpreter, for each element.

import { elementAt, initialize, sizeValue, subSlice } from '../../model/nodes.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { type Type, VOID } from '../../model/types.ts';
import type { Location } from '../../source/source-file.ts';
import { defaultValue } from './defaults.ts';
import { build } from './temporaries.ts';

/** `ubyte[1 << 24] erased = 0xFF;` sets one element, and then doubles what is set. It is copied by its bytes. */
export function filledArray(type: Type, length: number, element: Expr, scope: Scope): Expr {
  const { loc } = element;
  const size = (value: number): Expr => sizeValue(value, loc, scope);
  return build(type, loc, scope, (array) => {
    const steps = [initialize(elementAt(array, size(0)), element)];
    for (let done = 1; done < length; done *= 2) {
      const count = Math.min(done, length - done);
      const [target, source] = [done, 0].map((start) => subSlice(array, size(start), size(start + count)));
      steps.push({ kind: 'copyElements', loc, type: VOID, target, source });
    }
    return steps;
  });
}

/** `ubyte[1 << 24] image = [0x1FE: 0x55, 0xAA];` */
export function sparseArray(
  type: Type,
  element: Type,
  length: number,
  given: ReadonlyMap<number, Expr>,
  loc: Location,
  scope: Scope,
): Expr {
  return build(type, loc, scope, (array) => [
    initialize(array, filledArray(type, length, defaultValue(element, loc, scope), scope)),
    ...[...given].map(([index, value]) => initialize(elementAt(array, sizeValue(index, loc, scope)), value)),
  ]);
}
