// Lowers a GCC-style instruction.

import type { Operand, ValueType } from '../../mir/ir.ts';
import type { ExtendedCode } from '../../model/assembly.ts';
import { quoted } from '../../model/print.ts';
import type { Expr } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Lowering } from '../lowering.ts';
import { lowerPlace } from '../places.ts';
import { integerOfSize, registerTypeOf } from '../representation.ts';
import { lowerValue } from '../values.ts';

/** A `bool` goes as a byte, and a struct as an integer of its size. */
function operandType(l: Lowering, { type, loc }: Expr): ValueType {
  const held = registerTypeOf(type, l.target) ?? integerOfSize(l.sizeOf(type));
  if (!held || held === 'slice' || held === 'delegate')
    fail('assembly', loc, `a value of type ${quoted(type)} does not fit in a register`);
  return held === 'bool' ? 'i8' : held;
}

function lowerInput(l: Lowering, e: Expr): Operand {
  const type = operandType(l, e);
  if (l.inMemory(e.type)) return l.load(lowerPlace(l, e, true), type);
  const value = lowerValue(l, e);
  return value.type === 'bool' ? l.resize(value, 'i8', false) : value;
}

export function lowerExtended(l: Lowering, { loc, template, outputs, inputs, clobbers }: ExtendedCode): void {
  l.cleanups.fullExpression(() => {
    const values: Operand[] = [];
    const pointees: (ValueType | undefined)[] = [];
    const pass = (value: Operand, inMemory: boolean): void => {
      values.push(value);
      pointees.push(inMemory ? 'i8' : undefined);
    };
    const placed = outputs.map((output) => ({
      ...output,
      place: lowerPlace(l, output.value),
      inMemory: output.constraint.includes('*'),
    }));
    for (const { place, inMemory } of placed) if (inMemory) pass(place.address, true);
    for (const { value, constraint } of inputs) {
      const inMemory = constraint.includes('*');
      pass(inMemory ? lowerPlace(l, value).address : lowerInput(l, value), inMemory);
    }
    for (const { asInput, place, value, inMemory } of placed) {
      if (asInput) pass(inMemory ? place.address : l.load(place, operandType(l, value)), inMemory);
    }
    const inRegisters = placed.filter(({ inMemory }) => !inMemory);
    const results = inRegisters.map(({ value }) => l.register(operandType(l, value)));
    const constraints = [
      ...[...outputs, ...inputs].map(({ constraint }) => constraint),
      ...outputs.flatMap(({ asInput }) => asInput ?? []),
      ...clobbers,
    ];
    l.loc = loc;
    l.emit({ op: 'asm', results, template, constraints: constraints.join(','), arguments: values, pointees });
    for (const [i, { place }] of inRegisters.entries()) l.store(place, results[i]);
  });
}
