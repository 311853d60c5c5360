// The flags of ldc2 that are understood, and the reading of a command line into them.
import { DmetalError } from '../support/errors.ts';
import { suggestion } from '../support/input/suggest.ts';

/**
 * - `switch`: alone, or with `=true` or `=false`.
 * - `optional`: alone, or with `=VALUE`.
 * - `value`: `=VALUE`, or the next argument.
 * - `prefix`: as `value`, or with the value straight after the name.
 */
type Form = 'switch' | 'optional' | 'value' | 'prefix';

const FORMS: Readonly<Record<Form, string>> = {
  switch: `c o- op oq lib singleobj output-o output-ll output-s output-bc m32 m64 betterC release unittest g gc
    gline-tables-only O O0 O1 O2 O3 O4 O5 Os Oz d de dw w wi v version help h function-sections data-sections disable-red-zone
    disable-linker-strip-dead linkonce-templates linkonce-templates-aggressive link-internally cleanup-obj static dip25 dip1000
    dip1008 disable-fp-elim enable-asserts disable-asserts enable-contracts disable-contracts enable-preconditions
    disable-preconditions enable-postconditions disable-postconditions enable-invariants disable-invariants
    enable-switch-errors disable-switch-errors`,
  optional: 'i d-debug makedeps defaultlib debuglib conf platformlib',
  value: `mtriple march mcpu mattr float-abi boundscheck checkaction d-version preview relocation-model code-model flto
    frame-pointer fthread-model gcc linker Xcc`,
  prefix: 'of od I J L',
};

/** These concern only the compiler's own messages, its speed, or optimisations that no program can observe. */
const WITHOUT_EFFECT: Readonly<Partial<Record<Form, string>>> = {
  switch: `vcolumns verrors-context vtls vgc vtemplates lowmem allinst enable-color disable-color
    enable-inlining disable-inlining enable-cross-module-inlining disable-cross-module-inlining Hkeep-all-bodies
    disable-simplify-libcalls disable-simplify-drtcalls disable-d-passes disable-gc2stack disable-loop-unrolling
    disable-loop-vectorization disable-slp-vectorization link-defaultlib-shared link-defaultlib-debug ignore
    fno-discard-value-names`,
  value: 'verrors verror-style cache',
};

function formsByName(lists: Readonly<Partial<Record<Form, string>>>): [string, Form][] {
  const forms: readonly Form[] = ['switch', 'optional', 'value', 'prefix'];
  return forms.flatMap((form) => (lists[form]?.match(/\S+/g) ?? []).map((name): [string, Form] => [name, form]));
}

const KNOWN = new Map([...formsByName(FORMS), ...formsByName(WITHOUT_EFFECT)]);
/** Spellings that LLVM's own tools have made usual. */
const SYNONYMS = new Map([
  ['ffunction-sections', 'function-sections'],
  ['fdata-sections', 'data-sections'],
  ['asserts', 'enable-asserts'],
]);

export interface Flag {
  readonly name: string;
  readonly value: string | undefined;
}

export function usageError(message: string): never {
  throw new DmetalError('usage', message);
}

export class CommandLine {
  readonly files: string[] = [];
  private readonly flags: Flag[] = [];

  constructor(args: readonly string[]) {
    const rest = [...args];
    for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
      if (arg.startsWith('-')) this.flags.push(readFlag(arg, rest));
      else if (arg !== '') this.files.push(arg);
    }
  }

  /** The last of these flags on the line. */
  last(...names: readonly string[]): Flag | undefined {
    return this.flags.findLast(({ name }) => names.includes(name));
  }

  /** Undefined if the switch is not given. */
  setting(name: string): boolean | undefined {
    const flag = this.last(name);
    return flag && flag.value !== 'false';
  }

  has(name: string): boolean {
    return this.setting(name) === true;
  }

  value(name: string): string | undefined {
    return this.last(name)?.value;
  }

  /** A flag without a value gives an empty one. */
  values(name: string): string[] {
    return this.flags.flatMap((flag) => (flag.name === name ? (flag.value ?? '') : []));
  }

  /** The values, each of which may be several with commas between them. */
  list(name: string): string[] {
    return this.values(name).flatMap((value) => value.split(',').filter((item) => item !== ''));
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.value(name);
    if (value === undefined) return undefined;
    const found = choices.find((choice) => choice === value);
    return found ?? usageError(`-${name}=${value} is not supported; the choices are ${choices.join(', ')}`);
  }
}

function readFlag(arg: string, rest: string[]): Flag {
  const text = arg.replace(/^--?/, '');
  const [, written = '', attached] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  const name = SYNONYMS.get(written) ?? written;
  const form = KNOWN.get(name);
  if (form === 'switch') return { name, value: booleanOf(arg, attached) };
  if (form === 'optional') return { name, value: attached };
  if (form) return { name, value: attached ?? rest.shift() ?? usageError(`${arg} needs a value`) };
  const prefix = FORMS.prefix.split(' ').find((candidate) => text.startsWith(candidate));
  if (prefix) return { name: prefix, value: text.slice(prefix.length) };
  const hint = suggestion(
    `-${written}`,
    [...KNOWN.keys()].map((known) => `-${known}`),
  );
  return usageError(`the flag '${arg}' is not supported${hint || "; 'dmetal-ldc2 --help' lists those that are"}`);
}

function booleanOf(arg: string, value: string | undefined): string | undefined {
  if (value === undefined || /^(true|1|)$/i.test(value)) return undefined;
  return /^(false|0)$/i.test(value) ? 'false' : usageError(`'${arg}' takes no value but true or false`);
}

export function describeFlags(): string {
  const spellings: Readonly<Record<Form, string>> = {
    switch: '',
    optional: '[=VALUE]',
    value: '=VALUE',
    prefix: '=VALUE',
  };
  const paragraph = (lists: typeof WITHOUT_EFFECT): string =>
    formsByName(lists)
      .map(([name, form]) => `-${name}${spellings[form]}`)
      .join(' ')
      .replace(/(.{1,100})(?: |$)/g, '  $1\n');
  return `Flags, with one dash or two:\n${paragraph(FORMS)}\nAccepted, and without effect:\n${paragraph(WITHOUT_EFFECT)}`;
}
