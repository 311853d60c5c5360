// Gives the RP2040's second-stage loader the checksum without which the boot ROM will not run it.
import { bufferOf, type Elf } from './elf.ts';

export const BOOT2_SIZE = 256;
const CHECKED_SIZE = BOOT2_SIZE - 4;

/** Changes the file's bytes in place. An image with no such loader is left alone. */
export function sealBoot2({ bytes, sections }: Elf): void {
  const section = sections.find(({ name, size }) => name === '.boot2' && size === BOOT2_SIZE);
  if (!section) return;
  const loader = bufferOf(bytes).subarray(section.offset, section.offset + BOOT2_SIZE);
  loader.writeUInt32LE(crc32Mpeg2(loader.subarray(0, CHECKED_SIZE)), CHECKED_SIZE);
}

export function isSealed(loader: Buffer): boolean {
  return loader.readUInt32LE(CHECKED_SIZE) === crc32Mpeg2(loader.subarray(0, CHECKED_SIZE));
}

export function crc32Mpeg2(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c1_1db7 : 0);
  }
  return crc >>> 0;
}
