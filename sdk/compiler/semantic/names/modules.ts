// Finding, reading and registering modules.

import type { Compilation } from '../../model/compilation.ts';
import { NO_ATTRIBUTES, symbolBase } from '../../model/create.ts';
import { Memo } from '../../model/memo.ts';
import type { Scope } from '../../model/scope.ts';
import {
  type AggregateSymbol,
  MemberTable,
  type ModuleSymbol,
  type PackageSymbol,
  type Sym,
} from '../../model/symbols.ts';
import { decodeSource } from '../../source/decode.ts';
import { CompileError, fail, Unsupported } from '../../source/diagnostic.ts';
import { type Location, SourceFile } from '../../source/source-file.ts';
import { parseModuleOnce } from '../../syntax/recent-modules.ts';
import type { ModuleSyntax } from '../../syntax/tree.ts';
import { searchMember } from './members.ts';
import { describesHostLibrary, isCompiledOnImport } from './provenance.ts';

function createModule(compilation: Compilation, syntax: ModuleSyntax, path: readonly string[], library: boolean) {
  const module: ModuleSymbol = {
    kind: 'module',
    id: compilation.nextId(),
    name: path.at(-1) ?? '',
    loc: syntax.loc,
    get scope(): Scope {
      return scope;
    },
    attributes: {
      ...NO_ATTRIBUTES,
      get user() {
        const values = syntax.attributes.flatMap((attribute) => (attribute.kind === 'user' ? attribute.values : []));
        return values.map((value) => ({ syntax: value, scope }));
      },
      get deprecationMessage() {
        const message = syntax.attributes.find((attribute) => attribute.kind === 'deprecated')?.message;
        return message && { syntax: message, scope };
      },
      deprecated: syntax.attributes.some((attribute) => attribute.kind === 'deprecated'),
    },
    path,
    syntax,
    library,
    versions: new Set(),
    debugs: new Set(),
    testedConditions: new Set(),
    imported: new Set(),
    noModuleInfo: false,
    declared: false,
  };
  const scope: Scope = {
    compilation,
    module,
    parent: undefined,
    owner: module,
    table: new MemberTable(),
    holdsMembers: true,
    subject: undefined,
    dollar: undefined,
    body: undefined,
    jumps: undefined,
    switchState: undefined,
    inLoop: false,
    unevaluated: false,
    insideTypeof: false,
    compileTime: false,
    speculative: false,
    seesPrivate: false,
    callSite: undefined,
  };
  return module;
}

function syntaxOf(compilation: Compilation, file: SourceFile, library: boolean): ModuleSyntax {
  return parseModuleOnce(file, {
    skipUnittests: library && !(compilation.options.separate && compilation.versions.has('unittest')),
  });
}

export function register(
  compilation: Compilation,
  file: SourceFile,
  defaultName: string,
  library: boolean,
): ModuleSymbol {
  const syntax = syntaxOf(compilation, file, library);
  if (syntax.damage) compilation.damage.set(syntax.file, syntax.damage);
  const path = syntax.name ?? [defaultName];
  const name = path.join('.');
  const earlier = compilation.modules.get(name);
  if (earlier) {
    const { files } = compilation.options;
    if (files.absolute(earlier.syntax.file.path) === files.absolute(file.path)) return earlier;
    fail('duplicate-definition', syntax.loc, `module \`${name}\` is also in ${earlier.syntax.file.path}`);
  }
  const module = createModule(compilation, syntax, path, library);
  compilation.modules.set(name, module);
  return module;
}

export function loadSourceModule(compilation: Compilation, path: string): ModuleSymbol {
  // No D file shows this: the file must vanish after the command has found it.
  const bytes = compilation.options.files.read(path) ?? fail('cannot-read', undefined, `cannot read ${path}`);
  const name = path.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, '');
  return register(compilation, decodeSource(path, bytes), name, false);
}

function findSource(compilation: Compilation, path: readonly string[]): [SourceFile, boolean] | undefined {
  const { files, importPaths, libraryPaths, generatedModules } = compilation.options;
  const stem = path.join('/');
  const generated = generatedModules.get(path.join('.'));
  if (generated !== undefined) return [new SourceFile(`${stem}.d`, generated), true];
  const libraries = describesHostLibrary(compilation, path) ? libraryPaths.toReversed() : libraryPaths;
  for (const [index, folder] of [...importPaths, ...libraries].entries()) {
    for (const suffix of ['.di', '.d', '/package.di', '/package.d']) {
      const candidate = (folder === '.' || folder === '' ? '' : `${folder.replace(/\/$/, '')}/`) + stem + suffix;
      const bytes = files.read(candidate);
      if (bytes)
        return [
          decodeSource(candidate, bytes),
          index >= importPaths.length || !isCompiledOnImport(compilation.options, path),
        ];
    }
  }
  return undefined;
}

function missingModule(compilation: Compilation, path: readonly string[], loc: Location | undefined): never {
  const { importPaths, libraryPaths } = compilation.options;
  const lacksPhobos = path[0] === 'std' && !findSource(compilation, ['std', 'traits']);
  // No D file shows this: the tests need Phobos.
  const message = lacksPhobos
    ? "Phobos is not installed: run `dmetal setup phobos`, install LDC's (`apt install ldc` on Debian), or name its folder with -I"
    : `looked for ${path.join('/')}.d in ${[...importPaths, ...libraryPaths].join(', ')}`;
  return fail('module-not-found', loc, `cannot find module \`${path.join('.')}\``, [{ message }]);
}

export function loadModule(compilation: Compilation, path: readonly string[], loc: Location | undefined): ModuleSymbol {
  const name = path.join('.');
  const known = compilation.modules.get(name);
  if (known) return known;
  const memo = compilation.loads.get(name) ?? new Memo<ModuleSymbol>();
  const [file, library] = findSource(compilation, path) ?? missingModule(compilation, path, loc);
  compilation.loads.set(name, memo);
  return memo.get({ name, loc: loc ?? file.locate(0) }, () =>
    register(compilation, file, path.at(-1) ?? name, library),
  );
}

/** For `__traits(compiles, { import m; })`, where a syntax error in `m` is the answer, and is not reported. */
export function loadModuleOnTrial(compilation: Compilation, path: readonly string[], loc: Location): ModuleSymbol {
  const source = compilation.modules.has(path.join('.')) ? undefined : findSource(compilation, path);
  const [error] = (source && syntaxOf(compilation, ...source).damage?.errors) ?? [];
  if (!error) return loadModule(compilation, path, loc);
  // What the compiler lacks must not turn into `false`.
  throw error.code === 'not-implemented' || error.code === 'limit'
    ? new Unsupported(error)
    : new CompileError([{ ...error, notes: [] }]);
}

export function packageNamed(scope: Scope, path: readonly string[], loc: Location): PackageSymbol {
  const { packages } = scope.compilation;
  const key = path.join('.');
  const symbol = packages.get(key) ?? { kind: 'package', ...symbolBase(path.at(-1) ?? '', loc, scope), path };
  packages.set(key, symbol);
  return symbol;
}

/** A declaration of the runtime that the compiler itself relies on. */
export function runtimeSymbol(scope: Scope, moduleName: string, name: string, loc: Location): Sym {
  const module = loadModule(scope.compilation, moduleName.split('.'), loc);
  return (
    searchMember(module, name, module.scope) ??
    fail('runtime-mismatch', loc, `this needs \`${moduleName}.${name}\`, which is missing`)
  );
}

export function objectClass(scope: Scope, name: string, loc: Location): AggregateSymbol {
  const symbol = runtimeSymbol(scope, 'object', name, loc);
  return symbol.kind === 'aggregate' ? symbol : fail('runtime-mismatch', loc, `\`object.${name}\` must be a class`);
}
