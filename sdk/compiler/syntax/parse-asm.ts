// Parses `asm` blocks: GCC-style instructions in full, DMD-style ones only into their tokens.
import { textOfUtf8 } from '../source/utf.ts';
import type { Cursor } from './cursor.ts';
import { parseFunctionAttributes } from './parse-attributes.ts';
import { parseAssign, parseConditional } from './parse-expressions.ts';
import { isQualifier } from './token.ts';
import type { Asm, AsmInstruction, AsmOperand, Expression, ExtendedAsm } from './tree.ts';

export function parseAsm(p: Cursor): Asm {
  const { loc } = p.next();
  const attributes = parseFunctionAttributes(p, []);
  for (const attribute of attributes) {
    if (attribute.kind === 'storage' && isQualifier(attribute.name)) {
      p.report(`an \`asm\` block cannot be \`${attribute.name}\``, attribute.loc);
    }
  }
  const open = p.expect('{', 'after `asm`');
  const instructions: AsmInstruction[] = [];
  while (!p.at('}') && !p.at('eof')) {
    if (!p.accept(';')) instructions.push(startsExtended(p) ? parseExtended(p) : parseTokens(p));
  }
  p.closeBrace(open);
  return { kind: 'asm', loc, attributes, instructions };
}

function startsExtended(p: Cursor): boolean {
  return p.at('string') || p.at('(');
}

/** A label stays with its instruction, unless it has none or that is a GCC-style one. */
function parseTokens(p: Cursor): AsmInstruction {
  const { index, loc } = p;
  while (p.atPair('identifier', ':')) p.moveTo(p.index + 2);
  if (p.index === index || !(p.at('}') || startsExtended(p))) {
    while (!p.at(';')) {
      if (p.at('}') || p.at('eof')) p.expected('`;` after the instruction');
      p.moveTo(p.at('{') ? p.after(p.index) : p.index + 1);
    }
  }
  return { kind: 'tokens', loc, tokens: p.tokens.slice(index, p.index) };
}

/** Code for GDC, which must parse even under `version (GNU)`, may have several strings in a row. */
function parseAdjacentStrings(p: Cursor): Expression {
  const { literal, loc } = p.next();
  if (literal?.kind !== 'string') throw new Error('a string token has no string');
  return p.at('string')
    ? { kind: 'binary', loc, operator: '~', left: literal, right: parseAdjacentStrings(p) }
    : literal;
}

function parseExtended(p: Cursor): ExtendedAsm {
  const { loc } = p;
  const template = p.atPair('string', 'string') ? parseAdjacentStrings(p) : parseConditional(p);
  const outputs = parseSection(p, parseOperand);
  const inputs = parseSection(p, parseOperand);
  const clobbers = parseSection(p, () => parseText(p, 'a clobbered register in quotes'));
  const labels = parseSection(p, () => p.name('a label'));
  p.expect(';', 'after the instruction');
  return { kind: 'extended', loc, template, outputs, inputs, clobbers, labels };
}

function parseSection<T>(p: Cursor, parseItem: (p: Cursor) => T): T[] {
  const items: T[] = [];
  if (!p.accept(':')) return items;
  while (!p.at(':') && !p.at(';')) {
    items.push(parseItem(p));
    if (!p.accept(',')) break;
  }
  return items;
}

function parseText(p: Cursor, what: string): string {
  const { literal } = p.token;
  if (literal?.kind !== 'string') return p.expected(what);
  p.next();
  return textOfUtf8(literal.bytes);
}

/** `[name] "constraint" (value)`. Older code leaves the parentheses out. */
function parseOperand(p: Cursor): AsmOperand {
  const name = p.accept('[') ? p.name('the name of the operand') : undefined;
  if (name) p.expect(']');
  const constraint = parseText(p, 'a constraint in quotes');
  const value = parseAssign(p);
  return { name, constraint, value: value.kind === 'parenthesized' ? value.inner : value };
}
