// A PC's UEFI application is a Multiboot loader with the image after it. uefi/payload.d reads what this writes.
import { encodeBinary } from '../../image/binary.ts';
import type { Elf } from '../../image/elf.ts';
import { between, endOf, joined, type Range } from '../../image/ranges.ts';
import { DmetalError } from '../../support/errors.ts';
import type { Chip } from '../parts/chip.ts';
import type { UefiRules } from '../parts/uefi.ts';
import { loader } from './loader.ts';
import { multibootAddresses } from './multiboot.ts';

const HEADER_WORDS = 32;
/** A failure is reported on a stack at the end of the heap. */
const FAILURE_STACK = 64 * 1024;

export const uefi: UefiRules = {
  boots: ({ target }) => target.triple.startsWith('x86_64'),
  machine: 0x8664,
  stubBoard: 'pc-x86_64',
  stubSource: 'dmetal/arch/x86/uefi/main.d',
  payloadOf,
};

function payloadOf(elf: Elf, loaderOf: Chip | undefined): Uint8Array {
  const image = encodeBinary(elf);
  const addresses = multibootAddresses(image);
  if (!addresses) {
    const advice = 'begin the first section of the linker script with `KEEP(*(.multiboot))`';
    throw new DmetalError('usage', `an .efi file starts the image by its Multiboot header, and it has none; ${advice}`);
  }
  const { address, entry } = addresses;
  const end = Math.max(addresses.end, address + image.length);
  const needed = joined([between(address, end), ...roomOf(elf), ...(loaderOf ? roomOfLoader(loaderOf) : [])]);
  const words = [
    address,
    image.length,
    end,
    entry,
    needed.length,
    ...needed.flatMap((range) => [range.origin, endOf(range)]),
  ];
  const header = Buffer.alloc(4 * HEADER_WORDS);
  for (const [index, word] of words.entries()) header.writeUInt32LE(word, 4 * index);
  return Buffer.concat([header, image]);
}

/** What the program uses outside its image, but for the heap, which goes round the firmware's memory. */
function roomOf({ symbols, sections }: Elf): Range[] {
  const [heapEnd, stackStart, stackEnd] = ['__heap_end', '__stack_start', '__stack_end'].map(
    (wanted) => symbols.find(({ name }) => name === wanted)?.address ?? 0,
  );
  const kept = sections
    .filter(({ name }) => name === '.noinit')
    .map(({ address, size }) => between(address, address + size));
  const ranges = [between(heapEnd - FAILURE_STACK, heapEnd), ...kept, between(stackStart, stackEnd)];
  return ranges.filter(({ origin, length }) => origin > 0 && length > 0);
}

/** Its record and its copy of the image, and the stack of the images that it starts. */
function roomOfLoader(board: Chip): Range[] {
  const { record, store } = loader.layout(board);
  const top = endOf(board.memory.ram);
  return [record, ...(store ? [store] : []), between(top - board.stack - 3 * FAILURE_STACK, top)];
}
