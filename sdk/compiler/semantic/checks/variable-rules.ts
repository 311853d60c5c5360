// Which storage classes and types a variable or field may have.

import { baseOf, calledType, innermostElement, isVoid, sameUnqualified } from '../../model/classify.ts';
import { declaringAggregate, enclosingFunction, isInstantiated, parentOf, thisAggregate } from '../../model/nesting.ts';
import { quoted } from '../../model/print.ts';
import { hasInout, isMutable } from '../../model/qualifiers.ts';
import type { FunctionSymbol, Sym, VariableSymbol } from '../../model/symbols.ts';
import { INOUT, isByReference, SHARED, type Type } from '../../model/types.ts';
import { signatureOf } from '../declarations/functions.ts';
import { declaredFields, fieldsOverlap, layoutOf } from '../declarations/layout.ts';
import { hasInitializer, isExternVariable, variableType } from '../declarations/variables.ts';
import { visibilityOf } from '../names/access.ts';
import { overloadsOf, searchAggregate } from '../names/members.ts';
import { refuse } from './problems.ts';
import { methodsNamed } from './shared-questions.ts';

export function isOpaque(type: Type): boolean {
  if (type.kind === 'enum') return !type.symbol.syntax.members && !type.symbol.syntax.base;
  if (type.kind === 'array') return isOpaque(type.next);
  return type.kind === 'struct' && !type.symbol.syntax.members;
}

export function isScopeClass(type: Type): boolean {
  return type.kind === 'class' && type.symbol.attributes.storage.has('scope');
}

function validateStorage(variable: VariableSymbol): void {
  const { role, scope } = variable;
  const { storage } = variable.attributes;
  // Those of a block around it are meant for the functions there: `final { int x; }`.
  const own = role === 'manifest' && !variable.syntax?.type ? [] : (variable.syntax?.ownStorage ?? []);
  if (own.includes('final'))
    refuse('invalid-declaration', variable, 'cannot be `final`; use `const` to keep it from changing');
  for (const name of ['abstract', 'override', 'synchronized'] as const) {
    if (own.includes(name)) refuse('invalid-declaration', variable, `cannot be \`${name}\``);
  }
  if (scope.owner.kind === 'function') {
    for (const name of ['static', 'extern', '__gshared', 'enum'] as const) {
      if (storage.has(name) && storage.has('scope'))
        refuse('invalid-declaration', variable, `cannot be both \`scope\` and \`${name}\``);
    }
  }
  if (role === 'field' && storage.has('scope'))
    refuse('invalid-declaration', variable, 'is a field, so it cannot be `scope`');
  if ((role === 'field' || role === 'global') && storage.has('ref') && !calledType(variableType(variable))) {
    refuse('invalid-declaration', variable, 'cannot be `ref`: only parameters and local variables can');
  }
  if (isExternVariable(variable) && variable.syntax?.initializer) {
    if (variable.syntax.initializer.kind !== 'voidInitializer')
      refuse('invalid-declaration', variable, 'is `extern`, so it cannot have an initialiser');
  }
}

function seesInout(variable: VariableSymbol): boolean {
  for (let owner: Sym | undefined = variable.scope.owner; owner; owner = parentOf(owner)) {
    if (owner.kind !== 'function') continue;
    const type = owner.signature.peek();
    if (!type || type.thisMod & INOUT) return true;
    if (type.parameters.some((parameter) => hasInout(parameter.type))) return true;
  }
  return false;
}

/** An associative array finds a struct key by its `opEquals` and `toHash`, so they must agree. */
function validateKey(variable: VariableSymbol, key: Type): void {
  if (key.kind !== 'struct' || !key.symbol.syntax.members) return;
  const equality = methodsNamed(key.symbol, 'opEquals').filter((fn) =>
    signatureOf(fn).parameters.some((parameter) => sameUnqualified(parameter.type, key)),
  );
  const needsMutable = (fn: FunctionSymbol): boolean =>
    thisAggregate(fn) !== undefined && signatureOf(fn).thisMod === 0;
  const found = searchAggregate(key.symbol, 'opEquals');
  if (!found || equality.length < overloadsOf(found).length) return;
  if (equality.every(needsMutable))
    refuse('invalid-declaration', variable, `has keys of type ${quoted(key)}, whose \`opEquals\` is not \`const\``);
  if (!searchAggregate(key.symbol, 'toHash') && variable.role !== 'field') {
    refuse(
      'invalid-declaration',
      variable,
      `has keys of type ${quoted(key)}, which defines \`opEquals\` but no \`toHash\``,
    );
  }
}

export function validateSize(variable: VariableSymbol, type: Type): void {
  const { role, attributes } = variable;
  if (isVoid(type)) refuse('invalid-declaration', variable, 'cannot be of type `void`');
  if (type.kind === 'function')
    refuse('invalid-declaration', variable, 'cannot be of a function type; use a function pointer');
  const hasStorage = !isExternVariable(variable) && !isByReference(attributes);
  if (hasStorage && role !== 'manifest' && isOpaque(type))
    refuse('invalid-declaration', variable, `has the opaque type ${quoted(type)}`);
}

function validateType(variable: VariableSymbol): void {
  const { role, syntax, attributes } = variable;
  const type = variableType(variable);
  validateSize(variable, type);
  if (
    role === 'local' &&
    syntax &&
    !syntax.initializer &&
    isVoid(innermostElement(type)) &&
    !(type.kind === 'array' && type.length === 0)
  ) {
    refuse('bad-initializer', variable, `needs an initialiser, such as \`= void\`: ${quoted(type)} has no default`);
  }
  if (hasInout(type) && (role === 'field' || role === 'global')) {
    refuse('invalid-declaration', variable, 'cannot be `inout`: only parameters and local variables can');
  }
  if (hasInout(type) && role === 'local' && syntax?.type && !isInstantiated(variable) && !seesInout(variable)) {
    refuse('invalid-declaration', variable, 'cannot be `inout` outside a function that has an `inout` parameter');
  }
  if (isScopeClass(type) && syntax && !attributes.storage.has('scope')) {
    refuse(
      'invalid-declaration',
      variable,
      `must be a \`scope\` local variable, as ${quoted(type)} is a \`scope\` class`,
    );
  }
  if (type.kind === 'assoc' && syntax?.type) validateKey(variable, type.key);
}

function validateInitializer(variable: VariableSymbol): void {
  const { role, syntax, attributes } = variable;
  const type = baseOf(variableType(variable));
  const isObject = type.kind === 'class' || (type.kind === 'pointer' && type.next.kind === 'struct');
  if (syntax?.initializer?.kind !== 'new' || !isObject) return;
  if (role === 'manifest')
    refuse(
      'invalid-declaration',
      variable,
      'is a manifest constant, so it cannot refer to an object; use `static const`',
    );
  const isThreadLocal = role === 'global' && !attributes.storage.has('__gshared') && !(type.mod & SHARED);
  if (isThreadLocal && isMutable(type) && (type.kind === 'class' || isMutable(type.next))) {
    refuse(
      'invalid-declaration',
      variable,
      'is thread-local, so it cannot start out as a mutable object; use `__gshared` or `static this()`',
    );
  }
}

function validateField(variable: VariableSymbol): void {
  const home = declaringAggregate(variable);
  const [first] = home?.keyword === 'union' && hasInitializer(variable) ? declaredFields(home) : [];
  const field = first && home && layoutOf(home).byVariable.get(variable);
  if (first && field && first.variable.syntax?.initializer === undefined && fieldsOverlap(first, field)) {
    refuse(
      'invalid-declaration',
      variable,
      `has a default value, so it must come before \`${first.variable.name}\` in the union`,
    );
  }
  if (home?.keyword === 'interface')
    refuse('invalid-declaration', variable, 'is a field, and an interface cannot have any');
  const isExposed = ['public', 'export'].includes(visibilityOf(variable));
  if (home?.keyword === 'class' && home.attributes.storage.has('synchronized') && isExposed) {
    refuse('invalid-declaration', variable, 'is a field of a `synchronized` class, so it cannot be public');
  }
}

export function validateVariable(variable: VariableSymbol): void {
  const { name, role } = variable;
  if (role === 'parameter' || role === 'temporary') return;
  if (name === '__ctor' && !enclosingFunction(variable.scope))
    refuse('invalid-declaration', variable, 'has a name that is reserved for constructors');
  validateStorage(variable);
  validateType(variable);
  validateInitializer(variable);
  if (role === 'field') validateField(variable);
}
