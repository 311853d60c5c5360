// Which Arm CPUs a profile may name, and how clang and ldc2 are told of them.
import { armArchitectureOf } from '../../compiler/target/arm/triples.ts';
import { featuresOfCpu, withImplied } from '../../compiler/target/cpu-table.ts';
import { featuresOf, tableOf } from '../../compiler/target/features.ts';
import type { Target } from '../../compiler/target/target.ts';
import type { Ldc2Rules, TargetRules } from '../parts/target-rules.ts';

/** The versions of the M profile, each with those of the triples that its CPUs may be given under. */
const M_PROFILE: Readonly<Record<string, readonly string[]>> = {
  'armv6-m': ['armv6-m', 'armv6s-m'],
  'armv7-m': ['armv7-m'],
  'armv7e-m': ['armv7e-m', 'armv7-m'],
  'armv8-m.base': ['armv8-m.base'],
  'armv8-m.main': ['armv8-m.main'],
  'armv8.1-m.main': ['armv8.1-m.main', 'armv8-m.main'],
};

const DEFAULT_CPUS: Readonly<Record<string, string>> = {
  'armv6-m': 'cortex-m0',
  'armv6s-m': 'cortex-m0',
  'armv7-m': 'cortex-m3',
  'armv7e-m': 'cortex-m4',
  'armv8-m.base': 'generic',
};

/** A gather that writes its addresses back, in a tail-predicated loop, gives wrong sums with LLVM 19 on QEMU 7.2. */
const NO_VECTOR_GATHERS = ['-mllvm', '-enable-arm-maskedgatscat=false'];

function cpuNames(): string[] {
  return Object.keys(tableOf('arm').cpus);
}

function mProfileOf(cpu: string): string | undefined {
  const features = featuresOfCpu(tableOf('arm'), cpu);
  return Object.keys(M_PROFILE).find((version) => features.has(version));
}

function fits(cpu: string, { triple }: Target): boolean {
  const wanted = armArchitectureOf(triple);
  if (cpu === 'generic') return wanted !== undefined && withImplied(tableOf('arm'), [wanted]).has('mclass');
  const version = mProfileOf(cpu);
  return version !== undefined && (/^(arm|thumb)(-|$)/.test(triple) || M_PROFILE[version].includes(wanted ?? ''));
}

function fittingCpus(target: Target): string[] {
  return cpuNames().filter((cpu) => cpu !== 'generic' && fits(cpu, target));
}

function cpuAdvice(target: Target): string {
  const cpus = fittingCpus(target);
  return cpus.length > 0 ? `use one of ${cpus.join(', ')}` : 'use a Cortex-M and a triple such as thumbv7m-none-eabi';
}

function misfit(target: Target): string {
  const version = mProfileOf(target.cpu);
  if (!version) return `it is no Cortex-M, so ${cpuAdvice(target)}`;
  const own = target.triple.replace(/^[^-]*/, `thumb${version.slice('arm'.length).replace('-', '')}`);
  return `set the triple to '${own}'${fittingCpus(target).length > 0 ? `, or ${cpuAdvice(target)}` : ''}`;
}

/** The version in a triple outlives a change of the instruction set. */
function withInstructionSet(triple: string, set: string): string {
  return triple.replace(/^[^-]*/, set + (/^(?:arm|thumb)(v[^-]*)/.exec(triple)?.[1] ?? ''));
}

const ldc2: Ldc2Rules = {
  marches: {
    arm: (triple) => (triple.startsWith('arm') ? triple : withInstructionSet(triple, 'arm')),
    thumb: (triple) => (triple.startsWith('thumb') ? triple : withInstructionSet(triple, 'thumb')),
  },

  defaultCpu({ triple }) {
    const version = armArchitectureOf(triple);
    return version === undefined ? 'arm7tdmi' : (DEFAULT_CPUS[version] ?? 'generic');
  },

  floatSettings(chosen, triple) {
    // ldc2 1.30 takes a plain `eabihf` for soft float, so a project that has it may never turn the FPU on.
    const usual = triple.endsWith('-gnueabihf') ? 'hard' : /-(gnu)?eabi$/.test(triple) ? 'softfp' : 'soft';
    return { floatAbi: chosen === 'default' ? usual : chosen, features: [] };
  },

  // With no register to pass a float in, LLVM passes it as soft float does.
  effectiveFloatAbi: (target) =>
    target.floatAbi === 'hard' && !featuresOf(target).has('fpregs') ? 'softfp' : target.floatAbi,
  cpuProblem: () => undefined,
  codeModelFlags: (_, model) => (model === 'small' ? [] : undefined),
  hasRopi: true,
  // There is no C compiler on this computer for an Arm Linux, and firmware often has such a triple.
  linksWithHostCompiler: false,
  driverFlags: () => [],
};

export const targets: TargetRules = {
  name: 'Arm',
  article: 'an',
  cpuNames,
  isBoardCpu: (cpu) => mProfileOf(cpu) !== undefined,
  fits,
  misfit,
  cpuAdvice,
  nativeMisfit: "'native' stands for this computer's x86 CPU, so name a Cortex-M",
  fpu: { feature: 'fpregs', allowHardFloat: ['fpregs'], advice: "set 'float-abi: soft'" },
  oftenLacksFpu: true,
  clangFlags: (target) => [
    `-mcpu=${target.cpu}`,
    `-mfloat-abi=${target.floatAbi}`,
    ...(featuresOf(target).has('mve') ? NO_VECTOR_GATHERS : []),
  ],
  ldc2,
};
