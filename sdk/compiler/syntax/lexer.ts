// Splits source text into tokens.
import { CompileError, type Diagnostic, Unsupported } from '../source/diagnostic.ts';
import { positionOf, type SourceFile, type Span } from '../source/source-file.ts';
import { strayByteOf } from '../source/utf.ts';
import { lexNumber } from './lex-numbers.ts';
import {
  lexCharacter,
  lexDelimitedString,
  lexHexString,
  lexInterpolatedString,
  lexInterpolatedTokenString,
  lexQuotedString,
  lexRawString,
  lexTokenString,
  type TokenScanner,
  UNTERMINATED,
} from './lex-strings.ts';
import { checkNesting } from './limits.ts';
import { isDigit, isLetter, REST_OF_LINE, Scanner } from './scanner.ts';
import { KEYWORDS, type Keyword, type Literal, OPERATORS, type Operator, type Token } from './token.ts';

/** The time is fixed so that builds are reproducible. */
const SPECIAL_TOKENS: ReadonlyMap<string, string | bigint> = new Map<string, string | bigint>([
  ['__VENDOR__', 'DMetal'],
  ['__VERSION__', 2100n],
  ['__DATE__', 'Jan  1 1970'],
  ['__TIME__', '00:00:00'],
  ['__TIMESTAMP__', 'Thu Jan  1 00:00:00 1970'],
]);

/** By first character, and longest first. */
const OPERATORS_BY_START: readonly (readonly Operator[])[] = Array.from({ length: 0x80 }, (_, code) =>
  OPERATORS.filter((operator) => operator.charCodeAt(0) === code).sort((a, b) => b.length - a.length),
);

/** Keywords by their length and outer characters: a lookup that neither copies nor hashes the word. */
const KEYWORD_BUCKETS: Keyword[][] = Array.from({ length: 0x400 }, () => []);
for (const keyword of KEYWORDS) KEYWORD_BUCKETS[bucketOf(keyword, 0, keyword.length)].push(keyword);

function bucketOf(text: string, start: number, end: number): number {
  return (text.charCodeAt(start) * 37 + text.charCodeAt(end - 1) * 11 + (end - start) * 131) & 0x3ff;
}

const code = (character: string): number => character.charCodeAt(0);
const [SPACE, TAB, FORM_FEED, SLASH, STAR, PLUS] = [' ', '\t', '\f', '/', '*', '+'].map(code);
const [DOT, HASH, UNDERSCORE, QUOTE, APOSTROPHE, BACKTICK, BRACE] = ['.', '#', '_', '"', "'", '`', '{'].map(code);
const [LINE_SEPARATOR, PARAGRAPH_SEPARATOR] = ['\u2028', '\u2029'].map(code);
/** These are written to run over many lines, so one that is never closed takes the rest of the file. */
const LONG_OPENING = /\/[*+]|i?q\{|q"\w/y;
const NESTING_COMMENT_MARK = /\/\+|\+\//g;
const LINE_DIRECTIVE = /#[ \t]*line\b/y;
const FOREIGN_CHARACTERS = /[^\s -~\p{ID_Start}]*/uy;
const BLANKS = /[ \t\v\f]*/y;
const LINE_FILE = /"[^"\n]*"(?![cwd])/y;
const MAX_LINE = 0x7fff_ffffn;

export interface LexOptions {
  /** Empties `unittest` blocks. They are most of Phobos, and need not even parse where they are not compiled. */
  readonly skipUnittests?: boolean;
}

export interface Lexed {
  /** The last one is an `eof`. */
  readonly tokens: readonly Token[];
  readonly errors: readonly Diagnostic[];
  /** What a repair of the tokens had to guess at. */
  readonly guessed?: readonly Span[];
  /** A comment or a string that is never closed took the rest of the text. */
  readonly cutShort: boolean;
  /** One of the errors, if it is the compiler's shortcoming and not the text's. */
  readonly limit: Unsupported | undefined;
}

/** The strings that start at `openQuotes` are taken to lack their closing quote. */
export function tokenize(file: SourceFile, options: LexOptions = {}, openQuotes: readonly number[] = []): Lexed {
  return new Lexer(file, openQuotes).lex(options.skipUnittests ?? false);
}

class Lexer extends Scanner implements TokenScanner {
  /** How many strings of tokens enclose this place. */
  private depth = 0;
  /** Where the outermost token that is being read starts. */
  private tokenStart = 0;
  private cutShort = false;
  private limit: Unsupported | undefined;

  constructor(
    file: SourceFile,
    private readonly openQuotes: readonly number[],
  ) {
    super(file);
  }

  lex(skipUnittests: boolean): Lexed {
    if (this.text.startsWith('#!')) this.take(REST_OF_LINE);
    const tokens: Token[] = [];
    for (;;) {
      const token = this.checkedToken();
      tokens.push(token);
      if (token.kind === 'eof') return { tokens, errors: this.errors, cutShort: this.cutShort, limit: this.limit };
      if (skipUnittests && token.kind === '{' && tokens.at(-2)?.kind === 'unittest') tokens.push(this.endOfBlock());
    }
  }

  /** A token with an error in it is `invalid`. */
  private checkedToken(): Token {
    const known = this.errors.length;
    this.tokenStart = -1;
    try {
      const token = this.nextToken();
      const isWrong = this.errors.length > known && (this.errors.at(-1)?.loc?.offset ?? 0) >= token.loc.start;
      return isWrong && token.kind !== 'eof' ? this.invalidToken(token.loc.start) : token;
    } catch (error) {
      if (!(error instanceof CompileError || error instanceof Unsupported)) throw error;
      // What seemed to be wrong inside the token may be the code after it.
      this.errors.length = known;
      if (error instanceof Unsupported) this.limit = error;
      return this.unfinishedToken(error instanceof Unsupported ? error.diagnostic : error.diagnostics[0]);
    }
  }

  private unfinishedToken(error: Diagnostic): Token {
    const start = this.tokenStart < 0 ? (error.loc?.start ?? this.offset) : this.tokenStart;
    this.errors.push(error);
    this.depth = 0;
    LONG_OPENING.lastIndex = start;
    this.offset = LONG_OPENING.test(this.text) ? this.text.length : this.endOfOpenLiteral(start);
    this.cutShort = this.offset === this.text.length;
    return this.invalidToken(start);
  }

  private invalidToken(start: number): Token {
    return { kind: 'invalid', text: this.text.slice(start, this.offset), loc: this.locAt(start), literal: undefined };
  }

  /** Drops tokens up to the `}` that closes the open block, or up to the end. */
  private endOfBlock(): Token {
    for (let unclosed = 1; ; ) {
      const token = this.checkedToken();
      if (token.kind === '{') unclosed++;
      else if (token.kind === 'eof' || (token.kind === '}' && --unclosed === 0)) return token;
    }
  }

  tokensUntil(close: ')' | '}', start: number): Token[] {
    checkNesting(++this.depth, this.locAt(start));
    const open = close === ')' ? '(' : '{';
    const tokens: Token[] = [];
    for (let unclosed = 1; unclosed > 0; ) {
      const token = this.nextToken();
      if (token.kind === 'eof') this.abort(start, `this string is never closed: a \`${close}\` is missing`);
      if (token.kind === open) unclosed++;
      else if (token.kind === close) unclosed--;
      tokens.push(token);
    }
    this.depth--;
    return tokens;
  }

  private nextToken(): Token {
    const { text } = this;
    for (;;) {
      this.skipBlanksAndComments();
      const start = this.offset;
      if (start >= text.length) return this.endOfFile(start);
      if (this.depth === 0) this.tokenStart = start;
      const first = text.charCodeAt(start);
      if (isLetter(first)) return this.word(start);
      if (isDigit(first) || (first === DOT && isDigit(text.charCodeAt(start + 1)))) {
        return this.literalToken(start, lexNumber(this));
      }
      if (first === HASH && this.depth === 0 && this.take(LINE_DIRECTIVE)) {
        this.lineDirective(start);
        this.tokenStart = -1;
        continue;
      }
      const token = first < 0x80 ? this.punctuation(start, first) : this.unicodeWord(start);
      return token ?? this.rejectCharacters(start);
    }
  }

  private skipBlanksAndComments(): void {
    const { text } = this;
    let offset = this.offset;
    while (offset < text.length) {
      const next = text.charCodeAt(offset);
      if (next === SPACE || (next >= TAB && next <= FORM_FEED)) offset++;
      else if (next === SLASH) {
        const end = this.endOfComment(offset);
        if (end === offset) break;
        offset = end;
      } else if (next === LINE_SEPARATOR || next === PARAGRAPH_SEPARATOR) offset++;
      else break;
    }
    this.offset = offset;
  }

  /** `start` itself where no comment starts. */
  private endOfComment(start: number): number {
    const { text } = this;
    const second = text.charCodeAt(start + 1);
    if (second === SLASH) {
      REST_OF_LINE.lastIndex = start;
      REST_OF_LINE.test(text);
      return REST_OF_LINE.lastIndex;
    }
    if (second === STAR) {
      const close = text.indexOf('*/', start + 2);
      return close < 0 ? this.abort(start, 'this `/*` comment is never closed') : close + 2;
    }
    if (second !== PLUS) return start;
    NESTING_COMMENT_MARK.lastIndex = start + 2;
    for (let depth = 1; depth > 0; ) {
      const mark = NESTING_COMMENT_MARK.exec(text) ?? this.abort(start, 'this `/+` comment is never closed');
      depth += mark[0] === '/+' ? 1 : -1;
    }
    return NESTING_COMMENT_MARK.lastIndex;
  }

  private endOfFile(start: number): Token {
    this.offset = this.text.length;
    return { kind: 'eof', text: '', loc: this.locAt(start, start), literal: undefined };
  }

  private word(start: number): Token {
    const { text } = this;
    let end = start;
    let next: number;
    do next = ++end < text.length ? text.charCodeAt(end) : 0;
    while (isLetter(next) || isDigit(next));
    this.offset = end;
    if (next >= 0x80) {
      this.offset = start;
      end = start + this.takeIdentifier().length;
    } else if (end - start <= 2 && (next === QUOTE || next === BACKTICK || next === BRACE)) {
      this.offset++;
      const literal = this.prefixedString(start, text.slice(start, this.offset));
      if (literal) return this.literalToken(start, literal);
      this.offset--;
    }
    const loc = this.locAt(start);
    for (const keyword of KEYWORD_BUCKETS[bucketOf(text, start, end)]) {
      if (keyword.length === end - start && text.startsWith(keyword, start)) {
        return { kind: keyword, text: keyword, loc, literal: undefined };
      }
    }
    const name = text.slice(start, end);
    const special = text.charCodeAt(end - 1) === UNDERSCORE ? this.specialToken(start, name) : undefined;
    return special ?? { kind: 'identifier', text: name, loc, literal: undefined };
  }

  private prefixedString(start: number, opening: string): Literal | undefined {
    switch (opening) {
      case 'r"':
        return lexRawString(this, start, '"');
      case 'x"':
        return lexHexString(this, start);
      case 'q"':
        return lexDelimitedString(this, start);
      case 'q{':
        return lexTokenString(this, start);
      case 'i"':
      case 'i`':
        return lexInterpolatedString(this, start, opening.charAt(1));
      case 'iq{':
        return lexInterpolatedTokenString(this, start);
      default:
        return undefined;
    }
  }

  private specialToken(start: number, name: string): Token | undefined {
    if (name === '__EOF__') return this.endOfFile(start);
    const value = SPECIAL_TOKENS.get(name);
    if (value === undefined) return undefined;
    const loc = this.locAt(start);
    return this.literalToken(
      start,
      typeof value === 'string'
        ? { kind: 'string', loc, bytes: value, postfix: '', hex: false }
        : { kind: 'integer', loc, value, type: 'long' },
    );
  }

  private unicodeWord(start: number): Token | undefined {
    const text = this.takeIdentifier();
    return text ? { kind: 'identifier', text, loc: this.locAt(start), literal: undefined } : undefined;
  }

  private punctuation(start: number, first: number): Token | undefined {
    for (const operator of OPERATORS_BY_START[first]) {
      if (operator.length === 1 || this.text.startsWith(operator, start)) {
        this.offset = start + operator.length;
        return { kind: operator, text: operator, loc: this.locAt(start), literal: undefined };
      }
    }
    if (first !== QUOTE && first !== APOSTROPHE && first !== BACKTICK) return undefined;
    this.offset++;
    if (this.openQuotes.includes(start)) this.abort(start, UNTERMINATED);
    if (first === APOSTROPHE) return this.literalToken(start, lexCharacter(this, start));
    return this.literalToken(start, first === QUOTE ? lexQuotedString(this, start) : lexRawString(this, start, '`'));
  }

  private literalToken(start: number, literal: Literal): Token {
    const kind = literal.kind === 'float' ? 'float literal' : literal.kind;
    const loc = literal.kind === 'interpolated' ? this.locAt(start) : literal.loc;
    return { kind, text: this.text.slice(start, this.offset), loc, literal };
  }

  /** A run of them is one mistake. */
  private rejectCharacters(start: number): Token {
    const codePoint = this.takeCharacter().codePointAt(0) ?? 0;
    this.take(FOREIGN_CHARACTERS);
    const stray = strayByteOf(codePoint);
    const hex = (stray ?? codePoint).toString(16).toUpperCase();
    const name = codePoint === code('\\') ? '`\\`' : `U+${hex.padStart(4, '0')}`;
    this.report(
      start,
      stray === undefined ? `the character ${name} is not part of any token` : `the byte 0x${hex} is not valid UTF-8`,
      stray === undefined ? 'invalid-character' : 'encoding',
    );
    return this.invalidToken(start);
  }

  /** `#line number "file"`, after its first two tokens. */
  private lineDirective(start: number): void {
    const line = this.directiveLine(start);
    this.skipWithinLine();
    const quoted = this.take(LINE_FILE);
    if (!quoted) this.accept('__FILE__');
    this.skipWithinLine();
    const rest = this.take(REST_OF_LINE);
    if (line === undefined)
      this.report(this.offset, `\`#line\` needs a line number up to ${MAX_LINE}`, 'invalid-syntax');
    else if (rest)
      this.report(this.offset, '`#line` takes a number and a plain "file name", then ends its line', 'invalid-syntax');
    else this.file.renumberAfter(this.offset, line, quoted ? quoted.slice(1, -1) : undefined);
  }

  private directiveLine(start: number): number | undefined {
    this.skipWithinLine();
    if (this.accept('__LINE__')) return positionOf(this.locAt(start)).line;
    if (!isDigit(this.text.charCodeAt(this.offset))) return undefined;
    const number = lexNumber(this);
    return number.kind === 'integer' && number.value <= MAX_LINE ? Number(number.value) : undefined;
  }

  private skipWithinLine(): void {
    for (;;) {
      this.take(BLANKS);
      const end = this.text.charCodeAt(this.offset) === SLASH ? this.endOfComment(this.offset) : this.offset;
      if (end === this.offset) return;
      this.offset = end;
    }
  }
}
