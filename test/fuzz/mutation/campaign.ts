// Runs the fuzzer's thread over a range of seeds, and starts it again when an input hangs or exhausts it.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import type { Stage } from './subject.ts';

export interface Batch {
  readonly stage: Stage;
  readonly first: number;
  readonly end: number;
}

export interface Finding {
  readonly seed: number;
  readonly problem: string;
  readonly input: string;
}

/** The input that is about to be tried, or something found. */
export type Progress = { readonly seed: number; readonly input: Uint8Array } | { readonly finding: Finding };

const ENTRY = join(packageRoot, 'test', 'fuzz', 'mutation', 'thread.ts');
const LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 1024 };
/** Of processor time, so that a busy machine makes no false alarm. */
const HANG_SECONDS = 10;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** A bundle runs about twice as fast as what tsx loads. */
function bundledThread(): string {
  const define = {
    'import.meta.url': JSON.stringify(pathToFileURL(join(packageRoot, 'sdk', 'support', 'package-root.ts'))),
  };
  return buildSync({ entryPoints: [ENTRY], bundle: true, platform: 'node', define, write: false }).outputFiles[0].text;
}

/** Resolves to the first seed that has not been tried. */
function runThread(script: string, batch: Batch, report: (finding: Finding) => void): Promise<number> {
  const worker = new Worker(script, { eval: true, workerData: batch, resourceLimits: LIMITS, execArgv: [] });
  let current: { seed: number; input: Uint8Array } | undefined;
  let watched = current;
  let since = processorSeconds();
  return new Promise((resolve, reject) => {
    const giveUp = (problem: string): void => {
      clearInterval(watchdog);
      if (current) report({ seed: current.seed, problem, input: Buffer.from(current.input).toString('latin1') });
      else reject(new Error(problem));
      worker.terminate();
    };
    const watchdog = setInterval(() => {
      if (current !== watched || !current) [watched, since] = [current, processorSeconds()];
      else if (processorSeconds() - since > HANG_SECONDS) giveUp(`no answer within ${HANG_SECONDS} s`);
    }, 500);
    worker.on('message', (progress: Progress) => {
      if ('finding' in progress) report(progress.finding);
      else current = progress;
    });
    worker.on('error', (error) => giveUp(String(error)));
    worker.on('exit', () => {
      clearInterval(watchdog);
      resolve((current?.seed ?? batch.end) + 1);
    });
  });
}

export async function fuzz(batch: Batch, report: (finding: Finding) => void): Promise<void> {
  const script = bundledThread();
  for (let first = batch.first; first < batch.end; ) first = await runThread(script, { ...batch, first }, report);
}

export function describe({ seed, problem, input }: Finding): string {
  return `seed ${seed}: ${problem}\n${input}\n`;
}
