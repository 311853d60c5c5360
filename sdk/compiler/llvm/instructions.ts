// Prints one MIR instruction.

import type { Instruction, Operand, Register } from '../mir/ir.ts';
import { architectureOf } from '../target/architectures.ts';
import { bytesType, resultTypeOf } from '../target/llvm-types.ts';
import { isFloat, isVector, wordType } from '../target/value-sizes.ts';
import { printAtomicUpdate, printCompareExchange, printFence, printLoad, printStore } from './accesses.ts';
import { printCall } from './calls.ts';
import { printEmbedded } from './embedded.ts';
import { lowerSignature } from './signatures.ts';
import { words } from './spelling.ts';
import type { BodyWriter, Place } from './writer.ts';

export function printInstruction(out: BodyWriter, instruction: Instruction): void {
  const place = (address: Operand, align: number): Place => ({ address: out.textOf(address), align });
  switch (instruction.op) {
    case 'load':
      printLoad(out, instruction);
      break;
    case 'store':
      printStore(out, instruction);
      break;
    case 'copy': {
      const { to, from, size, align, overlapping } = instruction;
      out.copy(place(to, align), place(from, align), out.value(size), overlapping ? 'memmove' : 'memcpy');
      break;
    }
    case 'fill':
      out.fill(place(instruction.to, instruction.align), out.value(instruction.byte), out.value(instruction.size));
      break;
    case 'offset': {
      // Not `inbounds`: firmware steps from one linker symbol to the next, and from address 0.
      const { result, base, index, scale } = instruction;
      const element = scale === 1 ? 'i8' : bytesType(scale);
      out.define(result, `getelementptr ${element}, ${out.typed(base)}, ${out.typed(index)}`);
      break;
    }
    case 'distance': {
      const word = wordType(out.target);
      const [left, right] = [instruction.left, instruction.right].map(
        (pointer) => out.convert('ptrtoint', out.value(pointer), word).text,
      );
      out.define(instruction.result, `sub ${word} ${left}, ${right}`);
      break;
    }
    case 'binary': {
      const { result, operation, left, right } = instruction;
      out.define(
        result,
        `${words(operation, operation.startsWith('f') && out.traits.floatFlags)} ${out.typed(left)}, ${out.textOf(right)}`,
      );
      break;
    }
    case 'negateFloat':
      out.define(instruction.result, words('fneg', out.traits.floatFlags, out.typed(instruction.value)));
      break;
    case 'compare': {
      const { result, predicate, left, right } = instruction;
      const opcode = isFloat(isVector(left.type) ? left.type.element : left.type)
        ? words('fcmp', out.traits.floatFlags)
        : 'icmp';
      out.define(result, `${opcode} ${predicate} ${out.typed(left)}, ${out.textOf(right)}`);
      break;
    }
    case 'convert': {
      const { result, conversion, value } = instruction;
      out.bind(result, out.convert(conversion, out.value(value), out.typeOf(result.type)).text);
      break;
    }
    case 'select': {
      const { result, condition, whenTrue, whenFalse } = instruction;
      out.define(result, `select ${out.typed(condition)}, ${out.typed(whenTrue)}, ${out.typed(whenFalse)}`);
      break;
    }
    case 'pair':
      out.bind(instruction.result, out.join([out.value(instruction.first), out.value(instruction.second)]).text);
      break;
    case 'extract':
      out.define(instruction.result, `extractvalue ${out.typed(instruction.pair)}, ${instruction.index}`);
      break;
    case 'call': {
      const { result, resultAddress, callee, loc } = instruction;
      const signature = lowerSignature(instruction.signature, instruction.variadicTypes, out.target, loc);
      const values = instruction.arguments.map((argument) => out.textOf(argument));
      const value = printCall(out, signature, out.textOf(callee), values, resultAddress && out.textOf(resultAddress));
      if (result !== undefined && value !== undefined) out.bind(result, value);
      break;
    }
    case 'asm':
    case 'intrinsic':
      printEmbedded(out, instruction);
      break;
    case 'atomicUpdate':
      printAtomicUpdate(out, instruction);
      break;
    case 'compareExchange':
      printCompareExchange(out, instruction);
      break;
    case 'fence':
      printFence(out, instruction);
      break;
    case 'alloca': {
      const stackAlign = architectureOf(out.target).stackAlign(out.target);
      out.define(instruction.result, `alloca i8, ${out.typed(instruction.size)}, align ${stackAlign}`);
      break;
    }
    case 'allocate':
    case 'grow':
    case 'caught':
    case 'compileTimeOnly':
      refuseCompileTimeOnly(instruction.op);
  }
}

export function refuseCompileTimeOnly(op: string): never {
  throw new Error(`the MIR operation '${op}' exists only at compile time, but run-time code reaches it`);
}

export function printIntrinsic(
  out: BodyWriter,
  name: string,
  results: readonly Register[],
  operands: readonly Operand[],
): void {
  const callee = out.module.intrinsic(
    name,
    resultTypeOf(results.map(({ type }) => out.typeOf(type))),
    operands.map(({ type }) => out.typeOf(type)),
  );
  const values = operands.map((operand) => out.typed(operand));
  printPlainCall(out, callee, results, values);
}

/** A call that no ABI applies to. */
function printPlainCall(
  out: BodyWriter,
  callee: string,
  results: readonly Register[],
  values: readonly string[],
): void {
  const types = results.map(({ type }) => out.typeOf(type));
  const returned = out.call(`call ${resultTypeOf(types)} ${callee}(${values.join(', ')})`, types);
  for (const [index, register] of results.entries()) out.bind(register, returned[index].text);
}
