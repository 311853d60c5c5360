// Runs generated programs on several machines, and finds those on which a machine disagrees with ldc2.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { boardAt, COMPILE_TIME, FAILED, type Machine, outputsOn, REFERENCE } from '../../language/machines.ts';
import { folderWith } from '../../support/files.ts';
import { RUN_TIME_ONLY } from './model.ts';
import { sourceOf } from './program.ts';

export const FOLDER = join(packageRoot, 'test', 'fuzz', 'differential');
const CORTEX_M0 = (['O0', 'Oz'] as const).map((level) => boardAt(join(FOLDER, 'large-cortex-m0.yaml'), level));
const OTHERS = [
  COMPILE_TIME,
  boardAt('pc-x86_64', 'Oz'),
  boardAt('mps2-an386', 'O0'),
  boardAt('pc-i686', 'O0'),
  COMPILE_TIME,
  boardAt('mps2-an386', 'O2'),
  boardAt('pc-x86_64', 'O0'),
  boardAt('pc-i686', 'Oz'),
];

export interface Disagreement {
  readonly seed: number;
  readonly machine: Machine;
  readonly expected: string;
  readonly actual: string;
}

/** After so many rounds, every machine has had its turn. */
export const ROUNDS_PER_CYCLE = OTHERS.length;

/** Every round runs on Cortex-M0, and on one other machine. */
export function machinesOf(round: number): Machine[] {
  return [CORTEX_M0, OTHERS].map((machines) => machines[round % machines.length]);
}

export async function outputsOfSources(machine: Machine, sources: readonly string[]): Promise<string[]> {
  const folder = folderWith(Object.fromEntries(sources.map((source, index) => [`program${index}.d`, source])));
  const modules = sources.map((_, index) => ({ name: `program${index}`, path: join(folder, `program${index}.d`) }));
  const outputs = await outputsOn(machine, modules, [FOLDER]);
  rmSync(folder, { recursive: true });
  return modules.map((module) => outputs.get(module) ?? '');
}

/** By seed. A program that cannot run at compile time has no output there. */
async function outputsOfSeeds(machine: Machine, sources: ReadonlyMap<number, string>): Promise<Map<number, string>> {
  const able = [...sources].filter(([, source]) => machine !== COMPILE_TIME || !source.includes(RUN_TIME_ONLY));
  const outputs = await outputsOfSources(
    machine,
    able.map(([, source]) => source),
  );
  return new Map(able.map(([seed], index) => [seed, outputs[index]]));
}

/** At most one for each seed. A program that ldc2 cannot run counts as well, with ldc2 as the machine. */
export async function disagreements(seeds: readonly number[], machines: readonly Machine[]): Promise<Disagreement[]> {
  const sources = new Map(seeds.map((seed) => [seed, sourceOf(seed)]));
  const all = [REFERENCE, ...machines];
  // Side by side, so that LLVM works on one image while the compiler makes the next.
  const outputs = await Promise.all(all.map((machine) => outputsOfSeeds(machine, sources)));
  return seeds.flatMap((seed) => {
    const expected = outputs[0].get(seed) ?? '';
    const printed = outputs.map((texts) => texts.get(seed) ?? expected);
    const odd = printed.findIndex((actual) => actual !== expected || actual.includes(FAILED));
    return odd < 0 ? [] : [{ seed, machine: all[odd], expected, actual: printed[odd] }];
  });
}
