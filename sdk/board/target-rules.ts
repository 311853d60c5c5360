// Checks a profile's CPU, features and float ABI against each other, so that LLVM never has to.

import { featureNames, featuresOfCpu } from '../compiler/target/cpu-table.ts';
import { featuresOf, tableOf } from '../compiler/target/features.ts';
import type { Target } from '../compiler/target/target.ts';
import { ALL_PLATFORMS, platformFor } from '../platform/table.ts';
import { suggestion } from '../support/input/suggest.ts';
import { quoted } from '../support/input/text.ts';
import type { KeyPath } from '../support/input/yaml.ts';

/** Reports a fault that several keys bring about together, at the one that was set last. */
export type RejectAmong = (keys: readonly KeyPath[], message: string) => never;

const [TRIPLE, CPU, FEATURES, FLOAT_ABI] = ['triple', 'cpu', 'features', 'float-abi'].map((key) => ['target', key]);

export function checkTarget(target: Target, reject: RejectAmong): void {
  checkCpu(target, reject);
  checkFeatures(target, reject);
  checkFloatAbi(target, reject);
}

function checkCpu(target: Target, reject: RejectAmong): void {
  const { cpu, triple } = target;
  const rules = platformFor(target).targets;
  const misfit = (advice: string): never =>
    reject([CPU, TRIPLE], `the CPU '${cpu}' does not fit the triple '${triple}'; ${advice}`);
  if (cpu === 'native') {
    if (rules.nativeMisfit !== undefined) misfit(rules.nativeMisfit);
    return;
  }
  const known = rules.cpuNames();
  if (!known.includes(cpu)) {
    const owner = ALL_PLATFORMS.find(({ targets }) => targets.cpuNames().includes(cpu))?.targets;
    if (owner) misfit(`it is ${owner.article} ${owner.name} CPU, so ${rules.cpuAdvice(target)}`);
    const fitting = known.filter((name) => name !== 'generic' && rules.fits(name, target));
    const hint = suggestion(cpu, [...fitting, ...known.filter(rules.isBoardCpu)]) || `; ${rules.cpuAdvice(target)}`;
    reject([CPU], `unknown CPU ${quoted(cpu)}${hint}`);
  }
  if (!rules.fits(cpu, target)) misfit(rules.misfit(target));
}

function checkFeatures(target: Target, reject: RejectAmong): void {
  const { arch, features } = target;
  if (features.length === 0) return;
  const known = featureNames(tableOf(arch));
  for (const [index, setting] of features.entries()) {
    if (known.includes(setting.slice(1))) continue;
    const spellings = known.map((name) => setting[0] + name);
    const hint = suggestion(setting, spellings) || '; features are spelt as LLVM spells them';
    reject(
      [[...FEATURES, String(index)]],
      `unknown feature ${quoted(setting)} for ${platformFor(target).targets.name}${hint}`,
    );
  }
}

function checkFloatAbi(target: Target, reject: RejectAmong): void {
  const { arch, cpu, floatAbi } = target;
  if (floatAbi !== 'hard' || cpu === 'native') return;
  const features = featuresOf(target);
  const { feature, allowHardFloat, advice } = platformFor(target).targets.fpu;
  if (allowHardFloat.some((name) => features.has(name))) return;
  const removed = featuresOfCpu(tableOf(arch), cpu).has(feature);
  const reason = removed ? `the features turn off that of '${cpu}'` : `'${cpu}' has none`;
  reject([FLOAT_ABI, ...(removed ? [FEATURES] : []), CPU, TRIPLE], `hard float needs an FPU, and ${reason}; ${advice}`);
}
