// What the numbers of checks, exceptions and fault status registers mean.
import { FIRST_INTERRUPT } from '../board/handlers.ts';
import type { Profile } from '../board/profile.ts';

/** By the compiler's name for each check. */
export const CHECKS: ReadonlyMap<string, string> = new Map([
  ['assert', 'assertion failed'],
  ['bounds', 'array index or slice out of bounds'],
  ['switch', 'no case of the final switch matches'],
  ['sliceCopy', 'the slices of a copy differ in length or overlap'],
  ['arrayCast', 'the size of the array does not suit the cast'],
  ['division', 'integer division by zero'],
  ['outOfMemory', 'out of memory'],
]);

type Names = Readonly<Record<number, string | undefined>>;

const CORTEX_M_EXCEPTIONS: Names = {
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
export const STACK_LIMIT_REACHED = 1 << 20;
const PROTECTED_ADDRESS_VALID = 1 << 7;
const BUS_ADDRESS_VALID = 1 << 15;
const VECTOR_UNREADABLE = 1 << 1;

const PC_EXCEPTIONS: Names = {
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

export function hex(address: number | bigint): string {
  return `0x${address.toString(16).padStart(8, '0')}`;
}

function unhandled(exception: number, first: number, profile: Profile | undefined): string {
  if (exception < first) return `exception ${exception}`;
  const name = Object.entries(profile?.interrupts ?? {}).find(([, number]) => number === exception - first)?.[0];
  return `interrupt ${name ?? exception - first} with no handler`;
}

/** `status` is CFSR, HFSR, DFSR, MMFAR and BFAR, where the core has them. */
export function cortexMCause(exception: number, status: readonly bigint[], profile: Profile | undefined): string {
  const [configurable = 0, hard = 0, , protectedAddress = 0, busAddress = 0] = status.map(Number);
  const reasons = Object.entries(FAULT_REASONS).flatMap(([bit, reason]) =>
    configurable & (1 << Number(bit)) ? reason : [],
  );
  if (hard & VECTOR_UNREADABLE) reasons.push('the vector table cannot be read');
  if (configurable & PROTECTED_ADDRESS_VALID) reasons.push(`address ${hex(protectedAddress)}`);
  if (configurable & BUS_ADDRESS_VALID) reasons.push(`address ${hex(busAddress)}`);
  const name = CORTEX_M_EXCEPTIONS[exception] ?? unhandled(exception, FIRST_INTERRUPT['cortex-m'], profile);
  return reasons.length > 0 ? `${name} (${reasons.join(', ')})` : name;
}

/** `status` starts with the error code and CR2. */
export function pcCause(
  exception: number,
  [code = 0n, address = 0n]: readonly bigint[],
  profile: Profile | undefined,
): string {
  const name = PC_EXCEPTIONS[exception] ?? unhandled(exception, FIRST_INTERRUPT.pc, profile);
  const access = Number(code) & WAS_FETCH ? 'fetch' : Number(code) & WAS_WRITE ? 'write' : 'read';
  return exception === PAGE_FAULT ? `${name} (${access}, address ${hex(address)})` : name;
}
