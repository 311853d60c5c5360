// The inputs of the fuzzer, and what the compiler makes of one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RUNTIME_FOLDER } from '../../../sdk/build/runtime.ts';
import { compilerSettings, profileOf } from '../../../sdk/build/settings.ts';
import { check, checkSyntax, compile } from '../../../sdk/compiler/index.ts';
import { type CompileResult, type FileReader, InternalCompilerError } from '../../../sdk/compiler/options.ts';
import { renderDiagnostic } from '../../../sdk/compiler/source/render.ts';
import { OWN_LLVM } from '../../../sdk/setup/parts.ts';
import { readIfPresent } from '../../../sdk/support/files.ts';
import { IMPORT_PATHS, LANGUAGE_FOLDER, SUPPORT_FOLDER } from '../../language/cases.ts';
import { Random } from '../random.ts';
import { mutateGently, mutateRoughly } from './mutate.ts';

export type Stage = 'syntax' | 'recovery' | 'semantics';

const INPUT_PATH = '/input.d';

function textsUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.d'))
    .sort()
    .map((name) => readFileSync(join(folder, name), 'utf8'));
}

/** Phobos is left out, since nearly all the time would go into code that is never changed. */
const modules = textsUnder(LANGUAGE_FOLDER).filter((text) => !text.includes('import std.'));
const paragraphs = [...modules, ...textsUnder(RUNTIME_FOLDER)].flatMap((text) => text.split(/\n\n(?=\S)/));

const options = {
  sources: [INPUT_PATH],
  importPaths: [SUPPORT_FOLDER, ...IMPORT_PATHS],
  stringImportPaths: IMPORT_PATHS,
};
const sources = { dFiles: [INPUT_PATH], foreignFiles: [], folders: [] };
const settings = compilerSettings(options, profileOf(options), sources, OWN_LLVM, true);
const library = new Map<string, Uint8Array | undefined>();

function filesWith(input: Uint8Array): FileReader {
  return {
    read(path) {
      if (path === INPUT_PATH) return input;
      if (!library.has(path)) library.set(path, readIfPresent(path));
      return library.get(path);
    },
    absolute: (path) => path,
  };
}

function passes({ diagnostics }: CompileResult): boolean {
  for (const diagnostic of diagnostics) renderDiagnostic(diagnostic, { color: false });
  return diagnostics.every(({ severity }) => severity !== 'error');
}

const parses = (input: Uint8Array): boolean => passes(checkSyntax(filesWith(input), [INPUT_PATH]));

export function inputOf(stage: Stage, seed: number): Buffer {
  const random = new Random(seed);
  if (stage !== 'semantics') {
    let input: Buffer = Buffer.from(random.pick(stage === 'syntax' ? paragraphs : modules));
    for (let left = random.between(1, 4); left > 0; left--) input = mutateRoughly(random, input);
    return input;
  }
  let text = random.pick(modules);
  for (let left = random.between(2, 8); left > 0; left--) {
    const changed = mutateGently(random, text);
    if (parses(Buffer.from(changed))) text = changed;
  }
  return Buffer.from(text);
}

/** The stack of the crash, if there is one. What passes the check is compiled too, as an object with no start-up code. */
export function crashOf(stage: Stage, input: Uint8Array): string | undefined {
  try {
    const job = { ...settings, runtimeModules: [], entrySymbols: [], files: filesWith(input) };
    if (stage === 'syntax') parses(input);
    else if (passes(check(job))) passes(compile(job));
    return undefined;
  } catch (error) {
    const cause = error instanceof InternalCompilerError ? error.cause : error;
    return cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
  }
}
