// C beside D: values pass both ways, our headers serve, and clang's diagnostics read like ours.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CompileFailure } from '../../../sdk/index.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { buildProgram, runProgram } from '../../support/firmware.ts';

const TYPES: Readonly<Record<string, readonly [d: string, value: string]>> = {
  int8_t: ['byte', '-5'],
  uint16_t: ['ushort', '0xF00D'],
  int32_t: ['int', '-70000'],
  int64_t: ['long', '-0x123456789ABCDEF'],
  uint64_t: ['ulong', '0xFEDCBA9876543210'],
  float: ['float', '1.5'],
  double: ['double', '-1e100'],
};

/** Each takes another path through one of the ABIs: registers of each class, a pair, a split, the stack. */
const SHAPES = [
  'int8_t',
  'int8_t int8_t int8_t',
  'uint16_t int32_t',
  'int32_t uint64_t',
  'int64_t',
  'float float float',
  'double double',
  'float int32_t double',
  'int64_t int8_t uint64_t int32_t double',
].map((shape) => shape.split(' '));

/** Defines, in either language, functions that check what they are given and return it, and that call the other's. */
function side(own: 'c' | 'd', other: 'c' | 'd'): string {
  const typeOf = (type: string): string => (own === 'c' ? type : TYPES[type][0]);
  const cases = [
    ...SHAPES.map((shape, index) => ({
      type: `S${index}`,
      definition: `struct S${index} { ${shape.map((type, at) => `${typeOf(type)} m${at};`).join(' ')} }`,
      parts: shape.map((type, at) => [`.m${at}`, `${TYPES[type][1]} + ${at}`]),
    })),
    ...['int64_t', 'uint64_t', 'double'].map((type) => ({
      type: typeOf(type),
      definition: '',
      parts: [['', TYPES[type][1]]],
    })),
  ];
  const wide = typeOf('uint64_t');
  const big = TYPES.uint64_t[1];
  const functions = cases.map(({ type, definition, parts }, index) => {
    const holds = (name: string): string => parts.map(([member, value]) => `${name}${member} == ${value}`).join(' && ');
    const parameters = `(int a, ${type} first, ${wide} b, ${type} second, float c, ${type} third, int d)`;
    return `${definition && (own === 'c' ? `typedef ${definition} ${type};` : definition)}
      ${type} ${other}Echo${index}${parameters};
      ${type} ${own}Echo${index}${parameters} {
        assert(a == 1 && b == ${big} && c == 2.5 && d == 3);
        assert(${['first', 'second', 'third'].map(holds).join(' && ')});
        return second;
      }
      void ${own}Calls${index}() {
        ${type} sent; ${parts.map(([member, value]) => `sent${member} = ${value};`).join(' ')}
        ${type} back = ${other}Echo${index}(1, sent, ${big}, sent, 2.5, sent, 3);
        assert(${holds('back')});
      }`;
  });
  const calls = cases.map((_, index) => `${own}Calls${index}();`).join(' ');
  return `${functions.join('\n')}\nint ${own}Calls() { ${calls} return ${cases.length}; }\n`;
}

for (const board of ['microbit', 'mps2-an386', 'pc-i686', 'pc-x86_64']) {
  test(`${board}: D and C pass structs and 64-bit values both ways`, async () => {
    const files = {
      'main.d': `extern (C):\n${side('d', 'c')}int cCalls(); int main() { return dCalls() + cCalls(); }`,
      'other.c': `#include <assert.h>\n#include <stdint.h>\n${side('c', 'd')}`,
    };
    const { status, text, report } = await runProgram(files, { board });
    assert.deepEqual([status, text, report], [24, '', undefined]);
  });
}

const USES_HEADERS = `${readdirSync(join(packageRoot, 'c-headers'))
  .map((name) => `#include <${name}>\n#include <${name}>\n`)
  .join('')}
static_assert(sizeof(intptr_t) == sizeof(void *) and UINT64_C(1) << 40 > UINT32_MAX and INT8_MIN == -128, "integers");
static_assert(UCHAR_MAX == 255 && LLONG_MIN == INT64_MIN && CHAR_MAX == (char) CHAR_MAX && SIZE_MAX == (size_t) -1, "limits");
static_assert(FLT_MANT_DIG == 24 && alignof(max_align_t) >= alignof(double) && offsetof(div_t, rem) == 4, "layout");
static int sum(int count, ...) {
  va_list list;
  va_start(list, count);
  int total = 0;
  while (count--) total += va_arg(list, int);
  va_end(list);
  return total;
}
void work(volatile double two) {
  char *text = malloc(40);
  snprintf(text, 40, "%" PRId64 " %" PRIx32 " %" PRIuFAST16, INT64_MIN, UINT32_MAX, (uint_fast16_t) 7);
  strtol("99999999999999999999", NULL, 10);
  bool overflowed = errno == ERANGE;
  printf("%s %zu %c %d %d %ld %d\\n", text, strlen(text), toupper('a'), sum(2, 3, 4), overflowed, lround(sqrt(two) * 100), FROM_FLAG);
  assert(two == 3);
}`;

for (const board of ['mps2-an385', 'pc-x86_64']) {
  test(`${board}: every header compiles cleanly and works`, async () => {
    const files = { 'main.d': 'extern (C) void work(double); void main() { work(2); }', 'work.c': USES_HEADERS };
    const onMessages = (messages: readonly unknown[]): void => assert.deepEqual(messages, []);
    const { status, text } = await runProgram(files, { board, cDefines: ['FROM_FLAG=5'], onMessages });
    assert.match(
      text,
      /^-9223372036854775808 ffffffff 7 31 A 7 1 141 5\n.*work\.c\(\d+\): assertion failed: two == 3\n$/,
    );
    assert.equal(status, 134);
  });
}

test("clang's own headers, which CMSIS needs, are found beside dmetal's", async () => {
  const files = {
    'main.d': 'extern (C) uint swapped(uint); int main() { return swapped(0x07000000); }',
    'swap.c': `#include <arm_acle.h>
      #include <stdatomic.h>
      #include <string.h>
      unsigned swapped(unsigned v) { atomic_uint held = v; return __rev(atomic_load(&held)) + strlen(""); }`,
  };
  assert.equal((await runProgram(files, { board: 'mps2-an385' })).status, 7);
});

test("errors in C and assembly have the form of D's, and this computer's headers are out of reach", async () => {
  const files = {
    'main.d': 'void main() {}',
    'a.c': '#warning careful\n#include <unistd.h>',
    'b.S': '\n  jump there',
  };
  await assert.rejects(buildProgram(files), (error) => {
    assert.ok(error instanceof CompileFailure);
    const lines = error.messages.map(({ text }) => text.replace(/^.*?\/([ab]\.)/, '$1').split('\n')[0]);
    assert.deepEqual(lines.slice(0, 2), [
      'a.c(1,2): Warning: careful [-W#warnings]',
      "a.c(2,10): Error: 'unistd.h' file not found",
    ]);
    assert.match(lines[2], /^b\.S\(2,3\): Error: invalid instruction/);
    return true;
  });
});
