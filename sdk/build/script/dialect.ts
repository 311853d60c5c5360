// Rewrites what GNU ld takes and lld refuses or reads otherwise. Every line keeps its position.
import type { Section } from '../../image/elf.ts';
import { holds, type Range } from '../../image/ranges.ts';
import { type Outline, type OutputSection, outlineOf, placeOf, type Span, takes } from './outline.ts';
import { blanked, type ScriptSource } from './source.ts';

export interface Edit extends Span {
  readonly text: string;
}

/** To lld the others mean "not in memory", which puts a heap or a stack at address 0. */
const WITHOUT_CONTENT = /\(\s*(NOLOAD|COPY|INFO|DSECT|OVERLAY)\s*\)/;
const READ_ONLY = /\(\s*READONLY\s*(\([^()]*\))?\s*\)/;
const WRITES_BYTES = /\b(BYTE|SHORT|LONG|S?QUAD|FILL)\s*\(/;
const MOVES_ON = /(?<![\w.])\.\s*(\+=|=(?!\s*ALIGN\s*\(\s*\w+\s*\)\s*;))/;

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text: ` ${text} ` };
}

/** The edits do not overlap. */
export function edited(code: string, edits: readonly Edit[]): string {
  const inOrder = [...edits].sort((a, b) => a.start - b.start || a.end - b.end);
  const parts = inOrder.map(({ start, text }, index) => code.slice(inOrder[index - 1]?.end ?? 0, start) + text);
  return parts.join('') + code.slice(inOrder.at(-1)?.end ?? 0);
}

/** CubeMX has `_estack = ORIGIN(RAM) + LENGTH(RAM);` before `MEMORY`, and lld knows a region only after it. */
export function withMemoryFirst(source: ScriptSource): ScriptSource {
  const { code, positions } = source;
  const { memories } = outlineOf(code);
  if (!/\b(ORIGIN|LENGTH)\s*\(/.test(code.slice(0, memories.at(-1)?.start ?? 0))) return source;
  const lineAt = (offset: number): number => code.slice(0, offset).split('\n').length - 1;
  const moved = memories.map(({ start, end }) => `${code.slice(start, end)}\n`);
  const rest = edited(
    code,
    memories.map((span) => ({ ...span, text: blanked(code.slice(span.start, span.end)) })),
  );
  const movedPositions = memories.flatMap(({ start, end }) => positions.slice(lineAt(start), lineAt(end) + 1));
  return { ...source, code: moved.join('') + rest, positions: [...movedPositions, ...positions] };
}

/** The `*(.stack*)` of nrfx would take LLVM's table of frame sizes for a part of the stack. */
function frameSizeEdits(outline: Outline): Edit[] {
  const taker = placeOf(outline, '.stack_sizes')?.section;
  if (!taker || taker !== placeOf(outline, '.stack')?.section) return [];
  return [insertion(taker.header.start, '.stack_sizes 0 : { *(.stack_sizes) }')];
}

/** `.uicr 0x10001080 : { ... }` needs no region for GNU ld, where lld wants one. `memory` is the chip's. */
export function distantSectionEdits(code: string, { regions, sections }: Outline, memory: readonly Range[]): Edit[] {
  const distant = sections.filter(({ header, body }) => {
    const address = Number(/\s(0x[\da-f]+)\b/i.exec(code.slice(header.start, header.end).replace(/\(.*/s, ''))?.[1]);
    return address > 0 && !/^\}\s*(AT\s*)?>/.test(code.slice(body.end)) && !memory.some((one) => holds(one, address));
  });
  if (distant.length === 0 || regions.length === 0) return [];
  const region = insertion(0, 'MEMORY { __anywhere : ORIGIN = 0, LENGTH = 0xFFFFFFFF }');
  return [region, ...distant.map(({ body }) => insertion(body.end + 1, '> __anywhere'))];
}

/** `._user_heap_stack : { . += 0x400; }` only takes room. lld would store zeros for it, at its address in RAM. */
function onlyTakesRoom(code: string, { name, body, patterns }: OutputSection, inputs: readonly Section[]): boolean {
  const text = code.slice(body.start, body.end);
  const hasContent = inputs.some(
    (input) => !input.zeroed && input.size > 0 && patterns.some((one) => takes(one, input.name)),
  );
  const isFilled = WRITES_BYTES.test(text) || /^\}(\s*(AT\s*)?[>:]\s*\w+)*\s*=/.test(code.slice(body.end));
  return !hasContent && !isFilled && !text.includes('INCLUDE') && (MOVES_ON.test(text) || /^\.[st]?bss$/.test(name));
}

function headerEdit(code: string, section: OutputSection, inputs: readonly Section[], isUnstored: boolean): Edit {
  const { start, end } = section.header;
  const header = code
    .slice(start, end)
    .replace(READ_ONLY, (text, type = '') => type + blanked(text).replaceAll(' ', ''));
  const isMemory =
    section.patterns.length === 0 ||
    /heap|stack/i.test(section.name) ||
    inputs.some(
      (input) => input.allocated && input.zeroed && section.patterns.some((pattern) => takes(pattern, input.name)),
    );
  const isTyped = WITHOUT_CONTENT.test(header) || /\(\s*TYPE\b/.test(header);
  const hasNoContent = !isTyped && section.name !== 'OVERLAY' && (isUnstored || onlyTakesRoom(code, section, inputs));
  const typed = isMemory ? header.replace(WITHOUT_CONTENT, ' (NOLOAD)') : header;
  // lld would take a colon for a part of the name before it, or of the word after it.
  return { start, end: end + 1, text: `${typed}${hasNoContent ? ' (NOLOAD)' : ''} : ` };
}

/** `unstored` names more output sections whose content the image is to leave out. */
export function dialectEdits(
  code: string,
  outline: Outline,
  inputs: readonly Section[],
  unstored: readonly string[],
): Edit[] {
  const headers = outline.sections.map((section) => headerEdit(code, section, inputs, unstored.includes(section.name)));
  const colons = outline.regions.map(({ header: { end } }) => ({ start: end, end: end + 1, text: ' : ' }));
  const hints = [...code.matchAll(/\bALIGN_WITH_INPUT\b/g)].map(({ 0: word, index }) => ({
    start: index,
    end: index + word.length,
    text: '',
  }));
  return [...headers, ...colons, ...hints, ...frameSizeEdits(outline)];
}
