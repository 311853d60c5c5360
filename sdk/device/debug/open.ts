// Follows a route to a server for gdb: the board's emulator, or hardware behind a probe.
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { DmetalError } from '../../support/errors.ts';
import type { Listener, Route } from '../device.ts';
import { requireEmulator } from '../emulators/table.ts';
import { debuggingMethodOf, flasherOf } from '../flashers/table.ts';
import { leadsToEmulator } from '../open.ts';
import { type DebugServer, startDebugServer } from './server.ts';

/** The default port is any that is free. */
export type DebugOpener = (elf: Elf, listener: Listener, gdbPort?: number) => Promise<DebugServer>;

export function debugRoute(route: Route): Route {
  return leadsToEmulator(route) ? route : { ...route, method: debuggingMethodOf(route) };
}

/** Throws for a route that leads to no debugger, so that no time goes into a build first. */
export async function debugOpenerFor(profile: Profile, route: Route): Promise<DebugOpener> {
  if (leadsToEmulator(route)) {
    requireEmulator(profile);
    return (elf, listener, gdbPort) => startDebugServer(profile, elf, listener, gdbPort);
  }
  const { title, findPort, openForDebugger } = flasherOf(profile, route);
  if (!openForDebugger) throw new DmetalError('usage', `gdb cannot work through ${title}; use --method probe`);
  await findPort(profile);
  return (elf, listener, gdbPort = 0) => openForDebugger(profile, elf, listener, route, gdbPort);
}
