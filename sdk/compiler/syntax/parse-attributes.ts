// Parses attributes and storage classes, and rejects those that repeat or contradict each other.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { isBareQualifier, isFunctionAttribute, startsEnumDeclaration } from './lookahead.ts';
import { parseArguments, parseAssign } from './parse-expressions.ts';
import { parseIdentifier, parseSingleArgument, parseTypeOrExpression } from './parse-types.ts';
import { isQualifier } from './token.ts';
import type { Attribute, Expression, Linkage, LinkageAttribute, Pragma, Qualifier, StorageClass } from './tree.ts';

const BUILT_IN_ATTRIBUTES: ReadonlyMap<string, StorageClass> = new Map([
  ['disable', '@disable'],
  ['live', '@live'],
  ['nogc', '@nogc'],
  ['property', '@property'],
  ['safe', '@safe'],
  ['system', '@system'],
  ['trusted', '@trusted'],
  ['__future', '@future'],
]);
/** At most one of each group may be given. */
const EXCLUSIVE_GROUPS: readonly (readonly StorageClass[])[] = [
  ['const', 'immutable'],
  ['shared', '__gshared'],
  ['@safe', '@system', '@trusted'],
  ['in', 'const'],
  ['in', 'scope'],
  ['in', 'out', 'lazy'],
  ['ref', 'out', 'lazy'],
];
const LINKAGES: readonly Linkage[] = ['D', 'C', 'C++', 'Windows', 'System', 'Objective-C'];

export function hasStorage(attributes: readonly Attribute[], name: StorageClass): boolean {
  return attributes.some((attribute) => attribute.kind === 'storage' && attribute.name === name);
}

function checkStorage(p: Cursor, earlier: StorageClass, added: StorageClass, loc: Location): void {
  if (earlier === added) p.report(`redundant attribute \`${added}\``, loc, 'attribute');
  else if (conflicts(earlier, added))
    p.report(`attribute \`${added}\` conflicts with \`${earlier}\``, loc, 'attribute');
}

/** D takes `const enum x`, but not `enum const x`. */
function conflicts(earlier: StorageClass, added: StorageClass): boolean {
  if (earlier === 'enum') return added === 'const' || added === 'immutable';
  return EXCLUSIVE_GROUPS.some((group) => group.includes(earlier) && group.includes(added));
}

/** Consumes the keyword of `name` and adds it to `storage`. */
export function takeStorage<T extends StorageClass>(p: Cursor, storage: T[], name: T): void {
  const { loc } = p.next();
  for (const earlier of storage) checkStorage(p, earlier, name, loc);
  if (!storage.includes(name)) storage.push(name);
}

/** Qualifiers that no parenthesis follows. */
export function parseQualifiers(p: Cursor): Qualifier[] {
  const qualifiers: Qualifier[] = [];
  for (let kind = p.peek(); isQualifier(kind) && p.peek(1) !== '('; kind = p.peek()) takeStorage(p, qualifiers, kind);
  return qualifiers;
}

function checkAgainst(p: Cursor, attributes: readonly Attribute[], added: Attribute): void {
  const { loc } = added;
  for (const earlier of attributes) {
    if (earlier.kind === 'storage' && added.kind === 'storage') checkStorage(p, earlier.name, added.name, loc);
    else if (earlier.kind === 'visibility' && added.kind === 'visibility') {
      if (earlier.level === added.level) p.report(`redundant visibility \`${added.level}\``, loc, 'attribute');
      else p.report(`visibility \`${added.level}\` conflicts with \`${earlier.level}\``, loc, 'attribute');
    } else if (earlier.kind === 'linkage' && added.kind === 'linkage') {
      if (earlier.linkage !== added.linkage) {
        p.report(`\`extern(${added.linkage})\` conflicts with \`extern(${earlier.linkage})\``, loc, 'attribute');
      } else if (added.linkage !== 'C++' || p.peek(-2) === '++') {
        // A second `extern(C++, ...)` may add a namespace.
        p.report(`redundant \`extern(${added.linkage})\``, loc, 'attribute');
      }
    } else if (earlier.kind === added.kind && (added.kind === 'align' || added.kind === 'deprecated')) {
      p.report(`redundant attribute \`${added.kind}\``, loc, 'attribute');
    }
  }
}

/** The attributes before a declaration. Inside a function there is no visibility, and `pragma` is a statement. */
export function parseLeadingAttributes(p: Cursor, local: boolean): Attribute[] {
  const attributes: Attribute[] = [];
  for (;;) {
    const attribute = parseStorageAttribute(p) ?? (local ? undefined : parseMemberAttribute(p));
    if (!attribute) return attributes;
    checkAgainst(p, attributes, attribute);
    attributes.push(attribute);
  }
}

function storageAttribute(p: Cursor, name: StorageClass): Attribute {
  return { kind: 'storage', loc: p.next().loc, name };
}

/** `static` is part of these constructs, and no attribute of them. */
function startsStaticConstruct(p: Cursor): boolean {
  return ['if', 'assert', 'foreach', 'foreach_reverse'].includes(p.peek(1)) || startsStaticSpecial(p, 0);
}

/** Whether `static this` or `static ~this` starts `distance` tokens from here. */
export function startsStaticSpecial(p: Cursor, distance: number): boolean {
  return p.peek(distance) === 'static' && (p.peek(distance + 1) === 'this' || p.peek(distance + 1) === '~');
}

function parseStorageAttribute(p: Cursor): Attribute | undefined {
  const { kind, loc } = p.token;
  switch (kind) {
    case 'const':
    case 'immutable':
    case 'inout':
    case 'shared': {
      const ownsStatic = kind === 'shared' && startsStaticSpecial(p, 1);
      return isBareQualifier(p, p.index) && !ownsStatic ? storageAttribute(p, kind) : undefined;
    }
    case 'static':
      return startsStaticConstruct(p) ? undefined : storageAttribute(p, kind);
    case 'enum':
      return startsEnumDeclaration(p) ? undefined : storageAttribute(p, kind);
    case 'extern':
      return p.peek(1) === '(' ? parseLinkage(p) : storageAttribute(p, kind);
    case 'abstract':
    case 'auto':
    case 'final':
    case 'nothrow':
    case 'override':
    case 'pure':
    case 'ref':
    case 'scope':
    case 'synchronized':
    case '__gshared':
      return storageAttribute(p, kind);
    case '@':
      return parseAtAttribute(p);
    case 'align':
      p.next();
      return {
        kind,
        loc,
        value: p.at('(') ? p.parenthesized(() => (p.accept('default') ? undefined : parseAssign(p))) : undefined,
      };
    case 'deprecated':
      return parseDeprecated(p);
    default:
      return undefined;
  }
}

function parseMemberAttribute(p: Cursor): Attribute | undefined {
  const { kind, loc } = p.token;
  switch (kind) {
    case 'private':
    case 'package':
    case 'protected':
    case 'public':
    case 'export': {
      p.next();
      const packageName =
        kind === 'package' && p.at('(') ? p.parenthesized(() => p.dottedName('a package name')) : undefined;
      return { kind: 'visibility', loc, level: kind, packageName };
    }
    case 'pragma':
      return parsePragma(p);
    default:
      return undefined;
  }
}

export function parseDeprecated(p: Cursor): Attribute {
  const { loc } = p.next();
  return { kind: 'deprecated', loc, message: p.at('(') ? p.parenthesized(parseAssign) : undefined };
}

export function parsePragma(p: Cursor): Pragma {
  const { loc } = p.next();
  p.expect('(', 'after `pragma`');
  const name = p.name('the name of a pragma');
  if (!p.at(')')) p.expect(',');
  return { kind: 'pragma', loc, name, arguments: p.listUntil(')', parseTypeOrExpression) };
}

export function parseAtAttribute(p: Cursor): Attribute {
  const { loc } = p.next();
  if (p.at('(')) {
    const values = p.parenthesizedList(parseTypeOrExpression);
    if (values.length === 0) p.report('`@()` needs at least one attribute', loc);
    return { kind: 'user', loc, values };
  }
  if (!p.at('identifier'))
    return { kind: 'user', loc, values: [parseSingleArgument(p, 'an attribute after `@` (keywords take no `@`)')] };
  const name = BUILT_IN_ATTRIBUTES.get(p.token.text);
  if (name) {
    p.next();
    return { kind: 'storage', loc, name };
  }
  const callee = parseIdentifier(p);
  const value: Expression = p.at('(')
    ? p.spanning(callee.loc, { kind: 'call', loc: callee.loc, callee, arguments: parseArguments(p) })
    : callee;
  return { kind: 'user', loc, values: [value] };
}

function parseLinkage(p: Cursor): LinkageAttribute {
  const { loc } = p.next();
  p.next();
  let written = '';
  while (p.at('identifier') || p.at('++') || p.at('-')) written += p.next().text;
  const linkage =
    LINKAGES.find((name) => name === (written || 'D')) ??
    p.fail(`\`${written}\` is not a linkage: there are ${LINKAGES.join(', ')}`);
  let namespaces: string[] = [];
  let namespaceValues: Expression[] = [];
  if (linkage !== 'C++' || !p.accept(',') || p.accept('class') || p.accept('struct')) p.expect(')');
  else if (p.at('identifier')) {
    namespaces = p.dottedName('a namespace');
    p.expect(')');
  } else namespaceValues = p.listUntil(')', parseAssign);
  return { kind: 'linkage', loc, linkage, namespaces, namespaceValues };
}

/** The attributes after a parameter list. They must agree with the function's `leading` ones. */
export function parseFunctionAttributes(p: Cursor, leading: readonly Attribute[]): Attribute[] {
  const attributes: Attribute[] = [];
  for (let kind = p.peek(); kind === '@' || isFunctionAttribute(kind); kind = p.peek()) {
    const attribute = kind === '@' ? parseAtAttribute(p) : storageAttribute(p, kind);
    checkAgainst(p, leading, attribute);
    checkAgainst(p, attributes, attribute);
    attributes.push(attribute);
  }
  return attributes;
}
