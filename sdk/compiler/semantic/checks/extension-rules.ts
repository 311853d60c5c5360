// The rules on LDC's attributes and pragmas.

import { baseOf, isIntegral } from '../../model/classify.ts';
import { contextOf } from '../../model/nesting.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import type { FunctionSymbol, Sym, TemplateSymbol, VariableSymbol } from '../../model/symbols.ts';
import { isByReference, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { architectureOf } from '../../target/architectures.ts';
import { featureNames } from '../../target/cpu-table.ts';
import { signatureOf } from '../declarations/functions.ts';
import {
  builtinPragmaOf,
  inlining,
  type LdcAttribute,
  ldcAttributesOf,
  pragmaOf,
  pragmaText,
  pragmaValue,
  sizeParameters,
} from '../declarations/ldc-attributes.ts';
import { isExternVariable } from '../declarations/variables.ts';
import { checkIntrinsic, intrinsicName } from './intrinsic-rules.ts';

export const FAST_MATH_FLAGS = ['fast', 'nnan', 'ninf', 'nsz', 'arcp', 'contract', 'afn', 'reassoc'];
const STRATEGIES = ['none', 'optsize', 'minsize'];
const FOR_FUNCTIONS = ['allocSize', 'optStrategy', 'target', 'llvmFastMathFlag'];
const FOR_SYMBOLS = ['section', '_weak', '_assumeUsed', '_hidden'];
const HOOKS = ['LDC_global_crt_ctor', 'LDC_global_crt_dtor', 'crt_constructor', 'crt_destructor'];
const MAX_PRIORITY = 65535n;

function validateAllocator(fn: FunctionSymbol, attribute: LdcAttribute): void {
  const { parameters, next } = signatureOf(fn);
  const indices = sizeParameters(attribute);
  if (!['pointer', 'class'].includes(baseOf(next).kind))
    fail('attribute', fn.loc, `an \`@allocSize\` function returns a pointer, not ${quoted(next)}`);
  if (indices[0] === indices[1]) fail('attribute', fn.loc, '`@allocSize` takes two different parameters');
  for (const index of indices) {
    const parameter =
      parameters[index] ??
      fail(
        'attribute',
        fn.loc,
        `\`@allocSize\` names parameter ${index}, counted from 0, but \`${fn.name}\` has ${parameters.length}`,
      );
    if (!isIntegral(parameter.type) || isByReference(parameter) || parameter.storage.has('lazy')) {
      fail('attribute', fn.loc, `\`@allocSize\` names parameter ${index}, which is not an integer`);
    }
  }
}

function validateTarget({ loc, scope }: FunctionSymbol, specifier: string): void {
  const table = architectureOf(scope.compilation.target).cpuTable;
  for (const part of specifier.split(',').map((text) => text.trim())) {
    const [, cpu] = /^arch=(.*)/.exec(part) ?? [];
    if (cpu !== undefined && !Object.hasOwn(table.cpus, cpu))
      fail('attribute', loc, `\`@target\` names the CPU \`${cpu}\`, which this architecture lacks`);
    // GCC's `tune=` and `fpmath=` change nothing.
    const isKnown = part === '' || part.includes('=') || featureNames(table).includes(part.replace(/^no-/, ''));
    if (!isKnown)
      fail('attribute', loc, `\`@target\` names \`${part}\`, which is no LLVM feature of this architecture`);
  }
}

function validateFunctionAttribute(fn: FunctionSymbol, attribute: LdcAttribute): void {
  if (attribute.name === 'target') validateTarget(fn, attribute.text(0));
  if (attribute.name === 'allocSize') validateAllocator(fn, attribute);
  if (attribute.name === 'llvmFastMathFlag' && ![...FAST_MATH_FLAGS, 'clear'].includes(attribute.text(0))) {
    fail(
      'attribute',
      fn.loc,
      `\`@llvmFastMathFlag\` takes ${FAST_MATH_FLAGS.join(', ')} or clear, not "${attribute.text(0)}"`,
    );
  }
  if (attribute.name !== 'optStrategy') return;
  const strategy = attribute.text(0);
  if (!STRATEGIES.includes(strategy))
    fail('attribute', fn.loc, `\`@optStrategy\` takes "none", "optsize" or "minsize", not "${strategy}"`);
  if (strategy === 'none' && inlining(fn) === 'always')
    fail('pragma', fn.loc, '`@optStrategy("none")` cannot be combined with `pragma(inline, true)`');
}

function refuseBody({ loc, name }: Sym, pragma: string): never {
  return fail('intrinsic', loc, `\`${name}\` is an intrinsic, by \`pragma(${pragma})\`, so it cannot have a body`);
}

function validateBuiltin(fn: FunctionSymbol): void {
  const name = builtinPragmaOf(fn);
  const pragma = name && pragmaOf(fn, name);
  if (!pragma) return;
  if (fn.syntax.body) refuseBody(fn, name);
  if (name === 'LDC_intrinsic') checkIntrinsic(intrinsicName(pragmaText(pragma), fn, fn.loc), fn, fn.loc);
  const { parameters, next } = signatureOf(fn);
  if (
    name === 'LDC_alloca' &&
    !(parameters.length === 1 && isIntegral(parameters[0].type) && baseOf(next).kind === 'pointer')
  ) {
    fail('pragma', fn.loc, 'a function with `pragma(LDC_alloca)` takes one integer and returns a pointer');
  }
}

function validateHook(fn: FunctionSymbol, name: string): void {
  const pragma = pragmaOf(fn, name);
  if (!pragma) return;
  if (signatureOf(fn).parameters.length > 0 || contextOf(fn))
    fail('pragma', fn.loc, `${describeSymbol(fn)} has \`pragma(${name})\`, so it must be static and take nothing`);
  const priority = pragmaValue(pragma);
  if (
    pragma.syntax.arguments.length > 0 &&
    !(priority?.kind === 'integer' && priority.value >= 0n && priority.value <= MAX_PRIORITY)
  ) {
    fail('pragma', pragma.syntax.loc, `the priority of \`pragma(${name})\` is an integer from 0 to ${MAX_PRIORITY}`);
  }
}

function validateFunction(fn: FunctionSymbol): void {
  const attributes = ldcAttributesOf(fn.attributes.user);
  for (const attribute of attributes) validateFunctionAttribute(fn, attribute);
  if (new Set(attributes.filter(({ name }) => name === 'optStrategy').map(({ text }) => text(0))).size > 1) {
    fail('attribute', fn.loc, `\`${fn.name}\` can have only one \`@optStrategy\``);
  }
  for (const parameter of signatureOf(fn).parameters) {
    for (const { name, text } of ldcAttributesOf(parameter.userAttributes ?? [])) {
      const isPointer = isByReference(parameter) || ['pointer', 'class'].includes(baseOf(parameter.type).kind);
      if (name !== 'llvmAttr')
        fail('attribute', parameter.loc ?? fn.loc, `\`@${name.replace('_', '')}\` is not for a parameter`);
      if (text(0) === 'noalias' && !isPointer)
        fail(
          'attribute',
          parameter.loc ?? fn.loc,
          '`@restrict` is for a pointer, a class reference or a `ref` parameter',
        );
    }
  }
  validateBuiltin(fn);
  for (const name of HOOKS) validateHook(fn, name);
  if (fn.syntax.body && pragmaOf(fn, 'LDC_extern_weak'))
    fail('pragma', fn.loc, '`pragma(LDC_extern_weak)` is for a declaration without a body; a definition takes `@weak`');
}

function validateVariable(variable: VariableSymbol): void {
  const { role, loc } = variable;
  // An attribute before a colon or a block also reaches the constants, fields and globals among the functions.
  for (const { name } of role === 'local' ? ldcAttributesOf(variable.attributes.user) : []) {
    const shown = `\`@${name.replace('_', '')}\``;
    if (FOR_SYMBOLS.includes(name))
      fail(
        'attribute',
        loc,
        `${shown} is for functions and global variables, but \`${variable.name}\` is local; make it \`static\``,
      );
    if (FOR_FUNCTIONS.includes(name)) fail('attribute', loc, `${shown} is only for functions`);
  }
  if (role === 'global' && pragmaOf(variable, 'LDC_extern_weak') && !isExternVariable(variable)) {
    fail('pragma', loc, '`pragma(LDC_extern_weak)` is for an `extern` variable; a definition takes `@weak`');
  }
  if (role === 'global' && pragmaOf(variable, 'LDC_intrinsic'))
    fail('pragma', loc, '`pragma(LDC_intrinsic)` is only for functions and function templates');
}

function validateTemplate(template: TemplateSymbol): void {
  const name = builtinPragmaOf(template);
  if (name && template.syntax.members.some((member) => member.kind === 'function' && member.body))
    refuseBody(template, name);
}

export function validateExtensions(symbol: Sym): void {
  if (symbol.kind === 'variable') validateVariable(symbol);
  else if (symbol.kind === 'template') validateTemplate(symbol);
  else if (symbol.kind === 'function' && !symbol.generate) validateFunction(symbol);
}

export function checkHasAddress(fn: FunctionSymbol, loc: Location): void {
  if (builtinPragmaOf(fn)) fail('no-address', loc, `\`${fn.name}\` is an intrinsic, so it has no address`);
}

export function checkHasTypeInfo(type: Type, loc: Location): void {
  if ('symbol' in type && pragmaOf(type.symbol, 'LDC_no_typeinfo'))
    fail('pragma', loc, `${quoted(type)} has no \`TypeInfo\`, by \`pragma(LDC_no_typeinfo)\``);
  if ('next' in type && type.kind !== 'function') checkHasTypeInfo(type.next, loc);
}
