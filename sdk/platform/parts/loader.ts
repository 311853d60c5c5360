// Where a platform's resident loader and its images lie. Installed loaders depend on these addresses: they never change.
import type { Chunk } from '../../image/elf.ts';
import type { Chip, Region } from './chip.ts';

export interface LoaderLayout {
  /** The regions that the loader itself is linked for. */
  readonly own: Chip['memory'];
  readonly image: Region;
  readonly record: Region;
  /** Where the image is kept, if not where it runs. */
  readonly store?: Region;
}

export interface LoaderRules {
  /** What the loader's hello calls the platform. */
  readonly familyCode: number;
  readonly smallestRam: number;
  layout(chip: Chip): LoaderLayout;
  /** What the loader's own profile has in place of the board's. */
  ownSettings(chip: Chip): Pick<Chip, 'target' | 'stack' | 'stack-guard'>;
  /** Whether it can leave an image in flash, given a driver. */
  readonly writesFlash: boolean;
  /** Whether an image must be linked for the room that the loader leaves. If not, it lies where it always does. */
  readonly movesImages: boolean;
  /** Where a .bin file says that it belongs. */
  statedAddress(bytes: Uint8Array): number | undefined;
  /** What the loader enters an image by. `fileEntry` is the entry point, if the file's format has one. */
  entryOf(image: Chunk, fileEntry: number | undefined): number | undefined;
  /** For an error that the image has none. */
  entryName(image: Chunk): string;
  /** Whether the loader has to clear the image's variables. */
  readonly clearsVariables: boolean;
}

export const RECORD_SIZE = 32;
