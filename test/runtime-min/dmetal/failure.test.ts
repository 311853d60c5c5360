// Failed checks and CPU faults end a run with 134, and the host tells their cause, line and backtrace.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explainFailure } from '../../../sdk/device/report.ts';
import { encodeImage, type Optimization } from '../../../sdk/index.ts';
import { buildProgram, EMULATED_BOARDS, runProgram } from '../../support/firmware.ts';

/** Without folders and addresses. */
async function reportOf(source: string, board: string, optimization?: Optimization): Promise<string> {
  const { ending, status, report = '' } = await runProgram(source, { board, optimization });
  assert.deepEqual([ending, status], ['failed', 134]);
  return report.replace(/\S*\/main\.d/g, 'main.d').replace(/ at 0x\w+$/m, '');
}

/** The statement is on line 2, in a function that is inlined into one that is two calls deep. */
const nested = (
  statement: string,
): string => `import core.volatile, ldc.llvmasm; __gshared uint two = 2; __gshared int[2] pair;
  pragma(inline, true) void culprit(uint n) { ${statement} }
  pragma(inline, false) int inner() { culprit(volatileLoad(&two)); return volatileLoad(&two); }
  pragma(inline, false) int outer() { return inner() * 3; }
  int main() { return outer() + 1; }`;
const BACKTRACE =
  '\n  main.culprit at main.d(2)\n  main.inner at main.d(3)\n  main.outer at main.d(4)\n  main at main.d(5)';

const FAILED_ASSERT = nested('assert(n == 3, "two is \\"not\\" thré");');

for (const [board, optimization] of [
  ['pico', 'Os'],
  ['mps2-an385', 'Oz'],
  ['pc-x86_64', 'O0'],
  ['pc-i686', 'O3'],
] as const) {
  test(`${board}: a failed assert gives its line, its message and a backtrace at -${optimization}`, async () => {
    const expected = `main.d(2): Error: assertion failed: two is "not" thré${BACKTRACE}`;
    assert.equal(await reportOf(FAILED_ASSERT, board, optimization), expected);
  });

  test(`${board}: a message that is made at run time travels`, async () => {
    const source = nested(`char[4] text = "n=?!"; text[2] = cast(char)('0' + n); assert(n == 3, text[]);`);
    assert.equal(await reportOf(source, board, optimization), `main.d(2): Error: assertion failed: n=2!${BACKTRACE}`);
  });
}

for (const [board, division] of [
  ['microbit', 'two = 7 / (n - 2);'],
  ['mps2-an385', 'two = cast(uint)(7L % (n - 2));'],
  ['pc-x86_64', 'uint zero; two /= zero;'],
]) {
  test(`${board}: a checked build reports \`${division}\``, async () => {
    assert.equal(await reportOf(nested(division), board), `main.d(2): Error: integer division by zero${BACKTRACE}`);
  });
}

test("flash holds neither a check's file nor its constant message", async () => {
  const image = Buffer.from(encodeImage(await buildProgram(FAILED_ASSERT), 'bin')).toString('latin1');
  assert.doesNotMatch(image, /main\.d|two is/);
});

test('a release build has no asserts', async () => {
  assert.equal((await runProgram(FAILED_ASSERT, { release: true })).status, 7);
});

test('an index out of bounds gives its line', async () => {
  const expected = `main.d(2): Error: array index or slice out of bounds${BACKTRACE}`;
  assert.equal(await reportOf(nested('volatileStore(&two, pair[n]);'), 'microbit'), expected);
});

test('functions that differ only in their checks are told apart', async () => {
  const source = `import core.volatile; __gshared uint zero;
    pragma(inline, false) void first(uint n) { assert(n, "first"); }
    pragma(inline, false) void second(uint n) { assert(n, "second"); }
    void main() { first(volatileLoad(&zero) + 1); second(volatileLoad(&zero)); }`;
  assert.match(
    await reportOf(source, 'mps2-an385'),
    /^main\.d\(3\): Error: assertion failed: second\n {2}main\.second /,
  );
});

test('a backtrace goes on through functions that never return, and through an interrupt', async () => {
  const source = `import core.volatile;
    pragma(inline, false) noreturn panic() { assert(0, "stop"); }
    extern (C) void PendSV_Handler() { panic(); }
    pragma(inline, false) void wait() { volatileStore(cast(uint*) 0xE000_ED04, 1 << 28); for (;;) {} }
    void main() { wait(); }`;
  const names = (await reportOf(source, 'mps2-an386')).match(/(?<=^ {2})\S+/gm);
  assert.deepEqual(names, ['main.panic', 'PendSV_Handler', 'main.wait', 'main']);
});

for (const board of EMULATED_BOARDS) {
  test(`${board}: an undefined instruction shows every source line`, async () => {
    const report = await reportOf(nested('version (ARM) __asm("udf #0", ""); else __asm("ud2", "");'), board);
    const cause = board.startsWith('pc')
      ? 'invalid opcode'
      : `HardFault${/pico|microbit/.test(board) ? '' : ' (undefined instruction)'}`;
    assert.equal(report, `main.d(2): Error: CPU fault: ${cause}${BACKTRACE}`);
  });
}

for (const [board, address, cause] of [
  ['pico', '0x3000_0000', 'HardFault'],
  ['mps2-an385', '0x7000_0000', 'HardFault (bus error, address 0x70000000)'],
  ['pc-x86_64', '8', 'page fault (read, address 0x00000008)'],
]) {
  test(`${board}: a read of unmapped memory faults`, async () => {
    const source = nested(`volatileLoad(cast(uint*) ${address});`);
    assert.equal(await reportOf(source, board), `main.d(2): Error: CPU fault: ${cause}${BACKTRACE}`);
  });
}

for (const board of ['pico', 'mps2-an385', 'mps2-an505', 'pc-x86_64', 'pc-i686']) {
  test(`${board}: runaway recursion is a stack overflow, in the function that recurs`, async () => {
    const source = `import core.volatile;
      uint descend(uint depth) { uint local = depth; return descend(volatileLoad(&local) + 1) ^ volatileLoad(&local); }
      int main() { return descend(0); }`;
    assert.match(await reportOf(source, board), /CPU fault: stack overflow.*main\.descend at main\.d\(2\), \d+ times/s);
  });
}

test('a frame that is larger than the guard pages is a stack overflow too', async () => {
  const source = `import core.volatile;
    pragma(inline, false) int huge() { uint[5_000_000] room = void; volatileStore(&room[0], cast(uint) room.ptr); return 0; }
    int main() { return huge(); }`;
  assert.match(await reportOf(source, 'pc-x86_64'), /stack overflow.*main\.huge/s);
});

test('without the ELF, the cause is still known', () => {
  const state = [0n, 3n, 0xffff_fff9n, 0x100n, 0n, 0x100n];
  const stack = [0n, 0n, 0n, 0n, 0n, 0n, 0x1234n, 0n];
  const { text } = explainFailure({ kind: 'failure', message: '', state, status: [1n << 25n], stack }, undefined);
  assert.match(text, /^Error: CPU fault: HardFault \(division by zero\) at 0x00001234\n.*--elf/);
});
