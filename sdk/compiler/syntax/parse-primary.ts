// Parses the operands of expressions: names, literals, and the forms that start with a keyword.
import { notImplemented } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { isBareQualifier, parenthesesHoldType, startsFunctionLiteral, startsMemberOfType } from './lookahead.ts';
import { parseAnonymousClass } from './parse-aggregates.ts';
import { parseArguments, parseAssign, parseExpression } from './parse-expressions.ts';
import { parseFunctionLiteral } from './parse-functions.ts';
import { parseTemplateParameter } from './parse-templates.ts';
import { parseBasicType, parseIdentifier, parseQualified, parseType, parseTypeOrExpression } from './parse-types.ts';
import { isBasicType, isQualifier, type Literal } from './token.ts';
import type { ArrayLiteral, Assert, Expression, Is, IsKeyword, New, Traits } from './tree.ts';

// biome-ignore format: a table
const IS_KEYWORDS: readonly IsKeyword[] = [
  'struct', 'union', 'class', 'interface', 'enum', '__vector', 'function', 'delegate', 'super', 'return',
  '__parameters', 'module', 'package', '__argTypes', 'const', 'immutable', 'shared', 'inout',
];

export function parsePrimary(p: Cursor): Expression {
  return p.spanning(p.loc, parseUnspannedPrimary(p));
}

function parseUnspannedPrimary(p: Cursor): Expression {
  const { kind, loc, literal } = p.token;
  if (literal) return parseLiteral(p, literal);
  switch (kind) {
    case 'identifier':
      return p.peek(1) === '=>' ? parseFunctionLiteral(p) : parseIdentifier(p);
    case '(':
      return startsFunctionLiteral(p) ? parseFunctionLiteral(p) : parseParenthesized(p);
    case '.':
      return parseIdentifier(p);
    case '[':
      return parseArrayLiteral(p, parseAssign);
    case 'this':
    case 'super':
    case 'null':
      p.next();
      return { kind, loc };
    case '$':
      p.next();
      return { kind: 'dollar', loc };
    case 'true':
    case 'false':
      p.next();
      return { kind: 'integer', loc, value: kind === 'true' ? 1n : 0n, type: 'bool' };
    case 'assert':
      p.next();
      p.expect('(', 'after `assert`');
      return parseAssertArguments(p, loc);
    case 'is':
      return parseIs(p);
    case 'new':
      return parseNew(p, undefined);
    case 'typeid':
      p.next();
      return { kind, loc, operand: p.parenthesized(parseTypeOrExpression) };
    case 'import':
      p.next();
      return { kind: 'importFile', loc, path: p.parenthesized(parseAssign) };
    case 'typeof':
      return parseTypeof(p);
    case '__traits':
      return parseTraits(p);
    case 'mixin':
      return { kind, loc, arguments: parseMixinArguments(p) };
    case '__vector':
      return parseBasicType(p);
    case '__FILE__':
    case '__FILE_FULL_PATH__':
    case '__MODULE__':
    case '__LINE__':
    case '__FUNCTION__':
    case '__PRETTY_FUNCTION__':
      p.next();
      return { kind: 'special', loc, keyword: kind };
    default:
      if (isBasicType(kind) || isQualifier(kind)) return parseTypeOperand(p);
      return startsFunctionLiteral(p) ? parseFunctionLiteral(p) : p.expected('an expression');
  }
}

function parseLiteral(p: Cursor, literal: Literal): Expression {
  const { loc } = p.next();
  if (literal.kind === 'string' && p.at('string')) p.fail('adjacent strings are not joined: put `~` between them');
  if (literal.kind !== 'interpolated') return literal;
  const parts = literal.pieces.map(({ bytes, tokens }) =>
    tokens ? { bytes, expression: p.parseEmbedded(tokens, parseTypeOrExpression) } : { bytes },
  );
  return { kind: 'interpolated', loc, parts };
}

/** The start of `int.max`, `int[4].init`, `int(1)` or `immutable S(1)`. */
function parseTypeOperand(p: Cursor): Expression {
  const bare = isBareQualifier(p, p.index);
  const type = parseQualified(p, parseBasicType);
  if (bare && !p.at('(')) p.expected('`(` after the type; a property is written `const(T).name`');
  return p.at('.') || p.at('(') || startsMemberOfType(p, p.index)
    ? type
    : p.expected('`.` or `(` after a type in an expression');
}

function parseParenthesized(p: Cursor): Expression {
  const isType = p.kindAt(p.after(p.index)) === '.' && parenthesesHoldType(p);
  return { kind: 'parenthesized', loc: p.loc, inner: p.parenthesized(isType ? parseType : parseExpression) };
}

export function parseArrayLiteral(p: Cursor, parseValue: (p: Cursor) => Expression): ArrayLiteral {
  const { loc } = p.next();
  const entries = p.listUntil(']', () => {
    const first = parseValue(p);
    return p.accept(':') ? { key: first, value: parseValue(p) } : { key: undefined, value: first };
  });
  const odd = entries.find(({ key }) => !key !== !entries[0].key);
  if (odd && parseValue === parseAssign)
    p.report('either every entry of a literal has a key, or none has', odd.value.loc);
  return { kind: 'array', loc: p.since(loc), entries };
}

/** `condition, message)`, as in an `assert`, a contract or an invariant. */
export function parseAssertArguments(p: Cursor, loc: Location): Assert {
  const condition = parseAssign(p);
  const message = p.accept(',') && !p.at(')') ? parseAssign(p) : undefined;
  if (message) p.accept(',');
  p.expect(')');
  return p.spanning(loc, { kind: 'assert', loc, condition, message });
}

export function parseTypeof(p: Cursor): Expression {
  const { loc } = p.next();
  const operand = p.parenthesized(() => (p.accept('return') ? undefined : parseExpression(p)));
  return { kind: 'typeof', loc: p.since(loc), operand };
}

export function parseTraits(p: Cursor): Traits {
  const { loc } = p.next();
  p.expect('(', 'after `__traits`');
  const name = p.name('the name of a trait');
  if (!p.at(')')) p.expect(',');
  return p.spanning(loc, { kind: 'traits', loc, name, arguments: p.listUntil(')', parseTypeOrExpression) });
}

/** From the `mixin` on. */
export function parseMixinArguments(p: Cursor): Expression[] {
  p.next();
  return p.parenthesizedList(parseTypeOrExpression);
}

function parseIs(p: Cursor): Is {
  const { loc } = p.next();
  p.expect('(', 'after `is`');
  const type = parseType(p);
  if (p.at('(')) p.fail('`is` takes a type: to test an expression, write `is(typeof(...))`');
  const name = p.optionalName();
  const relation = p.accept(':') ? ':' : p.accept('==') ? '==' : undefined;
  const keyword =
    relation === '==' && (p.peek(1) === ')' || p.peek(1) === ',') ? IS_KEYWORDS.find((word) => p.at(word)) : undefined;
  if (keyword) p.next();
  const pattern = relation && !keyword ? parseType(p) : undefined;
  if (!p.at(')') && !(pattern && p.accept(','))) p.expected('`)` to close the `is` expression');
  const parameters = p.listUntil(')', parseTemplateParameter);
  return { kind: 'is', loc, type, name, relation, pattern, keyword, parameters };
}

export function parseNew(p: Cursor, outer: Expression | undefined): New {
  const { loc } = p.next();
  if (p.at('(')) notImplemented(loc, 'placement `new`; use `core.lifetime.emplace`');
  if (p.accept('class')) {
    const values = p.at('(') ? parseArguments(p) : [];
    return { kind: 'new', loc, type: parseAnonymousClass(p, loc), arguments: values, outer };
  }
  const type = parseType(p);
  return { kind: 'new', loc, type, arguments: p.at('(') ? parseArguments(p) : [], outer };
}
