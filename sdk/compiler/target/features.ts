// The features that a target has, whether by its triple, its CPU or its own list.
import { ARCHITECTURES, architectureOf } from './architectures.ts';
import { type CpuTable, resolveFeatures } from './cpu-table.ts';
import type { ArchitectureName, Target } from './target.ts';

export function tableOf(name: ArchitectureName): CpuTable {
  return ARCHITECTURES[name].cpuTable;
}

export function featuresOf(target: Target): ReadonlySet<string> {
  const { cpuTable, tripleFeatures } = architectureOf(target);
  return resolveFeatures(cpuTable, tripleFeatures(target), target);
}

export function hasFeature(target: Target, name: string): boolean {
  return featuresOf(target).has(name);
}
