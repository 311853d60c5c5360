// Prints the instructions that hand the user's own words to LLVM: assembly, inline IR and intrinsics.
import type { Instruction } from '../mir/ir.ts';
import { originComment } from '../source/origins.ts';
import { memoryType, resultTypeOf } from '../target/llvm-types.ts';
import { isFloat, isVector } from '../target/value-sizes.ts';
import { globalName, quote, words } from './spelling.ts';
import type { BodyWriter } from './writer.ts';

type Embedded = Extract<Instruction, { op: 'asm' | 'intrinsic' }>;

/** LLVM overloads these on the pointer's address space. */
const VARIADIC_INTRINSIC = /^llvm\.va_(start|end|copy)$/;

function calleeOf(out: BodyWriter, instruction: Embedded, resultType: string): string {
  const parameterTypes = instruction.arguments.map(({ type }) => out.typeOf(type));
  if (instruction.op === 'intrinsic') {
    const { name, unchecked } = instruction;
    // Without a declaration, LLVM looks the name up, and refuses one that it does not know.
    if (unchecked) return globalName(name);
    return out.module.intrinsic(VARIADIC_INTRINSIC.test(name) ? `${name}.p0` : name, resultType, parameterTypes);
  }
  const { template, constraints, dialect, around: [before, after] = ['', ''], loc } = instruction;
  if (dialect !== 'ir') {
    // Assembly that moves the stack pointer may make calls.
    const alignsStack = dialect === 'intel' && /~\{[er]sp\}/.test(constraints);
    return words(
      'asm sideeffect',
      alignsStack && 'alignstack',
      dialect === 'intel' && 'inteldialect',
      `${quote(template)}, ${quote(constraints)}`,
    );
  }
  // Inlining takes from the caller such promises as the callee does not make too.
  const inherited = out.traits.llvmAttributes?.filter((attribute) => attribute.startsWith('"')) ?? [];
  const attributes = words('alwaysinline nounwind null_pointer_is_valid', ...inherited);
  return out.module.inlineIr.add({ resultType, parameterTypes, attributes, before, body: template, after }, loc);
}

export function printEmbedded(out: BodyWriter, instruction: Embedded): void {
  const { results } = instruction;
  const types = results.map(({ type }) => out.typeOf(type));
  const resultType = resultTypeOf(types);
  const values = instruction.arguments.map((argument, index) => {
    const { type, text } = out.value(argument);
    const pointee = instruction.op === 'asm' ? instruction.pointees.at(index) : undefined;
    return words(type, pointee && `elementtype(${memoryType(pointee, out.target)})`, text);
  });
  const computesFloat =
    results.length === 1 && results.every(({ type }) => isFloat(isVector(type) ? type.element : type));
  const flags = instruction.op === 'intrinsic' && computesFloat && out.traits.floatFlags;
  const call = words('call', flags, resultType, `${calleeOf(out, instruction, resultType)}(${values.join(', ')})`);
  const whole = types.length > 0 ? out.compute(resultType, call) : undefined;
  if (!whole) out.emit(call);
  out.annotate(originComment(instruction.loc));
  for (const [index, { text }] of (whole ? out.split(whole, types) : []).entries()) out.bind(results[index], text);
}
