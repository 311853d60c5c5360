// Firmware under the control of a test on the host: its console, its reset and its pins.
import { StringDecoder } from 'node:string_decoder';
import { usesRawConsole } from '../board/console.ts';
import type { Profile } from '../board/profile.ts';
import { build } from '../build/build.ts';
import { type BuildOptions, boardOf } from '../build/settings.ts';
import { profileOnRoute } from '../device/console/choice.ts';
import { type Decoder, decoderFor, type WireEvent } from '../device/console/wire.ts';
import type { Device, Listener, Pins, Route } from '../device/device.ts';
import { boardsWithEmulatedPins } from '../device/emulators/table.ts';
import { checkRoute, linkFor, openDevice, settledRoute } from '../device/open.ts';
import { describeCrash, explainFailure } from '../device/report.ts';
import type { Elf } from '../image/elf.ts';
import { DmetalError, ExitStatus } from '../support/errors.ts';
import { checkArguments, number, object, shape } from '../support/input/arguments.ts';
import { checkTimeout, deferred, within } from '../support/waiting.ts';
import { visible } from './reporters/text.ts';

export interface WaitOptions {
  readonly timeoutSeconds?: number;
}

/** `timeoutSeconds` is the default of every wait, and is itself 10 by default. */
export interface FixtureOptions extends BuildOptions, Route, WaitOptions {}

/** What is needed of node:test's context. */
export interface TestScope {
  after(cleanUp: () => Promise<void>): void;
}

const DEFAULT_SECONDS = 10;
const SHOWN_OUTPUT = 2000;
const TEXT_OR_BYTES = shape(
  'a string or a Uint8Array',
  (value) => typeof value === 'string' || value instanceof Uint8Array,
);
const TEXT_OR_PATTERN = shape('a string or a RegExp', (value) => typeof value === 'string' || value instanceof RegExp);

/** What has been heard of one start of the firmware. */
class Start implements Listener {
  text = '';
  /** How much of the text has been matched. */
  consumed = 0;
  hasStarted: boolean;
  status: number | undefined;
  /** Why nothing more will come. */
  ending: string | undefined;
  private readonly decoder: Decoder;
  private readonly utf8 = new StringDecoder();

  constructor(
    private readonly elf: Elf,
    private readonly profile: Profile,
    private readonly onChange: () => void,
  ) {
    this.decoder = decoderFor(profile);
    this.hasStarted = usesRawConsole(profile);
  }

  onData(bytes: Uint8Array): void {
    for (const event of this.decoder.decode(bytes)) this.take(event);
    this.onChange();
  }

  onCrash(cause: string): void {
    this.status = ExitStatus.abort;
    this.end(describeCrash(cause));
  }

  onLost(error: DmetalError): void {
    this.end(error.message);
  }

  end(reason: string): void {
    this.ending ??= reason;
    this.onChange();
  }

  private take(event: WireEvent): void {
    if (event.kind === 'output') this.text += this.hasStarted ? this.utf8.write(Buffer.from(event.bytes)) : '';
    else if (event.kind === 'failure') {
      this.status = ExitStatus.abort;
      this.end(explainFailure(event, this.elf, this.profile).text);
    } else if (event.kind === 'exited') {
      this.status = event.status;
      this.end(`the firmware ended with status ${event.status}`);
    } else if (event.kind === 'started' || event.kind === 'loader') {
      if (this.hasStarted) this.end('the board reset itself');
      this.hasStarted ||= event.kind === 'started';
    }
  }
}

/** A wait that fails rejects with an error that says why, and shows the console. */
export class Fixture {
  private start: Start;
  private change = deferred<void>();

  constructor(
    private readonly device: Device,
    readonly profile: Profile,
    readonly elf: Elf,
    private readonly timeoutSeconds: number,
  ) {
    this.start = this.newStart();
  }

  /** All that the console has shown since the last reset. */
  get output(): string {
    return this.start.text;
  }

  get pins(): Pins {
    if (this.device.pins) return this.device.pins;
    const names = boardsWithEmulatedPins().map(({ name }) => `'${name}'`);
    throw new DmetalError(
      'usage',
      `only the emulator of ${names.join(' or ')}, without a port, has pins to drive and watch`,
    );
  }

  /** Resolves when the firmware has started again and can take input. */
  async reset(): Promise<void> {
    this.start.end('the board was reset');
    this.start = this.newStart();
    await this.device.restart(this.start);
    await this.until('the firmware to start', {}, ({ hasStarted }) => hasStarted || undefined);
  }

  async write(input: string | Uint8Array): Promise<void> {
    checkArguments('write', { input: TEXT_OR_BYTES }, [input]);
    return this.device.write(typeof input === 'string' ? Buffer.from(input) : input);
  }

  /** Waits for a match in the output after the last match. A pattern is tried on as much as has arrived. */
  async expect(expected: string | RegExp, options: WaitOptions = {}): Promise<RegExpExecArray> {
    checkArguments('expect', { expected: TEXT_OR_PATTERN }, [expected]);
    const isText = typeof expected === 'string';
    const pattern = isText
      ? new RegExp(expected.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
      : new RegExp(expected.source, expected.flags.replace('g', ''));
    return this.until(isText ? JSON.stringify(expected) : String(expected), options, (start) => {
      const match = pattern.exec(start.text.slice(start.consumed));
      if (match) start.consumed += match.index + match[0].length;
      return match ?? undefined;
    });
  }

  /** Waits until the firmware drives the pin to the level. A pulse counts, however short. */
  async expectPin(pin: number, high: boolean, options: WaitOptions = {}): Promise<void> {
    let wasSeen = this.pins.level(pin) === high;
    const stopWatching = this.pins.watch(pin, (level) => {
      wasSeen ||= level === high;
      this.wake();
    });
    try {
      await this.until(`pin ${pin} to be ${high ? 'high' : 'low'}`, options, () => wasSeen || undefined);
    } finally {
      stopWatching();
    }
  }

  /** Waits for the firmware's status, which is 134 after a failed check or a fault. */
  exitStatus(options: WaitOptions = {}): Promise<number> {
    return this.until('the firmware to end', options, ({ status }) => status);
  }

  close(): Promise<void> {
    this.start.end('the board was closed');
    return this.device.close();
  }

  private newStart(): Start {
    return new Start(this.elf, this.profile, () => this.wake());
  }

  private wake(): void {
    this.change.resolve();
    this.change = deferred();
  }

  private async until<T>(what: string, options: WaitOptions, find: (start: Start) => T | undefined): Promise<T> {
    checkArguments(`waiting for ${what}`, { options: object({}, { timeoutSeconds: number }) }, [options]);
    const { timeoutSeconds = this.timeoutSeconds } = options;
    checkTimeout(timeoutSeconds);
    const { start } = this;
    const deadline = performance.now() + timeoutSeconds * 1000;
    while (true) {
      const found = find(start);
      if (found !== undefined) return found;
      const left = deadline - performance.now();
      if (start.ending !== undefined || left <= 0) {
        const shown = visible(start.text.slice(-SHOWN_OUTPUT)) || '(nothing)';
        throw new Error(
          `waiting for ${what}: ${start.ending ?? `timed out after ${timeoutSeconds} s`}\nThe console showed:\n${shown}`,
        );
      }
      await within(left, this.change.promise);
    }
  }
}

/** Builds, loads and starts firmware. The board is closed when the test ends. */
export async function startFirmware(test: TestScope, options: FixtureOptions): Promise<Fixture> {
  checkTimeout(options.timeoutSeconds);
  const profile = await profileOnRoute(boardOf(options), options, 'run');
  checkRoute(profile, options);
  const route = await settledRoute(profile, options);
  const { elf } = await linkFor(profile, route, (board) => build({ ...options, board }));
  const device = await openDevice(profile, route);
  const fixture = new Fixture(device, profile, elf, options.timeoutSeconds ?? DEFAULT_SECONDS);
  test.after(() => fixture.close());
  await device.load(elf);
  await fixture.reset();
  return fixture;
}
