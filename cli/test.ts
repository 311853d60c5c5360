// dmetal test
import type { CAC } from 'cac';
import {
  DEFAULT_TEST_SECONDS,
  DmetalError,
  ExitStatus,
  formatReport,
  fullName,
  listTests,
  oneLine,
  parseShard,
  REPORTERS,
  type Reporter,
  runTests,
  specResult,
  specSummary,
  type TestOptions,
  writeCoverage,
  writeReport,
} from '../sdk/index.ts';
import { buildOptionsOf, choice, type Flags, valueFor, valuesOf, withBuildOptions } from './arguments.ts';
import { withBuildLimit } from './build-limit.ts';
import { printDiagnostic } from './output.ts';
import { numberFor, routeOf, withEmulatorOption, withRouteOptions } from './route.ts';
import { onceOrWatching, withWatchOption } from './watch.ts';

interface Report {
  readonly reporter: Reporter;
  /** Undefined for the standard output. */
  readonly path: string | undefined;
}

export function addTestCommand(cli: CAC): void {
  const command = cli.command('test [...sources]', 'Run unittest blocks on boards or their emulators; -b takes A,B');
  withWatchOption(withRouteOptions(withEmulatorOption(withBuildOptions(command)), 'the emulator'))
    .option('--hardware <file>', 'Spread the tests over the boards of a hardware map')
    .option('--filter <text>', 'Only tests with this text in their module or name')
    .option('--shard <I/N>', 'Only the Ith of N equal parts, from 1')
    .option('--timeout <seconds>', `The limit for each test (default: ${DEFAULT_TEST_SECONDS})`)
    .option('--retries <count>', 'Run a failed test again; one that then passes is flaky')
    .option('--reporter <name>', `${REPORTERS.join(', ')} (default: spec)`)
    .option('--reporter-destination <file>', 'Where the report goes, one for each --reporter (default: stdout)')
    .option('--coverage <file>', 'Write line coverage as lcov')
    .option('--list', 'Print the tests and run none')
    .action((sources: string[], flags: Flags) =>
      onceOrWatching(flags, (stale) =>
        withBuildLimit(numberFor(flags, 'timeout'), async (onMessages) => {
          const options = { ...testOptionsOf(sources, flags), signal: stale, onMessages };
          return flags.list ? printTests(options) : testOnce(options, flags);
        }),
      ),
    );
}

function testOptionsOf(sources: readonly string[], flags: Flags): TestOptions {
  const boardList = valuesOf(flags, 'board').join(',') || undefined;
  const boards = boardList?.split(',');
  const { project, ...options } = buildOptionsOf(sources, { ...flags, board: boardList });
  const [{ port, method }, shard] = [routeOf(flags), valueFor(flags, 'shard')];
  const isRouted = port !== undefined || method !== undefined;
  const settings = project?.test;
  return {
    ...options,
    sources: [...options.sources, ...(settings?.sources ?? [])],
    // A port or a method leads to the project's one board, whatever its tests usually run on.
    boards: boards ?? (isRouted ? undefined : settings?.boards),
    hardware: valueFor(flags, 'hardware') ?? (isRouted ? undefined : settings?.hardware),
    port,
    method,
    filters: valuesOf(flags, 'filter'),
    shard: shard === undefined ? undefined : parseShard(shard),
    timeoutSeconds: numberFor(flags, 'timeout') ?? settings?.timeoutSeconds,
    retries: numberFor(flags, 'retries') ?? settings?.retries,
    coverage: valueFor(flags, 'coverage') !== undefined,
    onNotice: (text) => printDiagnostic(text.split('\n').map(oneLine).join('\n')),
  };
}

/** Reporters and destinations pair up in order. */
function reportsOf(flags: Flags): Report[] {
  const named = valuesOf(flags, 'reporter').flatMap((name) => choice(name, REPORTERS, '--reporter ') ?? []);
  const reporters: readonly Reporter[] = named.length > 0 ? named : ['spec'];
  const paths = valuesOf(flags, 'reporterDestination');
  if (paths.length !== reporters.length && (paths.length > 0 || reporters.length > 1)) {
    throw new DmetalError('usage', "give one --reporter-destination for each --reporter: a file, or 'stdout'");
  }
  const reports = reporters.map((reporter, i) => ({ reporter, path: paths[i] === 'stdout' ? undefined : paths[i] }));
  const isLogged = ({ reporter }: Report): boolean => reporter === 'spec' || reporter === 'github';
  const printed = reports.filter(({ path }) => path === undefined);
  if (printed.length > 1 && !printed.every(isLogged)) {
    throw new DmetalError('usage', 'tap and junit cannot share the standard output; send one report to a file');
  }
  return reports;
}

async function printTests(options: TestOptions): Promise<number> {
  const selections = await listTests(options);
  for (const { image, tests, error } of selections) {
    const board = selections.length > 1 ? `[${image.profile.name}] ` : '';
    for (const test of tests)
      process.stdout.write(`${oneLine(`${board}${test.path}(${test.line}): ${fullName(test)}`)}\n`);
    if (error) printDiagnostic(`Error: ${board}${error}`);
  }
  return selections.some(({ error }) => error) ? ExitStatus.program : 0;
}

async function testOnce(options: TestOptions, flags: Flags): Promise<number> {
  const reports = reportsOf(flags);
  const showsSpec = !reports.some(({ reporter, path }) => path === undefined && ['tap', 'junit'].includes(reporter));
  const color =
    Boolean(process.stdout.isTTY && process.stderr.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const run = await runTests({
    ...options,
    onResult: (result, boards) => showsSpec && process.stdout.write(specResult(result, boards, color)),
  });
  if (showsSpec) process.stdout.write(specSummary(run));
  for (const { board, message } of run.errors) printDiagnostic(`Error: ${board}: ${message}`);
  for (const { reporter, path } of reports) {
    if (path !== undefined) await writeReport(path, reporter, run);
    else if (reporter !== 'spec') process.stdout.write(await formatReport(reporter, run));
  }
  const coveragePath = valueFor(flags, 'coverage');
  if (run.coverage && coveragePath !== undefined) writeCoverage(coveragePath, run.coverage);
  return run.status;
}
