// Parses structs, unions, classes, interfaces and enums.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { parseAtAttribute, parseDeprecated } from './parse-attributes.ts';
import { parseScopeBlock } from './parse-declarations.ts';
import { parseAssign } from './parse-expressions.ts';
import { parseConstraint, parseOptionalTemplateParameters, templated } from './parse-templates.ts';
import { parseBasicType, parseType } from './parse-types.ts';
import type {
  AggregateDeclaration,
  Attribute,
  Declaration,
  EnumDeclaration,
  EnumMemberSyntax,
  Expression,
} from './tree.ts';

export function parseAggregate(p: Cursor, keyword: AggregateDeclaration['keyword']): Declaration {
  const first = p.next().loc;
  const inherits = keyword === 'class' || keyword === 'interface';
  const name = inherits || !p.at('{') ? p.name(`the name of the ${keyword}`) : undefined;
  const loc = p.since(first);
  const parameters = parseOptionalTemplateParameters(p);
  let constraint = parseConstraint(p, parameters);
  if (p.at(':') && !inherits) p.fail(`a ${keyword} cannot inherit: only classes and interfaces can`);
  const bases = p.accept(':') ? parseBases(p) : [];
  if (constraint && p.at('if')) p.report('a template has only one constraint');
  constraint = parseConstraint(p, parameters) ?? constraint;
  const members = p.accept(';') ? undefined : parseScopeBlock(p);
  return templated({ kind: 'aggregate', loc, keyword, name, bases, members }, name ?? '', parameters, constraint);
}

function parseBases(p: Cursor): Expression[] {
  const bases = [parseBasicType(p)];
  while (p.accept(',')) bases.push(parseBasicType(p));
  return bases;
}

/** After `new class (arguments)`. */
export function parseAnonymousClass(p: Cursor, loc: Location): AggregateDeclaration {
  const bases = p.at('{') ? [] : parseBases(p);
  return { kind: 'aggregate', loc, keyword: 'class', name: undefined, bases, members: parseScopeBlock(p) };
}

export function parseEnum(p: Cursor): EnumDeclaration {
  const first = p.next().loc;
  const name = p.optionalName();
  const loc = p.since(first);
  const base = p.accept(':') ? parseType(p) : undefined;
  if (name && p.accept(';')) return { kind: 'enum', loc, name, base, members: undefined };
  p.expect('{', 'and the members of the enum');
  return { kind: 'enum', loc, name, base, members: p.listUntil('}', () => parseEnumMember(p, !name && !base)) };
}

function parseEnumMember(p: Cursor, mayHaveType: boolean): EnumMemberSyntax {
  const attributes: Attribute[] = [];
  while (p.at('@') || p.at('deprecated')) {
    const attribute = p.at('@') ? parseAtAttribute(p) : parseDeprecated(p);
    if (attribute.kind === 'storage' && attribute.name !== '@disable') {
      p.report(`an enum member cannot be \`${attribute.name}\``, attribute.loc);
    }
    attributes.push(attribute);
  }
  const untyped = p.at('identifier') && ['=', ',', '}', ';', 'eof'].includes(p.peek(1));
  const type = untyped ? undefined : parseType(p);
  const { loc } = p;
  const name = p.name('the name of the enum member');
  const value = p.accept('=') ? parseAssign(p) : undefined;
  if (type && !mayHaveType) {
    p.fail('only the members of an anonymous enum without a base type can have types: is a `,` missing?', loc);
  }
  if (type && !value) p.report('an enum member with a type needs a value', loc);
  return { loc, name, attributes, type, value };
}
