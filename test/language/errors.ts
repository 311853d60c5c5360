// Compiles a test that states its errors, and lists where the compiler says something else.
import { basename } from 'node:path';
import type { BuildOptions, Message } from '../../sdk/index.ts';
import { fileWith } from '../support/files.ts';
import { buildArtifact, CompileFailure, check } from './bundled-sdk.ts';
import { type Case, type ExpectedError, expectedErrors, IMPORT_PATHS, settingOf } from './cases.ts';

/** A copy in which the lines of those errors are empty. */
export function without(module: Case, errors: readonly ExpectedError[]): Case {
  const dropped = new Set(errors.flatMap(({ line, notes }) => [line, ...notes.map((_, i) => line + i + 1)]));
  const lines = module.lines.map((text, index) => (dropped.has(index + 1) ? '' : text));
  return { ...module, lines, path: fileWith(basename(module.path), lines.join('\n')) };
}

export function alone(module: Case, { line }: ExpectedError): Case {
  return without(
    module,
    expectedErrors(module).filter((other) => other.line !== line),
  );
}

/** The module itself, or one program for each error where an error would hide the next. */
export function programsOf(module: Case): Case[] {
  return settingOf(module, 'one at a time') ? expectedErrors(module).map((error) => alone(module, error)) : [module];
}

/** Some errors concern only what reaches the image, which a check does not make. */
export async function diagnosticsOf(options: BuildOptions, makesImage: boolean): Promise<Message[]> {
  const outcome = makesImage ? buildArtifact({ ...options, optimization: 'O0', cache: false }, 'll') : check(options);
  const { messages } = await outcome.catch((error: unknown) => {
    if (error instanceof CompileFailure) return error;
    throw error;
  });
  return messages.filter(({ severity }) => severity !== 'message');
}

/** A test with a `main` is built, and any other is checked. */
export function errorsOf(module: Case): Promise<Message[]> {
  const board = settingOf(module, 'board');
  const options = { sources: [module.path], importPaths: IMPORT_PATHS, stringImportPaths: IMPORT_PATHS, board };
  return diagnosticsOf(
    options,
    module.lines.some((line) => /^(void|int) main\(/.test(line)),
  );
}

/** The message without its position, excerpt and notes. */
export function headingOf({ text }: Message): string {
  return text.split('\n')[0].replace(/^.*?(Error|Warning|Deprecation): /, '');
}

export function notesOf({ text }: Message): string {
  // The source, which holds the expectation itself, and the caret stand between the message and its notes.
  return text.replace(/^.*(\n.*\n[\s~]*\^[\t~]*$)?/m, '');
}

function says(message: Message, expected: ExpectedError): boolean {
  let rest = notesOf(message);
  for (const note of expected.notes) {
    if (!rest.includes(note)) return false;
    rest = rest.slice(rest.indexOf(note) + note.length);
  }
  return headingOf(message).includes(expected.text);
}

/** Text that is mixed in is named after the file and the line of its `mixin`. */
export function lineIn(module: Case, path: string, line: number): number | undefined {
  if (path === module.path) return line;
  return path.startsWith(`${module.path}-mixin-`) ? Number(/-mixin-(\d+)/.exec(path)?.[1]) : undefined;
}

export function mismatches(module: Case, errors: readonly Message[]): string[] {
  const unclaimed = new Set(errors);
  const problems = expectedErrors(module).flatMap((expected) => {
    const found = [...unclaimed].find(
      ({ severity, position }) =>
        severity === expected.severity && position && lineIn(module, position.path, position.line) === expected.line,
    );
    if (!found) return [`line ${expected.line} has no ${expected.severity}: ${module.lines[expected.line - 1].trim()}`];
    unclaimed.delete(found);
    return says(found, expected)
      ? []
      : [`should say '${[expected.text, ...expected.notes].join("', '")}': ${found.text}`];
  });
  return [...problems, ...[...unclaimed].map(({ text }) => `not expected: ${text}`)];
}
