// A Cortex-M in an emulator and under gdb.
import { LARGEST_FILL } from '../../image/binary.ts';
import { coalesce } from '../../image/formats.ts';
import { hex, holds, rangeOfChunk } from '../../image/ranges.ts';
import { type Emulation, registersNamed } from '../parts/emulation.ts';

export const emulation: Emulation = {
  gdbNames: ['gdb-multiarch', 'arm-none-eabi-gdb', 'gdb'],

  startProblem(chunks, { memory: { flash } }) {
    if (chunks.some((chunk) => holds(rangeOfChunk(chunk), flash.origin))) return undefined;
    const problem = `the image has nothing at ${hex(flash.origin)}, where the chip looks for its vector table`;
    return `${problem}; to emulate it, link it for the start of flash`;
  },

  qemu: {
    programFor: () => 'qemu-system-arm',
    debianPackage: 'qemu-system-arm',
    filesOf: (chunks) => coalesce(chunks, LARGEST_FILL),
    loadArguments: (files) =>
      files.flatMap(({ name, address }) => ['-device', `loader,file=${name},addr=${address},force-raw=on`]),
    hasBios: false,

    readRegisters(dump) {
      const registers = registersNamed(dump, { pc: 'R15', sp: 'R13', framePointer: 'R07', link: 'R14' });
      return registers && { registers, wordSize: 4 };
    },
  },
};
