// Tells from the tokens of a broken declaration which names it was meant to declare.
import type { Cursor } from './cursor.ts';
import { MAX_NESTING } from './limits.ts';
import { isBasicType, isQualifier, type TokenKind } from './token.ts';
import type { InvalidDeclaration } from './tree.ts';

type Guess = Pick<InvalidDeclaration, 'names' | 'mayBeField'>;

// biome-ignore format: a table
const DECLARING_WORDS: ReadonlySet<TokenKind> = new Set([
  'alias', 'auto', 'class', 'enum', 'interface', 'ref', 'scope', 'static', 'struct', 'template', 'union', '__gshared',
]);
const ENDS_OF_TYPES: ReadonlySet<TokenKind> = new Set(['identifier', ']', ')', '*', 'integer', 'string', 'invalid']);
/** What these bring into scope is not in their text. */
const OPEN_ENDED: ReadonlySet<TokenKind> = new Set(['import', 'mixin', '#']);
// biome-ignore format: a table
const STATEMENT_WORDS: ReadonlySet<TokenKind> = new Set([
  'asm', 'assert', 'do', 'for', 'foreach', 'foreach_reverse', 'goto', 'if', 'return', 'switch', 'throw', 'try', 'while', 'with',
]);
const TYPE_WORDS: ReadonlySet<TokenKind> = new Set(['alias', 'class', 'enum', 'interface', 'template', 'unittest']);

function isPartOfType(kind: TokenKind): boolean {
  return kind === 'identifier' || isBasicType(kind);
}

function declares(kind: TokenKind): boolean {
  return DECLARING_WORDS.has(kind) || isBasicType(kind) || isQualifier(kind);
}

class Survey {
  readonly names: string[] = [];
  isOpenEnded = false;
  mayBeField = false;

  private depth = 0;

  constructor(
    private readonly p: Cursor,
    private readonly isLocal: boolean,
  ) {}

  /** Reads declarations, and gives up on none. */
  list(first: number, end: number, inEnum = false): void {
    if (++this.depth > MAX_NESTING) this.isOpenEnded = true;
    else for (let index = first; index < end; ) index = this.declaration(index, end, inEnum);
    this.depth--;
  }

  private declaration(first: number, end: number, inEnum: boolean): number {
    const { p, names } = this;
    const known = names.length;
    const seen = new Set<TokenKind>();
    let inValue = false;
    let index = first;
    for (; index < end && p.kindAt(index) !== ';'; index = (p.closers[index] || index) + 1) {
      const kind = p.kindAt(index);
      const isNamed = names.length > known;
      if (kind === '=' || kind === ',') inValue = kind === '=';
      if (inValue) continue;
      if (kind === '{') return this.braces(index, end, seen, isNamed);
      if (kind === 'this') this.specialMember(index, seen);
      if (kind === 'identifier' && this.isName(index, first, inEnum || isNamed)) names.push(p.tokens[index].text);
      this.isOpenEnded ||= OPEN_ENDED.has(kind);
      seen.add(kind);
    }
    const declaresType = [...seen].some((kind) => TYPE_WORDS.has(kind) || kind === 'static');
    this.mayBeField ||= !declaresType && !inEnum && [...seen].some(isPartOfType);
    // `int = 1;` has lost its name.
    this.isOpenEnded ||= names.length === known && declares(p.kindAt(first)) && !seen.has('assert');
    return index + 1;
  }

  /** The members of `static if (a) { }` and of `enum { }` belong to the scope around them. */
  private braces(open: number, end: number, seen: ReadonlySet<TokenKind>, isNamed: boolean): number {
    const close = this.p.closers[open] || end;
    const isBody = ['unittest', 'invariant', 'in', 'out', 'do'] as const;
    if (isNamed || isBody.some((kind) => seen.has(kind))) return close + 1;
    // `int (int a) { }` has lost its name.
    if (seen.has('(') && [...seen].some(isBasicType)) this.isOpenEnded = true;
    else this.list(open + 1, close, seen.has('enum'));
    return close + 1;
  }

  private specialMember(index: number, seen: ReadonlySet<TokenKind>): void {
    const { p } = this;
    if (seen.has('alias')) this.isOpenEnded = true;
    else if (p.kindAt(index - 1) === '~') this.names.push('__dtor');
    else if (p.kindAt(index + 1) !== '.') this.names.push(p.kindAt(index + 2) === 'this' ? '__postblit' : '__ctor');
  }

  private isName(index: number, first: number, inList: boolean): boolean {
    const { p } = this;
    if (index === first)
      return inList || (p.kindAt(index + 1) === '(' && (!this.isLocal || p.kindAt(p.after(index + 1)) === '{'));
    const before = p.kindAt(index - 1);
    if (before === ',') return inList;
    const isType = ['identifier', '*', '!', '.'].includes(p.kindAt(index + 1)) && !isBasicType(before);
    return (declares(before) && !isType) || ENDS_OF_TYPES.has(before) || isBasicType(before);
  }
}

/** For the tokens from `first` up to `end`. */
export function guessDeclared(p: Cursor, first: number, end: number, isLocal: boolean): Guess {
  const survey = new Survey(p, isLocal);
  if (!isLocal || !(STATEMENT_WORDS.has(p.kindAt(first)) || p.kindAt(first) === '{')) survey.list(first, end);
  return { names: survey.isOpenEnded ? undefined : survey.names, mayBeField: survey.mayBeField };
}
