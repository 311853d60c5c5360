// Starts one test after a reset, and judges it by what the board sends.
import { randomBytes } from 'node:crypto';
import { type FailureEvent, WireDecoder, type WireEvent } from '../device/console/wire.ts';
import { whereaboutsOf } from '../device/debug/whereabouts.ts';
import type { Device, Listener } from '../device/device.ts';
import { type BacktraceFrame, explainFailure, type Failure } from '../device/report.ts';
import { crc32 } from '../device/wire-bytes.ts';
import { DmetalError, ExitStatus } from '../support/errors.ts';
import { deferred, within } from '../support/waiting.ts';
import { type AgentRecord, type Ending, encodeRequest, NONCE_SIZE, parseRecord } from './protocol.ts';
import { type Attempt, type FailureReason, failureAt, type TestFailure } from './results.ts';
import type { TestCase, TestImage } from './test-image.ts';

export interface CountedAttempt extends Attempt {
  /** The line counters; none unless the test came to an end. */
  readonly counters: readonly number[];
}

export interface Limits {
  /** For a test without a `@timeout`. */
  readonly timeoutSeconds: number;
  /** From the reset to the start of the test. */
  readonly handshakeSeconds: number;
}

/** The test has not run yet, so a handshake that fails is simply tried again. */
const HANDSHAKES = 3;
const MAX_OUTPUT = 32 * 2 ** 20;
const SHOWN_OUTPUT = 2 ** 18;
const MAX_FRAMES = 32;
const AGENT_FRAME = /^(dmetal\.test\.agent\.|_dmetal_test_|_dmetal_count_line)/;
/** How an image names the files of the runtime and of Phobos. */
const LIBRARY_PATH = /^<\w+>\//;

type Outcome = Pick<CountedAttempt, 'failure' | 'counters'>;

/** Rejects with a DmetalError when the board is gone, does not answer, or holds another image. */
export async function attemptTest(
  device: Device,
  image: TestImage,
  test: TestCase,
  limits: Limits,
): Promise<CountedAttempt> {
  for (let tries = 1; ; tries++) {
    const exchange = new Exchange(device, image, test);
    await device.restart(exchange);
    const refusal = await exchange.handshake(limits.handshakeSeconds);
    if (refusal === undefined) return exchange.result(test.timeoutSeconds ?? limits.timeoutSeconds);
    if (tries === HANDSHAKES) throw new DmetalError('environment', refusal);
  }
}

function shownOutput(bytes: Buffer): string {
  if (bytes.length <= SHOWN_OUTPUT) return bytes.toString();
  const half = SHOWN_OUTPUT / 2;
  return `${bytes.subarray(0, half)}\n[${bytes.length - SHOWN_OUTPUT} bytes left out]\n${bytes.subarray(-half)}`;
}

function withoutAgent(backtrace: readonly BacktraceFrame[]): BacktraceFrame[] {
  return backtrace.filter(({ name }) => !AGENT_FRAME.test(name)).slice(0, MAX_FRAMES);
}

/** Hears one start of the image. */
class Exchange implements Listener {
  private readonly nonce = randomBytes(NONCE_SIZE).toString('hex');
  private readonly decoder = new WireDecoder();
  private readonly begun = deferred<{ readonly refusal?: string }>();
  private readonly outcome = deferred<Outcome>();
  private readonly output: Uint8Array[] = [];
  private outputLength = 0;
  private phase: 'starting' | 'asked' | 'running' | 'over' = 'starting';
  private report: Failure | undefined;
  private began = 0;

  constructor(
    private readonly device: Device,
    private readonly image: TestImage,
    private readonly test: TestCase,
  ) {}

  /** Gives the reason if it failed. */
  async handshake(seconds: number): Promise<string | undefined> {
    const answer = await within(seconds * 1000, this.begun.promise);
    if (answer) return answer.refusal;
    const wasAsked = this.phase === 'asked';
    this.phase = 'over';
    return wasAsked
      ? 'the board does not answer the request for a test; check the wire to its receiving pin'
      : `no handshake within ${seconds} s: the board runs a stale image, or its output is lost`;
  }

  async result(seconds: number): Promise<CountedAttempt> {
    if (!(await within(seconds * 1000, this.outcome.promise))) this.stop('timeout', `timed out after ${seconds} s`);
    const outcome = await this.outcome.promise;
    const milliseconds = performance.now() - this.began;
    const failure = outcome.failure?.reason === 'timeout' ? await this.located(outcome.failure) : outcome.failure;
    return { ...outcome, failure, output: shownOutput(Buffer.concat(this.output)), milliseconds };
  }

  private async located(failure: TestFailure): Promise<TestFailure> {
    const { backtrace } = await whereaboutsOf(this.device, this.image.elf);
    return { ...failure, backtrace: withoutAgent(backtrace).map((frame) => this.frameText(frame)) };
  }

  private frameText({ name, path, line, address, repeats }: BacktraceFrame): string {
    const place =
      path === undefined ? `0x${address.toString(16)}` : `${this.image.pathOf(path)}${line ? `(${line})` : ''}`;
    return `${name} at ${place}${repeats > 1 ? `, ${repeats} times` : ''}`;
  }

  onData(bytes: Uint8Array): void {
    try {
      for (const event of this.phase === 'over' ? [] : this.decoder.decode(bytes)) {
        if (this.phase === 'running') this.duringTest(event);
        else if (this.phase !== 'over') this.beforeTest(event);
      }
    } catch (error) {
      this.onLost(error);
    }
  }

  onCrash(cause: string): void {
    if (this.phase === 'running') this.stop('fault', `CPU fault: ${cause}`);
    else this.refuse(`the board stopped before the test began: ${cause}`);
  }

  onLost(error: unknown): void {
    this.phase = 'over';
    this.begun.reject(error);
    this.outcome.reject(error);
  }

  private refuse(refusal: string): void {
    this.phase = 'over';
    this.begun.resolve({ refusal });
  }

  private beforeTest(event: WireEvent): void {
    if (event.kind === 'message') this.shakeHands(parseRecord(event.bytes));
    else if (event.kind === 'failure') {
      this.refuse(`the firmware failed before the test began: ${this.explain(event).text}`);
    } else if (event.kind === 'exited') {
      this.refuse('the firmware ended without a handshake: the board runs a stale image');
    }
  }

  private shakeHands(record: AgentRecord | undefined): void {
    const { buildId } = this.image;
    if (record && 'buildId' in record && record.buildId !== buildId) {
      const ids = `its build id is ${record.buildId}, not ${buildId}`;
      throw new DmetalError('environment', `the board runs a stale image: ${ids}; check that it takes what is loaded`);
    }
    if (record?.kind === 'hello') {
      this.phase = 'asked';
      this.device.write(encodeRequest(this.nonce, this.test.index)).catch((error: unknown) => this.onLost(error));
    } else if (record?.kind === 'begun' && this.isOurs(record)) {
      this.phase = 'running';
      this.began = performance.now();
      this.begun.resolve({});
    } else this.refuse("the handshake is garbled, or is an earlier start's; check the cable and the baud rate");
  }

  private isOurs({ nonce, test }: Pick<Ending, 'nonce' | 'test'>): boolean {
    return nonce === this.nonce && test === this.test.index;
  }

  private duringTest(event: WireEvent): void {
    switch (event.kind) {
      case 'output':
        this.output.push(event.bytes);
        this.outputLength += event.bytes.length;
        if (this.outputLength > MAX_OUTPUT) this.stop('timeout', `stopped after ${MAX_OUTPUT / 2 ** 20} MiB of output`);
        break;
      case 'failure':
        this.report ??= this.explain(event);
        break;
      case 'message': {
        // A program may send messages of its own.
        const record = parseRecord(event.bytes);
        if (record?.kind === 'ended' && this.isOurs(record)) this.end(this.judge(record), record.counters);
        break;
      }
      case 'started':
      case 'loader':
        this.stop('reset', 'the board reset in the middle of the test');
        break;
      case 'exited':
        this.stop('garbled', 'output was lost or garbled: the program ended, but no valid verdict arrived');
        break;
      case 'room':
        break;
    }
  }

  private explain(event: FailureEvent): Failure {
    return explainFailure(event, this.image.elf, this.image.profile);
  }

  private end(failure: TestFailure | undefined, counters: readonly number[]): void {
    this.phase = 'over';
    this.outcome.resolve({ failure, counters });
  }

  /** Without the agent's verdict. A failure that the board did report says more than what followed it. */
  private stop(reason: FailureReason, message: string): void {
    const isOwnFailure = this.report && this.test.shouldFail === undefined;
    this.end(this.report && isOwnFailure ? this.reported(this.report) : failureAt(this.test, reason, message), []);
  }

  private judge(ending: Ending): TestFailure | undefined {
    const { test, report } = this;
    const failure = report && this.reported(report, ending.operands);
    if (failure && test.shouldFail === undefined) return failure;
    const damage = this.damageBy(ending);
    if (damage) return failureAt(test, 'garbled', `output was lost or garbled: ${damage}`);
    if (failure && ending.status === ExitStatus.abort) {
      if (failure.message.includes(test.shouldFail ?? '')) return undefined;
      return { ...failure, message: `it should fail with '${test.shouldFail}', not with: ${failure.message}` };
    }
    if (failure || !ending.returned || ending.status !== 0) {
      return failureAt(test, 'exit', `the program ended with status ${ending.status} before the test did`);
    }
    if (test.shouldFail === undefined) return undefined;
    return failureAt(test, 'unexpectedPass', 'it is marked @shouldFail, but did not fail');
  }

  private damageBy({ outputLength, outputChecksum }: Ending): string | undefined {
    const counts = `the console sent ${outputLength} bytes, and ${this.outputLength} arrived`;
    if (this.outputLength < outputLength) return counts;
    if (this.outputLength > outputLength) return `${counts}; the line is noisy, or the test writes to the UART itself`;
    return crc32(Buffer.concat(this.output)) === outputChecksum ? undefined : 'its checksum is wrong';
  }

  private reported(report: Failure, operands?: Ending['operands']): TestFailure {
    const { image, test } = this;
    const { kind, cause, position, address } = report;
    const isFault = kind === 'fault';
    // A contract that has an alternative may have noted operands and then gone on.
    const compared = kind === 'assertion' && operands?.line === position?.line ? operands?.text : '';
    const where = isFault && address !== undefined ? ` at 0x${address.toString(16).padStart(8, '0')}` : '';
    const frames = withoutAgent(report.backtrace);
    // A failure inside a library is shown at the program's own line that led there.
    const caller = frames.find(({ path, line }) => path && line && !LIBRARY_PATH.test(path));
    const own = position && !LIBRARY_PATH.test(position.path) ? position : caller;
    return {
      reason: isFault ? 'fault' : 'check',
      message: [cause + where, report.message, compared].filter(Boolean).join(': '),
      position: { path: own?.path ? image.pathOf(own.path) : test.path, line: own?.line ?? test.line },
      backtrace: frames.map((frame) => this.frameText(frame)),
    };
  }
}
