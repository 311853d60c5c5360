// The exceptions of a PC.
import type { VectorNumbers, Vectors } from '../parts/vectors.ts';

/** A double fault is left out: nothing can resume after one. */
const PC: VectorNumbers = {
  DivideError: 0,
  Debug: 1,
  NMI: 2,
  Breakpoint: 3,
  Overflow: 4,
  BoundRange: 5,
  InvalidOpcode: 6,
  DeviceNotAvailable: 7,
  InvalidTSS: 10,
  SegmentNotPresent: 11,
  StackFault: 12,
  GeneralProtection: 13,
  PageFault: 14,
  FloatingPoint: 16,
  AlignmentCheck: 17,
  MachineCheck: 18,
  SIMD: 19,
};

export const vectors: Vectors = { exceptions: () => PC, firstHandler: 0, firstInterrupt: 32 };
