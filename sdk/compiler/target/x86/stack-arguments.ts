// Where the arguments of a function lie on i686, for the ABI and for naked functions that name them.

import { alignUp } from '../../numeric/align.ts';
import type { Target } from '../target.ts';
import { isVector, sizeOfValue } from '../value-sizes.ts';
import type { PassedType, Signature } from '../values.ts';
import { fitsResultRegisters } from './result-registers.ts';

export interface ArgumentOrder {
  /** The parameter in EAX, or the pointer to the result. */
  readonly inEax: number | 'result' | undefined;
  /** The others, from the lowest address up. */
  readonly onStack: readonly number[];
  readonly returnsInMemory: boolean;
  /** A parameter or the pointer to the result is on the stack. */
  readonly usesStack: boolean;
}

/** A variadic function follows C, whatever its linkage. */
export function followsD({ convention, variadic }: Signature): boolean {
  return convention === 'D' && !variadic;
}

function fitsEax(passed: PassedType): boolean {
  if (passed.kind === 'aggregate') return passed.layout.pinned || [1, 2, 4].includes(passed.layout.size);
  return ['bool', 'i8', 'i16', 'i32', 'ptr'].some((type) => type === passed.type);
}

/** D pushes the parameters from left to right, then the result's address, then `this`; the last of all goes in EAX. */
export function argumentOrder(signature: Signature): ArgumentOrder {
  const { parameters, result, hasContext } = signature;
  const indices = [...parameters.keys()];
  if (!followsD(signature)) {
    const returnsInMemory = result?.kind === 'aggregate' || result?.type === 'slice' || result?.type === 'delegate';
    return { inEax: undefined, onStack: indices, returnsInMemory, usesStack: returnsInMemory || indices.length > 0 };
  }
  const returnsInMemory = result?.kind === 'aggregate' && !fitsResultRegisters(result.layout);
  const last = parameters.at(-1);
  const inEax = hasContext ? 0 : returnsInMemory ? 'result' : last && fitsEax(last) ? parameters.length - 1 : undefined;
  const onStack = indices.filter((index) => index !== inEax).reverse();
  return { inEax, onStack, returnsInMemory, usesStack: onStack.length > 0 || (returnsInMemory && hasContext) };
}

/** From an EBP that was pushed on entry. Undefined for a parameter that is not, or may not be, on the stack. */
export function frameOffset(signature: Signature, index: number, target: Target): number | undefined {
  const { inEax, onStack, returnsInMemory } = argumentOrder(signature);
  let offset = returnsInMemory && inEax !== 'result' ? 12 : 8;
  for (const each of onStack) {
    const passed = signature.parameters[each];
    if (passed.kind === 'value' && isVector(passed.type)) return undefined;
    if (each === index) return offset;
    offset += alignUp(
      passed.kind === 'value' ? sizeOfValue(passed.type, target) : passed.layout.pinned ? 4 : passed.layout.size,
      4,
    );
  }
  return undefined;
}
