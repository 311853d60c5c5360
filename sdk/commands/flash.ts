import type { FlashMethod } from '../board/flashing.ts';
import type { Profile, Region } from '../board/profile.ts';
import { build, type Firmware } from '../build/build.ts';
import type { Message } from '../build/messages.ts';
import { type BuildOptions, boardOf } from '../build/settings.ts';
import { profileForFlashing, profileOnRoute } from '../device/console/choice.ts';
import type { Route } from '../device/device.ts';
import type { Flasher, HeldIn } from '../device/flashers/flasher.ts';
import { FLASHERS, flasherOf, methodOnDesk } from '../device/flashers/table.ts';
import { networkAddress } from '../device/ports/network.ts';
import { type Image, imageOfElf } from '../image/formats.ts';
import { storedRanges } from '../image/ranges.ts';
import { DmetalError } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import { imageFormatOf, readImage } from './image-files.ts';

/** `sources` may also be one `.elf`, `.bin`, `.hex` or `.uf2` file. Without a port, the board's own is looked for. */
export interface FlashOptions extends BuildOptions, Route {
  /** Takes the build's warnings, before the board is touched. */
  readonly onMessages?: (messages: readonly Message[]) => void;
}

export interface FlashResult {
  readonly port: string;
  readonly method: FlashMethod;
  readonly address: number;
  readonly size: number;
  /** Each range that was written. `address` is the start of the first, and `size` counts them all. */
  readonly ranges: readonly Region[];
  readonly heldIn: HeldIn;
  /** False when the device has only made no complaint. */
  readonly isVerified: boolean;
}

/** The firmware as `flash` links it. */
export async function buildForFlashing(options: FlashOptions): Promise<Firmware> {
  const profile = await profileOnRoute(boardOf(options), options, 'flash');
  const firmware = await flasherOf(profile, options).link(profile, 'flash', (board) => build({ ...options, board }));
  options.onMessages?.(firmware.messages);
  return firmware;
}

async function imageToFlash(options: FlashOptions, profile: Profile, flasher: Flasher): Promise<Image> {
  const path = options.sources.find((source) => imageFormatOf(source) && kindOf(source) !== 'folder');
  const format = path && imageFormatOf(path);
  if (!format) return imageOfElf((await buildForFlashing({ ...options, board: profile })).elf, 'the image');
  if (options.sources.length > 1) throw new DmetalError('usage', `'${path}' is a whole image; give it alone`);
  return readImage(path, format, profile, flasher);
}

/** Writes, verifies and starts. An image that does not suit the board is refused before the port is opened. */
export async function flash(options: FlashOptions): Promise<FlashResult> {
  const profile = await profileForFlashing(boardOf(options), options);
  networkAddress(options.port ?? '');
  const method = await methodOnDesk(profile, options);
  const flasher = FLASHERS[method];
  const image = await imageToFlash({ ...options, method }, profile, flasher);
  flasher.check(image, profile);
  const port = options.port ?? (await flasher.findPort(profile));
  const heldIn = await flasher.flash(image, profile, port, options);
  const size = image.chunks.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const isVerified = flasher.verifies?.(profile) ?? true;
  return {
    port,
    method,
    isVerified,
    address: image.chunks[0].address,
    size,
    ranges: storedRanges(image.chunks),
    heldIn,
  };
}
