// Tokens, and the spellings of D's keywords and operators.
import type { Location } from '../source/source-file.ts';
import type { BasicTypeName, FloatLiteral, IntegerLiteral, Qualifier, StringLiteral } from './tree-expressions.ts';

// biome-ignore format: a table
export const BASIC_TYPES = [
  'void', 'bool', 'byte', 'ubyte', 'short', 'ushort', 'int', 'uint', 'long', 'ulong', 'cent', 'ucent',
  'char', 'wchar', 'dchar', 'float', 'double', 'real', 'ifloat', 'idouble', 'ireal', 'cfloat', 'cdouble', 'creal',
] as const;

/** `body` and `delete` are no longer reserved: the parser knows them by their place. */
// biome-ignore format: a table
export const KEYWORDS = [
  ...BASIC_TYPES,
  'abstract', 'alias', 'align', 'asm', 'assert', 'auto', 'break', 'case', 'cast', 'catch', 'class', 'const',
  'continue', 'debug', 'default', 'delegate', 'deprecated', 'do', 'else', 'enum', 'export', 'extern', 'false',
  'final', 'finally', 'for', 'foreach', 'foreach_reverse', 'function', 'goto', 'if', 'immutable', 'import', 'in',
  'inout', 'interface', 'invariant', 'is', 'lazy', 'macro', 'mixin', 'module', 'new', 'nothrow', 'null', 'out',
  'override', 'package', 'pragma', 'private', 'protected', 'public', 'pure', 'ref', 'return', 'scope', 'shared',
  'static', 'struct', 'super', 'switch', 'synchronized', 'template', 'this', 'throw', 'true', 'try', 'typeid',
  'typeof', 'union', 'unittest', 'version', 'while', 'with',
  '__FILE__', '__FILE_FULL_PATH__', '__MODULE__', '__LINE__', '__FUNCTION__', '__PRETTY_FUNCTION__',
  '__argTypes', '__gshared', '__parameters', '__traits', '__vector',
] as const;

// biome-ignore format: a table
export const OPERATORS = [
  '(', ')', '[', ']', '{', '}', ',', ';', ':', '?', '$', '@', '#', '.', '..', '...', '=', '==', '=>', '!', '!=',
  '<', '<=', '<<', '<<=', '>', '>=', '>>', '>>=', '>>>', '>>>=', '+', '+=', '++', '-', '-=', '--', '*', '*=',
  '/', '/=', '%', '%=', '&', '&=', '&&', '|', '|=', '||', '^', '^=', '^^', '^^=', '~', '~=',
] as const;

export type Keyword = (typeof KEYWORDS)[number];
export type Operator = (typeof OPERATORS)[number];
/** A keyword or an operator is its own kind. Character literals are integers. An `invalid` one has an error. */
export type TokenKind =
  Keyword | Operator | 'identifier' | 'integer' | 'float literal' | 'string' | 'interpolated' | 'invalid' | 'eof';

/** Literal text, or the source text of an embedded expression with its tokens, which end in an `eof`. */
export interface InterpolationPiece {
  readonly bytes: string;
  readonly tokens: readonly Token[] | undefined;
}
export interface Interpolation {
  readonly kind: 'interpolated';
  readonly pieces: readonly InterpolationPiece[];
}
export type Literal = IntegerLiteral | FloatLiteral | StringLiteral | Interpolation;

export interface Token {
  readonly kind: TokenKind;
  /** As written in the source. */
  readonly text: string;
  readonly loc: Location;
  /** The value of a number, character or string. */
  readonly literal: Literal | undefined;
}

const BASIC_TYPE_SET: ReadonlySet<string> = new Set(BASIC_TYPES);

export function isBasicType(kind: TokenKind): kind is BasicTypeName {
  return BASIC_TYPE_SET.has(kind);
}

export function isQualifier(kind: string): kind is Qualifier {
  return kind === 'const' || kind === 'immutable' || kind === 'shared' || kind === 'inout';
}

const LONGEST_QUOTED = 40;

/** For messages. */
export function describeToken({ kind, text }: Token): string {
  if (kind === 'eof') return 'the end of the source';
  const shown = text.split('\n', 1)[0].slice(0, LONGEST_QUOTED);
  return `\`${shown}${shown === text ? '' : '...'}\``;
}

/** These go on with what came before. */
const CONTINUING_WORDS: ReadonlySet<string> = new Set(['catch', 'finally', 'in', 'is', 'out', 'body']);

/** Whether a statement or a declaration is likely to start with the token. */
export function startsConstruct({ kind, text, literal }: Token): boolean {
  if (kind === '@' || kind === '++' || kind === '--' || kind === '#') return true;
  return !literal && kind !== 'invalid' && /^[\p{L}_]/u.test(text) && !CONTINUING_WORDS.has(text);
}
