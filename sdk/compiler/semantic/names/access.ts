// Visibility: who may name a symbol.

import { declaringAggregate, parentOf } from '../../model/nesting.ts';
import type { Scope } from '../../model/scope.ts';
import type { Attributes, ModuleSymbol, Sym } from '../../model/symbols.ts';
import type { Visibility } from '../../syntax/tree.ts';
import { isDerivedFrom } from '../declarations/classes.ts';

export function visibilityOf(symbol: Sym): Visibility {
  return symbol.attributes.visibility ?? (symbol.kind === 'alias' && symbol.origin === 'import' ? 'private' : 'public');
}

function packageOf(module: ModuleSymbol): readonly string[] {
  return /(^|[\\/])package\.di?$/.test(module.syntax.file.path) ? module.path : module.path.slice(0, -1);
}

export function sharesPackage(attributes: Attributes, home: ModuleSymbol, user: ModuleSymbol): boolean {
  const path = attributes.packageName ?? packageOf(home);
  return path.length > 0 && path.every((name, i) => user.path[i] === name);
}

export function isVisible(symbol: Sym, from: Scope): boolean {
  if (symbol.kind === 'overloads') return symbol.members.some((member) => isVisible(member, from));
  const visibility = visibilityOf(symbol);
  if (visibility === 'public' || visibility === 'export') return true;
  if (symbol.scope.module === from.module) return true;
  if (from.seesPrivate) return true;
  if (visibility === 'package') return sharesPackage(symbol.attributes, symbol.scope.module, from.module);
  const home = visibility === 'protected' ? declaringAggregate(symbol) : undefined;
  for (let user: Sym | undefined = from.owner; home && user; user = parentOf(user)) {
    if (user.kind === 'aggregate' && isDerivedFrom(user, home)) return true;
  }
  return false;
}
