// Refuses an image that lies where a flasher cannot write.
import type { Region } from '../../board/profile.ts';
import type { Image } from '../../image/formats.ts';
import { joined, liesWithin, rangeOfChunk, rangeText, storedRanges } from '../../image/ranges.ts';
import { DmetalError } from '../../support/errors.ts';

/** `where` names the regions. */
export function requireFit({ name, chunks }: Image, regions: readonly Region[], where: string, advice: string): void {
  if (chunks.length === 0) throw new DmetalError('usage', `${name} holds no bytes to write; check the file`);
  const outside = chunks.filter((chunk) => !liesWithin(rangeOfChunk(chunk), regions));
  if (outside.length === 0) return;
  const listed = (ranges: readonly Region[]): string => ranges.map(rangeText).join(' and ');
  const isPart = outside.length < chunks.length;
  const place = `${isPart ? 'a part of it' : 'it'} lies at ${listed(storedRanges(outside))}`;
  const cure = isPart ? 'this method cannot write there, so leave that part out or write a .hex with a probe' : advice;
  throw new DmetalError('usage', `${name} does not fit: ${place}, and ${where} is ${listed(joined(regions))}; ${cure}`);
}
