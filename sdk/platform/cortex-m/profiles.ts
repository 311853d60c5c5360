// What a profile of a Cortex-M may say.
import { isPersistent } from '../parts/chip.ts';
import type { ProfileRules } from '../parts/profile-rules.ts';

/** The fewest that an ARMv7-M or ARMv8-M processor has. */
const DEFAULT_PRIORITY_BITS = 3;

export const profiles: ProfileRules = {
  codeRegion: 'flash',
  defaultTimer: 'dmetal.timer.systick',
  mayHaveFullRuntime: false,
  defaultFloatAbi: (triple) => (triple.endsWith('hf') ? 'hard' : 'soft'),
  priorityBits: (stated) => stated ?? DEFAULT_PRIORITY_BITS,
  holdsImage: isPersistent,

  stackGuard(stated, triple, refuse) {
    if (stated === 'limit' && !/v8(\.1)?m\.main/.test(triple)) {
      refuse(['stack-guard'], `'${triple}' has no stack limit register; set 'stack-guard' to mpu or bus`);
    }
    if (stated === 'mpu' && triple.includes('v8')) {
      refuse(['stack-guard'], "'mpu' is for the MPU of ARMv6-M and ARMv7-M; set 'stack-guard' to limit or bus");
    }
    return stated ?? 'bus';
  },

  checkSection(name, { region, content }, refuse) {
    if (region !== 'ram' || content !== 'loaded') return;
    refuse(['sections', name, 'content'], "nothing is in 'ram' at reset; set 'content' to copied");
  },

  // The schema's limit is the NVIC's.
  checkInterrupt() {},
};
