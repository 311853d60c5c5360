// A frame that a closure may outlive comes from the runtime's `_d_allocmemory`, as under ldc2.

import { addressOf } from '../../mir/builder.ts';
import type { MirFunction, Operand } from '../../mir/ir.ts';
import { present } from '../../model/memo.ts';
import { type Context, contextOf } from '../../model/nesting.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Lowering } from '../lowering.ts';
import { cSignature, inRegister, POINTER } from '../representation.ts';
import type { Unit } from '../unit.ts';

/** The frames around it go too, since it links to them. */
export function moveFrameToHeap(unit: Unit, owner: FunctionSymbol): void {
  for (let context: Context | undefined = owner; context; context = contextOf(context)) unit.framesOnHeap.add(context);
}

/**
 * Whether a closure escapes is known only once the object's code is lowered. So the function asks a helper for its
 * frame, whose body is chosen when it is printed, and which LLVM always inlines.
 */
export function placeFrame(l: Lowering, fn: FunctionSymbol, onStack: Operand, size: number): Operand {
  const { unit, loc } = l;
  const signature = cSignature(POINTER, [POINTER]);
  const keeping = unit.generate('frame', signature, loc, (b) => b.terminate({ op: 'return', value: b.parameters[0] }));
  const allocating = unit.generate('frame', signature, loc, (b) => {
    const allocator = cSignature(POINTER, [inRegister(b.word)]);
    const value = b.call(addressOf(unit.external('_d_allocmemory', allocator)), allocator, [b.size(size)]);
    b.terminate({ op: 'return', value });
  });
  const helper: MirFunction = {
    ...keeping,
    traits: { inline: 'always' },
    body: () => (unit.framesOnHeap.has(fn) ? allocating : keeping).body(),
  };
  return present(l.call(addressOf(helper), signature, [onStack]));
}
