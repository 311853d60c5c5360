// The interpreter's control flow: calls, exceptions, nested evaluations, diagnostics and limits.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Interpreter } from '../../../sdk/compiler/ctfe/interpreter.ts';
import type { MirFunction, Operand, PassedType } from '../../../sdk/compiler/mir/ir.ts';
import { fail } from '../../../sdk/compiler/source/diagnostic.ts';
import {
  addressOf,
  atLine,
  type Build,
  type Builder,
  declare,
  define,
  globalOf,
  i32,
  integer,
  NULL,
  signatureOf,
  CORTEX_M3 as target,
} from '../mir-builder.ts';
import { errorOf, evaluate, limitOf, linesOf, resultOf } from './evaluation.ts';

const sumTo: MirFunction = define(target, 'sumTo', signatureOf('i32', ['i32']), (b, n) => {
  b.when(b.compare('eq', n, i32(0)), () => b.return(n));
  b.line = 7;
  b.return(b.binary('add', n, b.call(sumTo, b.binary('sub', n, i32(1)))));
});

function procedure(build: Build): MirFunction {
  return define(target, 'procedure', signatureOf(undefined), build);
}

function caught(b: Builder): Operand {
  return b.assign('ptr', (result) => ({ op: 'caught', result }));
}

test('calls nest a thousand deep, and no deeper', () => {
  assert.equal(
    resultOf(target, (b) => b.call(sumTo, i32(998))),
    498_501,
  );
  const limit = limitOf(target, (b) => b.call(sumTo, i32(999)));
  assert.match(limit.message, /deeper than 1000 calls/);
  assert.ok(limit.notes.length < 20);
  assert.equal(linesOf(limit)[0], 7);
});

test('one call site reaches several functions, which return aggregates', () => {
  const box: PassedType = {
    kind: 'aggregate',
    layout: { kind: 'struct', size: 4, align: 4, leaves: [], pinned: false },
  };
  const signature = signatureOf(box, ['i32']);
  const [twice, square] = (['add', 'mul'] as const).map((operation) =>
    addressOf(define(target, operation, signature, (b, x) => b.store(b.resultAddress, b.binary(operation, x, x)))),
  );
  const sum = resultOf(target, (b) => {
    const total = b.variable(i32(0));
    b.repeat(5, (index) => {
      const callee = b.select(b.convert('trunc', index, 'bool'), square, twice);
      b.store(total, b.binary('add', b.load('i32', total), b.load('i32', b.callThrough(callee, signature, [index]))));
    });
    return b.load('i32', total);
  });
  assert.equal(sum, 0 + 1 + 4 + 9 + 8);
});

test('a switch matches bit patterns, and only the compile-time side of a branch runs', () => {
  const value = resultOf(target, (b) => {
    const [match, compileTime, wrong] = [b.block(), b.block(), b.block()];
    const subject = b.binary('sub', integer('i8', 0), integer('i8', 1));
    b.end({ op: 'switch', value: subject, cases: [{ value: 255n, target: match }], otherwise: wrong }, match);
    b.end({ op: 'branchOnCtfe', compileTime, runTime: wrong }, compileTime);
    b.add({ op: 'compileTimeOnly', construct: 'concatenation' });
    return i32(1);
  });
  assert.equal(value, 1);
});

test('a symbol is asked for nothing that the evaluation does not need', () => {
  const unreached = declare('unreached', signatureOf(undefined), { body: () => assert.fail('lowered') });
  const table = globalOf('table', [], { constant: true, data: () => assert.fail('evaluated') });
  const called = procedure(() => {});
  for (const symbol of [unreached, table, called])
    Object.defineProperty(symbol, 'name', { get: () => assert.fail('named') });
  const { relocations } = evaluate(target, (b, out) => {
    b.when(integer('bool', 0), () => b.call(unreached));
    b.call(called);
    b.store(out, addressOf(table));
  });
  assert.equal(relocations[0].symbol, table);
});

test('an evaluation may start inside another, and its errors pass through unchanged', () => {
  const interpreter = new Interpreter(target, { steps: 1000 });
  const count = (b: Builder, out: Operand): void => b.repeat(70, (index) => b.store(out, index));
  const table = globalOf('table', [], { constant: true, data: () => evaluate(target, count, interpreter) });
  const outer = (b: Builder): Operand => {
    count(b, b.buffer(4));
    return b.load('i32', addressOf(table));
  };
  assert.equal(resultOf(target, outer, interpreter), 69);
  const broken = declare('broken', signatureOf(undefined), {
    body: () => fail('undefined-identifier', atLine(9), 'undefined identifier'),
  });
  assert.deepEqual(linesOf(errorOf(target, (b) => b.call(broken), interpreter)), [9]);
});

test('a failure is reported at its instruction, with its message and its callers', () => {
  const inner = procedure((b) => {
    b.line = 3;
    b.end({ op: 'fail', check: 'assert', message: b.text('größer') });
  });
  const middle = procedure((b) => {
    b.line = 5;
    b.call(inner);
    b.line = 6;
    b.call(inner);
  });
  const error = errorOf(target, (b) => b.call(middle));
  assert.equal(error.message, 'assertion failed in CTFE: größer');
  assert.deepEqual(linesOf(error), [3, 5, 1]);
  assert.equal(error.notes[0].message, 'called from here');
});

test('what has no meaning at compile time is an error', () => {
  const refused: [Build, RegExp][] = [
    [(b) => b.binary('urem', i32(1), i32(0)), /division by zero/],
    [(b) => b.binary('sdiv', integer('i64', 1), integer('i64', 0)), /division by zero/],
    [(b) => b.binary('sdiv', i32(-(2 ** 31)), i32(-1)), /integer overflow/],
    [(b) => b.binary('shl', i32(1), i32(32)), /shift by 32 is outside the range 0\.\.31/],
    [(b) => b.call(declare('app.blink', signatureOf(undefined))), /`app.blink` .* has no body/],
    [(b) => b.callThrough(NULL, signatureOf(undefined), []), /null function pointer/],
    [(b) => b.callThrough(b.allocate(4), signatureOf(undefined), []), /not a function/],
    [(b) => b.callThrough(addressOf(sumTo), signatureOf('i32'), []), /another function type/],
    [
      (b) => b.add({ op: 'asm', results: [], template: 'nop', constraints: '', arguments: [], pointees: [] }),
      /assembly/,
    ],
    [(b) => b.intrinsic('llvm.readcyclecounter', ['i64']), /`llvm.readcyclecounter` cannot run/],
    [(b) => b.end({ op: 'throw', exception: NULL }), /throw null/],
    [(b) => b.end({ op: 'unreachable' }), /unreachable/],
  ];
  for (const [build, message] of refused) assert.match(errorOf(target, build).message, message);
});

const thrower = procedure((b) => {
  const exception = b.allocate(12);
  b.store(exception, i32(42));
  b.store(b.offset(exception, 4), b.text('no good'));
  b.line = 4;
  b.end({ op: 'throw', exception });
});

/** As `finally` is lowered: the handler throws the exception again. */
const withCleanup = procedure((b) => {
  const cleanup = b.block();
  b.enter(b.block(cleanup));
  b.line = 8;
  b.call(thrower);
  b.current = cleanup;
  b.line = 9;
  b.end({ op: 'throw', exception: caught(b) });
});

test("an exception unwinds to the calling block's handler, any number of times", () => {
  const total = resultOf(target, (b) => {
    const sum = b.variable(i32(0));
    b.repeat(2000, () => {
      const handler = b.block();
      b.enter(b.block(handler));
      b.call(withCleanup);
      b.end({ op: 'unreachable' }, handler);
      b.store(sum, b.binary('add', b.load('i32', caught(b)), b.load('i32', sum)));
    });
    return b.load('i32', sum);
  });
  assert.equal(total, 84_000);
});

test('an uncaught exception is reported where it was first thrown', () => {
  const error = errorOf(target, (b) => b.call(withCleanup));
  assert.deepEqual([error.message, linesOf(error)], ['uncaught exception in CTFE', [4, 8, 1]]);
  const describing = new Interpreter(target, { describeException: (exception) => exception.textAt(4) });
  assert.equal(errorOf(target, (b) => b.call(thrower), describing).message, 'uncaught exception in CTFE: no good');
});

test('no handler catches a failed check', () => {
  const error = errorOf(target, (b) => {
    b.enter(b.block(b.block()));
    b.end({ op: 'fail', check: 'bounds', message: undefined });
  });
  assert.match(error.message, /out of bounds/);
});

test('steps and memory are limited for each evaluation', () => {
  const interpreter = new Interpreter(target, { steps: 100_000, memory: 50_000 });
  const forever: Build = (b) => {
    b.enter(b.block());
    b.enter(b.current);
  };
  assert.match(limitOf(target, forever, interpreter).message, /within 100000 steps/);
  assert.match(limitOf(target, (b) => b.repeat(100, () => b.allocate(1000)), interpreter).message, /50000 bytes/);
  assert.match(limitOf(target, (b) => b.allocate(-1)).message, /bytes of memory/);
  const withBuffer = procedure((b) => b.store(b.buffer(1000), i32(0)));
  evaluate(target, (b) => b.repeat(100, () => b.call(withBuffer)), interpreter);
});
