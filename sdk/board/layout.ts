// Completes the part of a profile that says where things lie in memory: named sections and the stack's guard.

import type { ProfileRules } from '../platform/parts/profile-rules.ts';
import { suggestion } from '../support/input/suggest.ts';
import type { Profile, SectionPlacement, Settings } from './profile.ts';
import { type Reject, required } from './values.ts';

type Layout = Pick<Profile, 'stack-guard' | 'sections' | 'linker-script'>;

/** Start-up depends on where these are. */
const FIXED_SECTIONS = ['.isr_vector', '.boot2', '.multiboot', '.stack', '.heap', '.text', '.rodata', '.data', '.bss'];

export function completeLayout(settings: Settings, rules: ProfileRules, reject: Reject): Layout {
  const sections = Object.entries(settings.sections ?? {}).map(
    ([name, stated]) => [name, completePlacement(name, stated, settings, rules, reject)] as const,
  );
  if (sections.length > 0 && settings['linker-script'] !== undefined) {
    reject(['sections'], "'sections' adds to dmetal's linker script; with 'linker-script', place them in that file");
  }
  return {
    'stack-guard': rules.stackGuard(settings['stack-guard'], settings.target?.triple ?? '', reject),
    sections: Object.fromEntries(sections),
    'linker-script': settings['linker-script'],
  };
}

function completePlacement(
  name: string,
  stated: Partial<SectionPlacement>,
  { memory = {} }: Settings,
  rules: ProfileRules,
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
  const content = stated.content ?? (rules.holdsImage(region) ? 'loaded' : 'copied');
  rules.checkSection(name, { region, content }, reject);
  if (region === 'flash' && (content === 'copied' || content === 'zeroed')) {
    reject([...keys, 'content'], "start-up cannot write to 'flash'; set 'content' to loaded or uninitialized");
  }
  return { region, content };
}
