// Which x86 CPUs a profile may name, and how clang and ldc2 are told of them.
import { featuresOfCpu } from '../../compiler/target/cpu-table.ts';
import { tableOf } from '../../compiler/target/features.ts';
import type { Target } from '../../compiler/target/target.ts';
import { type Ldc2Rules, type TargetRules, withArchitecture } from '../parts/target-rules.ts';

function isWide({ pointerSize }: Target): boolean {
  return pointerSize === 8;
}

function fits(cpu: string, target: Target): boolean {
  return !isWide(target) || featuresOfCpu(tableOf(target.arch), cpu).has('64bit');
}

function cpuAdvice(target: Target): string {
  return `use one such as ${isWide(target) ? 'x86-64 or haswell' : 'i686 or pentium4'}`;
}

const ldc2: Ldc2Rules = {
  marches: {
    x86: (triple) => (/^i[3-6]86/.test(triple) ? triple : withArchitecture(triple, 'i386')),
    'x86-64': (triple) => withArchitecture(triple, 'x86_64'),
  },
  defaultCpu: (target) => (isWide(target) ? 'x86-64' : 'pentium4'),
  floatSettings: (chosen) => ({ floatAbi: 'hard', features: chosen === 'soft' ? ['+soft-float'] : [] }),
  effectiveFloatAbi: ({ floatAbi }) => floatAbi,
  cpuProblem: (target) => (fits(target.cpu, target) ? undefined : `the CPU '${target.cpu}' has no 64-bit mode`),

  codeModelFlags(target, model) {
    if (isWide(target)) return [`-mcmodel=${model}`];
    return model === 'small' ? [] : undefined;
  },

  hasRopi: false,
  linksWithHostCompiler: true,
  driverFlags: (target) => [isWide(target) ? '-m64' : '-m32'],
};

export const targets: TargetRules = {
  name: 'x86',
  article: 'an',
  cpuNames: () => Object.keys(tableOf('x86').cpus),
  isBoardCpu: () => true,
  fits,
  misfit: (target) => `it has no 64-bit mode, so ${cpuAdvice(target)}`,
  cpuAdvice,
  nativeMisfit: undefined,
  // The features choose soft float, whatever the float ABI.
  fpu: { feature: 'x87', allowHardFloat: ['x87', 'sse', 'soft-float'], advice: "add the feature '+soft-float'" },
  oftenLacksFpu: false,
  // An interrupt would overwrite the red zone.
  clangFlags: ({ cpu }) => [`-march=${cpu}`, '-mno-red-zone'],
  ldc2,
};
