// Reads what the compiler has recorded of indirect calls. Its side is llvm/call-facts.ts.
import { readRecord } from '../image/checks.ts';
import { Cursor } from '../image/dwarf/cursor.ts';
import type { Row } from '../image/dwarf/lines.ts';
import { type Elf, sectionBytes } from '../image/elf.ts';

/** The line table's discriminators. */
export const ASSEMBLY = 1;
const FIRST_SITE = 3;

/** An indirect call in the source. Functions go by their linker names. */
export interface Site {
  readonly owner: string;
  readonly line: number;
  readonly targets: readonly string[];
  /** Why it may lead to other code too. */
  readonly doubt: string | undefined;
  readonly isInLibrary: boolean;
}

/** Those of one object file. */
interface Facts {
  readonly sites: readonly Site[];
  readonly callees: ReadonlyMap<string, readonly string[]>;
  readonly looseHandlers: readonly string[];
  readonly newVectors: string | undefined;
}

function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

function factsOf(record: unknown): Facts {
  const [names, groups, sites, calls, handlers] = [0, 1, 2, 3, 4].map((index) => listOf(listOf(record)[index]));
  const newVectors = listOf(record)[5];
  const named = (list: unknown): string[] => listOf(list).map((index) => String(names[Number(index)]));
  const targets = groups.map(named);
  return {
    sites: sites.map(listOf).map(([owner, line, group, doubt, library]) => ({
      owner: String(names[Number(owner)]),
      line: Number(line),
      targets: targets[Number(group)] ?? [],
      doubt: typeof doubt === 'string' ? doubt : undefined,
      isInLibrary: library === 1,
    })),
    callees: new Map(calls.map(named).map(([caller, ...callees]) => [caller, callees])),
    looseHandlers: named(handlers),
    newVectors: typeof newVectors === 'string' ? newVectors : undefined,
  };
}

export class CallFacts {
  private readonly objects: Facts[] = [];

  constructor(elf: Elf) {
    const cursor = new Cursor(sectionBytes(elf, '.debug_dmetal_calls'));
    for (let record = readRecord(cursor); record !== undefined; record = readRecord(cursor)) {
      this.objects.push(factsOf(record));
    }
  }

  /** Functions that could handle an interrupt, and whose addresses get to where D's types do not follow them. */
  get looseHandlers(): string[] {
    return this.objects.flatMap(({ looseHandlers }) => looseHandlers);
  }

  /** Where the program may install a vector table that has such addresses. */
  get newVectors(): string | undefined {
    return this.objects.find(({ newVectors }) => newVectors)?.newVectors;
  }

  /** The call that an instruction with this row was made from; none if LLVM has lost track of that. */
  sitesAt({ line, discriminator }: Row): Site[] {
    return this.objects.flatMap(({ sites }) => {
      const site = discriminator >= FIRST_SITE ? sites.at(discriminator - FIRST_SITE) : undefined;
      return site?.line === line ? site : [];
    });
  }

  /** Every indirect call that can have been inlined into a function with one of these names. */
  sitesWithin(names: readonly string[]): Site[] {
    // LLVM names its copy of a function after the original.
    const reached = new Set(names.flatMap((name) => [name, name.replace(/\.specialized\.\d+$/, '')]));
    const found: Site[] = [];
    for (const name of reached) {
      for (const { sites, callees } of this.objects) {
        const own = sites.filter(({ owner }) => owner === name);
        found.push(...own);
        for (const next of [...(callees.get(name) ?? []), ...own.flatMap(({ targets }) => targets)]) reached.add(next);
      }
    }
    return found;
  }
}
