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

let traits: ReadonlyMap<string, TraitTable[string]> | undefined;

export function resolveTraits(syntax: Syntax.Traits, scope: Scope, symbolic: boolean): Entity {
  // Built on first use: the files of this stage import each other in cycles.
  traits ??= new Map(
    Object.entries({
      compiles,
      isSame,
      ...typeTraits,
      ...symbolTraits,
      ...functionTraits,
      ...memberTraits,
      ...targetTraits,
    }),
  );
  const { name, loc } = syntax;
  const trait = traits.get(name) ?? fail(loc, `there is no trait \`${name}\`${suggestion(name, traits.keys())}`);
  return trait(new Query(syntax, name === 'isDeprecated' ? withoutDeprecations(scope) : scope, symbolic));
}
