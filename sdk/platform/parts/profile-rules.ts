// The defaults that a platform gives a profile, and what it refuses in one.
import type { FloatAbi, SectionPlacement, StackGuard } from './chip.ts';

/** Reports a fault at a key of the profile. */
export type Refuse = (keys: readonly string[], message: string) => never;

export interface ProfileRules {
  /** The region that holds the image. Every profile must have it. */
  readonly codeRegion: string;
  readonly defaultTimer: string;
  /** Whether loose files that are checked for it may be meant for a computer that has all of D's runtime. */
  readonly mayHaveFullRuntime: boolean;
  defaultFloatAbi(triple: string): FloatAbi;
  priorityBits(stated: number | undefined): number;
  stackGuard(stated: StackGuard | undefined, triple: string, refuse: Refuse): StackGuard | undefined;
  /** Whether what the image puts into the region is there when the program starts. */
  holdsImage(region: string): boolean;
  checkSection(name: string, placement: SectionPlacement, refuse: Refuse): void;
  checkInterrupt(name: string, number: number, refuse: Refuse): void;
}
