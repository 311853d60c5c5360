// The rules on a struct or class as a whole: what it inherits, and which members go together.

import { sameParameters } from '../../model/classify.ts';
import { thisAggregate } from '../../model/nesting.ts';
import { printParameters, qualifiedName, quoted } from '../../model/print.ts';
import { speculativeScope } from '../../model/scope.ts';
import type { AggregateSymbol, FunctionSymbol, Sym } from '../../model/symbols.ts';
import { aggregateType, isByReference, Match } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import {
  basesOf,
  implementationOf,
  isAbstractClass,
  isCppClass,
  isFinalFunction,
  vtableOf,
} from '../declarations/classes.ts';
import { infersReturnType, writtenSignature } from '../declarations/functions.ts';
import {
  hasCopyConstructor,
  identityAssignment,
  isDisabled,
  membersWithRole,
  postblitOf,
} from '../declarations/special-members.ts';
import { aliasThisType } from '../expressions/alias-this.ts';
import { nearestConstructors } from '../expressions/allocation.ts';
import { matchCall } from '../expressions/arguments.ts';
import { constructorsOf } from '../expressions/construction.ts';
import { innerScope, overloadsOf, searchAggregate, searchTable } from '../names/members.ts';
import { directMatch, returnsCovariantly } from '../types/convertible.ts';
import { refuse } from './problems.ts';
import { methodsNamed } from './shared-questions.ts';

function validateBases(aggregate: AggregateSymbol): void {
  const { base, interfaces } = basesOf(aggregate);
  if (base?.attributes.storage.has('final'))
    refuse('inheritance', aggregate, `cannot inherit from \`${base.name}\`, which is \`final\``);
  if (base && isCppClass(aggregate) && !isCppClass(base)) {
    refuse('inheritance', aggregate, `is \`extern(C++)\`, so it cannot inherit from the D class \`${base.name}\``);
  }
  if (aggregate.keyword !== 'class' || !isCppClass(aggregate)) return;
  const foreign = interfaces.find((symbol) => !isCppClass(symbol));
  if (foreign)
    refuse('inheritance', aggregate, `is \`extern(C++)\`, so it cannot implement the D interface \`${foreign.name}\``);
  if (base && interfaces.length > 0 && vtableOf(base).length === 0) {
    refuse('inheritance', aggregate, `has interfaces, so its C++ base class \`${base.name}\` needs a virtual function`);
  }
}

function isImplemented(aggregate: AggregateSymbol, method: FunctionSymbol): boolean {
  const found = implementationOf(aggregate, method);
  if (!found) return false;
  if (infersReturnType(found) || infersReturnType(method)) return true;
  const expected = writtenSignature(method);
  // Overloads may differ in nothing but their result, each for another interface.
  return [found, ...methodsNamed(aggregate, method.name)].some((candidate) => {
    const type = writtenSignature(candidate);
    return type.linkage === expected.linkage && returnsCovariantly(type, expected);
  });
}

function validateImplementation(aggregate: AggregateSymbol, contract: AggregateSymbol): void {
  for (const method of vtableOf(contract)) {
    if (isFinalFunction(method) || isImplemented(aggregate, method)) continue;
    refuse(
      'inheritance',
      aggregate,
      `does not implement \`${qualifiedName(method)}${printParameters(writtenSignature(method))}\``,
    );
  }
  for (const inherited of basesOf(contract).interfaces.slice(1)) validateImplementation(aggregate, inherited);
}

/** Two mixins may bring the same method, but then neither can be the one that overrides. */
function validateMixedMethods(aggregate: AggregateSymbol): void {
  const { base, interfaces } = basesOf(aggregate);
  for (const inherited of [...(base ? [base] : []), ...interfaces].flatMap(vtableOf)) {
    const expected = writtenSignature(inherited);
    const rivals = methodsNamed(aggregate, inherited.name).filter((fn) => {
      if (thisAggregate(fn) !== aggregate || fn.scope.owner === aggregate) return false;
      const type = writtenSignature(fn);
      return type.thisMod === expected.thisMod && sameParameters(type, expected);
    });
    if (rivals.length > 1)
      refuse('invalid-declaration', aggregate, `mixes in more than one \`${inherited.name}\` that could override`);
  }
}

function takesItselfByValue(aggregate: AggregateSymbol, fn: FunctionSymbol): boolean {
  const [first, ...others] = writtenSignature(fn).parameters;
  if (!first || isByReference(first) || !others.every((other) => other.defaultValue)) return false;
  return (first.type.kind === 'struct' || first.type.kind === 'class') && first.type.symbol === aggregate;
}

function validateImplicitConstructor(aggregate: AggregateSymbol): void {
  const { base } = basesOf(aggregate);
  const symbol = constructorsOf(aggregate) ? undefined : nearestConstructors(base);
  const { loc } = aggregate;
  const site = { loc, scope: speculativeScope(innerScope(aggregate)), values: [] };
  const takesNothing = (fn: Sym): boolean =>
    fn.kind === 'function' ? !isDisabled(fn) && typeof matchCall(writtenSignature(fn), site) !== 'function' : true;
  if (symbol && !overloadsOf(symbol).some(takesNothing)) {
    refuse(
      'invalid-declaration',
      aggregate,
      `needs a constructor, because \`${base?.name}\` has none that takes no arguments`,
    );
  }
}

function validateAliasThis(aggregate: AggregateSymbol): void {
  const [written] = innerScope(aggregate).table.aliasThis;
  const own = aggregateType(aggregate);
  const standIn =
    written && searchAggregate(aggregate, written.name)?.kind === 'variable' ? aliasThisType(own) : undefined;
  if (standIn && directMatch(own, standIn) > Match.none)
    fail(
      'bad-alias',
      written.loc,
      `${quoted(own)} already converts to ${quoted(standIn)}, so \`alias this\` is never used`,
    );
}

function validateClass(aggregate: AggregateSymbol): void {
  validateBases(aggregate);
  if (aggregate.keyword !== 'class') return;
  const assignment = identityAssignment(aggregate, searchTable(innerScope(aggregate).table, 'opAssign'));
  if (assignment && !isDisabled(assignment)) {
    fail(
      'invalid-declaration',
      assignment.loc,
      `class \`${aggregate.name}\` cannot overload assignment from its own type: that always copies the reference`,
    );
  }
  validateMixedMethods(aggregate);
  validateImplicitConstructor(aggregate);
  if (isAbstractClass(aggregate)) return;
  for (const contract of basesOf(aggregate).interfaces) validateImplementation(aggregate, contract);
}

function validateStruct(aggregate: AggregateSymbol): void {
  const constructors = membersWithRole(aggregate, 'constructor');
  const hasRvalueConstructor = constructors.some((fn) => takesItselfByValue(aggregate, fn));
  if (hasRvalueConstructor && hasCopyConstructor(aggregateType(aggregate)) && !postblitOf(aggregate)) {
    refuse(
      'invalid-declaration',
      aggregate,
      'is copied by a copy constructor, so no other constructor can take it by value',
    );
  }
  const call = constructors.length > 0 ? searchAggregate(aggregate, 'opCall') : undefined;
  for (const fn of call ? overloadsOf(call) : []) {
    if (fn.kind !== 'function' || thisAggregate(fn) || fn.syntax.parameters.length > 0) continue;
    fail(
      'invalid-declaration',
      fn.loc,
      `the constructors of \`${aggregate.name}\` hide this \`static opCall\`, so it can never be called`,
    );
  }
}

function validateInvariants(aggregate: AggregateSymbol): void {
  const sharing = ({ attributes }: FunctionSymbol): string =>
    `${attributes.storage.has('shared')}${attributes.storage.has('synchronized')}`;
  const [first, ...others] = membersWithRole(aggregate, 'invariant');
  const odd = first && others.find((other) => sharing(other) !== sharing(first));
  if (odd)
    fail(
      'invalid-declaration',
      odd.loc,
      `the invariants of \`${aggregate.name}\` must agree on \`shared\` and \`synchronized\``,
    );
}

export function validateAggregate(aggregate: AggregateSymbol): void {
  if (aggregate.keyword === 'struct' || aggregate.keyword === 'union') validateStruct(aggregate);
  else validateClass(aggregate);
  validateInvariants(aggregate);
  validateAliasThis(aggregate);
}
