// Source text, places in it, and their translation to lines and columns.

/** Offsets in a text. `end` is the first one after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Location extends Span {
  readonly file: SourceFile;
  /** The place in the span that messages and debug information name: the `(` of `f(x)`, the `=` of `a = b`. */
  readonly offset: number;
}

/** What the user is told: 1-based, and after `#line` directives. */
export interface Position {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** From the physical line `lineIndex` on, lines count from `line` and belong to `path`. */
interface Numbering {
  readonly lineIndex: number;
  readonly line: number;
  readonly path: string;
}

const LINE_BREAK = /[\n\u2028\u2029]/g;

export class SourceFile {
  /** CRLF and CR are already LF here, as D reads them even inside string literals. */
  readonly text: string;
  private readonly numberings: [Numbering, ...Numbering[]];
  private cachedLineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    text: string,
    firstLine = 1,
    /** The `mixin` that made this text. */
    readonly origin?: Location,
  ) {
    this.text = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
    this.numberings = [{ lineIndex: 0, line: firstLine, path }];
  }

  locate(start: number, end = start): Location {
    return { file: this, offset: start, start, end };
  }

  /** Records a `#line` directive that ends on the line of `offset`. Lexing a file again adds nothing. */
  renumberAfter(offset: number, line: number, path: string | undefined): void {
    const lineIndex = this.lineIndexAt(offset) + 1;
    const last = this.numberingAt(Number.POSITIVE_INFINITY);
    if (lineIndex > last.lineIndex) this.numberings.push({ lineIndex, line, path: path ?? last.path });
  }

  positionAt(offset: number): Position {
    const lineIndex = this.lineIndexAt(offset);
    const numbering = this.numberingAt(lineIndex);
    const column = offset - (this.lineStarts()[lineIndex] ?? 0) + 1;
    return { path: numbering.path, line: numbering.line + lineIndex - numbering.lineIndex, column };
  }

  lineStartAt(offset: number): number {
    return this.lineStarts()[this.lineIndexAt(offset)] ?? 0;
  }

  /** The line that holds `offset`, without its line break. */
  lineTextAt(offset: number): string {
    const starts = this.lineStarts();
    const lineIndex = this.lineIndexAt(offset);
    return this.text.slice(starts[lineIndex], (starts[lineIndex + 1] ?? this.text.length + 1) - 1);
  }

  private numberingAt(lineIndex: number): Numbering {
    return this.numberings.findLast((numbering) => numbering.lineIndex <= lineIndex) ?? this.numberings[0];
  }

  /** Built on first use: most files never need a line number. */
  private lineStarts(): readonly number[] {
    this.cachedLineStarts ??= [0, ...Array.from(this.text.matchAll(LINE_BREAK), (match) => match.index + 1)];
    return this.cachedLineStarts;
  }

  private lineIndexAt(offset: number): number {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

export function positionOf(loc: Location): Position {
  return loc.file.positionAt(loc.offset);
}

/** For a place in the text of a mixin, the outermost `mixin`, which is in a file that can be opened. */
export function writtenLocation(loc: Location): Location {
  return loc.file.origin ? writtenLocation(loc.file.origin) : loc;
}

/** `file(line,column)` */
export function formatLocation(loc: Location): string {
  const { path, line, column } = positionOf(loc);
  return `${path}(${line},${column})`;
}
