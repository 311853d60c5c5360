// Where the programs that `dmetal setup` installs are kept.
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { findExecutable } from './files.ts';

export const SETUP_PARTS = ['llvm', 'phobos', 'qemu', 'renode'] as const;
export type SetupPart = (typeof SETUP_PARTS)[number];

export function dataFolder(): string {
  const { DMETAL_DATA_DIR, XDG_DATA_HOME } = process.env;
  return resolve(DMETAL_DATA_DIR || join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'dmetal'));
}

/** It exists only once the part is complete. */
export function toolFolder(part: SetupPart): string {
  return join(dataFolder(), 'tools', part);
}

/** On Windows, conda puts programs under `Library`. */
export function programFolders(prefix: string): string[] {
  return [join(prefix, 'bin'), join(prefix, 'Library', 'bin')];
}

/** dmetal's own copy, or else the one on the PATH. */
export function findTool(part: SetupPart, name: string): string | undefined {
  return findExecutable(name, programFolders(toolFolder(part))) ?? findExecutable(name);
}
