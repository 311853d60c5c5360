// How an image for a Cortex-M is linked.
import type { Chip, Region } from '../parts/chip.ts';
import type { Linking } from '../parts/linking.ts';
import { checkVectorTable, startsInRuntime } from './boot.ts';
import { fitStartUp, VECTOR_SECTIONS } from './start-up-files.ts';

/** RAM that starts at a multiple of this is the start of a bank, with nothing below it. */
const BANK_ALIGNMENT = 2 ** 24;
const GUARD_BELOW_BANK = 2 ** 20;
const GUARD_WITHIN_RAM = 256;

/** What the MPU closes below the stack. Where the memory below RAM may be in use, it is the bottom of RAM itself. */
function mpuGuard(profile: Chip): Region | undefined {
  if (profile['stack-guard'] !== 'mpu' || profile['linker-script'] !== undefined) return undefined;
  const { origin } = profile.memory.ram;
  const below = origin - GUARD_BELOW_BANK;
  const isTaken = Object.values(profile.memory).some(
    (other) => other.origin < origin && other.origin + other.length > below,
  );
  if (origin > 0 && origin % BANK_ALIGNMENT === 0 && !isTaken) return { origin: below, length: GUARD_BELOW_BANK };
  return { origin: Math.ceil(origin / GUARD_WITHIN_RAM) * GUARD_WITHIN_RAM, length: GUARD_WITHIN_RAM };
}

export const linking: Linking = {
  script: 'cortex-m.ld',
  entrySymbol: 'Reset_Handler',
  startUpModule: 'dmetal.arch.arm.start',
  modulesForForeignCode: ['dmetal.arch.arm.start.vendor'],
  vectorSections: VECTOR_SECTIONS,
  unwindingSections: ['.ARM.exidx', '.ARM.extab'],
  segmentOf: () => '',
  stackGuard: mpuGuard,
  faultsOnUnalignedWords: (triple) => /v6m|v8m\.base/.test(triple),
  fitStartUp,
  checkBoot: checkVectorTable,
  startsInRuntime,
};
