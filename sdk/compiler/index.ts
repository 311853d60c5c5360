// The compiler's entry points: from source files to diagnostics and LLVM IR.
import { CompileTimeEvaluator } from './ctfe/evaluator.ts';
import { printProgram } from './llvm/program.ts';
import type { Unit } from './lower/unit.ts';
import { Compilation } from './model/compilation.ts';
import { present } from './model/memo.ts';
import type { ModuleSymbol } from './model/symbols.ts';
import { printObjects, useLdc2Abi } from './object-files.ts';
import { type CompileOptions, type CompileResult, type FileReader, InternalCompilerError } from './options.ts';
import { checkHandlers } from './program/interrupts.ts';
import { linkProgram } from './program/program.ts';
import { checkModule, checkPending, loadModule, loadSourceModule, settleDeprecations } from './semantic/queries.ts';
import { decodeSource } from './source/decode.ts';
import { CompileError, type Diagnostic, errorAt, fail, Unsupported } from './source/diagnostic.ts';
import { formatLocation, type Location } from './source/source-file.ts';
import { parseModule } from './syntax/parser.ts';

/** What an exception means to the user. One that means a bug in the compiler is thrown on as that. */
function diagnosticsOf(caught: unknown, position: Location | undefined): readonly Diagnostic[] {
  if (caught instanceof CompileError) return caught.diagnostics;
  if (caught instanceof Unsupported) return [caught.diagnostic];
  if (caught instanceof RangeError && caught.message.includes('call stack')) {
    // No D file shows this: the limits on nesting come first, for all known programs.
    return [errorAt(position, 'this nests too deeply for the compiler')];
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

function translate(unit: Unit, makesImage: boolean): Product | undefined {
  const { compilation, target } = unit;
  const { sources, runtimeModules, optimization, separate } = compilation.options;
  const listed = loadAll(compilation, sources, (path) => loadSourceModule(compilation, path));
  const runtime = loadAll(compilation, runtimeModules, (name) => loadModule(compilation, name.split('.'), undefined));
  if (compilation.failed) return undefined;
  if (separate) useLdc2Abi(unit, separate);
  for (const module of listed) checkModule(module);
  checkPending(compilation);
  if (!compilation.failed && !separate) checkHandlers(compilation);
  if (compilation.failed || !makesImage) return undefined;
  if (separate) return { ir: undefined, objects: printObjects(unit, separate) };
  const program = linkProgram(unit, listed, runtime);
  return compilation.failed ? undefined : { ir: printProgram(program, target, { optimization }) };
}

function run(options: CompileOptions, makesImage: boolean): CompileResult {
  let evaluator: CompileTimeEvaluator | undefined;
  const compilation = new Compilation(options, (owner) => {
    evaluator = new CompileTimeEvaluator(owner);
    return evaluator;
  });
  let product: Product | undefined;
  try {
    product = translate(present(evaluator).unit, makesImage);
  } catch (caught) {
    for (const diagnostic of diagnosticsOf(caught, compilation.position)) compilation.diagnostics.add(diagnostic);
  }
  settleDeprecations(compilation);
  return { diagnostics: [...compilation.diagnostics], ir: undefined, ...product };
}

export function compile(options: CompileOptions): CompileResult {
  return run(options, true);
}

/** Makes no image, so it neither asks for `main` nor objects to what works only at compile time. */
export function check(options: CompileOptions): CompileResult {
  return run(options, false);
}

export function checkSyntax(files: FileReader, sources: readonly string[]): CompileResult {
  const diagnostics = sources.flatMap((path) => {
    try {
      // No D file shows this: the file must vanish after the command has found it.
      parseModule(decodeSource(path, files.read(path) ?? fail(undefined, `cannot read ${path}`)));
      return [];
    } catch (caught) {
      return diagnosticsOf(caught, undefined);
    }
  });
  return { diagnostics, ir: undefined };
}
