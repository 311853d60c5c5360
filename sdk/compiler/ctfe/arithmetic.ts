// Picks the function that computes a MIR operation on values of given types, lane by lane for vectors.
import type { BinaryOperation, Conversion, FloatType, IntegerType, Predicate, ValueType } from '../mir/ir.ts';
import type { Target } from '../target/target.ts';
import { bitsOf, isFloat, isVector, sizeOfValue } from '../target/value-sizes.ts';
import { encodingOf } from './encoding.ts';
import {
  type FloatOperation,
  type FloatPredicate,
  floatComparison,
  floatOperation,
  floatResize,
  floatToInteger,
  integerToFloat,
  negateFloat,
} from './floats.ts';
import {
  type IntegerOperation,
  type IntegerPredicate,
  integerComparison,
  integerOperation,
  integerResize,
} from './integers.ts';
import type { Memory } from './memory.ts';
import { type Binary, lanesOf, type Unary } from './values.ts';

export function laneType(type: ValueType): ValueType {
  return isVector(type) ? type.element : type;
}

export function integerBits(type: ValueType, target: Target): number {
  return bitsOf(laneType(type) as IntegerType | 'ptr', target);
}

function eachLane(type: ValueType, compute: Unary): Unary {
  return isVector(type) ? (value) => lanesOf(value).map((lane) => compute(lane)) : compute;
}

function eachLanePair(type: ValueType, compute: Binary): Binary {
  return isVector(type) ? (a, b) => lanesOf(a).map((lane, index) => compute(lane, lanesOf(b)[index])) : compute;
}

export function binaryFunction(operation: BinaryOperation, type: ValueType, target: Target): Binary {
  const lane = laneType(type);
  return eachLanePair(
    type,
    isFloat(lane)
      ? floatOperation(operation as FloatOperation, lane)
      : integerOperation(operation as IntegerOperation, integerBits(lane, target)),
  );
}

export function comparisonFunction(predicate: Predicate, type: ValueType, target: Target): Binary {
  const lane = laneType(type);
  return eachLanePair(
    type,
    isFloat(lane)
      ? floatComparison(predicate as FloatPredicate, lane)
      : integerComparison(predicate as IntegerPredicate, integerBits(lane, target)),
  );
}

export function negationFunction(type: ValueType): Unary {
  return eachLane(type, negateFloat);
}

export function conversionFunction(conversion: Conversion, from: ValueType, to: ValueType, memory: Memory): Unary {
  const { target } = memory;
  switch (conversion) {
    case 'trunc':
    case 'zext':
    case 'sext':
    case 'ptrtoint':
    case 'inttoptr':
      return eachLane(
        to,
        integerResize(integerBits(from, target), integerBits(to, target), conversion === 'sext', memory.wordBits),
      );
    case 'fptrunc':
    case 'fpext':
      return eachLane(to, floatResize(laneType(from) as FloatType, laneType(to) as FloatType));
    case 'fptosi':
    case 'fptoui':
      return eachLane(to, floatToInteger(integerBits(to, target), conversion === 'fptosi'));
    case 'sitofp':
    case 'uitofp':
      return eachLane(
        to,
        integerToFloat(integerBits(from, target), conversion === 'sitofp', laneType(to) as FloatType),
      );
    case 'bitcast':
      return reinterpretation(from, to, memory);
  }
}

function reinterpretation(from: ValueType, to: ValueType, memory: Memory): Unary {
  const source = encodingOf(from, memory.target);
  const result = encodingOf(to, memory.target);
  const size = sizeOfValue(from, memory.target);
  return (value) => {
    const { allocation } = memory.allocateSlot(size, 1);
    source.write(allocation, 0, value);
    return result.read(allocation, 0);
  };
}
