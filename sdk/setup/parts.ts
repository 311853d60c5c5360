// What each part is called by its distributors, and how to tell that it works.
import { findExecutable } from '../support/files.ts';
import { programFolders, type SetupPart } from '../support/own-tools.ts';
import { phobosUnder } from './phobos-folder.ts';
import { runStep } from './route.ts';

export interface DebianRecipe {
  readonly packages: readonly string[];
  /** In `/usr/bin`. */
  readonly programs: readonly string[];
}

export interface Part {
  readonly title: string;
  /** What `conda create` is given. */
  readonly conda?: readonly string[];
  readonly debian?: DebianRecipe;
  /** The command that installs it, by the name of a system's own package manager. */
  readonly elsewhere: Readonly<Record<string, string>>;
  /** Whether what was installed in the folder is all there. It throws when a program does not start. */
  isComplete(folder: string): boolean | Promise<boolean>;
}

/** The version that dmetal's own tests and figures use. */
export const OWN_LLVM = { major: 19, minor: 1 } as const;
const N = OWN_LLVM.major;
const QEMU_PROGRAMS = ['qemu-system-arm', 'qemu-system-i386', 'qemu-system-x86_64'];

export const PARTS: Readonly<Record<SetupPart, Part>> = {
  llvm: {
    title: 'LLVM',
    conda: [`clang-${N}`, `lld=${N}`, `llvm-tools-${N}`],
    debian: {
      packages: [`clang-${N}`, `lld-${N}`, `llvm-${N}`, `libclang-common-${N}-dev`],
      programs: [`clang-${N}`, `ld.lld-${N}`, `lld-link-${N}`, `llvm-ar-${N}`],
    },
    elsewhere: {
      'apt-get': `sudo apt-get install clang-${N} lld-${N}`,
      dnf: 'sudo dnf install clang lld llvm',
      pacman: 'sudo pacman -S clang lld llvm',
      zypper: 'sudo zypper install clang lld llvm',
      apk: 'sudo apk add clang lld llvm',
      brew: 'brew install zig',
      winget: 'winget install zig.zig',
    },
    isComplete: (folder) => allStart(folder, [[`clang-${N}`], [`ld.lld-${N}`, 'ld.lld']]),
  },
  phobos: {
    title: 'Phobos',
    // Only the sources are read, and later ones use more of D than dmetal has.
    conda: ['--no-deps', 'ldc>=1.28,<1.31'],
    debian: { packages: ['libphobos2-ldc-shared-dev'], programs: [] },
    elsewhere: {
      dnf: 'sudo dnf install ldc',
      pacman: 'sudo pacman -S ldc',
      zypper: 'sudo zypper install ldc ldc-phobos-devel',
      apk: 'sudo apk add ldc',
      brew: 'brew install ldc',
    },
    isComplete: (folder) => phobosUnder(folder) !== undefined,
  },
  qemu: {
    title: 'QEMU',
    debian: {
      packages: [
        'qemu-system-arm',
        'qemu-system-x86',
        'qemu-system-common',
        'qemu-system-data',
        'seabios',
        'ipxe-qemu',
      ],
      programs: QEMU_PROGRAMS,
    },
    elsewhere: {
      dnf: 'sudo dnf install qemu-system-arm qemu-system-x86',
      pacman: 'sudo pacman -S qemu-system-arm qemu-system-x86',
      zypper: 'sudo zypper install qemu-arm qemu-x86',
      apk: 'sudo apk add qemu-system-arm qemu-system-i386 qemu-system-x86_64',
      brew: 'brew install qemu',
      winget: 'winget install SoftwareFreedomConservancy.QEMU',
    },
    isComplete: (folder) =>
      allStart(
        folder,
        QEMU_PROGRAMS.map((name) => [name]),
      ),
  },
  renode: {
    title: 'Renode',
    conda: ['renode-cli'],
    elsewhere: {},
    isComplete: (folder) => ['renode', 'renode-cli'].some((name) => findExecutable(name, programFolders(folder))),
  },
};

/** Each program is given by the names that it may have. */
async function allStart(folder: string, programs: readonly (readonly string[])[]): Promise<boolean> {
  for (const names of programs) {
    const program = names.map((name) => findExecutable(name, programFolders(folder))).find(Boolean);
    if (!program) return false;
    await runStep({ program, args: ['--version'] });
  }
  return true;
}

/** What to do where dmetal cannot install the part itself. */
export function adviceFor(part: SetupPart): string {
  const { conda, elsewhere } = PARTS[part];
  const command = Object.entries(elsewhere).find(([manager]) => findExecutable(manager))?.[1];
  if (command) return `run '${command}'`;
  if (conda) return `install micromamba, and then run 'dmetal setup ${part}'`;
  return "install it with this system's package manager";
}
