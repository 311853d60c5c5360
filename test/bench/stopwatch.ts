// Measures the wall-clock time and the memory of commands.
import { readFileSync } from 'node:fs';
import { type Command, completionOf, startProcess } from '../../sdk/support/processes.ts';

const SAMPLE_INTERVAL_MS = 50;

export interface Cost {
  readonly milliseconds: number;
  /** The most that was resident at once, child processes included. It is sampled, so it suits long commands only. */
  readonly bytes: number;
}

function residentBytes(pid: number | string | undefined): number {
  try {
    const own = Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return [...children].reduce((sum, child) => sum + residentBytes(child), own);
  } catch {
    // It has ended.
    return 0;
  }
}

/** Runs them one after the other. */
export async function costOf(commands: readonly Command[], cwd: string): Promise<Cost> {
  const start = performance.now();
  let bytes = 0;
  for (const command of commands) {
    const child = startProcess(command, cwd);
    const sampler = setInterval(() => {
      bytes = Math.max(bytes, residentBytes(child.pid));
    }, SAMPLE_INTERVAL_MS);
    const { status, stderr } = await completionOf(child).finally(() => clearInterval(sampler));
    if (status !== 0) throw new Error(`${command.program} ${command.args.join(' ')} failed:\n${stderr}`);
  }
  return { milliseconds: performance.now() - start, bytes };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The contenders take turns, so that a change in the machine's load falls on all of them. */
export async function medianCosts(
  contenders: readonly (readonly Command[])[],
  cwd: string,
  rounds: number,
): Promise<Cost[]> {
  const costs: Cost[][] = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, commands] of contenders.entries()) costs[index].push(await costOf(commands, cwd));
  }
  return costs.map((runs) => ({
    milliseconds: median(runs.map(({ milliseconds }) => milliseconds)),
    bytes: median(runs.map(({ bytes }) => bytes)),
  }));
}
