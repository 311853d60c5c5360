// Separate compilation: one module of IR for each object file, as ldc2 divides a program.
import { printProgram } from './llvm/program.ts';
import { quote } from './llvm/spelling.ts';
import { ldc2Abi } from './lower/abi/ldc2.ts';
import type { Unit } from './lower/unit.ts';
import type { Compilation } from './model/compilation.ts';
import type { ModuleSymbol, Sym } from './model/symbols.ts';
import type { ObjectModule, SeparateOptions } from './options.ts';
import { linkObjectFile } from './program/separate/object-file.ts';
import { ProjectTypeInfo } from './program/separate/type-info.ts';
import {
  checkModule,
  checkPending,
  hasProjectRuntime,
  innerScope,
  isDMain,
  loadModule,
  overloadsOf,
  register,
  searchTable,
} from './semantic/queries.ts';
import { SourceFile } from './source/source-file.ts';

/** Before anything is lowered, which CTFE does during analysis. The listed modules, one of which may be `object`, are read. */
export function useLdc2Abi(unit: Unit, separate: SeparateOptions): void {
  unit.abi = ldc2Abi(separate, hasProjectRuntime(unit.compilation) ? new ProjectTypeInfo(unit) : unit.abi.typeInfo);
}

const CALL_OF_RUNTIME = `extern (C):
  int _Dmain(char[][]);
  int _d_run_main(int, char**, void*);
  int main(int count, char** words) { return _d_run_main(count, words, &_Dmain); }`;

/** The C `main` that leads to D's. A project's own runtime has one only if it offers the template `_d_cmain`. */
function entryPointFor(module: ModuleSymbol, compilation: Compilation): ModuleSymbol[] {
  const find = (home: ModuleSymbol, name: string): Sym | undefined => searchTable(innerScope(home).table, name);
  const main = find(module, 'main');
  if (!main || !overloadsOf(main).some(isDMain)) return [];
  const isOwn = hasProjectRuntime(compilation);
  if (isOwn && !find(loadModule(compilation, ['object'], undefined), '_d_cmain')) return [];
  const file = new SourceFile('__entrypoint.d', isOwn ? 'mixin _d_cmain!();' : CALL_OF_RUNTIME);
  const entry = register(compilation, file, '__entrypoint', false);
  entry.noModuleInfo = true;
  checkModule(entry);
  checkPending(compilation);
  return [entry];
}

export function printObjects(unit: Unit, separate: SeparateOptions): ObjectModule[] {
  const { compilation, target } = unit;
  const compiled = [...compilation.modules.values()].filter((module) => !module.library);
  const groups = compiled.map((module) => [module, ...entryPointFor(module, compilation)]);
  return (separate.singleObject ? [groups.flat()] : groups).flatMap((modules) => {
    const program = linkObjectFile(unit, modules);
    if (compilation.failed) return [];
    const ir = printProgram(program, target, { optimization: compilation.options.optimization, object: separate.code });
    const source = modules[0].syntax.file.path;
    return { module: modules[0].path.join('.'), source, ir: `source_filename = ${quote(source)}\n${ir}` };
  });
}
