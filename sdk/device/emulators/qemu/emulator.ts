// QEMU, which has a program for each architecture and its own stub for gdb.
import { once } from 'node:events';
import type { Profile } from '../../../board/profile.ts';
import { type Prerequisite, versionOf } from '../../../support/prerequisites.ts';
import { type DebugStub, gdbAddress, listenForGdb } from '../../debug/stub.ts';
import type { Emulator, SettingsOf } from '../emulator.ts';
import { findQemu, QemuDevice, requireQemu } from './device.ts';

export const qemuEmulator: Emulator<SettingsOf<'qemu'>> = {
  hasTerminal: true,
  hasPins: false,
  details: ({ machine }) => [`machine ${machine}`],
  prerequisites,
  requireInstalled: requireQemu,
  open: async (settings, profile, options) => new QemuDevice(settings, profile, options),
  async openForDebugger(settings, profile, wanted): Promise<DebugStub> {
    // QEMU cannot be handed a socket, so this only finds out that the port is free.
    const { server, port } = await listenForGdb(wanted);
    await once(server.close(), 'close');
    const extraArguments = ['-gdb', `tcp:${gdbAddress(port)}`];
    const device = new QemuDevice(settings, profile, { startsHalted: true, extraArguments });
    return { device, port, close: () => device.close() };
  },
};

function prerequisites(profiles: readonly Profile[]): Prerequisite[] {
  const programs = new Map(profiles.map(findQemu).map((program) => [program.name, program]));
  return [...programs.values()].map(({ name, path, advice }) => {
    const use = `for ${profiles.flatMap((profile) => (findQemu(profile).name === name ? [profile.name] : [])).join(', ')}`;
    const describe = async (): Promise<string | undefined> => path && `QEMU ${await versionOf(path)}, ${use}`;
    return { subject: name, advice: `${use}, ${advice}`, describe };
  });
}
