// Checks the addresses of DMD-style instructions, and spells them in LLVM's Intel syntax.

import type { Piece } from '../../model/assembly.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import type { Target } from '../../target/target.ts';
import type { Operand } from './operands.ts';

type Term = Operand['registers'][number];

// biome-ignore format: a table
const SIZE_WORDS = new Map([[1, 'byte'], [2, 'word'], [4, 'dword'], [6, 'fword'], [8, 'qword'], [10, 'tbyte'], [16, 'xmmword'], [32, 'ymmword']]);

export function isFrameRegister({ register, scale }: Term): boolean {
  return scale === undefined && register.size >= 4 && (register.family === 'bp' || register.family === 'sp');
}

/** An address or a number, with a number added. */
export function sumOf({ anchor, number }: Operand): Piece[] {
  if (!anchor) return [String(number)];
  return number === 0n ? [anchor] : [anchor, number < 0n ? ` - ${-number}` : ` + ${number}`];
}

/** The base first, then the index. */
function orderedTerms(terms: readonly Term[], loc: Location): string[] {
  if (terms.length > 2) fail('assembly', loc, 'an address can have only one base and one index register');
  for (const { register, scale } of terms) {
    const isUsable =
      register.group === 'general'
        ? register.size > 1
        : register.group === 'vector' || (register.group === 'pc' && terms.length === 1);
    if (!isUsable) fail('assembly', loc, `\`${register.name.toUpperCase()}\` cannot be a part of this address`);
    if (scale !== undefined && ![1n, 2n, 4n, 8n].includes(scale))
      fail('assembly', loc, `an index is scaled by 1, 2, 4 or 8, not by ${scale}`);
  }
  const rank = ({ register, scale }: Term): number =>
    register.family === 'sp' ? 0 : scale === undefined && register.group !== 'vector' ? 1 : 2;
  const ordered = terms.toSorted((a, b) => rank(a) - rank(b));
  if (ordered.length === 2 && (ordered[0].scale ?? 1n) !== 1n)
    fail('assembly', loc, 'only one register of an address can be scaled');
  return ordered.map(({ register, scale }, i) =>
    scale === undefined || i < ordered.length - 1 ? register.name : `${register.name}*${scale}`,
  );
}

function bracketsOf(operand: Operand, loc: Location, target: Target): Piece[] {
  const { anchor, number, registers } = operand;
  const displacement = number < 0n ? ` - ${-number}` : ` + ${number}`;
  if (anchor?.kind === 'local') {
    const frame = registers.find(isFrameRegister);
    const others = registers.filter((term) => term !== frame);
    if (others.length > 1)
      fail('assembly', loc, 'a local variable takes the base of its address, which leaves room for one index register');
    if (others.some(({ register }) => register.size !== target.pointerSize))
      fail('assembly', loc, 'the index of a local variable must be as wide as a pointer');
    const [index] = orderedTerms(others, loc);
    const rest = index ? `[${index}${displacement}]` : number === 0n ? '' : `[${number}]`;
    return [{ ...anchor, frame: frame?.register.name }, rest];
  }
  const terms = orderedTerms(registers, loc);
  if (anchor && terms.length === 0 && intelAssemblyOf(target).addressesFromPc) terms.push('rip');
  if (terms.length === 0) return ['[', ...sumOf(operand), ']'];
  return [`[${terms.join(' + ')}`, ...(anchor ? [' + ', ...sumOf(operand)] : [number === 0n ? '' : displacement]), ']'];
}

export function addressOf(operand: Operand, size: number | undefined, loc: Location, target: Target): Piece[] {
  const word = size === undefined ? undefined : SIZE_WORDS.get(size);
  return [
    word ? `${word} ptr ` : '',
    operand.segment ? `${operand.segment}:` : '',
    ...bracketsOf(operand, loc, target),
  ];
}
