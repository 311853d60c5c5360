// Exponentials, logarithms and sines at the precision of an 80-bit real, from series in wide fixed point.
import { lazy } from '../model/memo.ts';
import { type Real, realFromBigInt, realFromNumber, realToNumber, roundReal } from '../numeric/real.ts';

/** Fraction bits. So many more than a real's 64 that rounding the sum rounds the true value. */
const PRECISION = 256n;
const ONE = 1n << PRECISION;
/** Beyond 2^±this, every real has overflowed or underflowed. */
const EXPONENT_RANGE = 20_000n;

type Finite = Extract<Real, { kind: 'finite' }>;

function toFixed({ negative, significand, exponent }: Finite, precision = PRECISION): bigint {
  const magnitude = significand << (BigInt(exponent) + precision);
  return negative ? -magnitude : magnitude;
}

/** `fixed * 2^scale`, rounded. */
function fromFixed(fixed: bigint, scale = 0n): Real {
  const negative = fixed < 0n;
  const exponent = Number(scale - PRECISION);
  return roundReal({ kind: 'finite', negative, significand: negative ? -fixed : fixed, exponent }, 'f80');
}

/** `x + sign x^3/3 + x^5/5 + …`, which is atanh for a sign of 1 and atan for -1. */
function oddPowerSeries(x: bigint, sign: bigint, precision = PRECISION): bigint {
  const one = 1n << precision;
  const ratio = (sign * x * x) / one;
  let sum = 0n;
  for (let power = x, index = 1n; power !== 0n; power = (power * ratio) / one, index += 2n) sum += power / index;
  return sum;
}

/** For an argument from 1 to 2. */
function logNearOne(x: bigint): bigint {
  return 2n * oddPowerSeries(((x - ONE) * ONE) / (x + ONE), 1n);
}

const logOfTwo = lazy((): bigint => logNearOne(2n * ONE));

function naturalLog({ significand, exponent }: Finite): bigint {
  const leadingBit = BigInt(significand.toString(2).length - 1);
  return logNearOne(significand << (PRECISION - leadingBit)) + (leadingBit + BigInt(exponent)) * logOfTwo();
}

function logOfBase(base: bigint | 'e'): bigint {
  return base === 'e' ? ONE : naturalLog(realFromBigInt(base) as Finite);
}

function exponential(x: bigint): Real {
  const doublings = x / logOfTwo();
  if (doublings > EXPONENT_RANGE) return fromFixed(ONE, EXPONENT_RANGE);
  if (doublings < -EXPONENT_RANGE) return fromFixed(0n);
  const rest = x - doublings * logOfTwo();
  let sum = 0n;
  for (let term = ONE, index = 1n; term !== 0n; term = (term * rest) / ONE / index++) sum += term;
  return fromFixed(sum, doublings);
}

function isOrdinary(value: Real): value is Finite {
  return value.kind === 'finite' && value.significand !== 0n;
}

/** Keeps the sign, and whether the magnitude is 0, below 1, 1, above 1 or infinite: all that the special cases ask. */
function classify(value: Real): number {
  if (!isOrdinary(value)) return realToNumber(value);
  const leadingBit = value.significand.toString(2).length - 1 + value.exponent;
  const isOne = value.significand === 1n && value.exponent === 0;
  return (value.negative ? -1 : 1) * (isOne ? 1 : leadingBit < 0 ? 0.5 : 2);
}

export function expReal(value: Real, base: bigint | 'e'): Real {
  if (!isOrdinary(value)) return realFromNumber(Math.exp(classify(value)));
  return exponential((toFixed(value) * logOfBase(base)) / ONE);
}

export function logReal(value: Real, base: bigint | 'e'): Real {
  if (!isOrdinary(value) || value.negative) return realFromNumber(Math.log(classify(value)));
  return fromFixed((naturalLog(value) * ONE) / logOfBase(base));
}

export function powReal(base: Real, power: Real): Real {
  const [baseClass, powerClass] = [classify(base), classify(power)];
  // C defines these as 1 where JavaScript has NaN.
  if (baseClass === 1 || (baseClass === -1 && power.kind === 'infinite')) return fromFixed(ONE);
  if (!isOrdinary(power) || base.kind === 'nan') return realFromNumber(baseClass ** powerClass);
  // A significand is odd, so the exponent tells fractions, odd numbers and even numbers apart.
  const negative = base.negative && power.exponent === 0;
  if (!isOrdinary(base)) return { ...realFromNumber(Math.abs(baseClass) ** powerClass), negative };
  if (base.negative && power.exponent < 0) return realFromNumber(Number.NaN);
  return { ...exponential((naturalLog(base) * toFixed(power)) / ONE), negative };
}

/** The sine of `value + quarterTurns * π/2`. */
function shiftedSine(value: Finite, quarterTurns: bigint): Real {
  // A large angle loses its leading bits to the reduction, so π needs as many more.
  const extra = BigInt(Math.max(0, value.exponent) + 96);
  const precision = PRECISION + extra;
  const arccot = (n: bigint): bigint => oddPowerSeries((1n << precision) / n, -1n, precision);
  const quarterTurn = 8n * arccot(5n) - 2n * arccot(239n);
  const angle = ((toFixed(value, precision) + quarterTurns * quarterTurn) % (4n * quarterTurn)) >> extra;
  const ratio = -(angle * angle) / ONE;
  let sum = 0n;
  for (let term = angle, index = 2n; term !== 0n; term = (term * ratio) / ONE / (index * (index + 1n)), index += 2n) {
    sum += term;
  }
  return fromFixed(sum);
}

/** With a lower exponent, an angle is under 2^-64: its sine rounds to itself and its cosine to 1. */
const TINY_EXPONENT = -128;

export function sinReal(value: Real): Real {
  if (value.kind !== 'finite') return realFromNumber(Number.NaN);
  return !isOrdinary(value) || value.exponent < TINY_EXPONENT ? value : shiftedSine(value, 0n);
}

export function cosReal(value: Real): Real {
  return value.kind === 'finite' ? shiftedSine(value, 1n) : realFromNumber(Number.NaN);
}
