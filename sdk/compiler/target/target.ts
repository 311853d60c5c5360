// What the compiler knows about the machine that it compiles for, worked out from the triple alone.

export type ArchitectureName = 'arm' | 'x86' | 'x86_64';
export type OperatingSystem = 'none' | 'linux' | 'darwin' | 'windows' | 'solaris' | 'freebsd';
export type FloatAbi = 'soft' | 'softfp' | 'hard';

export interface TargetRequest {
  readonly triple: string;
  readonly cpu: string;
  /** `+name` or `-name`, as given to LLVM. */
  readonly features: readonly string[];
  readonly floatAbi: FloatAbi;
  readonly llvmVersion: { readonly major: number; readonly minor: number };
}

export interface Layout {
  readonly pointerSize: 4 | 8;
  readonly dataLayout: string;
  readonly realFormat: 'f64' | 'f80';
  readonly realSize: number;
  readonly realAlign: number;
  /** Of `long` and `double`. */
  readonly int64Align: number;
  /** A vector is aligned to its size, up to this. */
  readonly maxVectorAlign: number;
}

/** Plain data, since it is posted to threads and written into cache keys. `architectureOf` gives its rules. */
export interface Target extends TargetRequest, Layout {
  readonly arch: ArchitectureName;
  readonly os: OperatingSystem;
}

export function isMinGW(triple: string): boolean {
  return /-mingw32|-windows-gnu/.test(triple);
}

export function isMusl(triple: string): boolean {
  return triple.includes('-musl');
}

/** Whether the feature list turns `name` on or off; undefined when it leaves that to the CPU. */
export function featureSetting(target: Target, name: string): boolean | undefined {
  const last = target.features.findLast((feature) => feature.slice(1) === name);
  return last === undefined ? undefined : last.startsWith('+');
}
