// Sorts the files and folders that a command is given by what is to be done with them.
import { type Dirent, readdirSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { DmetalError, reasonOf } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import { dependOn } from '../support/input/files.ts';

export interface Sources {
  readonly dFiles: readonly string[];
  /** C, assembly, IR, objects and archives, in the order given. */
  readonly foreignFiles: readonly string[];
  /** Each listed folder, and the folder of each listed file. */
  readonly folders: readonly string[];
}

const D_EXTENSIONS = ['.d', '.di'];
/** The other kinds are what builds produce, so a folder's are not taken for sources. */
const FOUND_IN_FOLDERS = [...D_EXTENSIONS, '.c', '.S'];
const EXTENSIONS = [...FOUND_IN_FOLDERS, '.s', '.ll', '.o', '.a'];

/** Files from DOS and Windows may be named in capitals. Case matters elsewhere: .S is preprocessed and .s is not. */
export function extensionOf(path: string): string {
  const extension = extname(path);
  return /^\.(di?|c)$/i.test(extension) ? extension.toLowerCase() : extension;
}

export function collectSources(paths: readonly string[]): Sources {
  if (paths.length === 0) throw new DmetalError('usage', 'no source was given; name a .d file or a folder');
  const files: string[] = [];
  const folders: string[] = [];
  for (const path of paths) {
    const kind = kindOf(path);
    if (!kind) dependOn({ path, isUnchanged: () => !kindOf(path) });
    if (!kind) throw new DmetalError('usage', `no such file or folder: '${path}'; check the path`);
    if (kind === 'folder') {
      const found = filesUnder(path);
      if (found.length === 0) throw new DmetalError('usage', `'${path}' holds no .d, .c or .S file; check the path`);
      files.push(...found);
      folders.push(path);
    } else if (EXTENSIONS.includes(extensionOf(path))) {
      files.push(path);
      folders.push(dirname(path));
    } else {
      throw new DmetalError('usage', `'${path}' is no source; the extensions are ${EXTENSIONS.join(' ')}`);
    }
  }
  const distinct = withoutRepeats(files);
  const isD = (file: string): boolean => D_EXTENSIONS.includes(extensionOf(file));
  return {
    dFiles: distinct.filter(isD),
    foreignFiles: distinct.filter((file) => !isD(file)),
    folders: withoutRepeats(folders),
  };
}

function filesUnder(folder: string): string[] {
  const entries = entriesOf(folder);
  const names = (listing: readonly Dirent[]): string => listing.map(({ name }) => name).join('/');
  dependOn({ path: folder, isFolder: true, isUnchanged: () => names(entriesOf(folder)) === names(entries) });
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesUnder(path) : [path];
  });
}

/** Sources, and folders that may hold more. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .filter((entry) => entry.isDirectory() || FOUND_IN_FOLDERS.includes(extensionOf(entry.name)))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw new DmetalError('usage', `cannot read '${folder}': ${reasonOf(error)}`);
  }
}

function withoutRepeats(paths: readonly string[]): string[] {
  const seen = new Set<string>();
  return paths.filter((path) => !seen.has(resolve(path)) && seen.add(resolve(path)));
}
