// x86, in its two widths.

import type { Architecture } from '../architecture.ts';
import type { Target } from '../target.ts';
import { featureSetting } from '../target.ts';
import { X86_TABLE } from './cpus.ts';
import { extendedAssembly } from './extended-assembly.ts';
import { tripleFeatures, x86FeaturesOf } from './features.ts';
import { i386 } from './i386-abi.ts';
import { INTEL_32, INTEL_64 } from './intel-assembly.ts';
import { layout32, layout64 } from './layouts.ts';
import { x86_64 } from './x86-64-abi.ts';

/** A frame that is larger than the stack's guard pages must not step over them. */
const PROBE_STACK = '"probe-stack"="inline-asm"';

function vectorVersions(target: Target): string[] {
  const features = x86FeaturesOf(target);
  if (features.has('avx2')) return ['D_AVX', 'D_AVX2'];
  return features.has('avx') ? ['D_AVX'] : [];
}

const BOTH_WIDTHS = {
  cpuTable: X86_TABLE,
  tripleFeatures,
  // The features choose soft float, whatever was asked for.
  floatAbi: (target) => (featureSetting(target, 'soft-float') ? 'soft' : 'hard'),
  unnamedBitfieldsAlign: false,
  stackAlign: () => 16,
} satisfies Partial<Architecture>;

export const X86: Architecture = {
  ...BOTH_WIDTHS,
  description: 'i386 to i686',
  isNamedBy: (name) => /^i[3-6]86$/.test(name),
  layout: layout32,
  versions: (target) => ['X86', 'D_InlineAsm_X86', ...vectorVersions(target)],
  cppInt64: 'long long',
  classifyCall: i386,
  canPassComposites: ({ os }) => os !== 'windows' && os !== 'darwin' && os !== 'freebsd',
  returnsInMemory: () => true,
  argumentTagSize: () => undefined,
  functionAttributes: (_, { os }) => (os === 'none' ? [PROBE_STACK] : []),
  extendedAssembly: extendedAssembly(32),
  intelAssembly: INTEL_32,
};

export const X86_64: Architecture = {
  ...BOTH_WIDTHS,
  description: 'x86_64',
  isNamedBy: (name) => name === 'x86_64' || name === 'amd64',
  layout: layout64,
  versions: (target) => ['X86_64', 'D_InlineAsm_X86_64', ...vectorVersions(target)],
  cppInt64: 'long',
  classifyCall: x86_64,
  canPassComposites: ({ os }) => os !== 'windows',
  returnsInMemory: ({ size }) => size > 16,
  argumentTagSize: ({ os }) => (os === 'windows' ? undefined : 24),
  // An interrupt pushes its frame right below the stack pointer, where the red zone would be.
  functionAttributes: (_, { os }) => (os === 'none' ? ['noredzone', PROBE_STACK] : []),
  extendedAssembly: extendedAssembly(64),
  intelAssembly: INTEL_64,
};
