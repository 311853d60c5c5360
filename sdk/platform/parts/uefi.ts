// How a platform's image becomes a UEFI application: a stub that starts it, and a payload that the stub reads.
import type { Elf } from '../../image/elf.ts';
import type { Chip } from './chip.ts';

export interface UefiRules {
  boots(board: Chip): boolean;
  /** PE's number for the processor. */
  readonly machine: number;
  /** The stub is built for this board, so that it needs no feature of the program's CPU. */
  readonly stubBoard: string;
  /** In runtime-min. */
  readonly stubSource: string;
  /** `loaderOf` is the board whose images it takes, if it is dmetal's loader. */
  payloadOf(elf: Elf, loaderOf: Chip | undefined): Uint8Array;
}
