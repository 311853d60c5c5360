// Explicit casts, conversion to `bool`, and the representation change behind every conversion.

import {
  aggregateOf,
  baseOf,
  equivalent,
  isArithmetic,
  isBool,
  isNullable,
  isScalar,
  isVoid,
  sameType,
} from '../../model/classify.ts';
import { present, speculate } from '../../model/memo.ts';
import {
  asRvalue,
  dereference,
  inspected,
  isLvalue,
  pointerOf,
  repaint,
  retype,
  subSlice,
  unsafe,
} from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, modConverts } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import { BOOL, type ClassType, Match, pointerTo, type Type, VOID_POINTER } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { isCppClass, isDerivedFrom } from '../declarations/classes.ts';
import { overloadsOf, searchAggregate } from '../names/members.ts';
import { castingModule } from '../names/provenance.ts';
import { directMatch } from '../types/convertible.ts';
import { hasPointers, sizeOf } from '../types/sizes.ts';
import { aliasThisChain } from './alias-this.ts';
import { callRuntime } from './calls.ts';
import { construct } from './construction.ts';
import { convertLiteral, implicitly, knownLength, matchOf } from './conversions.ts';
import { foldCast } from './fold.ts';
import { callOperator, hasOperator } from './operators.ts';
import { classInfoOf } from './type-info.ts';

/** Changes the representation, asking no questions. */
export function castTo(operand: Expr, type: Type): Expr {
  if (sameType(operand.type, type)) return operand;
  const { loc } = operand;
  const from = baseOf(operand.type);
  const to = baseOf(type);
  if (equivalent(from, to)) return retype(operand, type);
  const folded = foldCast(operand, type);
  if (folded) return folded;
  if (from.kind === 'array' && to.kind === 'slice') return castTo(subSlice(operand), type);
  if ((from.kind === 'array' || from.kind === 'slice') && to.kind === 'pointer')
    return castTo(pointerOf(operand), type);
  if (from.kind === 'slice' && to.kind === 'array') return dereference(castTo(pointerOf(operand), pointerTo(type)));
  if (to.kind === 'vector' && isArithmetic(from)) return { kind: 'cast', loc, type, operand: castTo(operand, to.next) };
  if (from.kind === 'delegate' && to.kind === 'delegate') return retype(operand, type);
  if (from.kind === 'pointer' && to.kind === 'pointer' && operand.kind === 'function') return retype(operand, type);
  const inMemory = (kind: Type['kind']): boolean => kind === 'struct' || kind === 'array' || kind === 'vector';
  if (inMemory(from.kind) && inMemory(to.kind)) return repaint(operand, type);
  return { kind: 'cast', loc, type, operand };
}

export function toCondition(e: Expr, scope: Scope): Expr {
  if (e.written === 'assignment')
    fail('bad-operands', e.loc, 'an assignment cannot be a condition; perhaps `==` was meant');
  for (const value of aliasThisChain(inspected(e), scope)) {
    const type = baseOf(value.type);
    if (type.kind === 'struct' && hasOperator(value, 'opCast')) {
      return toCondition(
        callOperator(value, 'opCast', [{ kind: 'type', loc: e.loc, type: BOOL }], [], e.loc, scope),
        scope,
      );
    }
    if (value.kind !== 'lambda' && (isScalar(type) || isNullable(type) || type.kind === 'noreturn'))
      return castTo(value, BOOL);
    if (type.kind === 'array') return castTo(pointerOf(value), BOOL);
  }
  return fail('type-mismatch', e.loc, `${quoted(e)} of type ${quoted(e.type)} has no boolean value`);
}

function downcast(operand: Expr, from: ClassType, to: ClassType, type: Type, scope: Scope): Expr {
  const { loc } = operand;
  if (isCppClass(from.symbol) || isCppClass(to.symbol)) {
    return isCppClass(from.symbol) && isCppClass(to.symbol)
      ? asRvalue(repaint(operand, type))
      : { kind: 'null', loc, type };
  }
  const address = castTo(operand, VOID_POINTER);
  const object =
    from.symbol.keyword === 'interface'
      ? callRuntime(castingModule(scope.compilation), 'objectOfInterface', [], [address], loc, scope)
      : address;
  const info = classInfoOf(to, loc, scope);
  return castTo(callRuntime(castingModule(scope.compilation), 'castObject', [], [object, info], loc, scope), type);
}

function isCastable(e: Expr, from: Type, to: Type, scope: Scope): boolean {
  const size = (type: Type): number => sizeOf(type, scope.compilation.target);
  const isWord = (type: Type): boolean => ['pointer', 'class', 'assoc', 'null'].includes(type.kind);
  if (from.kind === 'noreturn' || to.kind === 'noreturn') return true;
  if (isVoid(from)) return false;
  if (isBool(to) && isNullable(from)) return true;
  if (isScalar(to) && (isScalar(from) || from.kind === 'null')) return true;
  if (isWord(from) && isWord(to)) return to.kind !== 'null';
  if (to.kind === 'vector')
    return isArithmetic(from) || ((from.kind === 'array' || from.kind === 'vector') && size(from) === size(to));
  if (to.kind === 'array' || to.kind === 'struct') {
    if (from.kind !== 'slice') return ['struct', 'array', 'vector'].includes(from.kind) && size(from) === size(to);
    const length = knownLength(e);
    return to.kind === 'array' && (length === undefined || length * size(from.next) === size(to));
  }
  if (from.kind === 'array' && to.kind === 'slice')
    return size(to.next) === 0 ? size(from.next) === 0 : size(from) % size(to.next) === 0;
  if (from.kind === 'array' || from.kind === 'slice') return to.kind === 'slice' || to.kind === 'pointer';
  return from.kind === 'delegate' && (to.kind === 'delegate' || to.kind === 'pointer');
}

function isSafeCast(from: Type, to: Type): boolean {
  if (!hasPointers(to) && !(to.kind === 'pointer')) return true;
  if (directMatch(from, to) > Match.none) return true;
  if (from.kind === 'class' && to.kind === 'class') return modConverts(from.mod, to.mod) && !isCppClass(from.symbol);
  const isView =
    (from.kind === 'array' && to.kind === 'slice') ||
    (from.kind === to.kind && (to.kind === 'pointer' || to.kind === 'slice'));
  if (!isView || !('next' in from) || !('next' in to) || !modConverts(from.next.mod, to.next.mod)) return false;
  if (hasPointers(to.next) || to.next.kind === 'function') return false;
  if (isVoid(from.next)) return to.kind === 'slice' && !isMutable(to.next);
  return !(hasPointers(from.next) && isMutable(to.next));
}

function builtInCast(e: Expr, type: Type, loc: Location, scope: Scope): Expr | undefined {
  const from = baseOf(e.type);
  const to = baseOf(type);
  const literal = convertLiteral(e, type, (part, partType) => explicitCast(part, partType, loc, scope));
  if (literal) return retype(literal, type);
  if (e.kind === 'lambda') return undefined;
  const related = from.kind === 'class' && to.kind === 'class';
  if (related && !isDerivedFrom(from.symbol, to.symbol)) return downcast(e, from, to, type, scope);
  if (!equivalent(from, to) && directMatch(from, to) === Match.none && !isCastable(e, from, to, scope))
    return undefined;
  if (from.kind === 'delegate' && to.kind === 'pointer') {
    return castTo(asRvalue({ kind: 'part', loc, type: VOID_POINTER, base: e, part: 'context' }), type);
  }
  return castTo(e, type);
}

function markSafety(result: Expr, e: Expr, type: Type, scope: Scope): Expr {
  const [from, to] = [baseOf(e.type), baseOf(type)];
  const { target } = scope.compilation;
  const widens =
    from.kind === 'pointer' &&
    to.kind === 'pointer' &&
    !equivalent(from, to) &&
    (speculate(() => sizeOf(to.next, target) > sizeOf(from.next, target)) ?? true);
  const isLiteral = e.kind === 'arrayLiteral' || e.kind === 'null' || e.kind === 'assocLiteral';
  if (isLiteral || (!widens && isSafeCast(from, to))) return result;
  return unsafe(result, `a cast from ${quoted(e.type)} to ${quoted(type)}`);
}

/** `cast(const)` and its kin, which no `opCast` takes over. */
export function requalify(e: Expr, type: Type, loc: Location, scope: Scope): Expr {
  return aggregateOf(type) ? markSafety(castTo(e, type), e, type, scope) : explicitCast(e, type, loc, scope);
}

export function explicitCast(e: Expr, type: Type, loc: Location, scope: Scope): Expr {
  if (isVoid(type)) return { kind: 'cast', loc, type, operand: e };
  if (hasOperator(e, 'opCast') && !(aggregateOf(type) === aggregateOf(e.type) && e.type.kind === 'enum')) {
    const isTemplate = overloadsOf(present(searchAggregate(present(aggregateOf(e.type)), 'opCast'))).some(
      ({ kind }) => kind === 'template',
    );
    const viaOperator = () =>
      isTemplate
        ? callOperator(e, 'opCast', [{ kind: 'type', loc, type }], [], loc, scope)
        : explicitCast(callOperator(e, 'opCast', undefined, [], loc, scope), type, loc, scope);
    const result =
      aggregateOf(type) === aggregateOf(e.type) || aggregateOf(e.type)?.keyword === 'class'
        ? speculate(viaOperator)
        : viaOperator();
    if (result) return result;
  }
  const isUpcastOrSame =
    baseOf(e.type).kind !== 'class' || baseOf(type).kind !== 'class' || directMatch(e.type, type) > 0;
  if (isUpcastOrSame && matchOf(e, type) > Match.none) {
    const result = implicitly(e, type, scope);
    return result.kind === 'string' ? { ...result, committed: true, isTyped: true } : result;
  }
  const target = baseOf(type);
  if (target.kind === 'struct' && aggregateOf(e.type) !== target.symbol) {
    const built = speculate(() => construct(type, { loc, scope, values: [e] }));
    if (built) return built;
  }
  for (const value of aliasThisChain(e, scope)) {
    const result =
      value !== e && hasOperator(value, 'opCast')
        ? explicitCast(value, type, loc, scope)
        : builtInCast(value, type, loc, scope);
    if (result)
      return markSafety(
        isLvalue(result) || result.kind !== 'string' ? result : { ...result, committed: true },
        value,
        type,
        scope,
      );
  }
  return fail('bad-cast', loc, `cannot cast ${quoted(e)} of type ${quoted(e.type)} to ${quoted(type)}`);
}
