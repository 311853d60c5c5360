// What has no stack bound says why, and what has one shows its path.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stack } from '../../../sdk/index.ts';
import { type Program, sourcesOf } from '../../support/firmware.ts';

const withMain = (declarations: string, result: string): string =>
  `import core.volatile, ldc.llvmasm; __gshared uint input;\n${declarations}\nint main() { return ${result}; }`;

const CASES: readonly (readonly [string, Program, RegExp, string?])[] = [
  [
    'mutual recursion',
    withMain(
      'int ping(uint n) { return n ? pong(n - 1) ^ volatileLoad(&input) : 0; } int pong(uint n) { return ping(n) * 3; }',
      'ping(volatileLoad(&input))',
    ),
    /`main\.p[io]ng` at .*main\.d\(2\) can call itself: recursion/,
    'pc-x86_64',
  ],
  [
    'recursion through a pointer',
    withMain(
      '__gshared int function(uint) next; int step(uint n) { return next(n) + 1; } int stop(uint) { return 0; }',
      '(next = volatileLoad(&input) ? &step : &stop)(1)',
    ),
    /`main\.step`.* recursion/,
  ],
  [
    'alloca',
    withMain(
      'import core.stdc.stdlib; pragma(inline, false) int room(uint n) { return volatileLoad(cast(uint*) alloca(n)); }',
      'room(volatileLoad(&input))',
    ),
    /`main\.room`.* uses alloca/,
  ],
  [
    'a call to a fixed address',
    withMain('', '(cast(int function()) 0x1235)()'),
    /unknown code.*made by a cast at .*main\.d\(3\)/,
  ],
  [
    'a table of fixed addresses',
    withMain(
      'alias F = int function(); int own() { return 1; } immutable F[2] table = [&own, cast(F) 0x1235];',
      'table[volatileLoad(&input)]()',
    ),
    /unknown code.*made by a cast/,
  ],
  [
    'a call in inline assembly',
    withMain('', '__asm!int("blx $1", "=r,r,~{lr}", input)'),
    /unknown code.*inline assembly/,
  ],
  ['a switch of stacks', withMain('', '__asm!int("mov sp, $1", "=r,r", input)'), /moves the stack pointer/],
  [
    'pushes in a loop',
    withMain('', '__asm!int("1: pushq %rax; decl $0; jnz 1b", "=r,0", input)'),
    /moves the stack pointer/,
    'pc-x86_64',
  ],
  [
    'an assembly file',
    {
      'main.d': withMain('extern (C) int raw();', 'raw() + 1'),
      'raw.S': '.global raw\n.thumb_func\nraw: bx lr\n.size raw, 2\n',
    },
    /`raw`.* is unknown code/,
  ],
];

for (const [title, program, expected, board = 'mps2-an385'] of CASES) {
  test(`${title} is unbounded`, async () => {
    const { bytes, reason = '', path } = await stack({ sources: sourcesOf(program), board });
    assert.equal(bytes, null);
    assert.match(reason, expected);
    assert.ok(path.includes('main'), path.join(' '));
  });
}

test('a frame that is probed in a loop counts once, and whole', async () => {
  const huge =
    'pragma(inline, false) int huge() { uint[250_000] room = void; return volatileLoad(&room[volatileLoad(&input)]); }';
  for (const board of ['pc-x86_64', 'pc-i686']) {
    const { bytes } = await stack({ sources: sourcesOf(withMain(huge, 'huge() + 1')), board });
    assert.ok(bytes !== null && bytes > 1_000_000 && bytes < 1_001_000, String(bytes));
  }
});

test("C callbacks and constructors are not mistaken for interrupt handlers or for one another's callers", async () => {
  const hooks = `extern (C) { pragma(crt_constructor) void early() { uint[100] room = void; volatileStore(&room[input], 1); }
    void one() { input = 1; } void two() { input = 2; } __gshared void function()[2] hooks = [&one, &two]; }`;
  const source = withMain(`${hooks} int call() { hooks[volatileLoad(&input)](); return 0; }`, 'call()');
  const { bytes, path } = await stack({ sources: sourcesOf(source), board: 'mps2-an385' });
  assert.deepEqual([bytes !== null && bytes > 400, path.at(-1)], [true, 'early']);
});

test('the path goes through C code, and on through an interrupt', async () => {
  const sources = sourcesOf({
    'main.d': withMain(
      'extern (C) int inC(); extern (C) void SysTick_Handler() { volatileStore(&input, 1); }',
      'inC() + 1',
    ),
    'deep.c': 'volatile int at; int inC(void) { volatile char room[1000]; room[at] = 1; return room[0]; }',
  });
  const { bytes, path, contexts } = await stack({ sources, board: 'mps2-an385' });
  assert.deepEqual(path.slice(-3), ['main', 'inC', 'SysTick_Handler']);
  assert.ok(bytes !== null && bytes >= 1036 && bytes < 1100, String(bytes));
  assert.equal(
    contexts
      .flatMap(({ entryBytes, frames }) => [entryBytes, ...frames.map((frame) => frame.bytes)])
      .reduce((a, b) => a + b),
    bytes,
  );
});
