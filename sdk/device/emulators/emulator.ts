// All that differs between emulators. Each has a line in table.ts.
import type { EmulatorSettings, Profile } from '../../board/profile.ts';
import type { Prerequisite } from '../../support/prerequisites.ts';
import type { DebugStub } from '../debug/stub.ts';
import type { EmulatedDevice } from '../device.ts';

export type EmulatorKind = EmulatorSettings['kind'];
export type SettingsOf<Kind extends EmulatorKind> = Extract<EmulatorSettings, { kind: Kind }>;

export interface EmulatorOptions {
  /** A PC boots again after a triple fault, as a real one does, where otherwise that counts as a crash. */
  readonly reboots?: boolean;
  /** The console goes to a new pseudo-terminal, named by the device's `terminal`, and not to the listener. */
  readonly usesTerminal?: boolean;
}

export interface Emulator<Settings extends EmulatorSettings = EmulatorSettings> {
  /** Whether it takes the option `usesTerminal`. */
  readonly hasTerminal: boolean;
  /** Whether its devices have `pins`. */
  readonly hasPins: boolean;
  /** What `dmetal boards` shows after its name. */
  details(settings: Settings): string[];
  /** For the boards that run on it. */
  prerequisites(profiles: readonly Profile[]): Prerequisite[];
  /** Throws when what runs this board is not installed. */
  requireInstalled(profile: Profile): void;
  open(settings: Settings, profile: Profile, options: EmulatorOptions): Promise<EmulatedDevice>;
  /** Port 0 is any that is free. */
  openForDebugger(settings: Settings, profile: Profile, port: number): Promise<DebugStub>;
}
