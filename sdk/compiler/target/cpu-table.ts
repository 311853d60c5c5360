// The form in which the CPUs and features of an architecture are listed, and what follows from such a list.
import type { TargetRequest } from './target.ts';

/** Each list is of names with white space between them. */
export interface CpuTable {
  /** The features that imply no other. */
  readonly plainFeatures: string;
  /** The other features, each with those that it turns on. */
  readonly implications: Readonly<Record<string, string>>;
  /** `@name` stands for all that another CPU has. */
  readonly cpus: Readonly<Record<string, string>>;
}

function namesIn(list: string): string[] {
  return list.match(/\S+/g) ?? [];
}

function entry(lists: Readonly<Record<string, string>>, name: string): string[] {
  return Object.hasOwn(lists, name) ? namesIn(lists[name]) : [];
}

export function featureNames(table: CpuTable): string[] {
  return [...namesIn(table.plainFeatures), ...Object.keys(table.implications)];
}

/** The features, with all that they imply. */
export function withImplied(table: CpuTable, features: readonly string[]): Set<string> {
  // A set is iterated to its end even as it grows.
  const all = new Set(features);
  for (const feature of all) for (const implied of entry(table.implications, feature)) all.add(implied);
  return all;
}

/** Empty for a CPU that the table lacks. */
export function featuresOfCpu(table: CpuTable, cpu: string): Set<string> {
  const listed = entry(table.cpus, cpu).flatMap((name) =>
    name.startsWith('@') ? [...featuresOfCpu(table, name.slice(1))] : [name],
  );
  return withImplied(table, listed);
}

/**
 * As LLVM does: those of the triple and the CPU, then the request's own in order. Turning a feature on turns on what
 * it implies; turning it off turns off what implies it.
 */
export function resolveFeatures(table: CpuTable, ofTriple: readonly string[], request: TargetRequest): Set<string> {
  const features = withImplied(table, [...featuresOfCpu(table, request.cpu), ...ofTriple]);
  for (const setting of request.features) {
    const name = setting.slice(1);
    if (setting.startsWith('+')) for (const implied of withImplied(table, [name])) features.add(implied);
    else for (const other of features) if (withImplied(table, [other]).has(name)) features.delete(other);
  }
  return features;
}
