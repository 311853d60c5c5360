// Parses D's operators, from the comma down to the postfix ones.
import type { Location } from '../source/source-file.ts';
import type { Cursor } from './cursor.ts';
import { isBareQualifier, isSingleTokenValue, parenthesesHoldType, startsDelete } from './lookahead.ts';
import { parseNew, parsePrimary } from './parse-primary.ts';
import { parseMember, parseType } from './parse-types.ts';
import { BINARY_RULES, type BinaryRule, COMPARISON } from './precedence.ts';
import { isBasicType, isQualifier } from './token.ts';
import type { Argument, ArithmeticOperator, Expression, Index, Interval, Qualifier } from './tree.ts';

const COMPOUND_ASSIGNMENTS: ReadonlyMap<string, ArithmeticOperator> = new Map(
  (['+', '-', '*', '/', '%', '^^', '&', '|', '^', '<<', '>>', '>>>', '~'] as const).map((operator) => [
    `${operator}=`,
    operator,
  ]),
);

/** With the comma operator. */
export function parseExpression(p: Cursor): Expression {
  const { loc } = p;
  let left = parseAssign(p);
  while (p.accept(',')) left = p.spanning(loc, { kind: 'binary', loc, operator: ',', left, right: parseAssign(p) });
  return left;
}

/** Any expression but a comma expression. */
export function parseAssign(p: Cursor): Expression {
  const left = parseConditional(p);
  const { kind, loc } = p.token;
  const operator = COMPOUND_ASSIGNMENTS.get(kind);
  if (kind !== '=' && operator === undefined) return left;
  if (left.kind === 'conditional') p.report(`a \`?:\` expression before \`${kind}\` needs parentheses`, left.loc);
  p.next();
  p.enter();
  return p.leave(p.spanning(left.loc, { kind: 'assign', loc, operator, left, right: parseAssign(p) }));
}

export function parseConditional(p: Cursor): Expression {
  const { loc } = p;
  const condition = parseBinary(p, 1);
  if (!p.accept('?')) return condition;
  p.enter();
  const whenTrue = parseExpression(p);
  p.expect(':', 'in the `?:` expression');
  return p.leave(p.spanning(loc, { kind: 'conditional', loc, condition, whenTrue, whenFalse: parseConditional(p) }));
}

function binaryRule(p: Cursor): BinaryRule | undefined {
  return BINARY_RULES.get(p.at('!') ? `!${p.peek(1)}` : p.token.kind);
}

function isComparison(e: Expression): boolean {
  return e.kind === 'binary' && BINARY_RULES.get(e.operator)?.precedence === COMPARISON;
}

function parseBinary(p: Cursor, lowest: number): Expression {
  const { loc } = p;
  let left = parseUnary(p);
  for (let rule = binaryRule(p); rule && rule.precedence >= lowest; rule = binaryRule(p)) {
    const { operator, precedence } = rule;
    if (precedence === COMPARISON && isComparison(left)) p.report('comparisons do not chain: use `&&` or parentheses');
    if (p.next().kind === '!') p.next();
    const right = parseBinary(p, precedence + 1);
    if (operator === '&' || operator === '|' || operator === '^') {
      const comparison = [left, right].find(isComparison);
      if (comparison) p.report(`a comparison next to \`${operator}\` needs parentheses`, comparison.loc);
    }
    left = { kind: 'binary', loc: p.since(loc), operator, left, right };
  }
  return left;
}

function parseUnary(p: Cursor): Expression {
  p.enter();
  return p.leave(p.spanning(p.loc, parseOperand(p)));
}

function parseOperand(p: Cursor): Expression {
  const { kind, loc } = p.token;
  switch (kind) {
    case '-':
    case '+':
    case '!':
    case '~':
    case '*':
    case '&':
    case '++':
    case '--':
      p.next();
      return { kind: 'unary', loc, operator: kind, operand: parseUnary(p) };
    case 'cast':
      return parseCast(p);
    case 'throw':
      p.next();
      return { kind: 'throw', loc, operand: parseAssign(p) };
    case '(':
      if (startsCStyleCast(p)) p.fail('D has no C-style casts: write `cast(type) value`');
      break;
    case 'identifier':
      if (!startsDelete(p)) break;
      p.next();
      return { kind: 'delete', loc, operand: parseUnary(p) };
  }
  const left = parsePostfix(p, parsePrimary(p));
  return p.accept('^^') ? { kind: 'binary', loc, operator: '^^', left, right: parseUnary(p) } : left;
}

function startsCStyleCast(p: Cursor): boolean {
  const end = p.after(p.index);
  const next = p.kindAt(end);
  const startsValue = next === 'identifier' || next === 'new' || next === 'cast' || isSingleTokenValue(next);
  const castsGroup = next === '(' && (isBasicType(p.peek(1)) || p.kindAt(end - 2) === '*');
  return (startsValue || castsGroup) && parenthesesHoldType(p);
}

function parseCast(p: Cursor): Expression {
  const { loc } = p.next();
  p.expect('(', 'after `cast`');
  const byReference = p.accept('ref');
  let end = p.index;
  while (isBareQualifier(p, end)) end++;
  const type = p.kindAt(end) === ')' && !byReference ? undefined : parseType(p);
  const qualifiers: Qualifier[] = [];
  for (let kind = p.peek(); !type && isQualifier(kind); kind = p.peek()) {
    qualifiers.push(kind);
    p.next();
  }
  p.expect(')');
  const operand = parseUnary(p);
  return type && byReference ? reinterpreted(loc, type, operand) : { kind: 'cast', loc, type, qualifiers, operand };
}

/** `cast(ref T) x` is defined as `*cast(T*) &x`. */
function reinterpreted(loc: Location, target: Expression, value: Expression): Expression {
  const operand: Expression = { kind: 'unary', loc, operator: '&', operand: value };
  const type: Expression = { kind: 'pointerType', loc, target };
  return { kind: 'unary', loc, operator: '*', operand: { kind: 'cast', loc, type, qualifiers: [], operand } };
}

function parsePostfix(p: Cursor, primary: Expression): Expression {
  let base = primary;
  for (;;) {
    const { kind, loc } = p.token;
    switch (kind) {
      case '.':
        if (p.peek(1) === 'new') {
          p.next();
          base = parseNew(p, base);
        } else base = parseMember(p, base);
        break;
      case '(':
        base = { kind: 'call', loc, callee: base, arguments: parseArguments(p) };
        break;
      case '[':
        base = parseIndex(p, base, parseAssign);
        break;
      case '++':
      case '--':
        p.next();
        base = { kind: 'postfix', loc, operator: kind, operand: base };
        break;
      case '-':
        if (p.peek(1) === '>') p.fail('D has no `->`: `.` also looks through pointers');
        return base;
      default:
        return base;
    }
    p.spanning(primary.loc, base);
  }
}

export function parseIndex(p: Cursor, base: Expression, parseItem: (p: Cursor) => Expression): Index {
  const { loc } = p.next();
  const items = p.listUntil(']', (): Expression | Interval => {
    const lower = parseItem(p);
    return p.accept('..')
      ? p.spanning(lower.loc, { kind: 'interval', loc: lower.loc, lower, upper: parseAssign(p) })
      : lower;
  });
  return p.spanning(base.loc, { kind: 'index', loc, base, arguments: items });
}

/** The `name:` of an argument or of a field's initialiser. */
export function parseArgumentName(p: Cursor): string | undefined {
  if (!p.atPair('identifier', ':')) return undefined;
  const { text } = p.next();
  p.next();
  return text;
}

function parseArgument(p: Cursor): Argument {
  return { name: parseArgumentName(p), value: parseAssign(p) };
}

export function parseArguments(p: Cursor): Argument[] {
  return p.parenthesizedList(parseArgument);
}
