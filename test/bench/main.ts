// npm run bench [-- code|time]: measures dmetal beside its peers, and prints the tables of docs/benchmarks.md.
import { availableParallelism, cpus } from 'node:os';
import { Cache, cacheFolder } from '../../sdk/build/cache.ts';
import { findToolchain } from '../../sdk/index.ts';
import { withScratchFolder } from '../../sdk/support/files.ts';
import { build } from '../language/bundled-sdk.ts';
import { BuildTimer, type SmallBuild } from './build-time.ts';
import { type Bench, CodeMeasurement } from './code.ts';
import { buildCounter } from './emulator.ts';
import { Peers } from './peers.ts';
import { codeTables, codeTargets, type Target, targetTable, timeTables, timeTargets } from './tables.ts';
import { inParallel, runTool } from './tools.ts';
import { CASES, EMPTY_PROGRAM, flashBytes, WORKLOADS } from './workloads.ts';

interface Findings {
  readonly targets: readonly Target[];
  readonly tables: readonly string[];
}

async function measureCode(bench: Bench): Promise<Findings> {
  const results = await inParallel(CASES, ({ workload, machine }) => {
    console.error(`Measuring ${workload.name} on ${machine.name}`);
    return new CodeMeasurement(bench, workload, machine).all();
  });
  return { targets: codeTargets(results, flashBytes((await build(EMPTY_PROGRAM)).elf)), tables: codeTables(results) };
}

async function measureTime(bench: Bench, folder: string): Promise<Findings> {
  const timer = await BuildTimer.create(bench, folder);
  const small: SmallBuild[] = [];
  for (const workload of WORKLOADS) {
    console.error(`Timing ${workload.name}`);
    small.push(await timer.small(workload));
  }
  console.error('Timing the generated projects');
  const large = [await timer.large(5_000), await timer.large(50_000)];
  return { targets: timeTargets(small, large), tables: timeTables(small, large) };
}

const PARTS = { code: measureCode, time: measureTime };

const requested = process.argv.slice(2);
if (requested.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench [-- ${Object.keys(PARTS).join('|')}]`);
  process.exit(2);
}

await withScratchFolder(async (folder) => {
  const system = await findToolchain('system');
  const ldcVersion = await runTool('ldc2', ['--version']);
  const cache = new Cache(cacheFolder());
  const counter = await buildCounter(system, folder);
  const bench = { system, peers: new Peers(system, ldcVersion, cache), cache, counter };
  const findings: Findings[] = [];
  for (const [name, measure] of Object.entries(PARTS)) {
    if (requested.length === 0 || requested.includes(name)) findings.push(await measure(bench, folder));
  }
  const [, ldc, ldcLlvm] = /\(([\d.]+)\).*?LLVM (\d+)/s.exec(ldcVersion) ?? [];
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}.`);
  console.log(
    `The LLVM versions differ: dmetal and clang have ${system.version.major}, and ldc2 ${ldc} has ${ldcLlvm}.\n`,
  );
  const summary = targetTable(findings.flatMap(({ targets }) => targets));
  console.log([summary, ...findings.flatMap(({ tables }) => tables)].join('\n\n'));
});
