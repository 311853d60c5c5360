// Parses lists of declarations, the attributes that wrap them, imports and conditional compilation.
import type { Location, Span } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { parseAggregate, parseEnum } from './parse-aggregates.ts';
import { parseLeadingAttributes, startsStaticSpecial } from './parse-attributes.ts';
import { parseAssign } from './parse-expressions.ts';
import {
  parseAllocator,
  parseInvariant,
  parseLifetimeMember,
  parseStaticLifetimeMember,
  parseUnittest,
} from './parse-functions.ts';
import { parseForeachHead } from './parse-parameters.ts';
import { parseMixinArguments } from './parse-primary.ts';
import { parseBlock } from './parse-statements.ts';
import { parseTemplate, parseTemplateMixin } from './parse-templates.ts';
import { parseTypeOrExpression } from './parse-types.ts';
import { parseAlias, parseAliasReassignment, parseVariablesOrFunction } from './parse-variables.ts';
import { type ListGrammar, recovering } from './recovery.ts';
import { isBasicType, isQualifier } from './token.ts';
import type {
  Attribute,
  Attributed,
  Condition,
  Declaration,
  Expression,
  ImportBinding,
  ImportDeclaration,
  StaticAssert,
} from './tree.ts';

const MEMBERS: ListGrammar<Declaration[]> = {
  isLocal: false,
  parse: parseMember,
  standIn: (invalid) => [invalid],
  parseBraces: parseBracesOfBroken,
};

export function parseBracesOfBroken(p: Cursor, holdMembers: boolean): void {
  if (holdMembers) parseScopeBlock(p);
  else parseBlock(p);
}

/** Up to a `}` or the end. */
export function parseMembers(p: Cursor): Declaration[] {
  const members: Declaration[] = [];
  while (!p.at('}') && !p.at('eof')) {
    for (const member of recovering(p, MEMBERS)) members.push(member);
  }
  return members;
}

/** The members of an aggregate or a template. */
export function parseScopeBlock(p: Cursor): Declaration[] {
  const { atModuleLevel } = p;
  p.atModuleLevel = false;
  const members = parseMemberBlock(p);
  p.atModuleLevel = atModuleLevel;
  return members;
}

function parseMemberBlock(p: Cursor): Declaration[] {
  const open = p.expect('{');
  const members = parseMembers(p);
  p.closeBrace(open);
  return members;
}

/** What an attribute or a condition applies to: a block, the rest of the scope, or one declaration. */
function parseGoverned(p: Cursor): Declaration[] {
  if (p.at('{')) return parseMemberBlock(p);
  if (p.accept(':')) return parseMembers(p);
  return p.at(';') ? p.expected('a declaration') : parseMember(p);
}

function parseMember(p: Cursor): Declaration[] {
  if (p.accept(';')) return [];
  p.enter();
  const { loc } = p;
  const attributes = parseLeadingAttributes(p, false);
  const last = attributes.at(-1);
  if (last?.kind === 'pragma' && p.accept(';')) return p.leave([attributed(loc, attributes, [])]);
  const governsMany = last && (p.at('{') || p.at(':'));
  const members = governsMany ? parseGoverned(p) : withExtent(p, loc, parseBareMember(p, attributes));
  return p.leave(withExtent(p, loc, wrap(loc, attributes, members)));
}

/** A declaration that is a statement. */
export function parseLocalDeclaration(p: Cursor): Declaration[] {
  const { loc } = p;
  const attributes = parseLeadingAttributes(p, true);
  return withExtent(p, loc, wrap(loc, attributes, withExtent(p, loc, parseCommonDeclaration(p, attributes, true))));
}

/** The declarations were just made, of all that was read since `first`. */
function withExtent(p: Cursor, first: Span, declarations: Declaration[]): Declaration[] {
  const made: { extent?: Span }[] = declarations;
  for (const declaration of made) declaration.extent ??= { start: first.start, end: p.end };
  return declarations;
}

function attributed(loc: Location, attributes: readonly Attribute[], members: readonly Declaration[]): Attributed {
  return { kind: 'attributed', loc, attributes, members };
}

function isVariableTemplate(member: Declaration): boolean {
  return member.kind === 'template' && member.shorthand && member.members[0].kind === 'variable';
}

/** The `enum` of `enum e(T) = 1;` moves inside the template, next to its variable. */
function wrap(loc: Location, attributes: readonly Attribute[], members: Declaration[]): Declaration[] {
  if (attributes.length === 0) return members;
  const manifest = attributes.find((attribute) => attribute.kind === 'storage' && attribute.name === 'enum');
  if (!manifest || !members.some(isVariableTemplate)) return [attributed(loc, attributes, members)];
  const constants = members.map((member) =>
    member.kind === 'template'
      ? { ...member, members: [attributed(manifest.loc, [manifest], member.members)] }
      : attributed(manifest.loc, [manifest], [member]),
  );
  return wrap(
    loc,
    attributes.filter((attribute) => attribute !== manifest),
    constants,
  );
}

/** A declaration outside functions, after its attributes. */
function parseBareMember(p: Cursor, leading: readonly Attribute[]): Declaration[] {
  const { kind, loc } = p.token;
  if (startsStaticSpecial(p, kind === 'shared' ? 1 : 0)) return [parseStaticLifetimeMember(p, leading)];
  switch (kind) {
    case 'this':
    case '~':
      return [parseLifetimeMember(p, leading)];
    case 'invariant':
      return [parseInvariant(p)];
    case 'unittest':
      return [parseUnittest(p)];
    case 'new':
      return [parseAllocator(p, leading)];
    case 'version':
    case 'debug':
      return [p.peek(1) === '=' ? parseSetCondition(p, kind) : parseConditionalMembers(p)];
    case 'static':
      if (p.peek(1) === 'if') return [parseConditionalMembers(p)];
      if (p.peek(1) === 'assert') break;
      p.next();
      return [{ kind: 'staticForeach', loc, head: parseForeachHead(p), members: parseGoverned(p) }];
    case 'mixin':
      if (!startsStringMixin(p)) break;
      return [p.spanning(loc, { kind, loc, arguments: parseStringMixin(p) })];
    case 'identifier':
      if (leading.length === 0 && p.peek(1) === '=') return [parseAliasReassignment(p)];
      break;
    case 'else':
      return p.fail('this `else` follows no `static if`, `version` or `debug`');
    case 'module':
      return p.fail('the `module` declaration must come first in the file');
    case '#':
      return p.fail('D has no preprocessor: use `import`, `version` and `enum`');
  }
  return parseCommonDeclaration(p, leading, false);
}

/** The declarations that may appear both inside and outside functions. */
function parseCommonDeclaration(p: Cursor, leading: readonly Attribute[], local: boolean): Declaration[] {
  const kind = p.peek();
  switch (kind) {
    case 'struct':
    case 'union':
    case 'class':
    case 'interface':
      return [parseAggregate(p, kind)];
    case 'enum':
      return [parseEnum(p)];
    case 'alias':
      return parseAlias(p);
    case 'import':
      return parseImports(p);
    case 'template':
      return [parseTemplate(p)];
    case 'static':
      // No D file shows this: an earlier check refuses every known way here.
      return p.peek(1) === 'assert' ? [parseStaticAssert(p)] : p.expected('a declaration');
    case 'mixin':
      if (p.peek(1) === '(') break;
      return [p.peek(1) === 'template' ? parseTemplate(p) : parseTemplateMixin(p)];
    case 'identifier':
    case '.':
    case 'typeof':
    case '__traits':
    case '__vector':
      break;
    default:
      if (!isBasicType(kind) && !isQualifier(kind)) p.expected('a declaration');
  }
  return parseVariablesOrFunction(p, leading, local);
}

/** `mixin(...);` */
export function startsStringMixin(p: Cursor): boolean {
  return p.peek(1) === '(' && p.kindAt(p.after(p.index + 1)) === ';';
}

export function parseStringMixin(p: Cursor): Expression[] {
  const values = parseMixinArguments(p);
  p.expect(';');
  return values;
}

function parseStaticAssert(p: Cursor): StaticAssert {
  const { loc } = p.next();
  p.next();
  p.expect('(', 'after `static assert`');
  const condition = parseAssign(p);
  if (!p.at(')') && !p.accept(',')) p.expected('`,` or `)`');
  const message = p.listUntil(')', parseTypeOrExpression);
  p.expect(';', 'after the `static assert`');
  return p.spanning(loc, { kind: 'staticAssert', loc, condition, message });
}

/** The `alias =` before an imported name. */
function parseImportAlias(p: Cursor): string | undefined {
  if (!p.atPair('identifier', '=')) return undefined;
  const alias = p.name();
  p.next();
  return alias;
}

function parseImports(p: Cursor): ImportDeclaration[] {
  p.next();
  const imports: ImportDeclaration[] = [];
  do {
    const first = p.loc;
    const alias = parseImportAlias(p);
    const path = p.dottedName('a module name');
    const loc = p.since(first);
    imports.push({ kind: 'import', loc, path, alias, bindings: p.accept(':') ? parseBindings(p) : [] });
  } while (p.accept(','));
  p.expect(';', 'after the import');
  return imports;
}

function parseBindings(p: Cursor): ImportBinding[] {
  const bindings: ImportBinding[] = [];
  do bindings.push({ loc: p.loc, alias: parseImportAlias(p), name: p.name('a name to import') });
  while (p.accept(','));
  return bindings;
}

function parseConditionName(p: Cursor): string {
  const { literal } = p.token;
  if (literal?.kind !== 'integer') return p.name('an identifier or a number');
  p.next();
  return String(literal.value);
}

function parseSetCondition(p: Cursor, keyword: 'version' | 'debug'): Declaration {
  const { loc } = p.next();
  p.next();
  const name = parseConditionName(p);
  p.expect(';');
  return { kind: 'setCondition', loc, keyword, name };
}

/** `version (name)`, `debug`, `debug (name)` or `static if (value)` */
export function parseCondition(p: Cursor): Condition {
  const { kind, loc } = p.next();
  if (kind === 'debug') return { kind, loc, name: p.at('(') ? p.parenthesized(parseConditionName) : undefined };
  if (kind === 'version') {
    const name = p.parenthesized(() => (p.at('unittest') || p.at('assert') ? p.next().text : parseConditionName(p)));
    return { kind, loc, name };
  }
  p.next();
  return { kind: 'staticIf', loc, value: p.parenthesized(parseAssign) };
}

function parseConditionalMembers(p: Cursor): Declaration {
  const { loc } = p;
  const condition = parseCondition(p);
  const whenTrue = parseGoverned(p);
  return { kind: 'conditional', loc, condition, whenTrue, whenFalse: p.accept('else') ? parseGoverned(p) : [] };
}
