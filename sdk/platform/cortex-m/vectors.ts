// The exceptions of a Cortex-M, by CMSIS's names.
import type { VectorNumbers, Vectors } from '../parts/vectors.ts';

const CORTEX_M: VectorNumbers = {
  NMI: 2,
  HardFault: 3,
  MemManage: 4,
  BusFault: 5,
  UsageFault: 6,
  SVC: 11,
  DebugMon: 12,
  PendSV: 14,
  SysTick: 15,
};
const ARMV8_M: VectorNumbers = { ...CORTEX_M, SecureFault: 7 };

export const vectors: Vectors = {
  exceptions: (triple) => (triple.includes('v8') ? ARMV8_M : CORTEX_M),
  // The stack's end and the reset handler come first.
  firstHandler: 2,
  firstInterrupt: 16,
};
