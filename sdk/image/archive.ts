// Reads the object files out of an `ar` archive.
import { DmetalError } from '../support/errors.ts';
import { bufferOf, type Elf, isElf, parseElf } from './elf.ts';

const MAGIC = '!<arch>\n';
const HEADER_SIZE = 60;

/** The index, the table of long names and any other member that is no ELF file are left out. */
export function parseArchive(bytes: Uint8Array, name: string): Elf[] {
  const file = bufferOf(bytes);
  if (file.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new DmetalError('usage', `'${name}' is not an archive, or is a thin one; make it with 'ar rc'`);
  }
  const members: Elf[] = [];
  for (let at = MAGIC.length; at < file.length; ) {
    const header = file.toString('latin1', at, at + HEADER_SIZE);
    const size = /^\d+ *`\n$/.test(header.slice(48)) ? Number.parseInt(header.slice(48), 10) : Number.POSITIVE_INFINITY;
    const start = at + HEADER_SIZE;
    if (start + size > file.length) throw new DmetalError('usage', `'${name}' is cut short or damaged`);
    // BSD puts a long name before the content.
    const nameLength = Number(/^#1\/(\d+)/.exec(header)?.[1] ?? 0);
    const content = file.subarray(start + nameLength, start + size);
    if (isElf(content)) members.push(parseElf(content, name));
    at = start + size + (size % 2);
  }
  return members;
}
