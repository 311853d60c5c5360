// The public library: everything that a command does, a script can do.

export { DEFAULT_BOARD, listBoards } from './board/catalog.ts';
export { CONSOLE_KINDS, type ConsoleKind } from './board/console.ts';
export { handlersOf } from './board/handlers.ts';
export type {
  ConsoleSettings,
  EmulatorSettings,
  Family,
  FloatAbi,
  GpioSettings,
  LedSettings,
  Peripheral,
  Profile,
  Region,
  SectionPlacement,
  StackGuard,
} from './board/profile.ts';
export { codeRegion } from './board/profile.ts';
export type { SvdConversion } from './board/svd/index.ts';
export type { Artifact, BuiltFiles, Firmware, ImageFormat, OutputFormat } from './build/build.ts';
export { OUTPUT_FORMATS } from './build/build.ts';
export type { CheckOptions, CheckResult } from './build/check.ts';
export { endCompiler } from './build/compiler-host.ts';
export { CompileFailure, type Message, type SourceRange } from './build/messages.ts';
export { findPhobos } from './build/phobos.ts';
export { type Budgets, type BuildOptions, OPTIMIZATIONS } from './build/settings.ts';
export type { AnalysisOptions, SizeOptions, SizeResult } from './commands/analysis.ts';
export type { DebugOptions } from './commands/debug.ts';
export { type Diagnosis, doctor, type Finding } from './commands/doctor.ts';
export type { FlashOptions, FlashResult } from './commands/flash.ts';
export type { LoaderOptions } from './commands/loader.ts';
export type { MonitorOptions } from './commands/monitor.ts';
export type { RunOptions } from './commands/run.ts';
export type { SetupOptions } from './commands/setup.ts';
export type { Optimization } from './compiler/options.ts';
export * from './device/index.ts';
export * from './image/index.ts';
export type { Ldc2Listener, Ldc2Result } from './ldc2/command.ts';
// These take the place of the unchecked functions of the same names.
export {
  analyzeStack,
  build,
  buildArtifact,
  buildForFlashing,
  buildLoader,
  buildToFile,
  buildToFiles,
  check,
  convertSvd,
  convertSvdToFile,
  createProject,
  debug,
  demangle,
  encodeImage,
  flash,
  formatReport,
  listTests,
  loadHardwareMap,
  loadProfile,
  loadProject,
  measureSize,
  monitor,
  openBoard,
  openDevice,
  parseElf,
  run,
  runFirmware,
  runLdc2Command,
  runTests,
  setup,
  size,
  sourceMapOf,
  stack,
  startFirmware,
  startVirtualBoard,
  startVirtualPort,
  watch,
  withProject,
  writeImageFile,
  writeImageFiles,
  writeReport,
} from './library/functions.ts';
export * from './project/index.ts';
export { PROJECT_FILE } from './project/project.ts';
export { millisecondsSinceSetup } from './setup/install.ts';
export * from './stack/index.ts';
export { DmetalError, ExitStatus, type FailureKind } from './support/errors.ts';
export type { WatchOptions } from './support/input/watch.ts';
export { SETUP_PARTS, type SetupPart } from './support/own-tools.ts';
export { endChildProcesses } from './support/processes.ts';
export { onEndingSignal } from './support/signals.ts';
export * from './testing/index.ts';
export { TOOLCHAIN_KINDS, type Toolchain, type ToolchainKind } from './toolchain/discover.ts';
export { findToolchain } from './toolchain/provide.ts';
