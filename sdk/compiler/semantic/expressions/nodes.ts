// Constructors for typed expressions, and temporaries for lowering. Nothing here checks anything.
import type { Location } from '../../source/source-file.ts';
import { variableType } from '../declarations/variables.ts';
import { typedVariable } from '../model/create.ts';
import type { Scope } from '../model/scope.ts';
import type { Field, VariableSymbol } from '../model/symbols.ts';
import type { CompareOperator, Expr, IntegerExpr } from '../model/tree.ts';
import {
  BOOL,
  isByReference,
  NO_STORAGE,
  pointerTo,
  type Storage,
  sizeType,
  sliceOf,
  type Type,
  VOID,
} from '../model/types.ts';
import { someExpression } from '../model/walk.ts';
import { baseOf, sameType, wrapInteger } from '../types/classify.ts';
import { qualify } from '../types/qualifiers.ts';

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

export function variableRef(variable: VariableSymbol, loc: Location): Expr {
  return { kind: 'variable', loc, type: variableType(variable), variable };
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

export function temporary(type: Type, loc: Location, scope: Scope, storage = NO_STORAGE): VariableSymbol {
  return typedVariable('__tmp', loc, scope, 'temporary', type, storage);
}

/** A reference to a new temporary, and the step that starts it. Without `copy`, an lvalue is bound by reference. */
export function bindTemporary(value: Expr, scope: Scope, { copy = false, destroyed = true } = {}): [Expr, Expr] {
  const { loc } = value;
  const byReference = !copy && isLvalue(value);
  const variable = temporary(value.type, loc, scope, byReference ? BY_REFERENCE : NO_STORAGE);
  variable.source = value;
  return [
    variableRef(variable, loc),
    { kind: 'bind', loc, type: VOID, variable, value, destroyed: destroyed && !byReference },
  ];
}

function isFixedPlace(e: Expr): boolean {
  if (e.kind === 'repaint') return isFixedPlace(e.operand);
  return e.kind === 'variable' || (e.kind === 'field' && baseOf(e.base.type).kind === 'struct' && isFixedPlace(e.base));
}

/** Collects the steps of a lowering in which an operand is used more than once. */
export class Steps {
  readonly list: Expr[] = [];

  constructor(readonly scope: Scope) {}

  add(...steps: Expr[]): void {
    this.list.push(...steps);
  }

  /** The same place, or for an rvalue the same value, each time it is used. */
  place(e: Expr): Expr {
    if (isFixedPlace(e) || ['integer', 'float', 'null', 'string'].includes(e.kind)) return e;
    return this.bind(e, false);
  }

  /** The value that it has now; only for values that need no copy hook. */
  value(e: Expr): Expr {
    return ['integer', 'float', 'null', 'string'].includes(e.kind) ? e : this.bind(e, true);
  }

  private bind(e: Expr, copy: boolean): Expr {
    const [reference, step] = bindTemporary(e, this.scope, { copy });
    this.list.push(step);
    return reference;
  }

  finish(result: Expr): Expr {
    return sequence(this.list, result);
  }
}

/** An rvalue that `steps` construct in its final place. */
export function build(type: Type, loc: Location, scope: Scope, steps: (place: Expr) => Expr[]): Expr {
  const variable = temporary(type, loc, scope);
  return { kind: 'build', loc, type, variable, steps: steps(variableRef(variable, loc)) };
}

export function repeat(count: Expr, scope: Scope, body: (index: Expr) => Expr): Expr {
  const { loc } = count;
  const index = temporary(sizeType(scope.compilation.target), loc, scope);
  return { kind: 'repeat', loc, type: VOID, index, count, body: body(variableRef(index, loc)), reverse: false };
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
