// `__traits`: finds the trait by its name and runs it.

import { type Scope, withoutDeprecations } from '../../model/scope.ts';
import type { Entity } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { suggestion } from '../names/lookup.ts';
import { compiles } from './compiles.ts';
import { functionTraits } from './function-traits.ts';
import { isSame } from './is-same.ts';
import { memberTraits } from './member-traits.ts';
import { Query, type TraitTable } from './query.ts';
import { symbolTraits } from './symbol-traits.ts';
import { targetTraits } from './target-traits.ts';
import { typeTraits } from './type-traits.ts';

/** A function, since the files of this stage import each other in cycles, and so are not ready while this one loads. */
function traitTables(): TraitTable[] {
  return [{ compiles, isSame }, typeTraits, symbolTraits, functionTraits, memberTraits, targetTraits];
}

export function resolveTraits(syntax: Syntax.Traits, scope: Scope, symbolic: boolean): Entity {
  const { name, loc } = syntax;
  const tables = traitTables();
  const trait =
    tables.find((table) => Object.hasOwn(table, name))?.[name] ??
    fail('trait', loc, `there is no trait \`${name}\`${suggestion(name, tables.flatMap(Object.keys))}`);
  return trait(new Query(syntax, name === 'isDeprecated' ? withoutDeprecations(scope) : scope, symbolic));
}
