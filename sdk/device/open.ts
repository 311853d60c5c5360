// Follows a route to its emulator or its flasher: checks it, links firmware for it, and opens the device at its end.
import { awaitingHost } from '../board/console.ts';
import { withEmulator } from '../board/emulators.ts';
import type { Profile } from '../board/profile.ts';
import { DmetalError } from '../support/errors.ts';
import type { Device, Route } from './device.ts';
import { openEmulator, requireEmulator } from './emulators/table.ts';
import type { Flasher, Linked } from './flashers/flasher.ts';
import { flasherOf, methodOnDesk } from './flashers/table.ts';
import { networkAddress } from './ports/network.ts';

export function leadsToEmulator({ port, method }: Route): boolean {
  return port === undefined && method === undefined;
}

function requireFlasherWithConsole(profile: Profile, route: Route): Flasher & Required<Pick<Flasher, 'open'>> {
  const flasher = flasherOf(profile, route);
  const { title, needsPort, open } = flasher;
  if (route.port !== undefined) networkAddress(route.port);
  else if (needsPort) throw new DmetalError('usage', 'a method needs a port; add --port');
  if (!open) throw new DmetalError('usage', `${title} has no console; use 'dmetal flash' and then 'dmetal monitor'`);
  if (profile.console) return { ...flasher, open };
  throw new DmetalError('usage', `'${profile.name}' has no console to report on; add 'console' to its profile`);
}

export function checkEmulatorChoice(route: Route): void {
  if (route.emulator === undefined || leadsToEmulator(route)) return;
  throw new DmetalError('usage', 'a port, a method or a hardware map leads to no emulator; leave out --emulator');
}

/** Throws for what is wrong with the request itself, so that no time goes into a build first. */
export function checkRoute(profile: Profile, route: Route): void {
  checkEmulatorChoice(route);
  if (leadsToEmulator(route)) requireEmulator(profile);
  else requireFlasherWithConsole(profile, route);
}

/** Names the method by what is plugged in, so that linking and opening agree on it. It may reset the board. */
export async function settledRoute(profile: Profile, route: Route): Promise<Route> {
  return leadsToEmulator(route) ? route : { ...route, method: await methodOnDesk(profile, route) };
}

/** Builds firmware so that it suits the route. `build` may be called more than once. */
export async function linkFor<Built extends Linked>(
  profile: Profile,
  route: Route,
  build: (profile: Profile) => Promise<Built>,
): Promise<Built> {
  return leadsToEmulator(route) ? build(awaitingHost(profile)) : flasherOf(profile, route).link(profile, 'run', build);
}

/** `profile` is the board's own, not the one that `linkFor` builds with. */
export async function openDevice(profile: Profile, route: Route = {}): Promise<Device> {
  if (leadsToEmulator(route)) return openEmulator(withEmulator(profile, route.emulator));
  const flasher = requireFlasherWithConsole(profile, route);
  return flasher.open(profile, route.port ?? (await flasher.findPort(profile)), route);
}
