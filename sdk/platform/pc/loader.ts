// The resident loader of a PC lies in the middle of RAM, and keeps a copy of the image above itself.
import type { Chip } from '../parts/chip.ts';
import { type LoaderLayout, type LoaderRules, RECORD_SIZE } from '../parts/loader.ts';
import { multibootAddresses } from './multiboot.ts';

const KIB = 1024;
const MIB = KIB * KIB;

const wholeMib = (bytes: number): number => Math.floor(bytes / MIB) * MIB;

function layout({ memory: { ram } }: Chip): LoaderLayout {
  const own = ram.origin + wholeMib(ram.length / 2);
  const length = wholeMib(ram.length / 4);
  return {
    own: { ram: { origin: own, length: MIB - 4 * KIB } },
    image: { origin: ram.origin, length },
    record: { origin: own + MIB - 4 * KIB, length: RECORD_SIZE },
    store: { origin: own + MIB, length },
  };
}

export const loader: LoaderRules = {
  familyCode: 2,
  smallestRam: 8 * MIB,
  layout,
  ownSettings: () => ({
    // Multiboot enters even a 64-bit image in 32-bit mode.
    target: { triple: 'i686-unknown-none-elf', cpu: 'pentium4', features: [], 'float-abi': 'hard' },
    stack: 64 * KIB,
    'stack-guard': undefined,
  }),
  writesFlash: false,
  movesImages: false,
  statedAddress: (bytes) => multibootAddresses(bytes)?.address,
  entryOf: ({ bytes }, fileEntry) => multibootAddresses(bytes)?.entry ?? fileEntry,
  entryName: () => 'entry point',
  clearsVariables: true,
};
