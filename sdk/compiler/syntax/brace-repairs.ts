// Where braces do not balance: the places at which one may be missing or too many, going by the indentation.
import { type Diagnostic, errorAt } from '../source/diagnostic.ts';
import { pairBrackets } from './brackets.ts';
import { UNMATCHED_BRACE, unclosedBrace } from './cursor.ts';
import { indentationAt, lineStartOf, startsLine } from './indentation.ts';
import { describeToken, startsConstruct, type Token } from './token.ts';

export interface Repair {
  readonly tokens: readonly Token[];
  readonly error: Diagnostic;
  /** The brace that was added or dropped. */
  readonly brace: Token;
}

/** An indentation that the braces do not explain. `open` is the `{` of the block that the token is in. */
interface Oddity {
  readonly index: number;
  readonly open: number | undefined;
}

interface OpenBlock {
  readonly open: number;
  /** Those that its `}` may have. */
  readonly indentations: readonly number[];
  /** A token has been seen that looks as if it were inside. */
  isIndented: boolean;
  hasIndentedLine: boolean;
  isOdd: boolean;
}

/** How many of the first oddities are tried, and how far back from an error a stray brace is looked for. */
const REACH = 4;
const UNMATCHED_OPENING = 'this `{` has no matching `}`';

/** Opening braces less closing ones. */
export function braceSurplus(tokens: readonly Token[]): number {
  return tokens.reduce((sum, { kind }) => sum + (kind === '{' ? 1 : kind === '}' ? -1 : 0), 0);
}

/** The head of a block may take several lines, and then its first one counts too. */
function indentationsOfBlock(tokens: readonly Token[], open: number): number[] {
  let first = open;
  for (let depth = 0; first > 0 && open - first < 200; first--) {
    const { kind } = tokens[first - 1];
    if (kind === '{' || kind === '}' || (kind === ';' && depth === 0)) break;
    depth += kind === ')' ? 1 : kind === '(' ? -1 : 0;
  }
  const own = indentationAt(tokens[open]);
  return startsLine(tokens, open) ? [own] : [own, indentationAt(tokens[first])];
}

function isLabel(tokens: readonly Token[], index: number): boolean {
  const { kind } = tokens[index];
  return kind === 'case' || kind === '#' || tokens[index + 1]?.kind === ':';
}

function closesAsIndented(
  tokens: readonly Token[],
  index: number,
  { indentations, hasIndentedLine }: OpenBlock,
): boolean {
  const { loc } = tokens[index];
  if (loc.start < loc.end) return startsLine(tokens, index) && indentations.includes(indentationAt(tokens[index]));
  // One that a repair has added has no place of its own.
  const next = tokens[index + 1];
  return (
    next.kind === 'eof' ||
    (hasIndentedLine && startsLine(tokens, index + 1) && indentationAt(next) <= Math.max(...indentations))
  );
}

export function oddities(tokens: readonly Token[]): Oddity[] {
  const found: Oddity[] = [];
  const blocks: OpenBlock[] = [];
  for (const [index, token] of tokens.entries()) {
    const block = token.kind === '}' ? blocks.pop() : blocks.at(-1);
    if (token.kind === '}') {
      const isOnItsLine = block && lineStartOf(tokens[block.open]) === lineStartOf(token);
      const isAligned = block !== undefined && closesAsIndented(tokens, index, block);
      if (!isOnItsLine && !isAligned) found.push({ index, open: block?.open });
    } else if (block && !block.isOdd && !isLabel(tokens, index)) {
      const isOutside =
        token.kind === 'eof' || (startsLine(tokens, index) && indentationAt(token) <= Math.min(...block.indentations));
      // The members of `extern (C) { }` are often not indented at all.
      block.isOdd = isOutside && (block.isIndented || token.kind === 'eof');
      block.isIndented ||= !isOutside;
      block.hasIndentedLine ||= !isOutside && startsLine(tokens, index);
      if (block.isOdd) found.push({ index, open: block.open });
    }
    if (token.kind === '{')
      blocks.push({
        open: index,
        indentations: indentationsOfBlock(tokens, index),
        isIndented: false,
        hasIndentedLine: false,
        isOdd: false,
      });
  }
  return found;
}

function withBrace(tokens: readonly Token[], index: number, kind: '{' | '}'): Token[] {
  const { file, end } = tokens[Math.max(index - 1, 0)].loc;
  return tokens.toSpliced(index, 0, { kind, text: kind, loc: file.locate(end), literal: undefined });
}

function closing(tokens: readonly Token[], index: number): Repair[] {
  const repaired = withBrace(tokens, index, '}');
  const open = pairBrackets(repaired).indexOf(index);
  if (open < 0 || index === 0) return [];
  const found = tokens[index];
  const error =
    found.kind === '}'
      ? errorAt('unbalanced-brace', tokens[open].loc, UNMATCHED_OPENING)
      : unclosedBrace(tokens[open], found);
  return [{ tokens: repaired, error, brace: repaired[index] }];
}

function opening(tokens: readonly Token[], index: number): Repair {
  const error = errorAt('unbalanced-brace', tokens[index].loc, `expected \`{\`, not ${describeToken(tokens[index])}`);
  const repaired = withBrace(tokens, index, '{');
  return { tokens: repaired, error, brace: repaired[index] };
}

function dropping(tokens: readonly Token[], index: number): Repair {
  const { kind, loc } = tokens[index];
  const error = errorAt('unbalanced-brace', loc, kind === '}' ? UNMATCHED_BRACE : UNMATCHED_OPENING);
  return { tokens: tokens.toSpliced(index, 1), error, brace: tokens[index] };
}

/** The first token of the indented lines that the `}` at `close` ends. */
function startOfIndented(tokens: readonly Token[], close: number): number {
  const outer = indentationAt(tokens[close]);
  let first = close;
  for (let index = close - 1; index >= 0; index--) {
    if (!startsLine(tokens, index)) continue;
    if (indentationAt(tokens[index]) <= outer && !isLabel(tokens, index)) break;
    first = index;
  }
  return first;
}

function opensIndented(tokens: readonly Token[], open: number): boolean {
  const isLast = startsLine(tokens, open + 1) && tokens[open - 1]?.kind !== '{';
  return isLast && indentationAt(tokens[open + 1]) > indentationAt(tokens[open]);
}

/** Where the `{` of a block on one line may have been: `int f() const return 1; }`, `[{1, 2}, 3, 4}]`. */
function startsOnLine(tokens: readonly Token[], close: number): number[] {
  const starts: number[] = [];
  for (let index = close; index > 0 && !startsLine(tokens, index) && close - index < 40; ) {
    const [before, { kind }] = [tokens[--index - 1]?.kind, tokens[index]];
    const followsHead = (before === ')' || before === 'else') && startsConstruct(tokens[index]);
    const followsItem = before === '=' || before === '[' || (before === ',' && tokens[index - 2]?.kind === '}');
    if (kind === 'return' || followsHead || followsItem || startsLine(tokens, index)) starts.unshift(index);
  }
  return starts.slice(0, REACH);
}

function nearby(tokens: readonly Token[], index: number, kind: '{' | '}'): number[] {
  const indices = Array.from({ length: REACH + 2 }, (_, distance) => index + 1 - distance);
  return indices.filter((at) => tokens[at]?.kind === kind);
}

/** Each adds or drops one brace. The likelier come first. `failures` are the tokens at which parsing failed. */
export function braceRepairs(tokens: readonly Token[], failures: readonly number[]): Repair[] {
  const odd = oddities(tokens).slice(0, REACH);
  const suspects = [...odd.map(({ index }) => index), ...failures.slice(0, REACH)];
  const each = (indices: number[], repair: (tokens: readonly Token[], index: number) => Repair | Repair[]): Repair[] =>
    [...new Set(indices)].flatMap((index) => repair(tokens, index));
  if (braceSurplus(tokens) > 0) {
    // All is well up to an end that comes in the middle of something, as while a line is being typed.
    const isCutOff = tokens[failures[0]]?.kind === 'eof' && !['}', ';'].includes(tokens.at(-2)?.kind ?? ';');
    const opens = [
      ...suspects.flatMap((index) => nearby(tokens, index, '{')),
      ...odd.flatMap(({ open }) => open ?? []),
    ];
    return [
      ...each(suspects, closing),
      ...each(
        opens.filter((open) => !opensIndented(tokens, open) && !isCutOff),
        dropping,
      ),
    ];
  }
  const closes = suspects.flatMap((index) => nearby(tokens, index, '}'));
  const starts = closes.map((close) => startOfIndented(tokens, close)).filter((index) => !closes.includes(index));
  const inLine = [...new Set(closes)].slice(0, 2).flatMap((close) => startsOnLine(tokens, close));
  const early = failures.slice(0, REACH).flatMap((index) => [index, Math.max(index - 1, 0)]);
  return [...each(starts, opening), ...each(closes, dropping), ...each(inLine, opening), ...each(early, opening)];
}
