// Which CPUs a platform takes, and what clang and ldc2's command line call its targets.
import type { Target } from '../../compiler/target/target.ts';
import type { FloatAbi } from './chip.ts';

export interface TargetRules {
  /** For messages, as in "an x86 CPU". */
  readonly name: string;
  readonly article: 'a' | 'an';
  /** All that LLVM has for the architecture. */
  cpuNames(): string[];
  /** Whether some profile could name it. */
  isBoardCpu(cpu: string): boolean;
  fits(cpu: string, target: Target): boolean;
  /** Why the target's CPU does not fit, and what to do. */
  misfit(target: Target): string;
  /** Which CPU to name, as in "use one of …". */
  cpuAdvice(target: Target): string;
  /** Why a profile cannot have the CPU `native`. Undefined if it can. */
  readonly nativeMisfit: string | undefined;
  readonly fpu: {
    /** The feature of a CPU that has one. */
    readonly feature: string;
    /** With any of these the hard float ABI can be compiled for. */
    readonly allowHardFloat: readonly string[];
    /** What to do without one. */
    readonly advice: string;
  };
  /** Whether most programs call the soft-float builtins, so that they are worth shipping compiled. */
  readonly oftenLacksFpu: boolean;
  clangFlags(target: Target): string[];
  readonly ldc2: Ldc2Rules;
}

/** What ldc2 does for the architecture. */
export interface Ldc2Rules {
  /** By the values of `-march`: what each makes of a triple. */
  readonly marches: Readonly<Record<string, (triple: string) => string>>;
  defaultCpu(target: Target): string;
  /** The ABI and the features that `-float-abi` stands for. */
  floatSettings(chosen: FloatAbi | 'default', triple: string): Pick<Target, 'floatAbi' | 'features'>;
  /** The ABI that code for the CPU really gets. */
  effectiveFloatAbi(target: Target): FloatAbi;
  /** What is wrong with a CPU that LLVM knows. */
  cpuProblem(target: Target): string | undefined;
  /** Undefined if the target has no such model. */
  codeModelFlags(target: Target, model: string): string[] | undefined;
  /** Whether it has the relocation models `ropi` and `rwpi`. */
  readonly hasRopi: boolean;
  /** Whether this computer's C compiler may be able to link for it. */
  readonly linksWithHostCompiler: boolean;
  /** For a C compiler that links. */
  driverFlags(target: Target): string[];
}

/** A triple that already begins with the architecture stays as it is. */
export function withArchitecture(triple: string, architecture: string): string {
  return triple.startsWith(architecture) ? triple : triple.replace(/^[^-]*/, architecture);
}
