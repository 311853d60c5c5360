// Lets a new project's host tests import dmetal, wherever dmetal is installed.
import { dirname, join, resolve, sep } from 'node:path';
import { kindOf } from '../support/files.ts';
import { packageRoot } from '../support/package-root.ts';

/** A link to a folder. */
export interface Link {
  readonly target: string;
}

const IN_NODE_MODULES = 'node_modules/dmetal';

/** What the folder lacks, by path. Node does not look among global packages, so the project gets a link to this one. */
export function hostPackageFiles(folder: string): [string, string | Link][] {
  const isInstalled = ancestorsOf(resolve(folder)).some((parent) => kindOf(join(parent, IN_NODE_MODULES)));
  // The manifest names the link too, or else npm would remove it when it installs another package.
  const devDependencies = isInstalled ? undefined : { dmetal: `file:${packageRoot.replaceAll(sep, '/')}` };
  const manifest = `${JSON.stringify({ private: true, type: 'module', devDependencies }, undefined, 2)}\n`;
  const files: [string, string | Link][] = [];
  if (!kindOf(join(folder, 'package.json'))) files.push(['package.json', manifest]);
  if (!isInstalled) files.push([IN_NODE_MODULES, { target: packageRoot }]);
  return files;
}

function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
