// Joins the build to the ports: flashing, the loader, the virtual board and the console.
import { extname, join } from 'node:path';
import type { FlashMethod } from '../board/flashing.ts';
import type { Profile, Region } from '../board/profile.ts';
import { build, encodeImage, type Firmware, type ImageFormat, outputFormatOf } from '../build/build.ts';
import type { Message } from '../build/messages.ts';
import { RUNTIME_FOLDER } from '../build/runtime.ts';
import { type BuildOptions, profileOf } from '../build/settings.ts';
import { type ConsoleOptions, showConsole } from '../device/console/monitor.ts';
import type { Route } from '../device/device.ts';
import {
  checkServeOptions,
  type ServeOptions,
  serveBoard,
  type VirtualBoard,
} from '../device/emulators/virtual-port.ts';
import {
  binaryAddress,
  linkFor,
  loaderProfile,
  loadsIntoRam,
  methodOf,
  payloadOf,
} from '../device/flashers/placement.ts';
import { checkForStm32 } from '../device/flashers/stm32.ts';
import { checkForUf2, chooseDrive, copyToDrive } from '../device/flashers/uf2.ts';
import { choosePort, listPorts } from '../device/ports/list.ts';
import { networkAddress } from '../device/ports/network.ts';
import { PortBoard } from '../device/serial-device.ts';
import { parseElf } from '../image/elf.ts';
import { decodeHex, decodeUf2, type Image, imageOfElf } from '../image/formats.ts';
import { storedRanges } from '../image/ranges.ts';
import { DmetalError } from '../support/errors.ts';
import { kindOf, writeOutput } from '../support/files.ts';
import { readInput } from '../support/input/files.ts';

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
  /** `folder` when the UF2 drive was a plain folder, with no board to take the file. */
  readonly heldIn: 'flash' | 'ram' | 'folder';
}

export type LoaderOptions = Pick<BuildOptions, 'board' | 'toolchain' | 'cache'>;

export interface MonitorOptions extends ConsoleOptions, Pick<BuildOptions, 'board'> {
  /** Without one, the board's own is looked for. */
  readonly port?: string;
  readonly baud?: number;
  /** The path of the firmware, with which a fault is traced to its source. */
  readonly elf?: string;
}

const IMAGE_FORMATS: readonly ImageFormat[] = ['elf', 'bin', 'hex', 'uf2'];

const CHECKS: Readonly<Record<FlashMethod, (image: Image, profile: Profile) => unknown>> = {
  dmetal: payloadOf,
  stm32: checkForStm32,
  uf2: checkForUf2,
};

function formatOf(path: string): ImageFormat | undefined {
  return IMAGE_FORMATS.find((format) => extname(path).toLowerCase() === `.${format}`);
}

function readFile(path: string): Buffer {
  const bytes = readInput(path);
  if (!bytes) throw new DmetalError('usage', `no such file: '${path}'; check the path`);
  return bytes;
}

function readImage(path: string, format: ImageFormat, profile: Profile, method: FlashMethod): Image {
  const bytes = readFile(path);
  const name = `'${path}'`;
  switch (format) {
    case 'elf':
      return imageOfElf(parseElf(bytes, path), name);
    case 'hex':
      return decodeHex(bytes, path);
    case 'uf2':
      return decodeUf2(bytes, path, profile['uf2-family']);
    case 'bin':
      return { name, chunks: bytes.length > 0 ? [{ address: binaryAddress(bytes, profile, method), bytes }] : [] };
  }
}

/** The firmware as `flash` links it. */
export async function buildForFlashing(options: FlashOptions): Promise<Firmware> {
  const profile = profileOf(options);
  // A ROM bootloader needs nothing of the firmware, which is then just what `build` makes.
  const route: Route = methodOf(profile, options) === 'dmetal' ? { method: 'dmetal' } : {};
  const firmware = await linkFor(profile, route, (board) => build({ ...options, board }));
  options.onMessages?.(firmware.messages);
  return firmware;
}

async function imageToFlash(options: FlashOptions, profile: Profile, method: FlashMethod): Promise<Image> {
  const path = options.sources.find((source) => formatOf(source) && kindOf(source) !== 'folder');
  const format = path && formatOf(path);
  if (!format) return imageOfElf((await buildForFlashing({ ...options, board: profile })).elf, 'the image');
  if (options.sources.length > 1) throw new DmetalError('usage', `'${path}' is a whole image; give it alone`);
  return readImage(path, format, profile, method);
}

/** Writes, verifies and starts. An image that does not suit the board is refused before the port is opened. */
export async function flash(options: FlashOptions): Promise<FlashResult> {
  const profile = profileOf(options);
  const method = methodOf(profile, options);
  networkAddress(options.port ?? '');
  const image = await imageToFlash(options, profile, method);
  CHECKS[method](image, profile);
  const port = options.port ?? (method === 'uf2' ? chooseDrive(profile) : choosePort(profile, await listPorts()));
  const size = image.chunks.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const result = { port, method, address: image.chunks[0].address, size, ranges: storedRanges(image.chunks) };
  if (method === 'uf2') return { ...result, heldIn: (await copyToDrive(image, profile, port)) ? 'flash' : 'folder' };

  const board = await PortBoard.open(profile, port, { ...options, method });
  try {
    await board.loadImage(image);
    await board.restart({ onData: () => {}, onCrash: () => {}, onLost: () => {} });
  } finally {
    await board.close();
  }
  return { ...result, heldIn: method === 'dmetal' && loadsIntoRam(profile) ? 'ram' : 'flash' };
}

export function buildLoader({ board, toolchain, cache }: LoaderOptions): Promise<Firmware> {
  return build({
    sources: [join(RUNTIME_FOLDER, 'dmetal', 'loader', 'main.d')],
    board: loaderProfile(profileOf({ sources: [], board })),
    optimization: 'Oz',
    release: true,
    toolchain,
    cache,
  });
}

export function writeImageFile(path: string, make: () => Promise<Firmware>): Promise<void> {
  return writeImageFiles([path], make);
}

/** The extension of each path picks its format, and is checked before `make` is called. */
export async function writeImageFiles(paths: readonly string[], make: () => Promise<Firmware>): Promise<void> {
  const outputs = paths.map((path) => ({ path, format: outputFormatOf(path, IMAGE_FORMATS) }));
  const firmware = await make();
  const files = outputs.map(({ path, format }) => ({ path, bytes: encodeImage(firmware, format) }));
  for (const { path, bytes } of files) writeOutput(path, bytes);
}

/** An emulated board that holds only the loader, behind a real port. */
export async function startVirtualBoard(
  board: string | Profile,
  options: ServeOptions & Omit<LoaderOptions, 'board'> = {},
): Promise<VirtualBoard> {
  const profile = profileOf({ sources: [], board });
  checkServeOptions(profile, options);
  return serveBoard(profile, (await buildLoader({ ...options, board: profile })).elf, options);
}

/** Resolves when the signal or the time-out ends it. */
export async function monitor(options: MonitorOptions): Promise<void> {
  const { board, baud, elf } = options;
  if (baud !== undefined && !(Number.isInteger(baud) && baud >= 50 && baud <= 100_000_000)) {
    throw new DmetalError('usage', 'the baud rate must be a whole number from 50 to 100000000');
  }
  const profile = profileOf({ sources: [], board });
  const firmware = elf === undefined ? undefined : parseElf(readFile(elf), elf);
  const port = options.port ?? choosePort(profile, await listPorts());
  const console = profile.console && { ...profile.console, baud: baud ?? profile.console.baud };
  return showConsole(port, { ...profile, console }, firmware, options);
}
