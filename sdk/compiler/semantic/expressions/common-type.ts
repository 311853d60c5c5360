// The type that two operands are brought to.

import {
  baseOf,
  characterWidth,
  elementOf,
  equivalent,
  floatTraits,
  integerTraits,
  isArithmetic,
  isBool,
  isVoid,
  promoted,
  sameParameters,
  sameType,
  sameUnqualified,
} from '../../model/classify.ts';
import { mergeMods, qualify, unqualified, withMod } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import {
  aggregateType,
  basic,
  CONST,
  type FunctionType,
  isSafe,
  Match,
  sliceOf,
  type Type,
} from '../../model/types.ts';
import { basesOf, isDerivedFrom } from '../declarations/classes.ts';
import { directMatch } from '../types/convertible.ts';
import { aliasThisChain } from './alias-this.ts';
import { implicitly, matchOf } from './conversions.ts';

const PRECISIONS = ['float', 'double', 'real'] as const;

/** The usual arithmetic conversions. */
export function arithmeticType(a: Type, b: Type): Type {
  const [x, y] = [floatTraits(a), floatTraits(b)];
  if (x || y) {
    const precision = PRECISIONS.findLast((name) => x?.precision === name || y?.precision === name) ?? 'real';
    const domain = (x?.domain ?? 'real') === (y?.domain ?? 'real') ? (x ?? y)?.domain : 'complex';
    return basic(domain === 'complex' ? `c${precision}` : domain === 'imaginary' ? `i${precision}` : precision);
  }
  const [left, right] = [promoted(a), promoted(b)];
  const [p, q] = [integerTraits(left), integerTraits(right)];
  if (!p || !q || p.bits !== q.bits) return (p?.bits ?? 0) > (q?.bits ?? 0) ? left : right;
  return p.signed ? right : left;
}

function commonClass(a: AggregateSymbol, b: AggregateSymbol): AggregateSymbol | undefined {
  if (isDerivedFrom(a, b)) return b;
  for (let base: AggregateSymbol | undefined = a; base; base = basesOf(base).base)
    if (isDerivedFrom(b, base)) return base;
  return undefined;
}

function commonFunction(a: FunctionType, b: FunctionType): FunctionType | undefined {
  if (!sameParameters(a, b)) return undefined;
  const safety = a.safety === b.safety ? a.safety : isSafe(a) && isSafe(b) ? 'trusted' : 'system';
  const next = directMatch(a.next, b.next) > Match.none ? b.next : a.next;
  return { ...a, next, safety, pure: a.pure && b.pure, nothrow: a.nothrow && b.nothrow, nogc: a.nogc && b.nogc };
}

/** The least qualified type that both convert to, if they differ in nothing else. */
export function mergeQualifiers(a: Type, b: Type): Type {
  const mod = mergeMods(a.mod, b.mod);
  if ((a.kind === 'pointer' || a.kind === 'slice' || a.kind === 'array') && b.kind === a.kind) {
    return qualify({ ...a, mod: a.kind === 'array' ? mod : 0, next: mergeQualifiers(a.next, b.next) }, mod);
  }
  return withMod(a, mod);
}

/** Types to try, the closest first. */
function* candidates(a: Type, b: Type, hasLiteral: boolean): Generator<Type> {
  if (sameUnqualified(a, b) && !(isArithmetic(a) && a.kind !== 'enum' && a.mod !== b.mod && !characterWidth(a)))
    yield mergeQualifiers(a, b);
  if (sameUnqualified(a, b) && !(a.kind === 'basic' && isArithmetic(a) && !characterWidth(a) && !isBool(a)))
    yield unqualified(a);
  const [x, y] = [baseOf(a), baseOf(b)];
  if (x.kind === 'noreturn' || x.kind === 'null') yield b;
  if (y.kind === 'noreturn' || y.kind === 'null') yield a;
  if (isArithmetic(x) && isArithmetic(y)) {
    yield sameUnqualified(x, y) && (characterWidth(x) || isBool(x)) ? unqualified(x) : arithmeticType(x, y);
    return;
  }
  if (x.kind === 'class' && y.kind === 'class') {
    const symbol = commonClass(x.symbol, y.symbol);
    if (symbol) yield qualify(aggregateType(symbol), mergeMods(x.mod, y.mod));
  }
  if ((x.kind === 'pointer' || x.kind === 'delegate') && y.kind === x.kind && x.next.kind === 'function') {
    const next = y.next.kind === 'function' ? commonFunction(x.next, y.next) : undefined;
    if (next) yield { ...x, mod: 0, next };
  }
  const [p, q] = [elementOf(x), elementOf(y)];
  if (x.kind === 'pointer' && y.kind === 'pointer' && isVoid(x.next) !== isVoid(y.next)) yield isVoid(x.next) ? x : y;
  if (directMatch(x, y) > Match.none) yield y;
  if (directMatch(y, x) > Match.none) yield x;
  if (hasLiteral) yield* [y, x];
  if (equivalent(x, y)) yield mergeQualifiers(unqualified(x), unqualified(y));
  yield* [y, x];
  if (p && q) yield* [p, q, mergeQualifiers(p, q), withMod(q, mergeMods(p.mod, q.mod) | CONST)].map(sliceOf);
  if (x.kind === 'pointer' && y.kind === 'pointer') {
    yield* [x, y].map((pointer) => ({
      ...pointer,
      mod: 0,
      next: qualify(pointer.next, mergeMods(x.next.mod, y.next.mod)),
    }));
  }
  if (x.kind === 'pointer' && y.kind === 'pointer' && equivalent(x, y))
    yield { ...x, mod: 0, next: qualify(mergeQualifiers(x.next, y.next), CONST) };
  const element = p ?? q;
  if (element && (x.kind === 'null' || y.kind === 'null')) yield sliceOf(element);
}

/** `[]`, or a literal of nothing but such. */
function isEmptyLiteral(e: Expr): boolean {
  return (
    e.kind === 'arrayLiteral' &&
    (e.elements.length === 0 ? isVoid(elementOf(e.type) ?? e.type) : e.elements.every(isEmptyLiteral))
  );
}

function directCommonType(a: Expr, b: Expr): Type | undefined {
  if (sameType(a.type, b.type) && a.kind !== 'lambda' && b.kind !== 'lambda') return a.type;
  if (isEmptyLiteral(a) && matchOf(a, b.type) > Match.none) return b.type;
  if (isEmptyLiteral(b) && matchOf(b, a.type) > Match.none) return a.type;
  for (const type of candidates(a.type, b.type, a.kind === 'arrayLiteral' || b.kind === 'arrayLiteral')) {
    if (!isVoid(type) && matchOf(a, type) > Match.none && matchOf(b, type) > Match.none) return type;
  }
  return undefined;
}

export function commonType(a: Expr, b: Expr, scope: Scope): Type | undefined {
  const direct = directCommonType(a, b);
  if (direct) return direct;
  for (const left of aliasThisChain(a, scope)) {
    for (const right of aliasThisChain(b, scope)) {
      const type = left === a && right === b ? undefined : directCommonType(left, right);
      if (type) return type;
    }
  }
  return undefined;
}

export function unify(a: Expr, b: Expr, scope: Scope): [Expr, Expr] | undefined {
  const type = commonType(a, b, scope);
  return type && [implicitly(a, type, scope), implicitly(b, type, scope)];
}
