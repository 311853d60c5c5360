// The features of an x86 target.
import { resolveFeatures } from '../cpu-table.ts';
import type { Target } from '../target.ts';
import { X86_TABLE } from './cpus.ts';

export function tripleFeatures({ pointerSize }: Target): string[] {
  return pointerSize === 8 ? ['64bit-mode', 'sse2'] : ['32bit-mode'];
}

export function x86FeaturesOf(target: Target): ReadonlySet<string> {
  return resolveFeatures(X86_TABLE, tripleFeatures(target), target);
}
