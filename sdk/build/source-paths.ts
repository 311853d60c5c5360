// Finds on disk the source files that an image names.
import { type FolderNames, pathOnDisk } from './file-names.ts';
import { findPhobos } from './phobos.ts';
import { RUNTIME_FOLDER } from './runtime.ts';

/** The installed folders, by the names that they have in an image. */
export function sourceFolders(): FolderNames {
  const phobos = findPhobos();
  return { '<runtime>': RUNTIME_FOLDER, ...(phobos && { '<phobos>': phobos }) };
}

/** `root` is that of the build's options. */
export function realPathOf(name: string, root?: string): string {
  return pathOnDisk(name, { root, folders: sourceFolders() });
}
