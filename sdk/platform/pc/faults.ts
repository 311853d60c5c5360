// What a PC's exceptions and error codes mean.
import { hex } from '../../image/ranges.ts';
import type { Chip } from '../parts/chip.ts';
import { type Faults, type Names, unhandled } from '../parts/faults.ts';
import { vectors } from './vectors.ts';

const EXCEPTIONS: Names = {
  0: 'divide error',
  1: 'debug exception',
  2: 'non-maskable interrupt',
  3: 'breakpoint',
  4: 'overflow',
  5: 'bound range exceeded',
  6: 'invalid opcode',
  7: 'no floating-point unit',
  8: 'double fault',
  10: 'invalid task state',
  11: 'segment not present',
  12: 'stack segment fault',
  13: 'general protection fault',
  14: 'page fault',
  16: 'x87 floating-point error',
  17: 'alignment check',
  18: 'machine check',
  19: 'SIMD floating-point error',
};
const PAGE_FAULT = 14;
const WAS_WRITE = 1 << 1;
const WAS_FETCH = 1 << 4;

/** `status` starts with the error code and CR2. */
function causeOf(exception: number, [code = 0n, address = 0n]: readonly bigint[], chip: Chip | undefined): string {
  const name = EXCEPTIONS[exception] ?? unhandled(exception, vectors.firstInterrupt, chip);
  const access = Number(code) & WAS_FETCH ? 'fetch' : Number(code) & WAS_WRITE ? 'write' : 'read';
  return exception === PAGE_FAULT ? `${name} (${access}, address ${hex(address)})` : name;
}

export function faultsOf(reportedMachine: number): Faults {
  return {
    reportedMachine,
    failedCheck: 256,
    explain: ({ exception, link, sp, framePointer, status }, chip) => ({
      name: causeOf(exception, status, chip),
      isStackOverflow: status[2] === 1n,
      registers: { pc: link, returns: false, sp, framePointer },
    }),
  };
}
