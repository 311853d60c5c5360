// The syntax of operators: resolves the operands, and sends properties, sequences and index overloads their own way.

import { aggregateOf, baseOf, isIntegral, isVoid } from '../../model/classify.ts';
import { attempt, present, rethrow, speculate } from '../../model/memo.ts';
import { dereference, inspected, isLvalue, negation, nothing, sequence } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { combineMods, QUALIFIER_BITS, withMod } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Entity, Expr, TupleEntity } from '../../model/tree.ts';
import { NORETURN } from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { truthOf } from '../checks/flow.ts';
import { searchAggregate } from '../names/members.ts';
import { alternatives } from '../statements/constructors.ts';
import { resolveAddress } from './address.ts';
import { aliasThisMember, expandAliasThisTuple } from './alias-this.ts';
import { binaryOperation, conditional, overloadedUnary, unaryOperation } from './arithmetic.ts';
import { assignment, increment, modification, postIncrement } from './assignment.ts';
import { callEntity } from './calls.ts';
import { explicitCast, requalify, toCondition } from './casts.ts';
import { comparison, logical, tupleEquality } from './comparisons.ts';
import { defaultValue } from './defaults.ts';
import { UndefinedResult } from './fold.ts';
import { indexedOperand } from './indexing.ts';
import { callOperator, hasOperator, isAggregateValue } from './operators.ts';
import {
  asType,
  isCallable,
  operandOf,
  pendingSetup,
  resolve,
  resolveSymbolic,
  resolveValue,
  toValue,
  toValues,
} from './resolve.ts';
import { placeholder } from './symbols.ts';

/** A type stands for a value of itself if its binary operators are static. */
function resolveOperand(syntax: Syntax.Expression, scope: Scope): Expr {
  const entity = resolve(syntax, scope);
  const aggregate = entity.kind === 'type' ? aggregateOf(entity.type) : undefined;
  const isStatic = (name: string): boolean | undefined =>
    aggregate?.syntax.members && searchAggregate(aggregate, name)?.attributes.storage.has('static');
  return entity.kind === 'type' && (isStatic('opBinary') || isStatic('opBinaryRight'))
    ? defaultValue(entity.type, entity.loc, scope)
    : operandOf(entity, scope);
}

/** `typeof(T.init / T.init)` has a type, although it has no value. */
function resolveArithmetic(operator: Parameters<typeof binaryOperation>[0], syntax: Syntax.Binary, scope: Scope): Expr {
  const left = inspected(resolveOperand(syntax.left, scope));
  const right = inspected(resolveOperand(syntax.right, scope));
  const operate = (a: Expr, b: Expr): Expr => binaryOperation(operator, a, b, syntax.loc, scope);
  if (!scope.insideTypeof) return operate(left, right);
  const result = attempt(() => operate(left, right));
  if (result instanceof UndefinedResult)
    return operate(placeholder(left.type, left.loc), placeholder(right.type, right.loc));
  return result instanceof CompileError ? rethrow(result) : result;
}

/** A sequence of one value stands for that value. */
function soleValue(entity: Entity, scope: Scope): Expr {
  return entity.kind === 'tuple' && entity.elements.length === 1
    ? present(toValues(entity, scope)[0])
    : toValue(entity, scope);
}

function pointee(operand: Expr, loc: Location, scope: Scope): Expr {
  if (isAggregateValue(operand))
    return overloadedUnary('*', operand, loc, scope, (inner) => pointee(inner, loc, scope));
  const type = baseOf(operand.type);
  if (type.kind === 'noreturn') return operand;
  if (type.kind === 'null')
    return { kind: 'check', loc, type: NORETURN, check: 'assert', condition: undefined, message: undefined };
  if (type.kind !== 'pointer')
    fail('bad-operands', loc, `only a pointer can be dereferenced, not ${quoted(operand.type)}`);
  return { ...dereference(operand), loc };
}

export function resolveUnary({ operator, operand, loc }: Syntax.Unary, scope: Scope): Expr {
  if (operator === '&') return resolveAddress(operand, loc, scope);
  if (operator === '!') return negation(toCondition(resolveValue(operand, scope), scope));
  const target = indexedOperand(operand, { kind: 'Unary', operator }, scope);
  if (target.overloaded) return target.overloaded;
  const { entity } = target;
  const value =
    entity.kind === 'type' && operator === '*' && scope.insideTypeof
      ? placeholder(entity.type, loc)
      : operandOf(entity, scope);
  if (operator === '*') return pointee(value, loc, scope);
  return operator === '++' || operator === '--'
    ? increment(operator, value, loc, scope)
    : unaryOperation(operator, value, loc, scope);
}

export function resolvePostfix({ operator, operand, loc }: Syntax.Postfix, scope: Scope): Expr {
  return postIncrement(operator, resolveValue(operand, scope), loc, scope);
}

/** Undefined for a branch that `condition` rules out, and whose constants have no result. */
function resolveBranch(syntax: Syntax.Expression, condition: Expr, takenWhen: boolean, scope: Scope): Expr | undefined {
  if (truthOf(condition) !== !takenWhen) return resolveValue(syntax, scope);
  const value = attempt(() => resolveValue(syntax, scope));
  return value instanceof UndefinedResult ? undefined : value instanceof CompileError ? rethrow(value) : value;
}

function resolveLogical(operator: '&&' | '||', syntax: Syntax.Binary, scope: Scope): Expr {
  const left = toCondition(resolveValue(syntax.left, scope), scope);
  // In a constant, as in a static condition, an operand that cannot matter need not make sense.
  if (scope.compileTime && !scope.unevaluated && !scope.insideTypeof && truthOf(left) === (operator === '||'))
    return left;
  const right = resolveBranch(syntax.right, left, operator === '&&', scope);
  if (!right) return left;
  return logical(operator, left, isVoid(right.type) ? right : toCondition(right, scope));
}

/** An expression whose value is not used, which alone may be a comma expression. */
export function resolveDiscarded(syntax: Syntax.Expression, scope: Scope): Expr {
  if (syntax.kind === 'parenthesized') return resolveDiscarded(syntax.inner, scope);
  if (syntax.kind === 'binary' && syntax.operator === ',') {
    return sequence([resolveDiscarded(syntax.left, scope)], resolveDiscarded(syntax.right, scope));
  }
  const entity = resolve(syntax, scope);
  if (entity.kind !== 'tuple') return toValue(entity, scope);
  return sequence(entity.elements.length > 0 ? toValues(entity, scope) : pendingSetup(entity), nothing(syntax.loc));
}

export function resolveBinary(syntax: Syntax.Binary, scope: Scope, compareValues = comparison): Expr {
  const { operator, loc } = syntax;
  switch (operator) {
    case '&&':
    case '||':
      return resolveLogical(operator, syntax, scope);
    case ',':
      return scope.unevaluated
        ? resolveDiscarded(syntax, scope)
        : fail('no-value', loc, 'the result of a comma expression cannot be used');
    case '==':
    case '!=':
    case 'is':
    case '!is':
    case '<':
    case '<=':
    case '>':
    case '>=': {
      const [left, right] = [resolve(syntax.left, scope), resolve(syntax.right, scope)];
      const [first, second] =
        left.kind === 'tuple' || right.kind === 'tuple'
          ? [left, right].map((side) =>
              side.kind === 'tuple' ? side : expandAliasThisTuple(toValue(side, scope), scope),
            )
          : [];
      if (first && second && !/[<>]/.test(operator))
        return tupleEquality(operator.startsWith('!') ? '!=' : '==', first, second, loc, scope);
      const [a, b] = [inspected(soleValue(left, scope)), inspected(soleValue(right, scope))];
      const result = compareValues(operator, a, b, loc, scope);
      return isAggregateValue(a) || isAggregateValue(b) ? result : { ...result, written: 'comparison' };
    }
    case '!in':
      return negation(toCondition(resolveBinary({ ...syntax, operator: 'in' }, scope), scope));
    default:
      return resolveArithmetic(operator, syntax, scope);
  }
}

function assignSequence(targets: TupleEntity, source: Entity, loc: Location, scope: Scope): Expr {
  const spread = source.kind === 'tuple' ? source : expandAliasThisTuple(toValue(source, scope), scope);
  if (spread?.elements.length !== targets.elements.length) {
    fail('type-mismatch', loc, `cannot assign ${quoted(source)} to a sequence of ${targets.elements.length} elements`);
  }
  const values = spread.elements.length > 0 ? toValues(spread, scope) : [];
  const steps = targets.elements.map((target, i) =>
    assignment(toValue(target, scope), values[i] ?? nothing(loc), loc, scope),
  );
  return sequence([...(targets.setup ?? []), ...(values.length === 0 ? (spread.setup ?? []) : steps)], nothing(loc));
}

function assignEntity(target: Entity, source: Entity, loc: Location, scope: Scope): Expr {
  if (target.kind === 'tuple') return assignSequence(target, source, loc, scope);
  const standIn = target.kind === 'type' ? aliasThisMember(target, scope) : undefined;
  if (standIn && standIn.kind !== 'type') return assignEntity(standIn, source, loc, scope);
  if (target.kind === 'symbol' && isCallable(target.symbol)) {
    const values = toValues(source, scope);
    const setter = attempt(() => callEntity(target, { loc, scope, values }));
    if (!(setter instanceof CompileError)) return setter;
    const place = speculate(() => toValue(target, scope));
    return place && isLvalue(place) ? assignEntity(place, source, loc, scope) : rethrow(setter);
  }
  const place = toValue(target, scope);
  const parts = source.kind === 'tuple' ? expandAliasThisTuple(place, scope) : undefined;
  if (parts) return assignSequence(parts, source, loc, scope);
  if (source.kind === 'tuple' && hasOperator(place, 'opAssign'))
    return callOperator(place, 'opAssign', undefined, toValues(source, scope), loc, scope);
  const result = assignment(place, operandOf(source, scope), loc, scope);
  return result.kind === 'call' ? result : { ...result, written: 'assignment' };
}

export function resolveAssign({ operator, left, right, loc }: Syntax.Assign, scope: Scope): Expr {
  let source: Entity | undefined;
  const resolveSource = (): Entity => (source ??= resolve(right, scope));
  const value = (): Expr[] => toValues(resolveSource(), scope);
  const target = indexedOperand(
    left,
    operator ? { kind: 'OpAssign', operator, value } : { kind: 'Assign', value },
    scope,
  );
  if (target.overloaded) return target.overloaded;
  if (!operator) return assignEntity(target.entity, resolveSource(), loc, scope);
  return modification(operator, toValue(target.entity, scope), operandOf(resolveSource(), scope), loc, scope);
}

export function resolveConditional(syntax: Syntax.Conditional, scope: Scope): Expr {
  const condition = toCondition(resolveValue(syntax.condition, scope), scope);
  const branches = [syntax.whenTrue, syntax.whenFalse].map(
    (branch, i) => () => resolveBranch(branch, condition, i === 0, scope),
  );
  const [whenTrue, whenFalse] = alternatives(scope, branches, (value) => value?.type.kind !== 'noreturn');
  return whenTrue && whenFalse
    ? conditional(condition, whenTrue, whenFalse, syntax.loc, scope)
    : present(whenTrue ?? whenFalse);
}

export function resolveCast({ type, qualifiers, operand, loc }: Syntax.Cast, scope: Scope): Entity {
  const written = type && resolveSymbolic(type, scope);
  const source =
    written?.kind === 'type' && isVoid(written.type) ? resolveDiscarded(operand, scope) : resolve(operand, scope);
  if (written?.kind === 'tuple' && source.kind === 'tuple' && written.elements.length === source.elements.length) {
    const elements = toValues(source, scope).map((value, i) =>
      explicitCast(value, asType(written.elements[i] ?? written, loc), loc, scope),
    );
    return { kind: 'tuple', loc, elements };
  }
  if (written?.kind === 'type' && source.kind === 'tuple' && source.elements.length !== 1) {
    return {
      kind: 'tuple',
      loc,
      elements: toValues(source, scope).map((value) => explicitCast(value, written.type, loc, scope)),
    };
  }
  const value = soleValue(source, scope);
  if (written)
    return explicitCast(
      written.kind === 'type' && isIntegral(written.type) ? inspected(value) : value,
      asType(written, loc),
      loc,
      scope,
    );
  const requalified = withMod(
    value.type,
    qualifiers.reduce((mod, name) => combineMods(mod, QUALIFIER_BITS[name]), 0),
  );
  return requalify(value, requalified, loc, scope);
}
