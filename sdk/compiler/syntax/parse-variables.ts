// Parses the declarations that are made of a type and names: variables with their initialisers, and aliases.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import {
  bracesHoldStatements,
  bracketsEndInitializer,
  startsFunctionLiteral,
  startsInferredDeclaration,
} from './lookahead.ts';
import { parseLeadingAttributes } from './parse-attributes.ts';
import { parseArgumentName, parseAssign, parseConditional } from './parse-expressions.ts';
import { parseFunction, parseFunctionLiteral } from './parse-functions.ts';
import { parseArrayLiteral } from './parse-primary.ts';
import { parseOptionalTemplateParameters, templated } from './parse-templates.ts';
import { parseFunctionType, parseType, rejectCStyleArray } from './parse-types.ts';
import { isQualifier } from './token.ts';
import type { AliasDeclaration, Attribute, Declaration, Expression } from './tree.ts';

/** Variables, or a function, after the `leading` attributes. */
export function parseVariablesOrFunction(p: Cursor, leading: readonly Attribute[], local: boolean): Declaration[] {
  const mayInfer = leading.some(({ kind }) => kind === 'storage' || kind === 'user' || kind === 'deprecated');
  const type = mayInfer && startsInferredDeclaration(p) ? undefined : parseType(p);
  if (p.at('(')) {
    p.fail(
      p.peek(1) === '*'
        ? 'D has no C-style function pointers: write `int function(int) name`'
        : 'a function needs a return type and a name (a constructor is named `this`)',
    );
  }
  if (p.atPair('identifier', '(') && p.kindAt(p.after(p.index + 1)) !== '=') {
    const { loc, text } = p.next();
    return [parseFunction(p, { loc, role: 'function', name: text, returnType: type }, leading)];
  }
  const variables = [parseVariable(p, type, leading, local)];
  while (p.accept(',')) variables.push(parseVariable(p, type, leading, local));
  p.expect(';', 'after the declaration');
  return variables;
}

function parseVariable(
  p: Cursor,
  type: Expression | undefined,
  leading: readonly Attribute[],
  local: boolean,
): Declaration {
  const { loc } = p;
  const mayBeBitfield = type !== undefined && !local && !p.atModuleLevel;
  const name = mayBeBitfield && p.at(':') ? '' : p.name('a name to declare');
  rejectCStyleArray(p, name);
  const parameters = parseOptionalTemplateParameters(p);
  const bitWidth = mayBeBitfield && p.accept(':') ? parseConditional(p) : undefined;
  if ((!type || parameters) && !p.at('=')) p.expected(`\`=\` and the value of \`${name}\``);
  const initializer = p.accept('=') ? parseInitializer(p) : undefined;
  const ownStorage = leading.flatMap((attribute) => (attribute.kind === 'storage' ? [attribute.name] : []));
  return templated({ kind: 'variable', loc, name, type, initializer, bitWidth, ownStorage }, name, parameters);
}

function parseInitializer(p: Cursor): Expression {
  const { kind, loc } = p.token;
  if (kind === 'void' && (p.peek(1) === ';' || p.peek(1) === ',')) {
    p.next();
    return { kind: 'voidInitializer', loc };
  }
  const isAggregate = (kind === '[' || (kind === '{' && !bracesHoldStatements(p))) && bracketsEndInitializer(p);
  if (!isAggregate) return parseAssign(p);
  p.enter();
  if (kind === '[') return p.leave(parseArrayLiteral(p, parseInitializer));
  p.next();
  const fields = p.listUntil('}', () => ({ name: parseArgumentName(p), value: parseInitializer(p) }));
  return p.leave({ kind: 'structInitializer', loc: p.since(loc), fields });
}

/** Every form that starts with `alias`. */
export function parseAlias(p: Cursor): Declaration[] {
  const { loc } = p.next();
  const aliases =
    parseAliasThis(p, loc) ?? (startsAliasAssignment(p) ? parseAliasAssignments(p) : parseTypeFirstAliases(p));
  p.expect(';', 'after the alias');
  return aliases;
}

function parseAliasThis(p: Cursor, loc: Location): Declaration[] | undefined {
  if (p.atPair('this', '=')) {
    p.moveTo(p.index + 2);
    return [{ kind: 'aliasThis', loc, name: p.name('the name of a member') }];
  }
  if (!p.atPair('identifier', 'this')) return undefined;
  const name = p.name();
  p.next();
  return [{ kind: 'aliasThis', loc, name }];
}

function startsAliasAssignment(p: Cursor): boolean {
  return p.at('identifier') && p.kindAt(p.afterParentheses(p.index + 1)) === '=';
}

/** `a = T, b(U) = V` */
function parseAliasAssignments(p: Cursor): Declaration[] {
  const aliases: Declaration[] = [];
  do {
    const { loc } = p;
    const name = p.name('the name of the alias');
    const parameters = parseOptionalTemplateParameters(p);
    p.expect('=');
    aliases.push(templated(parseAliasTarget(p, loc, name), name, parameters));
  } while (p.accept(','));
  return aliases;
}

function parseAliasTarget(p: Cursor, loc: Location, name: string): AliasDeclaration {
  const attributes = startsFunctionLiteral(p) ? [] : parseLeadingAttributes(p, true);
  if (p.atPair('identifier', '=>')) {
    const values = attributes.flatMap((attribute) => (attribute.kind === 'user' ? attribute.values : []));
    const others = attributes.filter(({ kind }) => kind !== 'user');
    return makeAlias(p, loc, name, parseFunctionLiteral(p, values), others);
  }
  const target = startsFunctionLiteral(p) ? parseFunctionLiteral(p) : withParameters(p, parseType(p));
  return makeAlias(p, loc, name, target, attributes);
}

/** `T a, b` */
function parseTypeFirstAliases(p: Cursor): Declaration[] {
  const attributes = parseLeadingAttributes(p, true);
  const type = parseType(p);
  const aliases: Declaration[] = [];
  do {
    const { loc } = p;
    const name = p.name('the name of the alias');
    rejectCStyleArray(p, name);
    aliases.push(makeAlias(p, loc, name, withParameters(p, type), attributes));
  } while (p.accept(','));
  return aliases;
}

function withParameters(p: Cursor, type: Expression): Expression {
  return p.at('(') ? parseFunctionType(p, type, undefined) : type;
}

/** Leading qualifiers become part of the target, unless that is a function, whose `this` they describe. */
function makeAlias(
  p: Cursor,
  loc: Location,
  name: string,
  written: Expression,
  leading: readonly Attribute[],
): AliasDeclaration {
  const isFunction = written.kind === 'functionLiteral' || (written.kind === 'functionType' && !written.keyword);
  const attributes: Attribute[] = [];
  let target = written;
  for (const attribute of leading.toReversed()) {
    if (attribute.kind === 'user') p.report('user-defined attributes go before `alias`', attribute.loc);
    if (attribute.kind === 'storage' && isQualifier(attribute.name) && !isFunction) {
      target = { kind: 'qualifiedType', loc: attribute.loc, qualifier: attribute.name, type: target };
    } else attributes.unshift(attribute);
  }
  return { kind: 'alias', loc, name, target, attributes };
}

/** `name = target;` among declarations. */
export function parseAliasReassignment(p: Cursor): Declaration {
  const { loc, text } = p.next();
  p.next();
  const target = startsFunctionLiteral(p) ? parseFunctionLiteral(p) : parseType(p);
  p.expect(';', 'after the alias assignment');
  return { kind: 'aliasAssign', loc, name: text, target };
}
