// What a Cortex-M's exceptions and fault status registers mean.
import { hex } from '../../image/ranges.ts';
import type { Chip } from '../parts/chip.ts';
import { type Faults, type Names, unhandled } from '../parts/faults.ts';
import { interruptedRegisters } from './exceptions.ts';
import { vectors } from './vectors.ts';

const EXCEPTIONS: Names = {
  2: 'NMI with no handler',
  3: 'HardFault',
  4: 'MemManage fault',
  5: 'BusFault',
  6: 'UsageFault',
  7: 'SecureFault',
  11: 'SVC with no handler',
  12: 'DebugMon with no handler',
  14: 'PendSV with no handler',
  15: 'SysTick with no handler',
};

/** By their bit in CFSR. */
const FAULT_REASONS: Names = {
  0: 'code fetched from memory that may not be run',
  1: 'access to protected memory',
  3: 'protected memory on return from an exception',
  4: 'protected memory on entry to an exception',
  5: 'protected memory when saving the FPU',
  8: 'bus error when fetching code',
  9: 'bus error',
  10: 'bus error from an earlier write',
  11: 'bus error on return from an exception',
  12: 'bus error on entry to an exception',
  13: 'bus error when saving the FPU',
  16: 'undefined instruction',
  17: 'jump to an address without the Thumb bit',
  18: 'invalid return from an exception',
  19: 'the FPU is off or absent',
  24: 'unaligned access',
  25: 'division by zero',
};
const STACK_LIMIT_REACHED = 1 << 20;
const PROTECTED_ADDRESS_VALID = 1 << 7;
const BUS_ADDRESS_VALID = 1 << 15;
const VECTOR_UNREADABLE = 1 << 1;

/** `status` is CFSR, HFSR, DFSR, MMFAR and BFAR, where the core has them. */
function causeOf(exception: number, status: readonly bigint[], chip: Chip | undefined): string {
  const [configurable = 0, hard = 0, , protectedAddress = 0, busAddress = 0] = status.map(Number);
  const reasons = Object.entries(FAULT_REASONS).flatMap(([bit, reason]) =>
    configurable & (1 << Number(bit)) ? reason : [],
  );
  if (hard & VECTOR_UNREADABLE) reasons.push('the vector table cannot be read');
  if (configurable & PROTECTED_ADDRESS_VALID) reasons.push(`address ${hex(protectedAddress)}`);
  if (configurable & BUS_ADDRESS_VALID) reasons.push(`address ${hex(busAddress)}`);
  const name = EXCEPTIONS[exception] ?? unhandled(exception, vectors.firstInterrupt, chip);
  return reasons.length > 0 ? `${name} (${reasons.join(', ')})` : name;
}

export const faults: Faults = {
  reportedMachine: 0,
  failedCheck: 0,

  explain({ exception, link, sp, framePointer, status, stack }, chip) {
    const isStackOverflow = sp < stack.address || (Number(status[0] ?? 0) & STACK_LIMIT_REACHED) !== 0;
    const registers = isStackOverflow ? undefined : interruptedRegisters(stack, sp, link, framePointer);
    return { name: causeOf(exception, status, chip), isStackOverflow, registers };
  },
};
