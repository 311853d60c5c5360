// The calls that separately compiled code makes into a D runtime, under the names and signatures that ldc2 uses.

import { addressOf, NULL_POINTER } from '../../mir/builder.ts';
import type { Check, Operand, ValueType } from '../../mir/ir.ts';
import { baseOf } from '../../model/classify.ts';
import { CONSTRUCT_WORDS, type CompileTimeConstruct } from '../../model/constructs.ts';
import { attempt, present } from '../../model/memo.ts';
import { unqualified } from '../../model/qualifiers.ts';
import { stringLiteral } from '../../model/strings.ts';
import { sliceOf, type Type } from '../../model/types.ts';
import type { SeparateOptions } from '../../options.ts';
import { classInfoOf, isShipped, isZeroInitialized, typeInfoOf } from '../../semantic/queries.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { positionOf } from '../../source/source-file.ts';
import { isMusl } from '../../target/target.ts';
import type { Lowering } from '../lowering.ts';
import { cSignature, inRegister } from '../representation.ts';
import { lowerValue } from '../values.ts';
import { growInInterpreter, refuseInImage } from './dmetal.ts';
import { placeFrame } from './ldc2-frames.ts';
import type { Failure, MemoryRequest, RuntimeAbi, TypeInfoLayout } from './runtime-abi.ts';

/** What a check without a message of its own tells the hook. */
const DESCRIPTIONS: Readonly<Record<Check, string>> = {
  assert: 'assertion failure',
  bounds: 'array index out of bounds',
  switch: 'no switch default',
  sliceCopy: 'array lengths differ, or the arrays overlap, in a copy',
  arrayCast: 'the size of the array is no multiple of that of the new element',
  division: 'integer division by zero',
  outOfMemory: 'out of memory',
  halt: '',
};

/** These come down to growing an array, which a runtime does in `_d_arrayappendcTX`. */
const GROWING: readonly CompileTimeConstruct[] = ['concatenation', 'appending', 'settingLength'];

function callHook(l: Lowering, name: string, values: readonly Operand[], result?: ValueType): Operand | undefined {
  const parameters = values.map(({ type }) => inRegister(type));
  const signature = cSignature(result && inRegister(result), parameters);
  return l.call(addressOf(l.unit.external(name, signature)), signature, values);
}

function text(l: Lowering, value: string): Operand {
  return lowerValue(l, stringLiteral(value, l.loc));
}

/** Each C library has a function of its own behind `assert`. */
function callCAssert(l: Lowering, message: Operand, file: Operand, line: Operand): void {
  const [what, where, fn] = [message, file, text(l, l.fn?.name ?? '')].map((slice) => l.half(slice, 1));
  const { os, triple } = l.target;
  if (os === 'darwin') callHook(l, '__assert_rtn', [fn, where, line, what]);
  else if (os === 'solaris') callHook(l, '__assert_c99', [what, where, line, fn]);
  else if (isMusl(triple)) callHook(l, '__assert_fail', [what, where, line, fn]);
  else callHook(l, os === 'windows' ? '_assert' : '__assert', [what, where, line]);
}

function callFailureHook(l: Lowering, failure: Failure, inC: boolean): void {
  const { check, message, constantMessage, source, bounds = [] } = failure;
  const position = positionOf(l.loc);
  const [file, line] = [text(l, position.path), l.integer('i32', position.line)];
  const given = message ?? (constantMessage === undefined ? undefined : text(l, constantMessage));
  const isSlice = bounds.length === 3;
  const description = (): Operand => text(l, source ?? (isSlice ? 'array slice out of bounds' : DESCRIPTIONS[check]));
  if (inC) callCAssert(l, given ?? description(), file, line);
  else if (check === 'bounds') {
    const suffix = isSlice ? '_slice' : bounds.length > 0 ? '_index' : '';
    callHook(l, `_d_arraybounds${suffix}`, [file, line, ...bounds]);
  } else if (given) callHook(l, '_d_assert_msg', [given, file, line]);
  else callHook(l, '_d_assert', [file, line]);
}

/** Ends the block. A project defines only the hooks that ldc2 needs for its code, so what might need another traps. */
function reportFailure(l: Lowering, failure: Failure, { checkAction: action, checks }: SeparateOptions): void {
  const isUnasked = failure.check !== 'bounds' && !checks.asserts;
  const isOurs = l.fn !== undefined && isShipped(l.fn.scope.module);
  if (action === 'halt' || isOurs || isUnasked) l.terminate({ op: 'fail', check: 'halt', message: undefined });
  else callFailureHook(l, failure, action === 'C');
  l.terminate({ op: 'unreachable' });
}

/**
 * Only the linker knows whether a function is used at run time, or was for CTFE alone. So the error becomes a call of a
 * symbol that nothing defines, and whose name is the message.
 */
function failAtLink(l: Lowering, message: string): void {
  const { path, line } = positionOf(l.loc);
  callHook(l, `${path}(${line}): ${message}`.replace(/[^\w ().,:/`-]/g, '_'), []);
  l.terminate({ op: 'unreachable' });
}

function deferRefusal(l: Lowering, construct: CompileTimeConstruct): void {
  const { subject, needs } = CONSTRUCT_WORDS[construct];
  if (!GROWING.includes(construct)) failAtLink(l, `${subject} needs ${needs}, which dmetal lacks`);
}

function refuseAtLink(l: Lowering, construct: CompileTimeConstruct): void {
  l.byPhase(
    () => refuseInImage(l, construct),
    () => deferRefusal(l, construct),
  );
}

/** A project's `object.d` may lack the class, which must not keep the function from running at compile time. */
function typeInfoArgument(l: Lowering, type: Type): Operand {
  const describe = type.kind === 'class' && type.symbol.keyword === 'class' ? classInfoOf : typeInfoOf;
  const info = attempt(() => describe(unqualified(type), l.loc, l.unit.scope));
  if (!(info instanceof CompileError)) return lowerValue(l, info);
  failAtLink(l, info.diagnostics[0].message);
  return NULL_POINTER;
}

function allocateByHook(l: Lowering, { type, count }: MemoryRequest): Operand {
  const { scope } = l.unit;
  const base = baseOf(type);
  if (base.kind === 'class') {
    return present(callHook(l, '_d_allocclass', [typeInfoArgument(l, base)], 'ptr'));
  }
  const element = 'next' in base ? base.next : base;
  const suffix = isZeroInitialized(element, scope) ? 'T' : 'iT';
  if (base.kind === 'pointer')
    return present(callHook(l, `_d_newitem${suffix}`, [typeInfoArgument(l, element)], 'ptr'));
  const [name, length] = base.kind === 'array' ? ['U', l.size(base.length)] : [suffix, present(count)];
  return l.half(
    present(callHook(l, `_d_newarray${name}`, [typeInfoArgument(l, sliceOf(element)), length], 'slice')),
    1,
  );
}

function growByHook(l: Lowering, element: Type, slice: Operand, extra: Operand): Operand {
  const [place, stride] = [l.spill(slice), l.sizeOf(element)];
  callHook(l, '_d_arrayappendcTX', [typeInfoArgument(l, sliceOf(element)), place.address, extra], 'slice');
  const grown = l.load(place, 'slice');
  const added = l.elementAt(l.pointee(l.half(grown, 1), element), l.half(slice, 0), stride);
  l.fill(added, 0, l.binary('mul', extra, l.size(stride)));
  return grown;
}

function growInEitherPhase(l: Lowering, element: Type, slice: Operand, extra: Operand): Operand {
  const grown = l.variable('slice');
  l.byPhase(
    () => l.store(grown, growInInterpreter(l, element, slice, extra)),
    () => l.store(grown, growByHook(l, element, slice, extra)),
  );
  return l.load(grown, 'slice');
}

export function ldc2Abi(options: SeparateOptions, typeInfo: TypeInfoLayout): RuntimeAbi {
  return {
    typeInfo,
    checksArraySize: false,
    fillsConstantTails: false,
    hasStrongHandlers: false,
    failCheck: (l, failure, fail) => l.byPhase(fail, () => reportFailure(l, failure, options)),
    checksDivision: () => false,
    enterCompileTimeOnly: options.betterC ? refuseInImage : refuseAtLink,
    allocate: allocateByHook,
    grow: options.betterC ? growInInterpreter : growInEitherPhase,
    placeFrame,
    mayStayOnStack: ({ lifetime }) => lifetime !== undefined,
  };
}
