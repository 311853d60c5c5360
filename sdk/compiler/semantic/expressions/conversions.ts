// Implicit conversion of expressions, which may go further than their types alone would.

import {
  aggregateOf,
  baseOf,
  characterWidth,
  elementOf,
  equivalent,
  floatTraits,
  isIntegral,
  isVoid,
  sameType,
} from '../../model/classify.ts';
import { present, speculate } from '../../model/memo.ts';
import { integer, isLvalue, retype } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { isMutable, modConverts, qualify, stripMods, withMod } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import { transcode } from '../../model/strings.ts';
import type { Expr, ExprOf, StringExpr } from '../../model/tree.ts';
import { CONST, INOUT, INT, isByReference, Match, sliceOf, type Type } from '../../model/types.ts';
import { compareReal, realFromBigInt, roundReal } from '../../numeric/real.ts';
import { fail } from '../../source/diagnostic.ts';
import { layoutOf } from '../declarations/layout.ts';
import { directMatch, typeMatch } from '../types/convertible.ts';
import { hasAliasing, hasMutableIndirections, hasPointers } from '../types/sizes.ts';
import { selectOverload } from './address.ts';
import { aliasThisChain } from './alias-this.ts';
import { castTo } from './casts.ts';
import { constantOf } from './constants.ts';
import { structInitializer } from './defaults.ts';
import { fitLiteral } from './lambdas.ts';
import { fitsIn, rangeOf, rangeOfType } from './ranges.ts';

function worst(values: readonly (Expr | undefined)[], match: (value: Expr, index: number) => number): number {
  let level: number = Match.exact;
  for (const [i, value] of values.entries()) if (value && level > Match.none) level = Math.min(level, match(value, i));
  return level;
}

function stringMatch(e: StringExpr, to: Type): number {
  if (to.kind !== 'slice' && to.kind !== 'array' && to.kind !== 'pointer') return Match.none;
  const from = baseOf(e.type);
  const width = to.next.kind === 'enum' && to.next.symbol.name !== '__c_wchar_t' ? undefined : characterWidth(to.next);
  if (!width || (e.committed && width !== e.width) || !('next' in from)) return Match.none;
  if (to.kind === 'array') {
    const length = transcode(e, width, to).bytes.length / width;
    if (length === to.length) return width === e.width ? Match.exact : Match.convert;
    return length < to.length && from.kind !== 'array' ? Match.convert : Match.none;
  }
  if (isMutable(to.next) || (from.kind === 'pointer' && to.kind !== 'pointer')) return Match.none;
  if (to.kind === 'pointer' && e.isTyped) return Match.none;
  if (width !== e.width) return Match.convert;
  return to.kind === 'pointer' && sameType(from.next, to.next) ? Match.exact : Match.qualified;
}

function arrayLiteralMatch(e: ExprOf<'arrayLiteral'>, to: Type): number {
  if (to.kind !== 'slice' && to.kind !== 'array' && to.kind !== 'vector') return Match.none;
  const count = e.elements.length;
  if (to.kind === 'array' ? to.length !== count : to.kind === 'vector' && count > to.length) return Match.none;
  if (count === 0)
    return isVoid(elementOf(e.type) ?? to)
      ? to.kind === 'vector'
        ? Match.convert
        : Match.exact
      : Math.max(directMatch(e.type, to), Math.min(Match.qualified, directMatch(stripMods(e.type), stripMods(to))));
  if (isVoid(to.next))
    return to.kind === 'slice' && (!isMutable(to.next) || isMutable(elementOf(e.type) ?? to))
      ? Match.convert
      : Match.none;
  return Math.min(
    worst(e.elements, (element) => matchOf(element, to.next)),
    to.kind === 'vector' ? Match.convert : Match.exact,
  );
}

/** The length of a slice expression whose bounds are constant. */
export function knownLength(e: Expr): number | undefined {
  if (e.kind === 'repaint') return knownLength(e.operand);
  if (e.kind === 'sequence') return e.written ? undefined : knownLength(e.result);
  if (e.kind !== 'slice') return undefined;
  const base = baseOf(e.base.type);
  if (!e.lower || !e.upper) return base.kind === 'array' ? base.length : undefined;
  const [lower, upper] = [constantOf(e.lower), constantOf(e.upper)];
  return lower?.kind === 'integer' && upper?.kind === 'integer' ? Number(upper.value - lower.value) : undefined;
}

/** Whether nothing else can see, or change, what the value points to. */
function isUnique(e: Expr, to: Type): boolean {
  if (e.unique) return true;
  if (e.kind === 'repaint' || e.kind === 'cast') return e.kind === 'repaint' && isUnique(e.operand, to);
  if (e.kind === 'slice') return baseOf(e.base.type).kind !== 'array' && isUnique(e.base, to);
  if (e.kind === 'binary') return baseOf(e.type).kind === 'pointer' && isUnique(e.left, to);
  if (e.kind === 'build') return e.steps.some((step) => step.kind === 'call' && isIsolatedCall(step, to));
  return e.kind === 'call' && !e.signature.ref && isIsolatedCall(e, to);
}

/** A pure function can only return what it allocates, or what its arguments point to. */
export function isIsolatedCall(call: ExprOf<'call'>, to: Type): boolean {
  const { signature, fn, receiver } = call;
  if (!signature.pure || (!fn && baseOf(call.callee?.type ?? to).kind === 'delegate') || fn?.usesContext) return false;
  const referent = (type: Type): Type => elementOf(type) ?? (type.kind === 'pointer' ? type.next : type);
  const wantsMutable = isMutable(referent(to));
  // It may have returned immutable static data.
  if (wantsMutable && !isMutable(referent(call.type)) && fn?.role !== 'constructor') return false;
  const mayLeak = (type: Type): boolean =>
    (wantsMutable ? hasPointers(type) : hasAliasing(type)) && couldHold(type, call.type);
  if (receiver && fn?.role !== 'constructor' && mayLeak(sliceOf(receiver.type))) return false;
  return call.arguments.every((argument, i) => {
    const parameter = signature.parameters[i];
    const type = parameter && isByReference(parameter) ? sliceOf(argument.type) : argument.type;
    if (!mayLeak(type)) return true;
    const declared = parameter?.type ?? type;
    // What came in as `const` cannot go out as mutable.
    if (
      !wantsMutable &&
      !hasMutableIndirections(parameter && isByReference(parameter) ? sliceOf(declared) : declared) &&
      !reachesConst(call.type, new Set())
    )
      return true;
    const source = argument.kind === 'repaint' ? argument.operand : argument;
    return matchOf(source, withMod(stripMods(source.type), 'next' in to ? to.next.mod : to.mod)) > Match.none;
  });
}

export function reachesConst(type: Type, seen: Set<unknown>): boolean {
  const base = baseOf(type);
  if (base.mod & (CONST | INOUT) || base.kind === 'class' || base.kind === 'delegate') return true;
  if (base.kind !== 'struct') return 'next' in base && base.kind !== 'function' && reachesConst(base.next, seen);
  if (seen.has(base.symbol) || !base.symbol.syntax.members) return false;
  seen.add(base.symbol);
  return layoutOf(base.symbol).fields.some((field) => reachesConst(field.type, seen));
}

/** Conservative: false only for arrays and pointers of different plain types. */
function couldHold(source: Type, result: Type): boolean {
  const leaf = (type: Type): Type =>
    type.kind === 'pointer' || type.kind === 'slice' || type.kind === 'array' ? leaf(type.next) : type;
  const [a, b] = [leaf(source), leaf(result)];
  return a.kind !== 'basic' || b.kind !== 'basic' || a.name === b.name || isVoid(a) || isVoid(b);
}

function integerMatch(e: Expr, to: Type): number {
  if (to.kind === 'enum') return e.flagsOf ? Math.min(Match.convert, directMatch(e.flagsOf, to)) : Match.none;
  if (to.kind !== 'basic') return Match.none;
  const narrows = (operand: Expr): boolean => matchOf(operand, to) > Match.none;
  if (e.kind === 'cast' && isIntegral(to) && isIntegral(e.operand.type) && narrows(e.operand)) return Match.convert;
  if (e.kind === 'binary' && '&|^'.includes(e.operator) && isIntegral(to) && narrows(e.left) && narrows(e.right))
    return Match.convert;
  const from = characterWidth(e.type) ?? 0;
  const range = rangeOf(e);
  // Part of a wider character is not a narrower one.
  if (from > (characterWidth(to) ?? 4) && range.max > (characterWidth(to) === 1 ? 0x7fn : 0xffffn)) return Match.none;
  return isIntegral(to) && fitsIn(range, rangeOfType(to)) ? Match.convert : Match.none;
}

function losesDigits(e: Expr, to: Type): boolean {
  const precision = floatTraits(to)?.precision;
  if (e.kind !== 'integer' || !precision || precision === 'real') return false;
  const exact = realFromBigInt(e.value);
  return compareReal(exact, roundReal(exact, precision === 'float' ? 'f32' : 'f64')) !== 0;
}

/** `dchar c = -1;` */
function isNoCharacter(e: Expr, to: Type): boolean {
  if (e.kind !== 'integer' || to.kind !== 'basic' || to.name !== 'dchar' || characterWidth(e.type)) return false;
  return e.value < 0n || e.value > 0x10ffffn;
}

function valueMatch(e: Expr, to: Type): number {
  switch (e.kind) {
    case 'string':
      return e.type.kind === 'enum' ? Match.none : stringMatch(e, to);
    case 'arrayLiteral':
      return arrayLiteralMatch(e, baseOf(to));
    case 'assocLiteral':
      if (to.kind !== 'assoc') return Match.none;
      return Math.min(
        worst(e.keys, (key) => matchOf(key, to.key)),
        worst(e.values, (value) => matchOf(value, to.next)),
      );
    case 'structLiteral':
      if (to.kind !== 'struct' || e.type.kind !== 'struct' || to.symbol !== e.type.symbol) return Match.none;
      return Math.min(
        Match.qualified,
        worst(e.fields, (field, i) =>
          field.kind === 'frame'
            ? Match.exact
            : matchOf(field, qualify(present(layoutOf(to.symbol).fields[i]).type, to.mod)),
        ),
      );
    case 'defaultValue':
      return e.type.kind === 'struct' && equivalent(e.type, to)
        ? (speculate(() => valueMatch(structInitializer(present(aggregateOf(e.type))), to)) ?? Match.none)
        : Match.none;
    case 'null':
      return directMatch(stripMods(e.type), stripMods(to)) >= Match.qualified ? Match.qualified : Match.none;
    case 'conditional':
      return Math.min(matchOf(e.whenTrue, to), matchOf(e.whenFalse, to));
    case 'lambda':
    case 'function': {
      const fitted = fitLiteral(e, to) ?? selectOverload(e, to);
      if (fitted?.kind !== 'function') return Match.none;
      const isAsWritten = !fitted.fn.isVariant && (e.kind === 'lambda' || to.kind === e.type.kind);
      return isAsWritten ? Match.qualified : Match.convert;
    }
    default:
      break;
  }
  const element = elementOf(e.type);
  if (to.kind === 'array' && element && knownLength(e) === to.length) {
    return directMatch(element, to.next) >= Match.qualified ? Match.convert : Match.none;
  }
  const constant = e.kind === 'variable' && !e.byTypeOnly && to.kind === 'pointer' ? constantOf(e) : undefined;
  return constant?.kind === 'string' ? stringMatch(constant, to) : Match.none;
}

function ownMatch(e: Expr, to: Type): number {
  if (e.kind !== 'lambda' && sameType(e.type, to)) return Match.exact;
  if (losesDigits(e, to) || isNoCharacter(e, to)) return Match.none;
  if (
    e.kind === 'string' &&
    !e.committed &&
    e.type.kind === 'slice' &&
    to.kind === 'slice' &&
    sameType(e.type.next, to.next)
  )
    return Match.exact;
  const ofType = e.kind === 'lambda' || e.kind === 'arrayLiteral' ? Match.none : directMatch(e.type, to);
  if (ofType > Match.convert) return ofType;
  const ofValue = Math.max(ofType, valueMatch(e, to));
  if (ofValue > Match.none) return ofValue;
  if (e.kind === 'arrayLiteral' && e.type.kind === 'enum') return directMatch(e.type, to);
  if (isIntegral(e.type)) return integerMatch(e, to.kind === 'vector' ? to.next : to);
  const ignoringQualifiers = directMatch(stripMods(e.type), stripMods(to));
  return ignoringQualifiers > Match.none && isUnique(e, to)
    ? Math.min(ignoringQualifiers, Match.qualified)
    : Match.none;
}

export function matchOf(e: Expr, to: Type): number {
  const own = ownMatch(e, to);
  return own > Match.none || e.kind === 'lambda' || !('symbol' in e.type) ? own : typeMatch(e.type, to);
}

/** Converts a literal part by part; undefined for anything else. */
export function convertLiteral(e: Expr, type: Type, convert: (part: Expr, to: Type) => Expr): Expr | undefined {
  const to = baseOf(type);
  if (e.kind === 'arrayLiteral' && (to.kind === 'slice' || to.kind === 'array' || to.kind === 'vector')) {
    if (to.kind === 'array' && to.length !== e.elements.length) return undefined;
    if (isVoid(to.next) && e.elements.length > 0) return undefined;
    const elements = e.elements.map((element) => convert(element, to.next));
    while (to.kind === 'vector' && elements.length < to.length) elements.push(castTo(integer(0, INT, e.loc), to.next));
    return { ...e, type, elements };
  }
  if (e.kind === 'assocLiteral' && to.kind === 'assoc') {
    return {
      ...e,
      type,
      keys: e.keys.map((key) => convert(key, to.key)),
      values: e.values.map((value) => convert(value, to.next)),
    };
  }
  if (e.kind === 'string' && (to.kind === 'slice' || to.kind === 'array' || to.kind === 'pointer')) {
    const width = characterWidth(to.next);
    if (!width || (e.committed && width !== e.width)) return undefined;
    const text = transcode(e, width, type);
    if (to.kind !== 'array') return { ...text, committed: e.committed || width !== 1 };
    return { ...text, committed: true, bytes: text.bytes.slice(0, to.length * width).padEnd(to.length * width, '\0') };
  }
  return fitLiteral(e, to) ?? selectOverload(e, to);
}

function convert(e: Expr, to: Type, scope: Scope): Expr {
  if (e.kind !== 'lambda' && sameType(e.type, to)) return e;
  if (e.kind === 'conditional' && !(isLvalue(e) && directMatch(e.type, to) >= Match.qualified) && valueMatch(e, to)) {
    return {
      ...e,
      type: to,
      whenTrue: implicitly(e.whenTrue, to, scope),
      whenFalse: implicitly(e.whenFalse, to, scope),
    };
  }
  if (e.kind === 'structLiteral') return retype(e, to);
  const source = e.kind === 'variable' && to.kind === 'pointer' && elementOf(e.type) ? (constantOf(e) ?? e) : e;
  return convertLiteral(source, to, (part, type) => implicitly(part, type, scope)) ?? castTo(source, to);
}

export function implicitly(e: Expr, to: Type, scope: Scope): Expr {
  if (ownMatch(e, to) > Match.none) return convert(e, to, scope);
  for (const value of 'symbol' in e.type ? aliasThisChain(e, scope) : []) {
    if (value !== e && ownMatch(value, to) > Match.none) return convert(value, to, scope);
  }
  if (e.kind === 'lambda') fitLiteral(e, to, true);
  const sameButQualifiers = sameType(stripMods(e.type), stripMods(to)) && !modConverts(e.type.mod, to.mod);
  const notes = sameButQualifiers ? [{ message: 'the value holds references, so its qualifiers cannot change' }] : [];
  return fail(
    'type-mismatch',
    e.loc,
    `cannot implicitly convert ${quoted(e)} of type ${quoted(e.type)} to ${quoted(to)}`,
    notes,
  );
}
