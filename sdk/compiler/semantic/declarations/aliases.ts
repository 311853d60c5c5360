// Alias declarations and alias assignment.

import { createAlias, symbolBase } from '../../model/create.ts';
import { quoted } from '../../model/print.ts';
import { modOfStorage, qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { AliasSymbol, Attributes } from '../../model/symbols.ts';
import { type Entity, isValue } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { resolveSymbolic } from '../expressions/resolve.ts';
import { detached } from '../expressions/symbols.ts';
import { lookup, undefinedIdentifier } from '../names/lookup.ts';
import { markAliasedLocals } from '../templates/arguments.ts';
import { applyAttributes } from './attributes.ts';
import { withDeclarationAttributes } from './functions.ts';

/** Attributes reach only a function type that is spelled out in this very declaration. */
export function applyToSpelledFunction(type: Type, syntax: Syntax.Expression, attributes: Attributes): Type {
  if (syntax.kind === 'functionType') {
    if (type.kind === 'function') return withDeclarationAttributes(type, attributes);
    if ((type.kind === 'pointer' || type.kind === 'delegate') && type.next.kind === 'function') {
      return { ...type, next: withDeclarationAttributes(type.next, attributes) };
    }
  }
  const inner = syntax.kind === 'index' ? syntax.base : syntax.kind === 'pointerType' ? syntax.target : undefined;
  if (inner && (type.kind === 'pointer' || type.kind === 'slice' || type.kind === 'array')) {
    return { ...type, next: applyToSpelledFunction(type.next, inner, attributes) };
  }
  return syntax.kind === 'qualifiedType' ? applyToSpelledFunction(type, syntax.type, attributes) : type;
}

function resolveTarget(syntax: Syntax.Expression, scope: Scope, attributes: Attributes): Entity {
  const target = resolveSymbolic(syntax, scope);
  if (target.kind === 'type') {
    const type = applyToSpelledFunction(target.type, syntax, attributes);
    const mod = modOfStorage(attributes.storage);
    return {
      kind: 'type',
      loc: target.loc,
      type: type.kind === 'function' ? { ...type, thisMod: type.thisMod | mod } : qualify(type, mod),
    };
  }
  if (
    isValue(target) &&
    !['identifier', 'member', 'index', 'traits', 'functionLiteral', 'mixin', 'this'].includes(syntax.kind)
  ) {
    // No D file shows this: an earlier check refuses every known way here.
    fail('bad-alias', syntax.loc, `cannot alias the expression ${quoted(target)}`);
  }
  markAliasedLocals(target, scope);
  return detached(target);
}

export function declareAlias(syntax: Syntax.AliasDeclaration, scope: Scope, outer: Attributes): AliasSymbol {
  const attributes = applyAttributes(outer, syntax.attributes, scope);
  // The qualifiers of a `const struct` are not those of the aliases inside it.
  const own = scope.owner.kind === 'aggregate' && modOfStorage(scope.owner.attributes.storage) !== 0;
  const effective = own ? applyAttributes({ ...outer, storage: new Set() }, syntax.attributes, scope) : attributes;
  const base = symbolBase(syntax.name, syntax.loc, scope, attributes);
  return createAlias(base, 'declaration', () => resolveTarget(syntax.target, base.scope, effective));
}

export function aliasTarget(alias: AliasSymbol): Entity {
  return alias.target.get(alias, alias.resolve);
}

export function assignAlias(syntax: Syntax.Declaration & { kind: 'aliasAssign' }, scope: Scope): void {
  const { name, loc } = syntax;
  const { symbol } = lookup(scope, name) ?? undefinedIdentifier(scope, name, loc);
  if (symbol.kind !== 'alias' || symbol.origin !== 'declaration') fail('bad-alias', loc, `\`${name}\` is not an alias`);
  if (symbol.scope.owner !== scope.owner || scope.owner.kind !== 'instance') {
    fail('bad-alias', loc, `alias \`${name}\` can be assigned only in the template that declares it`);
  }
  symbol.target.set(resolveTarget(syntax.target, scope, symbol.attributes));
}
