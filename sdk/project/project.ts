// Finds and reads dmetal.yaml.
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { isProfilePath, locateProfile } from '../board/catalog.ts';
import type { Budgets, BuildOptions } from '../build/settings.ts';
import { DmetalError } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import { dependOn } from '../support/input/files.ts';
import { parseSize } from '../support/input/sizes.ts';
import { quoted } from '../support/input/text.ts';
import { type KeyPath, readYaml, type YamlFile } from '../support/input/yaml.ts';
import { validateProject } from './validator.ts';

export const PROJECT_FILE = 'dmetal.yaml';
export const PROJECT_FORMAT = 1;

const USUAL_SOURCE_FOLDERS = ['source', 'src'];

/** What schemas/project.schema.json admits. */
export interface ProjectFile
  extends Pick<BuildOptions, 'versions' | 'optimization' | 'release' | 'toolchain' | 'console'> {
  readonly format?: number;
  readonly name?: string;
  readonly description?: string;
  readonly board?: string;
  readonly sources?: readonly string[];
  readonly 'import-paths'?: readonly string[];
  readonly 'string-import-paths'?: readonly string[];
  readonly 'c-defines'?: readonly string[];
  readonly output?: string;
  readonly budgets?: Readonly<Partial<Record<keyof Budgets, number | string>>>;
  readonly test?: {
    readonly boards?: readonly string[];
    readonly sources?: readonly string[];
    readonly timeout?: number;
    readonly retries?: number;
    readonly hardware?: string;
  };
}

export interface ProjectTests {
  readonly boards?: readonly string[];
  /** Compiled in addition to the project's sources. */
  readonly sources: readonly string[];
  readonly timeoutSeconds?: number;
  readonly retries?: number;
  readonly hardware?: string;
}

/** Its paths can be used from the current folder. */
export interface Project {
  readonly name: string;
  readonly folder: string;
  /** What `dmetal build` writes. */
  readonly output: string;
  readonly options: BuildOptions & { readonly board?: string };
  readonly test: ProjectTests;
}

/** The path of the dmetal.yaml in the current folder, or else in the nearest folder above it. */
export function findProjectFile(): string | undefined {
  for (let folder = resolve(); ; folder = dirname(folder)) {
    const path = join(folder, PROJECT_FILE);
    if (kindOf(path) === 'file') return relative('', path);
    if (folder === dirname(folder)) return undefined;
  }
}

/** Takes the project's folder, or its dmetal.yaml. */
export function loadProject(location: string): Project {
  const path = kindOf(location) === 'folder' ? join(location, PROJECT_FILE) : location;
  const file = readYaml(path, {
    noun: 'project file',
    example: 'board: pico',
    validate: validateProject,
    format: PROJECT_FORMAT,
  });
  const { content } = file;
  const folder = dirname(path);
  const paths = new ProjectPaths(file, folder);
  const name = content.name ?? basename(resolve(folder));
  const { versions, optimization, release, toolchain, budgets, test = {} } = content;
  const usualSources = USUAL_SOURCE_FOLDERS.map((name) => join(folder, name)).find(kindOf) ?? folder;
  return {
    name,
    folder,
    output: paths.from(content.output ?? `build/${name.replace(/[\\/:*?"<>|\p{C}]/gu, '_')}.elf`),
    options: {
      root: folder,
      sources: content.sources ? paths.existing(['sources'], content.sources) : [usualSources],
      board: content.board && paths.board(['board'], content.board),
      importPaths: paths.existing(['import-paths'], content['import-paths'], 'folder'),
      stringImportPaths: paths.existing(['string-import-paths'], content['string-import-paths'], 'folder'),
      cDefines: content['c-defines'],
      versions,
      optimization,
      release,
      toolchain,
      preferredConsole: content.console,
      budgets: budgets && Object.fromEntries(Object.entries(budgets).map(([key, size]) => [key, parseSize(size)])),
    },
    test: {
      boards: test.boards?.map((board, index) => paths.board(['test', 'boards', String(index)], board)),
      sources: paths.existing(['test', 'sources'], test.sources),
      timeoutSeconds: test.timeout,
      retries: test.retries,
      hardware: test.hardware && paths.from(test.hardware),
    },
  };
}

class ProjectPaths {
  constructor(
    private readonly file: YamlFile<ProjectFile>,
    private readonly folder: string,
  ) {}

  /** A project file that was written on Windows works elsewhere too. */
  from(stated: string): string {
    return isAbsolute(stated) ? stated : join(this.folder, stated.replaceAll('\\', '/'));
  }

  existing(keys: KeyPath, stated: readonly string[] = [], kind?: 'folder'): string[] {
    return stated.map((entry, index) => {
      const path = this.from(entry);
      const found = kindOf(path);
      if (found && found === (kind ?? found)) return path;
      dependOn({ path, isUnchanged: () => kindOf(path) === found });
      const advice = /[*?]/.test(entry) ? 'name the folder instead of a pattern' : 'paths go from the project file';
      return this.file.reject(
        [...keys, String(index)],
        `no such ${kind ?? 'file or folder'}: ${quoted(entry)}; ${advice}`,
      );
    });
  }

  board(keys: KeyPath, stated: string): string {
    const board = isProfilePath(stated) ? this.from(stated) : stated;
    try {
      // A path must still look like one when it has lost its leading './'.
      const reference = isProfilePath(stated) && !isProfilePath(board) ? `./${board}` : board;
      locateProfile(reference);
      return reference;
    } catch (error) {
      if (error instanceof DmetalError) this.file.reject(keys, error.message);
      throw error;
    }
  }
}
