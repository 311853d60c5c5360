// A device is one running specimen of a board, on an emulator or behind a port. It takes an image once, and is then
// reset and talked to many times.
import type { FlashMethod } from '../board/flashing.ts';
import type { Elf } from '../image/elf.ts';
import type { Registers, StackCopy } from '../platform/parts/registers.ts';
import type { DmetalError } from '../support/errors.ts';

export interface Listener {
  /** What the firmware sends, for a WireDecoder. */
  onData(bytes: Uint8Array): void;
  /** The processor stopped in a way that the firmware could not report. A restart still works. */
  onCrash(cause: string): void;
  /** The emulator or the port is gone. */
  onLost(error: DmetalError): void;
}

/** The general-purpose pins, seen from outside the chip. */
export interface Pins {
  /** The level holds across restarts. */
  drive(pin: number, high: boolean): void;
  /** Undefined while the firmware does not drive the pin. */
  level(pin: number): boolean | undefined;
  /** Returns the function that ends the watch. */
  watch(pin: number, onChange: (level: boolean | undefined) => void): () => void;
}

/** What a backtrace needs of a stopped processor. */
export interface Snapshot {
  readonly registers: Registers;
  readonly stack: StackCopy;
}

/** One call at a time, but for `write` and `close`. Every call ends in time; a failure is a DmetalError. */
export interface Device {
  /** Only on an emulator that has them. */
  readonly pins?: Pins;
  /** Writes and verifies the image. It does not start. */
  load(elf: Elf): Promise<void>;
  /**
   * Resets the device, whatever it is doing, and starts the image. The listener gets every byte of this start, perhaps
   * before the promise resolves, and none of an earlier one. The listener before it hears no more.
   */
  restart(listener: Listener): Promise<void>;
  /** Console input. Setting up a UART empties it, so wait for the firmware's `started` frame. */
  write(bytes: Uint8Array): Promise<void>;
  /** Only on an emulator. It stops the processor until the next restart. */
  snapshot?(): Promise<Snapshot | undefined>;
  /** Resolves when the port is free and no child process is left. */
  close(): Promise<void>;
}

/** An emulator can also be held in reset. */
export interface EmulatedDevice extends Device {
  /** The pseudo-terminal that has the console, when it was opened with `usesTerminal` and has started. */
  readonly terminal?: string;
  /** Until the next restart. */
  halt(): Promise<void>;
}

export interface Progress {
  readonly step: 'erasing' | 'writing';
  /** In bytes. */
  readonly done: number;
  readonly total: number;
}

/** The way to a device. */
export interface Route {
  /** A device path, `tcp://host:port` or `rfc2217://host:port`. Without one, the profile's emulator. */
  readonly port?: string;
  /** The default is the profile's. */
  readonly method?: FlashMethod;
  /** Which of the board's emulators, where it has several. */
  readonly emulator?: string;
  /** Resets or power-cycles a board behind a port, when nothing else gets an answer from it. */
  readonly forceReset?: () => Promise<void>;
  readonly onProgress?: (progress: Progress) => void;
}
