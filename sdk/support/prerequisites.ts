// A program or package that a part of dmetal relies on, as `doctor` examines it.
import { runProcess } from './processes.ts';

export interface Prerequisite {
  readonly subject: string;
  /** How to get it, when `describe` finds nothing. */
  readonly advice?: string;
  /** What is installed, or undefined. It throws when what is there does not work. */
  describe(): string | undefined | Promise<string | undefined>;
}

export async function versionOf(program: string, args: readonly string[] = []): Promise<string> {
  const { status, stdout } = await runProcess({ program, args: [...args, '--version'] });
  if (status !== 0) throw new Error(`'${program}' does not run; reinstall it`);
  return /version (\S+)/.exec(stdout)?.[1] ?? 'of unknown version';
}
