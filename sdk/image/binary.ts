// Writes an image as a .bin file, which can hold only one range.
import { DmetalError } from '../support/errors.ts';
import type { Elf } from './elf.ts';
import { flatten } from './formats.ts';
import { endOf, holds, type Range, rangeText, storedRanges, totalLength } from './ranges.ts';

/** A file may fill this much, so that it can reach a page of settings further on in flash. */
export const LARGEST_FILL = 2 ** 20;

function describe({ sections }: Elf, range: Range): string {
  const names = sections
    .filter(({ loadAddress }) => loadAddress !== undefined && holds(range, loadAddress))
    .map(({ name }) => name);
  return `\n  ${rangeText(range)}: ${names.join(' ')}`;
}

export function encodeBinary(elf: Elf): Uint8Array {
  const ranges = storedRanges(elf.chunks);
  const content = totalLength(ranges);
  const gap = ranges.length < 2 ? 0 : endOf(ranges[ranges.length - 1]) - ranges[0].origin - content;
  if (gap <= Math.max(content, LARGEST_FILL)) return flatten(elf.chunks).bytes;
  const problem = `a .bin file would be mostly gap: ${gap} bytes between ranges that hold ${content}`;
  const list = ranges.map((range) => describe(elf, range)).join('');
  throw new DmetalError('usage', `${problem}; write a .hex, .uf2 or .elf file, which keeps the ranges apart${list}`);
}
