// Array literals, and the operations that grow arrays: `~`, `~=` and setting `.length`.

import { aggregateOf, baseOf, characterWidth, elementOf, equivalent, isVoid, sameType } from '../../model/classify.ts';
import type { CollectorConstruct } from '../../model/constructs.ts';
import { present } from '../../model/memo.ts';
import {
  asRvalue,
  blit,
  compare,
  elementAt,
  initialize,
  isLvalue,
  lengthOf,
  nothing,
  nullValue,
  sequence,
  sizeValue,
  subSlice,
} from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { qualify, unqualified } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import { bytesOfUnits } from '../../model/strings.ts';
import type { Expr } from '../../model/tree.ts';
import { arrayOf, assocOf, CONST, DCHAR, Match, sizeType, sliceOf, type Type, VOID } from '../../model/types.ts';
import { fail, limitExceeded } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { needsCopyHook } from '../declarations/special-members.ts';
import { isFirstInitialization } from '../statements/constructors.ts';
import { directMatch } from '../types/convertible.ts';
import { hasAliasing } from '../types/sizes.ts';
import { resolveArgumentValues } from './arguments.ts';
import { incompatible } from './arithmetic.ts';
import { asSlice, assignSlice } from './array-assignment.ts';
import { requireModifiable } from './assignment.ts';
import { callRuntime } from './calls.ts';
import { castTo } from './casts.ts';
import { commonType, mergeQualifiers } from './common-type.ts';
import { constantOf, isLiteral } from './constants.ts';
import { implicitly, matchOf } from './conversions.ts';
import { owned } from './copying.ts';
import { freshValue, isZeroInitialized } from './defaults.ts';
import { passedValue } from './initializers.ts';
import { bindTemporary, repeat, Steps } from './temporaries.ts';

const MAX_CONSTANT_SIZE = 1 << 24;
const MAX_CONSTANT_ELEMENTS = 1 << 20;

function unifyElements(values: readonly Expr[], loc: Location, scope: Scope): [Type, Expr[]] {
  let representative: Expr | undefined;
  for (const value of values) {
    if (isVoid(value.type) && value.kind !== 'lambda') fail('no-value', value.loc, `${quoted(value)} has no value`);
    if (representative && sameType(representative.type, value.type)) continue;
    const type = representative
      ? (commonType(representative, value, scope) ??
        fail(
          'type-mismatch',
          loc,
          `the elements have no common type: ${quoted(representative.type)} and ${quoted(value.type)}`,
        ))
      : value.type;
    representative =
      representative && !sameType(type, value.type) && representative.kind !== 'lambda'
        ? implicitly(representative, type, scope)
        : value;
  }
  const type = representative?.type ?? VOID;
  return [
    type,
    values.map((value) => (value.kind === 'lambda' && isVoid(type) ? value : passedValue(value, type, scope))),
  ];
}

export function resolveArrayLiteral({ entries, loc }: Syntax.ArrayLiteral, scope: Scope): Expr {
  const resolveAll = (list: readonly Syntax.Expression[]) =>
    unifyElements(resolveArgumentValues(list, scope), loc, scope);
  const [element, elements] = resolveAll(entries.map((entry) => entry.value));
  const written = entries.flatMap((entry) => entry.key ?? []);
  if (written.length === 0) return { kind: 'arrayLiteral', loc, type: sliceOf(element), elements };
  const [key, keys] = resolveAll(written);
  if (keys.length !== elements.length)
    fail('bad-initializer', loc, 'every entry of an associative array literal needs a key');
  return { kind: 'assocLiteral', loc, type: assocOf(key, element), keys, values: elements, scope };
}

function needsCollector(construct: CollectorConstruct, loc: Location): Expr {
  return { kind: 'needsCollector', loc, type: VOID, construct, allocates: true };
}

function grow(slice: Expr, extra: Expr): Expr {
  return { kind: 'grow', loc: slice.loc, type: unqualified(slice.type), slice, extra };
}

/** What is joined on: the elements of an array, or one element. */
interface Piece {
  readonly value: Expr;
  readonly single: boolean;
}

function pieceOf(value: Expr, element: Type, scope: Scope): Piece | undefined {
  const own = elementOf(value.type);
  const isUntyped = value.kind === 'arrayLiteral' || value.kind === 'string' || value.kind === 'null';
  if (own && !isUntyped && directMatch(own, element) >= Match.qualified)
    return { value: asSlice(value), single: false };
  if (own && value.kind === 'string' && equivalent(own, element)) return { value: asSlice(value), single: false };
  if (aggregateOf(value.type) && directMatch(value.type, element) > Match.none)
    return { value: implicitly(value, element, scope), single: true };
  const type = sliceOf(value.kind === 'string' ? qualify(element, CONST) : element);
  if (matchOf(value, type) > Match.none) return { value: asSlice(implicitly(value, type, scope)), single: false };
  return !isVoid(element) && matchOf(value, element) > Match.none
    ? { value: implicitly(value, element, scope), single: true }
    : undefined;
}

function evaluatePiece({ value, single }: Piece, steps: Steps): Piece {
  return {
    single,
    value:
      single && needsCopyHook(value.type) && isLvalue(value)
        ? steps.place(value)
        : single
          ? moved(value, steps)
          : steps.value(value),
  };
}

/** Held in a temporary that is not destroyed, since the array takes it over. */
function moved(value: Expr, steps: Steps): Expr {
  const [reference, step] = bindTemporary(value, steps.scope, { copy: true, destroyed: false });
  steps.add(step);
  return reference;
}

function appendPiece(array: Expr, piece: Piece, steps: Steps): void {
  const { scope } = steps;
  const { loc } = piece.value;
  const start = steps.value(lengthOf(array, scope));
  steps.add(blit(array, grow(array, piece.single ? sizeValue(1, loc, scope) : lengthOf(piece.value, scope))));
  const isCopy =
    piece.value.kind !== 'variable' ||
    piece.value.variable.role !== 'temporary' ||
    piece.value.variable.attributes.storage.has('ref');
  if (piece.single) steps.add(initialize(elementAt(array, start), isCopy ? owned(piece.value, scope) : piece.value));
  else steps.add(assignSlice(subSlice(array, start, lengthOf(array, scope)), piece.value, loc, scope, true));
}

function foldConcatenation(pieces: readonly Piece[], type: Type, loc: Location): Expr | undefined {
  const width = characterWidth(elementOf(type) ?? VOID);
  const values = pieces.map((piece) => constantOf(piece.value) ?? piece.value);
  if (
    width &&
    values.every((value) => ['string', 'integer', 'null'].includes(value.kind)) &&
    values.some((value) => value.kind === 'string')
  ) {
    const parts = values.map((value) =>
      value.kind === 'string'
        ? value.bytes
        : value.kind === 'integer'
          ? bytesOfUnits([Number(value.value)], width)
          : '',
    );
    if (parts.reduce((sum, part) => sum + part.length, 0) > MAX_CONSTANT_SIZE)
      limitExceeded(loc, `a constant string is longer than ${MAX_CONSTANT_SIZE} bytes`);
    return {
      kind: 'string',
      loc,
      type,
      width,
      bytes: parts.join(''),
      committed: values.some((value) => value.kind === 'string' && value.committed),
      isTyped: values.some((value) => value.kind === 'string' && value.isTyped),
    };
  }
  if (!pieces.every(({ value, single }) => isLiteral(value) && (single || value.kind === 'arrayLiteral')))
    return undefined;
  const elements = pieces.flatMap(({ value, single }) =>
    !single && value.kind === 'arrayLiteral' ? value.elements : [value],
  );
  if (elements.length > MAX_CONSTANT_ELEMENTS)
    limitExceeded(loc, `a constant array has more than ${MAX_CONSTANT_ELEMENTS} elements`);
  return { kind: 'arrayLiteral', loc, type, elements };
}

function concatenationElement(left: Expr, right: Expr, scope: Scope): Type | undefined {
  const [a, b] = [elementOf(left.type), elementOf(right.type)];
  if (a && b && equivalent(a, b) && !sameType(a, b)) {
    if (left.kind === 'arrayLiteral' && matchOf(left, sliceOf(b))) return b;
    if (right.kind === 'arrayLiteral' && matchOf(right, sliceOf(a))) return a;
    return hasAliasing(a) || hasAliasing(b) ? mergeQualifiers(a, b) : unqualified(a);
  }
  const leftIsLiteral = left.kind === 'string' || left.kind === 'arrayLiteral';
  const order =
    leftIsLiteral && b && right.kind !== 'arrayLiteral' && (right.kind !== 'string' || right.committed)
      ? [b, a]
      : [a, b];
  const candidates = order
    .filter((element) => element !== undefined)
    .toSorted((x, y) => Number(isVoid(x)) - Number(isVoid(y)));
  return candidates.find((element) => pieceOf(left, element, scope) && pieceOf(right, element, scope));
}

export function concatenate(left: Expr, right: Expr, loc: Location, scope: Scope): Expr {
  const element = concatenationElement(left, right, scope) ?? incompatible('~', left, right, loc);
  const pieces = [left, right].map((operand) => present(pieceOf(operand, element, scope)));
  const type = sliceOf(element);
  const folded = foldConcatenation(pieces, type, loc);
  if (folded) return folded;
  const steps = new Steps(scope);
  steps.add(needsCollector('concatenation', loc));
  const held = pieces.map((piece) => evaluatePiece(piece, steps));
  const array = moved(nullValue(type, loc), steps);
  for (const piece of held) appendPiece(array, piece, steps);
  return { ...steps.finish(asRvalue(array)), written: 'concatenation', unique: !hasAliasing(unqualified(element)) };
}

/** A wide character appended to a narrower string is encoded. */
function encodedPiece(value: Expr, element: Type, steps: Steps): Piece {
  const { loc } = value;
  const { scope } = steps;
  const unit = unqualified(baseOf(element));
  const buffer = moved(freshValue(arrayOf(unit, 4), loc, scope), steps);
  const count = callRuntime('utf', 'encodeUnits', [unit], [implicitly(value, DCHAR, scope), buffer], loc, scope);
  return { value: subSlice(buffer, sizeValue(0, loc, scope), count), single: false };
}

export function append(target: Expr, value: Expr, loc: Location, scope: Scope): Expr {
  const type = baseOf(target.type);
  if (type.kind !== 'slice') return incompatible('~=', target, value, loc);
  if (!isFirstInitialization(target, loc, scope, false)) requireModifiable(target);
  const steps = new Steps(scope);
  steps.add(needsCollector('appending', loc));
  const array = steps.place(target);
  const encodes =
    (characterWidth(type.next) ?? 4) < 4 && !matchOf(value, type.next) && matchOf(value, DCHAR) > Match.none;
  const piece = encodes ? encodedPiece(value, type.next, steps) : pieceOf(value, type.next, scope);
  if (!piece) fail('type-mismatch', loc, `cannot append ${quoted(value.type)} to ${quoted(target.type)}`);
  appendPiece(array, evaluatePiece(piece, steps), steps);
  return steps.finish(array);
}

/** Gives each element, which is zero so far, its default value. */
export function defaultElements(array: Expr, scope: Scope): Expr[] {
  const element = elementOf(array.type) ?? VOID;
  if (isVoid(element)) return [];
  const value = freshValue(element, array.loc, scope);
  if (value.kind !== 'structLiteral' && isZeroInitialized(element, scope)) return [];
  return [repeat(lengthOf(array, scope), scope, (index) => initialize(elementAt(array, index), value))];
}

export function setLength(target: Expr, value: Expr, loc: Location, scope: Scope): Expr {
  if (!isFirstInitialization(target, loc, scope, false)) requireModifiable(target);
  const size = sizeType(scope.compilation.target);
  const steps = new Steps(scope);
  const array = steps.place(target);
  const wanted = steps.value(implicitly(value, size, scope));
  const shrink = blit(array, castTo(subSlice(array, sizeValue(0, loc, scope), wanted), array.type));
  if (wanted.kind === 'integer' && wanted.value === 0n) return steps.finish(sequence([shrink], wanted));
  const old = steps.value(lengthOf(array, scope));
  const growing = new Steps(scope);
  growing.add(blit(array, grow(array, { kind: 'binary', loc, type: size, operator: '-', left: wanted, right: old })));
  growing.add(...defaultElements(growing.value(subSlice(array, old, wanted)), scope));
  const [whenTrue, whenFalse] = [growing.finish(nothing(loc)), sequence([shrink], nothing(loc))];
  steps.add(needsCollector('settingLength', loc), {
    kind: 'conditional',
    loc,
    type: VOID,
    condition: compare('>', wanted, old),
    whenTrue,
    whenFalse,
  });
  return steps.finish(asRvalue(wanted));
}
