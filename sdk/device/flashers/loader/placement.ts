// Where an image and the loader lie in a board, and the profiles that link them there.
// Installed loaders depend on these addresses: they never change.
import { codeRegion, type Profile, type Region } from '../../../board/profile.ts';
import { BOOT2_SIZE } from '../../../image/boot2.ts';
import { bufferOf, type Chunk } from '../../../image/elf.ts';
import { flatten, type Image, padded } from '../../../image/formats.ts';
import { between, endOf, hex, holds } from '../../../image/ranges.ts';
import { DmetalError } from '../../../support/errors.ts';
import { requireFit } from '../fit.ts';
import type { Linked } from '../flasher.ts';
import { hostedProfile } from '../hosted.ts';

/** An image as the loader takes it. */
export interface Payload extends Chunk {
  /** The vector table on Cortex-M, the first instruction on a PC. */
  readonly entry: number;
  /** How many bytes after it must be zero. */
  readonly zeroed: number;
}

interface Layout {
  /** The regions that the loader itself is linked for. */
  readonly own: Profile['memory'];
  readonly image: Region;
  readonly record: Region;
  /** Where the image is kept, if not where it runs. */
  readonly store?: Region;
}

const KIB = 1024;
const MIB = KIB * KIB;
const LOADER_CODE = 4 * KIB;
const LOADER_RAM = 3 * KIB;
const LOADER_STACK = 512;
const RECORD_SIZE = 32;
/** Enough for the vector table of any chip with up to 240 interrupts. */
const IMAGE_ALIGNMENT = KIB;
const SMALLEST_PC_RAM = 8 * MIB;
const MULTIBOOT = { magic: 0x1bad_b002, hasAddresses: 0x1_0000, reach: 8 * KIB, size: 32 } as const;

const alignDown = (value: number, step: number): number => value - (value % step);

export function loadsIntoRam({ family, flashing }: Profile): boolean {
  return family === 'pc' || flashing?.loader === undefined;
}

function layoutOf(profile: Profile): Layout {
  const { ram } = profile.memory;
  if (!profile.console) {
    throw new DmetalError('usage', `'${profile.name}' has no console for the loader; add 'console' to its profile`);
  }
  const layout = profile.family === 'pc' ? pcLayout(ram) : cortexLayout(profile);
  if (layout.image.length > 0 && ram.length >= (profile.family === 'pc' ? SMALLEST_PC_RAM : LOADER_RAM)) return layout;
  throw new DmetalError('usage', `'${profile.name}' has too little memory for the loader; use another --method`);
}

function pcLayout(ram: Region): Layout {
  const loader = ram.origin + alignDown(Math.floor(ram.length / 2), MIB);
  const length = alignDown(Math.floor(ram.length / 4), MIB);
  return {
    own: { ram: { origin: loader, length: MIB - 4 * KIB } },
    image: { origin: ram.origin, length },
    record: { origin: loader + MIB - 4 * KIB, length: RECORD_SIZE },
    store: { origin: loader + MIB, length },
  };
}

function cortexLayout(profile: Profile): Layout {
  const { ram } = profile.memory;
  const flash = codeRegion(profile);
  const ownRam = { origin: ram.origin, length: LOADER_RAM };
  const pageSize = profile.flashing?.loader?.['page-size'];
  if (pageSize === undefined) {
    const record = { origin: endOf(ram) - RECORD_SIZE, length: RECORD_SIZE };
    return { own: { flash, ram: ownRam }, image: between(endOf(ownRam), record.origin), record };
  }
  const code = { origin: flash.origin, length: Math.max(LOADER_CODE, pageSize) };
  const record = { origin: endOf(code), length: pageSize };
  return { own: { flash: code, ram: ownRam }, image: between(endOf(record), endOf(flash)), record };
}

/** The addresses at which the loader takes an image. */
export function imageArea(profile: Profile): Region {
  return layoutOf(profile).image;
}

export function loaderProfile(profile: Profile): Profile {
  const { own, image, record, store } = layoutOf(profile);
  const isPc = profile.family === 'pc';
  return {
    ...profile,
    // Multiboot enters even a 64-bit image in 32-bit mode.
    target: isPc
      ? { triple: 'i686-unknown-none-elf', cpu: 'pentium4', features: [], 'float-abi': 'hard' }
      : profile.target,
    // A guard would still be in force in the image.
    'stack-guard': isPc ? undefined : 'bus',
    sections: {},
    'linker-script': undefined,
    memory: {
      ...profile.memory,
      ...own,
      loader_image: image,
      loader_record: record,
      ...(store && { loader_store: store }),
    },
    stack: isPc ? 64 * KIB : LOADER_STACK,
    versions: [...profile.versions, 'DmetalLoader'],
  };
}

/** In RAM an image lies at the top, and leaves the rest to its stack, variables and heap. */
function addressInRam(area: Region, length: number): number {
  return alignDown(endOf(area) - length, IMAGE_ALIGNMENT);
}

/** An image for RAM is built twice: its size decides its address. */
export async function linkForLoader<Built extends Linked>(
  profile: Profile,
  build: (profile: Profile) => Promise<Built>,
): Promise<Built> {
  const hosted = hostedProfile(profile);
  const area = imageArea(profile);
  if (profile.family === 'pc') return build(hosted);
  if (!loadsIntoRam(profile)) return build({ ...hosted, memory: { ...profile.memory, flash: area } });

  const first = await build(hosted);
  const { elf } = first;
  const code = elf.chunks.filter(({ address }) => holds(codeRegion(profile), address));
  // A script of the board's own has put it into RAM already.
  if (code.length === 0) return first;
  const { length } = padded(flatten(code), 4).bytes;
  const { ram } = profile.memory;
  const inRam = elf.sections.filter(
    ({ allocated, address }) => allocated && address >= ram.origin && address < endOf(ram),
  );
  const dataEnd = Math.max(area.origin, ...inRam.map(({ address, size }) => address + size));
  if (length > area.length || addressInRam(area, length) < dataEnd) {
    const needs = `its ${length} bytes and ${dataEnd - ram.origin} of stack and variables`;
    const where = `the ${ram.length} bytes of RAM into which the loader of '${profile.name}' puts it`;
    throw new DmetalError('program', `the image does not fit: ${needs} exceed ${where}; make it or 'stack' smaller`);
  }
  const flash = between(addressInRam(area, length), endOf(area));
  return build({ ...hosted, memory: { ...profile.memory, flash, ram: between(ram.origin, flash.origin) } });
}

export function binaryAddress(bytes: Uint8Array, profile: Profile): number {
  const area = imageArea(profile);
  if (profile.family === 'pc') return multibootAddresses(bytes)?.address ?? area.origin;
  return loadsIntoRam(profile) && bytes.length <= area.length ? addressInRam(area, bytes.length) : area.origin;
}

/** Throws unless the loader can hold and start the image. */
export function payloadOf(image: Image, profile: Profile): Payload {
  const area = imageArea(profile);
  const advice = "give the sources, or an image from 'dmetal flash --output', so that it is linked for the loader";
  requireFit(image, [area], 'the room that the loader leaves', advice);
  const chunk = padded(flatten(image.chunks), 4);
  const end = chunk.address + chunk.bytes.length;
  const isPc = profile.family === 'pc';
  const entry = isPc ? (multibootAddresses(chunk.bytes)?.entry ?? image.entry) : vectorTableOf(chunk);
  if (entry === undefined || entry < chunk.address || entry >= end) {
    const lacks = isPc ? 'entry point' : `vector table for ${hex(chunk.address)}`;
    throw new DmetalError('usage', `${image.name} has no ${lacks}; ${advice}`);
  }
  const zeroed = isPc ? Math.max(0, Math.min(image.zeroedEnd ?? 0, endOf(area)) - end) : 0;
  return { ...chunk, entry, zeroed: Math.ceil(zeroed / 4) * 4 };
}

/** A table is known by its reset handler: Thumb code within the image. */
function vectorTableOf({ address, bytes }: Chunk): number | undefined {
  const offset = [0, BOOT2_SIZE].find((at) => {
    const reset = at + 8 <= bytes.length ? bufferOf(bytes).readUInt32LE(at + 4) : 0;
    return reset % 2 === 1 && reset > address && reset < address + bytes.length;
  });
  return offset === undefined ? undefined : address + offset;
}

function multibootAddresses(bytes: Uint8Array): { address: number; entry: number } | undefined {
  for (let at = 0; at + MULTIBOOT.size <= Math.min(bytes.length, MULTIBOOT.reach); at += 4) {
    const word = (index: number): number => bufferOf(bytes).readUInt32LE(at + 4 * index);
    const isHeader = word(0) === MULTIBOOT.magic && (word(0) + word(1) + word(2)) % 2 ** 32 === 0;
    if (isHeader && word(1) & MULTIBOOT.hasAddresses) return { address: word(3) - at, entry: word(7) };
  }
  return undefined;
}
