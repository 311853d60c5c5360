// What makes a program a test image: the table of its `unittest` blocks, and the functions that the agent expects.

import { cSignature, inRegister } from '../lower/representation.ts';
import { DataWriter } from '../lower/static-data.ts';
import { functionOf } from '../lower/symbols.ts';
import { describeTest, type TestCatalog, type TestEntry } from '../lower/test-catalog.ts';
import { constantGlobal, type Declaration, type Unit } from '../lower/unit.ts';
import { addressOf, type Builder } from '../mir/builder.ts';
import type { MirFunction, MirGlobal, StaticData } from '../mir/ir.ts';
import { cached } from '../model/memo.ts';
import type { FunctionSymbol, ModuleSymbol } from '../model/symbols.ts';
import type { Location } from '../source/source-file.ts';

/** The agent's function that runs in the place of `main`. */
export const TEST_MAIN = '_dmetal_test_main';

const COUNTER_SIZE = 2;

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export class TestImage {
  private readonly functions: readonly FunctionSymbol[];
  private readonly tests: { readonly fn: FunctionSymbol; readonly entry: TestEntry }[] = [];
  private readonly supplied = new Map<string, MirFunction>();

  constructor(
    private readonly unit: Unit,
    own: readonly Declaration[],
    listed: readonly ModuleSymbol[],
    private readonly loc: Location,
  ) {
    this.functions = own.filter((symbol) => symbol.kind === 'function');
    for (const fn of this.functions) {
      if (fn.role !== 'unittest' || !listed.includes(fn.scope.module)) continue;
      unit.compilation.reporting(() => this.tests.push({ fn, entry: describeTest(fn) }));
    }
    // Shards rely on an order that is the same however the sources were listed.
    const moduleOf = (fn: FunctionSymbol): string => fn.scope.module.path.join('.');
    this.tests.sort(
      (a, b) =>
        compareText(moduleOf(a.fn), moduleOf(b.fn)) ||
        a.entry.line - b.entry.line ||
        compareText(a.entry.suite, b.entry.suite),
    );
  }

  /** Undefined for a name that is not one of those that dmetal.test.agent declares. */
  supply(name: string): MirFunction | undefined {
    const returning = (slice: (b: Builder) => Parameters<Builder['pair']>): MirFunction =>
      cached(this.supplied, name, () => {
        const write = (b: Builder): void => b.terminate({ op: 'return', value: b.pair(...slice(b)) });
        return { ...this.unit.generate(name, cSignature(inRegister('slice'), []), this.loc, write), binding: 'strong' };
      });
    if (name === '_dmetal_tests')
      return returning((b) => ['slice', b.size(this.tests.length), addressOf(this.table())]);
    if (name !== '_dmetal_line_counters') return undefined;
    return returning((b) => {
      const [length, counters] = this.counters();
      return ['slice', b.load(b.wordAt(addressOf(length)), b.word), addressOf(counters)];
    });
  }

  /** Needs the whole image. */
  catalog(): TestCatalog {
    return {
      tests: this.tests.map(({ entry }) => entry),
      files: this.unit.lineCounters?.list(this.functions) ?? [],
    };
  }

  private table(): MirGlobal {
    const { pointerSize } = this.unit.target;
    const writer = new DataWriter(this.unit, this.tests.length * pointerSize);
    for (const [index, { fn }] of this.tests.entries()) writer.pointer(functionOf(this.unit, fn), index * pointerSize);
    return constantGlobal('tests', writer.finish(), pointerSize, this.loc);
  }

  /** How many there are is known only when all code is written, so their data is made anew each time it is read. */
  private counters(): [length: MirGlobal, counters: MirGlobal] {
    const { unit, loc } = this;
    const { pointerSize } = unit.target;
    const count = (): number => unit.lineCounters?.count ?? 0;
    const length = (): StaticData => {
      const writer = new DataWriter(unit, pointerSize);
      writer.integer(BigInt(count()), 0, pointerSize);
      return writer.finish();
    };
    const zeros = (): StaticData => new DataWriter(unit, count() * COUNTER_SIZE).finish();
    return [
      { ...constantGlobal('line count', length(), pointerSize, loc), data: length },
      {
        ...constantGlobal('line counters', zeros(), COUNTER_SIZE, loc),
        constant: false,
        data: zeros,
        get size() {
          return count() * COUNTER_SIZE;
        },
      },
    ];
  }
}
