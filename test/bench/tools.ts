// Runs the programs that the benchmark needs, a few at a time.
import { availableParallelism } from 'node:os';
import { runProcess } from '../../sdk/support/processes.ts';

export async function runTool(program: string, args: readonly string[], cwd?: string): Promise<string> {
  const { status, stdout, stderr } = await runProcess({ program, args }, cwd);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

/** The results are in the order of the items. */
export async function inParallel<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const pending = items.entries();
  const drain = async (): Promise<void> => {
    for (const [index, item] of pending) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
  return results;
}
