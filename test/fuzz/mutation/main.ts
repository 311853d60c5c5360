// A long run of the fuzzer: `tsx test/fuzz/mutation/main.ts syntax|recovery|semantics [--first SEED] [--count N]`.
import { parseArgs } from 'node:util';
import { SEED_OPTIONS, seedRange } from '../seeds.ts';
import { describe, fuzz } from './campaign.ts';

const { values, positionals } = parseArgs({ options: SEED_OPTIONS, allowPositionals: true });
const [stage] = positionals;
if (stage !== 'syntax' && stage !== 'recovery' && stage !== 'semantics')
  throw new Error('name the stage: syntax, recovery or semantics');
const { first, end } = seedRange(values, stage === 'syntax' ? 100_000 : 10_000);

let findings = 0;
await fuzz({ stage, first, end }, (finding) => {
  findings++;
  console.log(describe(finding));
});
console.error(`${end - first} inputs, ${findings} crashes or hangs`);
process.exitCode = findings > 0 ? 1 : 0;
