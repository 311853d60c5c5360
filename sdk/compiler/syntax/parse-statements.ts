// Parses statements.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { isBareQualifier, startsDeclaration, startsDelete, startsFunctionLiteral } from './lookahead.ts';
import { parseAsm } from './parse-asm.ts';
import { parsePragma } from './parse-attributes.ts';
import {
  parseBracesOfBroken,
  parseCondition,
  parseLocalDeclaration,
  parseStringMixin,
  startsStringMixin,
} from './parse-declarations.ts';
import { parseAssign, parseExpression } from './parse-expressions.ts';
import { parseForeachHead, parseTest } from './parse-parameters.ts';
import { parseType, plainIdentifier } from './parse-types.ts';
import { type ListGrammar, recovering } from './recovery.ts';
import { isBasicType, isQualifier, type TokenKind } from './token.ts';
import type {
  Block,
  Case,
  Catch,
  Declaration,
  Expression,
  For,
  If,
  InvalidDeclaration,
  Statement,
  Switch,
  Test,
  Try,
} from './tree.ts';

// biome-ignore format: a table
const DECLARATION_KEYWORDS: ReadonlySet<TokenKind> = new Set([
  'abstract', 'alias', 'align', 'auto', 'class', 'deprecated', 'enum', 'extern', 'final', 'interface', 'nothrow',
  'override', 'pure', 'ref', 'scope', 'static', 'struct', 'synchronized', 'template', 'union', '__gshared', '@',
]);
const GUARD_EVENTS = ['exit', 'success', 'failure'] as const;

const STATEMENTS: ListGrammar<Statement> = {
  isLocal: true,
  parse: (p) => parseStatement(p, true),
  standIn: invalidStatement,
  parseBraces: parseBracesOfBroken,
};

export function invalidStatement(invalid: InvalidDeclaration): Statement {
  return { kind: 'declaration', loc: invalid.loc, declarations: [invalid] };
}

export function parseBlock(p: Cursor): Block {
  const open = p.expect('{');
  const statements = parseStatementList(p);
  return { kind: 'block', loc: open.loc, statements, end: p.closeBrace(open).loc };
}

/** Up to a `}` or the end; the statements of a `case` also stop at the next one. */
export function parseStatementList(p: Cursor, inCase = false): Statement[] {
  const statements: Statement[] = [];
  while (!p.at('}') && !p.at('eof') && !(inCase && (p.at('case') || p.at('default')))) {
    statements.push(recovering(p, STATEMENTS));
  }
  return statements;
}

/** The statement that another one controls. */
function parseBody(p: Cursor): Statement {
  if (p.at(';')) {
    p.report('use `{ }` for an empty statement, not `;`');
    if (isMeantAsBody(p, p.index + 1)) p.next();
  }
  return parseStatement(p, false);
}

/** In `foreach (i; a); use(i);` the `;` is the mistake, and `i` is not undefined. */
function isMeantAsBody(p: Cursor, index: number): boolean {
  const kind = p.kindAt(index);
  return (kind === '{' || kind === 'identifier') && !p.startsNextConstruct(index);
}

/** Only in a list does a `case` take more than one statement. */
function parseStatement(p: Cursor, inList: boolean): Statement {
  p.enter();
  return p.leave(parseKeywordStatement(p, inList) ?? parseSimpleStatement(p));
}

/** Nothing for an expression or a declaration. */
function parseKeywordStatement(p: Cursor, inList: boolean): Statement | undefined {
  const { kind, loc } = p.token;
  switch (kind) {
    case 'identifier':
      return p.peek(1) === ':' ? parseLabeled(p, inList) : undefined;
    case '{':
      return parseBlock(p);
    case ';':
      p.next();
      return { kind: 'empty', loc };
    case 'if':
      return parseIf(p);
    case 'return':
      p.next();
      return p.spanning(loc, { kind, loc, value: parseOptionalUntil(p, ';') });
    case 'while':
      p.next();
      return { kind, loc, test: p.parenthesized(parseTest), body: parseBody(p) };
    case 'do':
      return parseDo(p);
    case 'for':
      return parseFor(p);
    case 'foreach':
    case 'foreach_reverse':
      return { kind: 'foreach', loc, head: parseForeachHead(p), body: parseBody(p) };
    case 'switch':
    case 'final':
      return kind === 'switch' || p.peek(1) === 'switch' ? parseSwitch(p) : undefined;
    case 'case':
      return parseCase(p, inList);
    case 'default':
      p.next();
      p.expect(':', 'after `default`');
      return { kind, loc, body: parseCaseBody(p, inList) };
    case 'break':
    case 'continue':
      p.next();
      return terminated(p, { kind, loc, label: p.optionalName() });
    case 'goto':
      return parseGoto(p);
    case 'with':
      return parseWith(p);
    case 'synchronized':
      if (startsSynchronizedClass(p)) return undefined;
      p.next();
      return { kind, loc, subject: p.at('(') ? p.parenthesized(parseExpression) : undefined, body: parseBody(p) };
    case 'try':
      return parseTry(p);
    case 'scope':
      return p.peek(1) === '(' ? parseScopeGuard(p) : undefined;
    case 'pragma':
      return { ...parsePragma(p), body: p.accept(';') ? undefined : parseBody(p) };
    case 'mixin':
      return startsStringMixin(p) ? p.spanning(loc, { kind, loc, arguments: parseStringMixin(p) }) : undefined;
    case 'asm':
      return parseAsm(p);
    case 'version':
    case 'debug':
      if (p.peek(1) === '=') p.fail(`a \`${kind}\` identifier can only be set at module level`);
      return parseConditionalStatement(p);
    case 'static':
      if (p.peek(1) === 'if') return parseConditionalStatement(p);
      if (p.peek(1) !== 'foreach' && p.peek(1) !== 'foreach_reverse') return undefined;
      p.next();
      return { kind: 'staticForeach', loc, head: parseForeachHead(p), body: parseBody(p) };
    case 'else':
      return p.fail('this `else` follows no `if`, `version` or `debug`');
    case 'catch':
    case 'finally':
      return p.fail(`this \`${kind}\` follows no \`try\``);
    case '}':
    case 'eof':
      return p.expected('a statement');
    default:
      return undefined;
  }
}

function parseSimpleStatement(p: Cursor): Statement {
  const { loc } = p;
  if (startsLocalDeclaration(p))
    return p.spanning(loc, { kind: 'declaration', loc, declarations: parseLocalDeclaration(p) });
  return terminated(p, { kind: 'expression', loc, value: parseExpression(p) });
}

function startsLocalDeclaration(p: Cursor): boolean {
  const kind = p.peek();
  if (kind === 'identifier') return !startsDelete(p) && startsDeclaration(p);
  if (DECLARATION_KEYWORDS.has(kind)) return !startsFunctionLiteral(p);
  if (isBasicType(kind)) return p.peek(1) !== '.' && (p.peek(1) !== '(' || p.peek(2) === '*');
  if (isQualifier(kind) && isBareQualifier(p, p.index)) return true;
  return ((kind === 'import' || kind === 'mixin') && p.peek(1) !== '(') || startsDeclaration(p);
}

function startsSynchronizedClass(p: Cursor): boolean {
  let distance = 1;
  while (['final', 'abstract', 'static', 'shared'].includes(p.peek(distance))) distance++;
  return p.peek(distance) === 'class';
}

function terminated(p: Cursor, statement: Statement): Statement {
  p.expect(';', 'after the statement');
  return statement.kind === 'do' ? statement : p.spanning(statement.loc, statement);
}

function parseOptionalUntil(p: Cursor, close: ';' | ')'): Expression | undefined {
  const value = p.at(close) ? undefined : parseExpression(p);
  p.expect(close);
  return value;
}

function parseLabeled(p: Cursor, inList: boolean): Statement {
  const { loc, text } = p.next();
  p.next();
  if (p.at(':')) p.fail('D has no `::`: members are reached with `.`');
  return { kind: 'labeled', loc, label: text, body: p.at('}') || p.at('eof') ? undefined : parseStatement(p, inList) };
}

/** A loop reads the chain of `else if`, so that its length does not count as nesting. */
function parseIf(p: Cursor): If {
  const branches: { loc: Location; test: Test; whenTrue: Statement }[] = [];
  let hasElse: boolean;
  do {
    branches.push({ loc: p.next().loc, test: p.parenthesized(parseTest), whenTrue: parseBody(p) });
    hasElse = p.accept('else');
  } while (hasElse && p.at('if'));
  let whenFalse = hasElse ? parseBody(p) : undefined;
  for (let index = branches.length - 1; ; index--) {
    const { loc, test, whenTrue } = branches[index];
    const statement: If = { kind: 'if', loc, test, whenTrue, whenFalse };
    if (index === 0) return statement;
    whenFalse = statement;
  }
}

function parseDo(p: Cursor): Statement {
  const { loc } = p.next();
  const body = parseBody(p);
  p.expect('while', 'after the body of `do`');
  return terminated(p, { kind: 'do', loc, body, condition: p.parenthesized(parseExpression) });
}

function parseFor(p: Cursor): For {
  const { loc } = p.next();
  p.expect('(', 'after `for`');
  const initializer = p.accept(';') ? undefined : parseBody(p);
  const condition = parseOptionalUntil(p, ';');
  const step = parseOptionalUntil(p, ')');
  return { kind: 'for', loc, initializer, condition, step, body: parseBody(p) };
}

function parseSwitch(p: Cursor): Switch {
  const { loc } = p;
  const final = p.accept('final');
  p.next();
  return { kind: 'switch', loc, final, test: p.parenthesized(parseTest), body: parseBody(p) };
}

function parseCase(p: Cursor, inList: boolean): Case {
  const { loc } = p.next();
  if (p.at(':')) p.expected('a value after `case`');
  const values = p.listUntil(':', parseAssign);
  let last: Expression | undefined;
  if (p.accept('..')) {
    if (values.length > 1) p.report('a range of cases starts with a single value');
    p.expect('case', 'after `..`');
    last = parseAssign(p);
    p.expect(':');
  }
  return { kind: 'case', loc, values, last, body: parseCaseBody(p, inList) };
}

function parseCaseBody(p: Cursor, inList: boolean): Statement[] {
  return inList ? parseStatementList(p, true) : [parseStatement(p, false)];
}

function parseGoto(p: Cursor): Statement {
  const { loc } = p.next();
  if (p.accept('case')) return { kind: 'gotoCase', loc, value: parseOptionalUntil(p, ';') };
  if (p.accept('default')) return terminated(p, { kind: 'gotoDefault', loc });
  return terminated(p, { kind: 'goto', loc, label: p.name('a label, `case` or `default` after `goto`') });
}

/** `with (auto x = value) body` is parsed as `{ auto x = value; with (x) body }`. */
function parseWith(p: Cursor): Statement {
  const { loc } = p.next();
  const { variable, value } = p.parenthesized(parseTest);
  const body = parseBody(p);
  if (!variable?.name) return { kind: 'with', loc, subject: value, body };
  const { name, type, storage } = variable;
  const declaration: Declaration = {
    kind: 'attributed',
    loc,
    attributes: storage.map((word) => ({ kind: 'storage', loc, name: word })),
    members: [{ kind: 'variable', loc: variable.loc, name, type, initializer: value, bitWidth: undefined }],
  };
  const statements: Statement[] = [
    { kind: 'declaration', loc, declarations: [declaration] },
    { kind: 'with', loc, subject: plainIdentifier(variable.loc, name), body },
  ];
  return { kind: 'block', loc, statements, end: p.loc };
}

function parseTry(p: Cursor): Try {
  const { loc } = p.next();
  const body = parseBody(p);
  const catches: Catch[] = [];
  while (p.at('catch')) catches.push(parseCatch(p));
  const finalizer = p.accept('finally') ? parseBody(p) : undefined;
  if (catches.length === 0 && !finalizer) p.report('a `try` needs a `catch` or a `finally`', loc);
  return { kind: 'try', loc, body, catches, finalizer };
}

function parseCatch(p: Cursor): Catch {
  const { loc } = p.next();
  if (!p.accept('(')) p.fail('a `catch` names what it catches, as in `catch (Exception e)`', loc);
  const type = parseType(p);
  const name = p.optionalName();
  p.expect(')');
  return { loc, type, name, body: parseBody(p) };
}

function parseScopeGuard(p: Cursor): Statement {
  const { loc } = p.next();
  p.next();
  const when = GUARD_EVENTS.find((event) => event === p.token.text) ?? p.expected('`exit`, `success` or `failure`');
  p.next();
  p.expect(')');
  return { kind: 'scopeGuard', loc, when, body: parseBody(p) };
}

function parseConditionalStatement(p: Cursor): Statement {
  const { loc } = p;
  const condition = parseCondition(p);
  const whenTrue = parseBody(p);
  return { kind: 'conditional', loc, condition, whenTrue, whenFalse: p.accept('else') ? parseBody(p) : undefined };
}
