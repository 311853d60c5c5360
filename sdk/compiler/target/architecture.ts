// Every question that the compiler asks of an architecture. None has a default, so a new one must answer them all.
import type { CpuTable } from './cpu-table.ts';
import type { Abi } from './passing.ts';
import type { FloatAbi, Layout, OperatingSystem, Target, TargetRequest } from './target.ts';
import type { IntelAssembly } from './x86/intel-assembly.ts';

export interface Architecture {
  /** As a message lists it among those that are supported. */
  readonly description: string;
  /** Whether the first part of a triple, such as `thumbv7em`, means this architecture. */
  isNamedBy(firstPart: string): boolean;
  /** Undefined where the system does not run on the architecture in a form that we know. */
  layout(request: TargetRequest, os: OperatingSystem): Layout | undefined;

  readonly cpuTable: CpuTable;
  /** The features that LLVM turns on before it reads the CPU's and the user's. */
  tripleFeatures(target: Target): string[];
  /** The predefined version identifiers that are its own. */
  versions(target: Target): string[];
  /** The float ABI in effect, which need not be the one that was asked for. */
  floatAbi(target: Target): FloatAbi;

  /** Whether `struct S { byte a; int : 3; }` is aligned as an `int`. */
  readonly unnamedBitfieldsAlign: boolean;
  /** The C++ type that D's `long` is mangled as. */
  readonly cppInt64: 'long' | 'long long';

  readonly classifyCall: Abi;
  /** False on a system whose own rules for structs, slices and vectors `classifyCall` does not know. */
  canPassComposites(target: Target): boolean;
  /** The answer of `__traits(isReturnOnStack)` for a struct or a static array of plain data. */
  returnsInMemory(result: PlainAggregate, target: Target): boolean;
  /** The size of the record that a `va_list` points to. Undefined where the list itself holds the position. */
  argumentTagSize(target: Target): number | undefined;
  stackAlign(target: Target): number;
  /** LLVM's attributes for a function that has a body. */
  functionAttributes(fn: FunctionNeeds, target: Target): string[];

  readonly extendedAssembly: ExtendedAssembly;
  /** Undefined where DMD-style `asm` does not exist. */
  readonly intelAssembly: IntelAssembly | undefined;
}

export interface PlainAggregate {
  readonly size: number;
  /** Whether all its fields, however deep, are floating-point values of this size. */
  holdsOnlyFloats(size: number): boolean;
}

export interface FunctionNeeds {
  /** A backtrace must get past it, and our own link will drop any unwind table that this takes. */
  readonly backtrace: boolean;
}

/** The constraints and registers of GCC-style assembly and of `ldc.llvmasm`. */
export interface ExtendedAssembly {
  /** `name` is in lower case. */
  hasRegister(name: string): boolean;
  /** The constraints of one letter that LLVM knows. */
  readonly letters: string;
  /** The letters that start a constraint of two, as `U` does in `Uv`. */
  readonly prefixLetters: string;
  /** GCC's letters that LLVM spells otherwise. */
  readonly translatedLetters: Readonly<Record<string, string>>;
  /** Matches constraints, as LLVM spells them, that allow only memory. */
  readonly memoryConstraint: RegExp;
  /** Whether `{a|b}` in a template holds one alternative for each dialect. */
  readonly hasDialects: boolean;
  /** What GCC takes any assembly to change. */
  readonly impliedClobbers: readonly string[];
  /** GCC's names for clobbers that LLVM spells otherwise. */
  readonly clobberSynonyms: ReadonlyMap<string, string>;
}
