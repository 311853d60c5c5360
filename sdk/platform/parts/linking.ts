// What a platform adds to a link, and how it judges the image.
import type { Elf, Section } from '../../image/elf.ts';
import type { Range } from '../../image/ranges.ts';
import type { Chip, Region } from './chip.ts';

export interface Linking {
  /** In linker-scripts. */
  readonly script: string;
  readonly entrySymbol: string;
  readonly startUpModule: string;
  /** More modules of the runtime, for a program with foreign objects. */
  readonly modulesForForeignCode: readonly string[];
  /** What scripts call the vector table's section, our own name first. Empty if a script need not place a table. */
  readonly vectorSections: readonly string[];
  /** Input sections with tables for unwinding, which a profile's own script may not know of. */
  readonly unwindingSections: readonly string[];
  /** What follows an output section in the script, to put it into a segment. `region` is where it is stored. */
  segmentOf(region: string): string;
  /** What start-up closes below the stack, where the script has to leave room for it. */
  stackGuard(chip: Chip): Region | undefined;
  faultsOnUnalignedWords(triple: string): boolean;
  /** Fits a vendor's start-up file to the runtime. The last object is the D program; `library` is archives' members. */
  fitStartUp(objects: readonly Elf[], library: readonly Elf[], script: ScriptFacts | undefined): StartUp;
  /** Rejects an image in which the chip would not find what it starts from. */
  checkBoot(image: LinkedImage): void;
  /** Whether the runtime's start-up runs first, and not one of the program's own. */
  startsInRuntime(image: LinkedImage): boolean;
}

export interface StartUp {
  /** The objects as they are to be linked. */
  readonly objects: readonly Uint8Array[];
  /** For the end of the linker script. */
  readonly assignments: string;
}

/** Of a profile's own linker script. */
export interface ScriptFacts {
  /** The names of the input sections that go where it wants the vector table, the likeliest first. */
  readonly vectorSections: readonly string[];
  places(inputSection: string): boolean;
  /** The name under which it defines one of start-up's symbols. */
  nameFor(symbol: string): string | undefined;
}

export interface LinkedImage {
  readonly elf: Elf;
  readonly profile: Chip;
  /** What was linked. The last is the D program. */
  readonly objects: readonly Elf[];
  /** Those that take up memory. */
  readonly sections: readonly Section[];
  /** All that may be RAM. */
  readonly ram: readonly Range[];
  /** What to do about an address where the chip has no memory. */
  readonly memoryAdvice: string;
  /** 0 for a symbol that the image lacks. */
  valueOf(symbol: string): number;
  /** `subject` is the region, output section or symbol whose line in the script is to blame. */
  reject(subject: string, problem: string): never;
  warn(subject: string, problem: string): void;
}

/** What a vendor's start-up file is made to call in place of `main`. */
export const TAKE_OVER = '_dmetal_take_over';

/** What CubeMX, CMSIS and nrfx call start-up's symbols. */
export const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  __data_start: ['_sdata', '__data_start__'],
  __data_end: ['_edata', '__data_end__'],
  __data_load: ['_sidata', '__data_load_start'],
  __bss_start: ['_sbss', '__bss_start__'],
  __bss_end: ['_ebss', '__bss_end__'],
  __stack_end: ['_estack', '__StackTop'],
  __stack_start: ['__StackLimit'],
  __heap_start: ['_end', '__end__', 'end'],
};
