// Builds a program's unittest blocks for each board, and runs them on the boards or their emulators, side by side.
import { setMaxListeners } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { FlashMethod } from '../board/flashing.ts';
import type { Profile } from '../board/profile.ts';
import type { Message } from '../build/messages.ts';
import { type BuildOptions, profileOf } from '../build/settings.ts';
import { collectSources } from '../build/sources.ts';
import { methodOf } from '../device/flashers/table.ts';
import { checkEmulatorChoice, checkRoute } from '../device/open.ts';
import { DmetalError, ExitStatus } from '../support/errors.ts';
import { quoted } from '../support/input/text.ts';
import { checkTimeout } from '../support/waiting.ts';
import { addCounters, type OpenCoverage } from './coverage.ts';
import { loadHardwareMap, type Station } from './hardware-map.ts';
import type { TestResult, TestRun } from './results.ts';
import { allFinished, scheduleTests } from './scheduler.ts';
import { checkShard, filtered, inShard, type Shard } from './selection.ts';
import { linkRoute, openStation, settledStation, withConsole } from './station.ts';
import { buildTestImage, type TestCase, type TestImage } from './test-image.ts';

export const DEFAULT_TEST_SECONDS = 10;
const HANDSHAKE_SECONDS = 10;
const BUSY_SECONDS = 1800;

export interface TestOptions extends BuildOptions {
  /** The default is `board`; with a hardware map, every board in it. */
  readonly boards?: readonly (string | Profile)[];
  readonly port?: string;
  readonly method?: FlashMethod;
  /** The path of a hardware map. */
  readonly hardware?: string;
  /** Only tests whose `suite: name` holds one of these. */
  readonly filters?: readonly string[];
  readonly shard?: Shard;
  /** For each test that has no `@timeout`. */
  readonly timeoutSeconds?: number;
  readonly retries?: number;
  readonly coverage?: boolean;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Takes the build's warnings. */
  readonly onMessages?: (messages: readonly Message[]) => void;
  /** Called as each test ends. `boards` are all those of the run. */
  readonly onResult?: (result: TestResult, boards: readonly string[]) => void;
  /** Takes news of the boards, such as that one has died. */
  readonly onNotice?: (text: string) => void;
}

/** The tests of one image. */
export interface Selection {
  readonly image: TestImage;
  readonly tests: readonly TestCase[];
  /** Set when there is no test at all, which an empty shard does not mean. */
  readonly error: string | undefined;
}

function stationsOf(options: TestOptions): Station[] {
  const { boards, hardware, port, method, emulator } = options;
  checkEmulatorChoice({ emulator, port: port ?? hardware, method });
  const named = boards?.length ? boards.map((board) => profileOf({ ...options, board })) : undefined;
  if (hardware !== undefined) {
    if (port !== undefined || method !== undefined) {
      throw new DmetalError('usage', 'a hardware map gives the ports and methods; leave out --port and --method');
    }
    const stations = loadHardwareMap(hardware);
    const has = (wanted: Profile): boolean => stations.some(({ profile }) => profile.name === wanted.name);
    const missing = named?.find((profile) => !has(profile));
    if (!missing) return stations.filter(({ profile }) => named?.some(({ name }) => name === profile.name) ?? true);
    const present = [...new Set(stations.map(({ profile }) => profile.name))].join(', ');
    throw new DmetalError('usage', `'${hardware}' has no '${missing.name}'; its boards are ${present}`);
  }
  const profiles = (named ?? [profileOf(options)]).filter(
    (profile, index, all) => all.findIndex((other) => isDeepStrictEqual(other, profile)) === index,
  );
  if (port !== undefined && profiles.length > 1) {
    throw new DmetalError('usage', 'a port leads to one board; list several in a hardware map, with --hardware');
  }
  return profiles.map((profile) => ({ profile, name: port, port, method }));
}

/** A hardware map's ports say for themselves where the console is. */
function stationsWithConsoles(options: TestOptions): Promise<Station[]> {
  const choice = options.hardware === undefined ? options : { console: options.console };
  return Promise.all(stationsOf(withoutConsole(options)).map((station) => withConsole(station, choice)));
}

function withoutConsole(options: TestOptions): TestOptions {
  return { ...options, console: undefined, preferredConsole: undefined };
}

/** Stations that take the same image. */
function poolsOf(stations: readonly Station[]): Station[][] {
  const imageKey = (station: Station): unknown => [station.profile, methodOf(station.profile, linkRoute(station))];
  const pools: Station[][] = [];
  for (const station of stations) {
    const pool = pools.find(([first]) => isDeepStrictEqual(imageKey(first), imageKey(station)));
    if (pool) pool.push(station);
    else pools.push([station]);
  }
  return pools;
}

async function select(options: TestOptions, station: Station): Promise<Selection> {
  const { filters = [], shard, coverage } = options;
  const image = await buildTestImage(withoutConsole(options), station.profile, linkRoute(station), coverage);
  const matching = filtered(image.tests, filters);
  const why =
    image.tests.length === 0
      ? 'the listed modules have no unittest block'
      : `none of the ${image.tests.length} has ${filters.map(quoted).join(' or ')} in its name`;
  return { image, tests: inShard(matching, shard), error: matching.length > 0 ? undefined : `no tests found: ${why}` };
}

async function selectAll(options: TestOptions, pools: readonly Station[][]): Promise<Selection[]> {
  const selections = await allFinished(pools.map(([station]) => select(options, station)));
  const messages = selections.flatMap(({ image }) => image.messages);
  const first = selections[0].image.messages;
  options.onMessages?.(messages.filter((one, i) => i < first.length || !first.some(({ text }) => text === one.text)));
  return selections;
}

/** What is wrong with the request is reported before time goes into a build. */
function checkOptions({ timeoutSeconds, retries = 0, shard, sources }: TestOptions): void {
  checkTimeout(timeoutSeconds);
  if (!Number.isSafeInteger(retries) || retries < 0) {
    throw new DmetalError('usage', 'the number of retries must be a whole number, 0 or more');
  }
  if (shard) checkShard(shard);
  collectSources(sources);
}

/** Tests report in frames, so a project's raw console gives way. */
function withFrames(options: TestOptions): TestOptions {
  if (options.console === 'raw') {
    throw new DmetalError('usage', 'tests cannot report on a raw console; leave out --console raw');
  }
  return options.preferredConsole === 'raw' ? { ...options, preferredConsole: undefined } : options;
}

/** Builds, and touches no board. */
export function listTests(given: TestOptions): Promise<Selection[]> {
  const options = withFrames(given);
  checkOptions(options);
  return selectAll(options, poolsOf(stationsOf(options)));
}

/** Failed tests and dead boards are in the result. It rejects for a wrong request, or when the build fails. */
export async function runTests(given: TestOptions): Promise<TestRun> {
  const options = withFrames(given);
  const began = performance.now();
  checkOptions(options);
  const stations = await stationsWithConsoles(options);
  for (const station of stations) checkRoute(station.profile, linkRoute(station));
  const pools = poolsOf(await Promise.all(stations.map(settledStation)));
  const boards = [...new Set(stations.map(({ profile }) => profile.name))];
  const selections = await selectAll(options, pools);
  options.signal?.throwIfAborted();

  const coverage: OpenCoverage | undefined = options.coverage ? new Map() : undefined;
  const signal = AbortSignal.any(options.signal ? [options.signal] : []);
  setMaxListeners(0, signal);
  const runs = selections.map(({ image, tests }, index) => {
    if (coverage) addCounters(coverage, image, []);
    return scheduleTests(image, tests, pools[index], {
      timeoutSeconds: options.timeoutSeconds ?? DEFAULT_TEST_SECONDS,
      handshakeSeconds: HANDSHAKE_SECONDS,
      busySeconds: BUSY_SECONDS,
      retries: options.retries ?? 0,
      signal,
      open: openStation,
      onNotice: (text) => options.onNotice?.(text),
      onResult(result, counters) {
        if (coverage) addCounters(coverage, image, counters);
        options.onResult?.(result, boards);
      },
    });
  });
  const results = (await allFinished(runs)).flat();
  const errors = selections.flatMap(({ image, error }) => (error ? { board: image.profile.name, message: error } : []));
  const hasFailed = errors.length > 0 || results.some(({ failure }) => failure);
  const lacksDevice = results.some(({ failure }) => failure?.reason === 'board');
  const status = lacksDevice ? ExitStatus.environment : hasFailed ? ExitStatus.program : 0;
  return { results, boards, errors, coverage, milliseconds: performance.now() - began, status };
}
