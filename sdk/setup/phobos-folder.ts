// Where the sources of Phobos lie in an installation.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { kindOf } from '../support/files.ts';

export function holdsPhobos(folder: string): boolean {
  return kindOf(join(folder, 'std', 'traits.d')) === 'file';
}

/** Debian has a folder for each architecture. */
export function debianPhobosFolders(root: string): string[] {
  const ldc = join(root, 'usr', 'lib', 'ldc');
  const architectures = kindOf(ldc) === 'folder' ? readdirSync(ldc).sort() : [];
  return architectures.map((name) => join(ldc, name, 'include', 'd'));
}

/** In a folder that `dmetal setup phobos` has filled. */
export function phobosUnder(folder: string): string | undefined {
  return [join(folder, 'include', 'd'), ...debianPhobosFolders(join(folder, 'unpacked'))].find(holdsPhobos);
}
