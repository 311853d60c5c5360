// The LLVM intrinsics and the C library functions that the interpreter runs natively.
import type { MirFunction, ValueType } from '../mir/ir.ts';
import { isFloat, isVector } from '../target/value-sizes.ts';
import { integerBits, laneType } from './arithmetic.ts';
import { COST } from './budget.ts';
import { floatIntrinsic, type ScalarIntrinsic } from './float-intrinsics.ts';
import { floatToInteger } from './floats.ts';
import type { Memory } from './memory.ts';
import { countOf, fault, knownInteger, lanesOf, signedOf, unsignedOf, type Value, wrapInteger } from './values.ts';

export type Native = (operands: readonly Value[], memory: Memory) => Value;

const copyMemory: Native = ([to, from, size], memory) => {
  memory.copy(to, from, countOf(size, memory.wordBits));
  return to;
};

const fillMemory: Native = ([to, byte, size], memory) => {
  memory.fill(to, Number(knownInteger(byte)), countOf(size, memory.wordBits));
  return to;
};

const C_FUNCTIONS = new Map<string, { readonly arity: number; readonly run: Native }>([
  ['memcpy', { arity: 3, run: copyMemory }],
  ['memmove', { arity: 3, run: copyMemory }],
  ['memset', { arity: 3, run: fillMemory }],
  ['memcmp', { arity: 3, run: ([a, b, size], memory) => memory.compare(a, b, countOf(size, memory.wordBits)) }],
  ['strlen', { arity: 1, run: ([text], memory) => memory.stringLength(text) }],
]);

/** What stands in for a function that has no body. */
export function nativeFunction({ displayName }: MirFunction, argumentCount: number): Native | undefined {
  const native = C_FUNCTIONS.get(displayName.slice(displayName.lastIndexOf('.') + 1));
  return native?.arity === argumentCount ? native.run : undefined;
}

function digitsOf(value: Value, bits: number): string {
  return unsignedOf(value, bits).toString(2).padStart(bits, '0');
}

function reversed(digits: string, groupSize: number): bigint {
  const groups = digits.match(new RegExp(`.{${groupSize}}`, 'g')) ?? [];
  return BigInt(`0b${groups.reverse().join('')}`);
}

/** The two operands side by side, and the shift count. */
function funnel([upper, lower, count]: readonly Value[], bits: number): { joined: bigint; count: bigint } {
  const width = BigInt(bits);
  return {
    joined: (unsignedOf(upper, bits) << width) | unsignedOf(lower, bits),
    count: unsignedOf(count, bits) % width,
  };
}

const BIT_OPERATIONS: Readonly<Record<string, ((operands: readonly Value[], bits: number) => bigint) | undefined>> = {
  ctpop: ([value], bits) => BigInt(digitsOf(value, bits).replaceAll('0', '').length),
  ctlz: ([value], bits) => BigInt(`${digitsOf(value, bits)}1`.indexOf('1')),
  cttz: ([value], bits) => BigInt(bits - 1 - digitsOf(value, bits).lastIndexOf('1')),
  bswap: ([value], bits) => reversed(digitsOf(value, bits), 8),
  bitreverse: ([value], bits) => reversed(digitsOf(value, bits), 1),
  abs: ([value], bits) => maximum(signedOf(value, bits), -signedOf(value, bits)),
  fshl: (operands, bits) => {
    const { joined, count } = funnel(operands, bits);
    return (joined << count) >> BigInt(bits);
  },
  fshr: (operands, bits) => {
    const { joined, count } = funnel(operands, bits);
    return joined >> count;
  },
};

function minimum(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function maximum(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

const UNBOUNDED: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  min: minimum,
  max: maximum,
};

/** Those named for a signedness and an operation, such as `umax`, `ssub.sat` and `smul.with.overflow`. */
function rangedOperation(name: string, bits: number): ScalarIntrinsic['compute'] | undefined {
  const match = /^([su])(?:(min|max)|(add|sub|mul)\.(sat|with\.overflow))$/.exec(name);
  if (match === null) return undefined;
  const [, signedness, extreme, arithmetic, variant] = match;
  const operate = UNBOUNDED[extreme ?? arithmetic];
  const widen = signedness === 's' ? signedOf : unsignedOf;
  const lowest = signedness === 's' ? -(1n << BigInt(bits - 1)) : 0n;
  const highest = lowest + (1n << BigInt(bits)) - 1n;
  return ([a, b]) => {
    const exact = operate(widen(a, bits), widen(b, bits));
    const clamped = minimum(maximum(exact, lowest), highest);
    return variant === 'with.overflow'
      ? [wrapInteger(exact, bits), clamped === exact ? 0 : 1]
      : wrapInteger(clamped, bits);
  };
}

function scalarIntrinsic(name: string, from: ValueType, to: ValueType, memory: Memory): ScalarIntrinsic | undefined {
  if (isFloat(from)) {
    const roundingName = /^ll?(round|rint)$/.exec(name)?.[1];
    const intrinsic = floatIntrinsic(roundingName ?? name, from);
    if (intrinsic === undefined || roundingName === undefined) return intrinsic;
    const toInteger = floatToInteger(integerBits(to, memory.target), true);
    return { cost: intrinsic.cost, compute: (operands) => toInteger(intrinsic.compute(operands)) };
  }
  const bits = integerBits(from, memory.target);
  const onBits = BIT_OPERATIONS[name];
  const compute: ScalarIntrinsic['compute'] | undefined =
    onBits === undefined ? rangedOperation(name, bits) : (operands) => wrapInteger(onBits(operands, bits), bits);
  return compute && { cost: COST.integerIntrinsic, compute };
}

const firstOperand: Native = ([value]) => value;
const nothing: Native = () => 0;
const trap: Native = () => fault('reached a trap in CTFE');

const UNTYPED: Readonly<Record<string, Native | undefined>> = {
  memcpy: copyMemory,
  'memcpy.inline': copyMemory,
  memmove: copyMemory,
  memset: fillMemory,
  'memset.inline': fillMemory,
  expect: firstOperand,
  'expect.with.probability': firstOperand,
  assume: nothing,
  donothing: nothing,
  sideeffect: nothing,
  prefetch: nothing,
  'lifetime.start': nothing,
  'lifetime.end': nothing,
  trap,
  debugtrap: trap,
};

/** Several results come back as an array. An intrinsic that has no meaning here fails only when it is reached. */
export function intrinsicFunction(
  fullName: string,
  operandType: ValueType | undefined,
  resultTypes: readonly ValueType[],
  memory: Memory,
): Native {
  const name = fullName.replace(/^llvm\./, '').replace(/(\.(v\d+)?[ifp]\d+(i\d+)?)+$/, '');
  const untyped = UNTYPED[name];
  if (untyped !== undefined) return untyped;
  const scalar =
    operandType !== undefined && resultTypes.length > 0
      ? scalarIntrinsic(name, laneType(operandType), laneType(resultTypes[0]), memory)
      : undefined;
  if (operandType === undefined || scalar === undefined) {
    return () => fault(`the intrinsic \`${fullName}\` cannot run at compile time`);
  }
  const onScalars = (operands: readonly Value[]): Value => {
    memory.budget.spend(scalar.cost);
    return scalar.compute(operands);
  };
  if (!isVector(operandType)) return onScalars;
  return (operands) => {
    const lanes = Array.from({ length: operandType.count }, (_, index) =>
      onScalars(operands.map((operand) => (Array.isArray(operand) ? lanesOf(operand)[index] : operand))),
    );
    return resultTypes.length === 1 ? lanes : resultTypes.map((_, field) => lanes.map((lane) => lanesOf(lane)[field]));
  };
}
