// A backtrace shows the functions that have left the stack by a tail call.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Optimization } from '../../../sdk/index.ts';
import { runProgram } from '../../support/firmware.ts';

/** Line 2 fails. What follows starts on line 3. */
const HEAD = `import core.volatile; __gshared uint two = 2; uint opaque() { return volatileLoad(&two); }
  pragma(inline, false) int last(uint n) { assert(n == 1); return opaque(); }`;

async function backtraceOf(lines: readonly string[], board: string, optimization: Optimization): Promise<string[]> {
  const { report = '' } = await runProgram([HEAD, ...lines].join('\n'), { board, optimization });
  return report
    .split('\n')
    .slice(1)
    .map((line) => line.trim().replace(/ at \S*main\.d/, ''));
}

for (const [board, optimization] of [
  ['mps2-an385', 'Oz'],
  ['pc-x86_64', 'O2'],
] as const) {
  test(`${board}: a chain of tail calls, inlined, direct and through a pointer`, async () => {
    const lines = [
      'pragma(inline, true) int inlined() { return last(opaque()); }',
      'pragma(inline, false) int pointed() { return inlined(); } int idle() { return 0; }',
      '__gshared int function()[2] table = [&pointed, &idle];',
      'pragma(inline, false) int first() { return table[opaque() & 1](); }',
      'int main() { return first(); }',
    ];
    const expected = ['main.last(2)', 'main.inlined(3)', 'main.pointed(4)', 'main.first(6)', 'main(7)'];
    assert.deepEqual(await backtraceOf(lines, board, optimization), expected);
  });

  test(`${board}: of two ways, only what is on both is shown`, async () => {
    const lines = [
      'pragma(inline, false) int left() { return last(opaque() + 1); }',
      'pragma(inline, false) int right() { return last(opaque() * 5); }',
      'pragma(inline, false) int fork() { if (opaque()) return left();',
      '  opaque(); return right(); }',
      'int main() { return fork(); }',
    ];
    assert.deepEqual(await backtraceOf(lines, board, optimization), ['main.last(2)', 'main.fork', 'main(7)']);
  });

  test(`${board}: a handler that ends with a tail call`, async () => {
    const lines = [
      'version (ARM) extern (C) void PendSV_Handler() { last(opaque()); } else extern (C) void Breakpoint_Handler() { last(opaque()); }',
      'void main() { import ldc.llvmasm; version (ARM) volatileStore(cast(uint*) 0xE000_ED04, 1 << 28); else __asm("int3", ""); while (opaque()) {} }',
      'import ldc.attributes; @assumeUsed __gshared kept = &last;',
    ];
    assert.match((await backtraceOf(lines, board, optimization))[1], /^(PendSV|Breakpoint)_Handler\(3\)$/);
  });
}
