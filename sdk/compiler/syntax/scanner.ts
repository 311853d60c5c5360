// The lexer's place in the source text, its errors, and the classes of characters.
import type { Code } from '../source/codes.ts';
import { type Diagnostic, errorAt, fail } from '../source/diagnostic.ts';
import type { Location, SourceFile } from '../source/source-file.ts';

export const REST_OF_LINE = /[^\n\u2028\u2029]*/y;
const CODE_AFTER_LITERAL = /[\s)\],;]*(?:(?<=[\s;,])\/\/.*)?$/;
const LONGEST_CODE_AFTER_LITERAL = 200;
const END_MARKS = ['\0', '\x1a'];
const IDENTIFIER = /[\p{ID_Start}_][\p{ID_Continue}]*/uy;

export abstract class Scanner {
  protected readonly errors: Diagnostic[] = [];
  /** The source up to its first end-of-file character. */
  readonly text: string;
  offset = 0;

  constructor(readonly file: SourceFile) {
    this.text = END_MARKS.reduce((text, mark) => text.split(mark, 1)[0], file.text);
  }

  /** From `start` up to here. */
  locAt(start: number, end = this.offset): Location {
    return { file: this.file, offset: start, start, end };
  }

  /** Records an error that leaves the rest of the text readable. */
  report(offset: number, message: string, code: Code = 'bad-literal'): void {
    this.errors.push(errorAt(code, this.locAt(offset, Math.max(offset, this.offset)), message));
  }

  /** Gives up on a token whose end cannot be found. */
  abort(offset: number, message: string, code: Code = 'unterminated'): never {
    return fail(code, this.locAt(offset, this.endOfOpenLiteral(offset)), message);
  }

  /** Where a literal that lacks its closing quote probably ends: before the `);` of `print("ready);`. */
  endOfOpenLiteral(start: number): number {
    REST_OF_LINE.lastIndex = start;
    const line = REST_OF_LINE.exec(this.text)?.[0] ?? '';
    const text = line.slice(0, firstUnpairedBrace(line));
    const tail = text.slice(-LONGEST_CODE_AFTER_LITERAL);
    return start + Math.max(1, text.length - tail.length + tail.search(CODE_AFTER_LITERAL));
  }

  /** Consumes and returns what the sticky `pattern` matches here, which may be nothing. */
  take(pattern: RegExp): string {
    const start = this.offset;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return '';
    this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  takeIdentifier(): string {
    return this.take(IDENTIFIER);
  }

  /** Consumes and returns one whole character; nothing at the end. */
  takeCharacter(): string {
    const codePoint = this.text.codePointAt(this.offset);
    const character = codePoint === undefined ? '' : String.fromCodePoint(codePoint);
    this.offset += character.length;
    return character;
  }

  accept(expected: string): boolean {
    if (!this.text.startsWith(expected, this.offset)) return false;
    this.offset += expected.length;
    return true;
  }
}

function firstUnpairedBrace(line: string): number {
  const open: number[] = [];
  for (const { 0: brace, index } of line.matchAll(/[{}]/g)) {
    if (brace === '{') open.push(index);
    else if (open.pop() === undefined) return index;
  }
  return open[0] ?? line.length;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** An ASCII letter or the underscore. */
export function isLetter(code: number): boolean {
  return ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) || code === 0x5f;
}
