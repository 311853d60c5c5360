// The System V ABI for x86-64: each eightbyte of a value is classified, and goes in a register of its class.

import { type Abi, asOnePart, BY_ADDRESS, direct, isPair, layoutOf, type Part, type Passing } from '../passing.ts';
import type { Target } from '../target.ts';
import { alignOfValue, isFloat, isVector, sizeOfValue } from '../value-sizes.ts';
import type { MemoryLayout, PassedType, ScalarType, VectorType } from '../values.ts';
import { x86FeaturesOf } from './features.ts';

type Class = 'none' | 'integer' | 'sse' | 'sseUp' | 'x87' | 'x87Up' | 'memory';

const EIGHTBYTE = 8;
const INTEGER_REGISTERS = 6;
const SSE_REGISTERS = 8;
const XMM_SIZE = 16;

export const x86_64: Abi = (shape, target) => {
  const result = shape.result && resultPassing(shape.result, target);
  let freeInteger = INTEGER_REGISTERS - (result?.kind === 'address' ? 1 : 0);
  let freeSse = SSE_REGISTERS;

  function argument(passed: PassedType, index: number): Passing {
    const layout = layoutOf(passed, target);
    if (layout.pinned) {
      freeInteger = Math.max(0, freeInteger - 1);
      return BY_ADDRESS;
    }
    const classes = classify(layout, index < shape.namedCount ? widestVector(layout, target) : XMM_SIZE, target);
    const integers = classes?.filter((kind) => kind === 'integer').length ?? 0;
    const vectors = classes?.filter((kind) => kind === 'sse').length ?? 0;
    const inRegisters = classes !== undefined && classes[0] !== 'x87' && integers <= freeInteger && vectors <= freeSse;
    if (inRegisters) {
      freeInteger -= integers;
      freeSse -= vectors;
    }
    // LLVM itself puts these on the stack when the registers run out.
    if (passed.kind === 'value' && classes !== undefined && isNative(passed, layout)) return direct(passed);
    if (!inRegisters) return { kind: 'stack', align: Math.max(EIGHTBYTE, layout.align) };
    if (passed.kind === 'value' && isPair(passed.type)) return { kind: 'halves', type: passed.type };
    return inParts(classes, layout);
  }

  return { result, arguments: shape.arguments.map(argument) };
};

function resultPassing(passed: PassedType, target: Target): Passing {
  const layout = layoutOf(passed, target);
  if (passed.kind === 'value' && (isPair(passed.type) || isNative(passed, layout))) return direct(passed);
  const classes = layout.pinned ? undefined : classify(layout, widestVector(layout, target), target);
  return classes === undefined ? BY_ADDRESS : inParts(classes, layout);
}

/** A scalar, or a vector that fills a register. */
function isNative({ type }: Extract<PassedType, { kind: 'value' }>, { size }: MemoryLayout): boolean {
  return isVector(type) ? size >= XMM_SIZE : !isPair(type);
}

/** The features are worked out only for a value that is too large for an XMM register. */
function widestVector({ size }: MemoryLayout, target: Target): number {
  if (size <= XMM_SIZE) return XMM_SIZE;
  const features = x86FeaturesOf(target);
  if (features.has('avx512f')) return 64;
  return features.has('avx') ? 32 : XMM_SIZE;
}

function classesOfLeaf(type: ScalarType | VectorType, target: Target): Class[] {
  if (type === 'f80') return ['x87', 'x87Up'];
  if (!isVector(type)) return [isFloat(type) ? 'sse' : 'integer'];
  const size = sizeOfValue(type, target);
  return size < EIGHTBYTE ? ['integer'] : ['sse', ...new Array<Class>(size / EIGHTBYTE - 1).fill('sseUp')];
}

function merge(a: Class, b: Class): Class {
  if (a === b || a === 'none') return b;
  if (a === 'memory') return a;
  if (a === 'integer' || b === 'integer') return 'integer';
  return a.startsWith('x87') || b.startsWith('x87') ? 'memory' : 'sse';
}

/** One class for each eightbyte, or undefined for a value that goes in memory. */
function classify({ size, leaves }: MemoryLayout, maxVectorSize: number, target: Target): Class[] | undefined {
  if (size > maxVectorSize) return undefined;
  const classes = new Array<Class>(Math.ceil(size / EIGHTBYTE)).fill('none');
  for (const { offset, type } of leaves) {
    if (offset % alignOfValue(type, target) !== 0) return undefined;
    const first = Math.floor(offset / EIGHTBYTE);
    for (const [index, kind] of classesOfLeaf(type, target).entries()) {
      classes[first + index] = merge(classes[first + index], kind);
    }
  }
  const [low, high] = classes;
  if (classes.includes('memory') || (high === 'x87Up' && low !== 'x87')) return undefined;
  const isOneVector = classes.every((kind, index) => kind === (index === 0 ? 'sse' : 'sseUp'));
  if (size > XMM_SIZE && !isOneVector) return undefined;
  if (high === 'sseUp' && low !== 'sse') classes[1] = 'sse';
  return classes;
}

function inParts(classes: readonly Class[], layout: MemoryLayout): Passing {
  if (classes[0] === 'x87') return asOnePart('x86_fp80', layout.size);
  if (classes[1] === 'sseUp') return asOnePart(`<${classes.length} x double>`, layout.size);
  const parts = classes.flatMap((kind, index) => (kind === 'none' ? [] : [part(kind, index * EIGHTBYTE, layout)]));
  return { kind: 'parts', parts };
}

/** Any type of the class would do. One that matches the fields leaves the optimiser least to undo. */
function part(kind: Class, offset: number, layout: MemoryLayout): Part {
  const size = Math.min(EIGHTBYTE, layout.size - offset);
  const leaves = layout.leaves.filter((leaf) => leaf.offset >= offset && leaf.offset < offset + size);
  const holdsOnly = (type: ScalarType): boolean => leaves.length > 0 && leaves.every((leaf) => leaf.type === type);
  if (kind === 'integer') return { type: holdsOnly('ptr') ? 'ptr' : `i${8 * size}`, offset, size };
  if (size <= 4) return { type: 'float', offset, size: 4 };
  return { type: holdsOnly('f32') ? '<2 x float>' : 'double', offset, size: EIGHTBYTE };
}
