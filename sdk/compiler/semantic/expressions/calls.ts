// Calls of functions, methods, delegates and types.

import { baseOf, calledType, sameParameters } from '../../model/classify.ts';
import { present, speculate } from '../../model/memo.ts';
import { thisAggregate } from '../../model/nesting.ts';
import { hasSideEffects, isLazyUse, sequence } from '../../model/nodes.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { qualify, substituteInout } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol, FunctionSymbol, Sym } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type SymbolEntity } from '../../model/tree.ts';
import { aggregateType, type FunctionType, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { noteUse } from '../checks/deprecations.ts';
import { checkFormat } from '../checks/formats.ts';
import { findPragma } from '../declarations/attributes.ts';
import { isAbstractFunction, isFinalFunction, isVirtual } from '../declarations/classes.ts';
import { functionTypeOf, hasBody, signatureOf } from '../declarations/functions.ts';
import { isDisabled } from '../declarations/special-members.ts';
import { isVisible } from '../names/access.ts';
import { overloadsOf } from '../names/members.ts';
import { runtimeSymbol } from '../names/modules.ts';
import { resolveConstructorCall } from '../statements/constructors.ts';
import { functionsOfTemplate } from '../templates/infer-call.ts';
import { commitInstance } from '../templates/instantiate.ts';
import { aliasThisChain } from './alias-this.ts';
import { type CallMatch, type CallSite, convertArguments, matchCall, resolveCallSite } from './arguments.ts';
import { forWriting, removeFromAssociative } from './associative.ts';
import { castTo } from './casts.ts';
import { construct } from './construction.ts';
import {
  freeFunction,
  instantiatePending,
  resolveIdentifier,
  resolveMemberOf,
  resolveMemberSyntax,
} from './members.ts';
import { hasOperator, operatorEntity } from './operators.ts';
import { chooseOverload } from './overloads.ts';
import { isCallable, resolve, toValue, typeEntity } from './resolve.ts';
import { entityOfSymbol, requireThis } from './symbols.ts';

export function dispatchesVirtually(fn: FunctionSymbol): boolean {
  return isVirtual(fn) && !isFinalFunction(fn);
}

/** The object as the `this` of a method of `home`. */
export function receiverFor(home: AggregateSymbol, object: Expr): Expr {
  return baseOf(object.type).kind === 'class' ? castTo(object, qualify(aggregateType(home), object.type.mod)) : object;
}

/** The signature that the arguments were matched with, and what has been inferred since. */
function finalSignature(inferred: FunctionType, { signature, inout }: CallMatch): FunctionType {
  const next = inout === undefined ? inferred.next : substituteInout(inferred.next, inout);
  return { ...inferred, parameters: signature.parameters, next };
}

function checkAccess(fn: FunctionSymbol, { symbol }: SymbolEntity, { loc, scope }: CallSite): void {
  if (isDisabled(fn)) fail('disabled', loc, `${describeSymbol(fn)} is disabled`);
  const isNamedDirectly =
    symbol.kind === 'overloads'
      ? symbol.members.includes(fn) && symbol.members.some((other) => isVisible(other, scope))
      : fn.role === 'constructor';
  if (isNamedDirectly && fn.scope.owner.kind !== 'instance' && !isVisible(fn, scope)) {
    fail('not-visible', loc, `${describeSymbol(fn)} is not visible from module \`${scope.module.path.join('.')}\``);
  }
}

function callOverloads(entity: SymbolEntity, site: CallSite): Expr {
  const { loc, scope } = site;
  const { fn, match, deduced } = chooseOverload(entity, site);
  if (deduced) commitInstance(deduced.instance, scope);
  checkAccess(fn, entity, site);
  if (!scope.body?.fn.generate) noteUse(fn, entity.loc, scope);
  checkFormat(fn, match.signature, match.values, scope);
  const signature = finalSignature(functionTypeOf(fn), match);
  const home = thisAggregate(fn);
  const receiver = home && receiverFor(home, requireThis(home, fn, entity, scope));
  if (entity.direct && isAbstractFunction(fn) && !hasBody(fn) && !scope.unevaluated)
    fail('not-callable', loc, `${describeSymbol(fn)} is abstract, so it cannot be called directly`);
  const virtual = receiver !== undefined && !entity.direct && dispatchesVirtually(fn);
  const call: Expr = {
    kind: 'call',
    loc,
    type: signature.next,
    fn,
    callee: undefined,
    receiver,
    virtual,
    signature,
    arguments: convertArguments(match, site, !findPragma(fn, 'LDC_inline_asm')),
  };
  return !home && entity.receiver && hasSideEffects(entity.receiver) ? sequence([entity.receiver], call) : call;
}

export function callValue(value: Expr, site: CallSite): Expr {
  const { loc, scope } = site;
  if (value.kind === 'lambda') return callOverloads({ kind: 'symbol', loc, symbol: value.template }, site);
  const isCast = value.kind === 'function' && !sameParameters(signatureOf(value.fn), present(calledType(value.type)));
  if (value.kind === 'function' && !isCast && (value.overloads || value.fn.role === 'literal')) {
    return callOverloads({ kind: 'symbol', loc, symbol: value.overloads ?? value.fn, receiver: value.receiver }, site);
  }
  for (const e of aliasThisChain(value, scope)) {
    if (hasOperator(e, 'opCall')) return callEntity(operatorEntity(e, 'opCall', undefined, loc, scope), site);
    const type = calledType(e.type);
    if (!type) continue;
    const match = matchCall(type, site);
    if (typeof match === 'function')
      fail('argument-mismatch', loc, `cannot call ${quoted(e)} of type ${quoted(e.type)}: ${match()}`);
    const { signature } = match;
    const callee = e.kind === 'dereference' && e.type.kind === 'function' ? e.operand : e;
    return {
      kind: 'call',
      loc,
      type: signature.next,
      fn: undefined,
      callee,
      receiver: undefined,
      virtual: false,
      signature,
      arguments: convertArguments(match, site),
    };
  }
  return fail('not-callable', loc, `${quoted(value)} of type ${quoted(value.type)} cannot be called`);
}

export function callEntity(entity: Entity, site: CallSite): Expr {
  const { loc, scope } = site;
  if (entity.kind === 'type') return construct(entity.type, site);
  if (entity.kind !== 'symbol') return callValue(toValue(entity, scope), site);
  const { symbol, firstArgument } = entity;
  if (firstArgument) {
    const callee = isCallable(symbol)
      ? { ...entity, firstArgument: undefined }
      : entityOfSymbol(symbol, loc, scope, false);
    const leading = [firstArgument, ...(entity.nextArguments ?? [])];
    return callEntity(callee, {
      ...site,
      values: [...leading, ...site.values],
      names: site.names && [...leading.map(() => undefined), ...site.names],
    });
  }
  if (!isCallable(symbol)) return callValue(toValue(entity, scope), site);
  const holdsFunctions = overloadsOf(symbol).some(
    (candidate) => candidate.kind !== 'template' || functionsOfTemplate(candidate).length > 0,
  );
  return holdsFunctions
    ? callOverloads(entity, site)
    : scope.compilation.nested(loc, () => callEntity(instantiatePending(entity, scope, false), site));
}

export function resolveCall({ callee, arguments: list, loc }: Syntax.Call, scope: Scope): Expr {
  if (callee.kind === 'this' || callee.kind === 'super') {
    const call = resolveConstructorCall(callee.kind, () => resolveCallSite(list, loc, scope), loc, scope);
    if (call) return call;
  }
  if (callee.kind === 'member' && callee.name === 'remove' && list.length === 1 && !callee.templateArguments) {
    const base = resolve(callee.base, scope);
    const table = isValue(base)
      ? [...aliasThisChain(base, scope)].find((e) => baseOf(e.type).kind === 'assoc' || hasOperator(e, 'remove'))
      : undefined;
    const site = resolveCallSite(list, loc, scope);
    const [key] = site.values;
    if (table && key && baseOf(table.type).kind === 'assoc')
      return removeFromAssociative(forWriting(table), key, loc, scope);
    return callEntity(resolveMemberOf(base, callee, scope, false, true), site);
  }
  const entity =
    callee.kind === 'identifier'
      ? resolveIdentifier(callee, scope, false, true)
      : callee.kind === 'member'
        ? resolveMemberSyntax(callee, scope, false, true)
        : resolve(callee, scope);
  if (list.length === 0 && isValue(entity) && isLazyUse(entity)) return entity;
  const site = resolveCallSite(list, loc, scope);
  const isDispatched =
    callee.kind === 'member' &&
    entity.kind === 'symbol' &&
    entity.symbol.name === 'opDispatch' &&
    callee.name !== 'opDispatch' &&
    !callee.templateArguments;
  const free = isDispatched && entity.receiver && freeFunction([entity.receiver], callee.name, loc, scope);
  // A free function gets its turn if no `opDispatch` takes the call.
  return free ? (speculate(() => callEntity(entity, site)) ?? callEntity(free, site)) : callEntity(entity, site);
}

export function callMethod(
  fn: FunctionSymbol,
  receiver: Expr,
  values: readonly Expr[],
  loc: Location,
  scope: Scope,
): Expr {
  return callOverloads(
    { kind: 'symbol', loc, symbol: fn, receiver, direct: true },
    { loc, scope: { ...scope, seesPrivate: true }, values },
  );
}

export function callSymbol(
  symbol: Sym,
  templateArguments: readonly Entity[] | undefined,
  values: readonly Expr[],
  loc: Location,
  scope: Scope,
): Expr {
  return callEntity({ kind: 'symbol', loc, symbol, templateArguments }, { loc, scope, values });
}

/** A template of `dmetal.lowering`. */
export function callRuntime(
  module: string,
  name: string,
  types: readonly Type[],
  values: readonly Expr[],
  loc: Location,
  scope: Scope,
): Expr {
  const symbol = runtimeSymbol(scope, `dmetal.lowering.${module}`, name, loc);
  const templateArguments = types.map((type) => typeEntity(type, loc));
  return callSymbol(symbol, templateArguments, values, loc, scope);
}
