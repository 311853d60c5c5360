// The flash sizes that CI watches, and the file that holds their baseline.
import { join } from 'node:path';
import type { BuildOptions } from '../../sdk/index.ts';
import { build } from '../language/bundled-sdk.ts';
import { inParallel } from './tools.ts';
import { BENCH_FOLDER, CASES, EMPTY_PROGRAM, flashBytes, optionsFor, SDK_START_UP, SMALLEST } from './workloads.ts';

export const BASELINE_PATH = join(BENCH_FOLDER, 'flash-baseline.json');
const ALLOWED_GROWTH = 1.02;

export type FlashSizes = Readonly<Record<string, number>>;

/** One board is enough to watch the size of checks and of dmetal's own start-up code. */
const CHECKED_BOARD = 'microbit';

const WATCHED: readonly (readonly [name: string, options: BuildOptions])[] = [
  [`empty, ${EMPTY_PROGRAM.board}`, EMPTY_PROGRAM],
  ...CASES.flatMap(({ workload, machine }) => {
    const name = `${workload.name}, ${machine.board}`;
    const options = { ...optionsFor(workload, machine), ...SMALLEST };
    const checked = [`${name}, with checks`, { ...options, release: false, versions: [SDK_START_UP] }] as const;
    return [[name, options] as const, ...(machine.board === CHECKED_BOARD ? [checked] : [])];
  }),
];

export async function measureFlash(): Promise<FlashSizes> {
  const entries = await inParallel(WATCHED, async ([name, options]) => {
    const { elf } = await build({ ...options, toolchain: 'system' });
    return [name, flashBytes(elf)] as const;
  });
  return Object.fromEntries(entries);
}

/** A line for each program that has grown too much, or that only one side has. */
export function regressions(sizes: FlashSizes, baseline: FlashSizes): string[] {
  return Object.keys({ ...baseline, ...sizes })
    .filter((name) => !(sizes[name] <= baseline[name] * ALLOWED_GROWTH))
    .map((name) => `${name}: ${sizes[name] ?? 'no'} bytes, and ${baseline[name] ?? 'none'} in the baseline`);
}
