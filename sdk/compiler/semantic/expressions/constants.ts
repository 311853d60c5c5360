// Getting the value of an expression at compile time: by looking, or else by running it.

import { baseOf, characterWidth, elementOf, isIntegral, isScalar, isString, isVoid } from '../../model/classify.ts';
import { speculate } from '../../model/memo.ts';
import { retype } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import type { Scope } from '../../model/scope.ts';
import { bytesOfUnits, textOf } from '../../model/strings.ts';
import type { Expr, StringExpr } from '../../model/tree.ts';
import { CONST, IMMUTABLE, SHARED } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import { hasInitializer, initializerOf } from '../declarations/variables.ts';

export function isLiteral(e: Expr | undefined): boolean {
  switch (e?.kind) {
    case undefined:
    case 'integer':
    case 'float':
    case 'string':
    case 'null':
    case 'defaultValue':
    case 'precomputed':
    case 'lambda':
      return true;
    case 'function':
      return e.receiver === undefined;
    case 'arrayLiteral':
      return e.elements.every(isLiteral);
    case 'structLiteral':
      return e.fields.every(isLiteral);
    case 'assocLiteral':
      return e.keys.every(isLiteral) && e.values.every(isLiteral);
    default:
      return false;
  }
}

/** A scalar or string literal that the expression is known to equal. */
export function constantOf(e: Expr): Expr | undefined {
  if (e.kind === 'integer' || e.kind === 'float' || e.kind === 'string' || e.kind === 'null') return e;
  if (e.kind === 'repaint') {
    const inner = isScalar(e.type) || isString(e.type) ? constantOf(e.operand) : undefined;
    return inner && baseOf(inner.type).kind === baseOf(e.type).kind ? retype(inner, e.type) : undefined;
  }
  if (e.kind !== 'variable') return undefined;
  const { variable, type } = e;
  if (!(type.mod & (CONST | IMMUTABLE)) || type.mod & SHARED || !(isScalar(type) || isString(type))) return undefined;
  const isGlobal = variable.role === 'global' && hasInitializer(variable) && !variable.initializer.running;
  // A variable with an attribute may be weak, or patched in its section after the build.
  if (variable.attributes.user.length > 0 || variable.attributes.storage.has('ref')) return undefined;
  const value = isGlobal
    ? initializerOf(variable)
    : variable.role === 'local'
      ? variable.initializer.peek()
      : undefined;
  const constant = value && value.kind !== 'variable' ? constantOf(value) : undefined;
  return constant && { ...constant, loc: e.loc };
}

/** The literal that a read-only global slice starts as, and so always is. */
export function fixedArrayOf(e: Expr): Expr | undefined {
  if (e.kind !== 'variable' || baseOf(e.type).kind !== 'slice' || !(e.type.mod & (CONST | IMMUTABLE))) return undefined;
  const { variable } = e;
  const isPlain = variable.role === 'global' && variable.attributes.user.length === 0 && !variable.initializer.running;
  const value = isPlain && hasInitializer(variable) ? speculate(() => initializerOf(variable)) : undefined;
  return value?.kind === 'arrayLiteral' ? value : undefined;
}

export function evaluate(e: Expr, scope: Scope): Expr {
  if (isLiteral(e)) return e;
  const constant = constantOf(e);
  if (constant) return constant;
  if (isVoid(e.type)) fail('no-value', e.loc, `${quoted(e)} has no value`);
  if (e.kind === 'arrayLiteral') return { ...e, elements: e.elements.map((element) => evaluate(element, scope)) };
  if (e.kind === 'structLiteral') return { ...e, fields: e.fields.map((field) => field && evaluate(field, scope)) };
  if (e.kind === 'assocLiteral') {
    return {
      ...e,
      keys: e.keys.map((key) => evaluate(key, scope)),
      values: e.values.map((value) => evaluate(value, scope)),
    };
  }
  return scope.compilation.evaluator.evaluate(e);
}

export function constantInteger(e: Expr, scope: Scope): bigint {
  const value = isIntegral(e.type) ? evaluate(e, scope) : e;
  return value.kind === 'integer'
    ? value.value
    : fail('not-constant', e.loc, `an integer constant is expected, not ${quoted(e)}`);
}

/** An evaluated array of characters as a string literal. */
export function asStringLiteral(value: Expr): StringExpr | undefined {
  if (value.kind === 'string') return value;
  const element = elementOf(value.type);
  const width = element && characterWidth(element);
  if (!width || (value.kind !== 'null' && value.kind !== 'arrayLiteral')) return undefined;
  const units =
    value.kind === 'null' ? [] : value.elements.map((unit) => (unit.kind === 'integer' ? Number(unit.value) : 0));
  return {
    kind: 'string',
    loc: value.loc,
    type: value.type,
    bytes: bytesOfUnits(units, width),
    width,
    committed: true,
  };
}

export function constantString(e: Expr, scope: Scope): string {
  const value = isString(e.type) || e.kind === 'string' ? asStringLiteral(evaluate(e, scope)) : undefined;
  return value ? textOf(value) : fail('not-constant', e.loc, `a string constant is expected, not ${quoted(e)}`);
}
