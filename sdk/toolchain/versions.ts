// Asks clang and ld.lld which release they are.
import { realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, runProcess } from '../support/processes.ts';

export interface LlvmVersion {
  readonly major: number;
  readonly minor: number;
}

export interface Release {
  /** Zero for a program that does not tell. */
  readonly version: LlvmVersion;
  /** Such as `Debian clang version 19.1.7 (3~deb12u1)`. */
  readonly name: string;
  /** Changes when the program's file does. */
  readonly stamp: string;
}

/** Keeps answers between commands, since asking takes longer than a build with nothing to do. */
export interface Memory {
  remember(key: readonly string[], produce: () => Promise<Uint8Array>): Promise<Uint8Array>;
}

/** Under any other name, or at the size of a script, it is a wrapper whose answer can change while its file does not. */
const PROGRAM_ITSELF = /^(clang|lld|ld\.lld|zig)(-\d+)?(\.exe)?$/;
const LARGEST_SCRIPT = 2 ** 15;

export async function releaseOf({ program, args }: Command, memory?: Memory, isOwn = false): Promise<Release> {
  const path = realpathSync(program);
  const { size, mtimeMs } = statSync(path);
  const stamp = `${path} ${size} ${mtimeMs}`;
  const ask = async (): Promise<Uint8Array> => {
    const { status, stdout } = await runProcess({ program, args: [...args, '--version'] });
    if (status !== 0) throw new Error(`'${program}' does not run`);
    return Buffer.from(/^.*(clang version|LLD) .*/m.exec(stdout)?.[0] ?? '');
  };
  const isSteady = isOwn || (PROGRAM_ITSELF.test(basename(path)) && size > LARGEST_SCRIPT);
  const answer = memory && isSteady ? memory.remember(['release', stamp, ...args], ask) : ask();
  const name = new TextDecoder().decode(await answer.catch(() => new Uint8Array()));
  const [, major = 0, minor = 0] = /(?:clang version|LLD) (\d+)\.(\d+)/.exec(name) ?? [];
  return { version: { major: Number(major), minor: Number(minor) }, name, stamp };
}
