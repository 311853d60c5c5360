// Lowers an lvalue that may be a bitfield, however it is reached, to a way of reading and writing it.

import type { Place } from '../mir/builder.ts';
import { present } from '../model/memo.ts';
import { isBitfield } from '../model/nodes.ts';
import type { Expr, ExprOf } from '../model/tree.ts';
import { type BitPlace, bitsAt, eitherBits, wholeAt } from './bitfields.ts';
import type { Lowering } from './lowering.ts';
import { fieldPlace, lowerPlace } from './places.ts';
import { lowerConditional, lowerSteps } from './unused-values.ts';
import { lowerValue } from './values.ts';

/** A register of one branch of `?:` cannot be used after the branches have joined, so its address goes through a slot. */
function keptAcrossBranches(l: Lowering, { address, align }: Place): () => Place {
  const kept = l.spill(address);
  return () => ({ address: l.load(kept, 'ptr'), align });
}

function deferred(place: () => BitPlace): BitPlace {
  return { load: () => place().load(), store: (value) => place().store(value) };
}

function conditionalBits(l: Lowering, e: ExprOf<'conditional'>): BitPlace {
  const flag = l.variable('bool');
  const sides: BitPlace[] = [];
  lowerConditional(l, e, (branch) => {
    l.store(flag, l.integer('bool', sides.length === 0 ? 1 : 0));
    sides.push(lowerBitPlace(l, branch));
  });
  return eitherBits(l, flag, sides[0], sides[1], l.registerType(e.type));
}

export function lowerBitPlace(l: Lowering, e: Expr): BitPlace {
  if (!isBitfield(e)) {
    const place = keptAcrossBranches(l, lowerPlace(l, e));
    return deferred(() => wholeAt(l, place(), l.registerType(e.type)));
  }
  switch (e.kind) {
    case 'field': {
      const unit = keptAcrossBranches(l, fieldPlace(l, e));
      return deferred(() => bitsAt(l, unit(), e.field));
    }
    case 'variable':
      return present(l.boundBits.get(e.variable));
    case 'assign': {
      const target = lowerBitPlace(l, e.target);
      target.store(lowerValue(l, e.value));
      return target;
    }
    case 'repaint':
      return lowerBitPlace(l, e.operand);
    case 'sequence':
      lowerSteps(l, e.steps);
      return lowerBitPlace(l, e.result);
    case 'conditional':
      return conditionalBits(l, e);
    default:
      throw new Error(`a ${e.kind} expression cannot be a bitfield`);
  }
}
