// The type of a function: as declared, and after inference.

import { isVoid } from '../../model/classify.ts';
import { NO_ATTRIBUTES } from '../../model/create.ts';
import { attempt, circularError } from '../../model/memo.ts';
import {
  contextOf,
  declaringAggregate,
  enclosingFunction,
  isInstantiated,
  parentOf,
  thisAggregate,
} from '../../model/nesting.ts';
import { combineMods, modOfStorage, qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Attributes, FunctionSymbol, Sym } from '../../model/symbols.ts';
import {
  aggregateType,
  CONST,
  type FunctionType,
  functionType,
  NO_STORAGE,
  type Parameter,
  type Safety,
  SHARED,
  type Storage,
  type Type,
  VOID,
} from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { asType, resolveSymbolic, resolveType } from '../expressions/resolve.ts';
import { bodyOf } from '../statements/body.ts';
import { applyToSpelledFunction } from './aliases.ts';
import { applyAttributes } from './attributes.ts';
import { inheritedGuarantees, isVirtual } from './classes.ts';

function safetyOf(storage: Storage): Safety {
  return (['safe', 'trusted', 'system'] as const).find((name) => storage.has(`@${name}`)) ?? 'default';
}

export function withDeclarationAttributes(type: FunctionType, { storage, linkage }: Attributes): FunctionType {
  return {
    ...type,
    linkage: type.linkage === 'D' ? linkage : type.linkage,
    safety: type.safety === 'default' ? safetyOf(storage) : type.safety,
    ref: type.ref || storage.has('ref'),
    property: type.property || storage.has('@property'),
    pure: type.pure || storage.has('pure'),
    nothrow: type.nothrow || storage.has('nothrow'),
    nogc: type.nogc || storage.has('@nogc'),
    live: type.live || storage.has('@live'),
  };
}

function withOwnAttributes(type: FunctionType, attributes: Attributes): FunctionType {
  const { storage } = attributes;
  const ofThis = {
    thisMod: modOfStorage(storage),
    returnsThis: storage.has('return'),
    scopeThis: storage.has('scope'),
  };
  return { ...withDeclarationAttributes(type, attributes), ...ofThis };
}

/** The parameters that one piece of syntax declares: a sequence type gives several. */
export function resolveParameter(syntax: Syntax.Parameter, scope: Scope, linkage: Syntax.Linkage = 'D'): Parameter[] {
  const { loc, name } = syntax;
  // No D file shows this: an earlier check refuses every known way here.
  const written = syntax.type ?? fail('bad-parameter', loc, `parameter \`${name}\` needs a type`);
  const storage = syntax.storage.length > 0 ? new Set(syntax.storage) : NO_STORAGE;
  const defaultValue = syntax.defaultValue && { syntax: syntax.defaultValue, scope };
  const userAttributes = syntax.userAttributes.map((value) => ({ syntax: value, scope }));
  const own = { loc, name, storage, defaultValue, userAttributes };
  const entity = resolveSymbolic(written, scope);
  const finish = (type: Type): Type => {
    if (type.kind === 'function')
      fail('bad-parameter', loc, 'a parameter cannot be a function; use a function pointer');
    if (isVoid(type) && !storage.has('lazy')) fail('bad-parameter', loc, 'a parameter cannot be of type `void`');
    return qualify(type, modOfStorage(storage));
  };
  if (entity.kind !== 'tuple') {
    const type = applyToSpelledFunction(asType(entity, written.loc), written, { ...NO_ATTRIBUTES, linkage });
    return [{ ...own, type: finish(type) }];
  }
  return entity.elements.map((element, i) => {
    const original = element.kind === 'type' ? element.parameter : undefined;
    const { syntax: tuple } = defaultValue ?? {};
    const index: Syntax.Expression = { kind: 'integer', loc, value: BigInt(i), type: 'int' };
    return {
      ...own,
      name: name ? undefined : original?.name,
      type: finish(asType(element, written.loc)),
      storage: original ? new Set([...storage, ...original.storage]) : storage,
      userAttributes: [...userAttributes, ...(original?.userAttributes ?? [])],
      defaultValue: tuple
        ? { syntax: { kind: 'index', loc, base: tuple, arguments: [index] }, scope }
        : original?.defaultValue,
    };
  });
}

export function resolveFunctionType(syntax: Syntax.FunctionTypeSyntax, scope: Scope): FunctionType {
  const parameters = syntax.parameters.flatMap((parameter) => resolveParameter(parameter, scope));
  const type = { ...functionType(resolveType(syntax.returnType, scope), parameters), variadic: syntax.variadic };
  return withOwnAttributes(type, applyAttributes(NO_ATTRIBUTES, syntax.attributes, scope));
}

export function hasBody(fn: FunctionSymbol): boolean {
  return fn.syntax.body !== undefined;
}

export function infersReturnType(fn: FunctionSymbol): boolean {
  return !fn.syntax.returnType && (fn.role === 'function' || fn.role === 'literal');
}

export function infersRef(fn: FunctionSymbol): boolean {
  return fn.attributes.storage.has('auto') && fn.attributes.storage.has('ref') && hasBody(fn);
}

export function infersAttributes(fn: FunctionSymbol): boolean {
  if (!hasBody(fn)) return false;
  if (fn.generate || fn.role === 'literal' || infersReturnType(fn) || infersRef(fn)) return true;
  const home = declaringAggregate(fn);
  if (!home && enclosingFunction(fn.scope)) return true;
  let outer: Sym | undefined = home;
  while (outer && outer.kind !== 'function') outer = parentOf(outer);
  const isInSafeFunction = outer?.signature.peek()?.safety === 'safe';
  return (isInstantiated(fn) || isInSafeFunction) && !isVirtual(fn);
}

function settleAutoRefs(fn: FunctionSymbol, parameters: readonly Parameter[]): Parameter[] {
  const { owner } = fn.scope;
  return parameters.map((parameter, i) => {
    if (!parameter.storage.has('auto') || !parameter.storage.has('ref')) return parameter;
    if (owner.kind !== 'instance' || !owner.autoRefs) {
      fail(
        'bad-parameter',
        parameter.loc,
        '`auto ref` is only for the parameters of a template function that is being called',
      );
    }
    const dropped = owner.autoRefs[i] ? ['auto'] : ['auto', 'ref', 'return'];
    return { ...parameter, storage: new Set([...parameter.storage].filter((name) => !dropped.includes(name))) };
  });
}

/** `void f(this T)()` takes its qualifiers from the object that it is called on. */
function modOfThisParameter({ scope: { owner } }: FunctionSymbol): number {
  const position =
    owner.kind === 'instance' && !owner.mixin
      ? owner.template?.syntax.parameters.findIndex(({ kind }) => kind === 'this')
      : undefined;
  const argument = owner.kind === 'instance' && position !== undefined ? owner.arguments[position] : undefined;
  return argument?.kind === 'type' ? argument.type.mod : 0;
}

/** What is nested in a `pure` function is pure too. */
function isInPureFunction(fn: FunctionSymbol): boolean {
  let context = fn.role === 'literal' ? undefined : contextOf(fn);
  while (context?.kind === 'aggregate') context = contextOf(context);
  return context?.signature.peek()?.pure === true && !isInstantiated(fn);
}

/** Leaves out what a method inherits from those that it overrides, so that vtables can be built from it. */
export function writtenSignature(fn: FunctionSymbol): FunctionType {
  return fn.signature.get(fn, () => {
    const { syntax, scope, attributes } = fn;
    const written = syntax.parameters.flatMap((parameter) => resolveParameter(parameter, scope, attributes.linkage));
    const result = syntax.returnType ? resolveType(syntax.returnType, scope) : VOID;
    const plain = { ...functionType(result, settleAutoRefs(fn, written)), variadic: syntax.variadic };
    const type = withOwnAttributes({ ...plain, pure: isInPureFunction(fn) }, attributes);
    const home = thisAggregate(fn);
    if (fn.role === 'constructor' && home) {
      return { ...type, next: qualify(aggregateType(home), type.thisMod), ref: home.keyword !== 'class' };
    }
    if (home && attributes.storage.has('synchronized') && fn.role === 'function')
      return { ...type, thisMod: combineMods(type.thisMod, SHARED) };
    if (home && fn.role === 'function') return { ...type, thisMod: combineMods(type.thisMod, modOfThisParameter(fn)) };
    if (fn.role === 'invariant') return { ...type, thisMod: CONST };
    return home || enclosingFunction(scope) ? type : { ...type, thisMod: 0, scopeThis: false, returnsThis: false };
  });
}

export function signatureOf(fn: FunctionSymbol): FunctionType {
  const type = writtenSignature(fn);
  return fn.attributes.storage.has('override') ? inheritedGuarantees(fn, type) : type;
}

export function functionTypeOf(fn: FunctionSymbol): FunctionType {
  if (!infersAttributes(fn)) return signatureOf(fn);
  if (!fn.body.running) {
    const body = attempt(() => bodyOf(fn));
    if (!(body instanceof CompileError)) return body.type;
    // The body needs what is asking for its type, which must then do with the declared one.
    if (!body.circular || infersReturnType(fn) || infersRef(fn) || fn.role === 'literal') throw body;
    return signatureOf(fn);
  }
  const signature = signatureOf(fn);
  if (!infersReturnType(fn)) return signature;
  if (!fn.returnType) throw circularError(fn.loc, `the return type of \`${fn.name}\` is needed before it is inferred`);
  return { ...signature, next: fn.returnType, ref: signature.ref && !infersRef(fn) };
}
