// The interpreter against the host's processor: one MIR function runs on both, over every pair of edge values.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Interpreter } from '../../../sdk/compiler/ctfe/interpreter.ts';
import type {
  FloatType,
  IntegerType,
  Operand,
  Predicate,
  ValueType,
  VectorType,
} from '../../../sdk/compiler/mir/ir.ts';
import { parseReal, realFromNumber, realToBits } from '../../../sdk/compiler/numeric/real.ts';
import { bitsOf, isFloat, sizeOfValue } from '../../../sdk/compiler/target/value-sizes.ts';
import { COMPILATIONS, runOnHost } from '../llvm/native.ts';
import {
  addressOf,
  type Builder,
  define,
  float,
  globalOf,
  HOST,
  integer,
  programOf,
  signatureOf,
} from '../mir-builder.ts';

const CELL = 16;

interface Check {
  readonly name: string;
  readonly type: ValueType;
  /** Bit patterns. */
  readonly values: readonly bigint[];
  compute(b: Builder, left: Operand, right: Operand): Operand;
}

function toBytes(value: bigint): number[] {
  return Array.from({ length: CELL }, (_, index) => Number((value >> BigInt(8 * index)) & 0xffn));
}

function cellAt(bytes: Uint8Array, index: number): bigint {
  return BigInt(
    `0x${Buffer.from(bytes.subarray(index * CELL, (index + 1) * CELL))
      .reverse()
      .toString('hex')}`,
  );
}

/** NaNs differ in sign and payload from one processor to the next. */
function withoutNan(b: Builder, value: Operand): Operand {
  return isFloat(value.type) ? b.select(b.compare('une', value, value), float(value.type, 12345), value) : value;
}

/** Results may differ by `tolerance` in their lowest bits. */
async function assertAgreement(checks: readonly Check[], tolerance = 0n): Promise<void> {
  const cases = checks.flatMap(({ name, values }) =>
    values.flatMap((left) => values.map((right) => ({ name, left, right }))),
  );
  const size = cases.length * CELL;
  const fn = define(HOST, 'compute', signatureOf(undefined, ['ptr']), (b, results) => {
    const cursor = b.variable(results);
    for (const { type, values, compute } of checks) {
      const table = addressOf(globalOf('table', values.flatMap(toBytes), { constant: true, binding: 'private' }));
      b.repeat(values.length, (row) =>
        b.repeat(values.length, (column) => {
          const [left, right] = [row, column].map((index) => b.load(type, b.offset(table, index, CELL)));
          const cell = b.load('ptr', cursor);
          b.store(cell, withoutNan(b, compute(b, left, right)));
          b.store(cursor, b.offset(cell, CELL));
        }),
      );
    }
  });
  const main = `#include <stdio.h>\nchar r[${size}]; void compute(char *); int main() { compute(r); fwrite(r, 1, ${size}, stdout); }`;
  const native = await runOnHost(programOf([fn]), COMPILATIONS[0], main);
  const { bytes } = new Interpreter(HOST, { steps: 2 ** 40 }).evaluate(fn, size, CELL);
  const differences = cases.flatMap(({ name, left, right }, index) => {
    const [actual, expected] = [cellAt(bytes, index), cellAt(native, index)];
    const [x, y, got, wanted] = [left, right, actual, expected].map((value) => value.toString(16));
    const isClose = actual - expected <= tolerance && expected - actual <= tolerance;
    return isClose ? [] : [`${name}(${x}, ${y}) gives ${got}, not ${wanted}`];
  });
  assert.deepEqual(differences.slice(0, 10), []);
}

const INTEGER_TYPES = ['i8', 'i16', 'i32', 'i64'] as const;
const FLOAT_TYPES = ['f32', 'f64', 'f80'] as const;
const INTEGER_PREDICATES: readonly Predicate[] = ['eq', 'ne', 'slt', 'sle', 'sgt', 'sge', 'ult', 'ule', 'ugt', 'uge'];

function integersOf(type: IntegerType): bigint[] {
  const bits = bitsOf(type, HOST);
  const edges = [7n, 15n, 31n, 32n, 53n, 63n].flatMap((bit) => [(1n << bit) - 1n, 1n << bit]);
  const values = [0n, 1n, 2n, 3n, 37n, 94906267n, 0x123456789abcdef1n, ...edges].flatMap((value) => [value, -value]);
  return [...new Set(values.map((value) => BigInt.asUintN(bits, value)))];
}

function floatsOf(type: FloatType, ...more: number[]): bigint[] {
  const numbers = [0, 0.5, 1, 2.5, 3, 100.75, 1e-40, 1e30, Number.POSITIVE_INFINITY, ...more];
  const reals = [...numbers.flatMap((value) => [value, -value]), Number.NaN].map(realFromNumber);
  return [...reals, parseReal('0.1'), parseReal('1.7')].map((real) => realToBits(real, type));
}

type Named = Readonly<Record<string, Check['compute']>>;

function checksOf(type: ValueType, values: readonly bigint[], ...groups: Named[]): Check[] {
  return groups.flatMap(Object.entries).map(([name, compute]) => ({ name: `${name}.${type}`, type, values, compute }));
}

function each<T extends string>(names: readonly T[], compute: (name: T) => Check['compute'], prefix = ''): Named {
  return Object.fromEntries(names.map((name) => [prefix + name, compute(name)]));
}

test('integer arithmetic, comparisons and conversions', () =>
  assertAgreement(
    (['bool', ...INTEGER_TYPES] as const).flatMap((type) => {
      const bits = bitsOf(type, HOST);
      const wider = INTEGER_TYPES.filter((other) => bitsOf(other, HOST) > bits);
      const narrower = (['bool', ...INTEGER_TYPES] as const).filter((other) => bitsOf(other, HOST) < bits);
      const divisions = each(['sdiv', 'srem', 'udiv', 'urem'], (operation) => (b, x, y) => {
        const overflows = b.binary(
          'and',
          b.compare('eq', x, integer(type, 1n << BigInt(bits - 1))),
          b.compare('eq', y, integer(type, -1)),
        );
        const isRefused = b.binary('or', overflows, b.compare('eq', y, integer(type, 0)));
        return b.binary(operation, x, b.select(isRefused, integer(type, 5), y));
      });
      return checksOf(
        type,
        integersOf(type),
        each(['add', 'sub', 'mul', 'and', 'or', 'xor'], (operation) => (b, x, y) => b.binary(operation, x, y)),
        each(
          ['shl', 'lshr', 'ashr'],
          (shift) => (b, x, y) => b.binary(shift, x, b.binary('and', y, integer(type, bits - 1))),
        ),
        type === 'bool' ? {} : divisions,
        each(INTEGER_PREDICATES, (predicate) => (b, x, y) => b.compare(predicate, x, y)),
        each(wider, (to) => (b, x) => b.convert('sext', x, to), 'sext.'),
        each(wider, (to) => (b, x) => b.convert('zext', x, to), 'zext.'),
        each(narrower, (to) => (b, x) => b.convert('trunc', x, to), 'trunc.'),
        each(FLOAT_TYPES, (to) => (b, x) => b.convert('sitofp', x, to), 'sitofp.'),
        each(FLOAT_TYPES, (to) => (b, x) => b.convert('uitofp', x, to), 'uitofp.'),
      );
    }),
  ));

test('integer intrinsics', () =>
  assertAgreement(
    (['i16', 'i64'] as const).flatMap((type) => {
      const call = (b: Builder, name: string, ...operands: Operand[]): Operand =>
        b.intrinsic(`llvm.${name}.${type}`, [type], ...operands)[0];
      const checked = ['sadd', 'uadd', 'ssub', 'usub', 'smul', 'umul'];
      const withOverflow =
        (field: number) =>
        (name: string): Check['compute'] =>
        (b, x, y) =>
          b.intrinsic(`llvm.${name}.with.overflow.${type}`, [type, 'bool'], x, y)[field];
      const binary = ['smin', 'smax', 'umin', 'umax', 'sadd.sat', 'uadd.sat', 'ssub.sat', 'usub.sat', 'expect'];
      return checksOf(
        type,
        integersOf(type),
        each(['ctpop', 'bswap', 'bitreverse'], (name) => (b, x) => call(b, name, x)),
        each(['ctlz', 'cttz', 'abs'], (name) => (b, x) => call(b, name, x, integer('bool', 0))),
        each(binary, (name) => (b, x, y) => call(b, name, x, y)),
        each(['fshl', 'fshr'], (name) => (b, x, y) => call(b, name, x, y, y)),
        each(checked, withOverflow(0)),
        each(checked, withOverflow(1), 'overflows.'),
      );
    }),
  ));

function floatIntrinsics(type: FloatType, names: readonly string[], arity: number): Named {
  return each(
    names,
    (name) => (b, x, y) => b.intrinsic(`llvm.${name}.${type}`, [type], ...[x, y, x].slice(0, arity))[0],
  );
}

test('floating-point arithmetic, comparisons, conversions and exact intrinsics', () =>
  assertAgreement(
    FLOAT_TYPES.flatMap((type) => {
      const size = sizeOfValue(type, HOST);
      const toInteger =
        (conversion: 'fptosi' | 'fptoui') =>
        (to: IntegerType): Check['compute'] =>
        (b, x) => {
          const lowest = float(type, conversion === 'fptosi' ? -128 : -1);
          const fits = b.binary(
            'and',
            b.compare('ogt', x, lowest),
            b.compare('olt', x, float(type, to === 'i64' ? 9e18 : 127)),
          );
          return b.convert(conversion, b.select(fits, x, float(type, 0)), to);
        };
      return checksOf(
        type,
        floatsOf(type, 7e18),
        each(['fadd', 'fsub', 'fmul', 'fdiv', 'frem'], (operation) => (b, x, y) => b.binary(operation, x, y)),
        each(['oeq', 'une', 'olt', 'ole', 'ogt', 'oge'], (predicate) => (b, x, y) => b.compare(predicate, x, y)),
        { negate: (b, value) => b.assign(type, (result) => ({ op: 'negateFloat', result, value })) },
        each(FLOAT_TYPES, (to) => (b, x) => b.convert(sizeOfValue(to, HOST) < size ? 'fptrunc' : 'fpext', x, to)),
        each(INTEGER_TYPES, toInteger('fptosi'), 'fptosi.'),
        each(INTEGER_TYPES, toInteger('fptoui'), 'fptoui.'),
        floatIntrinsics(type, ['sqrt', 'fabs', 'floor', 'ceil', 'trunc', 'round', 'rint'], 1),
        floatIntrinsics(type, ['copysign'], 2),
        floatIntrinsics(type, ['fma'], 3),
      );
    }),
  ));

test("transcendental functions are within two units in the last place of the C library's", () =>
  assertAgreement(
    (['f64', 'f80'] as const).flatMap((type) =>
      checksOf(
        type,
        floatsOf(type),
        floatIntrinsics(type, ['sin', 'cos', 'exp', 'exp2', 'log', 'log2', 'log10'], 1),
        floatIntrinsics(type, ['pow'], 2),
      ),
    ),
    2n,
  ));

test('vectors compute lane by lane', () => {
  const int4: VectorType = { element: 'i32', count: 4 };
  const float4: VectorType = { element: 'f32', count: 4 };
  const values = [0n, 0x0000_0001_ffff_fffe_7fff_ffff_8000_0000n, 0x0123_4567_89ab_cdef_0000_0005_ffff_fffen];
  return assertAgreement(
    checksOf(int4, values, {
      mul: (b, x, y) => b.binary('mul', x, y),
      mask: (b, x, y) => b.convert('sext', b.compare('slt', x, y), int4),
      select: (b, x, y) => b.select(b.compare('ult', x, y), x, y),
      fadd: (b, x, y) => b.binary('fadd', b.convert('sitofp', x, float4), b.convert('uitofp', y, float4)),
      bytes: (b, x, y) =>
        b.binary(
          'add',
          ...([x, y].map((v) => b.convert('bitcast', v, { element: 'i8', count: 16 })) as [Operand, Operand]),
        ),
      ctpop: (b, x) => b.intrinsic('llvm.ctpop.v4i32', [int4], x)[0],
    }),
  );
});

test('atomic operations act as plain accesses', () =>
  assertAgreement(
    checksOf(
      'i32',
      integersOf('i32'),
      each(
        ['xchg', 'add', 'sub', 'and', 'nand', 'or', 'xor', 'max', 'min', 'umax', 'umin'],
        (update) => (b, x, value) => {
          const address = b.variable(x);
          const old = b.assign('i32', (result) => ({
            op: 'atomicUpdate',
            result,
            update,
            address,
            value,
            ordering: 'seq_cst',
          }));
          return b.binary('sub', b.load('i32', address), b.binary('add', old, old));
        },
      ),
      {
        compareExchange: (b, x, expected) => {
          const [address, previous, succeeded] = [b.variable(x), b.register('i32'), b.register('bool')];
          const orderings = { success: 'acq_rel', failure: 'acq_rel', weak: false } as const;
          b.add({
            op: 'compareExchange',
            previous,
            succeeded,
            address,
            expected,
            desired: integer('i32', 9),
            ...orderings,
          });
          return b.select(succeeded, b.load('i32', address), previous);
        },
      },
    ),
  ));
