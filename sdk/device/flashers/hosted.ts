// The profile of firmware that the host can call back from wherever it is.
import { requireUartConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';

/** `versions` are what else the runtime must know of the flasher. The host calls through the console. */
export function hostedProfile(profile: Profile, ...versions: readonly string[]): Profile {
  requireUartConsole(profile);
  return profile.console ? { ...profile, versions: [...profile.versions, 'DmetalHosted', ...versions] } : profile;
}
