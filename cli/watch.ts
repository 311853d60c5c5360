// The --watch option of the commands that build.
import type { Command } from 'cac';
import { endChildProcesses, endCompiler, watch } from '../sdk/index.ts';
import type { Flags } from './arguments.ts';
import { printDiagnostic, printFailure } from './output.ts';

/** A compiler that ends by itself within this time stays warm. */
const PATIENCE_MS = 2000;

export function withWatchOption(command: Command): Command {
  return command.option('--watch', 'Start again whenever a file that was read changes');
}

/**
 * Runs `work` once, or under --watch until interrupted. `work` must read its options anew each time, so that the
 * project file is watched too, and should return soon after `stale` is aborted.
 */
export async function onceOrWatching(flags: Flags, work: (stale?: AbortSignal) => Promise<number>): Promise<number> {
  if (!flags.watch) return work();
  await watch((stale) => cutShortWhenStale(work, stale), {
    onFailure: printFailure,
    onIdle: () => printDiagnostic('Watching for changes; Ctrl-C stops.'),
  });
  return 0;
}

/** The change may be the very one that mends an endless compilation. */
async function cutShortWhenStale(work: (stale: AbortSignal) => Promise<number>, stale: AbortSignal): Promise<number> {
  let timer: NodeJS.Timeout | undefined;
  const onStale = (): void => {
    timer = setTimeout(() => Promise.all([endChildProcesses(), endCompiler()]), PATIENCE_MS);
  };
  stale.addEventListener('abort', onStale);
  try {
    return await work(stale);
  } finally {
    stale.removeEventListener('abort', onStale);
    clearTimeout(timer);
  }
}
