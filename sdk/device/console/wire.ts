// Splits what a board sends into console bytes and frames. The board's side is runtime-min/dmetal/wire.d.
import { usesRawConsole, usesUsbConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';
import type { Format } from '../ports/transport.ts';

export type WireEvent =
  | { readonly kind: 'output'; readonly bytes: Uint8Array }
  | { readonly kind: 'started' }
  | { readonly kind: 'exited'; readonly status: number }
  /** The board was reset, and its loader listens. */
  | { readonly kind: 'loader' }
  /** The firmware has room for so many more bytes of input. */
  | { readonly kind: 'room'; readonly bytes: number }
  | { readonly kind: 'message'; readonly bytes: Uint8Array }
  | FailureEvent;

/** A failed check or a CPU fault, which report.ts explains. */
export interface FailureEvent {
  readonly kind: 'failure';
  /** One that was made at run time. */
  readonly message: string;
  /** The machine, the exception, the return or instruction address, the stack and frame pointers, and where `stack` starts. */
  readonly state: readonly bigint[];
  /** The processor's fault registers. */
  readonly status: readonly bigint[];
  readonly stack: readonly bigint[];
}

/** The message of the failure that follows. */
type Frame = WireEvent | { readonly kind: 'failureMessage'; readonly text: string };

/** Firmware that was built for a port resets the board when it receives this. */
export const RECALL: Uint8Array = Uint8Array.of(0xf5, 0xc0, 0xfa, 0xf7, 0xc1, 0xfd, 0xf6, 0xfb);

const ESCAPE = 0xfe;
/** Noise must not make a number grow, or a text swallow the console, without end. */
const LONGEST_NUMBER_BITS = 63n;
const LONGEST_TEXT = 2 ** 20;
const LONGEST_LIST = 2 ** 12;

export function consoleFormat(profile: Profile): Format {
  return { baud: profile.console?.baud ?? 115_200, parity: 'none', hangsUp: usesUsbConsole(profile) };
}

/** Where the last start is of firmware that was built for a port, which grants room and then says that it has started. */
export function lastHostedStart(bytes: Buffer): number | undefined {
  return [...bytes.toString('latin1').matchAll(/\xfeR[^\xfe]\xfeS/g)].at(-1)?.index;
}

/** Takes a frame's bytes one at a time. */
type Reader<T> = Generator<void, T, number>;

function* readNumber(): Reader<bigint> {
  let value = 0n;
  for (let shift = 0n; ; shift += 7n) {
    const byte = yield;
    value |= BigInt(byte & 0x7f) << shift;
    if (byte < 0x80 || shift >= LONGEST_NUMBER_BITS) return value;
  }
}

function* readBytes(): Reader<Buffer> {
  const bytes: number[] = [];
  for (let left = Math.min(Number(yield* readNumber()), LONGEST_TEXT); left > 0; left--) bytes.push(yield);
  return Buffer.from(bytes);
}

function* readText(): Reader<string> {
  return (yield* readBytes()).toString();
}

function* readList(): Reader<bigint[]> {
  const numbers: bigint[] = [];
  for (let left = Math.min(Number(yield* readNumber()), LONGEST_LIST); left > 0; left--)
    numbers.push(yield* readNumber());
  return numbers;
}

/** Undefined for a kind that is not a frame's. */
function* readFrame(kind: string): Reader<Frame | undefined> {
  switch (kind) {
    case 'S':
      return { kind: 'started' };
    case 'L':
      return { kind: 'loader' };
    case 'R':
      return { kind: 'room', bytes: Number(yield* readNumber()) };
    case 'M':
      return { kind: 'message', bytes: yield* readBytes() };
    case 'X':
      return { kind: 'exited', status: Number(BigInt.asIntN(32, yield* readNumber())) };
    case 'C':
      return { kind: 'failureMessage', text: yield* readText() };
    case 'F':
      return {
        kind: 'failure',
        message: '',
        state: yield* readList(),
        status: yield* readList(),
        stack: yield* readList(),
      };
    default:
      return undefined;
  }
}

export type Decoder = Pick<WireDecoder, 'decode'>;

/** On a raw console every byte is the program's. */
export function decoderFor(profile: Profile): Decoder {
  if (!usesRawConsole(profile)) return new WireDecoder();
  return { decode: (bytes) => (bytes.length > 0 ? [{ kind: 'output', bytes }] : []) };
}

export class WireDecoder {
  private escaped = false;
  private frame: Reader<Frame | undefined> | undefined;
  private failureMessage = '';

  /** A frame may arrive in any number of pieces. */
  decode(bytes: Uint8Array): WireEvent[] {
    const events: WireEvent[] = [];
    const output: number[] = [];
    const flush = (): void => {
      if (output.length > 0) events.push({ kind: 'output', bytes: Uint8Array.from(output.splice(0)) });
    };
    for (const byte of bytes) {
      const afterEscape = this.escaped;
      this.escaped = byte === ESCAPE && !afterEscape;
      if (this.escaped) continue;
      // A new frame ends an unfinished one, as when a fault strikes in the middle of a report.
      if (afterEscape && byte !== ESCAPE) this.frame = readFrame(String.fromCharCode(byte));
      const step = this.frame?.next(byte);
      if (!step) output.push(byte);
      if (!step?.done) continue;
      this.frame = undefined;
      if (step.value?.kind === 'failureMessage') this.failureMessage = step.value.text;
      else if (step.value) {
        flush();
        events.push(step.value.kind === 'failure' ? { ...step.value, message: this.failureMessage } : step.value);
        this.failureMessage = '';
      } else {
        // Firmware that drives the UART itself does not double the escape.
        output.push(ESCAPE, byte);
      }
    }
    flush();
    return events;
  }
}
