// The registers in which DMD-style assembly leaves the result of its function.

import type { Target } from '../target.ts';
import { isFloat, isVector, sizeOfValue, wordType } from '../value-sizes.ts';
import type { MemoryLayout, Signature, ValueType } from '../values.ts';
import { fullName } from './registers.ts';

export interface ResultPart {
  readonly register: string;
  readonly type: ValueType;
  readonly offset: number;
}

/** On i686, only `extern(D)` returns a struct in registers. */
export function fitsResultRegisters({ size, pinned }: MemoryLayout): boolean {
  return !pinned && [1, 2, 4, 8].includes(size);
}

function inWords(size: number, target: Target, holdsFloats: (offset: number) => boolean = () => false): ResultPart[] {
  const [integers, floats] = [
    ['ax', 'dx'],
    ['xmm0', 'xmm1'],
  ];
  return Array.from({ length: Math.ceil(size / target.pointerSize) }, (_, i) => {
    const offset = i * target.pointerSize;
    const isFloating = holdsFloats(offset);
    return {
      register: fullName((isFloating ? floats : integers).shift() ?? '', target.pointerSize === 8 ? 64 : 32),
      type: isFloating ? 'f64' : wordType(target),
      offset,
    };
  });
}

/** `floats` is the register that a `float` or a `double` is left in. */
function valueParts(type: ValueType, floats: string, target: Target): ResultPart[] {
  if (!isFloat(type) && !isVector(type)) return inWords(sizeOfValue(type, target), target);
  return [{ register: isVector(type) ? 'xmm0' : type === 'f80' ? 'st' : floats, type, offset: 0 }];
}

export function resultParts32({ result, convention }: Signature, target: Target): ResultPart[] {
  if (!result) return [];
  if (result.kind === 'value') return valueParts(result.type, 'st', target);
  return convention === 'D' && fitsResultRegisters(result.layout) ? inWords(result.layout.size, target) : [];
}

export function resultParts64({ result }: Signature, target: Target): ResultPart[] {
  if (!result) return [];
  if (result.kind === 'value') return valueParts(result.type, 'xmm0', target);
  const { size, pinned, leaves } = result.layout;
  if (pinned || size > 16 || leaves.some(({ type }) => type === 'f80' || isVector(type))) return [];
  return inWords(size, target, (start) =>
    leaves.every(({ offset, type }) => offset < start || offset >= start + 8 || isFloat(type)),
  );
}
