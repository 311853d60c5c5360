// Where a board's console goes, and the profile that says so.
import { DmetalError } from '../support/errors.ts';
import type { Profile } from './profile.ts';

export const CONSOLE_KINDS = ['uart', 'usb', 'raw'] as const;
export type ConsoleKind = (typeof CONSOLE_KINDS)[number];

export interface ConsoleChoice {
  /** The default is the UART. */
  readonly console?: ConsoleKind;
  /** A project's choice. It gives way where the board, or the way to it, does not suit. */
  readonly preferredConsole?: ConsoleKind;
}

/** USB has no baud rate, but a port is opened with one. */
const NOMINAL_BAUD = 115_200;

export function usesUsbConsole({ console }: Profile): boolean {
  return console?.kind === 'usb';
}

/** Firmware with a USB console then waits a while for the port to be opened, so that none of its output is lost. */
export function awaitingHost(profile: Profile): Profile {
  return usesUsbConsole(profile) ? { ...profile, versions: [...profile.versions, 'DmetalAwaitsHost'] } : profile;
}

export function requireUartConsole(profile: Profile): void {
  if (!usesUsbConsole(profile)) return;
  throw new DmetalError('usage', 'this method talks through the UART; use --console uart, or --method uf2');
}

export function usesRawConsole({ console }: Profile): boolean {
  return console?.kind === 'raw';
}

/** A profile whose console has been chosen keeps it. */
export function withChosenConsole(profile: Profile, { console, preferredConsole }: ConsoleChoice): Profile {
  if (profile.console?.kind !== undefined) return profile;
  const suits = preferredConsole === 'usb' ? profile['usb-console'] : profile.console;
  const kind = console ?? (suits && preferredConsole);
  if (kind === undefined) return profile;
  return kind === 'usb' ? withUsbConsole(profile) : withUartConsole(profile, kind);
}

function withUartConsole(profile: Profile, kind: ConsoleKind): Profile {
  const versions = kind === 'raw' ? [...profile.versions, 'DmetalRawConsole'] : profile.versions;
  if (profile.console) return { ...profile, console: { ...profile.console, kind }, versions };
  throw new DmetalError('usage', `'${profile.name}' has no UART for a console; add 'console' to its profile`);
}

/** With no base address, start-up leaves the UART and its pins to the program. */
function withUsbConsole(profile: Profile): Profile {
  const driver = profile['usb-console']?.driver;
  if (!driver) throw new DmetalError('usage', `'${profile.name}' has no USB console; use --console uart`);
  const console = { kind: 'usb', driver, base: 0, baud: NOMINAL_BAUD } as const;
  return { ...profile, console, versions: [...profile.versions, 'DmetalUsbConsole'] };
}
