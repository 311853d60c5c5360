// Tells which memory behind the results of evaluations nothing can write to, so that it may lie in flash.
import type { Unit } from '../lower/unit.ts';
import type { StaticData } from '../mir/ir.ts';
import { isIntegral } from '../model/classify.ts';
import type { Type } from '../model/types.ts';
import { hasMutableIndirections } from '../semantic/queries.ts';
import { type FrozenGlobal, isFrozen } from './freeze.ts';

export interface TypedData {
  readonly type: Type;
  readonly data: StaticData;
}

function frozenBehind(parts: readonly TypedData[]): Set<FrozenGlobal> {
  const found = new Set<FrozenGlobal>();
  const visit = ({ relocations }: StaticData): void => {
    for (const { symbol } of relocations) {
      // Other static data points to a writable literal as well.
      if (isFrozen(symbol) && !symbol.constant && symbol.frozen === 'result') found.add(symbol);
    }
  };
  for (const { data } of parts) visit(data);
  for (const symbol of found) visit(symbol.data());
  return found;
}

/** Moves to flash the memory that the results point to, if none of them can write to it. */
export function protectReadOnly(unit: Unit, parts: readonly TypedData[]): void {
  const pointing = parts.filter(({ data }) => data.relocations.length > 0);
  const writers = pointing.filter(({ type }) => !isReadOnlyView(type));
  for (const symbol of frozenBehind(writers)) unit.writableResults.add(symbol);
  for (const symbol of frozenBehind(pointing)) if (!unit.writableResults.has(symbol)) symbol.constant = true;
}

/** An integer that holds an address says nothing of what will be done with it. */
function isReadOnlyView(type: Type): boolean {
  return !isIntegral(type) && !hasMutableIndirections(type);
}
