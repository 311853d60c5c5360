// Prints loads, stores and atomic operations, converting between a value's register form and its form in memory.

import type { AtomicOrdering, Instruction, Operand, Register, ValueType } from '../mir/ir.ts';
import { memoryType } from '../target/llvm-types.ts';
import { isPair } from '../target/passing.ts';
import { alignOfValue, isFloat, isVector, sizeOfValue } from '../target/value-sizes.ts';
import { type Typed, typed, words } from './spelling.ts';
import type { BodyWriter } from './writer.ts';

type Of<Op extends Instruction['op']> = Extract<Instruction, { op: Op }>;

/** LLVM's atomics take integers and pointers, so any other value goes as an integer of its size. */
function accessType(out: BodyWriter, type: ValueType, atomic: boolean): string {
  const needsInteger = atomic && (isPair(type) || isVector(type) || isFloat(type));
  return needsInteger ? `i${8 * sizeOfValue(type, out.target)}` : memoryType(type, out.target);
}

/** Between the register form and the access form of `type`, in either direction. */
function recast(out: BodyWriter, value: Typed, to: string, type: ValueType): Typed {
  if (value.type === to) return value;
  if (type === 'bool') return out.convert(to === 'i1' ? 'trunc' : 'zext', value, to);
  const place = out.temporary(sizeOfValue(type, out.target), alignOfValue(type, out.target));
  out.store(value, place);
  return out.load(to, place);
}

function stored(out: BodyWriter, operand: Operand, atomic: boolean): Typed {
  return recast(out, out.value(operand), accessType(out, operand.type, atomic), operand.type);
}

function bindLoaded(out: BodyWriter, register: Register, value: Typed): void {
  out.bind(register, recast(out, value, out.typeOf(register.type), register.type).text);
}

export function printLoad(out: BodyWriter, { result, address, access }: Of<'load'>): void {
  const atomic = access.ordering !== undefined;
  const type = accessType(out, result.type, atomic);
  const head = words('load', atomic && 'atomic', access.volatile && 'volatile', type);
  bindLoaded(
    out,
    result,
    out.compute(type, `${head}, ${words(out.typed(address), access.ordering)}, align ${access.align}`),
  );
}

export function printStore(out: BodyWriter, { address, value, access }: Of<'store'>): void {
  const atomic = access.ordering !== undefined;
  const head = words('store', atomic && 'atomic', access.volatile && 'volatile', typed(stored(out, value, atomic)));
  out.emit(`${head}, ${words(out.typed(address), access.ordering)}, align ${access.align}`);
}

/** An operation that both reads and writes has no unordered form. */
function atLeastMonotonic(ordering: AtomicOrdering): AtomicOrdering {
  return ordering === 'unordered' ? 'monotonic' : ordering;
}

export function printAtomicUpdate(out: BodyWriter, instruction: Of<'atomicUpdate'>): void {
  const { result, update, address, ordering } = instruction;
  const isFloatArithmetic = isFloat(result.type) && update !== 'xchg';
  const value = stored(out, instruction.value, !isFloatArithmetic);
  const operation = isFloatArithmetic ? `f${update}` : update;
  const text = `atomicrmw ${operation} ${out.typed(address)}, ${typed(value)} ${atLeastMonotonic(ordering)}`;
  bindLoaded(out, result, out.compute(value.type, text));
}

/** A failed exchange writes nothing, so it has nothing to release. */
const ON_FAILURE: Partial<Record<AtomicOrdering, AtomicOrdering>> = { release: 'monotonic', acq_rel: 'acquire' };

export function printCompareExchange(out: BodyWriter, instruction: Of<'compareExchange'>): void {
  const { address, success, failure, weak } = instruction;
  const expected = stored(out, instruction.expected, true);
  const desired = stored(out, instruction.desired, true);
  const operands = [out.typed(address), typed(expected), typed(desired)].join(', ');
  const orderings = [success, ON_FAILURE[failure] ?? failure].map(atLeastMonotonic);
  const [previous, succeeded] = out.call(words('cmpxchg', weak && 'weak', operands, ...orderings), [
    expected.type,
    'i1',
  ]);
  bindLoaded(out, instruction.previous, previous);
  out.bind(instruction.succeeded, succeeded.text);
}

export function printFence(out: BodyWriter, { ordering }: Of<'fence'>): void {
  // A relaxed fence orders nothing, and LLVM has none.
  if (atLeastMonotonic(ordering) !== 'monotonic') out.emit(`fence ${ordering}`);
}
