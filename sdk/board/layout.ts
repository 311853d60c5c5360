// Completes the part of a profile that says where things lie in memory: named sections and the stack's guard.

import { suggestion } from '../support/input/suggest.ts';
import {
  type Family,
  isPersistent,
  type Profile,
  type Region,
  type SectionPlacement,
  type Settings,
} from './profile.ts';
import { type Reject, required } from './values.ts';

type Layout = Pick<Profile, 'stack-guard' | 'sections' | 'linker-script'>;

/** Start-up depends on where these are. */
const FIXED_SECTIONS = ['.isr_vector', '.boot2', '.multiboot', '.stack', '.heap', '.text', '.rodata', '.data', '.bss'];
/** RAM that starts at a multiple of this is the start of a bank, with nothing below it. */
const BANK_ALIGNMENT = 2 ** 24;
const GUARD_BELOW_BANK = 2 ** 20;
const GUARD_WITHIN_RAM = 256;

export function completeLayout(settings: Settings, family: Family, reject: Reject): Layout {
  const sections = Object.entries(settings.sections ?? {}).map(
    ([name, stated]) => [name, completePlacement(name, stated, settings, family, reject)] as const,
  );
  if (sections.length > 0 && settings['linker-script'] !== undefined) {
    reject(['sections'], "'sections' adds to dmetal's linker script; with 'linker-script', place them in that file");
  }
  return {
    'stack-guard': family === 'cortex-m' ? completeGuard(settings, reject) : undefined,
    sections: Object.fromEntries(sections),
    'linker-script': settings['linker-script'],
  };
}

function completeGuard(settings: Settings, reject: Reject): Layout['stack-guard'] {
  const guard = settings['stack-guard'] ?? 'bus';
  const triple = settings.target?.triple ?? '';
  if (guard === 'limit' && !/v8(\.1)?m\.main/.test(triple)) {
    reject(['stack-guard'], `'${triple}' has no stack limit register; set 'stack-guard' to mpu or bus`);
  }
  if (guard === 'mpu' && triple.includes('v8')) {
    reject(['stack-guard'], "'mpu' is for the MPU of ARMv6-M and ARMv7-M; set 'stack-guard' to limit or bus");
  }
  return guard;
}

function completePlacement(
  name: string,
  stated: Partial<SectionPlacement>,
  { memory = {} }: Settings,
  family: Family,
  reject: Reject,
): SectionPlacement {
  const keys = ['sections', name];
  if (!/^[\w.$-]+$/.test(name)) reject(keys, `a section's name is letters, digits and . _ $ -, unlike '${name}'`);
  if (FIXED_SECTIONS.includes(name)) reject(keys, `'${name}' cannot be moved; name your own 'linker-script' for that`);
  const region = required(stated.region, [...keys, 'region'], reject);
  const regions = Object.keys(memory);
  if (!regions.includes(region)) {
    const hint = suggestion(region, regions) || `; the regions are ${regions.join(', ')}`;
    reject([...keys, 'region'], `unknown region '${region}'${hint}`);
  }
  const holdsImage = family === 'pc' ? region === 'ram' : isPersistent(region);
  const content = stated.content ?? (holdsImage ? 'loaded' : 'copied');
  if (family === 'pc' && (content === 'copied' || (content === 'loaded' && !holdsImage))) {
    reject(keys, "a PC's image is loaded into 'ram' in one piece; set 'content' to zeroed or uninitialized");
  }
  if (family === 'cortex-m' && region === 'ram' && content === 'loaded') {
    reject([...keys, 'content'], "nothing is in 'ram' at reset; set 'content' to copied");
  }
  if (region === 'flash' && (content === 'copied' || content === 'zeroed')) {
    reject([...keys, 'content'], "start-up cannot write to 'flash'; set 'content' to loaded or uninitialized");
  }
  return { region, content };
}

/** What the MPU closes below the stack. Where the memory below RAM may be in use, it is the bottom of RAM itself. */
export function mpuGuard(profile: Profile): Region | undefined {
  if (profile['stack-guard'] !== 'mpu' || profile['linker-script'] !== undefined) return undefined;
  const { origin } = profile.memory.ram;
  const below = origin - GUARD_BELOW_BANK;
  const isTaken = Object.values(profile.memory).some(
    (other) => other.origin < origin && other.origin + other.length > below,
  );
  if (origin > 0 && origin % BANK_ALIGNMENT === 0 && !isTaken) return { origin: below, length: GUARD_BELOW_BANK };
  return { origin: Math.ceil(origin / GUARD_WITHIN_RAM) * GUARD_WITHIN_RAM, length: GUARD_WITHIN_RAM };
}
