// Runs the dmetal command as users do, from a bundle of the current sources.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { bundle } from '../../scripts/bundle.ts';
import { type Completion, completionOf } from '../../sdk/support/processes.ts';
import { folderWith } from './files.ts';

export interface CommandOptions {
  readonly cwd?: string;
  /** Added to the test's environment. */
  readonly env?: Readonly<Record<string, string>>;
  readonly input?: string;
}

let command: Promise<string> | undefined;

export function bundledCommand(): Promise<string> {
  const shared = process.env.DMETAL_TEST_COMMAND;
  command ??= shared ? Promise.resolve(shared) : bundle(folderWith());
  return command;
}

/** Its standard input stays open. */
export async function startDmetal(
  args: readonly string[],
  { cwd, env }: CommandOptions = {},
): Promise<ChildProcessWithoutNullStreams> {
  return spawn(process.execPath, [await bundledCommand(), ...args], { cwd, env: { ...process.env, ...env } });
}

export async function dmetal(args: readonly string[], options: CommandOptions = {}): Promise<Completion> {
  const child = await startDmetal(args, options);
  if (options.input !== undefined) child.stdin.end(options.input);
  return completionOf(child);
}
