// Finds clang and ld.lld: the bundled ones, or the system's.
import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { executableName, findExecutable, kindOf, searchPath } from '../support/files.ts';
import { packageRoot } from '../support/package-root.ts';
import { type Command, runProcess } from '../support/processes.ts';

export const TOOLCHAIN_KINDS = ['bundled', 'system'] as const;
export type ToolchainKind = (typeof TOOLCHAIN_KINDS)[number];

export interface LlvmVersion {
  readonly major: number;
  readonly minor: number;
}

export interface Toolchain {
  readonly kind: ToolchainKind;
  readonly version: LlvmVersion;
  readonly clang: Command;
  readonly linker: Command;
  /** Changes when the programs do. */
  readonly identity: string;
}

/** package.json pins the bundled package, so its version is known without asking it. */
export const BUNDLED_VERSION: LlvmVersion = { major: 21, minor: 1 };
const OLDEST_MAJOR = 19;
const BUNDLED_PACKAGE = `@zigc/${process.platform}-${process.arch}`;

export const TOOLCHAIN_ADVICE: Readonly<Record<ToolchainKind, string>> = {
  bundled: "on Linux x64, reinstall dmetal with its optional dependencies; elsewhere use '--toolchain system'",
  system: `install clang and lld ${OLDEST_MAJOR} or later (Debian: apt-get install clang-19 lld-19)`,
};

/** With no `kind`, the bundled toolchain, or else the system's. */
export async function findToolchain(kind?: ToolchainKind): Promise<Toolchain> {
  const found =
    (kind === 'system' ? undefined : bundledToolchain()) ?? (kind === 'bundled' ? undefined : await systemToolchain());
  if (found) return found;
  throw new DmetalError(
    'environment',
    kind === 'bundled'
      ? `the bundled toolchain, ${BUNDLED_PACKAGE}, is not installed; ${TOOLCHAIN_ADVICE.bundled}`
      : `no clang and ld.lld were found on the PATH; ${TOOLCHAIN_ADVICE.system}`,
  );
}

export function bundledToolchain(): Toolchain | undefined {
  let manifest: string;
  try {
    manifest = createRequire(join(packageRoot, 'package.json')).resolve(`${BUNDLED_PACKAGE}/package.json`);
  } catch {
    return undefined;
  }
  const program = findExecutable('zig', [join(dirname(manifest), 'bin')]);
  if (!program) return undefined;
  return {
    kind: 'bundled',
    version: BUNDLED_VERSION,
    clang: { program, args: ['clang'] },
    linker: { program, args: ['ld.lld'] },
    // No path or time: every installation of the pinned package may share a cache.
    identity: `${BUNDLED_PACKAGE} ${BUNDLED_VERSION.major}.${BUNDLED_VERSION.minor} ${statSync(program).size}`,
  };
}

/** The plain `clang` if it is recent enough, else the newest `clang-N`, with the ld.lld that is named like it. */
export async function systemToolchain(): Promise<Toolchain | undefined> {
  for (const suffix of ['', ...numberedSuffixes()]) {
    const clang = findExecutable(`clang${suffix}`);
    const linker = findExecutable(`ld.lld${suffix}`);
    if (!clang || !linker) continue;
    const [version, linkerVersion] = await Promise.all([versionOf(clang), versionOf(linker)]);
    if (Math.min(version.major, linkerVersion.major) < OLDEST_MAJOR) continue;
    return {
      kind: 'system',
      version,
      clang: { program: clang, args: [] },
      linker: { program: linker, args: [] },
      identity: [clang, linker].map((path) => `${path} ${statSync(path).mtimeMs}`).join(' ') + JSON.stringify(version),
    };
  }
  return undefined;
}

function numberedSuffixes(): string[] {
  const pattern = new RegExp(`^${executableName('clang-(\\d+)')}$`);
  const majors = searchPath()
    .filter((folder) => kindOf(folder) === 'folder')
    .flatMap((folder) => readdirSync(folder))
    .map((file) => Number(pattern.exec(file)?.[1]))
    .filter((major) => major >= OLDEST_MAJOR);
  return [...new Set(majors)].sort((a, b) => b - a).map((major) => `-${major}`);
}

async function versionOf(program: string): Promise<LlvmVersion> {
  const { stdout } = await runProcess({ program, args: ['--version'] });
  const [, major = 0, minor = 0] = /(?:clang version|LLD) (\d+)\.(\d+)/.exec(stdout) ?? [];
  return { major: Number(major), minor: Number(minor) };
}
