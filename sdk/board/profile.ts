// A board profile, as a file states one layer of it and as it stands once resolved. The keys are those of the YAML.
import {
  type FloatAbi,
  isPersistent,
  type Region,
  type SectionPlacement,
  type StackGuard,
} from '../platform/parts/chip.ts';
import type { Family } from '../platform/platform.ts';
import { platformOf } from '../platform/table.ts';
import type { ConsoleKind } from './console.ts';
import type { FlashingSettings } from './flashing.ts';

export type { Family, FloatAbi, Region, SectionPlacement, StackGuard };
export { isPersistent };

export interface ConsoleSettings {
  /** No file states it: it is there once `--console` or a project has chosen. */
  readonly kind?: ConsoleKind;
  readonly driver: string;
  readonly base: number;
  readonly baud: number;
  readonly 'tx-pin'?: number;
  readonly 'rx-pin'?: number;
}

export interface UsbConsoleSettings {
  readonly driver: string;
  /** `vendor:product`, in hexadecimal. */
  readonly id: string;
}

export interface GpioSettings {
  readonly driver: string;
  readonly base: number;
  /** One more than the highest pin number. */
  readonly pins: number;
}

export type LedSettings =
  | { readonly pin: number; readonly 'active-low': boolean; readonly 'ground-pin'?: number }
  | { readonly register: number; readonly 'active-low': boolean };

export interface Peripheral {
  readonly driver: string;
  readonly base: number;
  readonly interrupt?: string;
  readonly 'tx-interrupt'?: string;
}

/** A model of Renode's on one of the chip's buses. */
export interface EmulatedPart {
  readonly model: string;
  readonly bus: string;
  readonly address?: number;
}

export type EmulatorSettings =
  | { readonly kind: 'rp2040js' }
  | { readonly kind: 'qemu'; readonly machine: string; readonly cpu?: string }
  | { readonly kind: 'renode'; readonly machine: string; readonly parts?: readonly EmulatedPart[] };

export interface StatedEmulator {
  readonly kind?: EmulatorSettings['kind'];
  readonly machine?: string;
  readonly cpu?: string;
  readonly parts?: readonly EmulatedPart[];
}

export interface Profile {
  readonly name: string;
  readonly description?: string;
  /** Follows from the triple. */
  readonly family: Family;
  readonly target: {
    readonly triple: string;
    readonly cpu: string;
    readonly features: readonly string[];
    readonly 'float-abi': FloatAbi;
  };
  readonly memory: { readonly ram: Region; readonly [name: string]: Region };
  readonly stack: number;
  /** Only where the platform has a choice. */
  readonly 'stack-guard'?: StackGuard;
  readonly sections: Readonly<Record<string, SectionPlacement>>;
  readonly 'linker-script'?: string;
  readonly versions: readonly string[];
  readonly clock?: number;
  readonly 'chip-module'?: string;
  readonly crystal?: number;
  readonly 'peripheral-clock'?: number;
  readonly console?: ConsoleSettings;
  readonly 'usb-console'?: UsbConsoleSettings;
  readonly timer: string;
  readonly gpio?: GpioSettings;
  readonly led?: LedSettings;
  readonly peripherals: Readonly<Record<string, Peripheral>>;
  readonly 'priority-bits': number;
  readonly interrupts: Readonly<Record<string, number>>;
  readonly 'handler-suffix': string;
  readonly 'uf2-family'?: number;
  readonly flashing?: FlashingSettings;
  readonly emulator?: EmulatorSettings;
  /** Those that `--emulator` can choose instead. */
  readonly 'other-emulators'?: readonly EmulatorSettings[];
}

/** A number, or text such as `16K`. */
export type Size = number | string;

/** A number, or a name such as `PA5`. */
export type Pin = number | string;

type Unresolved<Device> = Omit<Partial<Device>, 'base' | 'tx-pin' | 'rx-pin'> & { readonly base?: Size };

/** What boards/profile.schema.json admits, less the nulls, which merging removes. */
export interface Settings {
  readonly name?: string;
  readonly description?: string;
  readonly extends?: string;
  readonly target?: Partial<Profile['target']>;
  readonly memory?: Readonly<Record<string, { readonly origin?: Size; readonly length?: Size }>>;
  readonly stack?: Size;
  readonly 'stack-guard'?: StackGuard;
  readonly sections?: Readonly<Record<string, Partial<SectionPlacement>>>;
  readonly 'linker-script'?: string;
  readonly versions?: readonly string[];
  readonly clock?: number;
  readonly 'chip-module'?: string;
  readonly crystal?: number;
  readonly 'peripheral-clock'?: number;
  readonly console?: Unresolved<ConsoleSettings> & { readonly 'tx-pin'?: Pin; readonly 'rx-pin'?: Pin };
  readonly 'usb-console'?: UsbConsoleSettings;
  readonly timer?: string;
  readonly gpio?: Unresolved<GpioSettings>;
  readonly led?: {
    readonly pin?: Pin;
    readonly 'active-low'?: boolean;
    readonly 'ground-pin'?: Pin;
    readonly register?: Size;
  };
  readonly peripherals?: Readonly<Record<string, Unresolved<Peripheral>>>;
  readonly 'priority-bits'?: number;
  readonly interrupts?: Readonly<Record<string, number>>;
  readonly 'handler-suffix'?: string;
  readonly 'uf2-family'?: Size;
  readonly flashing?: FlashingSettings;
  readonly emulator?: StatedEmulator & { readonly others?: readonly StatedEmulator[] };
}

export function persistentRegions({ memory }: Pick<Profile, 'memory'>): Region[] {
  return Object.entries(memory).flatMap(([name, region]) => (isPersistent(name) ? [region] : []));
}

/** The region that holds the image. */
export function codeRegion({ family, memory }: Profile): Region {
  return memory[platformOf({ family }).profiles.codeRegion] ?? memory.ram;
}
