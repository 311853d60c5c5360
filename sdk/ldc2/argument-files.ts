// Arguments that come from files: response files, and the switches of an ldc2.conf.
import { dirname, resolve } from 'node:path';
import { readIfPresent } from '../support/files.ts';
import { usageError } from './flags.ts';

const MAX_NESTING = 16;

function textOf(path: string, what: string): string {
  const bytes = readIfPresent(path) ?? usageError(`cannot read the ${what} '${path}': no such file`);
  return bytes.toString().replace(/^\uFEFF/, '');
}

/** Quotes keep spaces, and a backslash keeps a quote or a space; any other is part of a Windows path. */
function wordsOf(text: string, path: string): string[] {
  const words = text.replace(/^\s*#.*$/gm, '').match(/(?:\\["' ]|"(?:\\"|[^"])*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(["' ])|"((?:\\"|[^"])*)"|'([^']*)'|["']/g,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? double?.replaceAll('\\"', '"') ?? single ?? usageError(`a quote in '${path}' is not closed`),
    ),
  );
}

export function expandResponseFiles(args: readonly string[], depth = 0): string[] {
  return args.flatMap((arg) => {
    if (!arg.startsWith('@')) return arg;
    const path = arg.slice(1);
    if (depth >= MAX_NESTING) usageError(`the response file '${path}' includes itself`);
    return expandResponseFiles(wordsOf(textOf(path, 'response file'), path), depth + 1);
  });
}

export interface Configuration {
  /** They go before the command line, and after it. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

const TOKEN = /\/\/.*|#.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\])*"|[\w-]+|\S/g;

type Section = ReadonlyMap<string, readonly string[]>;

function parseSections(path: string): [name: string, Section][] {
  const tokens = (textOf(path, 'configuration').match(TOKEN) ?? []).filter((token) => !/^(\/[/*]|#)/.test(token));
  const take = (pattern: RegExp): string | undefined => (pattern.test(tokens[0] ?? '') ? tokens.shift() : undefined);
  const need = (pattern: RegExp): string =>
    take(pattern) ?? usageError(`'${path}' is no ldc2.conf: ${tokens[0] ?? 'its end'} is not expected`);
  const word = (): string =>
    need(/^["\w]/)
      .replace(/^"|"$/g, '')
      .replace(/\\(["\\])/g, '$1');
  const until = <Item>(end: RegExp, read: () => Item): Item[] => {
    const items: Item[] = [];
    while (!take(end)) {
      items.push(read());
      take(/^[;,]$/);
    }
    return items;
  };
  const named = <Value>(read: () => Value): [string, Value] => {
    const name = word();
    need(/^[:=]$/);
    return [name, read()];
  };
  const setting = (): [string, string[]] => named(() => (take(/^\[$/) ? until(/^]$/, word) : [word()]));
  const sections: [string, Section][] = [];
  while (tokens.length > 0) {
    sections.push(named(() => new Map(need(/^\{$/) ? until(/^}$/, setting) : [])));
    take(/^[;,]$/);
  }
  return sections;
}

function matches(name: string, triple: string, path: string): boolean {
  try {
    return name === 'default' || new RegExp(name).test(triple);
  } catch {
    return usageError(`the section "${name}" of '${path}' is no regular expression`);
  }
}

/** Of the sections that match the triple, the last that has a setting gives it. */
export function readConfiguration(path: string, triple: string): Configuration {
  const sections = parseSections(path).filter(([name]) => matches(name, triple, path));
  const setting = (key: string): string[] =>
    (sections.findLast(([, section]) => section.has(key))?.[1].get(key) ?? []).map((value) =>
      value.replaceAll('%%ldcconfigpath%%', dirname(resolve(path))),
    );
  return {
    before: setting('switches'),
    after: [...setting('post-switches'), ...setting('lib-dirs').map((folder) => `-L-L${folder}`)],
  };
}
