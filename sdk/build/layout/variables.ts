// Makes sure that start-up gives every variable its initial value.
import { persistentRegions } from '../../board/profile.ts';
import { bytesAt, type Elf, type ElfSymbol, isCopied, type Section } from '../../image/elf.ts';
import { encloses, hex, holds, liesWithin, overlaps, type Range, rangeOf, rangeText } from '../../image/ranges.ts';
import { OTHER_NAMES } from '../../platform/parts/linking.ts';
import { platformOf } from '../../platform/table.ts';
import type { Additions } from '../own-linker-script.ts';
import { type Layout, symbolText } from './layout.ts';

const COMMON_SECTION = 0xfff2;
const KEPT_ACROSS_RESET = /no_?n?init|uninit|retain/i;
const DATA_LOAD_NAMES = ['__data_load', '__etext', ...OTHER_NAMES.__data_load];

/** The variables that their source has left in `.data` or `.bss`, and not put into a section of its choice. */
function plainVariables({ elf, objects }: Layout, kind: '.data' | '.bss'): ElfSymbol[] {
  const isPlain = ({ sections }: Elf, { name, section }: ElfSymbol): boolean =>
    section === COMMON_SECTION
      ? kind === '.bss'
      : [kind, `${kind}.${name}`, `${kind}..L_MergedGlobals`].includes(sections.at(section)?.name ?? '');
  const symbols = objects.flatMap((object) =>
    object.symbols.map((symbol) => ({ ...symbol, plain: isPlain(object, symbol) })),
  );
  const namesOf = (plain: boolean): Set<string> =>
    new Set(symbols.filter((symbol) => symbol.defined && symbol.plain === plain).map(({ name }) => name));
  // Two files may each have a `static` of one name.
  const [plain, other] = [namesOf(true), namesOf(false)];
  return elf.symbols.filter(({ name, size, defined }) => defined && size > 0 && plain.has(name) && !other.has(name));
}

function unclearedVariables(layout: Layout): ElfSymbol[] {
  return plainVariables(layout, '.bss').filter((variable) => {
    const home = layout.elf.sections.at(variable.section);
    // Memory of which the profile says nothing may not work yet at reset.
    const isCleared =
      home?.zeroed && !KEPT_ACROSS_RESET.test(home.name) && liesWithin(rangeOf(home), layout.profileRam);
    return isCleared && !encloses(layout.bounds('bss'), rangeOf(variable));
  });
}

/** The sections that a table of CMSIS lists. An entry ends with an address in RAM and a count. */
function listedIn(layout: Layout, table: 'copy' | 'zero'): Section[] {
  const [start, end] = ['start', 'end'].map((bound) => layout.valueOf(`__${table}_table_${bound}__`));
  const bytes = end > start ? bytesAt(layout.elf, start, end - start) : undefined;
  const entrySize = table === 'copy' ? 12 : 8;
  const addresses: number[] = [];
  for (let next = entrySize; bytes && next <= bytes.length; next += entrySize) {
    if (bytes.readUInt32LE(next - 4) > 0) addresses.push(bytes.readUInt32LE(next - 8));
  }
  return layout.sections.filter((section) => addresses.some((address) => holds(rangeOf(section), address)));
}

/** A program that asks where a section is stored copies it itself, as it must for an overlay or an external chip. */
function isCopiedByProgram(layout: Layout, section: Section): boolean {
  const uses = layout.objects.flatMap(({ symbols }) => symbols.filter(({ defined }) => !defined));
  const isOverlay = layout.sections.some((other) => other !== section && overlaps(rangeOf(other), rangeOf(section)));
  return (
    isOverlay ||
    uses.some(({ name }) => !DATA_LOAD_NAMES.includes(name) && layout.valueOf(name) === section.loadAddress)
  );
}

function uncopiedSections(layout: Layout): Section[] {
  return layout.sections.filter(
    (section) =>
      isCopied(section) && !encloses(layout.bounds('data'), rangeOf(section)) && !isCopiedByProgram(layout, section),
  );
}

/** What start-up has to fill besides `.data` and `.bss`. */
export function missedSections(layout: Layout): Pick<Additions, 'copied' | 'zeroed'> {
  const listed = listedIn(layout, 'copy');
  const copied = uncopiedSections(layout).filter(
    (one) => listed.includes(one) || liesWithin(rangeOf(one), layout.profileRam),
  );
  const homes = unclearedVariables(layout).map(({ section }) => layout.elf.sections[section]);
  const zeroed = [...new Set([...listedIn(layout, 'zero'), ...homes])]
    .map((section) => ({ name: section.name, range: rangeOf(section) }))
    .filter(({ range }) => !overlaps(range, layout.bounds('bss')) && !holds(range, layout.valueOf('__stack_end') - 1));
  return { copied: copied.map(({ name }) => name), zeroed: zeroed.map(({ name }) => name) };
}

function boundsOf(layout: Layout, name: 'data' | 'bss'): Range {
  const range = layout.bounds(name);
  const [start, end] = [`__${name}_start`, `__${name}_end`];
  if (range.length >= 0) return range;
  return layout.reject(end, `${layout.nameOf(end)} lies before ${layout.nameOf(start)}: ${rangeText(range)}`);
}

function checkCopying(layout: Layout, copied: readonly string[]): void {
  const data = boundsOf(layout, 'data');
  const source = layout.valueOf('__data_load');
  for (const section of layout.sections.filter((one) => !one.zeroed && overlaps(rangeOf(one), data))) {
    const expected = source + section.address - data.origin;
    if (section.loadAddress === undefined || section.loadAddress === expected) continue;
    const problem = `start-up would copy '${section.name}' from ${hex(expected)}, but it is stored at ${hex(section.loadAddress)}`;
    const advice = `set ${layout.nameOf('__data_load')} to the LOADADDR of the first section that it copies, and store the others at the same distances`;
    layout.reject('__data_load', `${problem}; ${advice}`);
  }
  for (const { name } of uncopiedSections(layout).filter((section) => !copied.includes(section.name))) {
    const advice = "add its region to the profile's 'memory' if it works at reset, or else make it (NOLOAD)";
    layout.warn(name, `nothing copies the initial values of '${name}'; ${advice}`);
  }
}

function checkClearing(layout: Layout, zeroed: readonly string[]): void {
  const bss = boundsOf(layout, 'bss');
  const bounds = `from ${layout.nameOf('__bss_start')} to ${layout.nameOf('__bss_end')}, ${rangeText(bss)}`;
  const cleared = new Set(plainVariables(layout, '.bss'));
  const victim = layout.occupants.find(
    (symbol) => overlaps(rangeOf(symbol), bss) && !layout.elf.sections[symbol.section].zeroed && !cleared.has(symbol),
  );
  if (victim && plainVariables(layout, '.data').some((variable) => overlaps(rangeOf(variable), bss))) {
    layout.reject('__bss_start', `start-up clears ${bounds}, which would wipe out ${symbolText(victim)}`);
  }
  if (holds(bss, layout.valueOf('__stack_end') - 1)) {
    layout.reject(
      '__bss_end',
      `start-up clears ${bounds}, which holds the stack that it runs on; end .bss before the stack`,
    );
  }
  const missed = unclearedVariables(layout).find(({ section }) => !zeroed.includes(layout.elf.sections[section].name));
  if (missed) layout.reject('__bss_end', `start-up clears ${bounds}, and so would miss ${symbolText(missed)}`);
}

function rejectVariablesInFlash(layout: Layout): void {
  const flash = persistentRegions(layout.profile);
  const variables = [...plainVariables(layout, '.data'), ...plainVariables(layout, '.bss')];
  const stuck = variables.find((variable) => liesWithin(rangeOf(variable), flash));
  const home = stuck && layout.elf.sections.at(stuck.section)?.name;
  if (!stuck || home === undefined) return;
  layout.reject(
    home,
    `the variable ${symbolText(stuck)} is in flash, where it cannot be written; put '${home}' into RAM`,
  );
}

/** The runtime's own start-up goes byte by byte where it must. A vendor's goes by words. */
export function rejectUnalignedBounds(layout: Layout): void {
  const isStrict = platformOf(layout.profile).linking.faultsOnUnalignedWords(layout.profile.target.triple);
  const data = layout.bounds('data').length > 0 ? ['__data_start', '__data_load'] : [];
  const bss = layout.bounds('bss').length > 0 ? ['__bss_start'] : [];
  const odd = [...data, ...bss].find((symbol) => layout.valueOf(symbol) % 4 !== 0);
  if (!isStrict || odd === undefined) return;
  const problem = `${layout.nameOf(odd)} is ${hex(layout.valueOf(odd))}, where start-up cannot reach a word on this processor`;
  layout.reject(odd, `${problem}; put \`. = ALIGN(4);\` before it`);
}

export function checkVariables(layout: Layout, { copied, zeroed }: Additions): void {
  rejectVariablesInFlash(layout);
  checkCopying(layout, copied);
  checkClearing(layout, zeroed);
}
