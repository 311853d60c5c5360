// What becomes of two exceptions when a cleanup throws one while the other is in flight.

import { addressOf } from '../mir/builder.ts';
import type { Operand } from '../mir/ir.ts';
import { cached, present } from '../model/memo.ts';
import { runtimeSymbol } from '../semantic/queries.ts';
import type { Lowering } from './lowering.ts';
import { cSignature, POINTER } from './representation.ts';
import { functionOf } from './symbols.ts';

/** By way of a function that is written when it first runs, since nearly every cleanup has this path and few take it. */
export function chainExceptions(l: Lowering, first: Operand, second: Operand): Operand {
  const { unit, loc } = l;
  const signature = cSignature(POINTER, [POINTER, POINTER]);
  const chain = cached(unit.madeFunctions, 'chain exceptions', () =>
    unit.generate('chain', signature, loc, (b) => {
      const symbol = runtimeSymbol(unit.scope, 'dmetal.lowering.classes', 'chainExceptions', loc);
      const callee = functionOf(unit, present(symbol.kind === 'function' ? symbol : undefined));
      b.terminate({ op: 'return', value: b.call(addressOf(callee), callee.signature, b.parameters) });
    }),
  );
  return present(l.call(addressOf(chain), signature, [first, second]));
}
