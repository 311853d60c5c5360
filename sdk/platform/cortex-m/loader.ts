// The resident loader of a Cortex-M lies at the start of flash, and puts an image after itself or into RAM.
import { BOOT2_SIZE } from '../../image/boot2.ts';
import { bufferOf, type Chunk } from '../../image/elf.ts';
import { between, endOf, hex } from '../../image/ranges.ts';
import type { Chip } from '../parts/chip.ts';
import { type LoaderLayout, type LoaderRules, RECORD_SIZE } from '../parts/loader.ts';
import { hasThumbBit } from './exceptions.ts';

const LOADER_CODE = 4096;
const LOADER_RAM = 3072;
const LOADER_STACK = 512;

function layout({ memory: { flash, ram }, flashing }: Chip): LoaderLayout {
  const ownRam = { origin: ram.origin, length: LOADER_RAM };
  const pageSize = flashing?.loader?.['page-size'];
  if (pageSize === undefined) {
    const record = { origin: endOf(ram) - (flashing?.['rom-ram'] ?? 0) - RECORD_SIZE, length: RECORD_SIZE };
    return { own: { flash, ram: ownRam }, image: between(endOf(ownRam), record.origin), record };
  }
  const code = { origin: flash.origin, length: Math.max(LOADER_CODE, pageSize) };
  const record = { origin: endOf(code), length: pageSize };
  return { own: { flash: code, ram: ownRam }, image: between(endOf(record), endOf(flash)), record };
}

/** A table is known by its reset handler: Thumb code within the image. */
function vectorTableOf({ address, bytes }: Chunk): number | undefined {
  const offset = [0, BOOT2_SIZE].find((at) => {
    const reset = at + 8 <= bytes.length ? bufferOf(bytes).readUInt32LE(at + 4) : 0;
    return hasThumbBit(reset) && reset > address && reset < address + bytes.length;
  });
  return offset === undefined ? undefined : address + offset;
}

export const loader: LoaderRules = {
  familyCode: 1,
  smallestRam: LOADER_RAM,
  layout,
  // A guard would still be in force in the image.
  ownSettings: ({ target }) => ({ target, stack: LOADER_STACK, 'stack-guard': 'bus' }),
  writesFlash: true,
  movesImages: true,
  statedAddress: () => undefined,
  entryOf: vectorTableOf,
  entryName: ({ address }) => `vector table for ${hex(address)}`,
  clearsVariables: false,
};
