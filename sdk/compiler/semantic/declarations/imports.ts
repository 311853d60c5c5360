// Import declarations. A module is read only when a name is looked for in it.

import { createAlias, NO_ATTRIBUTES, symbolBase } from '../../model/create.ts';
import type { Scope } from '../../model/scope.ts';
import type { Attributes, MemberTable, ModuleSymbol } from '../../model/symbols.ts';
import type { Entity } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { noteName, noteUse } from '../checks/deprecations.ts';
import { entityOfSymbol } from '../expressions/symbols.ts';
import { isVisible } from '../names/access.ts';
import { suggestion } from '../names/lookup.ts';
import { innerScope, searchMember } from '../names/members.ts';
import { loadModule, loadModuleOnTrial, packageNamed } from '../names/modules.ts';
import { enclosingInstance } from '../templates/instantiate.ts';
import { addSymbol, type Destination } from './declare.ts';

export function declareImplicitImports(module: ModuleSymbol): void {
  const { compilation, table } = module.scope;
  const load = (): ModuleSymbol => loadModule(compilation, ['object'], module.loc);
  table.imports.push({ attributes: NO_ATTRIBUTES, path: ['object'], open: true, load });
  table.imports.push({ attributes: NO_ATTRIBUTES, path: module.path, open: false, load: () => module });
}

function importedName(module: ModuleSymbol, { name, loc }: Syntax.ImportBinding, scope: Scope): Entity {
  const symbol = searchMember(module, name, scope);
  const where = `module \`${module.path.join('.')}\``;
  if (!symbol)
    fail(
      'no-such-member',
      loc,
      `${where} has no \`${name}\`${suggestion(name, innerScope(module).table.symbols.keys())}`,
    );
  if (!isVisible(symbol, scope)) fail('not-visible', loc, `\`${name}\` of ${where} is not visible from here`);
  noteName(symbol, loc, scope);
  return entityOfSymbol(symbol, loc, scope, true);
}

function declarePackage(table: MemberTable, syntax: Syntax.ImportDeclaration, scope: Scope): void {
  const [root = ''] = syntax.path;
  const earlier = table.symbols.get(root)?.[0];
  if (!earlier) table.symbols.set(root, [packageNamed(scope, [root], syntax.loc)]);
}

export function declareImport(syntax: Syntax.ImportDeclaration, scope: Scope, attributes: Attributes, to: Destination) {
  const { path, alias, bindings, loc } = syntax;
  let module: ModuleSymbol | undefined;
  const load = (): ModuleSymbol => {
    module ??= (scope.speculative ? loadModuleOnTrial : loadModule)(scope.compilation, path, loc);
    // What a template imports is a need of the module that instantiates it.
    let user = scope;
    for (let instance = enclosingInstance(user); instance && !instance.mixin; instance = enclosingInstance(user))
      user = instance.requestedFrom;
    if (module !== user.module) user.module.imported.add(module);
    return module;
  };
  // A library's local import is read only if something in it is used.
  if (!scope.module.library || scope.speculative || scope.owner.kind === 'module')
    to.items.push({ kind: 'check', run: () => (attributes.deprecated ? load() : noteUse(load(), loc, scope)) });
  if (alias) {
    const target = (): Entity => ({ kind: 'symbol', loc, symbol: load() });
    addSymbol(createAlias(symbolBase(alias, loc, scope, attributes), 'import', target), to);
  } else if (bindings.length === 0) {
    to.table.imports.push({ attributes, path, open: !attributes.storage.has('static'), load });
    declarePackage(to.table, syntax, scope);
  }
  for (const binding of bindings) {
    const base = symbolBase(binding.alias ?? binding.name, binding.loc, scope, attributes);
    addSymbol(
      createAlias(base, 'import', () => importedName(load(), binding, base.scope)),
      to,
    );
  }
}
