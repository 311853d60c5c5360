// `foreach` through `opApply`: the loop's body is a delegate, whose result tells its caller where to go on.

import { cached } from '../model/memo.ts';
import type { FunctionSymbol } from '../model/symbols.ts';
import type { ReturnStatement, StatementOf } from '../model/tree.ts';
import { walkStatements } from '../model/walk.ts';
import { bodyOf } from '../semantic/queries.ts';
import { type Destination, isLabel, labelsOf } from './cleanups.ts';
import type { Lowering } from './lowering.ts';
import type { Unit } from './unit.ts';
import { lowerValue } from './values.ts';

export function destinationOf({ moves, owner }: ReturnStatement): Destination {
  return moves ?? owner;
}

/** Where the body may go, other than to its next round. The code of each is its index plus one. */
function exitsOf(unit: Unit, { body, breakLabel }: StatementOf<'apply'>): readonly Destination[] {
  return cached(unit.loopExits, body, () => {
    const { statement } = bodyOf(body);
    const found = new Set<Destination>([breakLabel]);
    walkStatements(statement, (s) => {
      if (s.kind === 'goto') found.add(s.label);
      else if (s.kind === 'return') found.add(destinationOf(s));
      else if (s.kind === 'apply') for (const destination of exitsOf(unit, s)) found.add(destination);
    });
    const own = labelsOf(statement);
    return [...found].filter((destination) => (isLabel(destination) ? !own.has(destination) : destination !== body));
  });
}

export function loopExitCode(unit: Unit, body: FunctionSymbol, destination: Destination): number {
  const index = unit.loopExits.get(body)?.indexOf(destination) ?? -1;
  if (index < 0) throw new Error('a loop body is left by a way that its loop does not know');
  return index + 1;
}

export function lowerApply(l: Lowering, s: StatementOf<'apply'>): void {
  const others = exitsOf(l.unit, s).slice(1);
  const value = l.cleanups.fullExpression(() => lowerValue(l, s.call));
  const end = l.cleanups.blockOf(s.breakLabel);
  const cases = others.map((destination) => ({
    value: BigInt(loopExitCode(l.unit, s.body, destination)),
    target: l.block(),
  }));
  if (cases.length > 0) l.terminate({ op: 'switch', value, cases, otherwise: end });
  for (const [i, { target }] of cases.entries()) l.aside(target, () => l.cleanups.leave(others[i]));
  l.continueAt(end);
}
