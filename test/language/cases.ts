// Finds the language tests, and reads the expectations that stand in their comments.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packageRoot } from '../../sdk/support/package-root.ts';
import type { TestModule } from './machines.ts';

export const LANGUAGE_FOLDER = join(packageRoot, 'test', 'language');
export const SUPPORT_FOLDER = join(LANGUAGE_FOLDER, 'support');
/** Modules and files that tests import. */
export const IMPORT_PATHS: readonly string[] = [join(LANGUAGE_FOLDER, 'imports')];

export interface Case extends TestModule {
  readonly lines: readonly string[];
}

/** The `.d` files of a folder. DMETAL_CASES, a regular expression, narrows them by name. */
export function casesIn(folder: string): Case[] {
  const wanted = new RegExp(process.env.DMETAL_CASES ?? '');
  return readdirSync(join(LANGUAGE_FOLDER, folder))
    .filter((file) => file.endsWith('.d') && wanted.test(file))
    .sort()
    .map((file) => {
      const path = join(LANGUAGE_FOLDER, folder, file);
      return { name: basename(file, '.d'), path, lines: readFileSync(path, 'utf8').split('\n') };
    });
}

type Exemption = 'not at compile time' | 'not under ldc2';

/** What follows the name in a line such as `//! board: pc-i686`. */
export function settingOf(
  { lines }: Case,
  name: Exemption | 'only dmetal' | 'one at a time' | 'board',
): string | undefined {
  const start = `//! ${name}: `;
  return lines.find((line) => line.startsWith(start))?.slice(start.length);
}

/** A line such as `//! not at compile time: it has global variables`. The reason is required. */
export function hasExemption(module: Case, exemption: Exemption): boolean {
  return settingOf(module, exemption) !== undefined;
}

/** The text after each `//=`, in order. */
export function expectedOutput({ lines }: Case): string {
  return lines.flatMap((line) => /\/\/= ?(.*)$/.exec(line)?.[1] ?? []).join('\n');
}

export interface ExpectedError {
  readonly severity: 'error' | 'warning';
  readonly line: number;
  /** Part of the message. */
  readonly text: string;
  /** Parts of what follows the message, in order. */
  readonly notes: string[];
  /** ldc2 accepts the line. */
  readonly onlyDmetal: boolean;
}

/** `// error: text` or `// warning: text` stands on the line that it is about, and any `// note: text` on the lines after it. */
export function expectedErrors(module: Case): ExpectedError[] {
  const reasonForAll = settingOf(module, 'only dmetal');
  const errors: ExpectedError[] = [];
  for (const [index, line] of module.lines.entries()) {
    const [, kind, text, reason] = /\/\/ (error|warning|note): (.+?)(?: \/\/ only dmetal: (.+))?$/.exec(line) ?? [];
    const onlyDmetal = (reason ?? reasonForAll) !== undefined;
    if (kind === 'error' || kind === 'warning')
      errors.push({ severity: kind, line: index + 1, text, notes: [], onlyDmetal });
    if (kind === 'note') errors[errors.length - 1].notes.push(text);
  }
  return errors;
}
