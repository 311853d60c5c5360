// Measures an image's use of flash and RAM, by region, section, module and symbol.
import { demangle } from './demangle.ts';
import { type Elf, type ElfSymbol, type Section, symbolNamed } from './elf.ts';
import {
  between,
  encloses,
  holds,
  joined,
  LARGEST_PADDING,
  type Range,
  rangeOf,
  rangeOfChunk,
  storedRanges,
  totalLength,
} from './ranges.ts';
import { sourceMapOf } from './source-map.ts';

export type MemoryMap = Readonly<Record<string, { readonly origin: number; readonly length: number }>>;

export interface Usage {
  readonly name: string;
  readonly flash: number;
  readonly ram: number;
}

export interface RegionUsage {
  readonly name: string;
  readonly origin: number;
  readonly length: number;
  /** With the stack and any padding. */
  readonly used: number;
}

export interface SectionUsage extends Usage {
  readonly address: number;
  readonly size: number;
}

export interface SymbolUsage extends SectionUsage {
  readonly section: string;
  readonly module: string;
  /** Functions with the same code, which the linker has folded into this one. */
  readonly aliases: readonly string[];
}

export interface Totals {
  /** All that the image stores, with its padding and without the gaps between its ranges. */
  readonly flash: number;
  /** Variables, and code that runs from RAM. Neither the stack nor the heap. */
  readonly ram: number;
  /** What is set aside for the stack. */
  readonly stack: number;
  readonly regions: readonly RegionUsage[];
}

/** Sections are in order of address, the others largest first. */
export interface SizeReport extends Totals {
  readonly sections: readonly SectionUsage[];
  readonly modules: readonly Usage[];
  readonly symbols: readonly SymbolUsage[];
}

/** Stands for the bytes that belong to no symbol. */
export const UNNAMED = '(literals and padding)';
const LITERAL = '(a literal)';
const NO_MODULE = '(no module)';
const REGION_SYMBOL = /^__region_(.+)_origin$/;
const RESERVED_SECTION = /^\.?_*(user_)?(stack|heap|heap_stack)(_dummy)?$/i;
/** Sections that are marked as writable, although only the linker writes them. */
const LINKER_WRITTEN = /^\.(\w+_array|isr_vector|vectors|got|rodata|text)\b/;

/** The linker's flags that leave the memory map in the image. */
export function memoryMapFlags(memory: MemoryMap): string[] {
  return Object.entries(memory).flatMap(([name, { origin, length }]) => [
    `--defsym=__region_${name}_origin=${origin}`,
    `--defsym=__region_${name}_length=${length}`,
  ]);
}

/** Empty for an image from another toolchain. */
export function memoryMapOf(elf: Elf): MemoryMap {
  return Object.fromEntries(
    elf.symbols.flatMap(({ name, address }) => {
      const region = REGION_SYMBOL.exec(name)?.[1];
      const length = region === undefined ? undefined : symbolNamed(elf, `__region_${region}_length`)?.address;
      return length === undefined ? [] : [[region, { origin: address, length }]];
    }),
  );
}

/** The region that starts nearest below, since an address may lie past the end of a region that is too small. */
export function regionOf(memory: MemoryMap, address: number): string | undefined {
  const below = Object.entries(memory).filter(([, { origin }]) => origin <= address);
  return below.sort(([, a], [, b]) => b.origin - a.origin).at(0)?.[0];
}

/** Room that a script sets aside for the heap or the stack, as `._user_heap_stack` does. */
export function isReservation({ name }: Section): boolean {
  return RESERVED_SECTION.test(name);
}

function sectionUsage(section: Section): SectionUsage {
  const { name, address, size, zeroed, writable, loadAddress } = section;
  const isInRam = loadAddress !== address || (writable && !LINKER_WRITTEN.test(name));
  return { name, address, size, flash: zeroed ? 0 : size, ram: isInRam && !isReservation(section) ? size : 0 };
}

function isPlaced({ allocated, size }: Section): boolean {
  return allocated && size > 0;
}

/** What reaches past the region's end still counts, so that an overflow shows. A distant range does not. */
function usedOf(region: Range, spans: readonly Range[], stack: Range): number {
  const stretches = joined([{ origin: region.origin, length: 0 }, ...spans], LARGEST_PADDING);
  const own = stretches.filter(({ origin }) => holds(region, origin));
  const stackIsApart = holds(region, stack.origin) && !own.some((stretch) => encloses(stretch, stack));
  return totalLength(own) + (stackIsApart ? stack.length : 0);
}

function stackOf(elf: Elf): Range {
  const [start, end] = ['__stack_start', '__stack_end'].map((name) => symbolNamed(elf, name)?.address);
  return start === undefined || end === undefined ? between(0, 0) : between(start, Math.max(start, end));
}

export function measureTotals(elf: Elf, memory: MemoryMap = memoryMapOf(elf)): Totals {
  const sections = elf.sections.filter(isPlaced);
  const stack = stackOf(elf);
  const taken = sections.filter((section) => !isReservation(section) || encloses(rangeOf(section), stack));
  const spans = [...taken.map(rangeOf), ...elf.chunks.map(rangeOfChunk)];
  const inOrder = Object.entries(memory).sort(([, a], [, b]) => a.origin - b.origin);
  const regions = inOrder.map(([name, { origin, length }]) => {
    const own = spans.filter((span) => regionOf(memory, span.origin) === name);
    return { name, origin, length, used: usedOf({ origin, length }, own, stack) };
  });
  const ram = sections.reduce((sum, section) => sum + sectionUsage(section).ram, 0);
  return { flash: totalLength(storedRanges(elf.chunks)), ram, stack: stack.length, regions };
}

/** Without debug information: the parts of a name before the first that looks like a type or a template. */
function guessModule(symbol: ElfSymbol, name: string, known: readonly string[]): string {
  if (name === symbol.name) return NO_MODULE;
  const guess = /^(?:[a-z_]\w*\.)+/.exec(name)?.[0].slice(0, -1);
  return known.find((module) => name.startsWith(`${module}.`)) ?? guess ?? name.split('.')[0];
}

function measureSymbols(elf: Elf): SymbolUsage[] {
  const map = sourceMapOf(elf);
  const modules = map.modules();
  const known = [...new Set(modules.values())].sort((a, b) => b.length - a.length);
  const sections = elf.sections.map((section) => (isPlaced(section) ? sectionUsage(section) : undefined));
  const byPlace = new Map<string, ElfSymbol[]>();
  for (const symbol of elf.symbols.filter(({ size, section }) => size > 0 && sections[section])) {
    const place = `${symbol.section} ${symbol.address}`;
    const sharers = byPlace.get(place) ?? [];
    byPlace.set(place, sharers);
    sharers.push(symbol);
  }
  return [...byPlace.values()].flatMap((sharers) => {
    const [symbol] = sharers.sort((a, b) => b.size - a.size);
    const { address, size } = symbol;
    const section = sections[symbol.section];
    const names = sharers.map(({ name }) => demangle(name));
    const kept = sharers.length > 1 ? map.framesAt(address).at(-1)?.name : undefined;
    const name = names.find((candidate) => candidate === kept) ?? names[0];
    if (!section) return [];
    const isLiteral = name.startsWith('.L');
    return {
      name: isLiteral ? LITERAL : name,
      size,
      address,
      flash: section.flash && size,
      ram: section.ram && size,
      section: section.name,
      module: isLiteral ? UNNAMED : (modules.get(address) ?? guessModule(symbol, name, known)),
      aliases: names.filter((other) => other !== name),
    };
  });
}

export function largestFirst<T extends Usage>(items: readonly T[]): T[] {
  const weight = ({ flash, ram }: Usage): number => Math.max(Math.abs(flash), Math.abs(ram));
  return [...items].sort((a, b) => weight(b) - weight(a) || (a.name < b.name ? -1 : 1));
}

/** Adds up the items of each name. */
export function summed(items: readonly Usage[]): Usage[] {
  const sums = new Map<string, Usage>();
  for (const { name, flash, ram } of items) {
    const sum = sums.get(name);
    sums.set(name, { name, flash: flash + (sum?.flash ?? 0), ram: ram + (sum?.ram ?? 0) });
  }
  return largestFirst([...sums.values()].filter(({ flash, ram }) => flash !== 0 || ram !== 0));
}

/** `memory` is needed only for an image from another toolchain. The modules add up to the totals. */
export function measureSize(elf: Elf, memory?: MemoryMap): SizeReport {
  const totals = measureTotals(elf, memory);
  const symbols = largestFirst(measureSymbols(elf));
  const rest = (kind: 'flash' | 'ram'): number =>
    Math.max(
      0,
      symbols.reduce((left, symbol) => left - symbol[kind], totals[kind]),
    );
  const byModule = symbols.map(({ module, flash, ram }) => ({ name: module, flash, ram }));
  return {
    ...totals,
    sections: elf.sections
      .filter(isPlaced)
      .map((section) => sectionUsage(section))
      .sort((a, b) => a.address - b.address),
    modules: summed([...byModule, { name: UNNAMED, flash: rest('flash'), ram: rest('ram') }]),
    symbols,
  };
}

/** Every figure is the change since the baseline. What has not changed is left out. */
export interface SizeChange {
  readonly flash: number;
  readonly ram: number;
  readonly sections: readonly Usage[];
  readonly modules: readonly Usage[];
  readonly symbols: readonly Usage[];
}

export function compareSizes(baseline: SizeReport, current: SizeReport): SizeChange {
  const changes = (part: 'sections' | 'modules' | 'symbols'): Usage[] =>
    summed([...current[part], ...baseline[part].map(({ name, flash, ram }) => ({ name, flash: -flash, ram: -ram }))]);
  return {
    flash: current.flash - baseline.flash,
    ram: current.ram - baseline.ram,
    sections: changes('sections'),
    modules: changes('modules'),
    symbols: changes('symbols'),
  };
}
