// The sizes of MIR's values are the target's.
export {
  alignOfValue,
  bitsOf,
  isFloat,
  isVector,
  sameValueType,
  sizeOfValue,
  wordType,
} from '../target/value-sizes.ts';
