// Turns the memory that an evaluation leaves behind into static data.
import type { MirGlobal, MirSymbol, StaticData } from '../mir/ir.ts';
import type { Location } from '../source/source-file.ts';
import type { Allocation } from './allocation.ts';

/** Heap or slot memory that a result points to. Later evaluations may read it, but never write it. */
export interface FrozenGlobal extends MirGlobal {
  readonly frozen: NonNullable<MirGlobal['frozen']>;
  /** Starts false. Whoever knows the result's type may set it, which moves the data to flash. */
  constant: boolean;
  data(): StaticData;
}

export function isFrozen(symbol: MirSymbol): symbol is FrozenGlobal {
  return 'frozen' in symbol;
}

export function freeze(result: Allocation, loc: Location | undefined): StaticData {
  const frozen = new Map<Allocation, FrozenGlobal>();
  const contents = new Map<Allocation, StaticData>();

  function symbolOf(allocation: Allocation): MirSymbol {
    const known = allocation.symbol ?? frozen.get(allocation);
    if (known !== undefined) return known;
    const global: FrozenGlobal = {
      kind: 'global',
      frozen: 'result',
      name: 'ctfe',
      displayName: 'compile-time data',
      loc,
      binding: 'private',
      section: undefined,
      size: allocation.size,
      align: allocation.align,
      constant: false,
      // On demand, so that a long linked list needs no deep recursion.
      data: () => dataOf(allocation),
    };
    frozen.set(allocation, global);
    return global;
  }

  function dataOf(allocation: Allocation): StaticData {
    let data = contents.get(allocation);
    if (data === undefined) {
      const relocations = allocation
        .pointersIn(0, allocation.size)
        .map(({ offset, pointer }) => ({ offset, symbol: symbolOf(pointer.allocation), addend: pointer.offset }));
      data = { bytes: allocation.bytes.slice(0, allocation.size), relocations };
      contents.set(allocation, data);
    }
    return data;
  }

  return dataOf(result);
}
