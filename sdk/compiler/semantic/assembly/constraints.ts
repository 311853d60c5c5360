// Checks LLVM's constraints and assembly templates, so that a mistake is an error at its D source.

import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { architectureOf } from '../../target/architectures.ts';
import type { Target } from '../../target/target.ts';

const CODES = /\{[^{}]*\}|\^\w\w|\d+|[A-Za-z<>]|\|/gy;

export function isRegisterName(name: string, target: Target): boolean {
  return name === 'cc' || name === 'memory' || architectureOf(target).extendedAssembly.hasRegister(name);
}

/** One of a comma-separated list. `outputCount` bounds the operands that an input may be tied to. */
export function checkConstraint(constraint: string, outputCount: number, loc: Location, target: Target): void {
  const [, prefix, rest] = /^(~|=?[*&%]{0,3})(.*)$/s.exec(constraint) ?? [];
  const refuse = (reason: string): never =>
    fail('assembly', loc, `the constraint \`${constraint}\` is not valid: ${reason}`);
  const codes = rest.match(CODES) ?? [];
  if (codes.length === 0 || codes.join('') !== rest)
    refuse('it must be letters, a register in braces, or the number of an output');
  if (prefix === '~' && !/^\{[^{}]*\}$/.test(rest)) refuse('a clobber is a register in braces');
  for (const code of codes) {
    if (code.startsWith('{')) {
      // Clang adds the clobbers of x86 on every target, and code that was copied from its output has them.
      const isHarmless = prefix === '~' && /^\{(flags|dirflag|fpsr)\}$/.test(code);
      if (!isHarmless && !isRegisterName(code.slice(1, -1).toLowerCase(), target))
        refuse(`this target has no register \`${code.slice(1, -1)}\``);
    } else if (/^\d/.test(code)) {
      if (prefix.includes('=') || Number(code) >= outputCount)
        refuse(`there is no output ${code} to share a register with`);
    } else if (/^[^|^]/.test(code) && !architectureOf(target).extendedAssembly.letters.includes(code))
      refuse(`\`${code}\` means nothing on this target`);
  }
}

/** Gives the constraints of the operands: the outputs, then the inputs. */
export function checkConstraints(text: string, loc: Location, target: Target): string[] {
  const all = text === '' ? [] : text.split(',');
  const rank = (constraint: string): number =>
    constraint.startsWith('~') ? 2 : constraint.startsWith('=') && !constraint.includes('*') ? 0 : 1;
  const outputCount = all.filter((constraint) => constraint.startsWith('=')).length;
  let reached = 0;
  for (const constraint of all) {
    checkConstraint(constraint, outputCount, loc, target);
    if (rank(constraint) < reached)
      fail('assembly', loc, `\`${constraint}\` is out of place: outputs come first, then inputs, then clobbers`);
    if (!constraint.startsWith('=')) reached = rank(constraint);
  }
  return all.filter((constraint) => rank(constraint) < 2);
}

export function checkTemplate(template: string, operandCount: number, loc: Location): void {
  for (const [whole, plain, braced] of template.matchAll(
    /\$(?:[$(|)]|(\d+)|\{(\d+)(?::\w+)?\}|\{:(?:uid|comment|private)\})?/g,
  )) {
    if (whole === '$')
      fail('assembly', loc, 'a `$` in assembly starts an operand such as `$0`; write `$$` for the character');
    if (Number(plain ?? braced) >= operandCount)
      fail('assembly', loc, `the assembly uses operand ${plain ?? braced}, but has ${operandCount} operands`);
  }
}
