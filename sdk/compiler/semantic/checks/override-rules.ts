// The rules of `abstract`, `final` and `override`.

import { sameParameters } from '../../model/classify.ts';
import { outsideMixins, thisAggregate } from '../../model/nesting.ts';
import { qualifiedName, quoted } from '../../model/print.ts';
import type { AggregateSymbol, FunctionSymbol } from '../../model/symbols.ts';
import type { FunctionType } from '../../model/types.ts';
import { basesOf, isFinalFunction, overriddenBy } from '../declarations/classes.ts';
import { hasBody, infersReturnType, writtenSignature } from '../declarations/functions.ts';
import { visibilityOf } from '../names/access.ts';
import { returnsCovariantly } from '../types/convertible.ts';
import { refuse } from './problems.ts';
import { directBases, isClassOrInterface, methodsNamed } from './shared-questions.ts';

/** Why the function has no place in a vtable. */
function whyNotVirtual(fn: FunctionSymbol): string | undefined {
  if (!isClassOrInterface(outsideMixins(fn.scope.owner))) return 'no member of a class';
  if (!thisAggregate(fn)) return '`static`';
  const visibility = visibilityOf(fn);
  return visibility === 'private' || visibility === 'package' ? `\`${visibility}\`` : undefined;
}

function hiddenFinal(fn: FunctionSymbol, type: FunctionType, home: AggregateSymbol): FunctionSymbol | undefined {
  return directBases(home)
    .flatMap((base) => methodsNamed(base, fn.name))
    .find((method) => {
      if (!isFinalFunction(method) || whyNotVirtual(method) !== undefined) return false;
      const other = writtenSignature(method);
      if (other.thisMod !== type.thisMod || other.linkage !== type.linkage || !sameParameters(type, other))
        return false;
      return infersReturnType(fn) || infersReturnType(method) || returnsCovariantly(type, other);
    });
}

function standsInFor(type: FunctionType, method: FunctionSymbol): boolean {
  const expected = writtenSignature(method);
  return type.linkage === expected.linkage && (infersReturnType(method) || returnsCovariantly(type, expected));
}

function validateOverride(fn: FunctionSymbol, type: FunctionType, method: FunctionSymbol): void {
  const name = `\`${qualifiedName(method)}\``;
  const expected = writtenSignature(method);
  const isOverride = fn.attributes.storage.has('override');
  const isOfClass = thisAggregate(method)?.keyword === 'class';
  if (infersReturnType(fn)) refuse('inheritance', fn, `overrides ${name}, so its return type cannot be inferred`);
  if (isOfClass && !isOverride && !method.attributes.storage.has('@future')) {
    refuse('inheritance', fn, `overrides ${name}, so it needs \`override\``);
  }
  const returnsMore = type.parameters.some(
    ({ storage }, i) => storage.has('return') && storage.has('ref') && !expected.parameters[i]?.storage.has('return'),
  );
  if (returnsMore) refuse('inheritance', fn, `has a \`return\` parameter where ${name} has none`);
  if (fn.syntax.preconditions.length > 0 && hasBody(method) && method.syntax.preconditions.length === 0) {
    refuse('inheritance', fn, `cannot have an \`in\` contract, as ${name}, which it overrides, accepts everything`);
  }
}

export function validateOverriding(fn: FunctionSymbol, type: FunctionType): void {
  const { storage } = fn.attributes;
  // A template is never virtual, and the attributes of a block around it are not meant for it.
  if (outsideMixins(fn.scope.owner).kind === 'instance') return;
  const obstacle = whyNotVirtual(fn);
  for (const name of obstacle === undefined ? [] : (['abstract', 'override'] as const)) {
    if (storage.has(name)) refuse('inheritance', fn, `is ${obstacle}, so it is not virtual and cannot be \`${name}\``);
  }
  const home = thisAggregate(fn);
  if (obstacle !== undefined || !home) return;
  if (storage.has('abstract') && storage.has('final'))
    refuse('inheritance', fn, 'cannot be both `final` and `abstract`');
  if (home.keyword === 'interface' && hasBody(fn) && !isFinalFunction(fn)) {
    refuse('inheritance', fn, 'is in an interface, so it can have a body only if it is `final` or `static`');
  }
  const final = hiddenFinal(fn, type, home);
  if (final) refuse('inheritance', fn, `cannot override \`${qualifiedName(final)}\`, which is \`final\``);
  const candidates = overriddenBy(fn);
  const overridden = candidates.filter((method) => infersReturnType(fn) || standsInFor(type, method));
  for (const method of overridden) validateOverride(fn, type, method);
  if (!storage.has('override') || overridden.length > 0 || isShadowedMixin(fn, home)) return;
  const { base } = basesOf(home);
  const [similar] = [...candidates, ...(base ? methodsNamed(base, fn.name) : [])];
  const hint = similar ? `; \`${qualifiedName(similar)}\` is ${quoted(writtenSignature(similar))}` : '';
  refuse('inheritance', fn, `is marked \`override\` but overrides nothing${hint}`);
}

/** The class's own method takes the slot that a mixed-in one would have. */
function isShadowedMixin(fn: FunctionSymbol, home: AggregateSymbol): boolean {
  return (
    fn.scope.owner !== home &&
    methodsNamed(home, fn.name).some((other) => other !== fn && overriddenBy(other).length > 0)
  );
}
