// Folders to put on the PATH: of stand-in programs, and of real ones.
import { chmodSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { findExecutable } from '../../sdk/support/files.ts';
import { folderWith } from './files.ts';

export function realProgram(name: string): string {
  const path = findExecutable(name);
  if (!path) throw new Error(`${name} is not installed; run scripts/install-test-tools.sh`);
  return path;
}

/** Shell scripts by name, which themselves see the test's own PATH, and links to the `real` programs. */
export function programFolder(scripts: Readonly<Record<string, string>>, real: readonly string[] = []): string {
  const head = `#!/bin/sh\nset -e\nPATH='${process.env.PATH}'\n`;
  const folder = folderWith(
    Object.fromEntries(Object.entries(scripts).map(([name, text]) => [name, `${head}${text}\n`])),
  );
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  for (const name of real) symlinkSync(realpathSync(realProgram(name)), join(folder, name));
  return folder;
}

/** The text of a micromamba that "downloads" the system's LLVM. Its fourth argument is the prefix. */
export const CONDA_WITH_LLVM = `mkdir -p "$4/bin"
echo "Linking clang"
ln -s "$(command -v clang-19)" "$(command -v ld.lld-19)" "$(command -v llvm-ar-19)" "$4/bin"`;
