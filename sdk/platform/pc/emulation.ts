// A PC in an emulator and under gdb.
import { flatten } from '../../image/formats.ts';
import { endOf } from '../../image/ranges.ts';
import { type Emulation, registersNamed } from '../parts/emulation.ts';

export const emulation: Emulation = {
  gdbNames: ['gdb-multiarch', 'gdb'],
  // The Multiboot header says where the image goes.
  startProblem: () => undefined,

  qemu: {
    programFor: (triple) => (/^i\d86/.test(triple) ? 'qemu-system-i386' : 'qemu-system-x86_64'),
    debianPackage: 'qemu-system-x86',
    filesOf: (chunks) => [flatten(chunks)],

    loadArguments([image], { memory }) {
      return ['-m', `${Math.ceil(endOf(memory.ram) / 2 ** 20)}M`, '-kernel', image.name, '-d', 'cpu_reset'];
    },

    // Nearly all of a test's time would go into SeaBIOS. qboot comes with QEMU too, and knows these two chipsets.
    quickBoot({ symbols }, machine) {
      const suits = /^(pc|q35)\b/.test(machine) && symbols.some(({ name }) => name === '_dmetal_stand_in_for_bios');
      return suits ? ['-bios', 'qboot.rom'] : [];
    },

    hasBios: true,

    // A 64-bit processor may be in 32-bit mode.
    readRegisters(dump) {
      const isWide = dump.includes('RIP=');
      const size = isWide ? 'R' : 'E';
      const registers = registersNamed(dump, { pc: `${size}IP`, sp: `${size}SP`, framePointer: `${size}BP` });
      return registers && { registers, wordSize: isWide ? 8 : 4 };
    },
  },
};
