// The options of every command that compiles, and what the compiler is told for them.

import { DEFAULT_BOARD, loadProfile } from '../board/catalog.ts';
import { targetOf } from '../board/complete.ts';
import { type ConsoleChoice, withChosenConsole } from '../board/console.ts';
import { withEmulator } from '../board/emulators.ts';
import { handlersOf } from '../board/handlers.ts';
import type { Profile } from '../board/profile.ts';
import type { Optimization } from '../compiler/options.ts';
import { DmetalError } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import type { LlvmVersion, Toolchain, ToolchainKind } from '../toolchain/discover.ts';
import { nativeProcessor } from '../toolchain/native.ts';
import type { CompilerSettings } from './compiler-job.ts';
import { entrySymbol, generatedModules, runtimeModules } from './runtime.ts';
import { sourceFolders } from './source-paths.ts';
import type { Sources } from './sources.ts';

export const OPTIMIZATIONS: readonly Optimization[] = ['O0', 'O1', 'O2', 'O3', 'Os', 'Oz'];

/** Bytes that a build may use. */
export interface Budgets {
  readonly flash?: number;
  readonly ram?: number;
  readonly stack?: number;
}

export interface BuildOptions extends ConsoleChoice {
  /** `.d`, `.c`, `.S`, `.ll`, `.o` and `.a` files, and folders. */
  readonly sources: readonly string[];
  /** A board's name, the path of a profile, or a loaded one. The default is `pico`. */
  readonly board?: string | Profile;
  /** Which of the board's emulators runs it, where it has several. */
  readonly emulator?: string;
  readonly importPaths?: readonly string[];
  /** Searched after the folders of the sources. */
  readonly laterImportPaths?: readonly string[];
  readonly stringImportPaths?: readonly string[];
  readonly versions?: readonly string[];
  /** Macros for C and assembly files, as `NAME` or `NAME=VALUE`. */
  readonly cDefines?: readonly string[];
  /** The default is `Os`. */
  readonly optimization?: Optimization;
  /** Turns off asserts, contracts, and bounds checks outside `@safe` code. */
  readonly release?: boolean;
  /** Multiplies the limits on the steps and the memory of compile-time evaluation. */
  readonly ctfeLimit?: number;
  /** The default is dmetal's own copy, `bundled`, or else the system's. */
  readonly toolchain?: ToolchainKind;
  /** False to neither read nor write the cache. */
  readonly cache?: boolean;
  readonly budgets?: Budgets;
  /** The image names source files from this folder. The default is to name them as they are given. */
  readonly root?: string;
  /** Makes the image that the test runner drives: see `runTests`. */
  readonly testing?: CompilerSettings['testing'];
}

export function profileOf({ board = DEFAULT_BOARD, emulator, ...choice }: BuildOptions): Profile {
  return withChosenConsole(withEmulator(typeof board === 'string' ? loadProfile(board) : board, emulator), choice);
}

/** The profile before a console is chosen. */
export function boardOf({ board, emulator }: Pick<BuildOptions, 'board' | 'emulator'>): Profile {
  return profileOf({ sources: [], board, emulator });
}

/** Replaces the CPU `native` with this computer's. */
export async function withNativeCpu(profile: Profile, toolchain: Toolchain): Promise<Profile> {
  const { target } = profile;
  if (target.cpu !== 'native') return profile;
  const { cpu, features } = await nativeProcessor(toolchain, target.triple);
  return { ...profile, target: { ...target, cpu, features: [...features, ...target.features] } };
}

/** A linker script of the user's own may know of more. */
function memorySizeOf(profile: Profile): number | undefined {
  if (profile['linker-script'] !== undefined) return undefined;
  return Object.values(profile.memory).reduce((sum, { length }) => sum + length, 0);
}

export function compilerSettings(
  options: BuildOptions,
  profile: Profile,
  sources: Sources,
  llvmVersion: LlvmVersion,
  foreignObjects: boolean,
): CompilerSettings {
  const { importPaths = [], stringImportPaths = [], versions = [], testing } = options;
  const notFolder = [...importPaths, ...stringImportPaths].find((path) => kindOf(path) === 'file');
  if (notFolder !== undefined) throw new DmetalError('usage', `'${notFolder}' is a file; -I and -J take folders`);
  const notIdentifier = versions.find((version) => !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(version));
  if (notIdentifier !== undefined) throw new DmetalError('usage', `the version '${notIdentifier}' is no identifier`);
  const folders = sourceFolders();
  return {
    target: targetOf(profile, llvmVersion),
    sources: sources.dFiles,
    runtimeModules: [...runtimeModules(profile, foreignObjects), ...(testing ? ['dmetal.test.agent'] : [])],
    importPaths: [...importPaths, ...sources.folders, ...(options.laterImportPaths ?? [])],
    libraryPaths: Object.values(folders),
    naming: { root: options.root, folders },
    generatedModules: generatedModules(profile),
    stringImportPaths,
    versions: [...profile.versions, ...versions, ...(testing ? ['unittest', 'DmetalTest'] : [])],
    release: options.release ?? false,
    ctfeLimit: options.ctfeLimit,
    optimization: options.optimization ?? 'Os',
    entrySymbols: [entrySymbol(profile)],
    interrupts: handlersOf(profile).map(({ name, symbol }) => ({ name, symbol })),
    foreignObjects,
    memorySize: memorySizeOf(profile),
    testing,
  };
}
