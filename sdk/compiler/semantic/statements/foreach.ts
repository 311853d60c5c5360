// `foreach` over numbers, arrays, strings, associative arrays and ranges.

import { aggregateOf, baseOf, characterWidth, elementOf, isIntegral, isScalar } from '../../model/classify.ts';
import { present, speculate } from '../../model/memo.ts';
import {
  asRvalue,
  blit,
  compare,
  elementAt,
  isLvalue,
  lengthOf,
  negation,
  sequence,
  sizeValue,
  subSlice,
} from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, qualify, unqualified } from '../../model/qualifiers.ts';
import { nestedScope, type Scope } from '../../model/scope.ts';
import type { VariableSymbol } from '../../model/symbols.ts';
import type { Entity, Expr, Statement } from '../../model/tree.ts';
import { arrayOf, CONST, DCHAR, sliceOf, type Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { variableType } from '../declarations/variables.ts';
import { aliasThisMember, expandAliasThisTuple } from '../expressions/alias-this.ts';
import { asSlice } from '../expressions/array-assignment.ts';
import { increment, postIncrement } from '../expressions/assignment.ts';
import { associativeEntry, associativeLength } from '../expressions/associative.ts';
import { callEntity, callRuntime } from '../expressions/calls.ts';
import { castTo, toCondition } from '../expressions/casts.ts';
import { commonType } from '../expressions/common-type.ts';
import { comparison, logical } from '../expressions/comparisons.ts';
import { implicitly, matchOf } from '../expressions/conversions.ts';
import { defaultValue } from '../expressions/defaults.ts';
import { wholeSlice } from '../expressions/indexing.ts';
import { initialValue } from '../expressions/initializers.ts';
import { resolveMember } from '../expressions/members.ts';
import { hasOperator } from '../expressions/operators.ts';
import { rangeOf, rangeOfType } from '../expressions/ranges.ts';
import { resolve, resolveType, resolveValue, toValue, toValues } from '../expressions/resolve.ts';
import { searchAggregate } from '../names/members.ts';
import { type Block, buildBlock, expressionStatement } from './block.ts';
import { applyLoop } from './foreach-apply.ts';
import { declareWithValue, hiddenVariable } from './locals.ts';
import { buildLoop, type LoopParts } from './loops.ts';
import { unrollSequence } from './static-foreach.ts';

/** Sets up one loop in `out`, and gives its parts. */
class Iteration {
  constructor(
    private readonly head: Syntax.ForeachHead,
    private readonly scope: Scope,
    private readonly out: Block,
  ) {}

  private hold(name: string, value: Expr, shares = false): Expr {
    return hiddenVariable(name, value, this.scope, this.out, shares);
  }

  private size(value: number): Expr {
    return sizeValue(value, this.head.loc, this.scope);
  }

  private typeOf(variable: Syntax.Parameter | undefined): Type | undefined {
    return variable?.type && resolveType(variable.type, this.scope);
  }

  private declare(variable: Syntax.Parameter, value: Expr, scope: Scope, out: Block): VariableSymbol {
    const { name = '', loc } = variable;
    if (variable.storage.some((storage) => storage === 'alias' || storage === 'enum'))
      fail('foreach', loc, '`alias` and `enum` variables are only for loops over sequences');
    return declareWithValue(name, loc, this.typeOf(variable), new Set(variable.storage), { ...value, loc }, scope, out);
  }

  /** The key, if there is one, and the element. */
  private keyAndElement(): [Syntax.Parameter | undefined, Syntax.Parameter] {
    const { variables, loc } = this.head;
    if (variables.length > 2) fail('foreach', loc, 'this `foreach` takes one or two variables');
    return [variables.length === 2 ? variables[0] : undefined, present(variables.at(-1))];
  }

  /** Runs `counter` up to `limit`, or in reverse down to it. */
  private counting(counter: Expr, limit: Expr): LoopParts {
    const { scope } = this;
    const { loc, reverse } = this.head;
    const test = (operator: '<' | '>', left: Expr): Expr =>
      toCondition(comparison(isScalar(counter.type) ? operator : '!=', left, limit, loc, scope), scope);
    return reverse
      ? { condition: test('>', postIncrement('--', counter, loc, scope)) }
      : { condition: test('<', counter), step: increment('++', counter, loc, scope) };
  }

  overNumbers(lower: Expr, upper: Expr): LoopParts {
    const { scope, head } = this;
    const [variable] = head.variables;
    const type =
      this.typeOf(variable) ??
      commonType(lower, upper, scope) ??
      fail('type-mismatch', head.loc, `${quoted(lower.type)} and ${quoted(upper.type)} have no common type`);
    // The upper bound may lie just past the variable's range.
    const isPast =
      isIntegral(type) &&
      isIntegral(upper.type) &&
      !matchOf(upper, type) &&
      rangeOf(upper).max - 1n <= rangeOfType(type).max;
    const counted = unqualified(isPast ? upper.type : type);
    const [first, last] = [lower, upper].map((bound) => this.hold('__bound', initialValue(bound, counted, scope)));
    const [counter, limit] = head.reverse ? [present(last), present(first)] : [present(first), present(last)];
    const enter = (inner: Scope, out: Block): void => {
      const declared = this.declare(
        variable,
        variable.storage.includes('ref') ? counter : castTo(counter, type),
        inner,
        out,
      );
      const isFixed = isIntegral(type) && !isMutable(variableType(declared));
      if (isFixed) declared.range = { min: rangeOf(lower).min, max: rangeOf(upper).max - 1n };
    };
    return { ...this.counting(counter, limit), enter };
  }

  private declareIndex(key: Syntax.Parameter, index: Expr, length: Expr, scope: Scope, out: Block): void {
    const type = this.typeOf(key) ?? index.type;
    if (!isIntegral(type))
      fail('foreach', key.loc, `the index of a \`foreach\` must be an integer, not ${quoted(type)}`);
    if (length.kind === 'integer' && length.value > 0n)
      implicitly({ ...length, value: length.value - 1n }, type, scope);
    const declared = this.declare(key, key.storage.includes('ref') ? index : castTo(index, type), scope, out);
    if (length.kind === 'integer' && !isMutable(variableType(declared)))
      declared.range = { min: 0n, max: length.value - 1n };
  }

  overArray(written: Expr): LoopParts {
    const [key, variable] = this.keyAndElement();
    const wantedRows = written.kind === 'arrayLiteral' ? this.typeOf(variable) : undefined;
    const source =
      wantedRows && matchOf(written, sliceOf(wantedRows))
        ? implicitly(written, sliceOf(wantedRows), this.scope)
        : written;
    // `foreach (ref x; [a, b]) kept = &x;`
    const mayBeKept = source.kind === 'arrayLiteral' && variable.storage.includes('ref');
    const array =
      baseOf(source.type).kind === 'array'
        ? this.hold('__array', source, true)
        : this.hold('__array', mayBeKept ? { ...source, lifetime: 'brief' } : asSlice(source));
    const [own, wanted] = [elementOf(source.type), this.typeOf(variable)].map((type) => type && characterWidth(type));
    if (own && wanted && own !== wanted) return this.overText(subSlice(array), key, variable);
    const length = lengthOf(array, this.scope);
    const index = this.hold('__index', this.head.reverse ? castTo(asRvalue(length), this.size(0).type) : this.size(0));
    const enter = (scope: Scope, out: Block): void => {
      if (key) this.declareIndex(key, index, length, scope, out);
      this.declare(variable, elementAt(array, index), scope, out);
    };
    return { ...this.counting(index, this.head.reverse ? this.size(0) : length), enter };
  }

  /** Each character is decoded, and encoded again unless the variable is a `dchar`. */
  private overText(text: Expr, key: Syntax.Parameter | undefined, variable: Syntax.Parameter): LoopParts {
    const { scope } = this;
    const { loc, reverse } = this.head;
    if (variable.storage.includes('ref'))
      fail('foreach', variable.loc, 'a character that is converted cannot be `ref`');
    const length = lengthOf(text, scope);
    const cursor = this.hold('__cursor', reverse ? length : this.size(0));
    const start = this.hold('__start', this.size(0));
    const decode = callRuntime(
      'utf',
      reverse ? 'decodeBackward' : 'decodeForward',
      [unqualified(baseOf(present(elementOf(text.type))))],
      [text, cursor],
      loc,
      scope,
    );
    const character = this.hold('__character', defaultValue(DCHAR, loc, scope));
    const advance = reverse
      ? [blit(character, decode), blit(start, cursor)]
      : [blit(start, cursor), blit(character, decode)];
    const hasMore = reverse ? compare('>', cursor, this.size(0)) : compare('<', cursor, length);
    const unit = unqualified(baseOf(present(this.typeOf(variable))));
    const units = this.hold('__units', defaultValue(arrayOf(unit, 4), loc, scope));
    const [count, used] = [this.hold('__count', this.size(0)), this.hold('__used', this.size(0))];
    const isWhole = characterWidth(unit) === 4;
    const enter = (inner: Scope, out: Block): void => {
      const refill = isWhole
        ? advance
        : [...advance, blit(count, callRuntime('utf', 'encodeUnits', [unit], [character, units], loc, scope))];
      const whenTrue = expressionStatement(sequence(refill, blit(used, this.size(0))));
      out.add(
        isWhole ? whenTrue : { kind: 'if', loc, condition: compare('==', used, count), whenTrue, whenFalse: undefined },
      );
      if (key) this.declareIndex(key, asRvalue(start), length, inner, out);
      this.declare(variable, isWhole ? character : elementAt(units, postIncrement('++', used, loc, scope)), inner, out);
    };
    return { condition: isWhole ? hasMore : logical('||', compare('<', used, count), hasMore), enter };
  }

  overTable(source: Expr): LoopParts {
    const { scope } = this;
    const [key, variable] = this.keyAndElement();
    const table = this.hold('__table', source);
    const index = this.hold('__index', this.size(0));
    const enter = (inner: Scope, out: Block): void => {
      const entry = associativeEntry('key', table, index, scope);
      if (key)
        this.declare(key, key.storage.includes('ref') ? castTo(entry, qualify(entry.type, CONST)) : entry, inner, out);
      this.declare(variable, associativeEntry('value', table, index, scope), inner, out);
    };
    return {
      condition: compare('<', index, associativeLength(table, scope)),
      step: increment('++', index, source.loc, scope),
      enter,
    };
  }

  overRange(source: Expr): LoopParts {
    const { scope } = this;
    const { loc, reverse, variables } = this.head;
    const range = this.hold('__range', source);
    const member = (name: string): Entity => resolveMember(range, name, loc, scope);
    const enter = (inner: Scope, out: Block): void => {
      const front = toValue(member(reverse ? 'back' : 'front'), scope);
      const [only, second] = variables;
      if (only && !second) {
        const storage = isLvalue(front) ? only.storage : only.storage.filter((name) => name !== 'ref');
        this.declare({ ...only, storage }, front, inner, out);
        return;
      }
      const parts = expandAliasThisTuple(hiddenVariable('__front', front, inner, out, true), scope);
      if (parts?.elements.length !== variables.length)
        fail('foreach', loc, `${quoted(front.type)} does not expand to ${variables.length} values`);
      for (const [i, value] of toValues(parts, scope).entries()) this.declare(present(variables[i]), value, inner, out);
    };
    const step = callEntity(member(reverse ? 'popBack' : 'popFront'), { loc, scope, values: [] });
    return { condition: negation(toCondition(toValue(member('empty'), scope), scope)), step, enter };
  }
}

/** Looks through `opSlice` and `alias this` for something that can be iterated. */
function iterable(
  start: Entity,
  { reverse, loc }: Syntax.ForeachHead,
  scope: Scope,
): Exclude<Entity, { kind: 'symbol' }> {
  const seen = new Set<unknown>();
  let sliced = false;
  for (let entity = start; ; ) {
    if (entity.kind === 'tuple') return entity;
    const subject = entity.kind === 'type' ? entity : toValue(entity, scope);
    const aggregate = aggregateOf(subject.type);
    if (!aggregate?.syntax.members || searchAggregate(aggregate, reverse ? 'opApplyReverse' : 'opApply'))
      return subject;
    const slices: boolean =
      subject.kind !== 'type' && !sliced && (hasOperator(subject, 'opSlice') || hasOperator(subject, 'opIndex'));
    const slice: Entity | undefined =
      slices && subject.kind !== 'type' ? speculate(() => wholeSlice(subject, scope)) : undefined;
    sliced ||= slice !== undefined;
    if (!slice && searchAggregate(aggregate, reverse ? 'back' : 'front')) return subject;
    const next = slice ?? (seen.has(aggregate) ? undefined : aliasThisMember(subject, scope));
    if (!slice) seen.add(aggregate);
    entity =
      next ??
      fail(
        'foreach',
        loc,
        `${quoted(subject.type)} has neither \`${reverse ? 'opApplyReverse' : 'opApply'}\` nor the members of a range`,
      );
  }
}

export function analyseForeach({ head, body, loc }: Syntax.Foreach, outer: Scope, names: readonly string[]): Statement {
  const scope = nestedScope(outer);
  return buildBlock(loc, (out) => {
    const iteration = new Iteration(head, scope, out);
    const loop = (parts: LoopParts): void => out.add(buildLoop(parts, body, loc, scope, names));
    if (head.upper)
      return loop(iteration.overNumbers(resolveValue(head.source, scope), resolveValue(head.upper, scope)));
    const source = iterable(resolve(head.source, scope), head, scope);
    if (source.kind === 'tuple') return unrollSequence(source, head, body, scope, out, names);
    const type = baseOf(source.type);
    const aggregate = aggregateOf(type);
    if (
      type.kind === 'delegate' ||
      (aggregate && searchAggregate(aggregate, head.reverse ? 'opApplyReverse' : 'opApply'))
    ) {
      return out.add(applyLoop(source, head, body, scope, names));
    }
    const value = toValue(source, scope);
    if (aggregate) return loop(iteration.overRange(value));
    if (type.kind === 'assoc') return loop(iteration.overTable(value));
    if (type.kind === 'vector') return loop(iteration.overArray(castTo(value, arrayOf(type.next, type.length))));
    return elementOf(type)
      ? loop(iteration.overArray(value))
      : fail('foreach', loc, `cannot iterate over ${quoted(value.type)}`);
  });
}
