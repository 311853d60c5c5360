// Finds clang and ld.lld: dmetal's own copy, or the system's.
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { executableName, findExecutable, kindOf, searchPath } from '../support/files.ts';
import { programFolders, toolFolder } from '../support/own-tools.ts';
import type { Command } from '../support/processes.ts';
import { type LlvmVersion, type Memory, releaseOf } from './versions.ts';

export type { LlvmVersion } from './versions.ts';

/** `bundled` is the copy that `dmetal setup llvm` installs. */
export const TOOLCHAIN_KINDS = ['bundled', 'system'] as const;
export type ToolchainKind = (typeof TOOLCHAIN_KINDS)[number];

export interface Toolchain {
  readonly kind: ToolchainKind;
  readonly version: LlvmVersion;
  /** What clang calls itself. One release makes the same code on every computer. */
  readonly release: string;
  readonly clang: Command;
  readonly linker: Command;
  /** Where that is not a program of its own. */
  readonly archiver?: Command;
  /** Changes when the programs do. */
  readonly identity: string;
}

type Programs = Pick<Toolchain, 'clang' | 'linker' | 'archiver'>;

export const OLDEST_MAJOR = 19;

/** With no `kind`, dmetal's own copy, or else the system's. It installs nothing. */
export async function installedToolchain(kind?: ToolchainKind, memory?: Memory): Promise<Toolchain | undefined> {
  const own = kind === 'system' ? undefined : await firstRecent('bundled', ownCandidates(), memory);
  return own ?? (kind === 'bundled' ? undefined : firstRecent('system', systemCandidates(), memory));
}

function ownCandidates(): Iterable<Programs> {
  return clangsIn(programFolders(toolFolder('llvm')));
}

function* systemCandidates(): Iterable<Programs> {
  yield* clangsIn(searchPath());
  yield* zigsIn(searchPath());
}

async function firstRecent(
  kind: ToolchainKind,
  candidates: Iterable<Programs>,
  memory?: Memory,
): Promise<Toolchain | undefined> {
  for (const programs of candidates) {
    const asked = [programs.clang, programs.linker].map((command) => releaseOf(command, memory, kind === 'bundled'));
    const [clang, linker] = await Promise.all(asked);
    if (Math.min(clang.version.major, linker.version.major) < OLDEST_MAJOR) continue;
    const identity = JSON.stringify([clang, linker]);
    return { kind, version: clang.version, release: clang.name, ...programs, identity };
  }
  return undefined;
}

/** The plain `clang`, then each `clang-N` from the newest down, with the ld.lld that is named like it or lies beside it. */
function* clangsIn(folders: readonly string[]): Iterable<Programs> {
  for (const suffix of suffixesIn(folders)) {
    const clang = findExecutable(`clang${suffix}`, folders);
    const linker =
      clang && (findExecutable(`ld.lld${suffix}`, folders) ?? findExecutable('ld.lld', [dirname(realpathSync(clang))]));
    if (clang && linker) yield { clang: { program: clang, args: [] }, linker: { program: linker, args: [] } };
  }
}

function* suffixesIn(folders: readonly string[]): Iterable<string> {
  yield '';
  const pattern = new RegExp(`^${executableName('clang-(\\d+)')}$`);
  const majors = folders
    .flatMap(namesIn)
    .map((file) => Number(pattern.exec(file)?.[1]))
    .filter((major) => major >= OLDEST_MAJOR);
  yield* [...new Set(majors)].sort((a, b) => b - a).map((major) => `-${major}`);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** npm puts its packages' programs on the PATH, and a zig among those is someone's repack, not its makers' release. */
function* zigsIn(folders: readonly string[]): Iterable<Programs> {
  for (const folder of folders) {
    const program = findExecutable('zig', [folder]);
    if (!program || realpathSync(program).split(sep).includes('node_modules')) continue;
    yield {
      clang: { program, args: ['clang', ...zigHeaderFlags(program)] },
      linker: { program, args: ['ld.lld'] },
      archiver: { program, args: ['ar'] },
    };
  }
}

/** Zig keeps clang's headers in its library, in one of these places, and `zig clang` does not look there. */
function zigHeaderFlags(program: string): string[] {
  const library = ['lib', 'lib/zig', '../lib/zig', '../lib']
    .map((path) => join(dirname(realpathSync(program)), path))
    .find((folder) => kindOf(join(folder, 'include', 'stdatomic.h')));
  return library ? ['-resource-dir', library] : [];
}
