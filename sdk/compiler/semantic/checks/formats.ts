// The format of a call of a `pragma(printf)` or `pragma(scanf)` function, against its arguments.

import { baseOf, basicName, characterWidth, integerTraits, isIntegral, promoted } from '../../model/classify.ts';
import { withoutConversions } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import type { FunctionType, Type } from '../../model/types.ts';
import type { Location } from '../../source/source-file.ts';
import type { Target } from '../../target/target.ts';
import { findPragma } from '../declarations/attributes.ts';
import { constantOf } from '../expressions/constants.ts';
import { deprecate } from './deprecations.ts';

/** What a specifier takes as one argument. */
interface Need {
  readonly name: string;
  readonly accepts: (type: Type) => boolean;
}

/** The needs of a specifier, or undefined if it is not valid. */
type Reader = (parts: Partial<Record<string, string>>, target: Target) => Need[] | undefined;

const PRINTED = /%(?<flags>[-+ #0]*)(?<width>\*|\d*)(?<precision>\.(?:\*|\d*))?(?<size>hh|ll|[hljztL])?(?<letter>.?)/gs;
const SCANNED = /%(?<flags>\*?)(?<width>\d*)(?<size>hh|ll|[hljztL])?(?<letter>\[\^?\]?[^\]]*\]|.?)/gs;
const INTEGER_NAMES: Readonly<Record<number, string>> = { 8: 'byte', 16: 'short', 32: 'int', 64: 'long' };

function integerBits(size: string, { pointerSize, os }: Target): number | undefined {
  const word = 8 * pointerSize;
  return { hh: 8, h: 16, '': 32, l: os === 'windows' ? 32 : word, ll: 64, j: 64, z: word, t: word }[size];
}

function integerName(size: string, bits: number, signed: boolean): string {
  return size === 'z' ? 'size_t' : size === 't' ? 'ptrdiff_t' : `${signed ? '' : 'u'}${INTEGER_NAMES[bits]}`;
}

function named(name: string, ...others: readonly string[]): Need {
  return { name, accepts: (type) => [name, ...others].includes(basicName(type) ?? '') };
}

/** A narrow integer is passed as an `int`. */
function passedInteger(name: string, bits: number): Need {
  return { name, accepts: (type) => isIntegral(type) && integerTraits(promoted(type))?.bits === Math.max(bits, 32) };
}

function pointerTo({ name, accepts }: Need): Need {
  return { name: `${name}*`, accepts: (type) => type.kind === 'pointer' && accepts(baseOf(type.next)) };
}

function storedInteger(size: string, isSigned: boolean, target: Target): Need | undefined {
  const bits = integerBits(size, target);
  const signed = size === 't' || (isSigned && size !== 'z');
  const accepts = (type: Type): boolean => {
    const traits = characterWidth(type) ? undefined : integerTraits(type);
    return traits !== undefined && traits.bits === bits && traits.signed === signed;
  };
  return bits ? pointerTo({ name: integerName(size, bits, signed), accepts }) : undefined;
}

function text(size: string, { os }: Target): Need | undefined {
  if (size === '') return pointerTo(named('char', 'byte', 'ubyte'));
  return size === 'l' ? pointerTo(named(os === 'windows' ? 'wchar' : 'dchar')) : undefined;
}

function printedValue(letter: string, size: string, target: Target): Need | undefined {
  if (/[diouxX]/.test(letter)) {
    const bits = integerBits(size, target);
    return bits ? passedInteger(integerName(size, bits, /[di]/.test(letter)), bits) : undefined;
  }
  if (/[aefg]/i.test(letter)) {
    if (size === 'L') return named('real', 'ireal');
    return size === '' || size === 'l' ? named('double', 'float', 'idouble', 'ifloat') : undefined;
  }
  if (letter === 'c' && (size === '' || size === 'l')) return passedInteger(size ? 'wchar_t' : 'char', 32);
  if (letter === 'p' && size === '')
    return { name: 'void*', accepts: ({ kind }) => ['pointer', 'null', 'class', 'delegate', 'assoc'].includes(kind) };
  return letter === 's' ? text(size, target) : letter === 'n' ? storedInteger(size, true, target) : undefined;
}

const readPrinted: Reader = ({ flags = '', width = '', precision = '', size = '', letter = '' }, target) => {
  const isPlain = `${flags}${width}${precision}` === '';
  if (letter === '%' || (letter === 'm' && target.os === 'linux')) return isPlain && !size ? [] : undefined;
  const hasOddFlag = /[cs]/.test(letter) ? /[#0]/.test(flags) : /[di]/.test(letter) && flags.includes('#');
  const value = hasOddFlag || (letter === 'n' && !isPlain) ? undefined : printedValue(letter, size, target);
  const stars = [width, precision].filter((part) => part.endsWith('*')).map(() => passedInteger('int', 32));
  return value && [...stars, value];
};

function scannedValue(letter: string, size: string, target: Target): Need | undefined {
  if (/^([cs]|\[.+)$/s.test(letter)) return text(size, target);
  if (/[dinouxX]/.test(letter)) return storedInteger(size, /[din]/.test(letter), target);
  const float = /[aefg]/i.test(letter) ? { '': 'float', l: 'double', L: 'real' }[size] : undefined;
  if (float) return pointerTo(named(float));
  return letter === 'p' && !size ? pointerTo({ name: 'void*', accepts: ({ kind }) => kind === 'pointer' }) : undefined;
}

const readScanned: Reader = ({ flags = '', width = '', size = '', letter = '' }, target) => {
  if (letter === '%') return flags || width || size ? undefined : [];
  const value = scannedValue(letter, size, target);
  return value && (flags ? [] : [value]);
};

/** `values` is undefined for a function that takes a `va_list`. */
function checkSpecifiers(
  specifiers: Iterable<[string, Need[] | undefined]>,
  values: readonly Expr[] | undefined,
  loc: Location,
  scope: Scope,
): void {
  const left = [...(values ?? [])];
  for (const [specifier, needs] of specifiers) {
    if (!needs) {
      deprecate('format-string', scope, loc, `\`${specifier}\` is not a valid format specifier`);
      left.shift();
    }
    for (const { name, accepts } of (values && needs) ?? []) {
      const value = left.shift();
      if (!value) {
        deprecate('format-string', scope, loc, `there is no argument for \`${specifier}\``);
        return;
      }
      if (!accepts(baseOf(value.type)))
        deprecate(
          'format-string',
          scope,
          value.loc,
          `\`${specifier}\` takes \`${name}\`, but ${quoted(value)} is of type ${quoted(value.type)}`,
        );
    }
  }
}

function textBehind(value: Expr): Expr {
  const own = withoutConversions(value);
  return own.kind === 'part' && own.part === 'pointer' ? withoutConversions(own.base) : own;
}

export function checkFormat(
  fn: FunctionSymbol,
  { parameters, variadic }: FunctionType,
  values: readonly (Expr | undefined)[],
  scope: Scope,
): void {
  const prints = findPragma(fn, 'printf');
  if ((!prints && !findPragma(fn, 'scanf')) || scope.speculative || scope.module.library) return;
  const written = values[parameters.length - (variadic === 'none' ? 2 : 1)];
  const format = written && constantOf(textBehind(written));
  if (!written || format?.kind !== 'string' || format.width !== 1) return;
  const [pattern, read] = prints ? [PRINTED, readPrinted] : [SCANNED, readScanned];
  const specifiers = [...format.bytes.matchAll(pattern)].map((found): [string, Need[] | undefined] => [
    found[0].replace(/[^ -~]/, ''),
    read(found.groups ?? {}, scope.compilation.target),
  ]);
  const given = values.slice(parameters.length).filter((value) => value !== undefined);
  checkSpecifiers(specifiers, variadic === 'none' ? undefined : given, written.loc, scope);
}
