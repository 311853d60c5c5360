// The registers in which DMD-style assembly leaves the result of its function.

import type { MemoryLayout, Signature, ValueType } from '../../mir/ir.ts';
import { isFloat, isVector, sizeOfValue, wordType } from '../../mir/value-sizes.ts';
import { fullName } from '../../semantic/queries.ts';
import type { Target } from '../../target/target.ts';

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
      register: fullName((isFloating ? floats : integers).shift() ?? '', target),
      type: isFloating ? 'f64' : wordType(target),
      offset,
    };
  });
}

/** None where the result is returned through memory. */
export function resultParts({ result, convention }: Signature, target: Target): ResultPart[] {
  if (!result) return [];
  const is64 = target.arch === 'x86_64';
  if (result.kind === 'value') {
    const { type } = result;
    if (!isFloat(type) && !isVector(type)) return inWords(sizeOfValue(type, target), target);
    return [{ register: isVector(type) || (is64 && type !== 'f80') ? 'xmm0' : 'st', type, offset: 0 }];
  }
  const { size, pinned, leaves } = result.layout;
  if (!is64) return convention === 'D' && fitsResultRegisters(result.layout) ? inWords(size, target) : [];
  if (pinned || size > 16 || leaves.some(({ type }) => type === 'f80' || isVector(type))) return [];
  return inWords(size, target, (start) =>
    leaves.every(({ offset, type }) => offset < start || offset >= start + 8 || isFloat(type)),
  );
}
