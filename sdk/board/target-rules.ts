// Checks a profile's CPU, features and float ABI against each other, so that LLVM never has to.

import { armArchitectureOf } from '../compiler/target/arm/triples.ts';
import { featureNames, featuresOfCpu, withImplied } from '../compiler/target/cpu-table.ts';
import { featuresOf, tableOf } from '../compiler/target/features.ts';
import type { ArchitectureName, Target } from '../compiler/target/target.ts';
import { suggestion } from '../support/input/suggest.ts';
import { quoted } from '../support/input/text.ts';
import type { KeyPath } from '../support/input/yaml.ts';

/** Reports a fault that several keys bring about together, at the one that was set last. */
export type RejectAmong = (keys: readonly KeyPath[], message: string) => never;

const [TRIPLE, CPU, FEATURES, FLOAT_ABI] = ['triple', 'cpu', 'features', 'float-abi'].map((key) => ['target', key]);

/** The versions of the M profile, each with those of the triples that its CPUs may be given under. */
const M_PROFILE: Readonly<Record<string, readonly string[]>> = {
  'armv6-m': ['armv6-m', 'armv6s-m'],
  'armv7-m': ['armv7-m'],
  'armv7e-m': ['armv7e-m', 'armv7-m'],
  'armv8-m.base': ['armv8-m.base'],
  'armv8-m.main': ['armv8-m.main'],
  'armv8.1-m.main': ['armv8.1-m.main', 'armv8-m.main'],
};

export function checkTarget(target: Target, reject: RejectAmong): void {
  checkCpu(target, reject);
  checkFeatures(target, reject);
  checkFloatAbi(target, reject);
}

function cpusOf(arch: ArchitectureName): string[] {
  return Object.keys(tableOf(arch).cpus);
}

function checkCpu(target: Target, reject: RejectAmong): void {
  const { arch, cpu, triple } = target;
  const misfit = (advice: string): never =>
    reject([CPU, TRIPLE], `the CPU '${cpu}' does not fit the triple '${triple}'; ${advice}`);
  if (cpu === 'native') {
    if (arch === 'arm') misfit("'native' stands for this computer's x86 CPU, so name a Cortex-M");
    return;
  }
  if (!cpusOf(arch).includes(cpu)) {
    if (cpusOf(arch === 'arm' ? 'x86' : 'arm').includes(cpu)) {
      misfit(`it is an ${arch === 'arm' ? 'x86' : 'Arm'} CPU, so ${cpuAdvice(target)}`);
    }
    const plausible = cpusOf(arch).filter((name) => arch !== 'arm' || mProfileOf(name));
    const hint = suggestion(cpu, [...fittingCpus(target), ...plausible]) || `; ${cpuAdvice(target)}`;
    reject([CPU], `unknown CPU ${quoted(cpu)}${hint}`);
  }
  if (fits(cpu, target)) return;
  if (arch !== 'arm') misfit(`it has no 64-bit mode, so ${cpuAdvice(target)}`);
  const version = mProfileOf(cpu);
  if (!version) misfit(`it is no Cortex-M, so ${cpuAdvice(target)}`);
  const own = triple.replace(/^[^-]*/, `thumb${version?.slice('arm'.length).replace('-', '')}`);
  misfit(`set the triple to '${own}'${fittingCpus(target).length > 0 ? `, or ${cpuAdvice(target)}` : ''}`);
}

function mProfileOf(cpu: string): string | undefined {
  const features = featuresOfCpu(tableOf('arm'), cpu);
  return Object.keys(M_PROFILE).find((version) => features.has(version));
}

function fits(cpu: string, { arch, triple }: Target): boolean {
  if (arch !== 'arm') return arch === 'x86' || featuresOfCpu(tableOf(arch), cpu).has('64bit');
  const wanted = armArchitectureOf(triple);
  if (cpu === 'generic') return wanted !== undefined && withImplied(tableOf(arch), [wanted]).has('mclass');
  const version = mProfileOf(cpu);
  return version !== undefined && (/^(arm|thumb)(-|$)/.test(triple) || M_PROFILE[version].includes(wanted ?? ''));
}

function fittingCpus(target: Target): string[] {
  return cpusOf(target.arch).filter((cpu) => cpu !== 'generic' && fits(cpu, target));
}

function cpuAdvice(target: Target): string {
  const examples = { x86: ['i686', 'pentium4'], x86_64: ['x86-64', 'haswell'] };
  if (target.arch !== 'arm') return `use one such as ${examples[target.arch].join(' or ')}`;
  const cpus = fittingCpus(target);
  return cpus.length > 0 ? `use one of ${cpus.join(', ')}` : 'use a Cortex-M and a triple such as thumbv7m-none-eabi';
}

function checkFeatures({ arch, features }: Target, reject: RejectAmong): void {
  if (features.length === 0) return;
  const known = featureNames(tableOf(arch));
  for (const [index, setting] of features.entries()) {
    if (known.includes(setting.slice(1))) continue;
    const spellings = known.map((name) => setting[0] + name);
    const hint = suggestion(setting, spellings) || '; features are spelt as LLVM spells them';
    reject(
      [[...FEATURES, String(index)]],
      `unknown feature ${quoted(setting)} for ${arch === 'arm' ? 'Arm' : 'x86'}${hint}`,
    );
  }
}

function checkFloatAbi(target: Target, reject: RejectAmong): void {
  const { arch, cpu, floatAbi } = target;
  if (floatAbi !== 'hard' || cpu === 'native') return;
  const features = featuresOf(target);
  // On x86 the features choose soft float, whatever the float ABI.
  if ((arch === 'arm' ? ['fpregs'] : ['x87', 'sse', 'soft-float']).some((name) => features.has(name))) return;
  const removed = featuresOfCpu(tableOf(arch), cpu).has(arch === 'arm' ? 'fpregs' : 'x87');
  const reason = removed ? `the features turn off that of '${cpu}'` : `'${cpu}' has none`;
  const advice = arch === 'arm' ? "set 'float-abi: soft'" : "add the feature '+soft-float'";
  reject([FLOAT_ABI, ...(removed ? [FEATURES] : []), CPU, TRIPLE], `hard float needs an FPU, and ${reason}; ${advice}`);
}
