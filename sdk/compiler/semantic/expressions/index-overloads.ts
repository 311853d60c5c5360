// `opIndex`, `opSlice`, `opDollar` and their assigning forms.

import { aggregateOf, baseOf, isVoid } from '../../model/classify.ts';
import { attempt } from '../../model/memo.ts';
import { asRvalue, sizeValue } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import { type Expr, isValue, type TypeEntity } from '../../model/tree.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { searchAggregate } from '../names/members.ts';
import { constantOf, isLiteral } from './constants.ts';
import { owned } from './copying.ts';
import { callOperator, operatorEntity, operatorName } from './operators.ts';
import { resolve, resolveValue, toValue, toValues } from './resolve.ts';
import { memberEntity } from './symbols.ts';
import { Steps } from './temporaries.ts';

/** `kind` is the end of the overload's name. */
export interface IndexUse {
  readonly kind: '' | 'Assign' | 'OpAssign' | 'Unary';
  readonly operator?: string;
  readonly value?: () => Expr[];
}

function heldOnce(value: Expr, steps: Steps): Expr {
  if (constantOf(value) || isLiteral(value) || isVoid(value.type)) return value;
  const { kind } = baseOf(value.type);
  const held = steps.value(owned(value, steps.scope));
  return kind === 'struct' || kind === 'array' ? held : asRvalue(held);
}

/** Undefined when the aggregate declares nothing that could apply. */
export function overloadedIndex(
  base: Expr | TypeEntity,
  syntax: Syntax.Index,
  use: IndexUse,
  scope: Scope,
): Expr | undefined {
  const { loc, arguments: written } = syntax;
  const aggregate = aggregateOf(base.type);
  const member = (name: string) => (aggregate?.syntax.members ? searchAggregate(aggregate, name) : undefined);
  const isSlice = written.length === 0 || (written.length === 1 && written[0]?.kind === 'interval');
  const [indexName, sliceName] = [`opIndex${use.kind}`, `opSlice${use.kind}`];
  if (!member(indexName) && !(isSlice && member(sliceName))) return undefined;

  const steps = new Steps(scope);
  let receiver = base;
  const reusable = (): Expr | TypeEntity => {
    if (receiver === base && isValue(base)) receiver = steps.place(base);
    return receiver;
  };
  const callDollar = (dimension: number): Expr => {
    const symbol = member('opDollar') ?? fail('bad-index', loc, `\`$\` needs an \`opDollar\` in ${quoted(base.type)}`);
    if (symbol.kind === 'template' && symbol.syntax.parameters.length > 0) {
      return toValue(operatorEntity(reusable(), 'opDollar', [sizeValue(dimension, loc, scope)], loc, scope), scope);
    }
    if (written.length > 1)
      fail('bad-index', loc, `the \`opDollar\` of ${quoted(base.type)} is for one dimension only`);
    return toValue(memberEntity(reusable(), symbol, loc, scope, false), scope);
  };
  // `v[$ - $ / 2]` calls `opDollar` once, before any index is evaluated.
  const dollar = (dimension: number): (() => Expr) => {
    let value: Expr | undefined;
    return () => (value ??= heldOnce(callDollar(dimension), steps));
  };
  const parts = written.map((argument, dimension) => {
    const inner = { ...scope, dollar: dollar(dimension) };
    if (argument.kind !== 'interval') return toValues(resolve(argument, inner), inner);
    return [resolveValue(argument.lower, inner), resolveValue(argument.upper, inner)];
  });
  const call = (name: string, indices: readonly Expr[]): Expr => {
    const operator = use.operator ? operatorName(use.operator, loc) : undefined;
    return steps.finish(callOperator(receiver, name, operator, [...(use.value?.() ?? []), ...indices], loc, scope));
  };
  const viaIndex = (): Expr => {
    if (!member('opSlice') && written.some(({ kind }) => kind === 'interval'))
      fail('bad-index', loc, `\`..\` needs an \`opSlice\` in ${quoted(base.type)}`);
    const indices = parts.flatMap((part, dimension) =>
      written[dimension]?.kind === 'interval'
        ? [callOperator(reusable(), 'opSlice', [sizeValue(dimension, loc, scope)], part, loc, scope)]
        : part,
    );
    return call(indexName, indices);
  };
  if (!isSlice || !member(sliceName)) return viaIndex();
  const result = member(indexName) ? attempt(viaIndex) : undefined;
  return result && !(result instanceof CompileError) ? result : call(sliceName, parts.flat());
}
