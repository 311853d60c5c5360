// Decodes a function of an image for its machine.
import { bytesAt, type Elf, type ElfSymbol, machineOf } from '../image/elf.ts';
import type { Effect } from './effects.ts';
import { decodeThumb, type Marker } from './thumb.ts';
import { decodeX86 } from './x86.ts';

const markers = new WeakMap<Elf, readonly Marker[]>();

/** Arm's mapping symbols say where code gives way to literals and tables. */
function markersOf(elf: Elf): readonly Marker[] {
  const known =
    markers.get(elf) ??
    elf.symbols
      .filter(({ name, section }) => /^\$[adt](\.|$)/.test(name) && elf.sections[section]?.allocated)
      .map(({ name, address }) => ({ address, isCode: name[1] === 't' }))
      .sort((a, b) => a.address - b.address || Number(a.isCode) - Number(b.isCode));
  markers.set(elf, known);
  return known;
}

export function decodeFunction(elf: Elf, { address, size }: ElfSymbol): Effect[] {
  const [machine, code] = [machineOf(elf), bytesAt(elf, address, size)];
  if (!machine || !code) return [{ address, next: address + size, kind: 'undecodable' }];
  if (machine !== 'thumb') return decodeX86(code, address, machine === 'x86_64');
  const inside = markersOf(elf).filter((marker) => marker.address >= address && marker.address < address + size);
  return decodeThumb(code, address, inside);
}
