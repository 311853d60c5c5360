// Adds up the line counters of tests, and writes them as an lcov tracefile.
import { resolve } from 'node:path';
import type { Coverage } from './results.ts';
import type { TestImage } from './test-image.ts';

export type OpenCoverage = Map<string, Map<number, number>>;

/** With no counters, it enters the image's lines as not run. */
export function addCounters(coverage: OpenCoverage, { files }: TestImage, counters: readonly number[]): void {
  for (const { path, lines } of files) {
    const counts = coverage.get(path) ?? new Map<number, number>();
    coverage.set(path, counts);
    for (const [line, counter] of lines) {
      counts.set(line, (counts.get(line) ?? 0) + (counter === null ? 0 : (counters[counter] ?? 0)));
    }
  }
}

export function lineTotals(coverage: Coverage): { readonly found: number; readonly hit: number } {
  const counts = [...coverage.values()].flatMap((lines) => [...lines.values()]);
  return { found: counts.length, hit: counts.filter((count) => count > 0).length };
}

export function formatLcov(coverage: Coverage): string {
  const records = [...coverage]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, lines]) => {
      const { found, hit } = lineTotals(new Map([[path, lines]]));
      const counts = [...lines].sort(([a], [b]) => a - b).map(([line, count]) => `DA:${line},${count}`);
      const file = resolve(path).replace(/[\r\n]/g, '?');
      return ['TN:', `SF:${file}`, ...counts, `LF:${found}`, `LH:${hit}`, 'end_of_record\n'].join('\n');
    });
  return records.join('');
}
