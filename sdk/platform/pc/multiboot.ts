// The header by which a boot loader finds its way into a PC's image.
import { bufferOf } from '../../image/elf.ts';
import type { LinkedImage } from '../parts/linking.ts';

const MULTIBOOT = { magic: 0x1bad_b002, hasAddresses: 0x1_0000, reach: 8192, size: 32 } as const;

export function checkMultibootHeader(layout: LinkedImage): void {
  const header = layout.sections.find(({ name }) => name === '.multiboot');
  if (!header || header.address + header.size - layout.elf.chunks[0].address <= MULTIBOOT.reach) return;
  const advice = 'begin the first section with `KEEP(*(.multiboot))`';
  layout.reject('.multiboot', `the Multiboot header is not within the image's first 8 KiB; ${advice}`);
}

export interface MultibootAddresses {
  readonly address: number;
  /** The end of what is to be zeroed after the image, or 0. */
  readonly end: number;
  readonly entry: number;
}

export function multibootAddresses(bytes: Uint8Array): MultibootAddresses | undefined {
  for (let at = 0; at + MULTIBOOT.size <= Math.min(bytes.length, MULTIBOOT.reach); at += 4) {
    const word = (index: number): number => bufferOf(bytes).readUInt32LE(at + 4 * index);
    const isHeader = word(0) === MULTIBOOT.magic && (word(0) + word(1) + word(2)) % 2 ** 32 === 0;
    if (isHeader && word(1) & MULTIBOOT.hasAddresses) return { address: word(3) - at, end: word(6), entry: word(7) };
  }
  return undefined;
}
