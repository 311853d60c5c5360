// How LLVM IR spells names, strings, types and literals.

import type { FloatType } from '../mir/ir.ts';
import { type Real, realToBits, roundReal } from '../numeric/real.ts';

/** A value as IR text, with its IR type. */
export interface Typed {
  readonly type: string;
  readonly text: string;
}

export function typed({ type, text }: Typed): string {
  return `${type} ${text}`;
}

const ESCAPED_BYTES = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  const isPlain = byte >= 0x20 && byte < 0x7f && character !== '"' && character !== '\\';
  return isPlain ? character : `\\${byte.toString(16).toUpperCase().padStart(2, '0')}`;
});

/** LLVM takes control characters as they are, which makes large data a third as long, though no longer readable. */
const DENSE_BYTES = ESCAPED_BYTES.map((escaped, byte) =>
  byte < 0x20 && byte !== 0x0a && byte !== 0x0d ? String.fromCharCode(byte) : escaped,
);
const MIN_DENSE_LENGTH = 1 << 20;
const BYTES_PER_PIECE = 1 << 12;

export function quoteBytes(bytes: Uint8Array): string {
  // In pieces, since a string that grows by a character at a time costs thirty bytes for each.
  const pieces = ['"'];
  const spellings = bytes.length < MIN_DENSE_LENGTH ? ESCAPED_BYTES : DENSE_BYTES;
  for (let start = 0; start < bytes.length; start += BYTES_PER_PIECE)
    pieces.push(Array.from(bytes.subarray(start, start + BYTES_PER_PIECE), (byte) => spellings[byte]).join(''));
  return `${pieces.join('')}"`;
}

const utf8 = new TextEncoder();

export function quote(text: string): string {
  return quoteBytes(utf8.encode(text));
}

export function globalName(name: string): string {
  return /^[A-Za-z_.$][\w.$]*$/.test(name) ? `@${name}` : `@${quote(name)}`;
}

export function integerLiteral(value: bigint, bits: number): string {
  return bits === 1 ? String((value & 1n) === 1n) : String(BigInt.asIntN(bits, value));
}

export function floatLiteral(value: Real, type: FloatType): string {
  const hex = (bits: bigint, digits: number): string => bits.toString(16).toUpperCase().padStart(digits, '0');
  // A float is written as the double of the same value.
  return type === 'f80'
    ? `0xK${hex(realToBits(value, type), 20)}`
    : `0x${hex(realToBits(roundReal(value, type), 'f64'), 16)}`;
}

/** Joins the words that are there. */
export function words(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter((part) => part).join(' ');
}
