// Turns the bytes of a text file, however an editor saved it, into text whose lines end in a line feed.

/** Stands in the text for bytes that are no character. Whoever reads the text decides where that is a fault. */
export const UNDECODABLE = '\ufffd';

const BYTE_ORDER_MARK = 0xfeff;
/** UTF-32 comes first: its little-endian mark starts with that of UTF-16. */
const WIDE_ENCODINGS = [
  { unitSize: 4, littleEndian: true },
  { unitSize: 4, littleEndian: false },
  { unitSize: 2, littleEndian: true },
  { unitSize: 2, littleEndian: false },
] as const;

/** `narrowEncoding` applies to a file that has no byte order mark and is neither UTF-16 nor UTF-32. */
export function decodeText(bytes: Uint8Array, narrowEncoding = 'utf-8'): string {
  return (
    decode(bytes, narrowEncoding)
      // Joining files leaves marks inside, and DOS tools end a file with Ctrl-Z.
      .replace(/^\ufeff+/gm, '')
      // biome-ignore lint/suspicious/noControlCharactersInRegex: that is the character meant
      .replace(/\x1a\s*$/, '')
      .replace(/\r\r\n|\r\n?/g, '\n')
  );
}

function decode(bytes: Uint8Array, narrowEncoding: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const wide = WIDE_ENCODINGS.find(({ unitSize, littleEndian }) => {
    if (bytes.length < unitSize) return false;
    const first = unitSize === 4 ? view.getUint32(0, littleEndian) : view.getUint16(0, littleEndian);
    // Without a mark a file starts with an ASCII character, whose zero bytes give the encoding away.
    return first === BYTE_ORDER_MARK || (first > 0 && first < 0x80);
  });
  const markedAsUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (!wide) return new TextDecoder(markedAsUtf8 ? 'utf-8' : narrowEncoding).decode(bytes);
  if (wide.unitSize === 2) return new TextDecoder(wide.littleEndian ? 'utf-16le' : 'utf-16be').decode(bytes);
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => {
    const codePoint = index * 4 + 4 <= bytes.length ? view.getUint32(index * 4, wide.littleEndian) : Infinity;
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : UNDECODABLE;
  }).join('');
}

/** `file(line,column)` of an offset in decoded text. */
export function positionIn(path: string, text: string, offset: number): string {
  return `${path}(${lineAt(text, offset)},${offset - text.slice(0, offset).lastIndexOf('\n')})`;
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

/** Text from a file, fit for a message: on one line, short, and with nothing that a terminal would act on or hide. */
export function quoted(text: string): string {
  const shown = text.length > 80 ? `${text.slice(0, 80)}...` : text;
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${shown.replace(/(?! )[\p{C}\p{Z}]/gu, escaped)}'`;
}
