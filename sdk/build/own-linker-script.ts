// A profile's own linker script, as lld is to read it, with those of start-up's symbols that it does not define.
import { codeRegion, type Profile } from '../board/profile.ts';
import { type Elf, type Section, symbolNamed } from '../image/elf.ts';
import type { MemoryMap } from '../image/size.ts';
import { type Linking, OTHER_NAMES } from '../platform/parts/linking.ts';
import { platformOf } from '../platform/table.ts';
import { dialectEdits, distantSectionEdits, type Edit, edited, insertion, withMemoryFirst } from './script/dialect.ts';
import { withoutFileCommands } from './script/libraries.ts';
import { type Outline, outlineOf, placeOf, takes } from './script/outline.ts';
import { positionAt, readScript, type ScriptSource } from './script/source.ts';

export const OWN_SCRIPT_FILE = 'dmetal-own-script.ld';

/** What only a link shows to be needed. */
export interface Additions {
  /** Output sections beyond `.data` and `.bss` for start-up to fill. */
  readonly copied: readonly string[];
  readonly zeroed: readonly string[];
  /** The bounds of the stack and the heap. */
  readonly symbols: Readonly<Record<string, number>>;
}

export const NO_ADDITIONS: Additions = { copied: [], zeroed: [], symbols: {} };

export class OwnScript {
  readonly source: ScriptSource;
  private readonly code: string;
  private readonly outline: Outline;
  private readonly linking: Linking;

  constructor(
    path: string,
    private readonly profile: Profile,
  ) {
    this.linking = platformOf(profile).linking;
    this.source = withMemoryFirst(readScript(path));
    this.code = withoutFileCommands(this.source.code);
    this.outline = outlineOf(this.code);
  }

  /** The names of the input sections that go where the script wants the vector table, the likeliest first. */
  get vectorSections(): string[] {
    const patterns = this.outline.sections.flatMap((section) =>
      section.patterns.map((pattern) => ({ section, pattern })),
    );
    const places = this.linking.vectorSections.flatMap((name) => {
      const place = patterns.find(({ pattern }) => takes(pattern, name) && !takes(pattern, '.any'));
      return place ? [{ name, section: place.section }] : [];
    });
    return places.filter(({ section }) => section === places[0].section).map(({ name }) => name);
  }

  places(inputSection: string): boolean {
    return placeOf(this.outline, inputSection) !== undefined;
  }

  /** The name under which it defines one of start-up's symbols. */
  nameFor(symbol: string): string | undefined {
    return [symbol, ...(OTHER_NAMES[symbol] ?? [])].find((name) => this.assignmentTo(name) >= 0);
  }

  /** `file(line)` of the region, output section or symbol of that name, or else of the script's start. */
  positionOf(name: string): string {
    const { regions, sections } = this.outline;
    const part = [...sections, ...regions].find((candidate) => candidate.name === name);
    return positionAt(this.source, part?.header.start ?? Math.max(this.assignmentTo(this.nameFor(name) ?? name), 0));
  }

  /** As the linker has worked them out. */
  regionsIn(elf: Elf): MemoryMap {
    const value = (name: string, part: string): number => symbolNamed(elf, regionSymbol(name, part))?.address ?? 0;
    const names = this.outline.regions.map(({ name }) => name);
    return Object.fromEntries(
      names.map((name) => [name, { origin: value(name, 'ORIGIN'), length: value(name, 'LENGTH') }]),
    );
  }

  /** What is added comes within its lines or after them, so that the linker's line numbers hold. */
  textFor(inputs: readonly Section[], { copied, zeroed, symbols }: Additions): string {
    const table = [
      ...copied.map((name) => tableEntry(name, `LOADADDR("${name}")`)),
      ...zeroed.map((name) => tableEntry(name, '0')),
    ];
    const lists = this.listEdits(table);
    const code = edited(this.code, [
      ...dialectEdits(this.code, this.outline, inputs, zeroed),
      ...lists,
      ...distantSectionEdits(this.code, this.outline, Object.values(this.profile.memory)),
      ...this.vectorEdits(),
    ]);
    const defaults = Object.entries(this.defaultSymbols()).filter(([symbol]) => assignmentIn(code, symbol) < 0);
    const regions = this.outline.regions.flatMap(({ name }) =>
      ['ORIGIN', 'LENGTH'].map((part) => [`"${regionSymbol(name, part)}"`, `${part}(${name})`]),
    );
    const assignments = [...defaults, ...regions, ...Object.entries(symbols)];
    return `${code}\n${assignments.map(([symbol, value]) => `${symbol} = ${value};\n`).join('')}`;
  }

  private assignmentTo(symbol: string): number {
    return assignmentIn(this.code, symbol);
  }

  /** Start-up's lists go beside its code. Left to the linker they would go to RAM, and nothing would put them there. */
  private listEdits(table: readonly string[]): Edit[] {
    const unplaced = ['init_array', 'fini_array'].filter((name) => !this.code.includes(`.${name}`));
    const hooks = (this.code.includes('constructors.ld') ? [] : unplaced).map((name) =>
      bounded(name, `KEEP(*(SORT_BY_INIT_PRIORITY(.${name}.*))) KEEP(*(.${name}))`),
    );
    const lists = [...hooks, ...(table.length > 0 ? [bounded('section_table', table.join(' '))] : [])];
    const place = placeOf(this.outline, `.text.${this.linking.entrySymbol}`) ?? placeOf(this.outline, '.text');
    return place ? [insertion(place.pattern.end, lists.join(' '))] : [];
  }

  private vectorEdits(): Edit[] {
    const [name] = this.vectorSections;
    if (name === undefined || this.nameFor('__vector_table')) return [];
    const pattern = this.outline.sections.flatMap(({ patterns }) => patterns).find((one) => takes(one, name));
    // The script may ask for the table of one file, or not keep it.
    return pattern ? [insertion(pattern.start, `. = ALIGN(4); __vector_table = .; KEEP(*(${name}))`)] : [];
  }

  /** A bound that is 0 here is settled after the link. */
  private defaultSymbols(): Record<string, string> {
    const { ram } = this.profile.memory;
    const of = (section: string, expression: string): string =>
      this.outline.sections.some(({ name }) => name === section) ? expression : `${ram.origin}`;
    const defaults = {
      __data_start: of('.data', 'ADDR(.data)'),
      __data_end: of('.data', 'ADDR(.data) + SIZEOF(.data)'),
      __data_load: of('.data', 'LOADADDR(.data) + (ABSOLUTE(__data_start) - ABSOLUTE(ADDR(.data)))'),
      __bss_start: of('.bss', 'ADDR(.bss)'),
      __bss_end: of('.bss', 'ADDR(.bss) + SIZEOF(.bss)'),
      __stack_end: `${ram.origin + ram.length}`,
      __stack_start: '0',
      __heap_start: 'MAX(__bss_end, __data_end)',
      __heap_end: '0',
      __section_table_start: '0',
      __section_table_end: '0',
      ...(this.linking.vectorSections.length > 0 && { __vector_table: `${codeRegion(this.profile).origin}` }),
    };
    return Object.fromEntries(
      Object.entries(defaults).map(([symbol, value]) => [symbol, this.nameFor(symbol) ?? value]),
    );
  }
}

function assignmentIn(code: string, symbol: string): number {
  return /^\w+$/.test(symbol) ? code.search(new RegExp(`(?<![\\w.])${symbol}\\s*=[^=]`)) : -1;
}

function regionSymbol(name: string, part: string): string {
  return `__script_${name}_${part}`;
}

function tableEntry(name: string, source: string): string {
  return `LONG(ADDR("${name}")) LONG(SIZEOF("${name}")) LONG(${source})`;
}

function bounded(name: string, content: string): string {
  return `. = ALIGN(8); __${name}_start = .; ${content} __${name}_end = .;`;
}
