// Which attributes, parameters and results a function may have, and where a special member may stand.

import { attributeKey, baseOf, basicName, innermostElement, isVoid, sameParameters } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { contextOf, declaringAggregate, isInstantiated, outsideMixins, thisAggregate } from '../../model/nesting.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { isMutable, modConverts } from '../../model/qualifiers.ts';
import type { FunctionRole, FunctionSymbol } from '../../model/symbols.ts';
import { CONST, type FunctionType, isByReference, type Parameter, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import type { StorageClass } from '../../syntax/tree.ts';
import { cppNamespacesOf, findPragma } from '../declarations/attributes.ts';
import { hasBody, infersReturnType, signatureOf, writtenSignature } from '../declarations/functions.ts';
import { isDisabled } from '../declarations/special-members.ts';
import { freshValue } from '../expressions/defaults.ts';
import { isDMain } from '../types/mangle.ts';
import { validateOverriding } from './override-rules.ts';
import { refuse } from './problems.ts';
import { isClassOrInterface } from './shared-questions.ts';
import { isOpaque, isScopeClass } from './variable-rules.ts';

/** What may declare each special member. */
const HOMES = new Map<FunctionRole, readonly string[]>([
  ['constructor', ['struct', 'union', 'class']],
  ['destructor', ['struct', 'class']],
  ['invariant', ['struct', 'class', 'interface']],
  ['postblit', ['struct']],
  ['allocator', ['struct', 'union', 'class']],
]);

function validateSpecialMember(fn: FunctionSymbol): void {
  const { role, syntax, loc } = fn;
  const homes = HOMES.get(role);
  if (!homes) return;
  const home = declaringAggregate(fn);
  if (!home || !homes.includes(home.keyword))
    fail('invalid-declaration', loc, `only a ${homes.join(' or ')} can have this ${role}`);
  if (role !== 'constructor' || home.keyword === 'class' || outsideMixins(fn.scope.owner) !== home) return;
  const { parameters, variadic } = writtenSignature(fn);
  if (parameters.length === 0 && variadic === 'none' && (!isDisabled(fn) || syntax.body)) {
    fail(
      'constructor',
      loc,
      `a ${home.keyword} cannot have a default constructor; it can only forbid one, with \`@disable this();\``,
    );
  }
  if (parameters[0]?.defaultValue && parameters.every((parameter) => parameter.defaultValue)) {
    fail(
      'constructor',
      loc,
      `a ${home.keyword} cannot have a default constructor, so one parameter must be without a default`,
    );
  }
}

function validateAttributes(fn: FunctionSymbol, type: FunctionType): void {
  const { syntax, role } = fn;
  const { storage } = fn.attributes;
  if (role !== 'function') return;
  // Those before the declaration may come from a block that is meant for other members.
  const written = syntax.attributes.flatMap((attribute) => (attribute.kind === 'storage' ? [attribute.name] : []));
  const ofThis: StorageClass[] = ['const', 'immutable', 'inout', 'shared', 'return', 'scope'];
  const misplaced = contextOf(fn) ? undefined : ofThis.find((name) => written.includes(name));
  if (misplaced) refuse('invalid-declaration', fn, `has no \`this\` for \`${misplaced}\` to apply to`);
  if (storage.has('auto') && syntax.returnType && !storage.has('ref')) {
    refuse('invalid-declaration', fn, 'has a return type, so `auto` means nothing');
  }
  if (storage.has('synchronized') && !isClassOrInterface(declaringAggregate(fn)) && thisAggregate(fn)) {
    refuse('invalid-declaration', fn, 'is `synchronized`, which only a member of a class can be');
  }
  if (type.property && type.parameters.length > 2 && !isInstantiated(fn)) {
    refuse('invalid-declaration', fn, 'is a `@property`, so it can have at most two parameters');
  }
}

function validateParameter(fn: FunctionSymbol, parameter: Parameter, isVariadic: boolean): void {
  const { type, storage } = parameter;
  const reject = (reason: string): never =>
    fail(
      'bad-parameter',
      parameter.loc ?? fn.loc,
      `parameter ${parameter.name ? `\`${parameter.name}\` ` : ''}${reason}`,
    );
  if (storage.has('lazy') && isDMain(fn)) reject('of `main` cannot be `lazy`');
  if (storage.has('final')) reject('cannot be `final`; use `const` to keep it from changing');
  if (!isByReference(parameter) && isOpaque(type)) reject(`cannot take the opaque type ${quoted(type)} by value`);
  if (isVariadic && storage.has('return') && (type.kind === 'slice' || type.kind === 'class')) {
    reject("is variadic, so it lives on the caller's stack and cannot be `return`");
  }
  if (isVariadic && storage.has('out')) reject('is variadic, so it cannot be `out`');
  if (!storage.has('out')) return;
  if (!isMutable(type)) reject(`is \`out\`, so it cannot be of type ${quoted(type)}`);
  if (type.kind === 'array' && type.length === 0 && hasBody(fn)) reject('is `out`, so it cannot be an empty array');
  const element = innermostElement(type);
  if (element.kind === 'struct' && !isOpaque(element)) freshValue(type, parameter.loc ?? fn.loc, fn.scope);
}

function validateParameters(fn: FunctionSymbol, { parameters, variadic }: FunctionType): void {
  const names = new Set<string>();
  let hasDefaults = false;
  parameters.forEach((parameter, i) => {
    const { name, loc = fn.loc } = parameter;
    const isVariadic = variadic === 'typesafe' && i === parameters.length - 1;
    validateParameter(fn, parameter, isVariadic);
    if (name !== undefined && hasBody(fn) && names.has(name) && fn.syntax.parameters.length === parameters.length) {
      fail('duplicate-definition', loc, `there is already a parameter \`${name}\``);
    }
    if (name !== undefined) names.add(name);
    if (hasDefaults && !parameter.defaultValue && !isVariadic && !isInstantiated(fn)) {
      fail('bad-parameter', loc, 'this parameter needs a default argument, as an earlier one has one');
    }
    hasDefaults ||= parameter.defaultValue !== undefined;
  });
}

function validateResult(fn: FunctionSymbol, { next, ref }: FunctionType): void {
  if (infersReturnType(fn)) {
    if (!hasBody(fn) && !isDisabled(fn)) refuse('invalid-declaration', fn, 'has no body to infer its return type from');
    return;
  }
  if (fn.role === 'constructor') return;
  if (next.kind === 'function') refuse('invalid-declaration', fn, 'cannot return a function; use a function pointer');
  if (!ref && isOpaque(next))
    refuse('invalid-declaration', fn, `cannot return the opaque type ${quoted(next)} by value`);
  if (isScopeClass(next)) refuse('invalid-declaration', fn, `cannot return the \`scope\` class ${quoted(next)}`);
}

export function refuseNamedResult(fn: FunctionSymbol, { loc }: Syntax.Contract): never {
  return fail('invalid-declaration', loc, `${describeSymbol(fn)} returns nothing for its \`out\` contract to name`);
}

function validateContracts(fn: FunctionSymbol, type: FunctionType): void {
  const { preconditions, postconditions } = fn.syntax;
  const named = postconditions.find((contract) => contract.resultName !== undefined);
  if (named && !infersReturnType(fn) && isVoid(type.next)) refuseNamedResult(fn, named);
  if (hasBody(fn) || preconditions.length + postconditions.length === 0) return;
  const home = thisAggregate(fn);
  const isAbstract = [fn, home].some((symbol) => symbol?.attributes.storage.has('abstract'));
  if (!isAbstract && !isClassOrInterface(home)) refuse('invalid-declaration', fn, 'has contracts, so it needs a body');
}

function isCharacters(type: Type, holder: 'slice' | 'pointer'): boolean {
  return type.kind === holder && basicName(type.next) === 'char' && modConverts(type.next.mod, CONST);
}

function validateMain(fn: FunctionSymbol, { next, parameters, variadic }: FunctionType): void {
  const [first, ...others] = parameters;
  const taken = first && baseOf(first.type);
  const isArguments = taken?.kind === 'slice' && isCharacters(taken.next, 'slice');
  if (variadic !== 'none' || others.length > 0 || (first && (!isArguments || isByReference(first)))) {
    fail('bad-main', fn.loc, '`main` takes either no parameter or one `string[]`');
  }
  if (!infersReturnType(fn) && !isVoid(next) && basicName(next) !== 'int' && next.kind !== 'noreturn') {
    fail('bad-main', fn.loc, `\`main\` must return \`int\`, \`void\` or \`noreturn\`, not ${quoted(next)}`);
  }
}

function validatePragmas(fn: FunctionSymbol, type: FunctionType): void {
  const { parameters, variadic, linkage } = type;
  for (const name of ['printf', 'scanf']) {
    if (!findPragma(fn, name)) continue;
    const format = parameters.at(variadic === 'none' ? -2 : -1)?.type;
    const isFormat = format?.kind === 'pointer' && isCharacters(format, 'pointer') && format.next.mod === CONST;
    if (isFormat && variadic !== 'typesafe' && (linkage === 'C' || linkage === 'C++')) continue;
    const shape = 'a `const(char)*` format followed by `...` or a `va_list`';
    refuse('pragma', fn, `has \`pragma(${name})\`, so it must be \`extern(C)\` and end in ${shape}`);
  }
  for (const name of ['crt_constructor', 'crt_destructor']) {
    if (!findPragma(fn, name) || (parameters.length === 0 && isVoid(type.next) && !contextOf(fn))) continue;
    refuse('pragma', fn, `has \`pragma(${name})\`, so it must be static, take nothing and return \`void\``);
  }
}

/** Whether two definitions of one name would be the same function. */
function collides(fn: FunctionSymbol, other: FunctionSymbol): boolean {
  if (other.role !== fn.role || !hasBody(other) || other.scope.owner !== fn.scope.owner) return false;
  const [a, b] = [writtenSignature(fn), speculate(() => writtenSignature(other))];
  if (
    !b ||
    a.linkage !== b.linkage ||
    attributeKey(a) !== attributeKey(b) ||
    a.live !== b.live ||
    !sameParameters(a, b)
  )
    return false;
  if (a.parameters.some((parameter, i) => parameter.storage.has('in') !== b.parameters[i]?.storage.has('in')))
    return false;
  if (thisAggregate(fn) !== thisAggregate(other) || findPragma(fn, 'mangle') || findPragma(other, 'mangle'))
    return false;
  return cppNamespacesOf(fn).join() === cppNamespacesOf(other).join();
}

function validateOverloads(fn: FunctionSymbol): void {
  if (!hasBody(fn) || (fn.role !== 'function' && fn.role !== 'constructor')) return;
  const namesakes = fn.scope.table.symbols.get(fn.name) ?? [];
  for (const other of namesakes.slice(0, Math.max(namesakes.indexOf(fn), 0))) {
    if (other.kind !== 'function' || !collides(fn, other)) continue;
    const notes = [{ message: 'the other one is here', loc: other.loc }];
    fail('duplicate-definition', fn.loc, `${describeSymbol(fn)} is already defined with these parameters`, notes);
  }
}

export function validateFunction(fn: FunctionSymbol): void {
  const type = signatureOf(fn);
  validateSpecialMember(fn);
  validateAttributes(fn, type);
  validateParameters(fn, type);
  validateResult(fn, type);
  validateContracts(fn, type);
  if (isDMain(fn)) validateMain(fn, type);
  if (fn.role === 'function') {
    validatePragmas(fn, type);
    validateOverriding(fn, type);
  }
  validateOverloads(fn);
}
