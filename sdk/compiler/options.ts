// What the compiler is given, and what it hands back.
import type { Diagnostic } from './source/diagnostic.ts';
import type { Target } from './target/target.ts';

export interface FileReader {
  /** Undefined when there is no such file. */
  read(path: string): Uint8Array | undefined;
  absolute(path: string): string;
}

export type Optimization = 'O0' | 'O1' | 'O2' | 'O3' | 'Os' | 'Oz';

/** Which checks run in the program. */
export interface Checks {
  readonly asserts: boolean;
  readonly preconditions: boolean;
  readonly postconditions: boolean;
  readonly invariants: boolean;
  readonly switches: boolean;
  readonly bounds: 'on' | 'safeonly' | 'off';
}

/** How an object file's code is to be generated. */
export interface ObjectCode {
  readonly debugInfo: 'NoDebug' | 'LineTablesOnly' | 'FullDebug';
  readonly positionIndependent: boolean;
  /** An instance that its object does not use may be dropped. */
  readonly discardableInstances: boolean;
  /** LLVM attributes for every function. */
  readonly attributes: readonly string[];
  /** LLVM's name for a model of thread-local storage; empty for its default. */
  readonly threadModel: string;
}

/** Makes object files as ldc2 does, instead of a whole program. */
export interface SeparateOptions {
  readonly singleObject: boolean;
  /** The patterns of ldc2's `-i`. Without them, only the listed modules are compiled. */
  readonly includedModules: readonly string[] | undefined;
  readonly betterC: boolean;
  readonly checks: Checks;
  /** A failed check calls the D runtime's hook, calls that of C's `assert`, or traps. */
  readonly checkAction: 'D' | 'C' | 'halt';
  readonly debugIdentifiers: readonly string[];
  /** As with `-preview=dip1000`, `@safe` code may take the address of a local. */
  readonly scopedPointers: boolean;
  readonly code: ObjectCode;
}

export interface ObjectModule {
  /** The name and the file of its first D module. */
  readonly module: string;
  readonly source: string;
  readonly ir: string;
}

export interface InterruptHandler {
  readonly name: string;
  /** The linker name of its handler. */
  readonly symbol: string;
}

export interface CompileOptions {
  readonly files: FileReader;
  readonly target: Target;
  /** Paths of the listed `.d` files. */
  readonly sources: readonly string[];
  /** Modules compiled in although nothing imports them, such as the start-up code. */
  readonly runtimeModules: readonly string[];
  /** The user's folders, searched first. */
  readonly importPaths: readonly string[];
  /** runtime-min, then an installed druntime and Phobos. Only what is used of these is analysed. */
  readonly libraryPaths: readonly string[];
  /** Module sources that exist only in memory, by module name. */
  readonly generatedModules: ReadonlyMap<string, string>;
  readonly stringImportPaths: readonly string[];
  readonly versions: readonly string[];
  readonly release: boolean;
  /** Multiplies the steps and the memory that one compile-time evaluation may use. */
  readonly ctfeLimit?: number | undefined;
  readonly optimization: Optimization;
  /** Symbols that the linker script or the hardware refers to, such as the entry point. */
  readonly entrySymbols: readonly string[];
  /** What `@interrupt` can name on this chip. */
  readonly interrupts?: readonly InterruptHandler[];
  /** Other objects will be linked in, so what they may call or override stays visible. */
  readonly foreignObjects: boolean;
  /** The bytes of all the memory that the image can be placed in, if that is known. */
  readonly memorySize?: number | undefined;
  readonly separate?: SeparateOptions;
  /** Makes an image that runs the `unittest` blocks of the listed modules in the place of `main`. */
  readonly testing?: { readonly coverage: boolean };
}

/** How a check treats what only an image would show, such as a `~` that would run on the board. */
export interface ImageRules {
  /** The sources are meant to be all of a program, even if they have no `main`. */
  readonly wholeProgram: boolean;
  readonly severity: 'error' | 'warning';
}

export interface CompileResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after an error, and from a check. */
  readonly ir: string | undefined;
  /** In place of `ir`, from separate compilation. */
  readonly objects?: readonly ObjectModule[];
}

/** A bug in the compiler, with the source position that it was working on. */
export class InternalCompilerError extends Error {
  constructor(
    readonly position: string | undefined,
    cause: unknown,
  ) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
  }
}
