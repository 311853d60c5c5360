// Looks at what is installed, and says how to get what is not.
import { cacheFolder } from '../build/cache.ts';
import { findPhobos } from '../build/phobos.ts';
import { emulatorPrerequisites } from '../device/emulators/table.ts';
import { flasherPrerequisites } from '../device/flashers/table.ts';
import { reasonOf } from '../support/errors.ts';
import { type Prerequisite, versionOf } from '../support/prerequisites.ts';
import { installedToolchain, TOOLCHAIN_KINDS, type Toolchain } from '../toolchain/discover.ts';
import { TOOLCHAIN_ADVICE } from '../toolchain/provide.ts';

export interface Finding {
  readonly subject: string;
  readonly present: boolean;
  /** What was found, or how to get it. */
  readonly detail: string;
}

export interface Diagnosis {
  /** There is a toolchain. All else is optional. */
  readonly canBuild: boolean;
  readonly findings: readonly Finding[];
}

const TOOLCHAINS = TOOLCHAIN_KINDS.map(
  (kind): Prerequisite => ({
    subject: `${kind} toolchain`,
    advice: TOOLCHAIN_ADVICE[kind],
    describe: async () => describeToolchain(await installedToolchain(kind)),
  }),
);

const PHOBOS: Prerequisite = {
  subject: 'Phobos',
  advice: "for 'import std', run 'dmetal setup phobos', install LDC or set DMETAL_PHOBOS",
  describe: findPhobos,
};

export async function doctor(): Promise<Diagnosis> {
  const toolchains = await Promise.all(TOOLCHAINS.map(examine));
  const usable = toolchains.filter(({ present }) => present);
  const others = await Promise.all([PHOBOS, ...flasherPrerequisites(), ...emulatorPrerequisites()].map(examine));
  return {
    canBuild: usable.length > 0,
    findings: [
      { subject: 'Node.js', present: true, detail: process.versions.node },
      // One is enough.
      ...(usable.length > 0 ? usable : toolchains),
      ...others,
      { subject: 'cache', present: true, detail: cacheFolder() },
    ],
  };
}

async function examine({ subject, advice = '', describe }: Prerequisite): Promise<Finding> {
  try {
    const detail = await describe();
    return { subject, present: detail !== undefined, detail: detail ?? advice };
  } catch (error) {
    return { subject, present: false, detail: reasonOf(error) };
  }
}

async function describeToolchain(toolchain: Toolchain | undefined): Promise<string | undefined> {
  if (!toolchain) return undefined;
  const { program, args } = toolchain.clang;
  return `LLVM ${await versionOf(program, args)}, ${program}`;
}
