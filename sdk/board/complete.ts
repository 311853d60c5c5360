// Turns merged settings into a whole profile: fills in defaults, reads sizes, and checks what the schema cannot.

import { describeTarget } from '../compiler/target/describe.ts';
import type { Target } from '../compiler/target/target.ts';
import type { ProfileRules } from '../platform/parts/profile-rules.ts';
import { familyOf, platformOf } from '../platform/table.ts';
import { reasonOf } from '../support/errors.ts';
import { parseSize } from '../support/input/sizes.ts';
import { completeDevices } from './driver-settings.ts';
import { completeEmulators } from './emulators.ts';
import { checkedFlashing } from './flashing.ts';
import { completeLayout } from './layout.ts';
import type { Family, Profile, Region, Settings } from './profile.ts';
import { type Reject, required } from './values.ts';

const DEFAULT_STACK = 2048;
const ADDRESS_SPACE = 2 ** 32;

export function completeProfile(settings: Settings, reject: Reject): Profile {
  const { target, family } = completeTarget(settings, reject);
  const rules = platformOf({ family }).profiles;
  const memory = completeMemory(settings, rules, reject);
  const stack = parseSize(settings.stack ?? DEFAULT_STACK);
  if (stack === 0 || stack > memory.ram.length) {
    reject(['stack'], `a stack of ${stack} bytes does not suit ${memory.ram.length} bytes of ram; set 'stack'`);
  }
  const uf2Family = settings['uf2-family'];
  return {
    name: settings.name ?? '',
    description: settings.description,
    family,
    target,
    memory,
    stack,
    ...completeLayout(settings, rules, reject),
    versions: settings.versions ?? [],
    clock: settings.clock,
    'chip-module': settings['chip-module'],
    crystal: settings.crystal,
    'peripheral-clock': settings['peripheral-clock'],
    interrupts: checkedInterrupts(settings, rules, reject),
    'priority-bits': rules.priorityBits(settings['priority-bits']),
    ...completeDevices(settings, rules.defaultTimer, reject),
    'usb-console': settings['usb-console'],
    flashing: checkedFlashing(settings.flashing, settings.interrupts ?? {}, reject),
    'handler-suffix': settings['handler-suffix'] ?? '_IRQHandler',
    'uf2-family': uf2Family === undefined ? undefined : parseSize(uf2Family),
    ...completeEmulators(settings, reject),
  };
}

export function targetOf({ target }: Pick<Profile, 'target'>, llvmVersion: Target['llvmVersion']): Target {
  return describeTarget({ ...target, floatAbi: target['float-abi'], llvmVersion });
}

function completeTarget({ target = {} }: Settings, reject: Reject): Pick<Profile, 'target' | 'family'> {
  const stated = {
    triple: required(target.triple, ['target', 'triple'], reject),
    cpu: required(target.cpu, ['target', 'cpu'], reject),
    features: target.features ?? [],
  };
  const family = checkedFamily({ ...stated, 'float-abi': 'soft' }, reject);
  const floatAbi = target['float-abi'] ?? platformOf({ family }).profiles.defaultFloatAbi(stated.triple);
  return { family, target: { ...stated, 'float-abi': floatAbi } };
}

function checkedFamily(target: Profile['target'], reject: Reject): Family {
  let described: Target;
  try {
    described = targetOf({ target }, { major: 0, minor: 0 });
  } catch (error) {
    return reject(['target', 'triple'], reasonOf(error));
  }
  if (described.os === 'darwin' || described.os === 'windows') {
    reject(['target', 'triple'], `'${target.triple}' makes no ELF files; use a triple with 'none' as its system`);
  }
  return familyOf(described);
}

function completeMemory(settings: Settings, rules: ProfileRules, reject: Reject): Profile['memory'] {
  const regions = new Map<string, Region>();
  for (const [name, stated] of Object.entries(settings.memory ?? {})) {
    const keys = ['memory', name];
    const origin = parseSize(required(stated.origin, [...keys, 'origin'], reject));
    const length = parseSize(required(stated.length, [...keys, 'length'], reject));
    if (length === 0) reject([...keys, 'length'], `region '${name}' is empty`);
    if (origin + length > ADDRESS_SPACE) reject(keys, `region '${name}' ends beyond 4 GiB`);
    for (const [otherName, other] of regions) {
      if (origin < other.origin + other.length && other.origin < origin + length) {
        reject(keys, `region '${name}' overlaps region '${otherName}'`);
      }
    }
    regions.set(name, { origin, length });
  }
  required(regions.get(rules.codeRegion), ['memory', rules.codeRegion], reject);
  return { ...Object.fromEntries(regions), ram: required(regions.get('ram'), ['memory', 'ram'], reject) };
}

function checkedInterrupts({ interrupts = {} }: Settings, rules: ProfileRules, reject: Reject): Profile['interrupts'] {
  const names = new Map<number, string>();
  for (const [name, number] of Object.entries(interrupts)) {
    const other = names.get(number);
    if (other) reject(['interrupts', name], `interrupt ${number} is already '${other}'; set that to null to rename it`);
    rules.checkInterrupt(name, number, reject);
    names.set(number, name);
  }
  return interrupts;
}
