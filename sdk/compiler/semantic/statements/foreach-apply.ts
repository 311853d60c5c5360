// `foreach` over `opApply` or a delegate: the body becomes a delegate.

import { baseOf, calledType, isIntegral, sameType } from '../../model/classify.ts';
import { typedVariable } from '../../model/create.ts';
import { present, speculate } from '../../model/memo.ts';
import { integer } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { modConverts, modOfStorage, qualify, substituteInout } from '../../model/qualifiers.ts';
import { nestedScope, type Scope } from '../../model/scope.ts';
import type { Entity, Expr, Statement, TypeEntity } from '../../model/tree.ts';
import {
  delegateOf,
  type FunctionType,
  functionType,
  INT,
  isByReference,
  Match,
  type Parameter,
} from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { infersAttributes, signatureOf } from '../declarations/functions.ts';
import { callEntity } from '../expressions/calls.ts';
import { castTo } from '../expressions/casts.ts';
import { matchOf } from '../expressions/conversions.ts';
import { operatorEntity } from '../expressions/operators.ts';
import { resolveType } from '../expressions/resolve.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { overloadsOf } from '../names/members.ts';
import { refConverts } from '../types/convertible.ts';
import { buildBlock, newLabel } from './block.ts';
import { finishHeld, heldFunction } from './implicit-delegates.ts';
import { jumpTarget } from './jumps.ts';
import { declareWithValue, guardVariable } from './locals.ts';
import { returnStatement } from './returns.ts';
import { analyseScoped } from './statements.ts';

/** The types of the functions that the callee may be, those for an object of exactly these qualifiers first. */
function iterators(callee: Entity, mod: number): FunctionType[] {
  if (callee.kind !== 'symbol') return callee.kind === 'tuple' ? [] : [calledType(callee.type) ?? []].flat();
  const types = overloadsOf(callee.symbol).flatMap((fn) => (fn.kind === 'function' ? [signatureOf(fn)] : []));
  const rank = ({ thisMod }: FunctionType): number => (thisMod === mod ? 0 : modConverts(mod, thisMod) ? 1 : 2);
  return types.toSorted((a, b) => rank(a) - rank(b));
}

/** What the loop's body is called with. */
function bodyParameters(
  callee: Entity,
  mod: number,
  { variables, loc }: Syntax.ForeachHead,
  scope: Scope,
): Parameter[] {
  const written = variables.map(({ type }) => type && resolveType(type, scope));
  const offers = iterators(callee, mod).flatMap(({ parameters: [first] }) => {
    const called = first && baseOf(first.type).kind === 'delegate' ? calledType(first.type) : undefined;
    return called?.parameters.length === variables.length
      ? [called.parameters.map((parameter) => ({ ...parameter, type: substituteInout(parameter.type, mod) }))]
      : [];
  });
  const fitting = (test: typeof sameType) =>
    offers.find((offer) =>
      offer.every(
        ({ type }, i) => !written[i] || test(type, qualify(written[i], modOfStorage(new Set(variables[i]?.storage)))),
      ),
    );
  const offer = fitting(sameType) ?? fitting(refConverts);
  if (offer) return offer;
  return variables.map((_, i) => ({
    type: written[i] ?? fail('cannot-infer', loc, 'cannot infer the types of the `foreach` variables from `opApply`'),
    storage: new Set(['ref']),
  }));
}

export function applyLoop(
  source: Expr | TypeEntity,
  head: Syntax.ForeachHead,
  written: Syntax.Statement,
  outer: Scope,
  names: readonly string[],
): Statement {
  const { loc, reverse, variables } = head;
  const isDelegate = baseOf(source.type).kind === 'delegate';
  if (isDelegate && reverse) fail('foreach', loc, '`foreach_reverse` cannot reverse a delegate');
  const callee = isDelegate
    ? source
    : operatorEntity(source, reverse ? 'opApplyReverse' : 'opApply', undefined, loc, outer);
  const offered = bodyParameters(callee, source.type.mod, head, outer);
  const signature = functionType(
    INT,
    offered.map(({ type, storage }) => ({ type, storage })),
  );
  const fn = heldFunction('loopBody', signature, loc, outer);
  const inside = nestedScope(outer, { owner: fn, inLoop: true });
  const jumps = { ...jumpTarget(outer, names, false), continueLabel: newLabel('continue', inside) };
  const scope = { ...inside, jumps };
  const parameters = offered.map(({ type, storage }, i) =>
    typedVariable(`__applied${i}`, loc, scope, 'parameter', type, storage),
  );
  fn.locals.push(...parameters);
  const round = buildBlock(loc, (out) => {
    for (const [i, parameter] of parameters.entries()) {
      const { name = '', loc: at, type, storage } = present(variables[i]);
      const isReference = isByReference(parameter.attributes);
      if (storage.includes('ref') && !isReference)
        fail('foreach', at, `\`${name}\` cannot be \`ref\`, because \`opApply\` passes it by value`);
      guardVariable(parameter, out);
      declareWithValue(
        name,
        at,
        type && resolveType(type, outer),
        new Set(isReference ? storage : [...storage, 'ref']),
        variableRef(parameter, at),
        scope,
        out,
      );
    }
    out.add(analyseScoped(written, scope));
  });
  const statement = buildBlock(loc, (out) => {
    out.add(round);
    out.place(jumps.continueLabel, loc, scope);
    out.add(returnStatement(fn, integer(0, INT, loc), loc));
  });
  const body = finishHeld(fn, signature, parameters, statement);
  const callWith = (value: Expr): Expr => callEntity(callee, { loc, scope: outer, values: [value] });
  const own = present(outer.body).fn;
  // Among overloads that differ in attributes, the function that holds the loop decides.
  const { safety, pure, nothrow, nogc } = signatureOf(own);
  const declared = delegateOf({ ...signature, safety, pure, nothrow, nogc });
  const isDecided =
    iterators(callee, source.type.mod).length > 1 &&
    (!infersAttributes(own) || safety !== 'default') &&
    matchOf(body, declared) > Match.none;
  const call = (isDecided ? speculate(() => callWith(castTo(body, declared))) : undefined) ?? callWith(body);
  if (!isIntegral(call.type)) fail('foreach', loc, `\`opApply\` must return an \`int\`, not ${quoted(call.type)}`);
  return { kind: 'apply', loc, call, body: fn, breakLabel: jumps.breakLabel };
}
