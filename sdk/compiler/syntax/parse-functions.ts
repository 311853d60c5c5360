// Parses functions of every role: named ones, special members and literals, with their contracts and bodies.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { isFunctionAttribute } from './lookahead.ts';
import { hasStorage, parseFunctionAttributes } from './parse-attributes.ts';
import { parseAssign } from './parse-expressions.ts';
import { type ParameterList, parseParameters, plainParameter } from './parse-parameters.ts';
import { parseAssertArguments } from './parse-primary.ts';
import { invalidStatement, parseBlock } from './parse-statements.ts';
import { parseConstraint, parseTemplateParameters, plainTemplateParameter, templated } from './parse-templates.ts';
import { parseType, plainIdentifier } from './parse-types.ts';
import { isQualifier } from './token.ts';
import type {
  Attribute,
  Block,
  Contract,
  Declaration,
  Expression,
  FunctionDeclaration,
  FunctionLiteral,
  FunctionRole,
  Statement,
  TemplateParameter,
} from './tree.ts';

type Implementation = Pick<FunctionDeclaration, 'preconditions' | 'postconditions' | 'body'>;
/** What comes before the parameters. */
export type FunctionHead = Pick<FunctionDeclaration, 'loc' | 'role' | 'name' | 'returnType'>;

const NO_PARAMETERS: ParameterList = { parameters: [], variadic: 'none' };
const SPECIAL_NAMES: Readonly<Record<Exclude<FunctionRole, 'function'>, string>> = {
  literal: '__lambda',
  constructor: '__ctor',
  destructor: '__dtor',
  postblit: '__postblit',
  invariant: '__invariant',
  unittest: '__unittest',
  staticConstructor: '__staticCtor',
  staticDestructor: '__staticDtor',
  sharedStaticConstructor: '__sharedStaticCtor',
  sharedStaticDestructor: '__sharedStaticDtor',
  allocator: 'new',
};

function specialHead(loc: Location, role: keyof typeof SPECIAL_NAMES, returnType?: Expression): FunctionHead {
  return { loc, role, name: SPECIAL_NAMES[role], returnType };
}

function makeFunction(
  { loc, role, name, returnType }: FunctionHead,
  { parameters, variadic }: ParameterList,
  attributes: readonly Attribute[],
  { preconditions, postconditions, body }: Implementation,
): FunctionDeclaration {
  return {
    kind: 'function',
    loc,
    role,
    name,
    returnType,
    parameters,
    variadic,
    attributes,
    preconditions,
    postconditions,
    body,
  };
}

function withoutContracts(body: Block | undefined): Implementation {
  return { preconditions: [], postconditions: [], body };
}

function blockOf(p: Cursor, statement: Statement): Block {
  return { kind: 'block', loc: statement.loc, statements: [statement], end: p.loc };
}

/** A function or constructor, from after its name. `leading` are the attributes before it. */
export function parseFunction(p: Cursor, head: FunctionHead, leading: readonly Attribute[]): Declaration {
  const isTemplate = p.at('(') && p.kindAt(p.after(p.index)) === '(';
  const templateParameters = isTemplate ? parseTemplateParameters(p) : undefined;
  const parameters = parseParameters(p);
  const attributes = parseFunctionAttributes(p, leading);
  const constraint = parseConstraint(p, templateParameters);
  if (constraint && (p.at('@') || isFunctionAttribute(p.peek())))
    p.fail('attributes go before the template constraint');
  const declaration = makeFunction(head, parameters, attributes, parseImplementation(p, false));
  return templated(declaration, head.name, templateParameters, constraint);
}

/** From after the opening parenthesis: the assertion of an expression contract or invariant. */
function parseAssertion(p: Cursor, loc: Location): Block {
  return blockOf(p, { kind: 'expression', loc, value: parseAssertArguments(p, loc) });
}

function parseContract(p: Cursor): Contract {
  const { kind, loc } = p.next();
  if (!p.accept('(')) return { loc, resultName: undefined, body: parseBlock(p) };
  if (kind === 'in') return { loc, resultName: undefined, body: parseAssertion(p, loc) };
  const resultName = p.optionalName();
  if (resultName && p.accept(')')) return { loc, resultName, body: parseBlock(p) };
  p.expect(';', 'as in `out (result; condition)` or `out (; condition)`');
  return { loc, resultName, body: parseAssertion(p, loc) };
}

function parseImplementation(p: Cursor, inLiteral: boolean): Implementation {
  const first = p.tokens[Math.max(p.index - 1, 0)].loc;
  const preconditions: Contract[] = [];
  const postconditions: Contract[] = [];
  let afterBlock = false;
  while (p.at('in') || p.at('out')) {
    (p.at('in') ? preconditions : postconditions).push(parseContract(p));
    afterBlock = p.peek(-1) === '}';
  }
  const body = parseBody(p, afterBlock, inLiteral);
  return { preconditions, postconditions, body: body && p.hasErrorSince(first) ? asBroken(body) : body };
}

/** Even where the parser could guess what was meant, the function must not be run or judged as a whole. */
function asBroken(body: Block): Block {
  const mark = invalidStatement({ kind: 'invalid', loc: body.end, names: [], mayBeField: false });
  return { ...body, statements: [...body.statements, mark] };
}

function parseBody(p: Cursor, afterBlockContract: boolean, inLiteral: boolean): Block | undefined {
  if (p.at('do') || (p.atPair('identifier', '{') && p.token.text === 'body')) {
    p.next();
    return parseBlock(p);
  }
  if (afterBlockContract && (p.at('{') || p.at('=>'))) p.report('after a contract in braces, the body is `do { ... }`');
  if (p.at('{')) return parseBlock(p);
  if (p.accept('=>')) {
    const body = blockOf(p, { kind: 'return', loc: p.loc, value: parseAssign(p) });
    if (!inLiteral) p.expect(';', 'after the function');
    return body;
  }
  if (inLiteral) p.expected('the body of the function literal');
  if (!afterBlockContract && !p.accept(';')) p.expected('`;` or the body of the function');
  return undefined;
}

function parseMemberWithoutParameters(
  p: Cursor,
  head: FunctionHead,
  leading: readonly Attribute[],
): FunctionDeclaration {
  p.expect('(');
  if (head.role === 'postblit') p.next();
  p.expect(')');
  return makeFunction(head, NO_PARAMETERS, parseFunctionAttributes(p, leading), parseImplementation(p, false));
}

/** `this(...)`, `this(this)` or `~this()` */
export function parseLifetimeMember(p: Cursor, leading: readonly Attribute[]): Declaration {
  const { loc } = p;
  const isDestructor = p.accept('~');
  p.expect('this');
  const role = isDestructor ? 'destructor' : p.atPair('(', 'this') && p.peek(2) === ')' ? 'postblit' : 'constructor';
  if (hasStorage(leading, 'static')) {
    const hint = role === 'postblit' ? '' : `; a static ${role} starts with \`static ${isDestructor ? '~' : ''}this\``;
    p.report(`a ${role} cannot be \`static\`${hint}`, loc);
  }
  const head = specialHead(loc, role);
  return role === 'constructor' ? parseFunction(p, head, leading) : parseMemberWithoutParameters(p, head, leading);
}

/** `static this()` and `static ~this()`, with or without `shared` before them. */
export function parseStaticLifetimeMember(p: Cursor, leading: readonly Attribute[]): FunctionDeclaration {
  const { loc } = p;
  const shared = p.accept('shared');
  p.next();
  const kind = p.accept('~') ? 'Destructor' : 'Constructor';
  p.expect('this');
  const declaration = parseMemberWithoutParameters(
    p,
    specialHead(loc, `${shared ? 'sharedStatic' : 'static'}${kind}`),
    leading,
  );
  for (const attribute of [...leading, ...declaration.attributes]) {
    if (attribute.kind !== 'storage') continue;
    const { name } = attribute;
    if (name === 'static' || (shared && name === 'shared')) p.report(`redundant attribute \`${name}\``, loc);
    else if (name === 'shared') p.report('`shared` goes directly before `static`', loc);
    else if (isQualifier(name)) p.report(`a static ${kind.toLowerCase()} cannot be \`${name}\``, loc);
  }
  return declaration;
}

export function parseInvariant(p: Cursor): FunctionDeclaration {
  const { loc } = p.next();
  const isExpression = p.accept('(') && !p.accept(')');
  const body = isExpression ? parseAssertion(p, loc) : parseBlock(p);
  if (isExpression) p.expect(';', 'after the invariant');
  return makeFunction(specialHead(loc, 'invariant'), NO_PARAMETERS, [], withoutContracts(body));
}

export function parseUnittest(p: Cursor): FunctionDeclaration {
  const { loc } = p.next();
  return makeFunction(specialHead(loc, 'unittest'), NO_PARAMETERS, [], withoutContracts(parseBlock(p)));
}

/** `@disable new();` */
export function parseAllocator(p: Cursor, leading: readonly Attribute[]): FunctionDeclaration {
  const { loc } = p.next();
  if (!hasStorage(leading, '@disable')) p.report('`new` can only be declared as `@disable new();`', loc);
  return makeFunction(specialHead(loc, 'allocator'), parseParameters(p), [], parseImplementation(p, false));
}

/** `userAttributes` were written before `x => ...`, and belong to the parameter. */
export function parseFunctionLiteral(p: Cursor, userAttributes: readonly Expression[] = []): FunctionLiteral {
  const { loc } = p;
  const keyword = p.accept('function') ? 'function' : p.accept('delegate') ? 'delegate' : undefined;
  const attributes: Attribute[] = [];
  if (p.atPair('auto', 'ref')) attributes.push({ kind: 'storage', loc: p.next().loc, name: 'auto' });
  if (p.at('ref')) attributes.push({ kind: 'storage', loc: p.next().loc, name: 'ref' });
  const returnType = keyword && !p.at('(') && !p.at('{') && !p.at('=>') ? parseType(p) : undefined;
  let written = NO_PARAMETERS;
  if (p.at('(')) {
    written = parseParameters(p, true);
    attributes.push(...parseFunctionAttributes(p, []));
  } else if (!keyword && p.at('identifier')) {
    written = { parameters: [{ ...plainParameter(loc, [], undefined, p.name()), userAttributes }], variadic: 'none' };
  }
  for (const attribute of attributes) {
    if (attribute.kind === 'storage' && keyword === 'function' && isQualifier(attribute.name)) {
      p.report(`a \`function\` literal has no context that could be \`${attribute.name}\``, attribute.loc);
    }
  }
  const { list, templateParameters } = inventParameterTypes(written);
  const head = specialHead(loc, 'literal', returnType);
  const declaration = makeFunction(head, list, attributes, parseImplementation(p, true));
  return p.spanning(loc, {
    kind: 'functionLiteral',
    loc,
    keyword,
    declaration: templated(declaration, head.name, templateParameters),
  });
}

/** Gives each untyped parameter a template parameter as its type. `auto ref` also makes a literal a template. */
function inventParameterTypes(written: ParameterList): {
  list: ParameterList;
  templateParameters: TemplateParameter[] | undefined;
} {
  const invented: TemplateParameter[] = [];
  const parameters = written.parameters.map((parameter) => {
    if (parameter.type) return parameter;
    const name = `__T${invented.length}`;
    invented.push(plainTemplateParameter('type', parameter.loc, name));
    return { ...parameter, type: plainIdentifier(parameter.loc, name) };
  });
  const isTemplate = invented.length > 0 || parameters.some(({ storage }) => storage.includes('auto'));
  return { list: { parameters, variadic: written.variadic }, templateParameters: isTemplate ? invented : undefined };
}
