// A missing quote or brace makes nonsense of all that follows. This tries the likely places, and keeps the best reading.
import type { SourceFile, Span } from '../source/source-file.ts';
import { braceRepairs, braceSurplus, oddities } from './brace-repairs.ts';
import { type Lexed, type LexOptions, tokenize } from './lexer.ts';
import { readModule } from './parse-module.ts';
import type { Token } from './token.ts';
import type { ModuleSyntax } from './tree.ts';

export interface Reading {
  readonly lexed: Lexed;
  readonly syntax: ModuleSyntax;
}

/** Each costs some readings of the whole file. */
const MAX_REPAIRS = 4;
const MAX_SUSPECT_STRINGS = 3;

function read(file: SourceFile, lexed: Lexed): Reading {
  return { lexed, syntax: readModule(file, lexed) };
}

function errorOffsets({ syntax }: Reading): number[] {
  return (syntax.damage?.errors ?? []).map(({ loc }) => loc?.offset ?? 0);
}

/** The first of those with the least cost. */
function cheapest<T>(candidates: readonly T[], costOf: (candidate: T) => number): T | undefined {
  const costs = candidates.map(costOf);
  return candidates[costs.indexOf(Math.min(...costs))];
}

/** A string may span lines, so one that lacks its quote runs on to the next string. */
function longStrings({ lexed }: Reading): number[] {
  return lexed.tokens.filter(({ text }) => /^["`].*\n/.test(text)).map(({ loc }) => loc.start);
}

function suspectQuotes(reading: Reading): Set<number> {
  const starts = longStrings(reading);
  const beforeErrors = errorOffsets(reading)
    .slice(0, MAX_REPAIRS)
    .flatMap((offset) => starts.filter((start) => start <= offset).slice(-MAX_SUSPECT_STRINGS));
  return new Set([...starts.slice(0, MAX_SUSPECT_STRINGS), ...beforeErrors]);
}

/** Of two readings with as many errors, the one with fewer strings that span lines is the likelier. */
function costWithQuotes(reading: Reading): number {
  return errorOffsets(reading).length + longStrings(reading).length / reading.syntax.file.text.length;
}

function repairQuotes(first: Reading, options: LexOptions): Reading {
  const { file } = first.syntax;
  const open: number[] = [];
  let best = first;
  for (let round = 0; round < MAX_REPAIRS; round++) {
    const tried = [...suspectQuotes(best)].map((quote) => ({
      quote,
      ...read(file, tokenize(file, options, [...open, quote])),
    }));
    const choice = cheapest(tried, costWithQuotes);
    if (!choice || costWithQuotes(choice) >= costWithQuotes(best)) break;
    open.push(choice.quote);
    best = choice;
  }
  return best;
}

function lineOf({ loc: { file, start } }: Token): Span {
  const first = file.lineStartAt(start);
  return { start: first, end: first + file.lineTextAt(start).length };
}

function repairBrace(reading: Reading): Reading | undefined {
  const { lexed, syntax } = reading;
  const own = (syntax.damage?.errors ?? []).filter((error) => !lexed.errors.includes(error)).slice(0, MAX_REPAIRS);
  const failures = own.map(({ loc }) => lexed.tokens.findIndex((token) => token.loc.start >= (loc?.offset ?? 0)));
  const readings = braceRepairs(
    lexed.tokens,
    failures.filter((index) => index >= 0),
  ).map(({ tokens, error, brace }) =>
    read(syntax.file, {
      ...lexed,
      tokens,
      errors: [...lexed.errors, error],
      guessed: [...(lexed.guessed ?? []), lineOf(brace)],
    }),
  );
  return cheapest(
    readings,
    (candidate) => 2 * errorOffsets(candidate).length + oddities(candidate.lexed.tokens).length,
  );
}

export function repaired(first: Reading, options: LexOptions): ModuleSyntax {
  const quoted = repairQuotes(first, options);
  let best = quoted;
  for (let round = 0; round < MAX_REPAIRS && !best.lexed.cutShort && braceSurplus(best.lexed.tokens) !== 0; round++)
    best = repairBrace(best) ?? best;
  return makesWorse(quoted, best) ? quoted.syntax : best.syntax;
}

/** One error may stand for two lost braces, but not if the repairs leave errors, or if the file just stops short. */
function makesWorse(before: Reading, after: Reading): boolean {
  const [first, ...others] = errorOffsets(before);
  const offsets = errorOffsets(after);
  if (others.length > 0 || offsets.length < 2) return false;
  const stopsShort = first === before.lexed.tokens.at(-1)?.loc.offset && offsets.at(-1) === first;
  return stopsShort || offsets.length > after.lexed.errors.length;
}
