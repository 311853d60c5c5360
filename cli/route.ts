// The options that name a board and the route to a device.
import type { Command } from 'cac';
import { DEFAULT_BOARD, FLASH_METHODS, type Route } from '../sdk/index.ts';
import { choice, type Flags, valueFor } from './arguments.ts';
import { ProgressBar } from './progress-bar.ts';

export function withBoardOption(command: Command): Command {
  const text = `A board's name or the path of a profile (default: the project's, else ${DEFAULT_BOARD})`;
  return command.option('-b, --board <board>', text);
}

export function withEmulatorOption(command: Command): Command {
  return command.option('--emulator <name>', "Where a board has several emulators (default: the profile's first)");
}

export function withRouteOptions(command: Command, withoutPort: string): Command {
  return command
    .option('-p, --port <port>', `A device path, tcp://host:port or rfc2217://host:port (default: ${withoutPort})`)
    .option(
      '--method <name>',
      `${FLASH_METHODS.join(', ')} (default: the board's drive if it is there, else the profile's)`,
    );
}

export function numberFor(flags: Flags, name: string): number | undefined {
  const text = valueFor(flags, name);
  return text === undefined ? undefined : Number(text);
}

export function routeOf(flags: Flags): Route {
  return { port: valueFor(flags, 'port'), method: choice(valueFor(flags, 'method'), FLASH_METHODS, '--method ') };
}

/** Gives `work` the route, with a progress bar if stderr is a terminal. The bar is gone when it settles. */
export async function withRoute<T>(flags: Flags, work: (route: Route) => Promise<T>): Promise<T> {
  const bar = process.stderr.isTTY && process.env.TERM !== 'dumb' ? new ProgressBar() : undefined;
  try {
    return await work({ ...routeOf(flags), onProgress: (progress) => bar?.show(progress) });
  } finally {
    bar?.clear();
  }
}
