// Renode, which has models of the STM32's and the nRF52's pins and buses.
import type { Profile } from '../../../board/profile.ts';
import { DmetalError } from '../../../support/errors.ts';
import type { Prerequisite } from '../../../support/prerequisites.ts';
import type { Emulator } from '../emulator.ts';
import { RenodeDevice } from './device.ts';
import { type RenodeSettings, requireMachine } from './platform.ts';
import { findRenode, RENODE_ADVICE, requireRenode } from './program.ts';

export const renodeEmulator: Emulator<RenodeSettings> = {
  hasTerminal: false,
  hasPins: false,
  details: ({ machine }) => [`machine ${machine}`],
  prerequisites,
  requireInstalled: ({ name }) => void requireRenode(name),
  async open(settings, profile): Promise<RenodeDevice> {
    requireMachine(settings);
    return new RenodeDevice(settings, profile);
  },
  async openForDebugger(_settings, { name }): Promise<never> {
    const reason = 'whose port for gdb would be open to the whole network';
    throw new DmetalError('usage', `'${name}' runs on Renode, ${reason}; debug on a board that QEMU runs`);
  },
};

function prerequisites(profiles: readonly Profile[]): Prerequisite[] {
  const use = `for ${profiles.map(({ name }) => name).join(', ')}`;
  const describe = (): string | undefined => {
    const found = findRenode();
    return found && `${found.args.at(-1) ?? found.program}, ${use}`;
  };
  return [{ subject: 'Renode', advice: `${use}, ${RENODE_ADVICE}`, describe }];
}
