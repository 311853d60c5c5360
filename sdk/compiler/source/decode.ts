// Turns the bytes of a D source file, in any encoding that D allows, into text.
import { fail } from './diagnostic.ts';
import { SourceFile } from './source-file.ts';
import { isUnicodeScalar, textOfBytes, textOfUtf8 } from './utf.ts';

interface WideEncoding {
  readonly unitSize: 2 | 4;
  readonly littleEndian: boolean;
}

const BYTE_ORDER_MARK = 0xfeff;
/** UTF-32 comes first: its little-endian mark starts with that of UTF-16. */
const WIDE_ENCODINGS: readonly WideEncoding[] = [
  { unitSize: 4, littleEndian: true },
  { unitSize: 4, littleEndian: false },
  { unitSize: 2, littleEndian: true },
  { unitSize: 2, littleEndian: false },
];
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Bytes that are not valid UTF-8 survive as stray bytes (see utf.ts), which the lexer allows only in comments. */
export function decodeSource(path: string, bytes: Uint8Array): SourceFile {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = WIDE_ENCODINGS.find((candidate) => startsAs(view, candidate));
  return sourceWithoutMark(path, encoding ? decodeWide(path, view, encoding) : decodeUtf8(bytes));
}

function sourceWithoutMark(path: string, text: string): SourceFile {
  return new SourceFile(path, text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text);
}

function unitAt(view: DataView, offset: number, { unitSize, littleEndian }: WideEncoding): number {
  return unitSize === 2 ? view.getUint16(offset, littleEndian) : view.getUint32(offset, littleEndian);
}

/** Without a byte order mark a file starts with an ASCII character, whose zero bytes give the encoding away. */
function startsAs(view: DataView, encoding: WideEncoding): boolean {
  if (view.byteLength < encoding.unitSize) return false;
  const first = unitAt(view, 0, encoding);
  return first === BYTE_ORDER_MARK || (first > 0 && first < 0x80);
}

function decodeUtf8(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return textOfUtf8(textOfBytes(bytes));
  }
}

function decodeWide(path: string, view: DataView, encoding: WideEncoding): string {
  const { unitSize } = encoding;
  let text = '';
  const reject = (problem: string): never => {
    const file = sourceWithoutMark(path, text);
    return fail('encoding', file.locate(file.text.length), `invalid UTF-${unitSize * 8} source: ${problem}`);
  };
  for (let offset = 0; offset < view.byteLength; offset += unitSize) {
    if (offset + unitSize > view.byteLength) reject('the file ends in the middle of a character');
    let codePoint = unitAt(view, offset, encoding);
    if (unitSize === 2 && codePoint >> 10 === 0xd800 >> 10 && offset + 4 <= view.byteLength) {
      const low = unitAt(view, offset + 2, encoding);
      if (low >> 10 === 0xdc00 >> 10) {
        codePoint = 0x10000 + ((codePoint & 0x3ff) << 10) + (low & 0x3ff);
        offset += 2;
      }
    }
    if (!isUnicodeScalar(codePoint)) reject(`0x${codePoint.toString(16).toUpperCase()} is not a character`);
    text += String.fromCodePoint(codePoint);
  }
  return text;
}
