// Picks a board's emulator, and loads it only then.
import type { EmulatorSettings, Profile } from '../../board/profile.ts';
import { DmetalError } from '../../support/errors.ts';
import type { EmulatedBoard } from '../device.ts';
import { QemuBoard, type QemuOptions, requireQemu } from './qemu/device.ts';

/** Throws unless firmware for the board can run here and report how it ended. */
export function requireEmulator(profile: Profile): EmulatorSettings {
  const { name, emulator, console } = profile;
  if (!emulator) throw new DmetalError('usage', `'${name}' has no emulator; 'dmetal boards' shows those that have`);
  if (!console) throw new DmetalError('usage', `'${name}' has no console to report on; add 'console' to its profile`);
  if (emulator.kind === 'qemu') requireQemu(profile);
  return emulator;
}

export async function openEmulator(profile: Profile, options: QemuOptions = {}): Promise<EmulatedBoard> {
  const settings = requireEmulator(profile);
  switch (settings.kind) {
    case 'qemu':
      return new QemuBoard(settings, profile, options);
    case 'rp2040js':
      return new (await import('./rp2040js/device.ts')).Rp2040Board(profile);
  }
}
