// The emulators by name, and the choice among them.
import { listBoards } from '../../board/catalog.ts';
import { emulatorsOf } from '../../board/emulators.ts';
import type { EmulatorSettings, Profile } from '../../board/profile.ts';
import { DmetalError } from '../../support/errors.ts';
import type { Prerequisite } from '../../support/prerequisites.ts';
import type { EmulatedDevice } from '../device.ts';
import type { Emulator, EmulatorKind, EmulatorOptions, SettingsOf } from './emulator.ts';
import { qemuEmulator } from './qemu/emulator.ts';
import { renodeEmulator } from './renode/emulator.ts';
import { rp2040jsEmulator } from './rp2040js/emulator.ts';

export const EMULATORS: { readonly [Kind in EmulatorKind]: Emulator<SettingsOf<Kind>> } = {
  rp2040js: rp2040jsEmulator,
  qemu: qemuEmulator,
  renode: renodeEmulator,
};

interface Choice {
  readonly emulator: Emulator;
  readonly settings: EmulatorSettings;
}

function choiceFor({ emulator: settings }: Profile): Choice | undefined {
  return settings && { emulator: EMULATORS[settings.kind], settings };
}

/** Throws unless firmware for the board can run here and report how it ended. */
export function requireEmulator(profile: Profile): Choice {
  const { name, console } = profile;
  const choice = choiceFor(profile);
  if (!choice) throw new DmetalError('usage', `'${name}' has no emulator; 'dmetal boards' shows those that have`);
  if (!console) throw new DmetalError('usage', `'${name}' has no console to report on; add 'console' to its profile`);
  choice.emulator.requireInstalled(profile);
  return choice;
}

export async function openEmulator(profile: Profile, options: EmulatorOptions = {}): Promise<EmulatedDevice> {
  const { emulator, settings } = requireEmulator(profile);
  return emulator.open(settings, profile, options);
}

/** Such as `qemu, machine microbit`. Undefined for a board that has no emulator. */
export function describeEmulator(profile: Profile): string | undefined {
  const describe = (settings: EmulatorSettings): string => {
    const emulator: Emulator = EMULATORS[settings.kind];
    return [settings.kind, ...emulator.details(settings)].join(', ');
  };
  return emulatorsOf(profile).map(describe).join('; or ') || undefined;
}

export function boardsWithEmulatedPins(): Profile[] {
  return listBoards().filter((profile) => choiceFor(profile)?.emulator.hasPins);
}

export function emulatorPrerequisites(): Prerequisite[] {
  const profiles = listBoards();
  return Object.values(EMULATORS).flatMap((emulator) =>
    emulator.prerequisites(profiles.filter((profile) => choiceFor(profile)?.emulator === emulator)),
  );
}
