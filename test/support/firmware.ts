// Builds, checks and runs D source text through the SDK.
import { join } from 'node:path';
import { hasLightEmulator } from '../../sdk/board/emulators.ts';
import {
  type BuildOptions,
  build,
  type CheckOptions,
  type CheckResult,
  check,
  type Firmware,
  listBoards,
  type RunOptions,
  type RunResult,
  run,
} from '../../sdk/index.ts';
import { type Files, folderWith } from './files.ts';

/** The text of `main.d`, or several files. Those whose extension marks a source are listed, in order. */
export type Program = string | Files;

export interface Outcome extends RunResult {
  /** The output as UTF-8. */
  readonly text: string;
}

/** Those whose emulator starts at once. The others run in test/sdk/device/emulators/renode.test.ts. */
export const EMULATED_BOARDS: readonly string[] = listBoards()
  .filter(hasLightEmulator)
  .map(({ name }) => name);

/** Only a hang gets here; it is long so that a busy machine does not. */
const TIMEOUT_SECONDS = 60;

export function sourcesOf(program: Program): string[] {
  const files = typeof program === 'string' ? { 'main.d': program } : program;
  const folder = folderWith(files);
  return Object.keys(files)
    .filter((name) => /\.(d|c|S|ll|o|a)$/.test(name))
    .map((name) => join(folder, name));
}

/** Rejects with a CompileFailure when the program does not compile. */
export async function runProgram(program: Program, options: Omit<RunOptions, 'sources'> = {}): Promise<Outcome> {
  const result = await run({ timeoutSeconds: TIMEOUT_SECONDS, ...options, sources: sourcesOf(program) });
  return { ...result, text: result.output.toString() };
}

export function buildProgram(program: Program, options: Omit<BuildOptions, 'sources'> = {}): Promise<Firmware> {
  return build({ ...options, sources: sourcesOf(program) });
}

export function checkProgram(program: Program, options: Omit<CheckOptions, 'sources'> = {}): Promise<CheckResult> {
  return check({ ...options, sources: sourcesOf(program) });
}

export function addressOf({ elf }: Firmware, name: string): number {
  const symbol = elf.symbols.find((candidate) => candidate.name === name);
  if (!symbol) throw new Error(`the image has no symbol '${name}'`);
  return symbol.address;
}
