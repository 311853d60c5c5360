// Spreads the tests of one image over identical devices, retries those that fail, and moves those of a device that dies.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Device, Listener } from '../device/device.ts';
import { isPortProblem, PortError } from '../device/ports/port-error.ts';
import { DmetalError } from '../support/errors.ts';
import { deferred } from '../support/waiting.ts';
import { attemptTest, type CountedAttempt, type Limits } from './attempt.ts';
import type { Station } from './hardware-map.ts';
import { type FailureReason, failureAt, type TestResult } from './results.ts';
import type { TestCase, TestImage } from './test-image.ts';

export interface Schedule extends Limits {
  readonly retries: number;
  /** How long a shared device that is in use is waited for. */
  readonly busySeconds: number;
  readonly signal: AbortSignal;
  open(station: Station): Promise<Device>;
  onResult(result: TestResult, counters: readonly number[]): void;
  onNotice(text: string): void;
}

interface Job {
  readonly test: TestCase;
  /** Those that count against the retries. */
  readonly failures: CountedAttempt[];
  /** How it failed on a device that was then found dead, which may be the device's doing or the test's. */
  suspect: CountedAttempt | undefined;
  devicesLost: number;
}

const BUSY_POLL_MS = 300;
/** A test that leaves two devices silent is taken for the cause, and the rest are spared. */
const MAX_DEVICES_LOST = 2;
/** What a device that is dying in silence makes of a good test. */
const SUSPECT_REASONS: readonly (FailureReason | undefined)[] = ['timeout', 'reset', 'garbled'];
const DEAF: Listener = { onData() {}, onCrash() {}, onLost() {} };
const NOT_RUN: CountedAttempt = { failure: undefined, output: '', milliseconds: 0, counters: [] };

class Scheduler {
  private readonly waiting: Job[];
  private readonly results: TestResult[] = [];
  private change = deferred<void>();
  private running = 0;
  private alive: number;
  private lastLoss = '';

  constructor(
    private readonly image: TestImage,
    tests: readonly TestCase[],
    private readonly stations: readonly Station[],
    private readonly schedule: Schedule,
  ) {
    this.waiting = tests.map((test) => ({ test, failures: [], suspect: undefined, devicesLost: 0 }));
    this.alive = stations.length;
  }

  async run(): Promise<TestResult[]> {
    const needsDevice = this.waiting.some(({ test }) => test.skip === undefined);
    if (needsDevice) await allFinished(this.stations.map((station) => this.serve(station)));
    for (let job = this.nextJob(); job; job = this.nextJob()) this.abandon(job, undefined);
    return this.results.sort((a, b) => a.test.index - b.test.index);
  }

  /** Skipped tests are reported in their turn. */
  private nextJob(): Job | undefined {
    for (let job = this.waiting.shift(); job; job = this.waiting.shift()) {
      if (job.test.skip === undefined) return job;
      this.finish(job, undefined, NOT_RUN);
    }
    return undefined;
  }

  private get hasWork(): boolean {
    return this.waiting.length + this.running > 0;
  }

  private async serve(station: Station): Promise<void> {
    let device: Device | undefined;
    try {
      device = await this.acquire(station);
      // A board with nothing to do stays, since another may yet die.
      while (device && this.hasWork) {
        const job = this.nextJob();
        if (job) await this.perform(job, station, device);
        else if (this.hasWork) await this.unlessAborted(this.change.promise);
      }
    } catch (error) {
      if (!isDeviceFailure(error)) throw error;
      this.alive--;
      const consequence = this.alive > 0 ? '; its tests go to the other boards' : '';
      this.schedule.onNotice(`${this.alive > 0 ? 'Warning' : 'Error'}: ${this.noteLoss(station, error)}${consequence}`);
    } finally {
      await device?.close();
    }
  }

  private noteLoss({ name, profile }: Station, error: DmetalError): string {
    const isNamedByError = error instanceof PortError && error.port === name;
    this.lastLoss = `${name === undefined || isNamedByError ? profile.name : name}: ${error.message}`;
    return this.lastLoss;
  }

  /** Undefined when the others have done all the work in the meantime. */
  private async acquire(station: Station): Promise<Device | undefined> {
    const deadline = performance.now() + this.schedule.busySeconds * 1000;
    for (let round = 0; this.hasWork; round++) {
      let device: Device | undefined;
      try {
        device = await this.schedule.open(station);
        await this.unlessAborted(device.load(this.image.elf));
        return device;
      } catch (error) {
        await device?.close();
        if (!station.isShared || !isPortProblem(error, 'busy') || performance.now() > deadline) throw error;
        if (round === 0) this.schedule.onNotice(`Waiting for ${station.name}, which is in use.`);
        await this.unlessAborted(sleep(BUSY_POLL_MS));
      }
    }
    return undefined;
  }

  private async perform(job: Job, station: Station, device: Device): Promise<void> {
    this.running++;
    try {
      while (true) {
        const attempt = await this.unlessAborted(attemptTest(device, this.image, job.test, this.schedule));
        if (this.alive > 1 && SUSPECT_REASONS.includes(attempt.failure?.reason)) {
          job.suspect = attempt;
          await this.unlessAborted(device.restart(DEAF));
          job.suspect = undefined;
        }
        if (!attempt.failure || job.failures.length >= this.schedule.retries) return this.finish(job, station, attempt);
        job.failures.push(attempt);
      }
    } catch (error) {
      if (isDeviceFailure(error)) this.noteLoss(station, error);
      if (isDeviceFailure(error) && ++job.devicesLost >= MAX_DEVICES_LOST && job.suspect) this.abandon(job, station);
      else this.waiting.unshift(job);
      throw error;
    } finally {
      this.running--;
      this.change.resolve();
      this.change = deferred();
    }
  }

  private abandon(job: Job, station: Station | undefined): void {
    const failure = failureAt(job.test, 'board', `no board could finish it; ${this.lastLoss}`);
    this.finish(job, station, job.suspect ?? job.failures.pop() ?? { ...NOT_RUN, failure });
  }

  private finish({ test, failures }: Job, station: Station | undefined, { counters, ...last }: CountedAttempt): void {
    const passed = failures.length > 0 ? 'flaky' : 'passed';
    const result: TestResult = {
      ...last,
      test,
      board: this.image.profile.name,
      station: station?.name,
      verdict: last.failure ? 'failed' : test.skip === undefined ? passed : 'skipped',
      earlier: failures.map(({ failure, output, milliseconds }) => ({ failure, output, milliseconds })),
    };
    this.results.push(result);
    this.schedule.onResult(result, counters);
  }

  private async unlessAborted<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.schedule;
    const aborted = deferred<never>();
    const abort = (): void => aborted.reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    try {
      return await Promise.race([aborted.promise, work]);
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }
}

function isDeviceFailure(error: unknown): error is DmetalError {
  return error instanceof DmetalError && error.kind === 'environment';
}

/** As `Promise.all`, but it rejects only when every device is closed. */
export async function allFinished<T>(work: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** Gives a result for every test, whatever becomes of the devices. */
export function scheduleTests(
  image: TestImage,
  tests: readonly TestCase[],
  stations: readonly Station[],
  schedule: Schedule,
): Promise<TestResult[]> {
  return new Scheduler(image, tests, stations, schedule).run();
}
