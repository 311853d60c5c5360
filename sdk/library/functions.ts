// The library's entry points, each behind a check of its arguments.
import * as catalog from '../board/catalog.ts';
import * as svd from '../board/svd/index.ts';
import * as builds from '../build/build.ts';
import * as checking from '../build/check.ts';
import * as analysis from '../commands/analysis.ts';
import * as debugging from '../commands/debug.ts';
import * as emulating from '../commands/emulate.ts';
import * as flashing from '../commands/flash.ts';
import * as imageFiles from '../commands/image-files.ts';
import * as loader from '../commands/loader.ts';
import * as monitoring from '../commands/monitor.ts';
import * as running from '../commands/run.ts';
import * as settingUp from '../commands/setup.ts';
import * as device from '../device/index.ts';
import * as image from '../image/index.ts';
import * as ldc2 from '../ldc2/command.ts';
import * as project from '../project/index.ts';
import * as stacks from '../stack/index.ts';
import {
  bytes,
  callback,
  checkArguments,
  checked,
  checkedAsync,
  flag,
  listOf,
  number,
  object,
  oneOf,
  optional,
  signal,
  text,
} from '../support/input/arguments.ts';
import * as watching from '../support/input/watch.ts';
import * as testing from '../testing/index.ts';
import {
  BUILD,
  board,
  building,
  CONSOLE,
  DEBUG,
  elf,
  firmware,
  LOADER,
  profile,
  ROUTE,
  SESSION,
  TESTS,
  testRun,
} from './shapes.ts';

export const size = checkedAsync('size', analysis.size, { options: building({ baseline: text, html: text }) });
export const stack = checkedAsync('stack', analysis.stack, { options: building() });

export const setup = checkedAsync('setup', settingUp.setup, {
  options: optional(object({}, { parts: listOf(text), board: text, onProgress: callback })),
});

export const loadProfile = checked('loadProfile', catalog.loadProfile, { board: text });

export const convertSvd = checkedAsync('convertSvd', svd.convertSvd, { path: text, name: text });
export const convertSvdToFile = checkedAsync('convertSvdToFile', svd.convertSvdToFile, { path: text, output: text });

export const build = checkedAsync('build', builds.build, { options: building() });
export const buildArtifact = checkedAsync('buildArtifact', builds.buildArtifact, {
  options: building(),
  format: oneOf(builds.OUTPUT_FORMATS),
});
export const buildToFile = checkedAsync('buildToFile', builds.buildToFile, { options: building(), path: text });
export const buildToFiles = checkedAsync('buildToFiles', builds.buildToFiles, {
  options: building(),
  paths: listOf(text),
});
export const encodeImage = checked('encodeImage', builds.encodeImage, {
  firmware,
  format: oneOf(['elf', 'bin', 'hex', 'uf2']),
});

export const check = checkedAsync('check', checking.check, {
  options: building({ syntaxOnly: flag, wholeProgram: flag }),
});

export const debug = checkedAsync('debug', debugging.debug, { options: building(DEBUG) });

const OPENING = { profile, route: optional(object({}, ROUTE)) };
export const openDevice = checkedAsync('openDevice', device.openDevice, OPENING);
/** The earlier name of `openDevice`. */
export const openBoard = checkedAsync('openBoard', device.openDevice, OPENING);
export const runFirmware = checkedAsync('runFirmware', device.runFirmware, {
  firmware,
  options: optional(object({}, SESSION)),
});

export const buildForFlashing = checkedAsync('buildForFlashing', flashing.buildForFlashing, {
  options: building(ROUTE),
});
export const flash = checkedAsync('flash', flashing.flash, { options: building(ROUTE) });
export const monitor = checkedAsync('monitor', monitoring.monitor, {
  options: object(
    { onOutput: callback, onNotice: callback },
    { ...SESSION, ...CONSOLE, board, baud: number, elf: text },
  ),
});
const SERVING = { board, options: optional(object({}, { ...LOADER, pty: flag, listen: number })) };
export const startVirtualPort = checkedAsync('startVirtualPort', emulating.startVirtualPort, SERVING);
/** The earlier name of `startVirtualPort`. */
export const startVirtualBoard = checkedAsync('startVirtualBoard', emulating.startVirtualPort, SERVING);
export const buildLoader = checkedAsync('buildLoader', loader.buildLoader, { options: object({}, LOADER) });
export const writeImageFile = checkedAsync('writeImageFile', imageFiles.writeImageFile, { path: text, make: callback });
export const writeImageFiles = checkedAsync('writeImageFiles', imageFiles.writeImageFiles, {
  paths: listOf(text),
  make: callback,
});

export const parseElf = checked('parseElf', image.parseElf, { bytes, name: optional(text) });
export const measureSize = checked('measureSize', image.measureSize, { elf });
export const analyzeStack = checked('analyzeStack', stacks.analyzeStack, { elf });
export const sourceMapOf = checked('sourceMapOf', image.sourceMapOf, { elf });
export const demangle = checked('demangle', image.demangle, { name: text });

export const watch = checkedAsync('watch', watching.watch, {
  work: callback,
  options: object({ onFailure: callback }, { onIdle: callback, signal }),
});

export const runLdc2Command = checkedAsync('runLdc2Command', ldc2.runLdc2Command, {
  args: listOf(text),
  listener: optional(object({}, { onOutput: callback, onMessages: callback })),
});

export const createProject = checked('createProject', project.createProject, {
  options: object({ folder: text }, { board: text, template: text }),
});
export const loadProject = checked('loadProject', project.loadProject, { location: text });
export const withProject = checked('withProject', project.withProject, { options: building() });

export const run = checkedAsync('run', running.run, { options: building(SESSION) });

export const runTests = checkedAsync('runTests', testing.runTests, { options: building(TESTS) });
export const listTests = checkedAsync('listTests', testing.listTests, { options: building(TESTS) });
export const formatReport = checkedAsync('formatReport', testing.formatReport, {
  reporter: oneOf(testing.REPORTERS),
  run: testRun,
});
export const writeReport = checkedAsync('writeReport', testing.writeReport, {
  path: text,
  reporter: oneOf(testing.REPORTERS),
  run: testRun,
});
export const loadHardwareMap = checked('loadHardwareMap', testing.loadHardwareMap, { path: text });

/** Builds, loads and starts firmware, by default the nearest project's. The board is closed when the test ends. */
export async function startFirmware(
  test: testing.TestScope,
  options: Partial<testing.FixtureOptions> = {},
): Promise<testing.Fixture> {
  const parameters = { test: object({ after: callback }), options: object({}, { ...BUILD, ...SESSION }) };
  checkArguments('startFirmware', parameters, [test, options]);
  const given = { ...options, sources: options.sources ?? [] };
  return testing.startFirmware(test, given.sources.length > 0 ? given : { ...given, ...project.withProject(given) });
}
