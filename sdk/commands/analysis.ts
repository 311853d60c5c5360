// Measures the size and the stack of a program, given as sources or as an ELF file.
import { extname } from 'node:path';
import { build } from '../build/build.ts';
import type { Message } from '../build/messages.ts';
import { type BuildOptions, profileOf } from '../build/settings.ts';
import { type Elf, isElf, parseElf } from '../image/elf.ts';
import { compareSizes, measureSize, memoryMapOf, type SizeChange, type SizeReport } from '../image/size.ts';
import { renderTreemap } from '../image/treemap.ts';
import { analyzeStack, type StackReport } from '../stack/bound.ts';
import { DmetalError } from '../support/errors.ts';
import { writeOutput } from '../support/files.ts';
import { readInput } from '../support/input/files.ts';

/** `sources` may instead be one ELF file. Budgets are not enforced, so that one can see what exceeds them. */
export interface AnalysisOptions extends BuildOptions {
  readonly onMessages?: (messages: readonly Message[]) => void;
}

export interface SizeOptions extends AnalysisOptions {
  /** The path of an ELF file to compare with. */
  readonly baseline?: string;
  /** Where to write a treemap. */
  readonly html?: string;
}

export interface SizeResult extends SizeReport {
  /** Since the baseline. */
  readonly change?: SizeChange;
}

const SOURCE_EXTENSIONS = ['.d', '.c', '.S', '.ll', '.o', '.a'];

function readElf(path: string): Elf {
  const bytes = readInput(path);
  if (!bytes) throw new DmetalError('usage', `cannot read '${path}': there is no such file`);
  return parseElf(bytes, path);
}

function namesImage(path: string): boolean {
  if (SOURCE_EXTENSIONS.includes(extname(path))) return false;
  return extname(path).toLowerCase() === '.elf' || isElf(readInput(path) ?? new Uint8Array());
}

async function imageOf(options: AnalysisOptions): Promise<Elf> {
  const image = options.sources.find(namesImage);
  if (image !== undefined) {
    if (options.sources.length > 1) throw new DmetalError('usage', `'${image}' is a whole image; give it alone`);
    return readElf(image);
  }
  const { elf, messages } = await build({ ...options, budgets: undefined });
  options.onMessages?.(messages);
  return elf;
}

export async function size(options: SizeOptions): Promise<SizeResult> {
  const baseline = options.baseline === undefined ? undefined : measureSize(readElf(options.baseline));
  const elf = await imageOf(options);
  // An image from another toolchain does not say how large its board's memory is.
  const needsDevice = options.board !== undefined && Object.keys(memoryMapOf(elf)).length === 0;
  const report = measureSize(elf, needsDevice ? profileOf(options).memory : undefined);
  if (options.html !== undefined) {
    writeOutput(options.html, Buffer.from(renderTreemap(report, `Size of ${options.sources.join(', ')}`)));
  }
  return { ...report, change: baseline && compareSizes(baseline, report) };
}

export async function stack(options: AnalysisOptions): Promise<StackReport> {
  return analyzeStack(await imageOf(options));
}
