// All that the SDK knows about a family of processors. Each family is one folder, and one line in table.ts.
import type { Emulation } from './parts/emulation.ts';
import type { Linking } from './parts/linking.ts';
import type { LoaderRules } from './parts/loader.ts';
import type { Processor } from './parts/processor.ts';
import type { ProfileRules } from './parts/profile-rules.ts';
import type { TargetRules } from './parts/target-rules.ts';
import type { UefiRules } from './parts/uefi.ts';
import type { Vectors } from './parts/vectors.ts';

/** The linker script and the start-up code go by this. */
export type Family = 'cortex-m' | 'pc';

export interface Platform {
  readonly profiles: ProfileRules;
  readonly targets: TargetRules;
  readonly vectors: Vectors;
  readonly linking: Linking;
  /** One for each kind of machine code that its images may hold. */
  readonly processors: readonly Processor[];
  readonly loader: LoaderRules;
  readonly emulation: Emulation;
  /** Absent where no board has such firmware. */
  readonly uefi?: UefiRules;
}
