// How a whole program works with dmetal's own runtime.

import { addressOf, NULL_POINTER } from '../../mir/builder.ts';
import type { Operand } from '../../mir/ir.ts';
import type { CompileTimeConstruct } from '../../model/constructs.ts';
import { present } from '../../model/memo.ts';
import type { Type } from '../../model/types.ts';
import type { Lowering } from '../lowering.ts';
import { cSignature, inRegister, POINTER } from '../representation.ts';
import type { MemoryRequest, RuntimeAbi, TypeInfoLayout } from './runtime-abi.ts';

/** It is an error if the image turns out to reach this. */
export function refuseInImage(l: Lowering, construct: CompileTimeConstruct): void {
  l.emit({ op: 'compileTimeOnly', construct });
}

export function growInInterpreter(l: Lowering, element: Type, slice: Operand, extra: Operand): Operand {
  const [elementSize, align] = [l.sizeOf(element), l.alignOf(element)];
  return l.compute('slice', (result) => ({ op: 'grow', result, slice, extra, elementSize, align }));
}

/** The runtime knows its divisors. */
function checksDivision({ unit, fn }: Lowering): boolean {
  const module = fn?.scope.module;
  return unit.compilation.checks.asserts && !(module?.library && module.path[0] === 'dmetal');
}

function allocate(l: Lowering, { size, align }: MemoryRequest): Operand {
  const hook = l.unit.external('dmetal_allocate', cSignature(POINTER, [inRegister(l.word), inRegister(l.word)]));
  const memory = present(l.call(addressOf(hook), hook.signature, [size, l.size(align)]));
  l.require(l.compare('ne', memory, NULL_POINTER), 'outOfMemory');
  return memory;
}

export function dmetalAbi(typeInfo: TypeInfoLayout): RuntimeAbi {
  return {
    typeInfo,
    checksArraySize: true,
    fillsConstantTails: true,
    // A driver stops working without its handler, so a second one must be an error, and a vendor's default must give way.
    hasStrongHandlers: true,
    failCheck: (_l, _failure, fail) => fail(),
    checksDivision,
    enterCompileTimeOnly: refuseInImage,
    allocate,
    grow: growInInterpreter,
    // A closure that may outlive the frame is refused once the image is known.
    placeFrame: (_l, _fn, onStack) => onStack,
    mayStayOnStack: () => true,
  };
}
