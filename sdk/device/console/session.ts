// One run of firmware: carries the console both ways until the program ends, fails or runs out of time.
import { usesRawConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { type DmetalError, ExitStatus } from '../../support/errors.ts';
import { checkTimeout, deferred, within } from '../../support/waiting.ts';
import { whereaboutsOf } from '../debug/whereabouts.ts';
import type { Device, Listener, Route } from '../device.ts';
import { openDevice } from '../open.ts';
import { describeCrash, explainFailure } from '../report.ts';
import { type Decoder, decoderFor, type WireEvent } from './wire.ts';

export interface SessionOptions extends Route {
  /** Counted from the start of the firmware. The default is no limit. */
  readonly timeoutSeconds?: number;
  /** What to send to the console. It is first read when the board has sent something. */
  readonly input?: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  /** Takes the console's bytes as they come. They are then not collected. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface RunResult {
  readonly ending: 'exited' | 'failed' | 'timedOut';
  /** The program's own status; 134 when it failed; 124 when it timed out. */
  readonly status: number;
  /** Why it failed or timed out, as a diagnostic. */
  readonly report: string | undefined;
  /** The console's bytes, unless `onOutput` took them. */
  readonly output: Buffer;
}

/** On a raw console, firmware may only ever answer. It is taken to listen after this long. */
const RAW_START_MS = 1000;

type Verdict = Omit<RunResult, 'output'>;

/** For a port, `elf` is from `linkFor` and `profile` is the board's own. The board is closed when this settles. */
export async function runFirmware(
  { profile, elf }: { readonly profile: Profile; readonly elf: Elf },
  options: SessionOptions = {},
): Promise<RunResult> {
  const { timeoutSeconds, signal } = options;
  checkTimeout(timeoutSeconds);
  signal?.throwIfAborted();
  const device = await openDevice(profile, options);
  const session = new Session(profile, elf, options);
  const aborted = deferred<never>();
  const abort = (): void => aborted.reject(signal?.reason);
  const unlessAborted = <T>(work: Promise<T>): Promise<T> => Promise.race([work, aborted.promise]);
  signal?.addEventListener('abort', abort);
  let timer: NodeJS.Timeout | undefined;
  try {
    signal?.throwIfAborted();
    await unlessAborted(device.load(elf));
    await unlessAborted(device.restart(session));
    if (timeoutSeconds !== undefined) {
      const timeOut = (): Promise<void> => session.timeOut(device).catch((error: unknown) => session.fail(error));
      timer = setTimeout(timeOut, timeoutSeconds * 1000);
    }
    session.sendInput(device).catch((error: unknown) => session.fail(error));
    return { ...(await unlessAborted(session.verdict)), output: Buffer.concat(session.output) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    await device.close();
  }
}

class Session implements Listener {
  readonly output: Uint8Array[] = [];
  private readonly outcome = deferred<Verdict>();
  private readonly firstByte = deferred<void>();
  private readonly decoder: Decoder;
  private over = false;
  private starts = 0;

  constructor(
    private readonly profile: Profile,
    private readonly elf: Elf,
    private readonly options: SessionOptions,
  ) {
    this.decoder = decoderFor(profile);
  }

  get verdict(): Promise<Verdict> {
    return this.outcome.promise;
  }

  readonly onData = (bytes: Uint8Array): void => {
    this.firstByte.resolve();
    try {
      for (const event of this.decoder.decode(bytes)) if (!this.over) this.handle(event);
    } catch (error) {
      this.fail(error);
    }
  };

  readonly onCrash = (cause: string): void => this.abort(describeCrash(cause));

  readonly onLost = (error: DmetalError): void => this.fail(error);

  async timeOut(device: Device): Promise<void> {
    const { lines } = await whereaboutsOf(device, this.elf);
    const starts = this.starts > 1 ? `, in which it started ${this.starts} times` : '';
    const headline = `Error: the firmware did not end within ${this.options.timeoutSeconds} s${starts}`;
    const report = [headline, ...lines].join('\n');
    this.end({ ending: 'timedOut', status: ExitStatus.timeout, report });
  }

  private end(verdict: Verdict): void {
    this.over = true;
    this.outcome.resolve(verdict);
  }

  fail(error: unknown): void {
    this.over = true;
    this.outcome.reject(error);
  }

  /** Setting up a UART empties it, so nothing is sent before the board has spoken. */
  async sendInput(device: Device): Promise<void> {
    await (usesRawConsole(this.profile) ? within(RAW_START_MS, this.firstByte.promise) : this.firstByte.promise);
    if (this.over) return;
    for await (const bytes of this.options.input ?? []) {
      if (this.over) return;
      await device.write(bytes);
    }
  }

  private abort(report: string): void {
    this.end({ ending: 'failed', status: ExitStatus.abort, report });
  }

  private handle(event: WireEvent): void {
    switch (event.kind) {
      case 'output':
        if (this.options.onOutput) this.options.onOutput(event.bytes);
        else this.output.push(event.bytes);
        break;
      case 'started':
        this.starts++;
        break;
      case 'loader':
      case 'room':
      case 'message':
        break;
      case 'exited':
        this.end({ ending: 'exited', status: event.status, report: undefined });
        break;
      case 'failure':
        this.abort(explainFailure(event, this.elf, this.profile).text);
        break;
    }
  }
}
