// Finds Renode, and says how to start it.
import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DmetalError } from '../../../support/errors.ts';
import { findExecutable, kindOf } from '../../../support/files.ts';
import { toolFolder } from '../../../support/own-tools.ts';
import type { Command } from '../../../support/processes.ts';

export const RENODE_ADVICE = "run 'dmetal setup renode', or put renode on the PATH, or name it in DMETAL_RENODE";

/** conda-forge's launcher works only in an activated environment, so this starts what it would. */
function inCondaPrefix(prefix: string): Command | undefined {
  const program = join(prefix, 'lib', 'dotnet', process.platform === 'win32' ? 'dotnet.exe' : 'dotnet');
  const assembly = join(prefix, 'libexec', 'renode-cli', 'Renode.dll');
  return kindOf(program) === 'file' && kindOf(assembly) === 'file' ? { program, args: ['exec', assembly] } : undefined;
}

/** `path` is the program, or the folder that it is installed in. */
function renodeAt(path: string): Command | undefined {
  if (kindOf(path) === 'file')
    return inCondaPrefix(dirname(dirname(realpathSync(path)))) ?? { program: path, args: [] };
  const program = [join(path, 'renode'), join(path, 'bin', 'renode')].find((file) => kindOf(file) === 'file');
  return inCondaPrefix(path) ?? (program === undefined ? undefined : renodeAt(program));
}

function renodeOnPath(): Command | undefined {
  const program = findExecutable('renode');
  return program === undefined ? undefined : renodeAt(program);
}

export function findRenode(): Command | undefined {
  const named = process.env.DMETAL_RENODE;
  if (!named) return renodeAt(toolFolder('renode')) ?? renodeOnPath();
  const found = renodeAt(resolve(named));
  if (found) return found;
  throw new DmetalError('environment', `DMETAL_RENODE is '${named}', where there is no Renode; correct or unset it`);
}

export function requireRenode(board: string): Command {
  const found = findRenode();
  if (found) return found;
  throw new DmetalError('environment', `Renode, which runs '${board}', is not installed; ${RENODE_ADVICE}`);
}
