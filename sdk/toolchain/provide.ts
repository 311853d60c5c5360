// Gives a build its toolchain, and installs one where there is none.
import { canInstall, installPart } from '../setup/install.ts';
import { adviceFor } from '../setup/parts.ts';
import { DmetalError } from '../support/errors.ts';
import { toolFolder } from '../support/own-tools.ts';
import { installedToolchain, OLDEST_MAJOR, type Toolchain, type ToolchainKind } from './discover.ts';
import type { Memory } from './versions.ts';

export const TOOLCHAIN_ADVICE: Readonly<Record<ToolchainKind, string>> = {
  bundled: "'dmetal setup llvm' installs dmetal's own copy",
  system: `install clang and lld ${OLDEST_MAJOR} or later (Debian: apt-get install clang-19 lld-19)`,
};

const NOT_FOUND = `no clang and ld.lld were found, of version ${OLDEST_MAJOR} or later`;

/** With no `kind`, dmetal's own copy, or else the system's. It installs the own copy if that is needed and allowed. */
export function findToolchain(kind?: ToolchainKind): Promise<Toolchain> {
  return provideToolchain(kind);
}

export async function provideToolchain(kind?: ToolchainKind, memory?: Memory): Promise<Toolchain> {
  const found = await installedToolchain(kind, memory);
  if (found) return found;
  if (kind !== 'system') return setUpOrMakeDo(memory);
  throw new DmetalError('environment', `no clang and ld.lld were found on the PATH; ${TOOLCHAIN_ADVICE.system}`);
}

/** A project that asks for `bundled` still builds where only the system's LLVM can be had. */
async function setUpOrMakeDo(memory?: Memory): Promise<Toolchain> {
  try {
    return await setUp(memory);
  } catch (error) {
    const system = error instanceof DmetalError && (await installedToolchain('system', memory));
    if (!system) throw error;
    say(`Warning: using the system's LLVM in place of the bundled one; ${TOOLCHAIN_ADVICE.bundled}`);
    return system;
  }
}

async function setUp(memory?: Memory): Promise<Toolchain> {
  if (!canInstall('llvm')) throw new DmetalError('environment', `${NOT_FOUND}; ${adviceFor('llvm')}`);
  if (!['', '0'].includes(process.env.DMETAL_NO_SETUP ?? '')) {
    throw new DmetalError('environment', `${NOT_FOUND}, and DMETAL_NO_SETUP is set; run 'dmetal setup llvm'`);
  }
  say("This build needs LLVM, so dmetal runs 'dmetal setup llvm', once. DMETAL_NO_SETUP=1 forbids that.");
  await installPart('llvm', say);
  const own = await installedToolchain('bundled', memory);
  if (own) return own;
  throw new DmetalError('environment', `the LLVM in '${toolFolder('llvm')}' does not work; remove that, and try again`);
}

/** Standard output belongs to the firmware. */
function say(line: string): void {
  process.stderr.write(`${line}\n`);
}
