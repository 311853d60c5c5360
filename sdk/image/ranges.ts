// Ranges of addresses: joining, comparing and naming them.
import type { Chunk } from './elf.ts';

export interface Range {
  readonly origin: number;
  readonly length: number;
}

/** A gap up to this size is padding for alignment, and belongs to the range around it. */
export const LARGEST_PADDING = 4096;

export const endOf = ({ origin, length }: Range): number => origin + length;
export const between = (origin: number, end: number): Range => ({ origin, length: end - origin });
export const rangeOfChunk = ({ address, bytes }: Chunk): Range => ({ origin: address, length: bytes.length });
export const rangeOf = ({ address, size }: { address: number; size: number }): Range => ({
  origin: address,
  length: size,
});

export function holds(range: Range, address: number): boolean {
  return address >= range.origin && address < endOf(range);
}

export function encloses(outer: Range, inner: Range): boolean {
  return inner.origin >= outer.origin && endOf(inner) <= endOf(outer);
}

export function overlaps(a: Range, b: Range): boolean {
  return Math.max(a.origin, b.origin) < Math.min(endOf(a), endOf(b));
}

/** In order of address, with those joined that lie no more than `gap` bytes apart. */
export function joined(ranges: readonly Range[], gap = 0): Range[] {
  const result: Range[] = [];
  for (const range of [...ranges].sort((a, b) => a.origin - b.origin)) {
    const last = result.at(-1);
    if (!last || range.origin > endOf(last) + gap) result.push(range);
    else result[result.length - 1] = between(last.origin, Math.max(endOf(last), endOf(range)));
  }
  return result;
}

/** Whether the range lies in one of the regions, or in several that adjoin. */
export function liesWithin(range: Range, regions: readonly Range[]): boolean {
  return joined(regions).some((region) => encloses(region, range));
}

export function totalLength(ranges: readonly Range[]): number {
  return ranges.reduce((sum, { length }) => sum + length, 0);
}

/** The ranges that an image fills, with their padding. */
export function storedRanges(chunks: readonly Chunk[]): Range[] {
  return joined(chunks.map(rangeOfChunk), LARGEST_PADDING);
}

export function hex(address: number | bigint): string {
  return `0x${address.toString(16).padStart(8, '0')}`;
}

export function rangeText(range: Range): string {
  return `${hex(range.origin)} to ${hex(endOf(range))}`;
}
