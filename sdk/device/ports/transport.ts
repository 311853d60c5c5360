// What carries the bytes and control signals of a serial line.
import type { Listener } from '../device.ts';

/** There are always eight data bits and one stop bit. */
export interface Format {
  readonly baud: number;
  readonly parity: 'none' | 'even';
  /** Closing drops DTR, by which a device's own USB port knows that nobody reads. */
  readonly hangsUp?: boolean;
}

export interface Signals {
  readonly dtr: boolean;
  readonly rts: boolean;
  readonly break: boolean;
}

/** As a port that has just been opened has them. */
export const OPENING_SIGNALS: Signals = { dtr: true, rts: true, break: false };

export type Receiver = Pick<Listener, 'onData' | 'onLost'>;

export interface Transport {
  /** Resolves when the bytes are on their way, or never will be. */
  write(bytes: Uint8Array): Promise<void>;
  /** False when it has no control signals, as a pseudo-terminal or a raw TCP bridge has none. */
  setSignals(signals: Signals): Promise<boolean>;
  /** Does nothing where there is no format to set. */
  setFormat(format: Format): Promise<void>;
  close(): Promise<void>;
}
