// Parses types, and the names and template arguments that they share with expressions.
import type { Cursor } from './cursor.ts';
import {
  isBareQualifier,
  isSingleTokenValue,
  isWholeType,
  startsMemberOfType,
  startsTemplateArguments,
} from './lookahead.ts';
import { parseFunctionAttributes, parseQualifiers } from './parse-attributes.ts';
import { parseAssign, parseIndex } from './parse-expressions.ts';
import { parseParameters } from './parse-parameters.ts';
import { parseMixinArguments, parsePrimary, parseTraits, parseTypeof } from './parse-primary.ts';
import { isBasicType, isQualifier } from './token.ts';
import type { Expression, FunctionTypeSyntax, Identifier, Member } from './tree.ts';

export function parseTypeOrExpression(p: Cursor): Expression {
  return isWholeType(p) ? parseType(p) : parseAssign(p);
}

export function parseType(p: Cursor): Expression {
  return parseQualified(p, parseUnqualifiedType);
}

/** Qualifiers without parentheses apply to all that `parse` reads. */
export function parseQualified(p: Cursor, parse: (p: Cursor) => Expression): Expression {
  if (!isBareQualifier(p, p.index)) return parse(p);
  const { loc } = p;
  const qualifiers = parseQualifiers(p);
  return qualifiers.reduceRight<Expression>(
    (type, qualifier) => ({ kind: 'qualifiedType', loc: p.since(loc), qualifier, type }),
    parse(p),
  );
}

function parseUnqualifiedType(p: Cursor): Expression {
  p.enter();
  return p.leave(parseTypeSuffixes(p, parseBasicType(p)));
}

/** A type without its `*`, `[]`, `function` and `delegate` suffixes. */
export function parseBasicType(p: Cursor): Expression {
  const { kind, loc } = p.token;
  if (kind === 'identifier' || kind === '.') return parseMembersOfType(p, parseIdentifier(p));
  if (isBasicType(kind)) {
    p.next();
    if (kind === 'long' && p.at('long')) p.fail('D has no `long long`: `long` has 64 bits');
    if (kind === 'long' && p.at('double')) p.fail('D has no `long double`: use `real`');
    return { kind: 'basicType', loc, name: kind };
  }
  if (isQualifier(kind)) {
    p.next();
    return p.spanning(loc, { kind: 'qualifiedType', loc, qualifier: kind, type: p.parenthesized(parseType) });
  }
  switch (kind) {
    case 'typeof':
      return parseMembersOfType(p, parseTypeof(p));
    case '__traits':
      return parseMembersOfType(p, parseTraits(p));
    case 'mixin':
      return parseMembersOfType(p, p.spanning(loc, { kind, loc, arguments: parseMixinArguments(p) }));
    case 'this':
    case 'super':
      p.next();
      return parseMembersOfType(p, { kind, loc });
    case '__vector':
      p.next();
      return p.spanning(loc, { kind: 'vectorType', loc, array: p.parenthesized(parseType) });
    default:
      return p.expected('a type');
  }
}

function parseMembersOfType(p: Cursor, first: Expression): Expression {
  let type = first;
  while (p.at('.') || startsMemberOfType(p, p.index)) {
    type = p.at('.') ? parseMember(p, type) : parseIndex(p, type, parseTypeOrExpression);
  }
  return type;
}

export function parseTypeSuffixes(p: Cursor, basic: Expression): Expression {
  let type = basic;
  for (;;) {
    const { kind, loc } = p.token;
    if (kind === '[') type = parseIndex(p, type, parseTypeOrExpression);
    else if (p.accept('*')) type = p.spanning(basic.loc, { kind: 'pointerType', loc, target: type });
    else if (kind === 'function' || kind === 'delegate') {
      p.next();
      type = parseFunctionType(p, type, kind);
    } else return type;
  }
}

/** From the parameters on. */
export function parseFunctionType(
  p: Cursor,
  returnType: Expression,
  keyword: FunctionTypeSyntax['keyword'],
): FunctionTypeSyntax {
  const { loc } = p;
  const { parameters, variadic } = parseParameters(p);
  const attributes = parseFunctionAttributes(p, []);
  for (const attribute of attributes) {
    if (attribute.kind !== 'storage') p.report('a type cannot have user-defined attributes', attribute.loc);
    else if (keyword === 'function' && (isQualifier(attribute.name) || attribute.name === 'return')) {
      p.report(`a function pointer has no context that could be \`${attribute.name}\``, attribute.loc);
    }
  }
  return p.spanning(returnType.loc, {
    kind: 'functionType',
    loc,
    keyword,
    returnType,
    parameters,
    variadic,
    attributes,
  });
}

export function parseIdentifier(p: Cursor): Identifier {
  const { loc } = p;
  const global = p.accept('.');
  const name = p.name();
  return p.spanning(loc, { kind: 'identifier', loc, name, global, templateArguments: parseTemplateArguments(p) });
}

/** From the dot on. */
export function parseMember(p: Cursor, base: Expression): Member {
  const { loc } = p.next();
  const name = p.name('a name after `.`');
  return p.spanning(base.loc, { kind: 'member', loc, base, name, templateArguments: parseTemplateArguments(p) });
}

function parseTemplateArguments(p: Cursor): Expression[] | undefined {
  if (!startsTemplateArguments(p, p.index)) return undefined;
  p.next();
  const values = p.at('(')
    ? p.parenthesizedList(parseTypeOrExpression)
    : [parseSingleArgument(p, 'a template argument after `!`')];
  if (startsTemplateArguments(p, p.index)) p.fail('a second `!` needs parentheses, as in `a!(b!c)`');
  return values;
}

/** What may follow `!` or `@` without parentheses. */
export function parseSingleArgument(p: Cursor, what: string): Expression {
  const { kind, loc } = p.token;
  if (kind === 'identifier') return plainIdentifier(loc, p.next().text);
  if (isBasicType(kind) || kind === '__vector') return parseBasicType(p);
  return isSingleTokenValue(kind) ? parsePrimary(p) : p.expected(what);
}

export function plainIdentifier(loc: Identifier['loc'], name: string): Identifier {
  return { kind: 'identifier', loc, name, global: false, templateArguments: undefined };
}

/** After a declared name. */
export function rejectCStyleArray(p: Cursor, name: string): void {
  if (p.at('[')) p.fail(`D has no C-style arrays: put the brackets on the type, as in \`int[4] ${name}\``);
}
