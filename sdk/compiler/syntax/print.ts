// Spells expressions and types as D's `.stringof` does: parentheses come from precedence, not from the source.
import { SourceFile } from '../source/source-file.ts';
import { textOfUtf8 } from '../source/utf.ts';
import { tokenize } from './lexer.ts';
import { BINARY_RULES, COMPARISON } from './precedence.ts';
import { printFloat, printInteger, printString, printText } from './print-literals.ts';
import type {
  Argument,
  Attribute,
  Binary,
  Block,
  Expression,
  FunctionLiteral,
  FunctionTypeSyntax,
  InterpolationPart,
  Interval,
  Is,
  New,
  Parameter,
  TemplateParameter,
  Variadic,
} from './tree.ts';

/** The levels around those of precedence.ts. */
const COMMA = -2;
const ASSIGN = -1;
const CONDITIONAL = 0;
const LOGICAL_OR = 1;
const BITWISE_OR = 3;
const POWER = 10;
const UNARY = 11;
const PRIMARY = 12;

export function printExpression(e: Expression): string {
  switch (e.kind) {
    case 'identifier':
      return (e.global ? '.' : '') + e.name + printTemplateArguments(e.templateArguments);
    case 'member':
      return `${operand(e.base, PRIMARY)}.${e.name}${printTemplateArguments(e.templateArguments)}`;
    case 'index':
      return `${isTypeWithSuffix(e.base) ? printExpression(e.base) : operand(e.base, PRIMARY)}[${e.arguments.map(printIndex).join(', ')}]`;
    case 'call':
      return `${operand(e.callee, PRIMARY)}(${printArguments(e.arguments)})`;
    case 'integer':
      return printInteger(e);
    case 'float':
      return printFloat(e);
    case 'string':
      return printString(e);
    case 'interpolated':
      return `i"${e.parts.map(printInterpolationPart).join('')}"`;
    case 'array':
      return `[${e.entries.map(({ key, value }) => (key ? `${item(key)}:` : '') + item(value)).join(', ')}]`;
    case 'structInitializer':
      return `{${printArguments(e.fields)}}`;
    case 'functionLiteral':
      return printFunctionLiteral(e);
    case 'unary':
      return e.operator + operand(e.operand, UNARY);
    case 'postfix':
      return operand(e.operand, PRIMARY) + e.operator;
    case 'binary':
      return printBinary(e);
    case 'assign':
      return `${operand(e.left, LOGICAL_OR)} ${e.operator ?? ''}= ${operand(e.right, CONDITIONAL)}`;
    case 'conditional':
      return `${operand(e.condition, LOGICAL_OR)} ? ${printExpression(e.whenTrue)} : ${operand(e.whenFalse, CONDITIONAL)}`;
    case 'cast':
      return `cast(${e.type ? printExpression(e.type) : e.qualifiers.join(' ')})${operand(e.operand, UNARY)}`;
    case 'new':
      return printNew(e);
    case 'is':
      return printIs(e);
    case 'traits':
      return `__traits(${[e.name, ...e.arguments.map(item)].join(', ')})`;
    case 'assert':
      return `assert(${list(e.message ? [e.condition, e.message] : [e.condition])})`;
    case 'null':
    case 'this':
    case 'super':
      return e.kind;
    case 'dollar':
      return '$';
    case 'voidInitializer':
      return 'void';
    case 'special':
      return e.keyword;
    case 'parenthesized':
      return printExpression(e.inner);
    case 'throw':
    case 'delete':
      return `${e.kind} ${operand(e.operand, UNARY)}`;
    case 'typeid':
      return `typeid(${printExpression(e.operand)})`;
    case 'typeof':
      return `typeof(${e.operand ? printExpression(e.operand) : 'return'})`;
    case 'mixin':
      return `mixin(${list(e.arguments)})`;
    case 'importFile':
      return `import(${item(e.path)})`;
    case 'basicType':
      return e.name;
    case 'pointerType':
      return `${printExpression(e.target)}*`;
    case 'qualifiedType':
      return `${e.qualifier}(${printExpression(e.type)})`;
    case 'vectorType':
      return `__vector(${printExpression(e.array)})`;
    case 'functionType':
      return printFunctionType(e);
  }
}

/** `int*` and `int[]` need parentheses before a `.`, but not before more brackets. */
function isTypeWithSuffix(e: Expression): boolean {
  if (e.kind === 'index')
    return e.base.kind === 'basicType' || e.base.kind === 'qualifiedType' || isTypeWithSuffix(e.base);
  return e.kind === 'pointerType' || e.kind === 'functionType';
}

function precedenceOf(e: Expression): number {
  switch (e.kind) {
    case 'parenthesized':
      return precedenceOf(e.inner);
    case 'binary':
      return BINARY_RULES.get(e.operator)?.precedence ?? (e.operator === ',' ? COMMA : POWER);
    case 'assign':
    case 'throw':
    case 'functionLiteral':
      return ASSIGN;
    case 'conditional':
      return CONDITIONAL;
    case 'unary':
    case 'cast':
    case 'new':
    case 'delete':
      return UNARY;
    default:
      return isTypeWithSuffix(e) ? UNARY : PRIMARY;
  }
}

/** `e` in a place that needs at least the precedence `lowest`. Comparisons neither chain nor mix with `&`, `|`, `^`. */
function operand(e: Expression, lowest: number): string {
  const precedence = precedenceOf(e);
  const enclose = precedence < lowest || (precedence === COMPARISON && lowest >= BITWISE_OR);
  return enclose ? `(${printExpression(e)})` : printExpression(e);
}

function item(e: Expression): string {
  return operand(e, ASSIGN);
}

function list(items: readonly Expression[]): string {
  return items.map(item).join(', ');
}

function printBinary(e: Binary): string {
  const precedence = precedenceOf(e);
  const left = operand(e.left, e.operator === '^^' ? PRIMARY : precedence);
  return `${left} ${e.operator} ${operand(e.right, precedence + 1)}`;
}

function printIndex(index: Expression | Interval): string {
  return index.kind === 'interval' ? `${item(index.lower)}..${item(index.upper)}` : item(index);
}

function printArguments(values: readonly Argument[]): string {
  return values.map(({ name, value }) => (name ? `${name}: ` : '') + item(value)).join(', ');
}

function printInterpolationPart({ bytes, expression }: InterpolationPart): string {
  return expression ? `$(${textOfUtf8(bytes)})` : printText(bytes).replaceAll('$(', '\\$(');
}

function isSingleToken(e: Expression): boolean {
  if (e.kind === 'identifier') return !e.global && !e.templateArguments;
  return ['basicType', 'integer', 'float', 'string', 'null', 'this'].includes(e.kind);
}

function printTemplateArguments(values: readonly Expression[] | undefined): string {
  if (!values) return '';
  return values.length === 1 && isSingleToken(values[0]) ? `!${list(values)}` : `!(${list(values)})`;
}

function optional(prefix: string, e: Expression | undefined): string {
  return e ? prefix + item(e) : '';
}

function words(...parts: readonly (string | undefined)[]): string {
  return parts.filter((part) => part).join(' ');
}

export function printTemplateParameter({ kind, name, type, specialization, defaultValue }: TemplateParameter): string {
  if (kind === 'sequence') return `${name}...`;
  const head = words(kind === 'alias' || kind === 'this' ? kind : undefined, type && printExpression(type), name);
  return head + optional(' : ', specialization) + optional(' = ', defaultValue);
}

function printIs({ type, name, relation, pattern, keyword, parameters }: Is): string {
  const test = words(printExpression(type), name, relation, pattern ? printExpression(pattern) : keyword);
  return `is(${[test, ...parameters.map(printTemplateParameter)].join(', ')})`;
}

function printNew({ type, arguments: values, outer }: New): string {
  const prefix = outer ? `${operand(outer, PRIMARY)}.new` : 'new';
  const suffix = values.length > 0 ? `(${printArguments(values)})` : '';
  if (type.kind === 'aggregate') return words(prefix, 'class', suffix, list(type.bases), '{ ... }');
  return `${prefix} ${printExpression(type)}${suffix}`;
}

function printParameter({ storage, userAttributes, type, name, defaultValue }: Parameter): string {
  const attributes = userAttributes.length > 0 ? `@(${list(userAttributes)})` : undefined;
  const invented = type?.kind === 'identifier' && /^__T\d+$/.test(type.name);
  const typeText = type && !invented ? printExpression(type) : undefined;
  return words(attributes, ...storage, typeText, name) + optional(' = ', defaultValue);
}

/** With the parentheses. */
export function printParameters(parameters: readonly Parameter[], variadic: Variadic): string {
  const texts = parameters.map(printParameter);
  if (variadic === 'untyped') texts.push('...');
  return `(${texts.join(', ')}${variadic === 'typesafe' ? '...' : ''})`;
}

/** Only these two kinds can be part of a function's signature. */
function printAttribute(attribute: Attribute): string | undefined {
  if (attribute.kind === 'user') return `@(${list(attribute.values)})`;
  return attribute.kind === 'storage' ? attribute.name : undefined;
}

function printFunctionType({ returnType, keyword, parameters, variadic, attributes }: FunctionTypeSyntax): string {
  const signature = words(printExpression(returnType), keyword) + printParameters(parameters, variadic);
  return words(signature, ...attributes.map(printAttribute));
}

function printFunctionLiteral({ keyword, declaration }: FunctionLiteral): string {
  const literal = declaration.kind === 'template' ? declaration.members[0] : declaration;
  if (literal.kind !== 'function' || !literal.body) throw new Error('a function literal without a function');
  const { returnType, parameters, variadic, body } = literal;
  const attributes = literal.attributes.map(printAttribute);
  const leads = (attribute: string | undefined) => attribute === 'auto' || attribute === 'ref';
  const signature = (returnType ? printExpression(returnType) : '') + printParameters(parameters, variadic);
  const trailing = attributes.filter((attribute) => !leads(attribute));
  return words(keyword, ...attributes.filter(leads), signature, ...trailing, printBody(body));
}

/** Statements are given as they were written, on one line and without comments. */
function printBody({ statements, loc, end }: Block): string {
  const [first] = statements;
  if (statements.length === 1 && first.kind === 'return' && first.value) return `=> ${item(first.value)}`;
  const { tokens } = tokenize(new SourceFile(loc.file.path, loc.file.text.slice(loc.offset, end.offset + 1)));
  let text = '';
  let previousEnd = 0;
  for (const token of tokens) {
    text += (token.loc.offset > previousEnd ? ' ' : '') + token.text;
    previousEnd = token.loc.offset + token.text.length;
  }
  return text;
}
