// Conversions between text and UTF-8 held as one byte per character.
// A byte that is not valid UTF-8 becomes the lone surrogate U+DC00 + byte, so no conversion loses anything.

const STRAY_BYTE_BASE = 0xdc00;
const NON_ASCII = /[^\0-\x7f]/gu;
/** A well-formed multi-byte sequence (table 3-7 of the Unicode standard), or else one stray byte. */
const MULTI_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** The byte that `codePoint` stands for, if it stands for one that was not valid UTF-8. */
export function strayByteOf(codePoint: number): number | undefined {
  const byte = codePoint - STRAY_BYTE_BASE;
  return byte >= 0x80 && byte <= 0xff ? byte : undefined;
}

export function isUnicodeScalar(codePoint: number): boolean {
  return codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0x10ffff);
}

export function utf8OfCodePoint(codePoint: number): string {
  if (codePoint < 0x80) return String.fromCharCode(codePoint);
  const tail = (shift: number) => 0x80 | ((codePoint >> shift) & 0x3f);
  if (codePoint < 0x800) return String.fromCharCode(0xc0 | (codePoint >> 6), tail(0));
  if (codePoint < 0x10000) return String.fromCharCode(0xe0 | (codePoint >> 12), tail(6), tail(0));
  return String.fromCharCode(0xf0 | (codePoint >> 18), tail(12), tail(6), tail(0));
}

export function utf8Bytes(text: string): string {
  return text.replace(NON_ASCII, (character) => {
    const codePoint = character.codePointAt(0) ?? 0;
    const stray = strayByteOf(codePoint);
    return stray === undefined ? utf8OfCodePoint(codePoint) : String.fromCharCode(stray);
  });
}

export function textOfUtf8(bytes: string): string {
  return bytes.replace(MULTI_BYTE, (sequence) => {
    const lead = sequence.charCodeAt(0);
    if (sequence.length === 1) return String.fromCharCode(STRAY_BYTE_BASE + lead);
    let codePoint = lead & (0x7f >> sequence.length);
    for (let i = 1; i < sequence.length; i++) codePoint = (codePoint << 6) | (sequence.charCodeAt(i) & 0x3f);
    return String.fromCodePoint(codePoint);
  });
}

/** More arguments than this would overflow the stack. */
const BYTES_PER_CALL = 1 << 13;

/** One character for each byte. Adding them one by one would cost thirty bytes each. */
export function textOfBytes(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL)
    pieces.push(String.fromCharCode(...bytes.subarray(start, start + BYTES_PER_CALL)));
  return pieces.join('');
}
