// Whose a module is, when modules are compiled separately: one to compile, another of the project's, or ours.

import type { Compilation } from '../../model/compilation.ts';
import type { ModuleSymbol } from '../../model/symbols.ts';
import type { CompileOptions } from '../../options.ts';
import { loadModule } from './modules.ts';

const LEFT_OUT_BY_DEFAULT = ['-std', '-core', '-etc', '-ldc', '-object'];

/** Whether an imported module of the project is compiled too. The most specific pattern decides. */
export function isCompiledOnImport({ separate }: CompileOptions, path: readonly string[]): boolean {
  const patterns = separate?.includedModules;
  if (!patterns) return !separate;
  for (let length = path.length; length > 0; length--) {
    const name = path.slice(0, length).join('.');
    const pattern = [...patterns, ...LEFT_OUT_BY_DEFAULT].find((other) => other === name || other === `-${name}`);
    if (pattern) return pattern === name;
  }
  return patterns.includes('.') || patterns.every((pattern) => pattern.startsWith('-'));
}

/** It comes with dmetal or with an installed Phobos, so the project has no object file for it. */
export function isShipped({ library, scope, syntax }: ModuleSymbol): boolean {
  const { separate, libraryPaths } = scope.compilation.options;
  return library && (!separate || libraryPaths.some((folder) => syntax.file.path.startsWith(`${folder}/`)));
}

/** The project's own `object.d` is in use, so TypeInfo and interfaces are laid out as such a runtime reads them. */
export function hasProjectRuntime(compilation: Compilation): boolean {
  return compilation.options.separate !== undefined && !isShipped(loadModule(compilation, ['object'], undefined));
}

/** The module of `dmetal.lowering` that knows how a class is cast. */
export function castingModule(compilation: Compilation): string {
  return hasProjectRuntime(compilation) ? 'project_runtime' : 'classes';
}

/** An object file for an operating system meets that system's C library, which an installed druntime declares. */
export function describesHostLibrary({ options, target }: Compilation, path: readonly string[]): boolean {
  const isC = path[0] === 'core' && path[1] === 'stdc' && path[2] !== 'stdarg';
  return isC && options.separate !== undefined && target.os !== 'none';
}
