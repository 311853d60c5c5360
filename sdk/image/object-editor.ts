// Changes the names and marks in a copy of a 32-bit object file.
import type { Elf, ElfSymbol } from './elf.ts';

const HEADER = { sections: 32, sectionNames: 50 } as const;
const SECTION = { length: 40, type: 4, flags: 8, offset: 16, size: 20, link: 24 } as const;
const SYMBOL = { value: 4, info: 12, section: 14 } as const;
const SECTION_SYMBOLS = 2;
const FLAG_ALLOCATE = 2;
const FLAG_EXCLUDE = 0x8000_0000;

/** A section is given by its index. */
export class ObjectEditor {
  private copy: Buffer | undefined;

  constructor(readonly object: Elf) {}

  get bytes(): Uint8Array {
    return this.copy ?? this.object.bytes;
  }

  allocate(section: number): void {
    this.addFlag(section, FLAG_ALLOCATE);
  }

  /** The linker then drops it, and its symbols are undefined. */
  exclude(section: number): void {
    this.addFlag(section, FLAG_EXCLUDE);
  }

  renameSection(section: number, name: string): void {
    const offset = this.addString(this.file.readUInt16LE(HEADER.sectionNames), name);
    this.file.writeUInt32LE(offset, this.headerOf(section));
  }

  /** Every use of the symbol then means another file's definition of `name`. */
  redirect({ infoOffset }: ElfSymbol, name: string): void {
    const fieldOf = (section: number, field: number): number => this.file.readUInt32LE(this.headerOf(section) + field);
    const table = this.object.sections.findIndex((_, index) => fieldOf(index, SECTION.type) === SECTION_SYMBOLS);
    const offset = this.addString(fieldOf(table, SECTION.link), name);
    const at = infoOffset - SYMBOL.info;
    this.file.writeUInt32LE(offset, at);
    this.file.fill(0, at + SYMBOL.value, infoOffset);
    this.file.writeUInt16LE(0, at + SYMBOL.section);
  }

  private get file(): Buffer {
    this.copy ??= Buffer.from(this.object.bytes);
    return this.copy;
  }

  private headerOf(section: number): number {
    return this.file.readUInt32LE(HEADER.sections) + section * SECTION.length;
  }

  private addFlag(section: number, flag: number): void {
    const at = this.headerOf(section) + SECTION.flags;
    this.file.writeUInt32LE((this.file.readUInt32LE(at) | flag) >>> 0, at);
  }

  /** The table can grow only at the end of the file, so it moves there. Gives the text's offset in it. */
  private addString(table: number, text: string): number {
    const { file } = this;
    const at = this.headerOf(table);
    const [offset, size] = [file.readUInt32LE(at + SECTION.offset), file.readUInt32LE(at + SECTION.size)];
    const start = offset + size === file.length ? offset : file.length;
    this.copy = Buffer.concat([
      file.subarray(0, start),
      file.subarray(offset, offset + size),
      Buffer.from(`${text}\0`),
    ]);
    this.copy.writeUInt32LE(start, at + SECTION.offset);
    this.copy.writeUInt32LE(this.copy.length - start, at + SECTION.size);
    return size;
  }
}
