// The names and signatures of LLVM's common intrinsics. LLVM itself judges the others.

import { baseOf, isBool, isFloating, isVoid } from '../../model/classify.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import { isByReference, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { signatureOf } from '../declarations/functions.ts';
import { layoutOf } from '../declarations/layout.ts';
import { floatFormat, sizeOf } from '../types/sizes.ts';

const FLOAT = '(?<T>(?:v\\d+)?f\\d+)';
const INTEGER = '(?<T>(?:v\\d+)?i\\d+)';
const POINTER = 'p0\\w*';

/** In a signature, `T` stands for the type in the name, and `_` for any type. */
const SIGNATURES: readonly (readonly [name: string, signature: string])[] = [
  [`llvm.(sqrt|sin|cos|exp2?|log(2|10)?|fabs|floor|ceil|trunc|rint|nearbyint|round(even)?).${FLOAT}`, 'T(T)'],
  [`llvm.(pow|copysign|m(in|ax)(num|imum)).${FLOAT}`, 'T(T, T)'],
  [`llvm.(fma|fmuladd).${FLOAT}`, 'T(T, T, T)'],
  [`llvm.powi.${FLOAT}(.i32)?`, 'T(T, i32)'],
  [`llvm.(bitreverse|bswap|ctpop).${INTEGER}`, 'T(T)'],
  [`llvm.(ctlz|cttz|abs).${INTEGER}`, 'T(T, i1)'],
  [`llvm.fsh[lr].${INTEGER}`, 'T(T, T, T)'],
  [`llvm.([su](add|sub|shl).sat|[su]m(in|ax)|expect).${INTEGER}`, 'T(T, T)'],
  [`llvm.[su](add|sub|mul).with.overflow.${INTEGER}`, '{T, i1}(T, T)'],
  [`llvm.mem(cpy|move).${POINTER}.${POINTER}.${INTEGER}`, 'void(p0, p0, T, i1)'],
  [`llvm.memset.${POINTER}.${INTEGER}`, 'void(p0, i8, T, i1)'],
  [`llvm.atomic.swap.${INTEGER}(.${POINTER})?`, 'T(p0, T)'],
  [`llvm.(returnaddress|frameaddress)(.${POINTER})?`, 'p0(i32)'],
  [`llvm.stacksave(.${POINTER})?`, 'p0()'],
  [`llvm.stackrestore(.${POINTER})?`, 'void(p0)'],
  [`llvm.prefetch(.${POINTER})?`, 'void(p0, i32, i32, i32)'],
  ['llvm.(trap|debugtrap|sideeffect|donothing)', 'void()'],
  ['llvm.assume', 'void(i1)'],
  ['llvm.readcyclecounter', 'i64()'],
  ['ldc.bitop.vld', '_(p0)'],
  ...['bt', 'btc', 'btr', 'bts'].map((name): [string, string] => [`ldc.bitop.${name}`, 'i32(p0, _)']),
  ['ldc.bitop.vst', 'void(p0, _)'],
];

/** As LLVM spells it in the name of an intrinsic. */
function spelling(type: Type, fn: FunctionSymbol): string {
  const { target } = fn.scope.compilation;
  const base = baseOf(type);
  if (isVoid(base) || base.kind === 'noreturn') return 'void';
  if (base.kind === 'vector')
    return `v${base.length}${isFloating(base.next) ? spelling(base.next, fn) : `i${sizeOf(base.next, target) * 8}`}`;
  if (base.kind === 'struct')
    return `{${layoutOf(base.symbol)
      .fields.map((field) => spelling(field.type, fn))
      .join(', ')}}`;
  if (base.kind !== 'basic') return ['pointer', 'class', 'null'].includes(base.kind) ? 'p0' : base.kind;
  return isBool(base) ? 'i1' : isFloating(base) ? floatFormat(base, target) : `i${sizeOf(base, target) * 8}`;
}

/** `i#` and `f#` stand for the template's type argument. */
export function intrinsicName(pattern: string, fn: FunctionSymbol, loc: Location): string {
  const { owner } = fn.scope;
  const argument = owner.kind === 'instance' ? owner.arguments.find((entity) => entity.kind === 'type') : undefined;
  return pattern.replace(/[if]#/g, () =>
    argument
      ? spelling(argument.type, fn)
      : fail('intrinsic', loc, `the intrinsic \`${pattern}\` must be a template with a type parameter`),
  );
}

/** Fails if the function is no declaration of that intrinsic. False if that cannot be told here. */
export function checkIntrinsic(name: string, fn: FunctionSymbol, loc: Location): boolean {
  const { parameters, next } = signatureOf(fn);
  const parameterTypes = parameters.map((parameter) =>
    isByReference(parameter) ? 'p0' : spelling(parameter.type, fn),
  );
  const actual = `${spelling(next, fn)}(${parameterTypes.join(', ')})`;
  for (const [pattern, signature] of SIGNATURES) {
    const found = new RegExp(`^${pattern.replaceAll('.', '\\.')}$`).exec(name);
    if (!found) continue;
    const expected = signature.replaceAll('T', found.groups?.T ?? '');
    if (new RegExp(`^${expected.replace(/[(){}]/g, '\\$&').replace('_', '(?!void).+')}$`).test(actual)) return true;
    fail(
      'intrinsic',
      loc,
      `the intrinsic \`${name}\` has the signature \`${expected}\`, but \`${fn.name}\` has \`${actual}\``,
    );
  }
  if (!/^llvm\.[\w.]+$/.test(name)) fail('intrinsic', loc, `there is no intrinsic \`${name}\``);
  return false;
}
