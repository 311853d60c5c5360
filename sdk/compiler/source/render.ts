// Formats a diagnostic for a terminal or a log, in the form that D's editors and CI matchers read.
import type { Diagnostic, Note } from './diagnostic.ts';
import { formatLocation, type Location, positionOf } from './source-file.ts';

export interface RenderOptions {
  readonly color: boolean;
}

type Paint = (style: string, text: string) => string;

const BOLD = '1';
const CARET_STYLE = '1;32';
const HEADINGS = {
  error: { label: 'Error:', style: '1;31' },
  warning: { label: 'Warning:', style: '1;33' },
  deprecation: { label: 'Deprecation:', style: '1;36' },
} as const;
const INDENT = '    ';
/** Generated code can be one enormous line: show this many characters on each side of the caret. */
const EXCERPT_REACH = 100;
/** Control characters but the tab would act on the terminal; lone surrogates are bytes that were not UTF-8. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Cs}]/gu;

/** The result has no final line break. */
export function renderDiagnostic(diagnostic: Diagnostic, { color }: RenderOptions): string {
  const { severity, message, loc, notes } = diagnostic;
  if (severity === 'message') return message;
  const paint: Paint = (style, text) => (color ? `\x1b[${style}m${text}\x1b[0m` : text);
  const { label, style } = HEADINGS[diagnostic.deprecation ? 'deprecation' : severity];
  return [
    `${positionPrefix(loc, paint)}${paint(style, label)} ${message}`,
    ...(loc ? excerptLines(loc, paint) : []),
    ...notes.flatMap((note) => noteLines(note, paint)),
  ].join('\n');
}

function positionPrefix(loc: Location | undefined, paint: Paint): string {
  return loc ? `${paint(BOLD, `${formatLocation(loc)}:`)} ` : '';
}

function excerptLines(loc: Location, paint: Paint): string[] {
  const line = loc.file.lineTextAt(loc.offset).replace(UNPRINTABLE, '\ufffd');
  if (line.trim() === '') return [];
  const caret = positionOf(loc).column - 1;
  const start = Math.max(0, caret - EXCERPT_REACH);
  const end = caret + EXCERPT_REACH;
  const before = (start > 0 ? '...' : '') + line.slice(start, caret).trimStart();
  const after = line.slice(caret, end) + (end < line.length ? '...' : '');
  const lead = before.slice(Math.max(0, before.length - (loc.offset - loc.start)));
  const padding = covered(before.slice(0, before.length - lead.length), ' ');
  const rest = line.slice(caret, Math.min(end, caret + loc.end - loc.offset)).trimEnd();
  const underline = `${covered(lead, '~')}^${covered(rest, '~').slice(1)}`;
  return [INDENT + disarm(before + after).trimEnd(), INDENT + padding + paint(CARET_STYLE, underline)];
}

/** Tabs stay, so that the result is as wide as the text. */
function covered(text: string, mark: string): string {
  return text.replace(/[^\t]/gu, mark);
}

function noteLines({ message, loc }: Note, paint: Paint): string[] {
  return message.split('\n').map((line, index) => {
    const prefix = index === 0 ? positionPrefix(loc, paint) : '';
    return INDENT + disarm(prefix + line);
  });
}

/** Keeps matchers from counting a secondary line as one more error. */
function disarm(line: string): string {
  return line.replace(/(?<=: )Error:/g, 'error:');
}
