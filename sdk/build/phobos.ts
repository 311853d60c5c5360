// Finds the sources of an installed druntime and Phobos.
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { findExecutable, kindOf } from '../support/files.ts';

/** Debian has a folder for each architecture here. */
const DEBIAN_LDC = '/usr/lib/ldc';
const USUAL_FOLDERS = ['/usr/include/dlang/ldc', '/usr/local/include/d', '/usr/include/d/ldc', '/usr/include/d'];
/** From the `bin` of an LDC release, and of Homebrew's. */
const BESIDE_LDC = ['../import', '../include/dlang/ldc'];

/** DMETAL_PHOBOS overrides the search; set to nothing, it turns Phobos off. */
export function findPhobos(): string | undefined {
  const chosen = process.env.DMETAL_PHOBOS;
  if (chosen === '') return undefined;
  if (chosen === undefined) return installedFolders().find(holdsPhobos) ?? foldersBesideLdc().find(holdsPhobos);
  if (holdsPhobos(chosen)) return chosen;
  throw new DmetalError('usage', `DMETAL_PHOBOS is '${chosen}', which has no std/traits.d; name the folder above std`);
}

function holdsPhobos(folder: string): boolean {
  return kindOf(join(folder, 'std', 'traits.d')) === 'file';
}

function installedFolders(): string[] {
  const architectures = kindOf(DEBIAN_LDC) === 'folder' ? readdirSync(DEBIAN_LDC).sort() : [];
  return [...architectures.map((name) => join(DEBIAN_LDC, name, 'include', 'd')), ...USUAL_FOLDERS];
}

function foldersBesideLdc(): string[] {
  const program = findExecutable('ldc2');
  return program ? BESIDE_LDC.map((path) => join(dirname(realpathSync(program)), path)) : [];
}
