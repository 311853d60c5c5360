// What emulators and gdb need to know about a platform.
import type { Chunk, Elf } from '../../image/elf.ts';
import type { Chip } from './chip.ts';
import type { Registers } from './registers.ts';

export interface Emulation {
  /** Programs that can debug it, the best first. */
  readonly gdbNames: readonly string[];
  /** Why an emulated chip, which has no bootloader or debugger, would not start the image. */
  startProblem(chunks: readonly Chunk[], chip: Chip): string | undefined;
  readonly qemu: QemuRules;
}

export interface QemuRules {
  programFor(triple: string): string;
  readonly debianPackage: string;
  /** The image as the files that QEMU is to load. */
  filesOf(chunks: readonly Chunk[]): Chunk[];
  loadArguments(files: readonly { readonly name: string; readonly address: number }[], chip: Chip): string[];
  /** Arguments that shorten each boot, if the image and the machine allow it. */
  quickBoot?(elf: Elf, machine: string): string[];
  /** A BIOS runs before the firmware, and a crash resets the machine. */
  readonly hasBios: boolean;
  /** From the text of the monitor's `info registers`. */
  readRegisters(dump: string): { readonly registers: Registers; readonly wordSize: 4 | 8 } | undefined;
}

/** For a dump that has `NAME=hex`. */
export function registersNamed(
  dump: string,
  names: { readonly pc: string; readonly sp: string; readonly framePointer: string; readonly link?: string },
): Registers | undefined {
  const [pc, sp, framePointer, link] = [names.pc, names.sp, names.framePointer, names.link].map((name) => {
    const digits = name && new RegExp(`\\b${name}=([0-9a-f]+)`).exec(dump)?.[1];
    return digits ? Number.parseInt(digits, 16) : undefined;
  });
  return pc === undefined || sp === undefined ? undefined : { pc, returns: false, sp, framePointer, link };
}
