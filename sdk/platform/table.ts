// Finds the platform of a profile, of a target or of an image. No lookup has a default.
import type { Target } from '../compiler/target/target.ts';
import { type Elf, machineOf } from '../image/elf.ts';
import { cortexM } from './cortex-m/index.ts';
import type { Processor } from './parts/processor.ts';
import { pc } from './pc/index.ts';
import type { Family, Platform } from './platform.ts';

const PLATFORMS: Readonly<Record<Family, Platform>> = { pc, 'cortex-m': cortexM };
const FAMILIES: Readonly<Record<Target['arch'], Family>> = { arm: 'cortex-m', x86: 'pc', x86_64: 'pc' };

export const ALL_PLATFORMS: readonly Platform[] = Object.values(PLATFORMS);
const PROCESSORS: readonly Processor[] = ALL_PLATFORMS.flatMap(({ processors }) => processors);

export function familyOf({ arch }: Target): Family {
  return FAMILIES[arch];
}

export function platformOf({ family }: { readonly family: Family }): Platform {
  return PLATFORMS[family];
}

export function platformFor(target: Target): Platform {
  return PLATFORMS[familyOf(target)];
}

/** Undefined for a processor that dmetal does not know. */
export function processorOf(elf: Elf): Processor | undefined {
  return PROCESSORS.find(({ elfMachine }) => elfMachine === machineOf(elf));
}

/** By the first word of a failure report. */
export function reportingProcessor(machine: number): Processor | undefined {
  return PROCESSORS.find(({ faults }) => faults.reportedMachine === machine);
}
