// Spreads the tests of one image over identical boards, retries those that fail, and moves those of a board that dies.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Board, Listener } from '../device/device.ts';
import { DmetalError } from '../support/errors.ts';
import { deferred } from '../support/waiting.ts';
import { attemptTest, type CountedAttempt, type Limits } from './attempt.ts';
import type { Station } from './hardware-map.ts';
import type { TestCase, TestImage } from './image.ts';
import { type FailureReason, failureAt, type TestResult } from './results.ts';
import { isBusy } from './station.ts';

export interface Schedule extends Limits {
  readonly retries: number;
  /** How long a shared board that is in use is waited for. */
  readonly busySeconds: number;
  readonly signal: AbortSignal;
  open(station: Station): Promise<Board>;
  onResult(result: TestResult, counters: readonly number[]): void;
  onNotice(text: string): void;
}

interface Job {
  readonly test: TestCase;
  /** Those that count against the retries. */
  readonly failures: CountedAttempt[];
  /** How it failed on a board that was then found dead, which may be the board's doing or the test's. */
  suspect: CountedAttempt | undefined;
  boardsLost: number;
}

const BUSY_POLL_MS = 300;
/** A test that leaves two boards silent is taken for the cause, and the rest are spared. */
const MAX_BOARDS_LOST = 2;
/** What a board that is dying in silence makes of a good test. */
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
    this.waiting = tests.map((test) => ({ test, failures: [], suspect: undefined, boardsLost: 0 }));
    this.alive = stations.length;
  }

  async run(): Promise<TestResult[]> {
    const needsBoard = this.waiting.some(({ test }) => test.skip === undefined);
    if (needsBoard) await allFinished(this.stations.map((station) => this.serve(station)));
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
    let board: Board | undefined;
    try {
      board = await this.acquire(station);
      // A board with nothing to do stays, since another may yet die.
      while (board && this.hasWork) {
        const job = this.nextJob();
        if (job) await this.perform(job, station, board);
        else if (this.hasWork) await this.unlessAborted(this.change.promise);
      }
    } catch (error) {
      if (!isBoardFailure(error)) throw error;
      this.alive--;
      const consequence = this.alive > 0 ? '; its tests go to the other boards' : '';
      this.schedule.onNotice(`${this.alive > 0 ? 'Warning' : 'Error'}: ${this.noteLoss(station, error)}${consequence}`);
    } finally {
      await board?.close();
    }
  }

  private noteLoss({ name, profile }: Station, { message }: DmetalError): string {
    this.lastLoss = `${name === undefined || message.includes(name) ? profile.name : name}: ${message}`;
    return this.lastLoss;
  }

  /** Undefined when the others have done all the work in the meantime. */
  private async acquire(station: Station): Promise<Board | undefined> {
    const deadline = performance.now() + this.schedule.busySeconds * 1000;
    for (let round = 0; this.hasWork; round++) {
      let board: Board | undefined;
      try {
        board = await this.schedule.open(station);
        await this.unlessAborted(board.load(this.image.elf));
        return board;
      } catch (error) {
        await board?.close();
        if (!station.isShared || !isBusy(error) || performance.now() > deadline) throw error;
        if (round === 0) this.schedule.onNotice(`Waiting for ${station.name}, which is in use.`);
        await this.unlessAborted(sleep(BUSY_POLL_MS));
      }
    }
    return undefined;
  }

  private async perform(job: Job, station: Station, board: Board): Promise<void> {
    this.running++;
    try {
      while (true) {
        const attempt = await this.unlessAborted(attemptTest(board, this.image, job.test, this.schedule));
        if (this.alive > 1 && SUSPECT_REASONS.includes(attempt.failure?.reason)) {
          job.suspect = attempt;
          await this.unlessAborted(board.restart(DEAF));
          job.suspect = undefined;
        }
        if (!attempt.failure || job.failures.length >= this.schedule.retries) return this.finish(job, station, attempt);
        job.failures.push(attempt);
      }
    } catch (error) {
      if (isBoardFailure(error)) this.noteLoss(station, error);
      if (isBoardFailure(error) && ++job.boardsLost >= MAX_BOARDS_LOST && job.suspect) this.abandon(job, station);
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

function isBoardFailure(error: unknown): error is DmetalError {
  return error instanceof DmetalError && error.kind === 'environment';
}

/** As `Promise.all`, but it rejects only when every board is closed. */
export async function allFinished<T>(work: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** Gives a result for every test, whatever becomes of the boards. */
export function scheduleTests(
  image: TestImage,
  tests: readonly TestCase[],
  stations: readonly Station[],
  schedule: Schedule,
): Promise<TestResult[]> {
  return new Scheduler(image, tests, stations, schedule).run();
}
