// A profile's emulators, and the choice among them.
import { DmetalError } from '../support/errors.ts';
import type { KeyPath } from './layer.ts';
import type { EmulatorSettings, Profile, Settings, StatedEmulator } from './profile.ts';
import { type Reject, required } from './values.ts';

export function completeEmulators(
  { emulator }: Settings,
  reject: Reject,
): Pick<Profile, 'emulator' | 'other-emulators'> {
  if (!emulator) return { emulator: undefined };
  const usual = completeEmulator(emulator, ['emulator'], reject);
  const others = (emulator.others ?? [])
    .map((other, index) => completeEmulator(other, ['emulator', 'others', String(index)], reject))
    .filter(({ kind }) => kind !== usual.kind);
  return { emulator: usual, ...(others.length > 0 && { 'other-emulators': others }) };
}

function completeEmulator(stated: StatedEmulator, keys: KeyPath, reject: Reject): EmulatorSettings {
  const kind = required(stated.kind, [...keys, 'kind'], reject);
  if (stated.parts?.length && kind !== 'renode')
    reject([...keys, 'parts'], `only renode takes parts, and this is ${kind}`);
  if (kind === 'rp2040js') return { kind };
  const machine = required(stated.machine, [...keys, 'machine'], reject);
  return kind === 'qemu' ? { kind, machine, cpu: stated.cpu } : { kind, machine, parts: stated.parts };
}

/** The usual one is first. */
export function emulatorsOf({ emulator, 'other-emulators': others = [] }: Profile): EmulatorSettings[] {
  return emulator ? [emulator, ...others] : [];
}

/** Whether its usual emulator is small and starts at once, so that a new project can rely on it. */
export function hasLightEmulator({ emulator }: Profile): boolean {
  return emulator !== undefined && emulator.kind !== 'renode';
}

/** The profile with this emulator as its usual one. */
export function withEmulator(profile: Profile, kind: string | undefined): Profile {
  if (kind === undefined || kind === profile.emulator?.kind) return profile;
  const all = emulatorsOf(profile);
  const emulator = all.find((candidate) => candidate.kind === kind);
  if (emulator) return { ...profile, emulator, 'other-emulators': all.filter((other) => other !== emulator) };
  const advice = all.length > 0 ? `it runs on ${all.map((one) => one.kind).join(' or ')}` : 'it has no emulator';
  throw new DmetalError('usage', `'${profile.name}' does not run on '${kind}'; ${advice}`);
}
