// Runs an image that has the benchmark's start-up code in QEMU, and counts its instructions.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireQemu } from '../../sdk/device/emulators/qemu/device.ts';
import { flatten } from '../../sdk/image/formats.ts';
import type { Elf, Profile, Toolchain } from '../../sdk/index.ts';
import { withScratchFolder } from '../../sdk/support/files.ts';
import { completionOf, startProcess } from '../../sdk/support/processes.ts';
import { runTool } from './tools.ts';
import { SUPPORT_FOLDER } from './workloads.ts';

const TIMEOUT_MS = 60_000;

export interface Execution {
  readonly output: string;
  readonly instructions: number;
}

/** Gives the plugin's path. */
export async function buildCounter({ clang }: Toolchain, folder: string): Promise<string> {
  const plugin = join(folder, 'count-instructions.so');
  await runTool(clang.program, ['-O2', '-shared', '-fPIC', join(SUPPORT_FOLDER, 'count-instructions.c'), '-o', plugin]);
  return plugin;
}

export function execute(elf: Elf, profile: Profile, counter: string): Promise<Execution> {
  const { emulator, family } = profile;
  const finish = elf.symbols.find(({ name }) => name === 'finish');
  if (emulator?.kind !== 'qemu' || !finish) throw new Error(`this is no benchmark image for QEMU's ${profile.name}`);
  const { address, bytes } = flatten(elf.chunks);
  // A Thumb function's address is odd.
  const last = family === 'pc' ? finish.address : finish.address & ~1;
  const args = [
    ...['-machine', emulator.machine, '-nodefaults', '-display', 'none', '-no-reboot', '-serial', 'file:output'],
    ...['-plugin', `${counter},start=${address},end=${address + bytes.length},last=${last}`],
    ...(family === 'pc'
      ? ['-cpu', 'max', '-device', 'isa-debug-exit', '-kernel', 'image.bin']
      : ['-device', `loader,file=image.bin,addr=${address},force-raw=on`]),
  ];
  return withScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'image.bin'), bytes);
    const qemu = startProcess({ program: requireQemu(profile), args }, folder);
    const timer = setTimeout(() => qemu.kill('SIGKILL'), TIMEOUT_MS);
    const { stderr } = await completionOf(qemu).finally(() => clearTimeout(timer));
    const count = /^instructions (\d+)$/m.exec(stderr);
    if (!count) throw new Error(`the program did not reach its end on ${profile.name}:\n${stderr}`);
    return { output: readFileSync(join(folder, 'output'), 'utf8'), instructions: Number(count[1]) };
  });
}
