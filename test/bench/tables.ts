// Sets the measurements out as Markdown tables, and holds them against the targets.
import type { LargeBuild, SmallBuild } from './build-time.ts';
import type { CodeResult, Figures } from './code.ts';

const MEBIBYTE = 2 ** 20;

export interface Target {
  readonly name: string;
  readonly figure: number;
  /** Undefined for a figure that is given only for comparison. */
  readonly limit?: number;
  readonly unit?: string;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

function withRatio(value: number, base: number): string {
  return `${whole(value)} (${(value / base).toFixed(2)})`;
}

function table(title: string, header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column])).join(' | ')} |`;
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'));
  return [`### ${title}\n`, ...[header, rule, ...rows].map(line)].join('\n');
}

export function targetTable(targets: readonly Target[]): string {
  const rows = targets.map(({ name, figure, limit, unit }) => {
    const show = (value: number): string => (unit ? `${whole(value)} ${unit}` : `${value.toFixed(2)} ×`);
    if (limit === undefined) return [name, show(figure), '', ''];
    return [name, show(figure), show(limit), figure <= limit ? 'met' : 'missed'];
  });
  return table('Targets', ['figure', 'measured', 'at most', 'target'], rows);
}

export function codeTargets(results: readonly CodeResult[], emptyBytes: number): Target[] {
  const ratios = (key: keyof Figures, peer: 'ldc2' | 'clang'): number[] =>
    results.flatMap((result) => (result[peer] ? result.dmetal[key] / result[peer][key] : []));
  const compared = (name: string, key: keyof Figures): Target[] => [
    { name: `${name}, to ldc2's best`, figure: geometricMean(ratios(key, 'ldc2')), limit: 1 },
    {
      name: '… the worst program',
      figure: Math.max(...ratios(key, 'ldc2')),
      limit: key === 'flash' ? 1.1 : undefined,
    },
    { name: "… to clang's best on C", figure: geometricMean(ratios(key, 'clang')) },
  ];
  const added = results.map(({ dmetal, checked, unchecked }) => 1 + (checked - unchecked) / dmetal.flash);
  return [
    ...compared('Flash at `-Oz --release`', 'flash'),
    { name: 'An empty `main` on `lm3s6965evb`', figure: emptyBytes, limit: 600, unit: 'bytes' },
    ...compared('Instructions at `-O3 --release`', 'instructions'),
    {
      name: 'Flash with checks, to without',
      figure: geometricMean(results.map(({ checked, unchecked }) => checked / unchecked)),
      limit: 1.1,
    },
    { name: "… the same bytes on top of the benchmark's start-up code", figure: geometricMean(added) },
  ];
}

export function codeTables(results: readonly CodeResult[]): string[] {
  const label = ({ workload, machine }: CodeResult): string => `${workload}, ${machine}`;
  const header = ['program', 'ldc2', 'dmetal', 'clang on C'];
  const cells = (result: CodeResult, key: keyof Figures): string[] => {
    const { ldc2, dmetal, clang } = result;
    const others = [dmetal, clang].map((figures) => (figures ? withRatio(figures[key], ldc2[key]) : ''));
    return [label(result), whole(ldc2[key]), ...others];
  };
  const checks = ({ checked, unchecked }: CodeResult): string => withRatio(checked, unchecked);
  return [
    table(
      'Flash bytes',
      [...header, "dmetal's start-up", 'and checks'],
      results.map((result) => [...cells(result, 'flash'), whole(result.unchecked), checks(result)]),
    ),
    table(
      'Instructions executed',
      header,
      results.map((result) => cells(result, 'instructions')),
    ),
  ];
}

export function timeTargets(small: readonly SmallBuild[], [lesser, greater]: readonly LargeBuild[]): Target[] {
  const mean = (key: Exclude<keyof SmallBuild, 'workload'>): number =>
    geometricMean(small.map((build) => build[key] / build.ldc2));
  const { milliseconds, bytes } = greater.dmetal;
  const lines = `${whole(greater.lines)} lines`;
  return [
    { name: 'A build with `--no-cache`, to ldc2 and ld.lld', figure: mean('uncached'), limit: 2 },
    { name: "… with dmetal's start-up code on our side only", figure: mean('withSdkStartUp') },
    { name: 'A rebuild with nothing changed', figure: mean('unchanged'), limit: 0.6 },
    { name: 'A one-line edit under `--watch`', figure: mean('watched'), limit: 1 },
    { name: "… with dmetal's start-up code on our side only", figure: mean('watchedWithSdkStartUp') },
    { name: 'Ten times the source: time', figure: milliseconds / lesser.dmetal.milliseconds, limit: 11 },
    { name: 'Ten times the source: memory', figure: bytes / lesser.dmetal.bytes, limit: 11 },
    { name: `${lines}: time, to ldc2 and ld.lld`, figure: milliseconds / greater.ldc2.milliseconds, limit: 2 },
    { name: `${lines}: memory`, figure: bytes / MEBIBYTE, limit: 1024, unit: 'MiB' },
  ];
}

export function timeTables(small: readonly SmallBuild[], large: readonly LargeBuild[]): string[] {
  return [
    table(
      'Milliseconds from source to ELF',
      [
        'program',
        'ldc2',
        '`--no-cache`',
        "with dmetal's start-up",
        'nothing changed',
        '`--watch`',
        "with dmetal's start-up",
      ],
      small.map(({ workload, ldc2, uncached, withSdkStartUp, unchanged, watched, watchedWithSdkStartUp }) => [
        workload,
        whole(ldc2),
        ...[uncached, withSdkStartUp, unchanged, watched, watchedWithSdkStartUp].map((time) => withRatio(time, ldc2)),
      ]),
    ),
    table(
      'Generated projects',
      ['lines', 'ldc2, ms', 'dmetal, ms', 'ldc2, MiB', 'dmetal, MiB'],
      large.map(({ lines, ldc2, dmetal }) => [
        whole(lines),
        whole(ldc2.milliseconds),
        withRatio(dmetal.milliseconds, ldc2.milliseconds),
        whole(ldc2.bytes / MEBIBYTE),
        withRatio(dmetal.bytes / MEBIBYTE, ldc2.bytes / MEBIBYTE),
      ]),
    ),
  ];
}
