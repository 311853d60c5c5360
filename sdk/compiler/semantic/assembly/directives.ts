// The directives of DMD-style assembly: alignment, and data among the instructions.

import type { Piece } from '../../model/assembly.ts';
import { isFloating, isString } from '../../model/classify.ts';
import { codeUnits } from '../../model/strings.ts';
import type { Expr } from '../../model/tree.ts';
import { type FloatFormat, negateReal, type Real, realFromBigInt, realToBits, roundReal } from '../../numeric/real.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { IntelExpression } from '../../syntax/parse-intel.ts';
import { asStringLiteral, evaluate } from '../expressions/constants.ts';
import { isCallable, resolveSymbolic, toValue } from '../expressions/resolve.ts';
import { lookup } from '../names/lookup.ts';
import { sumOf } from './addresses.ts';
import { numberOf, type OperandContext, operandOf } from './operands.ts';

interface DataFormat {
  readonly size: number;
  readonly float?: FloatFormat;
}

const DATA = new Map<string, DataFormat>([
  ['db', { size: 1 }],
  ['ds', { size: 2 }],
  ['dw', { size: 2 }],
  ['di', { size: 4 }],
  ['dl', { size: 8 }],
  ['dq', { size: 8 }],
  ['df', { size: 4, float: 'f32' }],
  ['dd', { size: 8, float: 'f64' }],
  ['de', { size: 10, float: 'f80' }],
]);
// biome-ignore format: a table
const DIRECTIVES: Readonly<Record<number, string>> = { 1: '.byte', 2: '.short', 4: '.long', 8: '.quad' };
const MAX_ALIGNMENT = 4096n;

/** The value of an operand that is a string or a floating-point number. */
function literalOf(e: IntelExpression, { scope }: OperandContext): Expr | undefined {
  if (e.kind !== 'value' || (e.value.kind === 'identifier' && !lookup(scope, e.value.name))) return undefined;
  const entity = resolveSymbolic(e.value, scope);
  if (
    entity.kind === 'symbol' &&
    (isCallable(entity.symbol) || (entity.symbol.kind === 'variable' && entity.symbol.role === 'field'))
  )
    return undefined;
  const value = toValue(entity, scope);
  return isString(value.type) || isFloating(value.type) ? evaluate(value, scope) : undefined;
}

function realOf(e: IntelExpression, context: OperandContext): Real {
  if (e.kind === 'unary' && e.operator === '-') return negateReal(realOf(e.operand, context));
  const literal = literalOf(e, context);
  return literal?.kind === 'float' ? literal.value : realFromBigInt(numberOf(operandOf(e, context), e.loc));
}

function datum(e: IntelExpression, { size, float }: DataFormat, context: OperandContext): Piece[][] {
  const integer = (value: bigint, bytes = size): Piece[] => {
    if (value !== BigInt.asIntN(bytes * 8, value) && value !== BigInt.asUintN(bytes * 8, value))
      fail('assembly', e.loc, `${value} does not fit in ${bytes * 8} bits`);
    return [`${DIRECTIVES[bytes]} ${value}`];
  };
  if (float) {
    const bits = realToBits(roundReal(realOf(e, context), float), float);
    return float === 'f80'
      ? [integer(BigInt.asIntN(64, bits), 8), integer(bits >> 64n, 2)]
      : [integer(BigInt.asIntN(size * 8, bits))];
  }
  const literal = literalOf(e, context);
  const text = literal && asStringLiteral(literal);
  if (text) return codeUnits(text).map((unit) => integer(BigInt(unit)));
  const operand = operandOf(e, context);
  const isAddress = operand.anchor && operand.anchor.kind !== 'local' && operand.registers.length === 0 && size >= 4;
  return [isAddress ? [`${DIRECTIVES[size]} `, ...sumOf(operand)] : integer(numberOf(operand, e.loc))];
}

/** The lines of a data directive; undefined for any other name. */
export function dataLines(
  name: string,
  operands: readonly IntelExpression[],
  loc: Location,
  context: OperandContext,
): Piece[][] | undefined {
  const format = DATA.get(name);
  if (format && operands.length === 0) fail('assembly', loc, `\`${name}\` needs at least one value`);
  return format && operands.flatMap((operand) => datum(operand, format, context));
}

export function alignmentLine(
  name: 'align' | 'even',
  operands: readonly IntelExpression[],
  loc: Location,
  context: OperandContext,
): Piece[] {
  if (operands.length !== (name === 'align' ? 1 : 0))
    fail('assembly', loc, `\`${name}\` takes ${name === 'align' ? 'one operand' : 'no operands'}`);
  const bytes = name === 'even' ? 2n : numberOf(operandOf(operands[0], context), loc);
  if (bytes < 1n || bytes > MAX_ALIGNMENT || (bytes & (bytes - 1n)) !== 0n)
    fail('assembly', loc, `\`align\` takes a power of 2 up to ${MAX_ALIGNMENT}, not ${bytes}`);
  return [`.balign ${bytes}`];
}
