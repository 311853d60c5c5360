// All that differs between the ways of getting an image into a device. Each has a line in table.ts.
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import type { Image } from '../../image/formats.ts';
import type { Prerequisite } from '../../support/prerequisites.ts';
import type { DebugServer } from '../debug/server.ts';
import type { Device, Listener, Route } from '../device.ts';

/** `folder` when a drive was a plain folder, with no device to take the file. */
export type HeldIn = 'flash' | 'ram' | 'folder';

/** Firmware to `run` stays in touch with the host, which resets it and starts it again. */
export type Purpose = 'flash' | 'run';

export interface Linked {
  readonly elf: Elf;
}

/** A flasher that `insists` goes before the profile's own, and one that `declines` leaves the choice to the others. */
export type Offer = 'insists' | 'accepts' | 'declines';

export interface Flasher {
  /** For messages, as in "a UF2 drive has no console". */
  readonly title: string;
  /** Whether `run` and `test` must be given a port. Otherwise they use `findPort`, as `flash` does. */
  readonly needsPort: boolean;
  /** What it can do with firmware whose console is the board's own USB port. The default is nothing. */
  readonly usbConsoleFor?: readonly Purpose[];
  readonly prerequisites: readonly Prerequisite[];
  /** Asked when no method is named. */
  offer(profile: Profile, hasSerialPort: boolean): Offer;
  /** The single port, drive or probe on this machine that is the board's. */
  findPort(profile: Profile): Promise<string>;
  /** Calls `build`, once or more, with the profile that suits this flasher. */
  link<Built extends Linked>(
    profile: Profile,
    purpose: Purpose,
    build: (profile: Profile) => Promise<Built>,
  ): Promise<Built>;
  /** A .bin file does not say where it belongs. */
  binaryAddress(bytes: Uint8Array, profile: Profile): number;
  /** Throws unless the image suits the board. It touches no device. */
  check(image: Image, profile: Profile): void;
  /** Whether `flash` has proof of what the device holds. The default is that it has. */
  verifies?(profile: Profile): boolean;
  /** Writes, verifies and starts, and lets go of the port. */
  flash(image: Image, profile: Profile, port: string, route: Route): Promise<HeldIn>;
  /** For `run` and `test`. A flasher that leads to no console has none. */
  open?(profile: Profile, port: string, route: Route): Promise<Device>;
  /** For `debug`: writes the image, and holds it at reset for gdb. */
  openForDebugger?(profile: Profile, elf: Elf, listener: Listener, route: Route, gdbPort: number): Promise<DebugServer>;
}
