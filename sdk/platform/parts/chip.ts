// The part of a profile that a platform reads. The keys are those of the YAML.

export type FloatAbi = 'soft' | 'softfp' | 'hard';

export interface Region {
  readonly origin: number;
  readonly length: number;
}

export interface SectionPlacement {
  readonly region: string;
  /** `loaded` is in place once the image is; start-up sees to `copied` and `zeroed`. */
  readonly content: 'copied' | 'zeroed' | 'uninitialized' | 'loaded';
}

export type StackGuard = 'bus' | 'mpu' | 'limit';

export interface Chip {
  readonly name: string;
  readonly target: {
    readonly triple: string;
    readonly cpu: string;
    readonly features: readonly string[];
    readonly 'float-abi': FloatAbi;
  };
  readonly memory: { readonly ram: Region; readonly [name: string]: Region };
  readonly stack: number;
  readonly 'stack-guard'?: StackGuard;
  readonly 'linker-script'?: string;
  readonly interrupts: Readonly<Record<string, number>>;
  readonly 'handler-suffix': string;
  readonly flashing?: { readonly 'rom-ram'?: number; readonly loader?: { readonly 'page-size'?: number } };
}

/** A region's name says whether it keeps its content without power. */
export function isPersistent(region: string): boolean {
  return /^(flash|rom)/.test(region);
}
