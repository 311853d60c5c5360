// What the first part of an Arm triple says.
import type { TargetRequest } from '../target.ts';
import { ARM_TABLE } from './cpus.ts';

/** The feature that stands for the version in an Arm triple, as `armv7e-m` does for `thumbv7em`. */
export function armArchitectureOf(triple: string): string | undefined {
  const version = /^(?:arm|thumb)(v[^-]*)/.exec(triple)?.[1];
  const spellings = [`arm${version}`, `arm${version}a`];
  return Object.keys(ARM_TABLE.implications).find((name) => spellings.includes(name.replace('-', '')));
}

export function tripleFeatures({ triple, cpu, floatAbi }: TargetRequest): string[] {
  const architecture = cpu === '' || cpu === 'generic' ? armArchitectureOf(triple) : undefined;
  return [
    ...(architecture ? [architecture] : []),
    ...(triple.startsWith('thumb') ? ['thumb-mode', 'v4t'] : []),
    ...(floatAbi === 'soft' ? ['soft-float'] : []),
  ];
}

/** M-profile cores run nothing but Thumb, however the triple spells them. */
export function isThumb(triple: string): boolean {
  return /^(thumb|armv[\d.]+e?m)/.test(triple);
}
