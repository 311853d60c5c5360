// What the functions that work on memory, and have no body in the image, do with pointers.

import type { FunctionSymbol } from '../../model/symbols.ts';
import { pragmaOf, pragmaText } from '../../semantic/queries.ts';
import { BYTE_COPIERS } from '../definitions.ts';
import { unwrap } from './activation.ts';
import type { Shape, Shapes } from './pointer-shapes.ts';
import { type Memory, NOTHING, type Pointers, pointersIn, type Value } from './points-to.ts';

type Routine = (memory: Memory, values: readonly Value[], result: Shape, shapes: Shapes) => Value;

const pointees = (value: Value = NOTHING): Pointers => unwrap(pointersIn(value));

const copy: Routine = (memory, [to = NOTHING, from], result, { untyped }) => {
  memory.copyBytes(pointees(from), pointees(to), untyped);
  return memory.convert(to, result);
};
/** Equal bytes make no address. */
const fill: Routine = (memory, [to = NOTHING], result) => memory.convert(to, result);
const inspect: Routine = () => NOTHING;
const load: Routine = (memory, [address], result) => memory.load(pointees(address), result);
const store: Routine = (memory, [address, value = NOTHING], _, { data }) => {
  memory.store(pointees(address), data, memory.convert(value, data));
  return NOTHING;
};

const C_ROUTINES: ReadonlyMap<string, Routine> = new Map([
  ...[...BYTE_COPIERS].map((name) => [name, copy] as const),
  ['memset', fill],
  ['memcmp', inspect],
  ['strlen', inspect],
]);
const INTRINSICS: readonly (readonly [prefix: string, Routine])[] = [
  ['llvm.memcpy', copy],
  ['llvm.memmove', copy],
  ['llvm.memset', fill],
  ['ldc.bitop.vld', load],
  ['ldc.bitop.vst', store],
];

export function memoryRoutineOf(fn: FunctionSymbol): Routine | undefined {
  const intrinsic = pragmaOf(fn, 'LDC_intrinsic');
  if (intrinsic) return INTRINSICS.find(([prefix]) => pragmaText(intrinsic).startsWith(prefix))?.[1];
  return fn.attributes.linkage === 'C' && !pragmaOf(fn, 'mangle') ? C_ROUTINES.get(fn.name) : undefined;
}
