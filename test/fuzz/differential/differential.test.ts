// A seeded slice of generated programs gives the same output everywhere, and a failure shrinks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildArtifact } from '../../language/bundled-sdk.ts';
import { SUPPORT_FOLDER } from '../../language/cases.ts';
import { REFERENCE } from '../../language/machines.ts';
import { fileWith } from '../../support/files.ts';
import { disagreements, FOLDER, machinesOf, outputsOfSources, ROUNDS_PER_CYCLE } from './compare.ts';
import { indented, textOf } from './fragment.ts';
import { generateProgram, sourceOf, subjectOf, TURNS } from './program.ts';
import { reducedReport } from './reduce.ts';
import { shrink } from './shrink.ts';

for (let round = 0; round < ROUNDS_PER_CYCLE; round++) {
  const machines = machinesOf(round);
  test(`ldc2 agrees with ${machines.map(({ name }) => name).join(', ')} in round ${round}`, async () => {
    const seeds = TURNS.map((_, index) => round * TURNS.length + index);
    const [first] = await disagreements(seeds, machines);
    if (first) assert.fail(await reducedReport(first));
  });
}

test('the large Cortex-M0 faults on an unaligned load', async () => {
  const loading = (offset: number): string => `import output, trace;
void run(ref Output o) { Trace t; uint[2] words; o.show(*t.concealed(cast(uint*) (cast(ubyte*) &words + ${offset}))); }`;
  const [aligned, unaligned] = await outputsOfSources(machinesOf(0)[0], [loading(4), loading(1)]);
  assert.equal(aligned, '0');
  assert.match(unaligned, /CPU fault/);
});

test('a closure that escapes at run time is refused', async () => {
  const seeds = Array.from({ length: 600 }, (_, seed) => seed).filter((seed) => subjectOf(seed) === 'closures');
  const escaping = seeds.map(sourceOf).filter((source) => source.includes('version (Reference)'));
  assert.ok(escaping.length > 10);
  for (const source of escaping) {
    const path = fileWith('escaping.d', `${source}void main() { Output o; run(o); }`);
    const options = { sources: [path], importPaths: [SUPPORT_FOLDER, FOLDER], versions: ['Reference'] };
    await assert.rejects(buildArtifact({ ...options, optimization: 'O0' }, 'll'), /closure/, source);
  }
});

test('a program shrinks to a small, valid one that keeps the property', async () => {
  const shifts = (source: string): boolean => source.includes('>>>');
  const program = Array.from({ length: 20 }, (_, seed) => generateProgram(seed)).find((each) => shifts(textOf(each)));
  assert.ok(program);
  const small = await shrink(program, async (sources) => sources.map(shifts));
  assert.ok(shifts(small) && small.length < indented(textOf(program)).length / 2, small);
  assert.match((await outputsOfSources(REFERENCE, [small]))[0], /^\d+ \d+ \[/);
});
