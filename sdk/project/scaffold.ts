// Starts a project from one of the templates.
import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { DEFAULT_BOARD, isProfilePath, listBoards, loadProfile } from '../board/catalog.ts';
import { hasLightEmulator } from '../board/emulators.ts';
import { moduleNameFor } from '../board/identifiers.ts';
import type { Profile } from '../board/profile.ts';
import { codeOf, DmetalError } from '../support/errors.ts';
import { kindOf, writeFailure } from '../support/files.ts';
import { suggestion } from '../support/input/suggest.ts';
import { quoted } from '../support/input/text.ts';
import { packageRoot } from '../support/package-root.ts';
import { hostPackageFiles, type Link } from './host-package.ts';
import { PROJECT_FORMAT } from './project.ts';

const TEMPLATES = {
  blinky: { sources: ['source'], summary: 'Firmware that blinks an LED.' },
  uart: { sources: ['source'], summary: 'Firmware with a command shell on the serial console.' },
  library: { sources: ['source', 'example'], summary: 'A library for firmware, with an example of its use.' },
} as const;

export type TemplateName = keyof typeof TEMPLATES;
export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as readonly TemplateName[];

/** CI also tests on one of these, so that code which works on only one kind of core is caught. */
const SECOND_BOARDS = ['pico', 'mps2-an385'];

export interface NewProjectOptions {
  /** It may exist, as long as it holds none of the project's files. */
  readonly folder: string;
  /** A board's name or the path of a profile. The default is `pico`. */
  readonly board?: string;
  /** The default is `blinky`. */
  readonly template?: string;
}

export interface NewProject {
  readonly profile: Profile;
  /** From the project's folder. */
  readonly files: readonly string[];
  /** What to type in that folder, each with a comment. */
  readonly commands: readonly string[];
}

/** Writes all of the project or none of it, and never overwrites a file. */
export function createProject({ folder, board = DEFAULT_BOARD, template = 'blinky' }: NewProjectOptions): NewProject {
  const chosen = TEMPLATE_NAMES.find((name) => name === template.toLowerCase());
  if (!chosen) {
    const hint = `${suggestion(template, TEMPLATE_NAMES)}; the templates are ${TEMPLATE_NAMES.join(', ')}`;
    throw new DmetalError('usage', `unknown template ${quoted(template)}${hint}`);
  }
  if (folder === '' || kindOf(folder) === 'file')
    throw new DmetalError('usage', `'${folder}' is no folder; choose another name`);
  const profile = loadProfile(board);
  const reference = isProfilePath(board)
    ? `./${relative(folder, board).replaceAll(sep, '/')}`.replace('./../', '../')
    : profile.name;
  const emulated = hasLightEmulator(profile) ? reference : standInFor(profile);
  const name = basename(resolve(folder)) || 'firmware';
  const commands = commandsFor(profile, emulated);
  const values: Readonly<Record<string, string>> = {
    format: String(PROJECT_FORMAT),
    module: libraryModule(name),
    summary: TEMPLATES[chosen].summary,
    commands: commands.join('\n'),
    'markdown-name': markdownText(name),
    'markdown-board': markdownText(profile.name),
    'yaml-name': yamlText(name),
    'yaml-board': yamlText(reference),
    'console-line': profile['usb-console'] ? '\nconsole: usb' : '',
    'yaml-sources': yamlList(TEMPLATES[chosen].sources),
    'yaml-test-boards': yamlList([...new Set([emulated, ...SECOND_BOARDS])].slice(0, 2)),
  };
  const files = new Map([...hostPackageFiles(folder), ...filesOf('common', values), ...filesOf(chosen, values)]);
  files.set('.dmetal/project.schema.json', readFileSync(join(packageRoot, 'schemas', 'project.schema.json'), 'utf8'));
  writeAllOrNone(folder, files);
  return { profile, files: [...files.keys()].filter((path) => typeof files.get(path) === 'string').sort(), commands };
}

/** The emulated board that is most like one that has no emulator, or a heavy one. */
function standInFor({ target, family }: Profile): string {
  const boards = listBoards().filter((board) => hasLightEmulator(board) && board.family === family);
  const alike =
    boards.find((board) => board.target.cpu === target.cpu) ??
    boards.find((board) => board.target.triple === target.triple);
  return (alike ?? boards[0]).name;
}

function commandsFor(profile: Profile, emulated: string): string[] {
  const [emulator, usb] = [hasLightEmulator(profile), profile['usb-console']];
  const rows = [
    [emulator ? 'run' : `run -b ${emulated}`, emulator ? 'run on the emulator' : 'run on the emulator of a like board'],
    [emulator ? 'test' : `test -b ${emulated}`, 'run the unit tests there'],
    ['build', 'write the image to build/'],
    usb
      ? ['flash', 'write it to the board; the first time, hold BOOTSEL while you plug it in']
      : ['flash --port PORT', "write it to the board; 'dmetal ports' lists the ports"],
  ];
  const width = Math.max(...rows.map(([command]) => command.length));
  return rows.map(([command, purpose]) => `dmetal ${command.padEnd(width)}  # ${purpose}`);
}

/** The example's module is `app`, and the file's name must suit every file system. */
function libraryModule(name: string): string {
  const identifier = moduleNameFor(name.toLowerCase().slice(0, 64));
  return /^(app|main|_*)$/.test(identifier) ? 'queue' : identifier;
}

function yamlText(text: string): string {
  if (/^[A-Za-z][\w-]*$/.test(text) && !/^(true|false|null|yes|no|on|off|y|n)$/i.test(text)) return text;
  const unit = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // YAML takes JSON's strings, but not every character unescaped.
  return JSON.stringify(text.replaceAll('\ufffd', '_')).replace(/[\u007f-\u00a0\u2028\u2029\ufeff]/g, unit);
}

function yamlList(items: readonly string[]): string {
  return `[${items.map(yamlText).join(', ')}]`;
}

function markdownText(text: string): string {
  return text.replace(/\p{C}/gu, ' ').replace(/[\\`*[\]<>&#~|$]|\b_|_\b/g, '\\$&');
}

/** npm would not pack a file named .gitignore, so a leading dot is spelt `dot-` in a template. */
function filesOf(template: string, values: Readonly<Record<string, string>>): [string, string][] {
  const folder = join(packageRoot, 'templates', template);
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => kindOf(join(folder, name)) === 'file')
    .map((name) => [
      name.replaceAll(sep, '/').replace(/^dot-/, '.').replace('MODULE', values.module),
      readFileSync(join(folder, name), 'utf8').replace(/\{\{([a-z-]+)\}\}/g, (_, key: string) => values[key]),
    ]);
}

function writeAllOrNone(folder: string, files: ReadonlyMap<string, string | Link>): void {
  const existing = [...files.keys()].filter((name) => isTaken(join(folder, name))).sort();
  if (existing.length > 0) {
    throw new DmetalError(
      'usage',
      `'${folder}' already has ${existing.join(', ')}; nothing was written, so choose another folder`,
    );
  }
  const made: string[] = [];
  for (const [name, content] of files) {
    const path = join(folder, name);
    try {
      const firstNewFolder = mkdirSync(dirname(path), { recursive: true });
      if (firstNewFolder !== undefined) made.push(firstNewFolder);
      if (typeof content === 'string') writeFileSync(path, content, { flag: 'wx' });
      else if (!linkIfPossible(path, content)) continue;
      made.push(path);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST' && isTaken(path)) made.push(path);
      for (const own of made) rmSync(own, { recursive: true, force: true });
      throw writeFailure(path, error);
    }
  }
}

/** A memory stick's file system has no links. The firmware needs none. */
function linkIfPossible(path: string, { target }: Link): boolean {
  try {
    symlinkSync(target, path, 'junction');
    return true;
  } catch (error) {
    if (['EPERM', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}

/** A link to nothing counts too. */
function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
