// The files that a script asks for with GROUP, INPUT and STARTUP.
import { basename } from 'node:path';
import { DmetalError } from '../../support/errors.ts';
import type { LinkInput } from '../../toolchain/lld.ts';
import { blanked, findFile, positionAt, type ScriptSource, shownPath, unquoted } from './source.ts';

const COMMAND = /"[^"\n]*"|\b(GROUP|INPUT|STARTUP|SEARCH_DIR)\s*\(((?:[^()]|\([^()]*\))*)\)/g;
/** What comes with GCC and newlib. The runtime and the builtins stand in for all of it. */
const OF_GCC = /^(lib(gcc|c|g|m|nosys|rdimon|(std|sup)c\+\+)(_nano|_s)?\.a|crt(0|i|n|begin|end)\.o)$/;

function fileNamesIn(list: string): string[] {
  const words = list.replace(/\bAS_NEEDED\s*\(/g, ' ').match(/"[^"]*"|[^\s(),]+/g) ?? [];
  return words.map((word) =>
    unquoted(word)
      .replace(/^-l:/, '')
      .replace(/^-l(.*)/, 'lib$1.a'),
  );
}

/** The linker runs in a folder of its own, so it is given the files and not the commands. */
export function withoutFileCommands(code: string): string {
  return code.replace(COMMAND, (text, command?: string) => (command ? blanked(text) : text));
}

/** Leaves out those that are `given` already. */
export function filesNamedBy(source: ScriptSource, given: readonly LinkInput[]): LinkInput[] {
  const commands = [...source.code.matchAll(COMMAND)].filter(([, command]) => command && command !== 'SEARCH_DIR');
  return commands.flatMap(({ 2: list, index }) =>
    fileNamesIn(list)
      .filter((name) => !OF_GCC.test(name) && !given.some((input) => basename(input.name) === basename(name)))
      .map((name) => {
        const file = findFile(name, source.folders);
        if (file) return { name: shownPath(file.path), bytes: file.bytes };
        const advice = 'put it beside the script, name its folder with SEARCH_DIR, or list it with the sources';
        throw new DmetalError('program', `cannot find '${name}'; ${advice}`, positionAt(source, index));
      }),
  );
}
