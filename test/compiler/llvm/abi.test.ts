// Each ABI against clang's: C calls MIR, and MIR calls C, with the same signatures, on a machine that has that ABI.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { printProgram } from '../../../sdk/compiler/llvm/program.ts';
import type {
  MemoryLayout,
  MirFunction,
  Operand,
  PassedType,
  ScalarType,
  VectorType,
} from '../../../sdk/compiler/mir/ir.ts';
import { Unsupported } from '../../../sdk/compiler/source/diagnostic.ts';
import type { Target } from '../../../sdk/compiler/target/target.ts';
import { alignOfValue, sizeOfValue, wordType } from '../../../sdk/compiler/target/value-sizes.ts';
import {
  addressOf,
  type Builder,
  declare,
  define,
  globalOf,
  programOf,
  signatureOf,
  targetOf,
} from '../mir-builder.ts';
import { MACHINES, prepare } from './machines.ts';
import { COMPILATIONS, objectOf } from './native.ts';

interface CType {
  /** Valid in front of a name. */
  readonly c: string;
  readonly layout: MemoryLayout;
  readonly passed: PassedType;
}

interface Case {
  readonly result: CType;
  readonly named: readonly CType[];
  readonly variadic?: readonly CType[];
}

function casesFor(target: Target): Case[] {
  const scalar = (c: string, type: ScalarType | VectorType, signed = true): CType => {
    const [size, align] = [sizeOfValue(type, target), alignOfValue(type, target)];
    const layout: MemoryLayout = { kind: 'struct', size, align, leaves: [{ offset: 0, type }], pinned: false };
    return { c, layout, passed: { kind: 'value', type, signed } };
  };
  const record = (keyword: string, fields: readonly CType[]): CType => {
    const alignOf = ({ layout }: CType): number => (keyword.includes('packed') ? 1 : layout.align);
    let size = 0;
    const leaves = fields.flatMap((field) => {
      const start = keyword === 'union' ? 0 : Math.ceil(size / alignOf(field)) * alignOf(field);
      size = Math.max(size, start + field.layout.size);
      return field.layout.leaves.map(({ offset, type }) => ({ offset: start + offset, type }));
    });
    const align = Math.max(1, ...fields.map(alignOf));
    const layout: MemoryLayout = {
      kind: 'struct',
      size: Math.ceil(size / align) * align,
      align,
      leaves,
      pinned: false,
    };
    const c = `${keyword} { ${fields.map((field, index) => `${field.c} f${index};`).join(' ')} }`;
    return { c, layout, passed: { kind: 'aggregate', layout: layout.size > 64 ? { ...layout, leaves: [] } : layout } };
  };
  const struct = (...fields: CType[]): CType => record('struct', fields);
  const union = (...fields: CType[]): CType => record('union', fields);
  const times = (count: number, type: CType): CType[] => new Array<CType>(count).fill(type);
  const pair = (type: 'slice' | 'delegate', first: CType): CType => ({
    ...struct(first, pointer),
    passed: { kind: 'value', type, signed: false },
  });

  const [byte, short, int] = [
    scalar('signed char', 'i8'),
    scalar('unsigned short', 'i16', false),
    scalar('int', 'i32'),
  ];
  const [long, pointer] = [scalar('long long', 'i64'), scalar('void *', 'ptr')];
  const [float, double] = [scalar('float', 'f32'), scalar('double', 'f64')];
  const real = scalar('long double', target.realFormat);
  const float4 = scalar('float __attribute__((vector_size(16)))', { element: 'f32', count: 4 });
  const int2 = scalar('int __attribute__((vector_size(8)))', { element: 'i32', count: 2 });
  const slice = pair('slice', scalar('__SIZE_TYPE__', wordType(target)));
  const promoted = [
    ...[int, long, pointer, double, real, float4, slice, pair('delegate', pointer)],
    ...[1, 2, 3, 5, 9, 16, 17, 67].map((count) => struct(...times(count, byte))),
    ...[1, 2, 3, 4, 5].flatMap((count) => [struct(...times(count, float)), struct(...times(count, double))]),
    ...[
      struct(),
      struct(short, byte),
      struct(int, int, int),
      struct(long),
      struct(byte, long),
      struct(...times(9, long)),
    ],
    ...[struct(int, float), struct(float, double), struct(double, int), struct(pointer, float), struct(real)],
    ...[struct(float4), struct(float4, float4), struct(int2, int2), struct(struct(float, float), float)],
    ...[union(float, int), union(float, struct(float, float)), union(double, float), union(real, long)],
    ...[union(float4, long), record('struct __attribute__((packed))', [byte, int])],
  ];
  // On bare i386, clang's `va_arg` looks for a vector elsewhere than clang's own callers put it.
  const variadics = promoted.filter((type) => type !== float4 || target.arch !== 'x86');
  const all = [byte, short, float, ...promoted];
  return [
    ...all.map((type) => ({ result: type, named: [type, int, type, double, type, type, float, int] })),
    // Too few registers are left for some of these, but enough for what follows.
    ...all.map((type) => ({ result: int, named: [...times(3, int), type, ...times(7, double), type, int, float] })),
    ...all.map((type) => ({ result: struct(...times(5, long)), named: [...times(4, int), type, int] })),
    ...variadics.map((type) => ({ result: type, named: [type, double], variadic: [int, type, type, double] })),
  ];
}

/** Row 0 of the tables `given` and `seen` holds the result, and each further row an argument. */
const ROW = 128;

function cFor(target: Target, { result, named, variadic }: Case, id: number): string {
  const types = [result, ...named, ...(variadic ?? [])];
  const cell = (table: string, row: number): string => `*(T${id}_${row} *)${table}[${row}]`;
  const rows = named.map((_, index) => index + 1);
  const header = `(${rows.map((row) => `T${id}_${row} a${row}`).join(', ')}${variadic ? ', ...' : ''})`;
  const variadicRows = (variadic ?? []).map((_, index) => named.length + index + 1);
  const ranges = types.flatMap(({ layout }, row) =>
    layout.leaves.map(
      ({ offset, type }) => `${row * ROW + offset}, ${type === 'f80' ? 10 : sizeOfValue(type, target)}`,
    ),
  );
  return `
    ${types.map(({ c }, row) => `typedef ${c} T${id}_${row};`).join('\n')}
    T${id}_0 cCallee${id}${header} {
      ${rows.map((row) => `${cell('seen', row)} = a${row};`).join(' ')}
      ${variadic ? `__builtin_va_list rest; __builtin_va_start(rest, a${named.length});` : ''}
      ${variadicRows.map((row) => `${cell('seen', row)} = __builtin_va_arg(rest, T${id}_${row});`).join(' ')}
      return ${cell('given', 0)};
    }
    T${id}_0 mirCallee${id}${header};
    void mirCaller${id}(void);
    static void case${id}(void) {
      static const short ranges[] = { ${[...ranges, -1].join(', ')} };
      mirCaller${id}();
      verify(ranges, ${types.length});
      ${cell('seen', 0)} = mirCallee${id}(${[...rows, ...variadicRows].map((row) => cell('given', row)).join(', ')});
      verify(ranges, ${named.length + 1});
    }`;
}

function cProgram(cases: readonly Case[], target: Target): string {
  return `
    _Alignas(16) unsigned char given[16][${ROW}], seen[16][${ROW}];
    /* Any four, eight or ten of these bytes are an ordinary number, which the x87 copies unchanged. */
    static void refill(void) {
      static unsigned state = 1;
      for (int i = 0; i < sizeof given; i++) given[0][i] = 0x80 | (state = state * 69069 + 1) >> 26, seen[0][i] = 0;
    }
    static void verify(const short *ranges, int rows) {
      int same = 1;
      for (; *ranges >= 0 && *ranges < rows * ${ROW}; ranges += 2)
        for (int i = ranges[0]; i < ranges[0] + ranges[1]; i++) same &= given[0][i] == seen[0][i];
      put(same ? '.' : 'x');
      refill();
    }
    ${cases.map((entry, id) => cFor(target, entry, id)).join('\n')}
    void check(void) { refill(); ${cases.map((_, id) => `case${id}();`).join(' ')} }`;
}

function mirFor(target: Target, { result, named, variadic }: Case, id: number): MirFunction[] {
  const [given, seen] = [globalOf('given', undefined), globalOf('seen', undefined)].map(addressOf);
  const fetch = (b: Builder, { passed, layout }: CType, row: number): Operand => {
    const source = b.offset(given, row * ROW);
    if (passed.kind === 'value') return b.load(passed.type, source);
    const copy = b.buffer(layout.size, layout.align);
    b.copy(copy, source, layout.size);
    return copy;
  };
  const keep = (b: Builder, { passed, layout }: CType, row: number, value: Operand): void => {
    if (passed.kind === 'value') b.store(b.offset(seen, row * ROW), value);
    else b.copy(b.offset(seen, row * ROW), value, layout.size);
  };
  const passedOf = (types: readonly CType[] = []): PassedType[] => types.map(({ passed }) => passed);
  const signature = signatureOf(result.passed, passedOf(named), variadic !== undefined);
  return [
    define(target, `mirCallee${id}`, signature, (b, ...parameters) => {
      for (const [index, type] of named.entries()) keep(b, type, index + 1, parameters[index]);
      if (result.passed.kind === 'value') b.return(fetch(b, result, 0));
      else b.copy(b.resultAddress, given, result.layout.size);
    }),
    define(target, `mirCaller${id}`, signatureOf(undefined), (b) => {
      const operands = [...named, ...(variadic ?? [])].map((type, index) => fetch(b, type, index + 1));
      const callee = addressOf(declare(`cCallee${id}`, signature));
      keep(b, result, 0, b.callThrough(callee, signature, operands, passedOf(variadic)));
    }),
  ];
}

for (const machine of MACHINES) {
  test(`${machine.name}: calls between MIR and clang's C keep every argument and result`, async () => {
    const { target } = machine;
    const cases = casesFor(target);
    const program = programOf(cases.flatMap((entry, id) => mirFor(target, entry, id)));
    const objects = Promise.all(COMPILATIONS.map((how) => objectOf(program, target, how)));
    const run = prepare(machine, cProgram(cases, target));
    for (const object of await objects) {
      const output = run(object);
      const failed = cases.filter((_, id) => output.slice(2 * id, 2 * id + 2) !== '..');
      assert.deepEqual(
        failed
          .slice(0, 4)
          .map(({ named, variadic }) => [named, variadic].map((types) => types?.map(({ c }) => c).join(', '))),
        [],
        output,
      );
    }
  });
}

function declarationOf(target: Target, result: PassedType, ...parameters: PassedType[]): string | undefined {
  const ir = printProgram(programOf([declare('f', signatureOf(result, parameters))]), target, { optimization: 'O0' });
  return /^declare external (?:dso_local )?(.*) #0$/m.exec(ir)?.[1];
}

test('small integers are widened by their sign, and bool with zeros', () => {
  const small = (type: ScalarType, signed: boolean): PassedType => ({ kind: 'value', type, signed });
  for (const { target } of MACHINES) {
    assert.match(
      declarationOf(target, small('i8', true), small('i16', false), small('bool', true), small('i32', true)) ?? '',
      /signext i8 @f\(i16 zeroext, i1 zeroext, i32\)$/,
    );
  }
});

const PINNED: PassedType = {
  kind: 'aggregate',
  layout: { kind: 'struct', size: 4, align: 4, leaves: [{ offset: 0, type: 'f32' }], pinned: true },
};

test('a pinned aggregate goes by address, however small', () => {
  for (const { target } of MACHINES) {
    assert.match(declarationOf(target, PINNED, PINNED) ?? '', /void @f\(ptr sret\(\[4 x i8\]\) align 4, ptr\)$/);
  }
});

test('a system with struct rules of its own takes scalars, and refuses the rest', () => {
  const windows = targetOf('x86_64-pc-windows-msvc', 'x86-64');
  assert.equal(declarationOf(windows, { kind: 'value', type: 'i32', signed: true }), 'i32 @f()');
  assert.throws(() => declarationOf(windows, PINNED), Unsupported);
});
