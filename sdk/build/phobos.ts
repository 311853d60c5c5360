// Finds the sources of an installed druntime and Phobos.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { debianPhobosFolders, holdsPhobos, phobosUnder } from '../setup/phobos-folder.ts';
import { DmetalError } from '../support/errors.ts';
import { findExecutable } from '../support/files.ts';
import { toolFolder } from '../support/own-tools.ts';

const USUAL_FOLDERS = ['/usr/include/dlang/ldc', '/usr/local/include/d', '/usr/include/d/ldc', '/usr/include/d'];
/** From the `bin` of an LDC release, and of Homebrew's. */
const BESIDE_LDC = ['../import', '../include/dlang/ldc'];

/** DMETAL_PHOBOS overrides the search; set to nothing, it turns Phobos off. */
export function findPhobos(): string | undefined {
  const chosen = process.env.DMETAL_PHOBOS;
  if (chosen === '') return undefined;
  if (chosen === undefined) return phobosUnder(toolFolder('phobos')) ?? systemPhobos();
  if (holdsPhobos(chosen)) return chosen;
  throw new DmetalError('usage', `DMETAL_PHOBOS is '${chosen}', which has no std/traits.d; name the folder above std`);
}

function systemPhobos(): string | undefined {
  return [...debianPhobosFolders('/'), ...USUAL_FOLDERS].find(holdsPhobos) ?? foldersBesideLdc().find(holdsPhobos);
}

function foldersBesideLdc(): string[] {
  const program = findExecutable('ldc2');
  return program ? BESIDE_LDC.map((path) => join(dirname(realpathSync(program)), path)) : [];
}
