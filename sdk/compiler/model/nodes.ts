import type { Location } from '../source/source-file.ts';
import { baseOf, sameType, wrapInteger } from './classify.ts';
import { qualify } from './qualifiers.ts';
import type { Scope } from './scope.ts';
import type { Field } from './symbols.ts';
import type { CompareOperator, Expr, IntegerExpr } from './tree.ts';
import { BOOL, isByReference, pointerTo, type Storage, sizeType, sliceOf, type Type, VOID } from './types.ts';
import { someExpression } from './walk.ts';

export const BY_REFERENCE: Storage = new Set(['ref']);

export function integer(value: bigint | number, type: Type, loc: Location): IntegerExpr {
  return { kind: 'integer', loc, type, value: wrapInteger(BigInt(value), type) };
}

export function boolean(value: boolean, loc: Location): IntegerExpr {
  return { kind: 'integer', loc, type: BOOL, value: value ? 1n : 0n };
}

export function sizeValue(value: bigint | number, loc: Location, scope: Scope): IntegerExpr {
  return integer(value, sizeType(scope.compilation.target), loc);
}

export function nullValue(type: Type, loc: Location): Expr {
  return { kind: 'null', loc, type };
}

export function nothing(loc: Location): Expr {
  return { kind: 'nothing', loc, type: VOID };
}

export function fieldOf(base: Expr, field: Field, loc: Location): Expr {
  return { kind: 'field', loc, type: qualify(field.type, base.type.mod), base, field };
}

export function addressOf(operand: Expr): Expr {
  return { kind: 'address', loc: operand.loc, type: pointerTo(operand.type), operand };
}

function nextOf(type: Type): Type {
  const base = baseOf(type);
  return 'next' in base ? base.next : VOID;
}

export function dereference(operand: Expr): Expr {
  return { kind: 'dereference', loc: operand.loc, type: nextOf(operand.type), operand };
}

export function elementAt(base: Expr, index: Expr): Expr {
  return { kind: 'index', loc: base.loc, type: nextOf(base.type), base, index, checked: false };
}

export function subSlice(base: Expr, lower?: Expr, upper?: Expr): Expr {
  return { kind: 'slice', loc: base.loc, type: sliceOf(nextOf(base.type)), base, lower, upper, checked: false };
}

export function lengthOf(array: Expr, scope: Scope): Expr {
  const type = baseOf(array.type);
  const { loc } = array;
  if (type.kind === 'array' || type.kind === 'vector') return sizeValue(type.length, loc, scope);
  if (array.kind === 'string') return sizeValue(array.bytes.length / array.width, loc, scope);
  if (array.kind === 'null') return sizeValue(0, loc, scope);
  if (array.kind === 'arrayLiteral' && !hasSideEffects(array)) return sizeValue(array.elements.length, loc, scope);
  return {
    kind: 'part',
    loc,
    type: qualify(sizeType(scope.compilation.target), type.mod),
    base: array,
    part: 'length',
  };
}

export function pointerOf(array: Expr): Expr {
  const slice = baseOf(array.type).kind === 'slice' ? array : subSlice(array);
  return asRvalue({ kind: 'part', loc: array.loc, type: pointerTo(nextOf(array.type)), base: slice, part: 'pointer' });
}

export function compare(operator: CompareOperator, left: Expr, right: Expr): Expr {
  return { kind: 'compare', loc: left.loc, type: BOOL, operator, left, right };
}

export function negation(operand: Expr): Expr {
  if (operand.kind === 'integer') return boolean(operand.value === 0n, operand.loc);
  return { kind: 'unary', loc: operand.loc, type: BOOL, operator: '!', operand };
}

export function sequence(steps: readonly Expr[], result: Expr): Expr {
  return steps.length === 0 ? result : { kind: 'sequence', loc: result.loc, type: result.type, steps, result };
}

export function blit(target: Expr, value: Expr): Expr {
  return { kind: 'assign', loc: target.loc, type: target.type, target, value, initializes: false };
}

export function initialize(target: Expr, value: Expr): Expr {
  return { kind: 'assign', loc: target.loc, type: target.type, target, value, initializes: true };
}

const LITERALS = new Set(['integer', 'float', 'string', 'null', 'arrayLiteral', 'structLiteral', 'assocLiteral']);

/** The same value under a type of the same representation. */
export function retype(e: Expr, type: Type): Expr {
  return LITERALS.has(e.kind) || e.kind === 'function' ? { ...e, type } : repaint(e, type);
}

export function repaint(operand: Expr, type: Type): Expr {
  return sameType(operand.type, type) ? operand : { kind: 'repaint', loc: operand.loc, type, operand };
}

export function isLvalue(e: Expr): boolean {
  switch (e.kind) {
    case 'variable':
    case 'dereference':
    case 'assocIndex':
    case 'assign':
      return true;
    case 'field':
      return baseOf(e.base.type).kind === 'class' || isLvalue(e.base);
    case 'index':
      return baseOf(e.base.type).kind !== 'array' || isLvalue(e.base);
    case 'part':
      return isLvalue(e.base) && (e.part !== 'length' || e.type.mod === e.base.type.mod);
    case 'repaint':
      return isLvalue(e.operand);
    case 'call':
      return e.signature.ref;
    case 'sequence':
      return isLvalue(e.result);
    case 'conditional':
      return isLvalue(e.whenTrue) && isLvalue(e.whenFalse);
    default:
      return false;
  }
}

/** Whether the lvalue is, or may be, a run of bits. It can be read and written, but has no address. */
export function isBitfield(e: Expr): boolean {
  switch (e.kind) {
    case 'field':
      return e.field.bits !== undefined;
    case 'variable': {
      const { role, attributes, source } = e.variable;
      return role === 'temporary' && isByReference(attributes) && source !== undefined && isBitfield(source);
    }
    case 'assign':
      return isBitfield(e.target);
    case 'repaint':
      return isBitfield(e.operand);
    case 'sequence':
      return isBitfield(e.result);
    case 'conditional':
      return isLvalue(e) && (isBitfield(e.whenTrue) || isBitfield(e.whenFalse));
    default:
      return false;
  }
}

export function hasAddress(e: Expr): boolean {
  return isLvalue(e) && !isBitfield(e);
}

/** For a value that fits in registers. */
export function asRvalue(operand: Expr): Expr {
  return isLvalue(operand) ? { kind: 'cast', loc: operand.loc, type: operand.type, operand } : operand;
}

const EFFECTS = new Set([
  'call',
  'assign',
  'copyElements',
  'bind',
  'build',
  'allocate',
  'grow',
  'check',
  'throw',
  'destroy',
]);

export function hasSideEffects(e: Expr): boolean {
  return someExpression(e, (part) => EFFECTS.has(part.kind) || (part.kind === 'assocIndex' && part.inserts));
}

export function unsafe(e: Expr, reason: string): Expr {
  return { ...e, unsafe: reason };
}

export const UNCHECKED_POINTER = 'using `.ptr`; take `&array[0]`';

/** An array's pointer is safe where only its value matters. */
export function inspected(e: Expr): Expr {
  return e.unsafe === UNCHECKED_POINTER ? { ...e, unsafe: undefined } : e;
}

/** Naming a `lazy` parameter calls it. */
export function isLazyUse(e: Expr): boolean {
  return e.kind === 'call' && e.callee?.kind === 'variable' && e.callee.variable.attributes.storage.has('lazy');
}

/** It is held like a variable, but nothing may change it. */
export function isClassThis(e: Expr): boolean {
  return e.kind === 'variable' && e.variable.name === 'this' && e.type.kind === 'class';
}

export function withoutConversions(e: Expr): Expr {
  return e.kind === 'cast' || e.kind === 'repaint' ? withoutConversions(e.operand) : e;
}
