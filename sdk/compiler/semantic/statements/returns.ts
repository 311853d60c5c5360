// `return`, and the inference of the return type. Values are converted once all of them are known.

import { baseOf, isVoid, sameType, sameUnqualified } from '../../model/classify.ts';
import { circularError, forEachReporting, present } from '../../model/memo.ts';
import { enclosingFunction, ownerFunction } from '../../model/nesting.ts';
import { hasAddress, hasSideEffects, repaint } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { hasInout, qualify, stripMods } from '../../model/qualifiers.ts';
import type { BodyState, Scope } from '../../model/scope.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr, ReturnStatement } from '../../model/tree.ts';
import {
  type FunctionType,
  IMMUTABLE,
  INOUT,
  isByReference,
  Match,
  sliceOf,
  type Type,
  VOID,
} from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import type { Target } from '../../target/target.ts';
import { endsWithCall } from '../checks/escaping-references.ts';
import { infersAttributes, infersRef, infersReturnType, signatureOf } from '../declarations/functions.ts';
import { layoutOf } from '../declarations/layout.ts';
import { isPlainData } from '../declarations/special-members.ts';
import { variableType } from '../declarations/variables.ts';
import { referenceTo } from '../expressions/arguments.ts';
import { commonType } from '../expressions/common-type.ts';
import { matchOf, reachesConst } from '../expressions/conversions.ts';
import { passedValue } from '../expressions/initializers.ts';
import { resolveDiscarded } from '../expressions/operations.ts';
import { resolveValue } from '../expressions/resolve.ts';
import { placeholder } from '../expressions/symbols.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { directMatch, refConverts } from '../types/convertible.ts';
import { alignOf, containsType, hasAliasing, hasMutableIndirections, sizeOf } from '../types/sizes.ts';
import type { Block } from './block.ts';
import { checkConstructed } from './constructors.ts';

/** `typeof(return)` */
export function returnTypeSoFar(loc: Location, scope: Scope): Type {
  const fn =
    scope.body?.fn ??
    enclosingFunction(scope) ??
    fail('bad-return', loc, '`typeof(return)` is only for the inside of a function');
  const type = infersReturnType(fn) ? fn.returnType : signatureOf(fn).next;
  if (!type) throw circularError(loc, `the return type of \`${fn.name}\` is not known yet`);
  return type;
}

function widenReturnType({ fn, returns }: BodyState, value: Expr | undefined, loc: Location, scope: Scope): void {
  const earlier = fn.returnType;
  const type = value?.type ?? VOID;
  if (value?.kind === 'lambda' && !earlier)
    fail('cannot-infer', loc, 'cannot infer the parameter types of the returned function literal');
  if (!earlier || earlier.kind === 'noreturn') fn.returnType = type;
  if (!earlier || earlier.kind === 'noreturn' || type.kind === 'noreturn' || sameType(earlier, type)) return;
  const allFit = (to: Type): boolean =>
    returns.every(({ statement }) => statement.value && matchOf(statement.value, to) > Match.none);
  const common =
    value &&
    !isVoid(earlier) &&
    (commonType(placeholder(earlier, loc), value, scope) ?? (allFit(type) ? type : undefined));
  fn.returnType =
    common ||
    fail('bad-return', loc, `this returns ${quoted(type)}, but an earlier \`return\` gives ${quoted(earlier)}`);
}

export function returnStatement(fn: FunctionSymbol, value: Expr | undefined, loc: Location): ReturnStatement {
  const result = fn.role === 'constructor' ? variableRef(present(fn.thisVariable), loc) : value;
  return { kind: 'return', loc, owner: fn, value: result, moves: undefined };
}

export function analyseReturn(syntax: Syntax.Expression | undefined, loc: Location, scope: Scope, out: Block): void {
  const body = present(scope.body);
  const { fn } = body;
  if (fn.role === 'constructor') {
    if (syntax) fail('bad-return', loc, 'a constructor cannot return a value');
    checkConstructed(body, loc);
    out.add(returnStatement(fn, undefined, loc));
    return;
  }
  const infers = infersReturnType(fn);
  const declared = signatureOf(fn).next;
  let value = syntax && (!infers && isVoid(declared) ? resolveDiscarded : resolveValue)(syntax, scope);
  if (infers) widenReturnType(body, value, loc, scope);
  const type = infers ? present(fn.returnType) : declared;
  if (value && isVoid(type)) {
    if (!isVoid(value.type) && value.type.kind !== 'noreturn' && !(fn.role === 'literal' && hasSideEffects(value))) {
      fail('bad-return', loc, `\`${fn.name}\` returns \`void\`, so it cannot return ${quoted(value.type)}`);
    }
    out.evaluate(value);
    value = undefined;
  }
  if (!value && !isVoid(type)) fail('bad-return', loc, `\`return\` needs a value of type ${quoted(type)}`);
  const statement = returnStatement(fn, value, loc);
  body.returns.push({ statement, scope });
  out.add(statement);
}

function livesInFrame(e: Expr, fn: FunctionSymbol): boolean {
  if (e.kind === 'repaint') return livesInFrame(e.operand, fn);
  if (e.kind === 'sequence') return livesInFrame(e.result, fn);
  if (e.kind === 'conditional') return livesInFrame(e.whenTrue, fn) || livesInFrame(e.whenFalse, fn);
  if (e.kind === 'field' || e.kind === 'index')
    return ['struct', 'array'].includes(baseOf(e.base.type).kind) && livesInFrame(e.base, fn);
  if (e.kind !== 'variable' || e.variable.role === 'global') return false;
  const { variable } = e;
  if (!isByReference(variable.attributes)) return variable.role === 'temporary' || ownerFunction(variable) === fn;
  return variable.role === 'temporary' && variable.source !== undefined && livesInFrame(variable.source, fn);
}

const MAX_COPIED_RESULT = 16;

function hasPackedField(type: Type, target: Target): boolean {
  return containsType(type, (part) => {
    const fields = part.kind === 'struct' ? layoutOf(part.symbol).fields : [];
    return fields.some((field) => !field.bits && field.offset % alignOf(field.type, target) !== 0);
  });
}

/**
 * `S s; scope (exit) s.wipe(); return s;` gives `s` as it was only if `return` copies it. ldc2 copies what goes back in
 * registers on x86-64, and that rule holds here on every target.
 */
function isCopiedByReturn(type: Type, target: Target): boolean {
  return sizeOf(type, target) <= MAX_COPIED_RESULT && isPlainData(type) && !hasPackedField(type, target);
}

/** The local that every `return` gives away, if there is one. */
function soleReturnedLocal({ fn, returns }: BodyState, type: Type): VariableSymbol | undefined {
  const first = returns[0]?.statement.value;
  const variable = first?.kind === 'variable' ? first.variable : undefined;
  if (variable?.role !== 'local' || isByReference(variable.attributes) || ownerFunction(variable) !== fn)
    return undefined;
  const own = variableType(variable);
  const isSame = returns.every(({ statement: { value } }) => value?.kind === 'variable' && value.variable === variable);
  const inMemory = ['struct', 'array'].includes(baseOf(type).kind);
  const fits = inMemory && sameUnqualified(own, type) && directMatch(own, type) > Match.none;
  return isSame && fits && !isCopiedByReturn(type, fn.scope.compilation.target) ? variable : undefined;
}

/** Nothing that a pure function was given can be in its result, so that may change its qualifiers. */
function isIsolatedResult(fn: FunctionSymbol, signature: FunctionType, value: Expr, type: Type): boolean {
  // What came in as `const` cannot be in a value that is mutable throughout.
  const mayLeak = (source: Type): boolean =>
    hasAliasing(source) && (hasMutableIndirections(source) || reachesConst(value.type, new Set()));
  const seesMutable =
    signature.parameters.some((parameter) =>
      hasInout(type) && hasInout(parameter.type)
        ? false
        : mayLeak(isByReference(parameter) ? sliceOf(parameter.type) : parameter.type),
    ) ||
    (fn.thisVariable && signature.thisMod !== IMMUTABLE && !(signature.thisMod & INOUT && hasInout(type)));
  const fits = [IMMUTABLE, INOUT].some((mod) => directMatch(qualify(stripMods(value.type), mod), type) > Match.none);
  return (signature.pure || infersAttributes(fn)) && !seesMutable && !enclosingFunction(fn.scope) && fits;
}

export interface Returned {
  readonly type: FunctionType;
  readonly local: VariableSymbol | undefined;
}

export function convertReturns(body: BodyState, signature: FunctionType, next: Type): Returned {
  const { fn, returns } = body;
  const canRefer = ({ statement: { value } }: BodyState['returns'][number]): boolean =>
    value !== undefined &&
    hasAddress(value) &&
    refConverts(value.type, next) &&
    !livesInFrame(value, fn) &&
    !endsWithCall(value, fn);
  const ref = signature.ref && !isVoid(next) && (!infersRef(fn) || (returns.length > 0 && returns.every(canRefer)));
  const local = ref ? undefined : soleReturnedLocal(body, next);
  let { pure } = signature;
  forEachReporting(returns, ({ statement, scope }) => {
    const { value, loc } = statement;
    if (!value || value.type.kind === 'noreturn') return;
    statement.moves = local;
    const isIsolated = !ref && matchOf(value, next) === Match.none && isIsolatedResult(fn, signature, value, next);
    pure ||= isIsolated;
    if (local) statement.value = repaint(value, next);
    else if (!ref) statement.value = passedValue(isIsolated ? { ...value, unique: true } : value, next, scope);
    else
      statement.value = repaint(
        referenceTo(value, next, scope) ??
          fail(
            'bad-return',
            loc,
            `${quoted(value)} is not an lvalue of type ${quoted(next)}, so it cannot be returned by \`ref\``,
          ),
        next,
      );
  });
  return { type: { ...signature, next, ref, pure }, local };
}
