// `&`: pointers, function pointers and delegates.

import { sameType } from '../../model/classify.ts';
import { contextOf, enclosingAggregate } from '../../model/nesting.ts';
import { addressOf, hasSideEffects, isBitfield, isLazyUse, isLvalue, unsafe } from '../../model/nodes.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { modConverts } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Expr, SymbolEntity } from '../../model/tree.ts';
import { delegateOf, INOUT, Match, pointerTo, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { noteUse } from '../checks/deprecations.ts';
import { checkHasAddress } from '../checks/extension-rules.ts';
import { functionTypeOf, signatureOf } from '../declarations/functions.ts';
import { isDisabled } from '../declarations/special-members.ts';
import { overloadsOf } from '../names/members.ts';
import { directMatch } from '../types/convertible.ts';
import { forWriting } from './associative.ts';
import { dispatchesVirtually, receiverFor } from './calls.ts';
import { instantiatePending } from './members.ts';
import { isCallable, resolve, toValue } from './resolve.ts';
import { findThis } from './symbols.ts';

function functionAddress(
  fn: FunctionSymbol,
  object: Expr | undefined,
  direct: boolean,
  loc: Location,
): Expr & { kind: 'function' } {
  const context = contextOf(fn);
  const own = functionTypeOf(fn);
  if (context?.kind !== 'aggregate' || !object) {
    const type = context?.kind === 'function' ? delegateOf(own) : pointerTo(own);
    const result = {
      kind: 'function',
      loc,
      type,
      fn,
      receiver: object && hasSideEffects(object) ? object : undefined,
      virtual: false,
    } as const;
    return context?.kind === 'aggregate'
      ? { ...result, unsafe: 'taking the address of a method without its object' }
      : result;
  }
  const receiver = receiverFor(context, object);
  return { kind: 'function', loc, type: delegateOf(own), fn, receiver, virtual: !direct && dispatchesVirtually(fn) };
}

function addressOfFunction(entity: SymbolEntity, loc: Location, scope: Scope): Expr {
  const { symbol } = entity;
  const candidates = overloadsOf(symbol).filter((candidate) => candidate.kind === 'function');
  const [first] = candidates;
  if (!first) return fail('no-address', loc, `${describeSymbol(symbol)} has no address until it is instantiated`);
  if (first.role === 'literal' && first.scope.owner.name !== first.name)
    fail('no-address', loc, 'a function literal has no address');
  const home = candidates.map(contextOf).find((context) => context?.kind === 'aggregate');
  const object = entity.receiver ?? (home && findThis(home, loc, scope));
  const mod = object?.type.mod ?? 0;
  const fitting = (test: (thisMod: number) => boolean) => candidates.find((fn) => test(signatureOf(fn).thisMod));
  const fn = fitting((own) => own === mod) ?? fitting((own) => modConverts(mod, own)) ?? first;
  const type = signatureOf(fn);
  if (object && contextOf(fn)?.kind === 'aggregate' && !modConverts(mod, type.thisMod) && !(type.thisMod & INOUT)) {
    fail('no-context', loc, `${describeSymbol(fn)} cannot be called on ${quoted(object.type)}`);
  }
  if (!scope.insideTypeof || scope.speculative) checkHasAddress(fn, loc);
  if (isDisabled(fn) && candidates.length === 1) fail('disabled', loc, `${describeSymbol(fn)} is disabled`);
  if (candidates.length === 1) noteUse(fn, entity.loc, scope);
  return {
    ...functionAddress(fn, object, entity.direct ?? false, loc),
    overloads: candidates.length > 1 ? symbol : undefined,
  };
}

/** Of `&f`, the overload that has the wanted type. */
export function selectOverload(e: Expr, to: Type): Expr | undefined {
  if (e.kind !== 'function' || !e.overloads) return undefined;
  const direct = !e.virtual && dispatchesVirtually(e.fn);
  const options = overloadsOf(e.overloads).flatMap((fn) =>
    fn.kind === 'function' ? [functionAddress(fn, e.receiver, direct, e.loc)] : [],
  );
  const chosen =
    options.find(({ type }) => sameType(type, to)) ?? options.find(({ type }) => directMatch(type, to) > Match.none);
  return chosen && { ...chosen, type: to };
}

/** As in ldc2, a field or an element of such a variable does not count. */
function isOnStack(e: Expr): boolean {
  if (e.kind === 'conditional') return isOnStack(e.whenTrue) || isOnStack(e.whenFalse);
  return (
    e.kind === 'variable' &&
    (e.variable.role === 'local' || e.variable.role === 'parameter') &&
    !(e.variable.name === 'this' && e.type.kind === 'struct')
  );
}

/** Not once it has been converted, or named through a constant. */
function placeOfCharacter(e: Expr): Expr | undefined {
  return e.kind === 'integer' && e.place?.loc === e.loc && e.place.type === e.type ? e.place : undefined;
}

export function resolveAddress(operand: Syntax.Expression, loc: Location, scope: Scope): Expr {
  const written = resolve(operand, scope);
  const isNamed = written.kind === 'symbol' && !written.firstArgument;
  const entity = isNamed && written.templateArguments ? instantiatePending(written, scope, false) : written;
  if (isNamed && entity.kind === 'symbol' && isCallable(entity.symbol)) return addressOfFunction(entity, loc, scope);
  const isField = entity.kind === 'symbol' && entity.symbol.kind === 'variable' && entity.symbol.role === 'field';
  const named = toValue(entity, isField && !enclosingAggregate(scope) ? { ...scope, insideTypeof: false } : scope);
  const value = placeOfCharacter(named) ?? named;
  if (value.kind === 'call' && value.callee && isLazyUse(value)) return value.callee;
  if (!isLvalue(value)) fail('no-address', loc, `${quoted(value)} is not an lvalue, so it has no address`);
  if (isBitfield(value)) fail('bitfield', loc, 'a bitfield has no address');
  if (value.kind === 'part' && value.part === 'length')
    fail('no-address', loc, 'the length of an array has no address');
  const address = { ...addressOf(value.kind === 'assocIndex' ? value : forWriting(value)), loc };
  return isOnStack(value) && !scope.compilation.options.separate?.scopedPointers
    ? unsafe(address, `taking the address of ${quoted(value)}, which is on the stack`)
    : address;
}
