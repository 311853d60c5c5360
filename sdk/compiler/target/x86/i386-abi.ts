// The ABIs of i386. System V has arguments on the stack, and every struct returned through a hidden pointer. D has them
// in reverse, the last in EAX, and cleared by the callee; it returns what fits in EAX and EDX there.

import { type Abi, asOnePart, BY_ADDRESS, direct, isPair, NOT_PASSED, type Passing } from '../passing.ts';
import type { Target } from '../target.ts';
import { isFloat, isVector, sizeOfValue } from '../value-sizes.ts';
import type { PassedType } from '../values.ts';
import { argumentOrder, followsD } from './stack-arguments.ts';

const STACK_ALIGN = 4;

const systemV: Abi = (shape, target) => ({
  result: shape.result && result(shape.result),
  arguments: shape.arguments.map((type) => argument(type, target)),
});

const d: Abi = (shape, target) => {
  const { inEax, onStack, returnsInMemory, usesStack } = argumentOrder(shape.signature);
  return {
    // With nothing to clear, a function such as `void f()` is the same in D and in C, and can be called as either.
    convention: usesStack ? 'x86_stdcallcc' : undefined,
    result: shape.result && (returnsInMemory ? BY_ADDRESS : inRegisters(shape.result)),
    arguments: shape.arguments.map((type, index) => (index === inEax ? inRegisters(type) : argument(type, target))),
    order: typeof inEax === 'number' ? [inEax, ...onStack] : onStack,
    inRegister: inEax,
  };
};

export const i386: Abi = (shape, target) => (followsD(shape.signature) ? d : systemV)(shape, target);

function inRegisters(passed: PassedType): Passing {
  if (passed.kind === 'value') return direct(passed);
  const { size, pinned } = passed.layout;
  return pinned ? BY_ADDRESS : asOnePart(`i${size * 8}`, size);
}

function result(passed: PassedType): Passing {
  return passed.kind === 'value' && !isPair(passed.type) ? direct(passed) : BY_ADDRESS;
}

function argument(passed: PassedType, target: Target): Passing {
  if (passed.kind === 'aggregate') {
    if (passed.layout.pinned) return BY_ADDRESS;
    return passed.layout.size === 0 ? NOT_PASSED : { kind: 'stack', align: STACK_ALIGN };
  }
  const { type } = passed;
  if (isPair(type)) return { kind: 'halves', type };
  // As clang does, this keeps MMX-sized vectors out of the MMX registers, which are also the x87's.
  const isMmx = isVector(type) && !isFloat(type.element) && sizeOfValue(type, target) === 8;
  return isMmx ? asOnePart('i64', 8) : direct(passed);
}
