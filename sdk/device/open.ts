// Opens the board at the end of a route.
import type { Profile } from '../board/profile.ts';
import { DmetalError } from '../support/errors.ts';
import type { Board, Route } from './device.ts';
import { openEmulator, requireEmulator } from './emulators/table.ts';
import { networkAddress } from './ports/network.ts';
import { PortBoard, requireSerialMethod } from './serial-device.ts';

/** Throws for what is wrong with the request itself, so that no time goes into a build first. */
export function checkRoute(profile: Profile, route: Route): void {
  if (route.port === undefined) {
    if (route.method !== undefined) throw new DmetalError('usage', 'a method needs a port; add --port');
    requireEmulator(profile);
    return;
  }
  networkAddress(route.port);
  requireSerialMethod(profile, route);
  if (profile.console) return;
  throw new DmetalError('usage', `'${profile.name}' has no console to report on; add 'console' to its profile`);
}

/** `profile` is the board's own, not the one that `linkFor` builds with. */
export async function openBoard(profile: Profile, route: Route = {}): Promise<Board> {
  checkRoute(profile, route);
  return route.port === undefined ? openEmulator(profile) : PortBoard.open(profile, route.port, route);
}
