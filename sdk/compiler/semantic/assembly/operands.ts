// Works out what an operand of a DMD-style instruction means: a register, a constant or an address.

import type { Anchor } from '../../model/assembly.ts';
import { baseOf, innermostElement, isFloating, isIntegral, isScalar } from '../../model/classify.ts';
import { declaringAggregate } from '../../model/nesting.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import type { VariableSymbol } from '../../model/symbols.ts';
import type { Entity, Expr, SymbolEntity } from '../../model/tree.ts';
import { isByReference, type Type } from '../../model/types.ts';
import { alignUp } from '../../numeric/align.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { IntelExpression } from '../../syntax/parse-intel.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import { type MachineRegister, registerNamed } from '../../target/x86/registers.ts';
import { layoutOf } from '../declarations/layout.ts';
import { variableType } from '../declarations/variables.ts';
import { constantOf, evaluate } from '../expressions/constants.ts';
import { instantiatePending } from '../expressions/members.ts';
import { isCallable, resolveSymbolic, toValue } from '../expressions/resolve.ts';
import { lookup } from '../names/lookup.ts';
import { overloadsOf } from '../names/members.ts';
import { currentFunction } from '../statements/block.ts';
import { labelNamed } from '../statements/jumps.ts';
import { floatFormat, sizeOf } from '../types/sizes.ts';

/** A sum of a number, an address and scaled registers. */
export interface Operand {
  readonly number: bigint;
  readonly anchor?: Anchor | undefined;
  readonly registers: readonly { readonly register: MachineRegister; readonly scale: bigint | undefined }[];
  /** It stands for the memory at that sum. */
  readonly inMemory?: boolean | undefined;
  readonly segment?: string | undefined;
  /** From `dword ptr` and the like. */
  readonly statedSize?: number | undefined;
  readonly far?: boolean | undefined;
  /** Of the variable or field that it names. */
  readonly type?: Type | undefined;
  /** Where it is a read-only variable whose value is known: that variable's memory. */
  readonly stored?: Operand | undefined;
}

export interface OperandContext {
  readonly scope: Scope;
  /** Whether a name means a label, even if something else has that name too. */
  readonly prefersLabel: (name: string) => boolean;
  /** Whether a name that nothing else has is a label, which may be yet to come. */
  readonly mayBeLabel: (name: string) => boolean;
}

// biome-ignore format: a table
const STATED_SIZES = new Map(Object.entries({
  byte: 1, ubyte: 1, char: 1, bool: 1, short: 2, ushort: 2, wchar: 2, word: 2, int: 4, uint: 4, dchar: 4, dword: 4, float: 4,
  long: 8, ulong: 8, qword: 8, double: 8, real: 10, tbyte: 10, xmmword: 16, ymmword: 32, near: undefined, far: undefined,
}));

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);
const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '||': (a, b) => truth(a !== 0n || b !== 0n),
  '&&': (a, b) => truth(a !== 0n && b !== 0n),
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => truth(a === b),
  '!=': (a, b) => truth(a !== b),
  '<': (a, b) => truth(a < b),
  '<=': (a, b) => truth(a <= b),
  '>': (a, b) => truth(a > b),
  '>=': (a, b) => truth(a >= b),
  '<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => a >> (b & 63n),
  '>>>': (a, b) => BigInt.asUintN(64, a) >> (b & 63n),
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

function constant(number: bigint | number): Operand {
  return { number: BigInt.asIntN(64, BigInt(number)), registers: [] };
}

export function isConstant({ anchor, registers, inMemory }: Operand): boolean {
  return !anchor && registers.length === 0 && !inMemory;
}

export function numberOf(operand: Operand, loc: Location): bigint {
  return isConstant(operand) ? operand.number : fail('assembly', loc, 'an integer constant is expected here');
}

/** The register, if the operand is nothing else. */
export function registerOf({ registers, inMemory, anchor, number }: Operand): MachineRegister | undefined {
  const isAlone = registers.length === 1 && !inMemory && !anchor && number === 0n;
  return isAlone && registers[0].scale === undefined ? registers[0].register : undefined;
}

/** How many bytes an instruction takes from a variable of the type: of an array, one element. */
export function accessSize(type: Type, { compilation: { target } }: Scope): number {
  const element = innermostElement(baseOf(type));
  return isFloating(element) && floatFormat(element, target) === 'f80' ? 10 : sizeOf(element, target);
}

function add(a: Operand, b: Operand, loc: Location): Operand {
  if (a.anchor && b.anchor) fail('assembly', loc, 'an operand can hold only one variable, function or label');
  return {
    number: BigInt.asIntN(64, a.number + b.number),
    anchor: a.anchor ?? b.anchor,
    registers: [...a.registers, ...b.registers],
    inMemory: a.inMemory || b.inMemory,
    segment: a.segment ?? b.segment,
    statedSize: a.statedSize ?? b.statedSize,
    far: a.far ?? b.far,
    type: a.type ?? b.type,
  };
}

function variableOperand(variable: VariableSymbol, type: Type): Operand {
  if (variable.role === 'global')
    return { ...constant(0), anchor: { kind: 'symbol', symbol: variable }, inMemory: true, type };
  // Assembly sees a reference as the pointer that it is.
  return {
    ...constant(0),
    anchor: { kind: 'local', variable },
    inMemory: true,
    type: isByReference(variable.attributes) ? undefined : type,
  };
}

/** A variable, or a part of one that lies at a fixed offset. */
function placeOf(e: Expr): Operand | undefined {
  if (e.kind === 'variable') return variableOperand(e.variable, e.type);
  if (e.kind === 'repaint') return placeOf(e.operand);
  if (e.kind !== 'field' || e.field.bits || baseOf(e.base.type).kind !== 'struct') return undefined;
  const base = placeOf(e.base);
  return base?.type && { ...base, number: base.number + BigInt(e.field.offset), type: e.type };
}

function valueOperand(e: Expr, loc: Location, scope: Scope): Operand {
  const stored = placeOf(e);
  const known = stored ? constantOf(e) : isIntegral(e.type) || e.kind === 'null' ? evaluate(e, scope) : undefined;
  if (known?.kind === 'integer') return { ...constant(known.value), stored };
  if (stored) return stored;
  if (known?.kind === 'null') return constant(0);
  return fail(
    'assembly',
    loc,
    `${quoted(e)} is neither a variable nor an integer constant${isScalar(e.type) ? '; put it into a variable' : ''}`,
  );
}

function entityOperand(written: Entity, loc: Location, scope: Scope): Operand {
  const entity = written.kind === 'symbol' && written.templateArguments ? instantiatePending(written, scope) : written;
  if (entity.kind === 'type' || entity.kind === 'tuple')
    return fail('assembly', loc, `${quoted(entity)} cannot be an operand`);
  if (entity.kind !== 'symbol') return valueOperand(entity, loc, scope);
  const { symbol } = entity;
  if (isCallable(symbol)) {
    const [fn, other] = overloadsOf(symbol).filter((each) => each.kind === 'function');
    if (!fn || other) fail('assembly', loc, `${describeSymbol(symbol)} must be one function to be an operand`);
    return { ...constant(0), anchor: { kind: 'symbol', symbol: fn }, inMemory: true };
  }
  return fieldOffset(entity) ?? valueOperand(toValue(entity, scope), loc, scope);
}

/** A field that is named without an object stands for its offset. */
function fieldOffset({ symbol, receiver }: SymbolEntity): Operand | undefined {
  const home =
    symbol.kind === 'variable' && symbol.role === 'field' && !receiver ? declaringAggregate(symbol) : undefined;
  const field = home && symbol.kind === 'variable' ? layoutOf(home).byVariable.get(symbol) : undefined;
  return field && { ...constant(field.offset), type: field.type };
}

function localSize(scope: Scope): number {
  const { target } = scope.compilation;
  const locals = currentFunction(scope).locals.filter(
    ({ role, type }) => role === 'local' && !Array.isArray(type.peek()),
  );
  const total = locals.reduce((sum, local) => sum + alignUp(sizeOf(variableType(local), target), 4), 0);
  return alignUp(total, intelAssemblyOf(target).localsAlign);
}

function registerOperand(register: MachineRegister): Operand {
  return { number: 0n, registers: [{ register, scale: undefined }] };
}

/** The meanings that assembly gives to a name, before or beside those of D. */
function specialName(
  syntax: Syntax.Expression,
  { scope, prefersLabel, mayBeLabel }: OperandContext,
): Operand | undefined {
  if (syntax.kind !== 'identifier' || syntax.global || syntax.templateArguments) return undefined;
  const { name, loc } = syntax;
  const register = registerNamed(name);
  if (register && intelAssemblyOf(scope.compilation.target).hasRegister(register)) return registerOperand(register);
  if (name === '__LOCAL_SIZE') return constant(localSize(scope));
  if (!prefersLabel(name) && lookup(scope, name)) return undefined;
  if (register) fail('assembly', loc, `the register \`${name}\` exists only on x86-64`);
  if (!mayBeLabel(name)) return undefined;
  return { ...constant(0), anchor: { kind: 'label', label: labelNamed(name, loc, scope) }, inMemory: true };
}

function bracketed({ before, inner, loc }: IntelExpression & { kind: 'brackets' }, context: OperandContext): Operand {
  const inside = operandOf(inner, context);
  if (!before) return { ...inside, inMemory: true, stored: undefined };
  const named =
    before.kind === 'value' && !specialName(before.value, context)
      ? resolveSymbolic(before.value, context.scope)
      : undefined;
  if (named?.kind === 'tuple') {
    const index = numberOf(inside, inner.loc);
    const element = named.elements[Number(index)] ?? fail('assembly', loc, `the sequence has no element ${index}`);
    return entityOperand(element, loc, context.scope);
  }
  const outside = named ? entityOperand(named, before.loc, context.scope) : operandOf(before, context);
  if (outside.registers.length > 0 && !outside.inMemory)
    fail('assembly', before.loc, 'the registers of an address go inside its brackets');
  const isInFrame = outside.stored?.anchor?.kind === 'local' && registerOf(inside)?.family === 'bp';
  return { ...add(isInFrame && outside.stored ? outside.stored : outside, inside, loc), inMemory: true };
}

function binary(
  { operator, left, right, loc }: IntelExpression & { kind: 'binary' },
  context: OperandContext,
): Operand {
  const [a, b] = [operandOf(left, context), operandOf(right, context)];
  if (operator === '+') return add(a, b, loc);
  if (operator === '-') return add(a, constant(-numberOf(b, right.loc)), loc);
  const register = operator === '*' ? (registerOf(a) ?? registerOf(b)) : undefined;
  if (register) return { number: 0n, registers: [{ register, scale: numberOf(registerOf(a) ? b : a, loc) }] };
  const [x, y] = [numberOf(a, left.loc), numberOf(b, right.loc)];
  if (y === 0n && (operator === '/' || operator === '%')) fail('assembly', loc, 'division by zero');
  return constant(ARITHMETIC[operator](x, y));
}

export function operandOf(e: IntelExpression, context: OperandContext): Operand {
  const { loc } = e;
  const numberAt = (part: IntelExpression): bigint => numberOf(operandOf(part, context), part.loc);
  switch (e.kind) {
    case 'value':
      return (
        specialName(e.value, context) ?? entityOperand(resolveSymbolic(e.value, context.scope), loc, context.scope)
      );
    case 'next':
      return { ...constant(0), anchor: { kind: 'next' } };
    case 'x87':
      return registerOperand(
        registerNamed(`ST(${numberAt(e.index)})`) ?? fail('assembly', loc, 'the x87 registers are `ST(0)` to `ST(7)`'),
      );
    case 'brackets':
      return bracketed(e, context);
    case 'sized': {
      if (!STATED_SIZES.has(e.type)) fail('assembly', loc, `\`${e.type} ptr\` is no operand size`);
      const operand = operandOf(e.operand, context);
      return { ...(operand.stored ?? operand), statedSize: STATED_SIZES.get(e.type), far: e.type === 'far' };
    }
    case 'segment':
      return { ...operandOf(e.operand, context), segment: e.register.toLowerCase(), inMemory: true, stored: undefined };
    case 'offsetof': {
      const named = operandOf(e.operand, context);
      const operand = named.stored ?? named;
      if (operand.anchor?.kind === 'local')
        fail('assembly', loc, 'a local variable has no fixed offset; take its address with `lea`');
      return { ...operand, inMemory: false, type: undefined };
    }
    case 'unary': {
      const value = numberAt(e.operand);
      return constant(
        e.operator === '-' ? -value : e.operator === '~' ? ~value : e.operator === '!' ? truth(value === 0n) : value,
      );
    }
    case 'binary':
      return binary(e, context);
    case 'conditional':
      return constant(numberAt(e.parts[numberAt(e.parts[0]) === 0n ? 2 : 1]));
  }
}
