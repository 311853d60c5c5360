// Lowers the expressions whose values are held in registers.

import { addressOf, NULL_POINTER, zero } from '../mir/builder.ts';
import type { IntegerType, Operand, ValueType } from '../mir/ir.ts';
import { isSigned } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import { ownerFunction } from '../model/nesting.ts';
import { quoted } from '../model/print.ts';
import type { Expr, ExprOf, StringExpr } from '../model/tree.ts';
import { roundReal } from '../numeric/real.ts';
import { constantOf, expandAssociative, isZeroInitialized } from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import { isFloat, sameValueType } from '../target/value-sizes.ts';
import { bitsAt } from './bitfields.ts';
import { lowerCall, lowerFunctionValue } from './calls.ts';
import { initialImage, typeInfoGlobal } from './classes.ts';
import { lowerCast } from './conversions.ts';
import { buildElements, lowerInto, runBuild } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { lowerAllocation, lowerSliceLiteral } from './new-and-literals.ts';
import { lowerBinary, lowerComparison, lowerUnary } from './operators.ts';
import { fieldPlace, lowerAssignment, lowerPlace, lowerSlice, partIndex } from './places.ts';
import { hasNoValue, isKind, isNoReturn, nextType, registerTypeOf } from './representation.ts';
import { stringGlobal } from './static-data.ts';
import { lowerBranch, lowerConditional, lowerEffects, lowerSteps } from './unused-values.ts';
import { contextFor } from './variables.ts';

/** An integer, as wide as a pointer. */
export function lowerIndex(l: Lowering, e: Expr): Operand {
  return l.resize(lowerValue(l, e), l.word, isSigned(e.type));
}

function lowerString(l: Lowering, e: StringExpr, type: ValueType): Operand {
  const address = addressOf(stringGlobal(l.unit, e));
  return type === 'slice' ? l.pair('slice', l.size(e.bytes.length / l.sizeOf(nextType(e.type))), address) : address;
}

function lowerVariable(l: Lowering, e: ExprOf<'variable'>, type: ValueType): Operand {
  const bits = l.boundBits.get(e.variable);
  if (bits) return bits.load();
  // The frame that an outer constant is in may not exist, as in CTFE.
  const isOuter = e.variable.role === 'local' && ownerFunction(e.variable) !== l.fn;
  const constant = isOuter && !l.cells.has(e.variable) ? constantOf(e) : undefined;
  return constant ? lowerValue(l, constant) : l.load(lowerPlace(l, e), type);
}

function lowerGrow(l: Lowering, e: ExprOf<'grow'>): Operand {
  return l.unit.abi.grow(l, nextType(e.type), lowerValue(l, e.slice), lowerIndex(l, e.extra));
}

/** Those that are put together in memory, or along several paths. */
function lowerThroughSlot(l: Lowering, e: Expr, type: ValueType): Operand {
  const place = l.variable(type);
  const set = (value: number) => (): void => l.store(place, l.integer('bool', value));
  if (e.kind === 'conditional') lowerConditional(l, e, (branch) => lowerInto(l, branch, place));
  else if (e.kind === 'build') runBuild(l, e, place);
  else if (e.kind === 'arrayLiteral') buildElements(l, e, place);
  else l.either((yes, no) => lowerBranch(l, e, yes, no), set(1), set(0));
  return l.load(place, type);
}

function compute(l: Lowering, e: Expr, type: ValueType): Operand {
  switch (e.kind) {
    case 'integer':
      return type === 'ptr' ? l.convert('inttoptr', l.size(e.value), type) : l.integer(type as IntegerType, e.value);
    case 'float':
      if (!isFloat(type)) break;
      return { kind: 'float', type, value: roundReal(e.value, type) };
    case 'null':
      return zero(type);
    case 'string':
      return lowerString(l, e, type);
    case 'arrayLiteral':
      return type === 'slice' ? lowerSliceLiteral(l, e) : lowerThroughSlot(l, e, type);
    case 'assocLiteral':
      return lowerValue(l, expandAssociative(e));
    case 'variable':
      return lowerVariable(l, e, type);
    case 'field':
      return e.field.bits ? bitsAt(l, fieldPlace(l, e, true), e.field).load() : l.load(fieldPlace(l, e, true), type);
    case 'precomputed':
    case 'dereference':
    case 'index':
    case 'assocIndex':
      return l.load(lowerPlace(l, e, true), type);
    case 'address':
      return lowerPlace(l, e.operand).address;
    case 'slice':
      return lowerSlice(l, e);
    case 'part':
      return l.half(lowerValue(l, e.base), partIndex(e));
    case 'function':
      return lowerFunctionValue(l, e);
    case 'frame':
      if (l.fn) l.need({ kind: 'closure', site: e });
      return contextFor(l, e.fn);
    case 'typeInfo':
      return addressOf(typeInfoGlobal(l.unit, e));
    case 'initialImage': {
      // A struct of zeros has no image, only a length.
      if (isKind(e.of, 'struct') && isZeroInitialized(e.of, l.unit.scope))
        return l.pair('slice', l.size(l.sizeOf(e.of)), NULL_POINTER);
      const image = initialImage(l.unit, e.of, e.loc);
      return l.pair('slice', l.size(image.size), addressOf(image));
    }
    case 'isCompileTime':
    case 'derivedInvariants':
    case 'logical':
    case 'conditional':
    case 'build':
      return lowerThroughSlot(l, e, type);
    case 'unary':
      return lowerUnary(l, e);
    case 'binary':
      return lowerBinary(l, e);
    case 'compare':
      return lowerComparison(l, e);
    case 'cast':
      return lowerCast(l, e, type);
    case 'repaint': {
      const held = registerTypeOf(e.operand.type, l.target);
      const isSame = isNoReturn(e.operand.type) || (held !== undefined && sameValueType(held, type));
      return isSame ? lowerValue(l, e.operand) : l.load(lowerPlace(l, e.operand, true), type);
    }
    case 'assign': {
      const { place, value } = lowerAssignment(l, e);
      return value ?? l.load(present(place), type);
    }
    case 'sequence':
      lowerSteps(l, e.steps);
      return lowerValue(l, e.result);
    case 'call':
      return e.signature.ref ? l.load(lowerPlace(l, e), type) : (lowerCall(l, e) ?? zero(type));
    case 'allocate':
      return lowerAllocation(l, e);
    case 'grow':
      return lowerGrow(l, e);
    default:
      break;
  }
  throw new Error(`a ${e.kind} expression cannot have the type ${quoted(e.type)}`);
}

export function lowerValue(l: Lowering, e: Expr): Operand {
  // No D file shows this: an earlier check refuses every known way here.
  if (e.kind === 'lambda') fail('cannot-infer', e.loc, 'cannot infer the parameter types of this function literal');
  if (hasNoValue(e.type)) {
    // No D file shows this: an earlier check refuses every known way here.
    if (!isNoReturn(e.type)) fail('no-value', e.loc, `${quoted(e)} has no value`);
    // What would use the value is never reached, and so never written.
    lowerEffects(l, e);
    return NULL_POINTER;
  }
  const outer = l.enter(e);
  const value = compute(l, e, l.registerType(e.type));
  l.loc = outer;
  return value;
}
