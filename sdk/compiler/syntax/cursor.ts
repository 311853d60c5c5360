// The parser's place in the tokens: looking ahead, expecting, and keeping the errors.
import type { Code } from '../source/codes.ts';
import { CompileError, type Diagnostic, errorAt, fail, type Note } from '../source/diagnostic.ts';
import type { Location, Span } from '../source/source-file.ts';
import { pairBrackets } from './brackets.ts';
import { indentationAt, startsLine } from './indentation.ts';
import { checkNesting, MAX_ERRORS } from './limits.ts';
import { describeToken, startsConstruct, type Token, type TokenKind } from './token.ts';

export const UNMATCHED_BRACE = 'this `}` has no matching `{`';

export function unclosedBrace(open: Token, found: Token): Diagnostic {
  const notes: Note[] = [{ message: 'to close this `{`', loc: open.loc }];
  return errorAt('unbalanced-brace', found.loc, `expected \`}\`, not ${describeToken(found)}`, notes);
}

export class Cursor {
  index = 0;
  token: Token;
  /** Outside every aggregate and template, where nothing can be a field. */
  atModuleLevel = false;
  depth = 0;
  /** The index of the first token of the innermost statement or declaration of a list. */
  constructStart = 0;
  readonly errors: Diagnostic[] = [];
  readonly guessed: Span[] = [];
  readonly skipped: Span[] = [];
  /** For an opening bracket, the index of its closing one, or 0. It makes looking past a group one step. */
  readonly closers: Int32Array;

  /** Only a cursor that `recovers` goes on after a statement or a declaration that it cannot read. */
  constructor(
    readonly tokens: readonly Token[],
    readonly recovers = false,
    /** Those of the lexer, and of repairs to the tokens. */
    private readonly earlierErrors: readonly Diagnostic[] = [],
  ) {
    this.token = tokens[0];
    this.closers = pairBrackets(tokens);
  }

  /** Runs `parse`, which must use up the tokens, and throws every error that was found. */
  parseAll<T>(parse: (p: Cursor) => T): T {
    try {
      const result = parse(this);
      if (this.at('}')) fail('unbalanced-brace', this.loc, UNMATCHED_BRACE);
      if (!this.at('eof')) fail('unexpected-token', this.loc, `unexpected ${describeToken(this.token)}`);
      if (this.errors.length === 0) return result;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      for (const diagnostic of error.diagnostics) this.record(diagnostic);
    }
    throw new CompileError(this.errors.slice(0, MAX_ERRORS));
  }

  /** Parses the tokens of an expression that is embedded in a string. */
  parseEmbedded<T>(tokens: readonly Token[], parse: (p: Cursor) => T): T {
    const inner = new Cursor(tokens);
    inner.depth = this.depth;
    return inner.parseAll(parse);
  }

  /** Where the last token that was read ends. */
  get end(): number {
    return this.index > 0 ? this.tokens[this.index - 1].loc.end : 0;
  }

  /** From `first` to the last token that was read. */
  since(first: Location): Location {
    return first.file.locate(first.start, this.end);
  }

  /** Widens the location of a node that was just made to all that was read since `first`. */
  spanning<T extends { loc: Location }>(first: Span, node: T): T {
    const { end } = this;
    // Most nodes are one token, and have its location already.
    if (first.end === end) return node;
    const { loc } = node;
    if (loc.start !== first.start || loc.end !== end)
      node.loc = { file: loc.file, offset: loc.offset, start: first.start, end };
    return node;
  }

  get loc(): Location {
    return this.token.loc;
  }

  kindAt(index: number): TokenKind {
    return index >= 0 && index < this.tokens.length ? this.tokens[index].kind : 'eof';
  }

  peek(distance = 0): TokenKind {
    return this.kindAt(this.index + distance);
  }

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  atPair(first: TokenKind, second: TokenKind): boolean {
    return this.token.kind === first && this.peek(1) === second;
  }

  /** The index after the group that opens at `index`; that of the `eof` if it never closes. */
  after(index: number): number {
    return this.closers[index] > 0 ? this.closers[index] + 1 : this.tokens.length - 1;
  }

  /** As `after`, where the parentheses are optional. */
  afterParentheses(index: number): number {
    return this.kindAt(index) === '(' ? this.after(index) : index;
  }

  moveTo(index: number): void {
    this.index = Math.min(index, this.tokens.length - 1);
    this.token = this.tokens[this.index];
  }

  next(): Token {
    const { token } = this;
    this.moveTo(this.index + 1);
    return token;
  }

  accept(kind: TokenKind): boolean {
    if (this.token.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: TokenKind, context?: string): Token {
    if (this.at(kind)) return this.next();
    const message = `expected \`${kind}\`${context ? ` ${context}` : ''}, not ${describeToken(this.token)}`;
    if (!this.recovers || !this.isLeftOut(kind)) fail('unexpected-token', this.loc, message);
    this.record(errorAt('unexpected-token', this.loc, message));
    this.guessed.push({ start: this.tokens[this.constructStart].loc.start, end: this.end });
    return this.token;
  }

  /** Whether the code goes on just as it would after the missing token. */
  private isLeftOut(kind: TokenKind): boolean {
    if (kind === ')') return this.at('{');
    if (kind !== ';') return false;
    return this.at('}') || this.at('eof') || this.startsNextConstruct(this.index);
  }

  /** Whether the token starts a line that is not indented as a part of the current statement or declaration. */
  startsNextConstruct(index: number): boolean {
    const { tokens } = this;
    if (index <= this.constructStart || !startsConstruct(tokens[index]) || !startsLine(tokens, index)) return false;
    return indentationAt(tokens[index]) <= indentationAt(tokens[this.constructStart]);
  }

  closeBrace(open: Token): Token {
    if (this.at('}')) return this.next();
    if (!this.recovers || !this.at('eof')) throw new CompileError([unclosedBrace(open, this.token)]);
    this.record(unclosedBrace(open, this.token));
    return this.token;
  }

  name(what = 'a name'): string {
    return this.at('identifier') ? this.next().text : this.expected(what);
  }

  optionalName(): string | undefined {
    return this.at('identifier') ? this.next().text : undefined;
  }

  /** `a.b.c` */
  dottedName(what: string): string[] {
    const names = [this.name(what)];
    while (this.accept('.')) names.push(this.name(what));
    return names;
  }

  /** Items up to and including `close`, separated by commas, with one allowed at the end. */
  listUntil<T>(close: TokenKind, parseItem: (p: Cursor) => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(parseItem(this));
      if (!this.accept(',') && !this.at(close)) this.expected(`\`,\` or \`${close}\``);
    }
    return items;
  }

  parenthesizedList<T>(parseItem: (p: Cursor) => T): T[] {
    this.expect('(');
    return this.listUntil(')', parseItem);
  }

  parenthesized<T>(parse: (p: Cursor) => T): T {
    this.expect('(');
    const result = parse(this);
    this.expect(')');
    return result;
  }

  expected(what: string): never {
    return fail('unexpected-token', this.loc, `expected ${what}, not ${describeToken(this.token)}`);
  }

  /** Abandons the statement or declaration. */
  fail(message: string, loc = this.loc): never {
    return fail('invalid-syntax', loc, message);
  }

  /** Records an error after which parsing can simply go on. */
  report(message: string, loc = this.loc, code: Code = 'invalid-syntax'): void {
    if (this.errors.length > MAX_ERRORS) return;
    this.errors.push(errorAt(code, loc, message));
    const start = this.tokens[this.constructStart].loc.start;
    let last = this.index;
    while (![';', '{', '}', 'eof'].includes(this.kindAt(last)) && ![';', '}'].includes(this.kindAt(last - 1))) last++;
    this.guessed.push({ start, end: Math.max(loc.end, this.tokens[Math.max(last - 1, 0)].loc.end) });
  }

  /** Whether any error lies between `first` and the next token. */
  hasErrorSince(first: Span): boolean {
    if (this.errors.length === 0 && this.earlierErrors.length === 0) return false;
    const isInside = ({ loc }: Diagnostic): boolean =>
      loc !== undefined && loc.offset > first.start && loc.offset <= this.loc.start;
    return this.errors.slice(-1).some(isInside) || this.earlierErrors.slice(0, MAX_ERRORS).some(isInside);
  }

  /** A token is unexpected only once. */
  record(error: Diagnostic): void {
    if (this.errors.at(-1)?.loc?.offset !== error.loc?.offset) this.errors.push(error);
  }

  enter(): void {
    checkNesting(++this.depth, this.loc);
  }

  /** Ends the level of nesting that `enter` began. */
  leave<T>(result: T): T {
    this.depth--;
    return result;
  }
}
