// Every name that the library has been released with stays.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import * as library from '../../sdk/index.ts';
import { packageRoot } from '../../sdk/support/package-root.ts';

const VALUES = `
  CompileFailure DEFAULT_BOARD DEFAULT_TEST_SECONDS DmetalError ExitStatus FLASH_METHODS OPTIMIZATIONS OUTPUT_FORMATS
  REPORTERS TEMPLATE_NAMES TOOLCHAIN_KINDS WireDecoder analyzeStack build buildArtifact buildForFlashing buildLoader
  buildToFile check codeRegion compareSizes convertSvd convertSvdToFile createProject debug demangle doctor
  encodeImage endChildProcesses findPhobos findProjectFile findToolchain fitsBoard flash formatLcov formatReport
  formatSize formatStack fullName handlersOf linkFor listBoards listPorts listTests loadHardwareMap loadProfile
  loadProject measureSize monitor oneLine openBoard parseElf parseShard projectBoard renderTreemap run runFirmware
  runLdc2Command runTests size sourceMapOf specResult specSummary stack startFirmware startVirtualBoard usageLine
  watch withProject writeCoverage writeImageFile writeReport`;

const TYPES = `
  AnalysisOptions Artifact Attempt Board Budgets BuildOptions CheckOptions CheckResult Chunk ConsoleSettings Coverage
  DebugOptions Diagnosis Elf ElfSymbol EmulatorSettings FailureKind FailureReason Family Finding Firmware Fixture
  FixtureOptions FlashMethod FlashOptions FlashResult FlashingSettings FloatAbi GpioSettings ImageFormat Ldc2Listener
  Ldc2Result LedSettings Listener LoaderOptions MemoryMap Message MonitorOptions NewProject NewProjectOptions
  Optimization OutputFormat Peripheral Pins PortInfo Profile Progress Project ProjectOptions ProjectTests Region
  RegionUsage Reporter Route RunOptions RunResult Section SectionPlacement SectionUsage Selection ServeOptions
  SessionOptions Shard SizeChange SizeOptions SizeReport SizeResult SourceFrame StackContext StackFrame StackGuard
  StackReport Station SvdConversion SymbolUsage TestCase TestFailure TestImage TestOptions TestResult TestRun
  TestScope Toolchain ToolchainKind Usage VirtualBoard WaitOptions WatchOptions WireEvent`;

/** Types leave no trace at run time, so this reads the index. The type checker holds that what it names exists. */
function namesExportedBy(path: string): string[] {
  const statements = readFileSync(path, 'utf8').matchAll(/^export (?:type )?(?:\{([^}]*)\}|\*) from '([^']+)'/gm);
  return [...statements].flatMap(([, list, from]) =>
    list === undefined ? namesExportedBy(join(dirname(path), from)) : (list.match(/\w+(?=\s*(?:,|$))/g) ?? []),
  );
}

function missing(released: string, present: readonly string[]): string[] {
  return released
    .trim()
    .split(/\s+/)
    .filter((name) => !present.includes(name));
}

test('the released values are exported', () => {
  assert.deepEqual(missing(VALUES, Object.keys(library)), []);
});

test('the released types are exported', () => {
  assert.deepEqual(missing(TYPES, namesExportedBy(join(packageRoot, 'sdk', 'index.ts'))), []);
});

test('openBoard and startVirtualBoard still lead to a running device', async (context) => {
  const { port, close }: library.VirtualBoard = await library.startVirtualBoard('microbit');
  context.after(close);
  const board: library.Board = await library.openBoard(library.loadProfile('microbit'), { port });
  context.after(() => board.close());
  await assert.rejects(library.openBoard(library.loadProfile('microbit'), { port }), /the port is busy/);
});
