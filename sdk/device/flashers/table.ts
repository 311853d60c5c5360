// The flashers by the name of their method, and the choice among them.
import { FLASH_METHODS, type FlashMethod } from '../../board/flashing.ts';
import type { Profile } from '../../board/profile.ts';
import { DmetalError } from '../../support/errors.ts';
import type { Prerequisite } from '../../support/prerequisites.ts';
import type { Route } from '../device.ts';
import { listPorts, looksSerial, type PortInfo } from '../ports/list.ts';
import { driveFlasher, sightDrive } from './drive/flasher.ts';
import type { Flasher, Offer } from './flasher.ts';
import { loaderAnswers, loaderFlasher } from './loader/flasher.ts';
import { probeFlasher } from './probe/flasher.ts';
import { stm32Flasher } from './stm32.ts';
import { uf2Flasher } from './uf2-flasher.ts';

export const FLASHERS: Readonly<Record<FlashMethod, Flasher>> = {
  dmetal: loaderFlasher,
  stm32: stm32Flasher,
  uf2: uf2Flasher,
  drive: driveFlasher,
  probe: probeFlasher,
};

/** The loader suits every board that has a console. */
const LOADER_METHOD: FlashMethod = 'dmetal';

function usualMethod({ flashing }: Profile): FlashMethod {
  return flashing?.method ?? LOADER_METHOD;
}

function defaultMethod(profile: Profile, hasSerialPort: boolean): FlashMethod {
  const offerOf = (method: FlashMethod): Offer => FLASHERS[method].offer(profile, hasSerialPort);
  const usual = usualMethod(profile);
  const insisting = FLASH_METHODS.find((method) => offerOf(method) === 'insists');
  return insisting ?? (offerOf(usual) === 'declines' ? LOADER_METHOD : usual);
}

export function methodOf(profile: Profile, { port, method }: Route): FlashMethod {
  if (method === undefined) return defaultMethod(profile, port !== undefined && looksSerial(port));
  if (FLASH_METHODS.includes(method)) return method;
  throw new DmetalError('usage', `there is no method '${method}'; use one of ${FLASH_METHODS.join(', ')}`);
}

/**
 * As `methodOf`, after a look at what is plugged in. A copy to a board's drive would erase an installed loader, so that
 * is asked first. A ROM never listens on the port of the board's own debugger, so there it is the drive or nothing.
 */
export async function methodOnDesk(profile: Profile, route: Route, ports?: readonly PortInfo[]): Promise<FlashMethod> {
  const method = methodOf(profile, route);
  if (route.method !== undefined || method === 'probe' || !profile.flashing?.drive) return method;
  const seen = sightDrive(profile, route.port, ports ?? (await listPorts()));
  if (!seen || (seen.drive === 'absent' && method === LOADER_METHOD)) return method;
  if (seen.console === undefined) return 'drive';
  const hasLoader = (await loaderAnswers(profile, seen.console)) ?? method === LOADER_METHOD;
  return hasLoader ? LOADER_METHOD : 'drive';
}

/** Only a probe leads to a debugger, so a port alone implies it. */
export function debuggingMethodOf({ method = 'probe' }: Route): FlashMethod {
  return method;
}

export function flasherOf(profile: Profile, route: Route): Flasher {
  return FLASHERS[methodOf(profile, route)];
}

/** The method for a port that is known to be serial, unless that is the profile's own. */
export function methodForSerialPort(profile: Profile): FlashMethod | undefined {
  const method = defaultMethod(profile, true);
  return method === usualMethod(profile) ? undefined : method;
}

/** The method to name so that a serial port leads to the loader, unless it does so anyway. */
export function methodForLoader(profile: Profile): FlashMethod | undefined {
  return defaultMethod(profile, true) === LOADER_METHOD ? undefined : LOADER_METHOD;
}

/** Each once, though several flashers may rely on it. */
export function flasherPrerequisites(): Prerequisite[] {
  const all = Object.values(FLASHERS).flatMap(({ prerequisites }) => prerequisites);
  return [...new Map(all.map((prerequisite) => [prerequisite.subject, prerequisite])).values()];
}
