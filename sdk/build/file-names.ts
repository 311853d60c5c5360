// The names by which the compiler, and so the image, knows files. They do not depend on where anything is installed.
import { isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Folders on disk by the name that stands for them, such as `<runtime>`. */
export type FolderNames = Readonly<Record<string, string>>;

export interface Naming {
  /** Files are named from this folder; without it, as they are given. */
  readonly root?: string;
  readonly folders: FolderNames;
}

export function imageNameOf(path: string, { root, folders }: Naming): string {
  for (const [name, folder] of Object.entries(folders)) {
    if (`${path}${sep}`.startsWith(folder + sep)) return name + path.slice(folder.length).replaceAll(sep, '/');
  }
  if (root === undefined) return path;
  const fromRoot = relative(resolve(root), resolve(path));
  const outside = fromRoot === '..' || fromRoot.startsWith(`..${sep}`);
  return isAbsolute(path) && outside ? path : fromRoot.replaceAll(sep, '/') || '.';
}

export function pathOnDisk(name: string, { root, folders }: Naming): string {
  const [first] = name.split('/', 1);
  if (Object.hasOwn(folders, first)) return folders[first] + name.slice(first.length);
  return root === undefined || isAbsolute(name) ? name : join(root, name);
}
