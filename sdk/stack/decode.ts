// Decodes a function of an image for its processor.
import { bytesAt, type Elf, type ElfSymbol } from '../image/elf.ts';
import type { Effect } from '../platform/parts/effects.ts';
import { processorOf } from '../platform/table.ts';

export function decodeFunction(elf: Elf, { address, size }: ElfSymbol): Effect[] {
  const [processor, code] = [processorOf(elf), bytesAt(elf, address, size)];
  return processor && code
    ? processor.decode(code, address, elf)
    : [{ address, next: address + size, kind: 'undecodable' }];
}
