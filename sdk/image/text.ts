// Puts sizes into text for a terminal.
import type { Elf } from './elf.ts';
import { measureTotals, type RegionUsage, type SizeChange, type SizeReport, type Usage } from './size.ts';

const BAR_WIDTH = 30;
const LARGEST_SHOWN = 8;

/** A name from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

export function formatBytes(bytes: number): string {
  if (bytes >= 2 ** 20 && bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MiB`;
  return bytes >= 1024 && bytes % 1024 === 0 ? `${bytes / 1024} KiB` : `${bytes} bytes`;
}

export function percentage(used: number, length: number): string {
  return `${length > 0 ? ((100 * used) / length).toFixed(1) : '0.0'}%`;
}

/** The line that every build ends with. */
export function usageLine(elf: Elf): string {
  const { flash, ram, stack, regions } = measureTotals(elf);
  const share = (name: string): string => {
    const region = regions.find((candidate) => candidate.name === name);
    return region ? ` (${percentage(region.used, region.length)} of ${formatBytes(region.length)})` : '';
  };
  const others = regions
    .filter(({ name, used }) => used > 0 && name !== 'flash' && name !== 'ram')
    .map(({ name, used }) => `, ${printable(name)}: ${used} bytes${share(name)}`);
  return `Flash: ${flash} bytes${share('flash')}, RAM: ${ram} bytes + ${formatBytes(stack)} of stack${share('ram')}${others.join('')}`;
}

/** For an error: the largest of the symbols, a line each. */
export function largestSymbols(symbols: readonly Usage[], kind: 'flash' | 'ram'): string {
  const largest = symbols.filter((symbol) => symbol[kind] > 0).sort((a, b) => b[kind] - a[kind]);
  return largest
    .slice(0, LARGEST_SHOWN)
    .map((symbol) => `\n${String(symbol[kind]).padStart(10)}  ${printable(symbol.name)}`)
    .join('');
}

function regionLines(regions: readonly RegionUsage[]): string[] {
  const width = regions.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  return regions.map(({ name, used, length }) => {
    const filled = used > 0 ? Math.min(BAR_WIDTH, Math.ceil((BAR_WIDTH * used) / length)) : 0;
    const bar = '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled);
    return `${printable(name).padEnd(width)}  ${bar} ${percentage(used, length).padStart(6)}  ${used} of ${formatBytes(length)}`;
  });
}

function table(title: string, rows: readonly Usage[], limit: number, figure: (bytes: number) => string): string[] {
  const line = (flash: string, ram: string, name: string): string => `${flash.padStart(9)}${ram.padStart(10)}  ${name}`;
  const cell = (bytes: number): string => (bytes === 0 ? '' : figure(bytes));
  return [
    '',
    line('flash', 'RAM', title),
    ...rows.slice(0, limit).map(({ name, flash, ram }) => line(cell(flash), cell(ram), printable(name))),
    ...(rows.length > limit ? [line('', '', `and ${rows.length - limit} more; --all shows them`)] : []),
  ];
}

function tables(report: SizeReport | SizeChange, limit: number, figure: (bytes: number) => string): string[] {
  const sections = report.sections.filter(({ flash, ram }) => flash !== 0 || ram !== 0);
  return [
    ...table('section', sections, limit, figure),
    ...table('module', report.modules, limit, figure),
    ...table('symbol', report.symbols, limit, figure),
  ];
}

function signed(bytes: number): string {
  return bytes < 0 ? String(bytes) : `+${bytes}`;
}

/** With a change, the tables show that alone. `limit` is the most rows that one has. */
export function formatSize(report: SizeReport, change?: SizeChange, limit: number = Infinity): string {
  const figure = (kind: 'flash' | 'ram'): string =>
    `${report[kind]} bytes${change ? ` (${signed(change[kind])})` : ''}`;
  const stack = report.stack > 0 ? `, stack: ${formatBytes(report.stack)}` : '';
  const summary = [...regionLines(report.regions), `Flash: ${figure('flash')}, RAM: ${figure('ram')}${stack}`];
  if (!change) return [...summary, ...tables(report, limit, String)].join('\n');
  const isSame = change.sections.length + change.symbols.length === 0;
  return [...summary, ...(isSame ? ['No section or symbol has changed in size.'] : tables(change, limit, signed))].join(
    '\n',
  );
}
