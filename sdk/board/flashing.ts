// A profile's `flashing` key, as boards/flashing.schema.json admits it, and what the runtime is told of it.
import type { Profile } from './profile.ts';

export const FLASH_METHODS = ['dmetal', 'stm32', 'uf2', 'drive', 'probe'] as const;
export type FlashMethod = (typeof FLASH_METHODS)[number];

/** A control signal, and whether it acts while on or while off. */
export type Wiring = 'break' | 'dtr' | 'not-dtr' | 'rts' | 'not-rts' | 'none';

/** The names of scripts in OpenOCD's folders `interface` and `target`. */
export interface OpenOcdSettings {
  readonly interface?: string;
  readonly target?: string;
  readonly transport?: string;
  /** In kHz. */
  readonly speed?: number;
}

/** What each tool calls the chip. */
export interface ProbeSettings {
  readonly openocd?: OpenOcdSettings;
  readonly 'probe-rs'?: string;
  readonly pyocd?: string;
}

export interface FlashingSettings {
  readonly method?: FlashMethod;
  readonly usb?: readonly string[];
  readonly 'reset-line'?: Wiring;
  readonly 'boot-line'?: Exclude<Wiring, 'break'>;
  readonly 'boot-time'?: number;
  readonly interrupt?: string | number;
  readonly 'rom-ram'?: number;
  readonly loader?: { readonly 'flash-driver'?: string; readonly 'page-size'?: number };
  readonly stm32?: { readonly 'product-id'?: number; readonly baud?: number; readonly advice?: string };
  readonly uf2?: { readonly 'board-id'?: string };
  readonly drive?: { readonly 'board-ids'?: readonly string[]; readonly 'bin-address'?: number };
  readonly probe?: ProbeSettings;
}

type Reject = (keys: readonly string[], message: string) => never;

/** Checks what the schema cannot. */
export function checkedFlashing(
  flashing: FlashingSettings | undefined,
  interrupts: Profile['interrupts'],
  reject: Reject,
): FlashingSettings | undefined {
  const { interrupt, loader, method, probe, stm32 } = flashing ?? {};
  if (typeof interrupt === 'string' && !Object.hasOwn(interrupts, interrupt)) {
    reject(['flashing', 'interrupt'], `the chip has no interrupt '${interrupt}'; name the console's, or give null`);
  }
  if (loader && (loader['flash-driver'] === undefined || loader['page-size'] === undefined)) {
    reject(['flashing', 'loader'], "a loader that writes to flash needs both 'flash-driver' and 'page-size'");
  }
  if (method === 'stm32' && stm32?.['product-id'] === undefined) {
    reject(['flashing', 'method'], "the method 'stm32' needs the chip's id; add 'flashing.stm32.product-id'");
  }
  if (probe?.openocd && (probe.openocd.interface === undefined || probe.openocd.target === undefined)) {
    reject(['flashing', 'probe', 'openocd'], "OpenOCD needs both 'interface' and 'target'");
  }
  return flashing;
}

/** Lines for the module `dmetal.board`. Only the loader's own build has the regions `loader_*`. */
export function flashingDeclarations({ flashing, interrupts, memory }: Profile): string[] {
  const interrupt = flashing?.interrupt ?? -1;
  const lines = [`enum int recallInterrupt = ${typeof interrupt === 'string' ? interrupts[interrupt] : interrupt};`];
  const { loader_image: image, loader_record: record, loader_store: store = image } = memory;
  if (!image || !record) return lines;
  return [
    ...lines,
    `enum uint loaderImageStart = ${image.origin};`,
    `enum uint loaderImageEnd = ${image.origin + image.length};`,
    `enum uint loaderStore = ${store.origin};`,
    `enum uint loaderRecord = ${record.origin};`,
    `enum string loaderFlashDriver = "${flashing?.loader?.['flash-driver'] ?? ''}";`,
    `enum uint loaderPageSize = ${flashing?.loader?.['page-size'] ?? 0};`,
  ];
}
