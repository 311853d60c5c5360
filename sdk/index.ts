// The public library: everything that a command does, a script can do.
export { type AnalysisOptions, type SizeOptions, type SizeResult, size, stack } from './analysis.ts';
export { DEFAULT_BOARD, listBoards, loadProfile } from './board/catalog.ts';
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
export { convertSvd, convertSvdToFile, type SvdConversion } from './board/svd/index.ts';
export type { Artifact, BuiltFiles, Firmware, ImageFormat, OutputFormat } from './build/build.ts';
export { build, buildArtifact, buildToFile, buildToFiles, encodeImage, OUTPUT_FORMATS } from './build/build.ts';
export { type CheckOptions, type CheckResult, check } from './build/check.ts';
export { CompileFailure, type Message } from './build/messages.ts';
export { findPhobos } from './build/phobos.ts';
export { type Budgets, type BuildOptions, OPTIMIZATIONS } from './build/settings.ts';
export type { Optimization } from './compiler/options.ts';
export { type DebugOptions, debug } from './debug.ts';
export * from './device/index.ts';
export { type Diagnosis, doctor, type Finding } from './doctor.ts';
export { DmetalError, ExitStatus, type FailureKind } from './errors.ts';
export {
  buildForFlashing,
  buildLoader,
  type FlashOptions,
  type FlashResult,
  flash,
  type LoaderOptions,
  type MonitorOptions,
  monitor,
  startVirtualBoard,
  writeImageFile,
} from './flash.ts';
export * from './image/index.ts';
export { type WatchOptions, watch } from './input/watch.ts';
export { type Ldc2Listener, type Ldc2Result, runLdc2Command } from './ldc2/command.ts';
export { endChildProcesses } from './processes.ts';
export * from './project/index.ts';
export { type RunOptions, run } from './run.ts';
export * from './testing/index.ts';
export { findToolchain, TOOLCHAIN_KINDS, type Toolchain, type ToolchainKind } from './toolchain/discover.ts';
