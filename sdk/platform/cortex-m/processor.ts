// Thumb code, as the stack bound and the unwinder see it.
import { type Elf, MACHINE_ARM } from '../../image/elf.ts';
import { frameOf, total } from '../parts/frames.ts';
import type { Processor } from '../parts/processor.ts';
import { exceptionReturns, hasThumbBit, interrupts, withoutThumbBit } from './exceptions.ts';
import { faults } from './faults.ts';
import { decodeThumb, type Marker } from './thumb.ts';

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

export const thumb: Processor = {
  elfMachine: MACHINE_ARM,
  dwarfRegisters: { sp: 13, framePointer: 7, returnAddress: 14 },
  isCodePointer: hasThumbBit,
  codeAddress: withoutThumbBit,

  decode(code, start, elf) {
    const inside = markersOf(elf).filter(({ address }) => address >= start && address < start + code.length);
    return decodeThumb(code, start, inside);
  },

  // `wfi` and `wfe`.
  sleeps: ['30bf', '20bf'],
  pushedByCall: 0,
  // On ARMv6-M.
  jumpsByCalling: true,
  thunks: { name: /^__Thumb\w*?Thunk_(.+)$/, largestFrame: 8 },

  frameSize(code) {
    const { statedSize, effects, handwritten } = code;
    const stated = statedSize + total(handwritten, 'push', 'reserve');
    return frameOf(code, Math.max(stated, total(effects, 'push', 'reserve')) + total(effects, 'align'));
  },

  exceptionReturns,
  interrupts,
  faults,
};
