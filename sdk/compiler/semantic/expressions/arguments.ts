// How the arguments of a call fit a signature, and their conversion once it is chosen.

import {
  baseOf,
  basicName,
  elementOf,
  equivalent,
  isIntegral,
  isVoid,
  promoted,
  sameType,
} from '../../model/classify.ts';
import { present, speculate } from '../../model/memo.ts';
import { hasAddress, isLvalue, nullValue, repaint, sequence, subSlice } from '../../model/nodes.ts';
import { printType, quoted } from '../../model/print.ts';
import {
  hasInout,
  inoutMeaning,
  inoutMeaningOfMods,
  isMutable,
  mergeMods,
  substituteInout,
  substituteInoutMod,
} from '../../model/qualifiers.ts';
import { type Scope, withoutDeprecations } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import {
  aggregateType,
  arrayOf,
  basic,
  type FunctionType,
  INOUT,
  isByReference,
  Match,
  type Parameter,
  sliceOf,
  type Type,
  VOID,
} from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { hasCopyConstructor, needsCopyHook, needsDestruction } from '../declarations/special-members.ts';
import { objectClass } from '../names/modules.ts';
import { lazyArgument } from '../statements/implicit-delegates.ts';
import { refConverts } from '../types/convertible.ts';
import { aliasThisChain, aliasThisType } from './alias-this.ts';
import { newObject } from './allocation.ts';
import { forWriting } from './associative.ts';
import { castTo } from './casts.ts';
import { knownLength, matchOf } from './conversions.ts';
import { owned } from './copying.ts';
import { needsConstruction } from './defaults.ts';
import { initialValue, passedValue, resolveInitializer } from './initializers.ts';
import { resolveValue, resolveValueGroups } from './resolve.ts';
import { bindTemporary } from './temporaries.ts';
import { typeInfoOf } from './type-info.ts';

export interface CallSite {
  readonly loc: Location;
  readonly scope: Scope;
  readonly values: readonly Expr[];
  readonly names?: readonly (string | undefined)[] | undefined;
}

/** Why something does not fit; worked out only if the user is going to read it. */
export type Refusal = () => string;

export interface CallMatch {
  readonly level: number;
  /** With `inout` replaced by what it stands for in this call. */
  readonly signature: FunctionType;
  /** In the order of the parameters; a gap takes the default. */
  readonly values: readonly (Expr | undefined)[];
  /** The values from the last parameter on make up its array. */
  readonly packs: boolean;
  readonly inout: number | undefined;
}

export function resolveArgumentValues(list: readonly Syntax.Expression[], scope: Scope): Expr[] {
  return resolveValueGroups(list, scope).flat();
}

export function resolveCallSite(list: readonly Syntax.Argument[], loc: Location, scope: Scope): CallSite {
  const groups = resolveValueGroups(
    list.map(({ value }) => value),
    scope,
  );
  const names = list.some(({ name }) => name)
    ? groups.flatMap((group, i) => group.map((_, j) => (j === 0 ? list[i]?.name : undefined)))
    : undefined;
  return { loc, scope, values: groups.flat(), names };
}

/** Puts named arguments where their parameters are. */
export function arrangeArguments(
  parameters: readonly { readonly name?: string | undefined }[],
  site: CallSite,
): readonly (Expr | undefined)[] | Refusal {
  if (!site.names) return site.values;
  const arranged: (Expr | undefined)[] = [];
  let position = 0;
  for (const [i, value] of site.values.entries()) {
    const name = site.names[i];
    if (name) position = parameters.findIndex((parameter) => parameter.name === name);
    if (position < 0) return () => `it has no parameter \`${name}\``;
    if (arranged[position]) return () => `parameter \`${parameters[position]?.name}\` is given twice`;
    arranged[position++] = value;
  }
  return Array.from(arranged);
}

/** The lvalue that a `ref` parameter of that type would refer to. */
export function referenceTo(value: Expr, type: Type, scope: Scope): Expr | undefined {
  for (const e of aliasThisChain(value, scope)) {
    if (hasAddress(e) && refConverts(e.type, type)) return e;
  }
  const element = elementOf(value.type);
  const length = value.kind === 'string' ? value.bytes.length / value.width : knownLength(value);
  return element && length !== undefined && refConverts(arrayOf(element, length), type)
    ? castTo(value, type)
    : undefined;
}

export function argumentMatch(parameter: Parameter, value: Expr, scope: Scope): number {
  const { type, storage } = parameter;
  if (isByReference(parameter)) {
    const target = referenceTo(value, type, 'symbol' in value.type ? withoutDeprecations(scope) : scope);
    if (!target || (storage.has('out') && !isMutable(target.type))) return Match.none;
    return matchOf(value, type) || (sameType(target.type, type) ? Match.exact : Match.qualified);
  }
  if (isVoid(type)) return isVoid(value.type) ? Match.exact : Match.convert;
  const level = matchOf(value, type);
  if (level === Match.exact || !isLvalue(value) || !equivalent(value.type, type) || !hasCopyConstructor(type))
    return level;
  // A copy constructor decides which qualifiers convert, and any that does is as good as another.
  return speculate(() => passedValue(value, type, scope)) ? Match.exact : Match.none;
}

function inoutOfCall(
  type: FunctionType,
  values: readonly (Expr | undefined)[],
  receiverMod: number | undefined,
): number | undefined {
  const meanings =
    type.thisMod & INOUT && receiverMod !== undefined ? [inoutMeaningOfMods(receiverMod, type.thisMod)] : [];
  let usesInout = (type.thisMod & INOUT) !== 0;
  for (const [i, parameter] of type.parameters.entries()) {
    if (!hasInout(parameter.type)) continue;
    const value = values[i];
    usesInout ||= value !== undefined || !parameter.defaultValue;
    // As in ldc2, an enum's base says nothing: `enum E : string` does not fit `inout(char)[]`.
    const own = value?.type;
    const standIn = own && own.kind !== parameter.type.kind ? aliasThisType(own) : undefined;
    const meaning = own && inoutMeaning(standIn ?? own, parameter.type, !isByReference(parameter));
    if (meaning !== undefined) meanings.push(meaning);
  }
  return meanings.length > 0 ? meanings.reduce(mergeMods) : usesInout ? 0 : undefined;
}

function withInout(type: FunctionType, meaning: number): FunctionType {
  const parameters = type.parameters.map((parameter) => ({
    ...parameter,
    type: substituteInout(parameter.type, meaning),
  }));
  return {
    ...type,
    parameters,
    next: substituteInout(type.next, meaning),
    thisMod: substituteInoutMod(type.thisMod, meaning),
  };
}

/** `lazy` evaluation of a variadic array is spelled as an array of delegates. */
export function lazyElement(element: Type): Type | undefined {
  return element.kind === 'delegate' && element.next.parameters.length === 0 ? element.next.next : undefined;
}

function packedLevel({ type }: Parameter, values: readonly (Expr | undefined)[]): number {
  const base = baseOf(type);
  const element = elementOf(base);
  if (!element) return base.kind === 'class' ? Match.exact : Match.none;
  if (base.kind === 'array' && base.length !== values.length) return Match.none;
  const result = lazyElement(element);
  const levelOf = (value: Expr): number => {
    if (!result || sameType(value.type, element)) return matchOf(value, element);
    return isVoid(result) ? Match.convert : matchOf(value, result) || matchOf(value, element);
  };
  return Math.min(Match.exact, ...values.map((value) => (value ? levelOf(value) : Match.none)));
}

function describeMismatch(parameter: Parameter, value: Expr): string {
  const passing = isByReference(parameter) ? `${parameter.storage.has('out') ? 'out' : 'ref'} ` : '';
  const what = passing && !isLvalue(value) ? 'the rvalue ' : '';
  return `cannot pass ${what}${quoted(value)} of type ${quoted(value.type)} as \`${passing}${printType(parameter.type)}\``;
}

export function matchCall(declared: FunctionType, site: CallSite, receiverMod?: number): CallMatch | Refusal {
  const values = arrangeArguments(declared.parameters, site);
  if (typeof values === 'function') return values;
  const count = declared.parameters.length;
  if (values.length > count && declared.variadic === 'none')
    return () => `it takes ${count} argument${count === 1 ? '' : 's'}, not ${values.length}`;
  const inout = inoutOfCall(declared, values, receiverMod);
  const signature = inout === undefined ? declared : withInout(declared, inout);
  let level: number = values.length > count ? Match.convert : Match.exact;
  for (const [i, parameter] of signature.parameters.entries()) {
    const value = values[i];
    let own = value ? argumentMatch(parameter, value, site.scope) : parameter.defaultValue ? Match.exact : Match.none;
    if (declared.variadic === 'typesafe' && i === count - 1 && (own === Match.none || values.length > count)) {
      const packed = packedLevel(parameter, values.slice(i));
      if (packed > Match.none) return { level: Math.min(level, packed), signature, values, packs: true, inout };
      own = Match.none;
    }
    if (own === Match.none) {
      return () =>
        value ? describeMismatch(parameter, value) : `argument ${i + 1}, of type ${quoted(parameter.type)}, is missing`;
    }
    level = Math.min(level, own);
  }
  return { level, signature, values, packs: false, inout };
}

export function defaultArgument(parameter: Parameter, loc: Location, caller: Scope | undefined): Expr {
  const { syntax, scope: home } = present(parameter.defaultValue);
  const scope = { ...home, callSite: caller && (caller.callSite ?? { loc, scope: caller }) };
  return scope.compilation.nested(loc, () => {
    const isPlain = !isByReference(parameter) && !parameter.storage.has('lazy');
    if (isPlain && (syntax.kind === 'structInitializer' || syntax.kind === 'array'))
      return resolveInitializer(syntax, parameter.type, scope);
    const value = resolveValue(syntax, scope);
    const type = caller
      ? parameter.type
      : substituteInout(parameter.type, inoutMeaning(value.type, parameter.type) ?? 0);
    if (isPlain) return initialValue(value, type, caller ?? scope);
    if (!isByReference(parameter) || referenceTo(value, type, scope))
      return convertArgument({ ...parameter, type }, value, caller ?? scope);
    return fail('argument-mismatch', value.loc, describeMismatch({ ...parameter, type }, value));
  });
}

function convertArgument(parameter: Parameter, value: Expr, scope: Scope): Expr {
  const { type, storage } = parameter;
  if (storage.has('lazy')) return lazyArgument(value, type, scope);
  if (storage.has('out') && needsConstruction(type))
    fail('disabled', value.loc, `default construction is disabled for ${quoted(type)}, so it cannot be \`out\``);
  if (isByReference(parameter)) {
    const target = present(referenceTo(value, type, scope));
    return repaint(target.kind === 'assocIndex' ? target : forWriting(target), type);
  }
  const passed = passedValue(value, type, scope);
  if (passed.kind !== 'arrayLiteral' || storage.has('return')) return passed;
  // `void keep(in int[] a) { kept = a; }` is valid: `in` says no more than `const`.
  return storage.has('scope')
    ? { ...passed, lifetime: 'scope' }
    : storage.has('in')
      ? { ...passed, lifetime: 'brief' }
      : passed;
}

function packArguments({ type }: Parameter, values: readonly Expr[], { loc, scope }: CallSite): Expr {
  const element = elementOf(type);
  if (!element) return newObject(type, { loc, scope, values }, undefined);
  const result = lazyElement(element);
  const elements = values.map((value) =>
    result && matchOf(value, element) === Match.none
      ? lazyArgument(value, result, scope)
      : passedValue(value, element, scope),
  );
  if (baseOf(type).kind === 'array' || !needsDestruction(element))
    return { kind: 'arrayLiteral', loc, type, elements, lifetime: 'scope' };
  // The caller keeps the elements, and destroys them after the call.
  const [array, start] = bindTemporary(
    { kind: 'arrayLiteral', loc, type: arrayOf(element, elements.length), elements },
    scope,
  );
  return sequence([start], subSlice(array));
}

function variadicArgument(value: Expr, { linkage }: FunctionType, scope: Scope): Expr {
  const { loc } = value;
  const type = baseOf(value.type);
  if (isVoid(type)) fail('no-value', loc, `${quoted(value)} has no value to pass`);
  if (linkage !== 'D' && type.kind === 'array') {
    fail('argument-mismatch', loc, `an array cannot be passed to the \`...\` of an \`extern(${linkage})\` function`);
  }
  if (linkage !== 'D' && type.kind === 'slice') {
    fail(
      'argument-mismatch',
      loc,
      `a slice cannot be passed to the \`...\` of an \`extern(${linkage})\` function; pass its \`.ptr\``,
    );
  }
  if (type.kind === 'array') return subSlice(value);
  if (needsCopyHook(type) || needsDestruction(type))
    fail(
      'argument-mismatch',
      loc,
      `${quoted(type)} has a destructor or a copy hook, so it cannot be passed to \`...\``,
    );
  if (isIntegral(type)) return castTo(value, promoted(type));
  // `_arguments` says that it is a `float`, so only C's rules widen it.
  return linkage !== 'D' && basicName(type) === 'float' ? castTo(value, basic('double')) : owned(value, scope);
}

/** `promotes` is false for the operands of assembly, which keep their size and need no TypeInfo. */
export function convertArguments({ signature, values, packs }: CallMatch, site: CallSite, promotes = true): Expr[] {
  const { loc, scope } = site;
  const { parameters } = signature;
  const given = (from: number): Expr[] => values.slice(from).filter((value) => value !== undefined);
  const converted = parameters.map((parameter, i) => {
    if (packs && i === parameters.length - 1) return packArguments(parameter, given(i), site);
    const value = values[i];
    return value ? convertArgument(parameter, value, scope) : defaultArgument(parameter, loc, scope);
  });
  if (signature.variadic !== 'untyped') return converted;
  const extra = given(parameters.length);
  const passed = extra.map((value) => (promotes ? variadicArgument(value, signature, scope) : value));
  converted.push(...passed);
  if (signature.linkage !== 'D') return converted;
  if (!promotes) return [nullValue(sliceOf(VOID), loc), ...converted];
  const info = aggregateType(objectClass(scope, 'TypeInfo', loc));
  // A static array goes as a slice, and says so. A promoted integer keeps its own type.
  const types = extra.map(({ type }, i) => (baseOf(type).kind === 'array' ? passed[i].type : type));
  const elements = types.map((type) => castTo(typeInfoOf(type, loc, scope), info));
  return [{ kind: 'arrayLiteral', loc, type: sliceOf(info), elements, lifetime: 'scope' }, ...converted];
}
