// What the bootloader of a UF2 family does not take.
import type { Chunk } from './elf.ts';
import { hex } from './ranges.ts';

/** Adafruit's bootloader for the nRF52 skips the first page, which holds Nordic's master boot record. */
const FIRST_WRITTEN: ReadonlyMap<number | undefined, number> = new Map([
  [0xada5_2840, 0x1000],
  [0x621e_937a, 0x1000],
]);

/** Why the family's bootloader would write only a part of the image, if it would. */
export function uf2FamilyProblem(chunks: readonly Chunk[], family: number | undefined): string | undefined {
  const first = FIRST_WRITTEN.get(family) ?? 0;
  if (!chunks.some(({ address }) => address < first)) return undefined;
  const advice = `set 'memory.flash' in a profile to start at ${hex(first)}, or behind the SoftDevice if there is one`;
  return `this chip's UF2 bootloader skips all below ${hex(first)}, where the image has its vectors; for it, ${advice}`;
}
