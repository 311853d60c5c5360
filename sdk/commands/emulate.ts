import type { Profile } from '../board/profile.ts';
import { profileOf } from '../build/settings.ts';
import {
  checkServeOptions,
  type ServeOptions,
  serveOnPort,
  type VirtualPort,
} from '../device/emulators/virtual-port.ts';
import { buildLoader, type LoaderOptions } from './loader.ts';

/** An emulated device that holds only the loader, behind a real port. */
export async function startVirtualPort(
  board: string | Profile,
  options: ServeOptions & Omit<LoaderOptions, 'board'> = {},
): Promise<VirtualPort> {
  const profile = profileOf({ sources: [], board, emulator: options.emulator });
  checkServeOptions(profile, options);
  return serveOnPort(profile, (await buildLoader({ ...options, board: profile })).elf, options);
}
