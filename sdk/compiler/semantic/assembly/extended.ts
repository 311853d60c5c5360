// Translates a GCC-style instruction to LLVM's template and constraints.

import type { ExtendedCode, ExtendedOperand } from '../../model/assembly.ts';
import { isIntegral, isVoid } from '../../model/classify.ts';
import { hasAddress } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable } from '../../model/qualifiers.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { architectureOf } from '../../target/architectures.ts';
import type { Target } from '../../target/target.ts';
import { constantString, evaluate } from '../expressions/constants.ts';
import { resolveValue } from '../expressions/resolve.ts';
import { checkConstraint, checkTemplate, isRegisterName } from './constraints.ts';

function operandNumber(name: string, { outputs, inputs, loc }: Syntax.ExtendedAsm): number {
  const index = [...outputs, ...inputs].findIndex((operand) => operand.name === name);
  return index >= 0 ? index : fail('assembly', loc, `no operand is named \`${name}\``);
}

function translateTemplate(text: string, syntax: Syntax.ExtendedAsm, target: Target): string {
  const { hasDialects } = architectureOf(target).extendedAssembly;
  const special = /%([%={|}])|%([A-Za-z]?)(?:(\d+)|\[(\w+)\])|[${|}]/g;
  return text.replace(special, (whole, escaped?: string, modifier?: string, number?: string, name?: string) => {
    if (escaped) return escaped === '=' ? `\${:uid}` : escaped;
    if (whole === '$') return '$$';
    if (whole.length === 1) return hasDialects ? `$${whole.replace('{', '(').replace('}', ')')}` : whole;
    return `\${${number ?? operandNumber(name ?? '', syntax)}${modifier ? `:${modifier}` : ''}}`;
  });
}

/** The part of a constraint that says where the operand is. Of several alternatives, the first is taken. */
function translatePlace(written: string, isOutput: boolean, syntax: Syntax.ExtendedAsm, target: Target): string {
  const [text] = written.replace(/[=+&%?!\s]/g, '').split(',');
  if (text.startsWith('{')) return text;
  if (text.startsWith('[')) return String(operandNumber(text.slice(1, -1), syntax));
  // LDC takes the name of a register too.
  if (isRegisterName(text, target) && text === text.toLowerCase()) return `{${text}}`;
  const { prefixLetters, translatedLetters, memoryConstraint } = architectureOf(target).extendedAssembly;
  const codes = (text.match(new RegExp(`[${prefixLetters}]\\w|\\d+|.`, 'g')) ?? []).flatMap((code) => {
    if (code === 'g') return isOutput ? ['r'] : ['i', 'r'];
    return /^[A-Z]\w/.test(code) ? `^${code}` : (translatedLetters[code] ?? code);
  });
  const inRegisters = codes.filter((code) => !memoryConstraint.test(code));
  return inRegisters.some((code) => !/^[inI-Os]$/.test(code))
    ? inRegisters.join('')
    : memoryConstraint.test(codes.join(''))
      ? `*${codes.join('')}`
      : codes.join('');
}

function analyseOperand(
  operand: Syntax.AsmOperand,
  position: number,
  syntax: Syntax.ExtendedAsm,
  scope: Scope,
): ExtendedOperand {
  const { target } = scope.compilation;
  const {
    constraint: written,
    value: { loc },
  } = operand;
  const isOutput = position < syntax.outputs.length;
  if (/[=+]/.test(written) !== isOutput) {
    fail(
      'assembly',
      loc,
      isOutput
        ? `the constraint of an output starts with \`=\` or \`+\`, unlike \`${written}\``
        : `the constraint of an input cannot be \`${written}\``,
    );
  }
  const place = translatePlace(written, isOutput, syntax, target);
  const inMemory = place.startsWith('*');
  const constraint = isOutput ? `=${written.includes('&') && !inMemory ? '&' : ''}${place}` : place;
  checkConstraint(constraint, syntax.outputs.length, loc, target);
  const value = resolveValue(operand.value, scope);
  if (isVoid(value.type)) fail('assembly', loc, `${quoted(value)} has no value`);
  if (!isOutput)
    return { constraint, value: /^[inI-O]+$/.test(place) && isIntegral(value.type) ? evaluate(value, scope) : value };
  if (!hasAddress(value) || !isMutable(value.type))
    fail('assembly', loc, `${quoted(value)} cannot be an output, since it cannot be assigned to`);
  return { constraint, value, asInput: written.includes('+') ? (inMemory ? place : String(position)) : undefined };
}

function translateClobber(written: string, loc: Location, target: Target): string {
  const given = written.replace(/^[%#]/, '').toLowerCase();
  const name = architectureOf(target).extendedAssembly.clobberSynonyms.get(given) ?? given;
  return isRegisterName(name, target)
    ? `~{${name}}`
    : fail('assembly', loc, `this target has no register \`${written}\` to clobber`);
}

export function analyseExtended(syntax: Syntax.ExtendedAsm, scope: Scope): ExtendedCode {
  const { target } = scope.compilation;
  const { loc } = syntax;
  if (syntax.labels.length > 0)
    fail(
      'assembly',
      loc,
      'GCC-style assembly cannot jump to a D label; give the outcome as an output, and branch on that',
    );
  const text = constantString(resolveValue(syntax.template, compileTimeScope(scope)), scope);
  const operands = [...syntax.outputs, ...syntax.inputs].map((operand, i) => analyseOperand(operand, i, syntax, scope));
  const template = translateTemplate(text, syntax, target);
  checkTemplate(template, operands.length, loc);
  const { impliedClobbers } = architectureOf(target).extendedAssembly;
  const clobbers = [...syntax.clobbers, ...impliedClobbers].map((name) => translateClobber(name, loc, target));
  const outputCount = syntax.outputs.length;
  return {
    kind: 'extended',
    loc,
    template,
    outputs: operands.slice(0, outputCount),
    inputs: operands.slice(outputCount),
    clobbers,
  };
}
