// Reads a linker script with the files that it includes as one text, and knows where each line came from.
import { dirname, join, relative, resolve } from 'node:path';
import { DmetalError } from '../../support/errors.ts';
import { readInput } from '../../support/input/files.ts';
import { decodeText } from '../../support/input/text.ts';

export interface ScriptSource {
  /** With blanks for comments. */
  readonly code: string;
  /** `file(line)` for each line of the code. */
  readonly positions: readonly string[];
  /** Where a file that the script names is looked for. */
  readonly folders: readonly string[];
}

/** The build writes these beside the script that it links with. */
const SUPPLIED = /^(memory|constructors|(profile|constant|data|zeroed)-sections)\.ld$/;
const STRING_OR_COMMENT = /"[^"\n]*"|\/\*[\s\S]*?\*\/|^[ \t]*#.*/gm;
const DIRECTIVE = /"[^"\n]*"|\bINCLUDE\s+("[^"]+"|[^\s;}]+)|\bSEARCH_DIR\s*\(\s*("[^"]*"|[^\s)]+)\s*\)/g;

export function blanked(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

export function unquoted(name: string): string {
  return name.replace(/^"(.*)"$/, '$1');
}

export function shownPath(path: string): string {
  const nearby = relative('', path);
  return nearby.startsWith('..') ? path : nearby;
}

export function positionAt({ code, positions }: Omit<ScriptSource, 'folders'>, offset: number): string {
  return positions[code.slice(0, offset).split('\n').length - 1];
}

export function findFile(name: string, folders: readonly string[]): { path: string; bytes: Uint8Array } | undefined {
  for (const path of folders.map((folder) => resolve(folder, name))) {
    const bytes = readInput(path);
    if (bytes) return { path, bytes };
  }
  return undefined;
}

export function readScript(path: string): ScriptSource {
  const file = findFile(path, ['']);
  if (!file) throw new DmetalError('usage', `no such linker script: '${path}'; correct the profile's 'linker-script'`);
  const reader = new ScriptReader(dirname(file.path));
  reader.read(file.path, file.bytes, []);
  return { code: reader.lines.join('\n'), positions: reader.positions, folders: reader.folders };
}

class ScriptReader {
  readonly lines: string[] = [];
  readonly positions: string[] = [];
  readonly folders: string[];

  constructor(private readonly home: string) {
    this.folders = [home];
  }

  read(path: string, bytes: Uint8Array, includers: readonly string[]): void {
    const code = decodeText(bytes).replace(STRING_OR_COMMENT, (text) => (text.startsWith('"') ? text : blanked(text)));
    const positions = code.split('\n').map((_, index) => `${shownPath(path)}(${index + 1})`);
    let done = 0;
    const takeUpTo = (end: number): void => {
      const first = code.slice(0, done).split('\n').length - 1;
      for (const [index, line] of code.slice(done, end).split('\n').entries()) {
        this.lines.push(line);
        this.positions.push(positions[first + index]);
      }
    };
    for (const { 0: text, 1: included, 2: searched, index } of code.matchAll(DIRECTIVE)) {
      if (searched) this.folders.push(resolve(this.home, unquoted(searched)));
      const chain = [...includers, path];
      const file = included && this.include(unquoted(included), chain, positionAt({ code, positions }, index));
      if (!file) continue;
      takeUpTo(index);
      this.read(file.path, file.bytes, chain);
      done = index + text.length;
    }
    takeUpTo(code.length);
  }

  /** Undefined for a file of the build's own, which is left for the linker to find. */
  private include(name: string, chain: readonly string[], position: string): ReturnType<typeof findFile> {
    const file = findFile(name, [join(chain[chain.length - 1], '..'), ...this.folders]);
    if (file && chain.includes(file.path)) {
      throw new DmetalError('usage', `the linker script '${shownPath(file.path)}' includes itself`, position);
    }
    if (file || SUPPLIED.test(name)) return file;
    const advice = 'put it beside the script, or name its folder with SEARCH_DIR';
    throw new DmetalError('program', `cannot find the included script '${name}'; ${advice}`, position);
  }
}
