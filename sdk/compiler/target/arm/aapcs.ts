// The procedure call standard for 32-bit Arm: the base form, and the variant that passes floats in VFP registers.

import type { PlainAggregate } from '../architecture.ts';
import { registerType } from '../llvm-types.ts';
import { type Abi, asOnePart, BY_ADDRESS, direct, isPair, layoutOf, NOT_PASSED, type Passing } from '../passing.ts';
import type { Target } from '../target.ts';
import { isFloat, isVector, sizeOfValue } from '../value-sizes.ts';
import type { MemoryLayout, PassedType } from '../values.ts';

const WORD = 4;
const MAX_STACK_ALIGN = 8;
const MAX_HOMOGENEOUS_MEMBERS = 4;
const MAX_RETURNED_VECTOR = 16;
/** Beyond this, a copy loop is shorter than loading every word. Both fill the same registers and stack. */
const MAX_LOADED_SIZE = 64;

export const aapcs: Abi = (shape, target) => {
  const isHard = target.floatAbi === 'hard';
  const usesVfp = isHard && !shape.variadic;
  const differsFromTriple = isHard !== target.triple.endsWith('hf');
  return {
    convention: differsFromTriple ? (isHard ? 'arm_aapcs_vfpcc' : 'arm_aapcscc') : undefined,
    result: shape.result && result(shape.result, usesVfp, target),
    arguments: shape.arguments.map((type) => argument(type, usesVfp, target)),
  };
};

export function returnsInMemory({ size, holdsOnlyFloats }: PlainAggregate, { floatAbi }: Target): boolean {
  const fitsVfp = (bytes: number): boolean => size <= MAX_HOMOGENEOUS_MEMBERS * bytes && holdsOnlyFloats(bytes);
  return size > WORD && !(floatAbi === 'hard' && [4, 8].some(fitsVfp));
}

function result(passed: PassedType, usesVfp: boolean, target: Target): Passing {
  const layout = layoutOf(passed, target);
  if (passed.kind === 'value' && !isPair(passed.type)) {
    if (layout.size > MAX_RETURNED_VECTOR) return BY_ADDRESS;
    return isVector(passed.type) && layout.size <= WORD ? asOnePart('i32', WORD) : direct(passed);
  }
  if (layout.pinned) return BY_ADDRESS;
  if (layout.size === 0) return NOT_PASSED;
  const members = usesVfp ? homogeneousMembers(layout, target) : undefined;
  if (members !== undefined) return asOnePart(members, layout.size);
  return layout.size <= WORD ? asOnePart(`i${8 * layout.size}`, layout.size) : BY_ADDRESS;
}

function argument(passed: PassedType, usesVfp: boolean, target: Target): Passing {
  const layout = layoutOf(passed, target);
  if (passed.kind === 'value') {
    if (isPair(passed.type)) return { kind: 'halves', type: passed.type };
    return isVector(passed.type) && layout.size <= WORD ? asOnePart('i32', WORD) : direct(passed);
  }
  if (layout.pinned) return BY_ADDRESS;
  if (layout.size === 0) return NOT_PASSED;
  const align = layout.align > WORD ? MAX_STACK_ALIGN : WORD;
  const members = usesVfp ? homogeneousMembers(layout, target) : undefined;
  if (members !== undefined) return asOnePart(members, layout.size, align > WORD ? `alignstack(${align})` : undefined);
  if (layout.size > MAX_LOADED_SIZE) return { kind: 'stack', align };
  // Elements of 64 bits make LLVM start at an even register.
  const count = Math.ceil(layout.size / align);
  return asOnePart(`[${count} x i${8 * align}]`, count * align);
}

/** The array type of a homogeneous aggregate: up to four like floats or like-sized vectors, and no padding. */
function homogeneousMembers({ leaves, size }: MemoryLayout, target: Target): string | undefined {
  const base = leaves.at(0)?.type;
  if (base === undefined) return undefined;
  const baseSize = sizeOfValue(base, target);
  if (!(isVector(base) ? baseSize === 8 || baseSize === 16 : isFloat(base))) return undefined;
  const alike = leaves.every(({ type }) =>
    isVector(base) ? isVector(type) && sizeOfValue(type, target) === baseSize : type === base,
  );
  // The members of a union share offsets.
  const count = new Set(leaves.map(({ offset }) => offset)).size;
  const fits = alike && count <= MAX_HOMOGENEOUS_MEMBERS && count * baseSize === size;
  return fits ? `[${count} x ${registerType(base, target)}]` : undefined;
}
