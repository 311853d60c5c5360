// A long run of the differential test:
// `tsx test/fuzz/differential/main.ts [--first SEED] [--count N] [--subject NAME] [--no-shrink]`.
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { folderWith } from '../../support/files.ts';
import { SEED_OPTIONS, seedRange } from '../seeds.ts';
import { disagreements, machinesOf } from './compare.ts';
import { SUBJECT_NAMES, subjectOf } from './program.ts';
import { reducedReport, summaryOf } from './reduce.ts';

/** A seed always falls in the same round, and so meets the same machines. A large image costs less for each. */
const SEEDS_PER_ROUND = 300;

/** No image is built twice, so the cache would only grow. It is there for the builtins. */
const ROUNDS_PER_CACHE = 10;

const { values } = parseArgs({
  options: {
    ...SEED_OPTIONS,
    subject: { type: 'string' },
    'no-shrink': { type: 'boolean' },
  },
});
const { first, end: last } = seedRange(values, 5000);
const { subject } = values;
if (subject !== undefined && !SUBJECT_NAMES.some((name) => name === subject)) {
  throw new Error(`--subject takes one of ${SUBJECT_NAMES.join(', ')}`);
}

const cache = folderWith();
process.env.DMETAL_CACHE_DIR = cache;

let [programs, failures] = [0, 0];
for (let start = first; start < last; ) {
  const round = Math.floor(start / SEEDS_PER_ROUND);
  const end = Math.min(last, (round + 1) * SEEDS_PER_ROUND);
  const seeds = Array.from({ length: end - start }, (_, index) => start + index).filter(
    (seed) => subject === undefined || subjectOf(seed) === subject,
  );
  if (round % ROUNDS_PER_CACHE === 0) rmSync(cache, { recursive: true, force: true });
  for (const disagreement of await disagreements(seeds, machinesOf(round))) {
    failures++;
    console.log(values['no-shrink'] ? summaryOf(disagreement) : await reducedReport(disagreement));
  }
  programs += seeds.length;
  console.error(`${programs} programs, ${failures} disagreements`);
  start = end;
}
process.exitCode = failures > 0 ? 1 : 0;
