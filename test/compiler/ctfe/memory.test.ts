// The interpreter's memory: pointers, the heap, globals, and results as static data, for both pointer sizes.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Interpreter, isFrozen } from '../../../sdk/compiler/ctfe/interpreter.ts';
import type { MirGlobal, Operand, StaticData } from '../../../sdk/compiler/mir/ir.ts';
import { wordType } from '../../../sdk/compiler/target/value-sizes.ts';
import {
  addressOf,
  type Build,
  type Builder,
  CORTEX_M3,
  declare,
  define,
  globalOf,
  HOST,
  i32,
  integer,
  NULL,
  signatureOf,
  stringOf,
} from '../mir-builder.ts';
import { errorOf, evaluate, int32At, resultOf } from './evaluation.ts';

function referent({ relocations }: StaticData): { global: MirGlobal; data: StaticData } {
  const global = relocations[0].symbol;
  assert.ok(isFrozen(global));
  return { global, data: global.data() };
}

for (const target of [CORTEX_M3, HOST]) {
  const { pointerSize } = target;
  const word = wordType(target);
  const result = (compute: (b: Builder) => Operand): number => resultOf(target, compute);
  const cell = (b: Builder, value: number): Operand => b.variable(i32(value));

  describe(`${8 * pointerSize}-bit pointers`, () => {
    test('a pointer survives copies, misaligned and overlapping ones too', () => {
      const value = result((b) => {
        const [first, second] = [b.buffer(32), b.buffer(32)];
        b.store(first, cell(b, 40));
        b.store(b.offset(first, pointerSize + 1), cell(b, 2));
        b.copy(second, first, 24);
        b.copy(b.offset(second, 3), second, 24);
        const [x, y] = [3, pointerSize + 4].map((at) => b.load('i32', b.load('ptr', b.offset(second, at))));
        return b.binary('add', x, y);
      });
      assert.equal(value, 42);
    });

    test('overwriting a pointer forgets it', () => {
      const data = evaluate(target, (b, out) => {
        b.store(out, b.allocate(4));
        b.add({ op: 'fill', to: out, byte: integer('i8', 1), size: b.word(pointerSize), align: 1 });
      });
      assert.deepEqual([int32At(data), data.relocations], [0x01010101, []]);
    });

    test('pointers into one block compare and subtract', () => {
      const distance = (b: Builder, block = b.allocate(16)): Operand =>
        b.distance(b.offset(block, 1, 4), b.offset(block, 4, 4));
      assert.equal(result(distance), -12);
      assert.equal(
        result((b, block = b.allocate(16)) => b.compare('ult', block, b.offset(block, 1))),
        1,
      );
      assert.equal(
        result((b) => b.compare('eq', b.allocate(0), b.allocate(0))),
        0,
      );
      assert.equal(
        result((b) => b.compare('ugt', b.allocate(1), NULL)),
        1,
      );
    });

    test('an address round-trips through integers, their arithmetic and memory', () => {
      const value = result((b) => {
        const block = b.allocate(16);
        b.store(b.offset(block, 8), i32(77));
        const address = b.convert('ptrtoint', block, 'i64');
        const aligned = b.binary('and', b.binary('add', address, integer('i64', 11)), integer('i64', -8));
        const kept = b.buffer(8);
        b.store(kept, aligned);
        return b.load('i32', b.convert('inttoptr', b.load('i64', kept), 'ptr'));
      });
      assert.equal(value, 77);
    });

    test('an address in an integer result is a relocation, and a plain integer as a pointer is not', () => {
      const variable = globalOf('variable', [0]);
      const data = evaluate(target, (b, out) => {
        b.store(out, b.offset(b.convert('inttoptr', b.word(0x40000000), 'ptr'), 2, 4));
        b.store(b.offset(out, 8), b.binary('add', b.convert('ptrtoint', addressOf(variable), word), b.word(3)));
      });
      assert.deepEqual([int32At(data), data.relocations], [0x40000008, [{ offset: 8, symbol: variable, addend: 3 }]]);
    });

    test('a slot outlives its call, and each call has its own', () => {
      const make = define(target, 'make', signatureOf('ptr', ['i32']), (b, value) => b.return(b.variable(value)));
      assert.equal(
        result((b) => {
          const [first, second] = [b.call(make, i32(50)), b.call(make, i32(8))];
          return b.binary('sub', b.load('i32', first), b.load('i32', second));
        }),
        42,
      );
    });

    test('grow extends in place only at the end of what is used', () => {
      const data = evaluate(target, (b, out) => {
        const original = b.grow({ kind: 'zero', type: 'slice' }, 1, 4);
        b.store(b.pointerOf(original), i32(7));
        const [extended, copied] = [b.grow(original, 1, 4), b.grow(original, 1, 4)];
        b.store(b.offset(b.pointerOf(extended), 4), i32(9));
        b.store(out, b.compare('eq', b.pointerOf(original), b.pointerOf(extended)));
        b.copy(b.offset(out, 4), b.pointerOf(copied), 8);
      });
      assert.deepEqual(
        [0, 4, 8].map((offset) => int32At(data, offset)),
        [1, 7, 0],
      );
    });

    test('appending one element at a time takes linear steps and memory', () => {
      const append: Build = (b, out) => {
        const array = b.variable({ kind: 'zero', type: 'slice' });
        b.repeat(50_000, () => b.store(array, b.grow(b.load('slice', array), 1, 4)));
        b.store(out, b.load('slice', array));
      };
      const data = evaluate(target, append, new Interpreter(target, { steps: 2_000_000, memory: 1_000_000 }));
      assert.deepEqual([int32At(data), referent(data).global.size], [50_000, 200_000]);
    });

    test('what a result points to is frozen, cycles included, for later evaluations to read', () => {
      const interpreter = new Interpreter(target);
      const ring: Build = (b, out) => {
        const node = b.allocate(16);
        b.store(node, node);
        b.store(b.offset(node, 8), i32(5));
        b.store(out, b.offset(node, 8));
      };
      const result = evaluate(target, ring, interpreter);
      const { global, data } = referent(result);
      assert.deepEqual(
        [result.relocations[0].addend, global.binding, global.constant, global.align],
        [8, 'private', false, 8],
      );
      assert.equal(data.relocations[0].symbol, global);
      assert.equal(
        resultOf(target, (b) => b.load('i32', b.offset(b.load('ptr', addressOf(global)), 8)), interpreter),
        5,
      );
      assert.match(
        errorOf(target, (b) => b.store(addressOf(global), i32(0)), interpreter).message,
        /earlier evaluation/,
      );
    });

    test('C string functions run natively, and memcmp sees pointers', () => {
      const memcmp = declare('core.stdc.string.memcmp', signatureOf('i32', ['ptr', 'ptr', word]));
      const memcpy = declare('core.stdc.string.memcpy', signatureOf('ptr', ['ptr', 'ptr', word]));
      const strlen = declare('strlen', signatureOf(word, ['ptr']));
      const [abc, abd] = [stringOf('abc'), stringOf('abd')].map(addressOf);
      assert.equal(
        result((b) => b.call(strlen, b.call(memcpy, b.allocate(9), abc, b.word(3)))),
        3,
      );
      assert.equal(
        result((b) => b.call(memcmp, abc, abd, b.word(3))),
        -1,
      );
      assert.equal(
        result((b) => b.call(memcmp, b.variable(abc), b.variable(abc), b.word(pointerSize))),
        0,
      );
      assert.notEqual(
        result((b) => b.call(memcmp, b.variable(abc), b.variable(abd), b.word(pointerSize))),
        0,
      );
    });

    test('bad accesses are errors', () => {
      const variable = addressOf(globalOf('counter', [1]));
      const refused: [Build, RegExp][] = [
        [(b) => b.load('i32', b.offset(b.allocate(6), 3)), /out-of-bounds read .*\[3 \.\. 7\] of a block of 6/],
        [(b) => b.store(b.offset(b.allocate(8), -1), i32(0)), /out-of-bounds write/],
        [(b) => b.load('i8', b.offset(addressOf(stringOf('a')), 2)), /out-of-bounds read/],
        [(b) => b.load('i8', b.offset(NULL, 8)), /null pointer/],
        [(b) => b.load('i8', b.convert('inttoptr', b.word(0x40000000), 'ptr')), /made from an integer/],
        [(b) => b.load('i8', variable), /cannot read the static variable `counter`/],
        [(b) => b.store(variable, integer('i8', 0)), /cannot modify the static variable `counter`/],
        [(b) => b.store(addressOf(stringOf('a')), integer('i8', 0)), /cannot modify the constant/],
        [(b) => b.load('i8', addressOf(globalOf('table', undefined, { constant: true }))), /defined elsewhere/],
        [(b) => b.load('i8', b.offset(b.variable(variable), 1)), /bytes of a pointer/],
        [(b) => b.copy(b.allocate(2), b.variable(variable), 2), /bytes of a pointer/],
        [(b) => b.binary('mul', b.convert('ptrtoint', variable, word), b.word(3)), /numeric value of an address/],
        [(b) => b.convert('ptrtoint', variable, 'i16'), /numeric value of an address/],
        [(b) => b.distance(b.allocate(1), b.allocate(1)), /different memory blocks/],
        [
          (b) => b.add({ op: 'store', address: cell(b, 0), value: i32(1), access: { align: 4, volatile: true } }),
          /volatile/,
        ],
      ];
      for (const [build, message] of refused) assert.match(errorOf(target, build).message, message);
    });
  });
}

test('a long list freezes without deep recursion', () => {
  let data = evaluate(HOST, (b, head) =>
    b.repeat(30_000, () => {
      const node = b.allocate(8);
      b.copy(node, head, 8);
      b.store(head, node);
    }),
  );
  let length = 0;
  for (; data.relocations.length > 0; length++) data = referent(data).data;
  assert.equal(length, 30_000);
});
