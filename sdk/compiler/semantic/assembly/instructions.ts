// Translates one DMD-style instruction to LLVM's Intel syntax, and notes the registers that it changes.

import type { IntelCode, Piece } from '../../model/assembly.ts';
import { isScalar } from '../../model/classify.ts';
import type { Scope } from '../../model/scope.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type { IntelExpression } from '../../syntax/parse-intel.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import type { Target } from '../../target/target.ts';
import { type Opcode, opcodeNamed } from '../../target/x86/opcodes.ts';
import { addressOf, isFrameRegister, sumOf } from './addresses.ts';
import { accessSize, isConstant, type Operand, type OperandContext, operandOf, registerOf } from './operands.ts';

interface Instruction {
  readonly name: string;
  readonly loc: Location;
  readonly opcode: Opcode;
  readonly operands: readonly Operand[];
  readonly scope: Scope;
}

/** Where DMD's name for an instruction is not LLVM's. */
// biome-ignore format: a table
const SPELLINGS = new Map(Object.entries({
  fndisi: '.byte 0xDB, 0xE1', fneni: '.byte 0xDB, 0xE0', fsetpm: '.byte 0xDB, 0xE4',
  fdisi: '.byte 0x9B, 0xDB, 0xE1', feni: '.byte 0x9B, 0xDB, 0xE0',
  iret: '.byte 0x66, 0xCF', pusha: 'pushaw', popa: 'popaw', pushf: '.byte 0x66, 0x9C', popf: '.byte 0x66, 0x9D',
  xlat: 'xlatb',
}));
/** These have no form with a constant, so they read a read-only variable from its memory. */
const TAKES_NO_CONSTANT =
  /^(lea|f.*|mul|i?div|mov[zs]xd?|cmov.*|v?mov[dq]|v?cvt.*|v?p?broadcast.*|bs[fr]|.*cnt|crc32|v?ldmxcsr|lldt|lmsw|ltr)$/;
const ONE_WIDTH = /^(mov|ad[cd]|s[bu]b|and|x?or|cmp|test|xchg|xadd|cmpxchg|cmov.*)$/;
/** A register among their operands says nothing of the size of the one in memory. */
const MIXED_WIDTHS = /^(mov[zs]xd?|crc32|r[co][lr]|s[ah][lr]|ins|outs)$/;
const NEEDS_VECTOR_SIZE = /^(v?cvtsi2s[sd]|vcvtt?pd2(dq|ps))$/;
/** XMM0 is their last operand, whether or not it is written. */
const IMPLIES_XMM0 = /^(blendvp[sd]|pblendvb|sha256rnds2)$/;
const STRING_INSTRUCTION = /^(movs|cmps|lods|stos|scas|ins|outs)$/;
// biome-ignore format: a table
const STRING_SUFFIXES: Readonly<Record<number, string>> = { 1: 'b', 2: 'w', 4: 'd', 8: 'q' };

function memorySize(
  { name, opcode, operands, scope }: Instruction,
  { statedSize, type, far }: Operand,
): number | undefined {
  const { pointerSize } = scope.compilation.target;
  if (opcode.sizeless || (opcode.unit === 'vector' && !NEEDS_VECTOR_SIZE.test(name))) return undefined;
  if (opcode.unit === 'branch') return far ? 6 : pointerSize;
  if (statedSize !== undefined) return statedSize;
  const natural = type && accessSize(type, scope);
  if (opcode.unit === 'vector') return name.includes('si2') ? (natural ?? 4) : 16;
  if (opcode.unit === 'x87') return natural;
  if (name === 'push' || name === 'pop') return natural === 2 ? 2 : pointerSize;
  if (!MIXED_WIDTHS.test(name) && operands.some(registerOf)) return undefined;
  const isReference = !type && operands.some(({ anchor }) => anchor?.kind === 'local');
  return isReference || (natural !== undefined && natural > pointerSize) ? pointerSize : natural;
}

function checkWidths({ name, loc, operands, scope }: Instruction): void {
  if (!ONE_WIDTH.test(name)) return;
  if (operands.every(({ inMemory }) => inMemory))
    fail('assembly', loc, `only one operand of \`${name}\` can be in memory`);
  if (!operands[0].inMemory && !registerOf(operands[0]))
    fail('assembly', loc, `the first operand of \`${name}\` must be a register or in memory`);
  const registers = operands.map(registerOf);
  const width = registers.find((register) => register?.group === 'general')?.size;
  if (registers.some((register) => register && register.group !== 'general')) return;
  for (const [i, operand] of operands.entries()) {
    const { inMemory, statedSize, type, number } = operand;
    const size = registers[i]?.size ?? (inMemory ? statedSize : undefined);
    // A part of a larger variable may be meant, but more than the whole cannot be.
    const whole = inMemory && size === undefined && type && isScalar(type) ? accessSize(type, scope) : undefined;
    if (width === undefined) continue;
    if ((size !== undefined && size !== width) || (whole !== undefined && whole < width)) {
      fail('assembly', loc, `the operands of \`${name}\` differ in size: ${width} and ${size ?? whole} bytes`);
    }
    const fits =
      width === 8
        ? name === 'mov' || number === BigInt.asIntN(32, number)
        : number >> BigInt(width * 8) === (number < 0n ? -1n : 0n);
    if (isConstant(operand) && !fits) fail('assembly', loc, `${number} does not fit in this operand of \`${name}\``);
  }
}

function spell(instruction: Instruction, operand: Operand): Piece[] {
  const { name, loc, opcode, operands, scope } = instruction;
  const { anchor, registers, inMemory, number } = operand;
  const register = registerOf(operand);
  // A control or debug register is always moved whole.
  const isWidened = register?.group === 'general' && operands.some((other) => registerOf(other)?.group === 'system');
  if (register)
    return [
      isWidened && register.size === 4
        ? intelAssemblyOf(scope.compilation.target).fullName(register.family)
        : register.name,
    ];
  if (registers.length > 0 && !inMemory)
    fail('assembly', loc, 'arithmetic on registers is only for an address, which goes in brackets');
  const isCode = anchor && (anchor.kind === 'symbol' ? anchor.symbol.kind === 'function' : anchor.kind !== 'local');
  if (opcode.unit === 'branch' && isCode && registers.length === 0 && !operand.segment) {
    return sumOf(
      anchor.kind === 'label' && name !== 'call' && number === 0n
        ? { ...operand, anchor: { ...anchor, jumpedTo: true } }
        : operand,
    );
  }
  if (anchor?.kind === 'next') fail('assembly', loc, '`$` can only be the target of a jump or a call');
  if (!inMemory) return anchor ? ['offset ', ...sumOf(operand)] : sumOf(operand);
  const size = memorySize(instruction, operand);
  const isAmbiguous =
    size === undefined &&
    !opcode.sizeless &&
    opcode.unit !== 'vector' &&
    !operands.some(registerOf) &&
    !/^(set|nop|[ls]ldt|[ls]msw|[ls]tr|ver)/.test(name);
  if (isAmbiguous)
    fail(
      'assembly',
      loc,
      `the size of the operand of \`${name}\` is not known; put \`byte ptr\`, \`dword ptr\` or the like before it`,
    );
  return addressOf(operand, size, loc, scope.compilation.target);
}

/** The operands that LLVM wants, where DMD allows those that are implied to be written too. */
function withoutImplied({ name, operands }: Instruction): readonly Operand[] {
  const isTop = (operand: Operand): boolean => /^st(\(0\))?$/.test(registerOf(operand)?.name ?? '');
  if (name === 'xlat') return [];
  if (IMPLIES_XMM0.test(name) && operands.length === 3 && registerOf(operands[2])?.name === 'xmm0')
    return operands.slice(0, 2);
  if (!/^(fxch|fu?comp?)$/.test(name) || operands.length < 2) return operands;
  return isTop(operands[0]) ? [operands[1]] : name === 'fxch' && isTop(operands[1]) ? [operands[0]] : operands;
}

function spellInstruction(instruction: Instruction): Piece[] {
  const { name, loc, operands, scope } = instruction;
  const { target } = scope.compilation;
  const [first] = operands;
  if (name === 'push' && first.anchor && !first.inMemory) {
    // In Intel syntax, LLVM would push only 16 bits of the address.
    return ['.byte 0x68\n.long ', ...sumOf(first)];
  }
  if (STRING_INSTRUCTION.test(name)) {
    const size = operands.flatMap((operand) => (operand.inMemory ? (memorySize(instruction, operand) ?? []) : []))[0];
    const suffix =
      STRING_SUFFIXES[size] ??
      fail('assembly', loc, `\`${name}\` needs a size; write \`${name}b\`, \`${name}w\` or \`${name}d\``);
    if (!operands.some(({ segment }) => segment && segment !== 'es')) return [name + suffix];
  }
  if ((name === 'pusha' || name === 'popa') && !intelAssemblyOf(target).pushesAll)
    fail('assembly', loc, `x86-64 has no \`${name}\``);
  const spelt = withoutImplied(instruction).flatMap((operand, i) => [
    i === 0 ? ' ' : ', ',
    ...spell(instruction, operand),
  ]);
  return [SPELLINGS.get(name) ?? name, ...spelt];
}

export function noteChanges(code: IntelCode, changes: readonly string[], target: Target): void {
  for (const family of changes.flatMap(intelAssemblyOf(target).familiesChangedBy)) code.changes.add(family);
}

export function isBranch(name: string): boolean {
  return opcodeNamed(name, 1)?.unit === 'branch';
}

export function addInstruction(
  code: IntelCode,
  name: string,
  written: readonly IntelExpression[],
  loc: Location,
  context: OperandContext,
): void {
  const { scope } = context;
  const opcode = opcodeNamed(name, written.length) ?? fail('assembly', loc, `\`${name}\` is not an x86 instruction`);
  if (!opcode.counts.includes(written.length))
    fail('assembly', loc, `\`${name}\` takes ${opcode.counts.join(' or ')} operands, not ${written.length}`);
  const operands = written.map((each, i) => {
    const operand = operandOf(each, context);
    const needsMemory =
      TAKES_NO_CONSTANT.test(name) || (written.length === 1 && name === 'imul') || (i === 0 && ONE_WIDTH.test(name));
    return needsMemory && operand.stored ? operand.stored : operand;
  });
  const instruction: Instruction = { name, loc, opcode, operands, scope };
  checkWidths(instruction);
  code.lines.push({ loc, pieces: spellInstruction(instruction) });

  noteChanges(code, opcode.changes, scope.compilation.target);
  for (const [i, operand] of operands.entries()) {
    const register = registerOf(operand);
    if (register?.group === 'mmx') code.changes.add('x87');
    if (i < opcode.writes && (register?.group === 'general' || register?.group === 'vector'))
      code.changes.add(register.family);
    code.readsFrame ||= !operand.anchor && operand.inMemory === true && operand.registers.some(isFrameRegister);
  }
}
