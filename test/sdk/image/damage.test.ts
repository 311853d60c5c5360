// Mutated images end in a result or a diagnostic, never in a stack trace or a hang. DMETAL_FUZZ_RUNS sets how many.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import type { FailureEvent } from '../../../sdk/device/console/wire.ts';
import { explainFailure } from '../../../sdk/device/report.ts';
import {
  analyzeStack,
  DmetalError,
  demangle,
  type Elf,
  formatSize,
  formatStack,
  measureSize,
  parseElf,
  renderTreemap,
  sourceMapOf,
} from '../../../sdk/index.ts';
import { buildProgram } from '../../support/firmware.ts';

const RUNS = Number(process.env.DMETAL_FUZZ_RUNS ?? 400);
const LONGEST_MS = 5000;

const SOURCE = `
  import core.volatile;
  struct Pair(T) { T left, right; T pick(uint which) { assert(which < 2, "too far"); return which ? right : left; } }
  __gshared Pair!int pair; __gshared uint input; __gshared int function(uint)[2] steps = [&first, &second];
  int first(uint which) { return pair.pick(which); }
  pragma(inline, false) int second(uint which) { return first(which + 1) * 3; }
  int main() { return steps[volatileLoad(&input)](input); }`;

/** The file's header, its section table, and each section that has bytes. */
function partsOf({ bytes, sections }: Elf): { offset: number; size: number }[] {
  const stored = sections.filter(({ zeroed, size }) => !zeroed && size > 0);
  const tableStart = Math.max(...stored.map(({ offset, size }) => offset + size));
  return [{ offset: 0, size: 256 }, { offset: tableStart, size: bytes.length - tableStart }, ...stored];
}

/** A check and a fault in each function, over a stack full of addresses of code. */
function failuresIn(elf: Elf, machine: number, seed: number): FailureEvent[] {
  const code = elf.symbols.filter(({ isFunction }) => isFunction);
  const stack = code.flatMap(({ address, size }) => [address + size + Number(machine === 0), address + 9]).map(BigInt);
  const link = stack[seed % stack.length];
  const states = [
    [machine, machine === 0 ? 0 : 256, link, 4096, 4200, 4096],
    [machine, 3, machine === 0 ? 0xffff_fff9 : link, 4096, 4200, 4096],
    [machine, 3, link, 4000, 4200, 4096],
  ];
  return states.map((state) => ({ kind: 'failure', message: '', state: state.map(BigInt), status: [], stack }));
}

function readEverything(bytes: Uint8Array, failures: readonly FailureEvent[]): void {
  try {
    const elf = parseElf(bytes, 'damaged.elf');
    const report = measureSize(elf);
    assert.match(formatSize(report), /Flash: /);
    assert.match(renderTreemap(report, 'damaged'), /<\/html>/);
    sourceMapOf(elf).entriesOf('main');
    for (const failure of failures) assert.match(explainFailure(failure, elf).text, /Error: /);
    assert.match(formatStack(analyzeStack(elf)), /^Stack: /);
  } catch (error) {
    if (!(error instanceof DmetalError && error.kind === 'usage')) throw error;
  }
}

const change = fc.record({
  part: fc.noBias(fc.nat()),
  at: fc.noBias(fc.nat()),
  bytes: fc.array(fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255)), { minLength: 1, maxLength: 8 }),
});

for (const [board, machine] of [
  ['mps2-an385', 0],
  ['pc-x86_64', 2],
] as const) {
  test(`${board}: a damaged ELF file or damaged DWARF`, async () => {
    const { elf } = await buildProgram(SOURCE, { board });
    const parts = partsOf(elf);
    const mutation = fc.property(fc.array(change, { minLength: 1, maxLength: 6 }), fc.nat(), (changes, seed) => {
      const copy = Buffer.from(elf.bytes);
      for (const { part, at, bytes } of changes) {
        const { offset, size } = parts[part % parts.length];
        Buffer.from(bytes).copy(copy, offset + (at % size));
      }
      const started = process.cpuUsage();
      readEverything(seed % 50 === 7 ? copy.subarray(0, seed % copy.length) : copy, failuresIn(elf, machine, seed));
      assert.ok(process.cpuUsage(started).user / 1000 < LONGEST_MS);
    });
    fc.assert(mutation, { numRuns: RUNS, seed: 8 });
  });
}

test('a damaged name is demangled or left alone', () => {
  const name = '_D3std6digest__T13WrapperDigestTSQBfQBe3sha__T3SHAVki1024Vki512ZQsZQBz5resetMFNbNeZv';
  const mutation = fc.property(
    fc.nat(name.length),
    fc.nat(4),
    fc.stringMatching(/^[\dA-Za-z_]{0,4}$/),
    (at, cut, text) => {
      assert.equal(typeof demangle(name.slice(0, at) + text + name.slice(at + cut)), 'string');
    },
  );
  fc.assert(mutation, { numRuns: 5 * RUNS, seed: 8 });
});
