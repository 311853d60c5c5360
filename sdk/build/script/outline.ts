// Finds the regions, output sections and patterns of a linker script. Judging its syntax is left to the linker.
import { blanked, unquoted } from './source.ts';

/** Offsets in the script's code. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Such as `KEEP(*(.init .init.*))`. */
export interface Pattern extends Span {
  readonly names: readonly RegExp[];
  /** It takes its sections from whatever file has them. */
  readonly isGeneral: boolean;
}

export interface OutputSection {
  readonly name: string;
  /** From the name to the colon. */
  readonly header: Span;
  readonly body: Span;
  readonly patterns: readonly Pattern[];
}

export interface Outline {
  /** Each `MEMORY` command, whole. */
  readonly memories: readonly Span[];
  readonly regions: readonly { readonly name: string; readonly header: Span }[];
  readonly sections: readonly OutputSection[];
}

const REGION = /([\w.$-]+)\s*(?:\(\s*\)\s*)?(?=:\s*(?:ORIGIN|org|o)\s*=)/g;
/** What may stand between one section's closing brace and the next one's name. */
const BEFORE_NAME =
  /^(?:[^;]*;)*(?:\s*(?:(?:AT\s*)?>\s*[\w.$-]+|[:=]\s*\w+|,|(?:ASSERT|ENTRY|PROVIDE\w*|HIDDEN)\s*\(\s*\)|INCLUDE\s+\S+))*\s*/;
const ASSIGNMENT = /[\w.$"]+\s*[-+*/|&]?=[^;]*;/g;
const NO_PATTERN = /^(ASSERT|PROVIDE\w*|HIDDEN|FILL|BYTE|SHORT|LONG|S?QUAD)$/;

/** Only the outermost parentheses are left, with blanks in them and in strings. */
function skeletonOf(code: string): string {
  let depth = 0;
  return code
    .replace(/"[^"\n]*"/g, (text) => `"${'_'.repeat(text.length - 2)}"`)
    .replace(/[()]|[^()]+/g, (part) => {
      if (part === ')') depth = Math.max(depth - 1, 0);
      const kept = depth === 0 ? part : blanked(part);
      if (part === '(') depth++;
      return kept;
    });
}

/** The insides of the outermost braces within the span. */
function blocksIn(skeleton: string, { start, end }: Span): Span[] {
  const blocks: Span[] = [];
  const open: number[] = [];
  for (const { 0: brace, index } of skeleton.slice(start, end).matchAll(/[{}]/g)) {
    if (brace === '{') open.push(start + index + 1);
    else if (open.length === 1) blocks.push({ start: open[0], end: start + index });
    if (brace === '}') open.pop();
  }
  return blocks;
}

export function globToRegExp(glob: string): RegExp {
  const source = glob.replace(/\[!?[\w-]+\]|[^\w]/g, (part) => {
    if (part.length > 1) return /^\[!?(\w|0-9|a-z|A-Z)+\]$/.test(part) ? part.replace('[!', '[^') : '.';
    return part === '*' ? '.*' : part === '?' ? '.' : `\\${part}`;
  });
  return new RegExp(`^${source}$`);
}

function patternOf(text: string, start: number): Pattern {
  const plain = text.replace(/EXCLUDE_FILE\s*\([^)]*\)/g, ' ');
  const words = [...plain.matchAll(/([^\s(),]+)(\s*\()?/g)];
  const names = words.filter(([, , opens]) => !opens).map(([, name]) => globToRegExp(unquoted(name)));
  return { start, end: start + text.length, names, isGeneral: /^(KEEP\s*\(\s*)?\*\s*\(/.test(plain) };
}

function patternsIn(code: string, skeleton: string, body: Span): Pattern[] {
  const statements = skeleton.slice(body.start, body.end).replace(ASSIGNMENT, blanked);
  return [...statements.matchAll(/([^\s();]+)\s*\(\s*\)/g)]
    .filter(([, word]) => !NO_PATTERN.test(word))
    .map(({ 0: { length }, index }) => patternOf(code.substr(body.start + index, length), body.start + index));
}

function sectionsIn(code: string, skeleton: string, block: Span): OutputSection[] {
  return blocksIn(skeleton, block).flatMap((body, index, bodies) => {
    const from = index === 0 ? block.start : bodies[index - 1].end + 1;
    const start = from + (BEFORE_NAME.exec(skeleton.slice(from, body.start))?.[0].length ?? 0);
    const end = skeleton.indexOf(':', start);
    const name = /^("[^"]*"|[^\s(:]+)/.exec(code.slice(start, body.start))?.[0];
    if (!name || end < 0 || end > body.start) return [];
    return [{ name: unquoted(name), header: { start, end }, body, patterns: patternsIn(code, skeleton, body) }];
  });
}

export function outlineOf(code: string): Outline {
  const skeleton = skeletonOf(code);
  const blocks = blocksIn(skeleton, { start: 0, end: code.length });
  const after = (keyword: string): Span[] =>
    blocks.filter(({ start }) =>
      skeleton
        .slice(0, start - 1)
        .trimEnd()
        .endsWith(keyword),
    );
  const regions = after('MEMORY').flatMap(({ start, end }) =>
    [...skeleton.slice(start, end).matchAll(REGION)].map(({ 0: text, 1: name, index }) => ({
      name,
      header: { start: start + index, end: start + index + text.length },
    })),
  );
  const memories = after('MEMORY').map(({ start, end }) => ({
    start: skeleton.lastIndexOf('MEMORY', start - 1),
    end: end + 1,
  }));
  return { memories, regions, sections: after('SECTIONS').flatMap((block) => sectionsIn(code, skeleton, block)) };
}

export function takes({ names }: Pattern, inputSection: string): boolean {
  return names.some((name) => name.test(inputSection));
}

/** The first pattern that takes an input section of this name from any file, and the output section that has it. */
export function placeOf({ sections }: Outline, name: string): { section: OutputSection; pattern: Pattern } | undefined {
  const places = sections.flatMap((section) => section.patterns.map((pattern) => ({ section, pattern })));
  return places.find(({ pattern }) => pattern.isGeneral && takes(pattern, name));
}
