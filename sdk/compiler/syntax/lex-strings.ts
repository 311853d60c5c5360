// Reads character literals and every form of string literal.
import { isUnicodeScalar, strayByteOf, utf8Bytes } from '../source/utf.ts';
import { namedCharacter } from './named-characters.ts';
import type { Scanner } from './scanner.ts';
import type { Interpolation, InterpolationPiece, Token } from './token.ts';
import type { IntegerLiteral, StringLiteral } from './tree-expressions.ts';

/** Some strings hold tokens, so reading them calls back into the lexer. */
export interface TokenScanner extends Scanner {
  /** The tokens up to the bracket that closes the one just read, which is the last of them. */
  tokensUntil(close: ')' | '}', start: number): Token[];
}

/** A `char` escape is one byte; the others are characters. */
interface Escape {
  readonly text: string;
  readonly type: 'char' | 'wchar' | 'dchar';
}

const SIMPLE_ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    a: '\x07',
    b: '\b',
    f: '\f',
    n: '\n',
    r: '\r',
    t: '\t',
    v: '\v',
    '?': '?',
    "'": "'",
    '"': '"',
    '\\': '\\',
  }),
);
const HEX_ESCAPES = {
  x: { pattern: /[\da-fA-F]{1,2}/y, length: 2, type: 'char' },
  u: { pattern: /[\da-fA-F]{1,4}/y, length: 4, type: 'wchar' },
  U: { pattern: /[\da-fA-F]{1,8}/y, length: 8, type: 'dchar' },
} as const;
const BAD_ESCAPE: Escape = { text: '?', type: 'char' };
const OCTAL_DIGITS = /[0-7]{1,3}/y;
const ENTITY = /[a-zA-Z][a-zA-Z\d]*;/y;
const PLAIN_RUN = /[^"\\]*/y;
const PLAIN_INTERPOLATED_RUN = /(?:[^"\\$]+|\$(?!\())*/y;
const RAW_INTERPOLATED_RUN = /(?:[^`$]+|\$(?!\())*/y;
const REST_OF_CHARACTER = /[^'\n]*'?/y;
const BLANK_LINE_END = /[ \t]*\n/y;
const NON_ASCII = /[\u0080-\uffff]/;
const LONE_SURROGATE = /\p{Cs}/u;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };
export const UNTERMINATED = 'this string is never closed';

/** Every reader starts after the opening quote; `start` is where the literal began. */
export function lexCharacter(s: Scanner, start: number): IntegerLiteral {
  const first = s.text.charAt(s.offset);
  const missing = first === '' || first === '\n' || first === "'";
  const { text, type } = missing ? BAD_ESCAPE : s.accept('\\') ? lexEscape(s) : plainCharacter(s);
  const rest = s.take(REST_OF_CHARACTER);
  if (!rest.endsWith("'")) s.abort(start, 'this character literal is never closed');
  if (missing) s.report(start, 'a character literal cannot be empty');
  else if (rest.length > 1 || [...text].length > 1) {
    s.report(start, 'a character literal holds one character: a string takes double quotes');
  }
  return { kind: 'integer', loc: s.locAt(start), value: BigInt(text.codePointAt(0) ?? 0), type };
}

function plainCharacter(s: Scanner): Escape {
  const start = s.offset;
  const text = s.takeCharacter();
  const codePoint = text.codePointAt(0) ?? 0;
  if (strayByteOf(codePoint) !== undefined) s.report(start, 'invalid UTF-8 in a character literal', 'encoding');
  return { text, type: codePoint < 0x80 ? 'char' : codePoint < 0xfffe ? 'wchar' : 'dchar' };
}

function lexEscape(s: Scanner): Escape {
  const start = s.offset - 1;
  const reject = (message: string): Escape => {
    s.report(start, message);
    return BAD_ESCAPE;
  };
  const octal = s.take(OCTAL_DIGITS);
  if (octal) {
    const value = Number.parseInt(octal, 8);
    return value > 0xff
      ? reject(`\`\\${octal}\` is larger than a byte`)
      : { text: String.fromCharCode(value), type: 'char' };
  }
  const letter = s.takeCharacter();
  if (letter === 'x' || letter === 'u' || letter === 'U') {
    const { pattern, length, type } = HEX_ESCAPES[letter];
    const digits = s.take(pattern);
    if (digits.length < length) return reject(`\`\\${letter}\` needs ${length} hexadecimal digits`);
    const value = Number.parseInt(digits, 16);
    if (!isUnicodeScalar(value)) return reject(`\`\\${letter}${digits}\` is not a Unicode character`);
    return { text: String.fromCodePoint(value), type };
  }
  if (letter === '&') {
    const name = s.take(ENTITY).slice(0, -1);
    if (!name) return reject('a named character is written `\\&name;`');
    const text = namedCharacter(name);
    return text === undefined ? reject(`no character is named \`${name}\``) : { text, type: 'dchar' };
  }
  const text = SIMPLE_ESCAPES.get(letter);
  return text === undefined ? reject(`undefined escape sequence \`\\${letter.trim()}\``) : { text, type: 'char' };
}

function escapedBytes(s: Scanner): string {
  const { text, type } = lexEscape(s);
  return type === 'char' ? text : utf8Bytes(text);
}

/** The UTF-8 of a stretch of the source. */
function bytesBetween(s: Scanner, start: number, end: number): string {
  const text = s.text.slice(start, end);
  if (!NON_ASCII.test(text)) return text;
  const stray = text.search(LONE_SURROGATE);
  if (stray >= 0) s.report(start + stray, 'invalid UTF-8 in a string', 'encoding');
  return utf8Bytes(text);
}

function takeBytes(s: Scanner, run: RegExp): string {
  const start = s.offset;
  s.take(run);
  return bytesBetween(s, start, s.offset);
}

function finishString(s: Scanner, start: number, bytes: string, hex = false): StringLiteral {
  const next = s.text.charAt(s.offset);
  const postfix = next === 'c' || next === 'w' || next === 'd' ? next : '';
  s.offset += postfix.length;
  return { kind: 'string', loc: s.locAt(start), bytes, postfix, hex };
}

export function lexQuotedString(s: Scanner, start: number): StringLiteral {
  let bytes = takeBytes(s, PLAIN_RUN);
  while (s.accept('\\')) bytes += escapedBytes(s) + takeBytes(s, PLAIN_RUN);
  if (!s.accept('"')) s.abort(start, UNTERMINATED);
  return finishString(s, start, bytes);
}

/** The bytes before the next `close`, which is consumed too. */
function bytesUntil(s: Scanner, start: number, close: string): string {
  const end = s.text.indexOf(close, s.offset);
  if (end < 0) s.abort(start, UNTERMINATED);
  const bytes = bytesBetween(s, s.offset, end);
  s.offset = end + close.length;
  return bytes;
}

export function lexRawString(s: Scanner, start: number, quote: string): StringLiteral {
  return finishString(s, start, bytesUntil(s, start, quote));
}

export function lexHexString(s: Scanner, start: number): StringLiteral {
  const digits = bytesUntil(s, start, '"').replace(/[ \t\n\v\f]/g, '');
  if (/[^\da-fA-F]/.test(digits)) s.report(start, 'a hex string holds only hexadecimal digits and spaces');
  else if (digits.length % 2 === 1) s.report(start, 'a hex string needs an even number of digits');
  const bytes = digits.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16)));
  return finishString(s, start, bytes, true);
}

export function lexDelimitedString(s: Scanner, start: number): StringLiteral {
  const name = s.takeIdentifier();
  const open = name || s.takeCharacter();
  if (open.trim() === '') s.abort(start, 'the delimiter of a string cannot be white space', 'bad-literal');
  const close = name ? name : (CLOSERS[open] ?? open);
  const bytes = name ? heredocBytes(s, start, name) : nestedBytes(s, start, open, close);
  if (!s.accept('"')) s.abort(start, `this delimited string must end in \`${close}"\``, 'bad-literal');
  return finishString(s, start, bytes);
}

function heredocBytes(s: Scanner, start: number, name: string): string {
  if (!s.take(BLANK_LINE_END)) s.abort(start, `nothing may follow \`q"${name}\` on its line`, 'bad-literal');
  const first = s.offset;
  for (;;) {
    const lineStart = s.offset;
    if (s.takeIdentifier() === name) return bytesBetween(s, first, lineStart);
    s.offset = s.text.indexOf('\n', s.offset) + 1;
    if (s.offset === 0) s.abort(start, UNTERMINATED);
  }
}

function nestedBytes(s: Scanner, start: number, open: string, close: string): string {
  const first = s.offset;
  let depth = 1;
  while (depth > 0) {
    const character = s.takeCharacter();
    if (character === '') s.abort(start, UNTERMINATED);
    if (character === close) depth--;
    else if (character === open) depth++;
  }
  return bytesBetween(s, first, s.offset - close.length);
}

export function lexTokenString(s: TokenScanner, start: number): StringLiteral {
  const first = s.offset;
  s.tokensUntil('}', start);
  return finishString(s, start, bytesBetween(s, first, s.offset - 1));
}

function interpolation(pieces: readonly InterpolationPiece[]): Interpolation {
  return { kind: 'interpolated', pieces: pieces.filter((piece) => piece.tokens || piece.bytes !== '') };
}

/** `tokens` are those after `$(`, with the closing parenthesis. */
function expressionPiece(s: Scanner, first: number, tokens: readonly Token[]): InterpolationPiece {
  const close = tokens[tokens.length - 1];
  return { bytes: bytesBetween(s, first, close.loc.offset), tokens: tokens.with(-1, { ...close, kind: 'eof' }) };
}

export function lexInterpolatedString(s: TokenScanner, start: number, quote: string): Interpolation {
  const pieces: InterpolationPiece[] = [];
  let bytes = '';
  for (;;) {
    bytes += takeBytes(s, quote === '"' ? PLAIN_INTERPOLATED_RUN : RAW_INTERPOLATED_RUN);
    if (s.accept('\\')) {
      bytes += s.accept('$') ? '$' : escapedBytes(s);
      continue;
    }
    pieces.push({ bytes, tokens: undefined });
    bytes = '';
    if (s.accept(quote)) return interpolation(pieces);
    if (!s.accept('$(')) s.abort(start, UNTERMINATED);
    pieces.push(expressionPiece(s, s.offset, s.tokensUntil(')', start)));
  }
}

export function lexInterpolatedTokenString(s: TokenScanner, start: number): Interpolation {
  const pieces: InterpolationPiece[] = [];
  let textStart = s.offset;
  const tokens = s.tokensUntil('}', start);
  for (let index = 0; index < tokens.length; index++) {
    const { kind, loc } = tokens[index];
    if (kind !== '$' || s.text[loc.offset + 1] !== '(') continue;
    const first = index + 2;
    index++;
    for (let depth = 1; depth > 0; ) {
      if (++index === tokens.length) s.abort(loc.offset, 'this `$(` is never closed');
      if (tokens[index].kind === '(') depth++;
      else if (tokens[index].kind === ')') depth--;
    }
    pieces.push({ bytes: bytesBetween(s, textStart, loc.offset), tokens: undefined });
    pieces.push(expressionPiece(s, loc.offset + 2, tokens.slice(first, index + 1)));
    textStart = tokens[index].loc.offset + 1;
  }
  return interpolation([...pieces, { bytes: bytesBetween(s, textStart, s.offset - 1), tokens: undefined }]);
}
