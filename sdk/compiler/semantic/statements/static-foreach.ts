// Loops that are unrolled at compile time: `static foreach`, and `foreach` over a sequence.

import { elementOf, isIntegral, isString } from '../../model/classify.ts';
import { bindName, typedVariable } from '../../model/create.ts';
import { present } from '../../model/memo.ts';
import { elementAt, integer, lengthOf, sizeValue } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { unqualified } from '../../model/qualifiers.ts';
import { compileTimeScope, nestedScope, type Scope } from '../../model/scope.ts';
import { codeUnits } from '../../model/strings.ts';
import { type Entity, type Expr, isValue, type TupleEntity } from '../../model/tree.ts';
import { fail, limitExceeded } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { isConstantSymbol } from '../declarations/attributes.ts';
import { expandAliasThisTuple } from '../expressions/alias-this.ts';
import { commonType } from '../expressions/common-type.ts';
import { asStringLiteral, constantInteger, evaluate, isLiteral } from '../expressions/constants.ts';
import { implicitly } from '../expressions/conversions.ts';
import { emptyLiteral } from '../expressions/lambdas.ts';
import { resolve, resolveType, resolveValue, toValue } from '../expressions/resolve.ts';
import { detached, relocate } from '../expressions/symbols.ts';
import { markAliasedLocals } from '../templates/arguments.ts';
import { type Block, buildBlock, newLabel } from './block.ts';
import { jumpTarget } from './jumps.ts';
import { declarationTable, declareWithValue, startVariable } from './locals.ts';
import { analyseInline, analyseScoped } from './statements.ts';

const MAX_ROUNDS = 1 << 16;

/** For each round, what each variable stands for. */
type Rounds = (readonly Entity[])[];

function numbered(elements: readonly Entity[], { variables, reverse, loc }: Syntax.ForeachHead, scope: Scope): Rounds {
  if (variables.length > 2) fail('foreach', loc, 'this `foreach` takes one or two variables');
  const rounds = elements.map((element, i) =>
    variables.length === 2 ? [sizeValue(i, loc, scope), element] : [element],
  );
  return reverse ? rounds.reverse() : rounds;
}

function elementsOf(array: Expr, scope: Scope): readonly Expr[] {
  if (array.kind === 'arrayLiteral') return array.elements;
  const text = asStringLiteral(array);
  if (text) return codeUnits(text).map((unit) => integer(unit, present(elementOf(array.type)), array.loc));
  const length = Number(constantInteger(lengthOf(array, scope), scope));
  return Array.from({ length }, (_, i) => evaluate(elementAt(array, sizeValue(i, array.loc, scope)), scope));
}

/** The values that one variable takes, found by running the loop at compile time. */
function collected(head: Syntax.ForeachHead, name: string, scope: Scope): readonly Expr[] {
  const { loc } = head;
  const named = (text: string): Syntax.Expression => ({ kind: 'identifier', loc, name: text, global: false });
  const run = (...statements: Syntax.Statement[]): Syntax.Expression => {
    const literal = emptyLiteral(loc);
    const declaration =
      literal.declaration.kind === 'function'
        ? { ...literal.declaration, body: { kind: 'block', loc, statements, end: loc } as const }
        : literal.declaration;
    return { kind: 'call', loc, callee: { ...literal, declaration }, arguments: [] };
  };
  const variables = head.variables.map((variable) => ({
    ...variable,
    storage: variable.storage.filter((own) => own !== 'enum' && own !== 'alias'),
  }));
  const each = (body: Syntax.Statement): Syntax.Statement => ({
    kind: 'foreach',
    loc,
    head: { ...head, variables },
    body,
  });
  const halt: Syntax.Expression = {
    kind: 'assert',
    loc,
    condition: { kind: 'integer', loc, value: 0n, type: 'int' },
    message: undefined,
  };
  const first = run(each({ kind: 'return', loc, value: named(name) }), { kind: 'expression', loc, value: halt });
  const type: Syntax.Expression = { kind: 'index', loc, base: { kind: 'typeof', loc, operand: first }, arguments: [] };
  const all = run(
    {
      kind: 'declaration',
      loc,
      declarations: [{ kind: 'variable', loc, name: '__all', type, initializer: undefined, bitWidth: undefined }],
    },
    each({
      kind: 'expression',
      loc,
      value: { kind: 'assign', loc, operator: '~', left: named('__all'), right: named(name) },
    }),
    { kind: 'return', loc, value: named('__all') },
  );
  return elementsOf(evaluate(resolveValue(all, scope), scope), scope);
}

function countedRounds(lower: Expr, upper: Expr, head: Syntax.ForeachHead, scope: Scope): Rounds {
  const written = head.variables[0]?.type;
  const type = unqualified(written ? resolveType(written, scope) : (commonType(lower, upper, scope) ?? lower.type));
  const [from, to] = [constantInteger(lower, scope), constantInteger(upper, scope)];
  if (to - from > MAX_ROUNDS) limitExceeded(head.loc, `\`static foreach\` runs more than ${MAX_ROUNDS} times`);
  return numbered(
    Array.from({ length: Number(to - from) }, (_, i) => integer(from + BigInt(i), type, head.loc)),
    head,
    scope,
  );
}

function staticRounds(head: Syntax.ForeachHead, scope: Scope): Rounds {
  const source = resolve(head.source, scope);
  if (source.kind === 'tuple') return numbered(source.elements, head, scope);
  const value = source.kind === 'type' ? undefined : toValue(source, scope);
  const upper = head.upper && resolveValue(head.upper, scope);
  if (value && upper && isIntegral(value.type) && isIntegral(upper.type))
    return countedRounds(value, upper, head, scope);
  const parts = value && !upper ? expandAliasThisTuple(value, scope) : undefined;
  if (parts) return numbered(parts.elements, head, scope);
  if (value && !upper && elementOf(value.type) && !(isString(value.type) && head.variables.at(-1)?.type)) {
    return numbered(elementsOf(evaluate(value, scope), scope), head, scope);
  }
  const columns = head.variables.map(({ name = '' }) => collected(head, name, scope));
  return (columns[0] ?? []).map((_, i) => columns.map((column) => present(column[i])));
}

/** Names the element, or a constant that it equals. */
function bindVariable({ name = '', loc, type, storage }: Syntax.Parameter, element: Entity, scope: Scope): void {
  if (
    storage.includes('ref') &&
    (!isValue(element) || isLiteral(element)) &&
    !(element.kind === 'symbol' && !isConstantSymbol(element.symbol))
  ) {
    fail('foreach', loc, `${quoted(element)} cannot be \`ref\``);
  }
  const evaluated = (): Expr =>
    evaluate(
      type ? implicitly(toValue(element, scope), resolveType(type, scope), scope) : toValue(element, scope),
      scope,
    );
  const entity =
    type || storage.includes('enum') ? evaluated() : storage.includes('alias') ? detached(element) : element;
  if (scope.table.symbols.has(name)) fail('duplicate-definition', loc, `\`${name}\` is already declared`);
  markAliasedLocals(entity, scope);
  if (!isValue(entity) || !isLiteral(entity) || entity.kind === 'lambda' || entity.kind === 'function')
    bindName(scope, name, loc, entity);
  else {
    const constant = typedVariable(name, loc, scope, 'manifest', entity.type);
    constant.initializer.set(entity);
    scope.table.symbols.set(name, [constant]);
  }
}

export function staticForeachScopes(head: Syntax.ForeachHead, outer: Scope): Scope[] {
  return staticRounds(head, compileTimeScope(outer)).map((values) => {
    outer.compilation.countExpansion(head.loc);
    const scope = nestedScope(outer);
    scope.table.declaresInto = declarationTable(outer);
    for (const [i, variable] of head.variables.entries()) bindVariable(variable, present(values[i]), scope);
    return scope;
  });
}

/** Runs `round` for each item, with `break` and `continue` leading past all of them and past one. */
function unroll<T>(
  items: readonly T[],
  loc: Location,
  scope: Scope,
  out: Block,
  jumps: NonNullable<Scope['jumps']>,
  round: (item: T, jumps: Scope['jumps']) => void,
): void {
  for (const item of items) {
    const continueLabel = newLabel('continue', scope);
    round(item, { ...jumps, continueLabel });
    out.place(continueLabel, loc, scope);
  }
  out.place(jumps.breakLabel, loc, scope);
}

export function analyseStaticForeach(
  { head, body, loc }: Syntax.Statement & { kind: 'staticForeach' },
  scope: Scope,
  out: Block,
  names: readonly string[],
): void {
  const target = { ...jumpTarget(scope, names, false), needsName: true };
  unroll(staticForeachScopes(head, scope), loc, scope, out, target, (inner, jumps) =>
    analyseInline(body, { ...inner, jumps }, out),
  );
}

function isRuntimeValue(element: Entity, scope: Scope): boolean {
  if (element.kind !== 'symbol') return isValue(element) && !isLiteral(element);
  const settled =
    element.symbol.kind === 'variable' && !isConstantSymbol(element.symbol)
      ? relocate(element, element.loc, scope, false)
      : undefined;
  return settled !== undefined && isValue(settled) && !isLiteral(settled);
}

export function unrollSequence(
  source: TupleEntity,
  head: Syntax.ForeachHead,
  body: Syntax.Statement,
  outer: Scope,
  out: Block,
  names: readonly string[],
): void {
  const { loc, variables } = head;
  // The temporaries of the set-up must last for the whole loop.
  for (const step of source.setup ?? []) {
    if (step.kind === 'bind') startVariable(step.variable, step.value, outer, out);
    else out.evaluate(step);
  }
  unroll(numbered(source.elements, head, outer), loc, outer, out, jumpTarget(outer, names, false), (values, jumps) => {
    const scope = nestedScope(outer, { jumps });
    const round = buildBlock(loc, (inner) => {
      for (const [i, variable] of variables.entries()) {
        const element = present(values[i]);
        const { name = '', type, storage } = variable;
        if (!isRuntimeValue(element, scope) || storage.includes('alias') || storage.includes('enum'))
          bindVariable(variable, element, scope);
        else
          declareWithValue(
            name,
            variable.loc,
            type && resolveType(type, scope),
            new Set(storage),
            toValue(element, scope),
            scope,
            inner,
          );
      }
      inner.add(analyseScoped(body, scope));
    });
    out.add(round);
  });
}
