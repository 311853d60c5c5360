// Where an image and the loader lie in a board, and the profiles that link them there.
import { codeRegion, type Profile, type Region } from '../../../board/profile.ts';
import type { Chunk } from '../../../image/elf.ts';
import { flatten, type Image, padded } from '../../../image/formats.ts';
import { between, endOf, holds } from '../../../image/ranges.ts';
import type { LoaderLayout } from '../../../platform/parts/loader.ts';
import { platformOf } from '../../../platform/table.ts';
import { DmetalError } from '../../../support/errors.ts';
import { requireFit } from '../fit.ts';
import type { Linked } from '../flasher.ts';
import { hostedProfile } from '../hosted.ts';

/** An image as the loader takes it. */
export interface Payload extends Chunk {
  /** What the platform enters it by: a vector table, or the first instruction. */
  readonly entry: number;
  /** How many bytes after it must be zero. */
  readonly zeroed: number;
}

/** Enough for the vector table of any chip with up to 240 interrupts. */
const IMAGE_ALIGNMENT = 1024;

const alignDown = (value: number, step: number): number => value - (value % step);

export function loadsIntoRam({ family, flashing }: Profile): boolean {
  return !platformOf({ family }).loader.writesFlash || flashing?.loader === undefined;
}

function layoutOf(profile: Profile): LoaderLayout {
  const { loader } = platformOf(profile);
  const { ram } = profile.memory;
  if (!profile.console) {
    throw new DmetalError('usage', `'${profile.name}' has no console for the loader; add 'console' to its profile`);
  }
  const layout = loader.layout(profile);
  if (layout.image.length > 0 && ram.length >= loader.smallestRam) return layout;
  throw new DmetalError('usage', `'${profile.name}' has too little memory for the loader; use another --method`);
}

/** The addresses at which the loader takes an image. */
export function imageArea(profile: Profile): Region {
  return layoutOf(profile).image;
}

export function loaderProfile(profile: Profile): Profile {
  const { own, image, record, store } = layoutOf(profile);
  return {
    ...profile,
    ...platformOf(profile).loader.ownSettings(profile),
    sections: {},
    'linker-script': undefined,
    memory: {
      ...profile.memory,
      ...own,
      loader_image: image,
      loader_record: record,
      ...(store && { loader_store: store }),
    },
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
  if (!platformOf(profile).loader.movesImages) return build(hosted);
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
  const { loader } = platformOf(profile);
  const liesAtTop = loader.movesImages && loadsIntoRam(profile) && bytes.length <= area.length;
  return loader.statedAddress(bytes) ?? (liesAtTop ? addressInRam(area, bytes.length) : area.origin);
}

/** Throws unless the loader can hold and start the image. */
export function payloadOf(image: Image, profile: Profile): Payload {
  const area = imageArea(profile);
  const advice = "give the sources, or an image from 'dmetal flash --output', so that it is linked for the loader";
  requireFit(image, [area], 'the room that the loader leaves', advice);
  const chunk = padded(flatten(image.chunks), 4);
  const end = chunk.address + chunk.bytes.length;
  const { loader } = platformOf(profile);
  const entry = loader.entryOf(chunk, image.entry);
  if (entry === undefined || entry < chunk.address || entry >= end) {
    throw new DmetalError('usage', `${image.name} has no ${loader.entryName(chunk)}; ${advice}`);
  }
  const zeroed = loader.clearsVariables ? Math.max(0, Math.min(image.zeroedEnd ?? 0, endOf(area)) - end) : 0;
  return { ...chunk, entry, zeroed: Math.ceil(zeroed / 4) * 4 };
}
