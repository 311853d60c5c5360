// Reads the options that commands share, and smooths over what cac would misread.
import type { Command } from 'cac';
import {
  CONSOLE_KINDS,
  DEFAULT_BOARD,
  DmetalError,
  OPTIMIZATIONS,
  type ProjectOptions,
  projectBoard,
  TOOLCHAIN_KINDS,
  withProject,
} from '../sdk/index.ts';
import { printDiagnostic } from './output.ts';

export type Flags = Readonly<Record<string, unknown>>;

/** cac turns whatever looks like a number into one, so that the folder `007` would become `7`. This stops it. */
const TEXT_MARK = '\0';

/** Options with no value that cac does not know as such when they are spelt with a dash inside. */
const DASHED_SWITCHES: Readonly<Record<string, string>> = { '--syntax-only': '--syntaxOnly' };

const LONG_NAMES: ReadonlyMap<string, string> = new Map([
  ['-o', '--output'],
  ['-b', '--board'],
  ['-p', '--port'],
]);

/** Of `-o a --output b`, cac would keep only the values of one spelling. */
function inOneSpelling(args: readonly string[]): string[] {
  const nameOf = (arg: string): string => arg.split('=', 1)[0];
  const names = new Set(args.map(nameOf));
  return args.map((arg) => {
    const long = LONG_NAMES.get(nameOf(arg));
    return long && names.has(long) ? long + arg.slice(nameOf(arg).length) : arg;
  });
}

/** cac reads `-Os` and `-Isrc` as a run of one-letter switches. */
export function normalizeArguments(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const marked = (value: string): string => (Number.isFinite(Number(value)) ? TEXT_MARK + value : value);
  const normalized = args.slice(0, end).flatMap((arg) => {
    const [, option, value] = /^(-[IJObo])=?(.+)$/s.exec(arg) ?? /^(--[\w-]+)=(.+)$/s.exec(arg) ?? [];
    if (option) return [`${option}=${marked(value)}`];
    return [Object.hasOwn(DASHED_SWITCHES, arg) ? DASHED_SWITCHES[arg] : marked(arg)];
  });
  return [...inOneSpelling(normalized), ...args.slice(end)];
}

export function unmarked(text: string): string {
  return text.replaceAll(TEXT_MARK, '');
}

export function valuesOf(flags: Flags, name: string): string[] {
  return [flags[name] ?? []].flat().map((value) => {
    if (typeof value === 'string') return unmarked(value);
    throw new DmetalError('usage', `the option '${name}' needs a value`);
  });
}

/** A value is asked for more than once, as under `--watch`, and one warning is enough. */
const warnings = new Set<string>();

/** For an option that takes one value. When it is repeated the last one counts, with a warning for any other. */
export function valueFor(flags: Flags, name: string): string | undefined {
  const values = valuesOf(flags, name);
  const last = values.at(-1);
  const option = name.length === 1 ? `-${name}` : `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  for (const value of values.filter((other) => other !== last)) {
    const warning = `Warning: ${option} takes one value, so '${last}' replaces '${value}'`;
    if (!warnings.has(warning)) printDiagnostic(warning);
    warnings.add(warning);
  }
  return last;
}

export function choice<T extends string>(
  value: string | undefined,
  choices: readonly T[],
  prefix: string,
): T | undefined {
  const chosen = choices.find((candidate) => candidate === value);
  if (value === undefined || chosen) return chosen;
  const list = choices.map((candidate) => prefix + candidate).join(', ');
  throw new DmetalError('usage', `there is no '${prefix}${value}'; use one of ${list}`);
}

function factorFor(flags: Flags, name: string, spelling: string): number | undefined {
  const value = valueFor(flags, name);
  if (value === undefined || /^[1-9]\d{0,5}$/.test(value)) return value === undefined ? undefined : Number(value);
  throw new DmetalError('usage', `${spelling} takes a whole number from 1 to 999999, not '${value}'`);
}

export function withBuildOptions(command: Command): Command {
  return command
    .option(
      '-b, --board <board>',
      `A board's name or the path of a profile (default: the project's, else ${DEFAULT_BOARD})`,
    )
    .option('-I <folder>', 'Look for imported modules and C headers here')
    .option('-J <folder>', 'Look for import("file") here')
    .option('--d-version <identifier>', 'Set a version identifier')
    .option('--c-define <macro>', 'Define NAME or NAME=VALUE in C and assembly files')
    .option('-O <level>', 'Optimise: -O0, -O1, -O2, -O3, -Os or -Oz (default: -Os)')
    .option('--release', 'Leave out asserts, contracts, and bounds checks outside @safe code')
    .option('--ctfe-limit <factor>', 'Allow compile-time evaluation this many times the usual steps and memory')
    .option('--console <kind>', `Where the console goes: ${CONSOLE_KINDS.join(', ')} (default: uart)`)
    .option('--toolchain <kind>', "bundled, which is dmetal's own LLVM, or system (default: bundled if installed)")
    .option('--no-cache', 'Neither read nor write the build cache');
}

/** For a command that takes a board but compiles nothing. */
export function boardOf(flags: Flags): string {
  return valueFor(flags, 'board') ?? projectBoard() ?? DEFAULT_BOARD;
}

/** The project supplies what the command line leaves out, the sources included. */
export function buildOptionsOf(sources: readonly string[], flags: Flags): ProjectOptions {
  const level = valueFor(flags, 'O');
  return withProject({
    sources: [...sources.map(unmarked), ...valuesOf(flags, '--')],
    board: valueFor(flags, 'board'),
    emulator: valueFor(flags, 'emulator'),
    importPaths: valuesOf(flags, 'I'),
    stringImportPaths: valuesOf(flags, 'J'),
    versions: valuesOf(flags, 'dVersion'),
    cDefines: valuesOf(flags, 'cDefine'),
    optimization: choice(level === undefined ? undefined : `O${level}`, OPTIMIZATIONS, '-'),
    release: flags.release === undefined ? undefined : Boolean(flags.release),
    ctfeLimit: factorFor(flags, 'ctfeLimit', '--ctfe-limit'),
    console: choice(valueFor(flags, 'console'), CONSOLE_KINDS, '--console '),
    toolchain: choice(valueFor(flags, 'toolchain'), TOOLCHAIN_KINDS, '--toolchain '),
    cache: flags.cache !== false,
  });
}
