// dmetal run
import type { CAC } from 'cac';
import { run } from '../sdk/index.ts';
import { buildOptionsOf, type Flags, withBuildOptions } from './arguments.ts';
import { withBuildLimit } from './build-limit.ts';
import { stopWaitingForReader } from './lifetime.ts';
import { printDiagnostic } from './output.ts';
import { numberFor, withEmulatorOption, withRoute, withRouteOptions } from './route.ts';
import { standardInput } from './standard-input.ts';
import { onceOrWatching, withWatchOption } from './watch.ts';

export function addRunCommand(cli: CAC): void {
  const command = cli.command(
    'run [...sources]',
    'Build firmware, run it on a board or its emulator, and show the console',
  );
  withWatchOption(withRouteOptions(withEmulatorOption(withBuildOptions(command)), 'the emulator'))
    .option('--timeout <seconds>', 'Stop waiting for the firmware after this long, with status 124')
    .action((sources: string[], flags: Flags) => onceOrWatching(flags, (stale) => runOnce(sources, flags, stale)));
}

async function runOnce(sources: readonly string[], flags: Flags, stale: AbortSignal | undefined): Promise<number> {
  const timeoutSeconds = numberFor(flags, 'timeout');
  try {
    return await withBuildLimit(timeoutSeconds, async (onMessages) => {
      const { ending, status, report } = await withRoute(flags, (route) =>
        run({
          ...buildOptionsOf(sources, flags),
          ...route,
          timeoutSeconds,
          signal: stale,
          input: standardInput(stale),
          onMessages,
          onOutput: (bytes) => process.stdout.write(bytes),
        }),
      );
      if (report !== undefined) printDiagnostic(report);
      if (ending === 'timedOut') stopWaitingForReader();
      return status & 0xff;
    });
  } catch (error) {
    if (stale?.aborted && error === stale.reason) return 0;
    throw error;
  }
}
