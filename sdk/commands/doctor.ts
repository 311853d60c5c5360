// Looks at what is installed, and says how to get what is not.
import { listBoards } from '../board/catalog.ts';
import { cacheFolder } from '../build/cache.ts';
import { findPhobos } from '../build/phobos.ts';
import { findQemu } from '../device/emulators/qemu/device.ts';
import { loadSerialPort } from '../device/ports/serial.ts';
import { reasonOf } from '../support/errors.ts';
import { runProcess } from '../support/processes.ts';
import { bundledToolchain, systemToolchain, TOOLCHAIN_ADVICE, type Toolchain } from '../toolchain/discover.ts';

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

export async function doctor(): Promise<Diagnosis> {
  const toolchains = await Promise.all([
    examine('bundled toolchain', TOOLCHAIN_ADVICE.bundled, () => describeToolchain(bundledToolchain())),
    examine('system toolchain', TOOLCHAIN_ADVICE.system, async () => describeToolchain(await systemToolchain())),
  ]);
  const others = await Promise.all([
    examine('Phobos', "for 'import std', install LDC (Debian: apt-get install ldc) or set DMETAL_PHOBOS", findPhobos),
    examine('serialport', '', () => loadSerialPort() && 'loads'),
    ...examineEmulators(),
  ]);
  return {
    canBuild: toolchains.some(({ present }) => present),
    findings: [
      { subject: 'Node.js', present: true, detail: process.versions.node },
      ...toolchains,
      ...others,
      { subject: 'cache', present: true, detail: cacheFolder() },
    ],
  };
}

async function examine(
  subject: string,
  advice: string,
  describe: () => string | undefined | Promise<string | undefined>,
): Promise<Finding> {
  try {
    const detail = await describe();
    return { subject, present: detail !== undefined, detail: detail ?? advice };
  } catch (error) {
    return { subject, present: false, detail: reasonOf(error) };
  }
}

async function versionFrom(program: string, args: readonly string[]): Promise<string> {
  const { status, stdout } = await runProcess({ program, args: [...args, '--version'] });
  if (status !== 0) throw new Error(`'${program}' does not run; reinstall it`);
  return /version (\S+)/.exec(stdout)?.[1] ?? 'of unknown version';
}

async function describeToolchain(toolchain: Toolchain | undefined): Promise<string | undefined> {
  if (!toolchain) return undefined;
  const { program, args } = toolchain.clang;
  return `LLVM ${await versionFrom(program, args)}, ${program}`;
}

function examineEmulators(): Promise<Finding>[] {
  const boards = listBoards();
  const embedded = boards.filter(({ emulator }) => emulator?.kind === 'rp2040js').map(({ name }) => name);
  const onQemu = boards.filter(({ emulator }) => emulator?.kind === 'qemu');
  const programs = new Map(onQemu.map(findQemu).map((program) => [program.name, program]));
  return [
    examine('rp2040js', '', () => `built in, for ${embedded.join(', ')}`),
    ...[...programs.values()].map(({ name, path, advice }) => {
      const use = `for ${onQemu.flatMap((board) => (findQemu(board).name === name ? [board.name] : [])).join(', ')}`;
      return examine(name, `${use}, ${advice}`, async () => path && `QEMU ${await versionFrom(path, [])}, ${use}`);
    }),
  ];
}
