// String literals and their code units.
import { fail } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import { strayByteOf, textOfUtf8, utf8Bytes } from '../source/utf.ts';
import type * as Syntax from '../syntax/tree.ts';
import { qualify } from './qualifiers.ts';
import type { StringExpr } from './tree.ts';
import { basic, IMMUTABLE, STRING, sliceOf, type Type } from './types.ts';

export function stringLiteral(text: string, loc: Location): StringExpr {
  return { kind: 'string', loc, type: STRING, bytes: utf8Bytes(text), width: 1, committed: false };
}

export function codeUnits({ bytes, width }: StringExpr): number[] {
  return Array.from({ length: bytes.length / width }, (_, index) => {
    let unit = 0;
    for (let i = width - 1; i >= 0; i--) unit = unit * 256 + bytes.charCodeAt(index * width + i);
    return unit;
  });
}

export function bytesOfUnits(units: readonly number[], width: number): string {
  let bytes = '';
  for (const unit of units) for (let i = 0; i < width; i++) bytes += String.fromCharCode((unit >>> (8 * i)) & 0xff);
  return bytes;
}

export function textOf(e: StringExpr): string {
  if (e.width === 1) return textOfUtf8(e.bytes);
  return codeUnits(e)
    .map((unit) => String.fromCodePoint(Math.min(unit, 0x10ffff)))
    .join('');
}

/** The same text in code units of another width. */
export function transcode(e: StringExpr, width: number, type: Type): StringExpr {
  if (e.width === width) return { ...e, type };
  const text = textOf(e);
  if (width === 1) return { ...e, type, width, bytes: utf8Bytes(text) };
  const points = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  if (e.width === 1 && points.some((point) => strayByteOf(point) !== undefined))
    fail('encoding', e.loc, 'the string is not valid UTF-8');
  const units = width === 4 ? points : Array.from({ length: text.length }, (_, i) => text.charCodeAt(i));
  return { ...e, type, width, bytes: bytesOfUnits(units, width) };
}

export function resolveString({ bytes, postfix, loc }: Syntax.StringLiteral): StringExpr {
  const isTyped = postfix !== '';
  const literal: StringExpr = { kind: 'string', loc, type: STRING, bytes, width: 1, committed: isTyped, isTyped };
  if (postfix === '' || postfix === 'c') return literal;
  return transcode(literal, postfix === 'w' ? 2 : 4, sliceOf(qualify(basic(`${postfix}char`), IMMUTABLE)));
}
