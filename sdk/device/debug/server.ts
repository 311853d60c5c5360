// Starts a board's emulator held at reset, for gdb.
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import type { Listener } from '../device.ts';
import { requireEmulator } from '../emulators/table.ts';
import { gdbAddress } from './stub.ts';

export interface DebugServer {
  /** For gdb's `target remote`. */
  readonly address: string;
  /** For gdb to run once it has connected. */
  readonly commands?: readonly string[];
  /** In flash, a breakpoint takes one of the processor's comparators, of which a Cortex-M0 has four. */
  readonly hasFewBreakpoints?: boolean;
  close(): Promise<void>;
}

/** The default port is any that is free. */
export async function startDebugServer(profile: Profile, elf: Elf, listener: Listener, port = 0): Promise<DebugServer> {
  const { emulator, settings } = requireEmulator(profile);
  const stub = await emulator.openForDebugger(settings, profile, port);
  try {
    await stub.device.load(elf);
    await stub.device.restart(listener);
    await stub.ready;
  } catch (error) {
    await stub.close();
    throw error;
  }
  return { address: gdbAddress(stub.port), close: () => stub.close() };
}
