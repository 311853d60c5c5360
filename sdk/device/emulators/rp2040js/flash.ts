// The flash chip, which outlasts every reset.
import type { RP2040 } from 'rp2040js';
import type { Chunk } from '../../../image/elf.ts';

export const FLASH_BASE = 0x1000_0000;
export const FLASH_SIZE = 16 * 2 ** 20;
const SECTOR_SIZE = 4096;
const ERASED = 0xff;

export class Flash {
  /** The sectors that the firmware has changed, by their offset. Copying all of the flash would slow each reset. */
  private readonly changed = new Map<number, Uint8Array>();

  constructor(readonly image: Chunk) {}

  fit({ flash }: RP2040): void {
    flash.set(this.image.bytes, this.image.address - FLASH_BASE);
    for (const [offset, bytes] of this.changed) flash.set(bytes, offset);
  }

  /** Erases every sector that the range touches. */
  erase(chip: RP2040, offset: number, length: number): void {
    for (const start of sectorsOf(offset, length)) chip.flash.fill(ERASED, start, start + SECTOR_SIZE);
    this.keep(chip, offset, length);
  }

  /** It can only clear bits. */
  program(chip: RP2040, offset: number, bytes: Uint8Array): void {
    for (const [index, byte] of bytes.entries()) chip.flash[offset + index] &= byte;
    this.keep(chip, offset, bytes.length);
  }

  private keep({ flash }: RP2040, offset: number, length: number): void {
    for (const start of sectorsOf(offset, length)) this.changed.set(start, flash.slice(start, start + SECTOR_SIZE));
  }
}

function* sectorsOf(offset: number, length: number): Iterable<number> {
  const end = Math.min(offset + length, FLASH_SIZE);
  for (let start = offset - (offset % SECTOR_SIZE); length > 0 && start < end; start += SECTOR_SIZE) yield start;
}
