// The functions that a pragma turns into instructions: intrinsics, inline assembly, atomics and argument lists.

import type { Place } from '../mir/builder.ts';
import type { AtomicOrdering, AtomicUpdate, Operand, Register, ValueType } from '../mir/ir.ts';
import { baseOf } from '../model/classify.ts';
import { present } from '../model/memo.ts';
import { quoted } from '../model/print.ts';
import type { Deferred, FunctionSymbol } from '../model/symbols.ts';
import { type CallExpr, type Expr, isValue } from '../model/tree.ts';
import { isByReference, pointerTo, type Type } from '../model/types.ts';
import type { BuiltinPragma } from '../semantic/queries.ts';
import {
  checkConstraints,
  checkIntrinsic,
  checkTemplate,
  constantInteger,
  constantString,
  intrinsicName,
  layoutOf,
  pragmaOf,
  pragmaText,
} from '../semantic/queries.ts';
import { fail, notImplemented } from '../source/diagnostic.ts';
import type * as Syntax from '../syntax/tree.ts';
import { architectureOf } from '../target/architectures.ts';
import { isVector, sizeOfValue } from '../target/value-sizes.ts';
import { lowerInto } from './in-place.ts';
import { wrapArrays } from './inline-ir-arrays.ts';
import type { Lowering } from './lowering.ts';
import { lowerPlace } from './places.ts';
import {
  hasNoValue,
  integerOfSize,
  isKind,
  isNoReturn,
  nextType,
  registerTypeOf,
  takesArgumentTypes,
} from './representation.ts';
import { lowerEffects } from './unused-values.ts';
import { lowerIndex, lowerValue } from './values.ts';

/** One use of a builtin. */
interface Use {
  readonly l: Lowering;
  readonly call: CallExpr;
  readonly fn: FunctionSymbol;
  readonly pragma: Deferred<Syntax.Pragma>;
  readonly operands: readonly Expr[];
}

/** Gives the result, or each field of a result that is a struct. */
type Builtin = (use: Use) => readonly Operand[];

/** In the order of `ldc.intrinsics.AtomicOrdering`. */
const ORDERINGS: readonly AtomicOrdering[] = [
  'unordered',
  'unordered',
  'monotonic',
  'acquire',
  'acquire',
  'release',
  'acq_rel',
  'seq_cst',
];
const UPDATES: readonly AtomicUpdate[] = [
  'xchg',
  'add',
  'sub',
  'and',
  'nand',
  'or',
  'xor',
  'max',
  'min',
  'umax',
  'umin',
];

function operandAt({ operands, call, fn }: Use, index: number): Expr {
  return (
    operands[index] ?? fail('intrinsic', call.loc, `the builtin \`${fn.name}\` needs at least ${index + 1} arguments`)
  );
}

/** A struct goes as an integer of its size. */
function bitsType(l: Lowering, type: Type): ValueType {
  const held = registerTypeOf(type, l.target) ?? integerOfSize(l.sizeOf(type));
  return held ?? fail('intrinsic', l.loc, `a value of type ${quoted(type)} does not fit in a register`);
}

function bitsAt(use: Use, index: number): Operand {
  const { l } = use;
  const e = operandAt(use, index);
  return l.inMemory(e.type) ? l.load(lowerPlace(l, e, true), bitsType(l, e.type)) : lowerValue(l, e);
}

function resultRegisters({ l, call }: Use): Register[] {
  const partsOf = (type: Type): Type[] => {
    const base = baseOf(type);
    return base.kind === 'struct'
      ? layoutOf(base.symbol).fields.map((field) => field.type)
      : hasNoValue(base)
        ? []
        : [base];
  };
  return partsOf(call.type).map((type) => l.register(bitsType(l, type)));
}

function orderingAt(use: Use, index: number, forbidden: readonly AtomicOrdering[] = []): AtomicOrdering {
  const e = use.operands[index];
  const ordering = e ? ORDERINGS[Number(constantInteger(e, use.fn.scope))] : 'seq_cst';
  if (!ordering || forbidden.includes(ordering))
    fail('intrinsic', use.call.loc, `\`${use.fn.name}\` cannot have this memory ordering`);
  return ordering;
}

/** Gives -1 if the bit of the array of words was set. `change` is `c`omplement, `r`eset, `s`et, or empty. */
function testBit(l: Lowering, change: string, words: Operand, position: Operand): Operand {
  const { pointerSize } = l.target;
  const [number, width] = [l.resize(position, l.word, false), l.size(8 * pointerSize)];
  const place = l.wordAt(l.offset(words, l.binary('udiv', number, width), pointerSize));
  const word = l.load(place, l.word);
  const mask = l.binary('shl', l.size(1), l.binary('urem', number, width));
  const bit = l.binary('and', word, mask);
  if (change !== '') l.store(place, l.binary(change === 's' ? 'or' : 'xor', word, change === 'r' ? bit : mask));
  return l.binary('sub', l.integer('i32', 0), l.resize(l.compare('ne', bit, l.size(0)), 'i32', false));
}

const intrinsic: Builtin = (use) => {
  const { l, call, operands } = use;
  const name = intrinsicName(pragmaText(use.pragma), use.fn, call.loc);
  const unchecked = !checkIntrinsic(name, use.fn, call.loc);
  if (name === 'ldc.bitop.vld') {
    const [address, access] = [bitsAt(use, 0), { align: l.alignOf(call.type), volatile: true }];
    return [l.compute(bitsType(l, call.type), (result) => ({ op: 'load', result, address, access }))];
  }
  if (name === 'ldc.bitop.vst') {
    const access = { align: l.alignOf(operandAt(use, 1).type), volatile: true };
    l.emit({ op: 'store', address: bitsAt(use, 0), value: bitsAt(use, 1), access });
    return [];
  }
  if (name.startsWith('ldc.bitop.bt'))
    return [testBit(l, name.slice('ldc.bitop.bt'.length), bitsAt(use, 0), bitsAt(use, 1))];
  const values = operands.map((_, i) => bitsAt(use, i));
  const results = resultRegisters(use);
  if (name.startsWith('llvm.atomic.swap.')) {
    // LLVM has replaced this intrinsic with an instruction.
    const [address, value] = values;
    l.emit({ op: 'atomicUpdate', result: results[0], update: 'xchg', address, value, ordering: 'seq_cst' });
  } else l.emit({ op: 'intrinsic', results, name, arguments: values, unchecked });
  return results;
};

function inlineIrCall(
  l: Lowering,
  results: Register[],
  template: string,
  values: Operand[],
  around: [string, string] = ['', ''],
): Register[] {
  l.emit({ op: 'asm', dialect: 'ir', results, template, around, constraints: '', arguments: values, pointees: [] });
  return results;
}

/** The template's string arguments are the code; or what goes before it, the code, and what goes after it. */
const inlineIr: Builtin = (use) => {
  const { l, fn, call, operands } = use;
  const { owner } = fn.scope;
  const texts = (owner.kind === 'instance' ? owner.arguments : [])
    .filter(isValue)
    .map((text) => constantString(text, fn.scope));
  if (texts.length !== 1 && texts.length !== 3)
    fail('intrinsic', call.loc, '`pragma(LDC_inline_ir)` is for a template that takes one string of IR, or three');
  const [before, code, after] = texts.length === 1 ? ['', texts[0], ''] : texts;
  const types = operands.map(({ type }, i) => (isByReference(call.signature.parameters[i]) ? pointerTo(type) : type));
  const inMemory = [...types, call.type].find((type) => !hasNoValue(type) && l.inMemory(type));
  const wrapper =
    inMemory &&
    (wrapArrays(`inline.arrays.${fn.id}`, code, types, call.type, l.target) ??
      fail('intrinsic', call.loc, `inline IR cannot take or return ${quoted(inMemory)}; pass a pointer to it`));
  const values = operands.map((operand, i) =>
    isByReference(call.signature.parameters[i]) || l.inMemory(operand.type)
      ? lowerPlace(l, operand).address
      : lowerValue(l, operand),
  );
  if (!wrapper) return inlineIrCall(l, resultRegisters(use), code, values, [before, after]);
  const result = baseOf(call.type);
  const results =
    result.kind === 'array'
      ? Array.from({ length: result.length }, () => l.register(bitsType(l, result.next)))
      : resultRegisters(use);
  return inlineIrCall(l, results, wrapper.body, values, [`${before}\n${wrapper.definition}`, after]);
};

const inlineAssembly: Builtin = (use) => {
  const { l, call, fn } = use;
  const [template, constraints] = [0, 1].map((i) => constantString(operandAt(use, i), fn.scope));
  const listed = checkConstraints(constraints, call.loc, l.target);
  checkTemplate(template, listed.length, call.loc);
  const inputs = listed.filter((constraint) => !constraint.startsWith('=') || constraint.includes('*'));
  const given = use.operands.slice(2);
  const values = given.map((_, i) => bitsAt(use, i + 2));
  const results = resultRegisters(use);
  if (inputs.length !== given.length || listed.length - inputs.length !== results.length) {
    const expected = `${listed.length - inputs.length} results and ${inputs.length} arguments`;
    fail(
      'intrinsic',
      call.loc,
      `the constraints describe ${expected}, but there are ${results.length} and ${given.length}`,
    );
  }
  const pointees = given.map(({ type, loc }, i) => {
    if (isKind(type, 'slice', 'delegate'))
      fail('intrinsic', loc, `assembly cannot take a value of type ${quoted(type)}`);
    if (!inputs[i].includes('*')) return undefined;
    if (!isKind(type, 'pointer')) fail('intrinsic', loc, `the constraint \`${inputs[i]}\` needs a pointer`);
    return registerTypeOf(nextType(type), l.target) ?? 'i8';
  });
  l.emit({ op: 'asm', results, template, constraints, arguments: values, pointees });
  return results;
};

const atomicLoad: Builtin = (use) => {
  const { l, call } = use;
  const address = bitsAt(use, 0);
  const access = { align: l.sizeOf(call.type), ordering: orderingAt(use, 1, ['release', 'acq_rel']) };
  return [l.compute(bitsType(l, call.type), (result) => ({ op: 'load', result, address, access }))];
};

const atomicStore: Builtin = (use) => {
  const [value, address] = [bitsAt(use, 0), bitsAt(use, 1)];
  const access = { align: sizeOfValue(value.type, use.l.target), ordering: orderingAt(use, 2, ['acquire', 'acq_rel']) };
  use.l.emit({ op: 'store', address, value, access });
  return [];
};

const atomicUpdate: Builtin = (use) => {
  const name = pragmaText(use.pragma);
  const update =
    UPDATES.find((known) => known === name) ?? notImplemented(use.call.loc, `the atomic operation \`${name}\``);
  const [address, value, ordering] = [bitsAt(use, 0), bitsAt(use, 1), orderingAt(use, 2)];
  return [use.l.compute(value.type, (result) => ({ op: 'atomicUpdate', result, update, address, value, ordering }))];
};

const compareExchange: Builtin = (use) => {
  const { l, operands, fn, call } = use;
  const [address, expected, desired] = [0, 1, 2].map((i) => bitsAt(use, i));
  const [success, failure] = [orderingAt(use, 3), orderingAt(use, 4)];
  const weak = operands.length > 5 && constantInteger(operands[5], fn.scope) !== 0n;
  const [previous, succeeded] = [l.register(expected.type), l.register('bool')];
  l.emit({ op: 'compareExchange', previous, succeeded, address, expected, desired, success, failure, weak });
  return isKind(call.type, 'struct') ? [previous, succeeded] : [previous];
};

function argumentTagSize({ target }: Lowering): number | undefined {
  return architectureOf(target).argumentTagSize(target);
}

function hasArgumentTag(l: Lowering): boolean {
  return argumentTagSize(l) !== undefined;
}

/** Makes the `va_list` at `list` give the variadic arguments of the function at hand. */
export function startArgumentList(l: Lowering, list: Place): void {
  const tagSize = argumentTagSize(l);
  const state = tagSize ? l.slot(tagSize, l.target.pointerSize) : list;
  l.emit({ op: 'intrinsic', results: [], name: 'llvm.va_start', arguments: [state.address] });
  if (state !== list) l.store(list, state.address);
}

function copyArgumentList(use: Use): void {
  const { l } = use;
  const list = lowerPlace(l, operandAt(use, 0));
  const tagSize = argumentTagSize(l);
  if (tagSize) {
    const tag = l.slot(tagSize, l.target.pointerSize);
    l.copy(tag, l.wordAt(bitsAt(use, 1)), tagSize);
    l.store(list, tag.address);
  } else lowerInto(l, operandAt(use, 1), list);
}

/** The list is taken as a variable even where the declaration passes it by value. */
const nextArgument: Builtin = (use) => {
  const { l, call } = use;
  const type = registerTypeOf(call.type, l.target);
  const isReadable =
    type && type !== 'slice' && type !== 'delegate' && !isVector(type) && !(type === 'f80' && hasArgumentTag(l));
  if (!isReadable)
    fail(
      'intrinsic',
      call.loc,
      `\`pragma(LDC_va_arg)\` cannot read ${quoted(call.type)}; use \`va_arg\` of \`core.stdc.stdarg\``,
    );
  const list = lowerPlace(l, operandAt(use, 0));
  // A caller passes nothing narrower than an `int` or a `double`.
  const passed = type === 'f32' ? 'f64' : sizeOfValue(type, l.target) < 4 ? 'i32' : type;
  const spelt = passed === 'f64' ? 'double' : passed === 'f80' ? 'x86_fp80' : passed;
  const code = `%next = va_arg ptr %0, ${spelt}\nret ${spelt} %next`;
  const [value] = inlineIrCall(l, [l.register(passed)], code, [hasArgumentTag(l) ? l.load(list, 'ptr') : list.address]);
  return [l.convert(type === 'f32' ? 'fptrunc' : 'trunc', value, type)];
};

function withoutResult(write: (use: Use) => void): Builtin {
  return (use) => {
    write(use);
    return [];
  };
}

const BUILTINS: Readonly<Record<BuiltinPragma, Builtin>> = {
  LDC_intrinsic: intrinsic,
  LDC_inline_asm: inlineAssembly,
  LDC_inline_ir: inlineIr,
  LDC_alloca: (use) => {
    const size = lowerIndex(use.l, operandAt(use, 0));
    return [use.l.compute('ptr', (result) => ({ op: 'alloca', result, size }))];
  },
  LDC_va_start: withoutResult((use) => {
    if (!use.l.signature.variadic) fail('intrinsic', use.call.loc, '`va_start` is only for a variadic function');
    startArgumentList(use.l, lowerPlace(use.l, operandAt(use, 0)));
  }),
  LDC_va_copy: withoutResult(copyArgumentList),
  LDC_va_end: withoutResult((use) => lowerEffects(use.l, operandAt(use, 0))),
  LDC_va_arg: nextArgument,
  LDC_fence: withoutResult((use) => use.l.emit({ op: 'fence', ordering: orderingAt(use, 0) })),
  LDC_atomic_load: atomicLoad,
  LDC_atomic_store: atomicStore,
  LDC_atomic_rmw: atomicUpdate,
  LDC_atomic_cmp_xchg: compareExchange,
};

function deliver(
  l: Lowering,
  type: Type,
  results: readonly Operand[],
  destination: Place | undefined,
): Operand | undefined {
  if (isNoReturn(type)) l.terminate({ op: 'unreachable' });
  if (!destination) return results[0];
  const base = baseOf(type);
  const offsets =
    base.kind === 'struct' && results.length > 1
      ? layoutOf(base.symbol).fields.map((field) => field.offset)
      : results.map((_, i) => (i * l.sizeOf(type)) / results.length);
  l.fill(destination, 0, l.sizeOf(type));
  for (const [i, result] of results.entries()) l.store(l.placeAt(destination, present(offsets[i])), result);
  return undefined;
}

export function builtinOf(
  fn: FunctionSymbol,
): ((l: Lowering, call: CallExpr, destination?: Place) => Operand | undefined) | undefined {
  if (fn.syntax.body) return undefined;
  for (const [name, builtin] of Object.entries(BUILTINS)) {
    const pragma = pragmaOf(fn, name);
    if (!pragma) continue;
    return (l, call, destination) => {
      const operands = call.arguments.slice(takesArgumentTypes(call.signature) ? 1 : 0);
      l.loc = call.loc;
      return deliver(l, call.type, builtin({ l, call, fn, pragma, operands }), destination);
    };
  }
  return undefined;
}
