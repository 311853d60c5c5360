// The profile of firmware that the host can call back from wherever it is.
import { requireUartConsole, usesRawConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';

/** `versions` are what else the runtime must know of the flasher. The host calls through the console. */
export function hostedProfile(profile: Profile, ...versions: readonly string[]): Profile {
  requireUartConsole(profile);
  if (!profile.console) return profile;
  // On a raw console, the bytes of a call could be the program's data.
  const hosted = usesRawConsole(profile) ? [] : ['DmetalHosted'];
  return { ...profile, versions: [...profile.versions, ...hosted, ...versions] };
}
