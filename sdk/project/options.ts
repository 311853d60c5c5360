// Completes what a command was given with the settings of its project.
import { basename, join } from 'node:path';
import type { BuildOptions } from '../build/settings.ts';
import { DmetalError } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import { findProjectFile, loadProject, PROJECT_FILE, type Project } from './project.ts';

export interface ProjectOptions extends BuildOptions {
  /** Present when the sources are the project's own. */
  readonly project?: Project;
}

/**
 * With no sources, builds the nearest project; with just a project's folder or file, that project. Other sources are
 * built with the nearest project's settings and may import its modules, but are not held to its budgets.
 * What is given wins over the project's settings, and lists are joined.
 */
export function withProject(given: BuildOptions): ProjectOptions {
  const named = given.sources.length === 1 ? projectFileAt(given.sources[0]) : undefined;
  const path = named ?? findProjectFile();
  const wholeProject = named !== undefined || given.sources.length === 0;
  if (path === undefined) {
    if (!wholeProject) return given;
    const advice = "name a .d file or a folder, or start a project with 'dmetal new'";
    throw new DmetalError('usage', `no source was given, and there is no ${PROJECT_FILE} here or above; ${advice}`);
  }
  const project = loadProject(path);
  const own = project.options;
  const joined = (key: 'importPaths' | 'stringImportPaths' | 'versions'): string[] => [
    ...(given[key] ?? []),
    ...(own[key] ?? []),
  ];
  const merged: BuildOptions = {
    ...given,
    board: given.board ?? own.board,
    importPaths: joined('importPaths'),
    stringImportPaths: joined('stringImportPaths'),
    versions: joined('versions'),
    // Of two definitions of a macro, the later one counts.
    cDefines: [...(own.cDefines ?? []), ...(given.cDefines ?? [])],
    optimization: given.optimization ?? own.optimization,
    release: given.release ?? own.release,
    preferredConsole: given.preferredConsole ?? own.preferredConsole,
    toolchain: given.toolchain ?? own.toolchain,
  };
  if (!wholeProject)
    return { ...merged, laterImportPaths: own.sources.filter((source) => kindOf(source) === 'folder') };
  return { ...merged, sources: own.sources, root: own.root, budgets: given.budgets ?? own.budgets, project };
}

/** The board of the nearest project, for commands that compile nothing. */
export function projectBoard(): string | undefined {
  const path = findProjectFile();
  return path && loadProject(path).options.board;
}

export function projectConsole(): BuildOptions['preferredConsole'] {
  const path = findProjectFile();
  return path === undefined ? undefined : loadProject(path).options.preferredConsole;
}

function projectFileAt(source: string): string | undefined {
  const path = basename(source) === PROJECT_FILE ? source : join(source, PROJECT_FILE);
  return kindOf(path) === 'file' ? path : undefined;
}
