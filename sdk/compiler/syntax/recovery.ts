// Goes on after a statement or a declaration that cannot be read, and leaves an `invalid` node in its place.
import { CompileError, type Diagnostic, Unsupported } from '../source/diagnostic.ts';
import type { Cursor } from './cursor.ts';
import { guessDeclared } from './guess-declared.ts';
import { lineStartOf, startsLine } from './indentation.ts';
import { startsConstruct, type Token, type TokenKind } from './token.ts';
import type { InvalidDeclaration } from './tree.ts';

/** How the items of one kind of list are read. */
export interface ListGrammar<T> {
  readonly isLocal: boolean;
  parse(p: Cursor): T;
  standIn(invalid: InvalidDeclaration): T;
  /** Reads the braces that follow a broken head, for the sake of the errors in them. */
  parseBraces(p: Cursor, holdMembers: boolean): void;
}

/** After a `}`, these show that the construct goes on. */
// biome-ignore format: a table
const CONTINUATIONS: ReadonlySet<TokenKind> = new Set([';', ',', ')', ']', '(', '.', '{', 'else', 'catch', 'finally', 'in', 'out']);
const LOOP_WORDS: ReadonlySet<TokenKind> = new Set(['for', 'foreach', 'foreach_reverse']);
const MEMBER_HEADS: ReadonlySet<TokenKind> = new Set(['struct', 'union', 'class', 'interface', 'template']);
const CONDITION_HEADS: ReadonlySet<TokenKind> = new Set(['static', 'version', 'debug']);
/** After these, braces may hold neither statements nor members. */
const OTHER_HEADS: ReadonlySet<TokenKind> = new Set(['enum', 'asm']);

export function recovering<T>(p: Cursor, grammar: ListGrammar<T>): T {
  const { index, depth, atModuleLevel, constructStart } = p;
  p.constructStart = index;
  try {
    return grammar.parse(p);
  } catch (error) {
    if (!p.recovers || !(error instanceof CompileError || error instanceof Unsupported)) throw error;
    Object.assign(p, { depth, atModuleLevel, constructStart: index });
    const isLimit = error instanceof Unsupported;
    return grammar.standIn(skipConstruct(p, grammar, isLimit ? [error.diagnostic] : error.diagnostics, !isLimit));
  } finally {
    p.constructStart = constructStart;
  }
}

function skipConstruct<T>(
  p: Cursor,
  grammar: ListGrammar<T>,
  errors: readonly Diagnostic[],
  looksInside: boolean,
): InvalidDeclaration {
  const { constructStart: first, index: failure } = p;
  const end = endOfConstruct(p, first, failure);
  // The lexer has reported an invalid token, and the parser may stumble a little before it.
  const isReported = p.tokens.slice(failure, Math.max(end, failure + 1)).some(isInvalidOnLineOf(p, failure));
  withdrawReports(p, first, failure);
  if (!isReported && !continuesSkipped(p, first, failure)) for (const error of errors) p.record(error);
  if (looksInside) parseLaterBraces(p, grammar, failure, end);
  p.moveTo(end);
  const loc = p.since(p.tokens[first].loc);
  p.skipped.push(loc);
  return { kind: 'invalid', loc, ...guessDeclared(p, first, end, grammar.isLocal) };
}

/** In `(a & b == c;` the lost `)` is the mistake, and not the comparison next to `&`. */
function withdrawReports(p: Cursor, first: number, failure: number): void {
  const from = Math.max(p.tokens[first].loc.start, lineStartOf(p.tokens[failure]));
  while ((p.errors.at(-1)?.loc?.offset ?? -1) > from && p.kindAt(failure) !== 'eof') p.errors.pop();
}

function isInvalidOnLineOf(p: Cursor, index: number): (token: Token) => boolean {
  const line = lineStartOf(p.tokens[index]);
  return (token) => token.kind === 'invalid' && lineStartOf(token) === line;
}

/** A stray `;` cuts a construct in two, and the second half is no mistake of its own. */
function continuesSkipped(p: Cursor, first: number, failure: number): boolean {
  if (first === 0 || p.skipped.at(-1)?.end !== p.tokens[first - 1].loc.end) return false;
  const failsAtBracket = ['(', ')', ']'].includes(p.kindAt(failure));
  return !startsConstruct(p.tokens[first]) || (failsAtBracket && !startsLine(p.tokens, first));
}

function endOfConstruct(p: Cursor, first: number, failure: number): number {
  let index = first;
  while (p.kindAt(index) !== 'eof' && (p.kindAt(index) !== '}' || index === first)) {
    const kind = p.kindAt(index);
    index = (p.closers[index] || index) + 1;
    if (index < failure || goesOn(p, first, index)) continue;
    if (index > failure && (kind === '}' || (kind === ';' && !isCutOff(p, first, index)))) break;
    if (index > failure && kind === '{' && !CONTINUATIONS.has(p.kindAt(index))) break;
    if (p.startsNextConstruct(index)) break;
  }
  return index;
}

/** After the stray `;` of `a =; 1;`, or inside the head of a loop that has lost a parenthesis. */
function isCutOff(p: Cursor, first: number, index: number): boolean {
  const inHead = LOOP_WORDS.has(p.kindAt(first)) && p.closers[first + 1] === 0;
  return !startsLine(p.tokens, index) && (inHead || !startsConstruct(p.tokens[index]));
}

function goesOn(p: Cursor, first: number, index: number): boolean {
  const kind = p.kindAt(index);
  if (kind === 'while') return p.kindAt(first) === 'do';
  if (kind === 'do') return p.kindAt(index + 1) === '{' && p.kindAt(p.after(index + 1)) !== 'while';
  if (kind === 'if') return p.kindAt(index - 1) === ')' && p.kindAt(p.afterParentheses(index + 1)) === '{';
  return kind === 'else' || kind === 'catch' || kind === 'finally';
}

function parseLaterBraces<T>(p: Cursor, grammar: ListGrammar<T>, failure: number, end: number): void {
  const first = p.constructStart;
  let holdMembers = !grammar.isLocal && CONDITION_HEADS.has(p.kindAt(first)) && startsCondition(p, first);
  for (let index = first; index < end; index = (p.closers[index] || index) + 1) {
    const kind = p.kindAt(index);
    if (OTHER_HEADS.has(kind)) return;
    holdMembers ||= MEMBER_HEADS.has(kind);
    // Braces that never close are not skipped, so they will be read anyway.
    if (kind !== '{' || p.closers[index] === 0 || index <= failure || !(holdMembers || p.kindAt(index - 1) === ')'))
      continue;
    // Without its keyword, `struct S(T) { }` looks like a function.
    if (!holdMembers && !grammar.isLocal && !hasTypeAndName(p, first, index)) return;
    p.moveTo(index);
    p.depth++;
    grammar.parseBraces(p, holdMembers);
    p.depth--;
  }
}

function startsCondition(p: Cursor, first: number): boolean {
  return p.kindAt(first) !== 'static' || p.kindAt(first + 1) === 'if' || p.kindAt(first + 1) === 'foreach';
}

function hasTypeAndName(p: Cursor, first: number, end: number): boolean {
  for (let index = first + 1; index < end && p.kindAt(index - 1) !== '('; index++)
    if (p.kindAt(index) === 'identifier' && p.kindAt(index + 1) === '(') return true;
  return false;
}
