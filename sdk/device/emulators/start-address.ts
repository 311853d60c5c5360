// Refuses an image that an emulated chip would not start.
import { codeRegion, type Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { hex, holds, rangeOfChunk } from '../../image/ranges.ts';
import { DmetalError } from '../../support/errors.ts';

/** An emulated chip has neither a bootloader nor a debugger to start an image that lies elsewhere. */
export function requireStart({ chunks }: Elf, profile: Profile): void {
  const { origin } = codeRegion(profile);
  if (profile.family === 'pc' || chunks.some((chunk) => holds(rangeOfChunk(chunk), origin))) return;
  const problem = `the image has nothing at ${hex(origin)}, where the chip looks for its vector table`;
  throw new DmetalError('program', `${problem}; to emulate it, link it for the start of flash`);
}
