// The compiler's entry points: from source files to diagnostics and LLVM IR.
import { CompileTimeEvaluator } from './ctfe/evaluator.ts';
import { printProgram } from './llvm/program.ts';
import type { Unit } from './lower/unit.ts';
import { Compilation } from './model/compilation.ts';
import { present } from './model/memo.ts';
import type { ModuleSymbol } from './model/symbols.ts';
import { printObjects, useLdc2Abi } from './object-files.ts';
import {
  type CompileOptions,
  type CompileResult,
  type FileReader,
  type ImageRules,
  InternalCompilerError,
} from './options.ts';
import { checkHandlers } from './program/interrupts.ts';
import { definesStart, linkProgram } from './program/program.ts';
import { checkModule, checkPending, loadModule, loadSourceModule, settleDeprecations } from './semantic/queries.ts';
import { decodeSource } from './source/decode.ts';
import { CompileError, type Diagnostic, errorAt, fail, Unsupported } from './source/diagnostic.ts';
import { formatLocation, type Location, writtenLocation } from './source/source-file.ts';
import { parseModule } from './syntax/parser.ts';

/** What an exception means to the user. One that means a bug in the compiler is thrown on as that. */
function diagnosticsOf(caught: unknown, position: Location | undefined): readonly Diagnostic[] {
  if (caught instanceof CompileError) return caught.diagnostics;
  if (caught instanceof Unsupported) return [caught.diagnostic];
  if (caught instanceof RangeError && caught.message.includes('call stack')) {
    // No D file shows this: the limits on nesting come first, for all known programs.
    return [errorAt('limit', position, 'this nests too deeply for the compiler')];
  }
  throw new InternalCompilerError(position && formatLocation(position), caught);
}

function loadAll(
  compilation: Compilation,
  names: readonly string[],
  load: (name: string) => ModuleSymbol,
): ModuleSymbol[] {
  const modules: ModuleSymbol[] = [];
  for (const name of names) compilation.reporting(() => modules.push(load(name)));
  return modules;
}

type Product = Omit<CompileResult, 'diagnostics'>;

interface Modules {
  readonly listed: readonly ModuleSymbol[];
  readonly runtime: readonly ModuleSymbol[];
}

/** Undefined after an error. */
function analyse(unit: Unit): Modules | undefined {
  const { compilation } = unit;
  const { sources, runtimeModules, separate } = compilation.options;
  const listed = loadAll(compilation, sources, (path) => loadSourceModule(compilation, path));
  const runtime = loadAll(compilation, runtimeModules, (name) => loadModule(compilation, name.split('.'), undefined));
  if (listed.length < sources.length || runtime.length < runtimeModules.length) return undefined;
  if (separate) useLdc2Abi(unit, separate);
  for (const module of listed) checkModule(module);
  checkPending(compilation);
  if (!compilation.failed && !separate) checkHandlers(unit);
  return compilation.failed ? undefined : { listed, runtime };
}

function translate(unit: Unit, { listed, runtime }: Modules): Product | undefined {
  const { compilation, target } = unit;
  const { optimization, separate } = compilation.options;
  if (separate) return { ir: undefined, objects: printObjects(unit, separate) };
  const program = linkProgram(unit, listed, runtime);
  return compilation.failed ? undefined : { ir: printProgram(program, target, { optimization }) };
}

/** Makes the image only for its diagnostics. */
function tryImage(unit: Unit, modules: Modules, { wholeProgram, severity }: ImageRules): undefined {
  const { compilation } = unit;
  const starts = definesStart(unit) || (wholeProgram && compilation.options.foreignObjects);
  if (!starts && !wholeProgram) return;
  keepingErrors(compilation, () => translate(unit, modules));
  // A project without a `main` may be a library.
  if (starts && severity === 'error') return;
  for (const diagnostic of [...compilation.diagnostics].filter(({ severity }) => severity === 'error')) {
    compilation.diagnostics.delete(diagnostic);
    compilation.diagnostics.add({ ...diagnostic, severity: 'warning' });
  }
}

function keepingErrors<T>(compilation: Compilation, work: () => T): T | undefined {
  try {
    return work();
  } catch (caught) {
    for (const diagnostic of diagnosticsOf(caught, compilation.position)) compilation.diagnostics.add(diagnostic);
    return undefined;
  }
}

/** The syntax errors come first. What analysis found where the parser had to guess is left out. */
function withSyntaxErrors({ damage, diagnostics }: Compilation): Diagnostic[] {
  const isGuess = ({ file, offset }: Location): boolean =>
    damage.get(file)?.guessed.some(({ start, end }) => start <= offset && offset < end) ?? false;
  const found = [...diagnostics].filter(({ loc }) => !loc || !isGuess(writtenLocation(loc)));
  return [...[...damage.values()].flatMap(({ errors }) => errors), ...found];
}

function run(options: CompileOptions, finish: (unit: Unit, modules: Modules) => Product | undefined): CompileResult {
  let evaluator: CompileTimeEvaluator | undefined;
  const compilation = new Compilation(options, (owner) => {
    evaluator = new CompileTimeEvaluator(owner);
    return evaluator;
  });
  const { unit } = present(evaluator);
  const modules = keepingErrors(compilation, () => analyse(unit));
  const product = modules && keepingErrors(compilation, () => finish(unit, modules));
  settleDeprecations(compilation);
  return { diagnostics: withSyntaxErrors(compilation), ir: undefined, ...product };
}

export function compile(options: CompileOptions): CompileResult {
  return run(options, translate);
}

/** Without `rules` it stops after analysis, and so accepts what works only at compile time. */
export function check(options: CompileOptions, rules?: ImageRules): CompileResult {
  return run(options, (unit, modules) => rules && tryImage(unit, modules, rules));
}

export function checkSyntax(files: FileReader, sources: readonly string[]): CompileResult {
  const diagnostics = sources.flatMap((path) => {
    try {
      // No D file shows this: the file must vanish after the command has found it.
      const file = decodeSource(path, files.read(path) ?? fail('cannot-read', undefined, `cannot read ${path}`));
      return parseModule(file).damage?.errors ?? [];
    } catch (caught) {
      return diagnosticsOf(caught, undefined);
    }
  });
  return { diagnostics, ir: undefined };
}
