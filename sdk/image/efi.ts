// Writes a UEFI application: a PE32+ file with code that runs at any address, and data on the page after it.

export interface EfiApplication {
  /** PE's number for the processor. */
  readonly machine: number;
  /** It is entered at its first byte. */
  readonly code: Uint8Array;
  readonly data: Uint8Array;
}

const PAGE = 4096;
const FILE_ALIGNMENT = 512;
const PE_HEADER = 64;
const OPTIONAL_HEADER = PE_HEADER + 24;
const DIRECTORIES = OPTIONAL_HEADER + 112;
const DIRECTORY_COUNT = 16;
const RELOCATION_DIRECTORY = 5;
const SECTION_TABLE = DIRECTORIES + 8 * DIRECTORY_COUNT;
const SECTION_HEADER_SIZE = 40;

const EXECUTABLE_AT_ANY_ADDRESS = 0x22;
const PE32_PLUS = 0x20b;
const SUBSYSTEM_EFI_APPLICATION = 10;
const SECTION_FLAGS = { '.text': 0x6000_0020, '.rdata': 0x4000_0040, '.reloc': 0x4200_0040 } as const;

/** One block of two fillers. Some firmware takes a file without relocations to be fixed in place. */
const NO_RELOCATIONS = Uint8Array.of(0, 0x10, 0, 0, 12, 0, 0, 0, 0, 0, 0, 0);

interface Section {
  readonly name: keyof typeof SECTION_FLAGS;
  readonly bytes: Uint8Array;
  readonly address: number;
  readonly offset: number;
}

const roundUp = (size: number, step: number): number => Math.ceil(size / step) * step;
const sizeInFile = ({ bytes }: Section): number => roundUp(bytes.length, FILE_ALIGNMENT);
const endInMemory = ({ address, bytes }: Section): number => address + roundUp(bytes.length, PAGE);

function after(last: Section, name: Section['name'], bytes: Uint8Array): Section {
  return { name, bytes, address: endInMemory(last), offset: last.offset + sizeInFile(last) };
}

export function encodeEfi(application: EfiApplication): Uint8Array {
  const code: Section = { name: '.text', bytes: application.code, address: PAGE, offset: FILE_ALIGNMENT };
  const data = after(code, '.rdata', application.data);
  const relocations = after(data, '.reloc', NO_RELOCATIONS);
  const sections = [code, data, relocations];
  const file = Buffer.alloc(relocations.offset + sizeInFile(relocations));
  writeFileHeader(file, application.machine, sections.length);
  writeOptionalHeader(file.subarray(OPTIONAL_HEADER), sections);
  for (const [index, section] of sections.entries()) {
    writeSectionHeader(file.subarray(SECTION_TABLE + index * SECTION_HEADER_SIZE), section);
    file.set(section.bytes, section.offset);
  }
  return file;
}

function writeFileHeader(file: Buffer, machine: number, sectionCount: number): void {
  file.write('MZ');
  file.writeUInt32LE(PE_HEADER, 0x3c);
  file.write('PE', PE_HEADER);
  file.writeUInt16LE(machine, PE_HEADER + 4);
  file.writeUInt16LE(sectionCount, PE_HEADER + 6);
  file.writeUInt16LE(SECTION_TABLE - OPTIONAL_HEADER, PE_HEADER + 20);
  file.writeUInt16LE(EXECUTABLE_AT_ANY_ADDRESS, PE_HEADER + 22);
}

function writeOptionalHeader(header: Buffer, [code, data, relocations]: readonly Section[]): void {
  const relocationEntry = DIRECTORIES - OPTIONAL_HEADER + 8 * RELOCATION_DIRECTORY;
  const fields = {
    magic: [0, PE32_PLUS],
    sizeOfCode: [4, sizeInFile(code)],
    sizeOfData: [8, sizeInFile(data) + sizeInFile(relocations)],
    entryPoint: [16, code.address],
    baseOfCode: [20, code.address],
    sectionAlignment: [32, PAGE],
    fileAlignment: [36, FILE_ALIGNMENT],
    sizeOfImage: [56, endInMemory(relocations)],
    sizeOfHeaders: [60, code.offset],
    subsystem: [68, SUBSYSTEM_EFI_APPLICATION],
    directoryCount: [108, DIRECTORY_COUNT],
    relocations: [relocationEntry, relocations.address],
    sizeOfRelocations: [relocationEntry + 4, relocations.bytes.length],
  };
  for (const [offset, value] of Object.values(fields)) header.writeUInt32LE(value, offset);
}

function writeSectionHeader(header: Buffer, section: Section): void {
  header.write(section.name);
  const words = [section.bytes.length, section.address, sizeInFile(section), section.offset];
  for (const [index, word] of words.entries()) header.writeUInt32LE(word, 8 + 4 * index);
  header.writeUInt32LE(SECTION_FLAGS[section.name], 36);
}
