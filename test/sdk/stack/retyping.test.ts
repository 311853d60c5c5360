// However a code pointer changes its type, the bound is wider or absent; and ordinary programs keep theirs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyzeStack, formatStack, type Optimization, runFirmware, stack } from '../../../sdk/index.ts';
import type { Files } from '../../support/files.ts';
import { buildProgram, sourcesOf } from '../../support/firmware.ts';
import { sourceOf } from './programs.ts';

/** `small` is what the types say that a call of an `F` reaches, and `large` is what the program gets it to reach. */
const COMMON = `import core.stdc.string, core.stdc.stdlib, core.stdc.stdarg, core.stdc.stdio, core.lifetime, ldc.attributes;
  alias F = void function(); alias G = void function(int);
  void small() { use!2(); } void large(int) { deepest!300(); } void deep() { deepest!300(); }
  struct A { G f; } struct B { F f; }
  __gshared A a = A(&large); __gshared B b = B(&small);
  pragma(inline, false) T hide(T)(T value) { return opaque() ? value : T.init; }`;
const CLASSES = `class Flat { void run() {} } class Flatter : Flat { override void run() { use!2(); } }
  class Deep { void other() { deepest!300(); } } __gshared Flat flat = new Flatter; __gshared Deep other = new Deep;`;

function programOf(statements: string, declarations = ''): string {
  return sourceOf({ name: '', code: `${COMMON}\n${declarations}\nvoid work() { hide(&b).f(); ${statements} }` });
}

type Retyped = readonly [title: string, cause: RegExp, statements: string, declarations?: string, files?: Files];

const RETYPED: readonly Retyped[] = [
  ['a pointer cast', /cast/, '(cast(B*) hide(&a)).f();'],
  ['a slice cast', /cast/, '(cast(B[]) hide((&a)[0 .. 1]))[0].f();'],
  ['a static array cast', /cast/, 'A[1] one = a; (cast(B[1]) one)[0].f();'],
  ['a struct cast', /cast/, '(cast(B) hide(a)).f();'],
  ['a write through a cast', /cast/, '*cast(size_t*) hide(&b) = cast(size_t) &large; b.f();'],
  ['a union', /union/, 'U u; u.a = a; hide(u).b.f();', 'union U { A a; B b; }'],
  ['a union of pointers', /union/, 'U u = { &a }; hide(u).b.f();', 'struct U { union { A* a; B* b; } }'],
  ['void*', /cast/, '(cast(B*) hide!(void*)(&a)).f();'],
  [
    'void* arithmetic',
    /untyped/,
    '(cast(P*) (hide!(void*)(&p) + F.sizeof)).f();',
    'struct P { F f; G g; } __gshared P p = P(null, &large);',
  ],
  ['untyped storage', /cast/, 'void[8] room = void; emplace!A(room[], &large); (cast(B*) room.ptr).f();'],
  ['a step to the next field', /leaves its field/, 'P p = P(null, &large); (&p.f)[1]();', 'struct P { F f; G g; }'],
  ['an integer', /cast/, '(cast(B*) hide(cast(size_t) &a)).f();'],
  ['a table in ROM', /cast/, '(cast(B*) 0x100).f();'],
  ['memcpy', /copy/, 'memcpy(&b, &a, a.sizeof); b.f();'],
  ['memcpy of untyped pointers', /copy/, 'memcpy(hide!(void*)(&b), hide!(void*)(&a), a.sizeof); b.f();'],
  ['void[]', /copy/, 'void[] to = (&b)[0 .. 1], from = (&a)[0 .. 1]; to[] = from[]; b.f();'],
  ['a converted parameter', /cast/, 'hide(cast(void function(A*)) &take)(&a);', 'void take(B* p) { p.f(); }'],
  ['funcptr', /delegate/, 'void delegate() d = () {}; d.funcptr = &deep; hide(d)();'],
  [
    "a delegate's context",
    /delegate/,
    'auto d = &s.call; d.ptr = &a; hide(d)();',
    'struct S { F f; void call() { f(); } } __gshared S s;',
  ],
  ['a class cast', /cast/, 'other.other(); (cast(Flat) cast(void*) other).run();', CLASSES],
  ['a vtable by hand', /cast/, 'void*[8] t = &large; *cast(void**) flat = t.ptr; flat.run();', CLASSES],
  ['a delegate from such a vtable', /cast/, 'hide({ opaque(); }); hide(&(cast(Flat) cast(void*) &a).run)();', CLASSES],
  [
    'static data from CTFE',
    /cast|union/,
    'hide(&made).f();',
    'B make() { union U { A a; B b; } return U(A(&large)).b; } __gshared B made = make();',
  ],
  ['a cast in static data', /cast/, 'view.f();', '__gshared B* view = cast(B*) &a;'],
  [
    'C variadics',
    /variadic/,
    'take(1, &large);',
    'extern (C) void take(int n, ...) { va_list l; va_start(l, n); va_arg!F(l)(); }',
  ],
  ['D variadics', /variadic/, 'take(&a);', 'import core.vararg; void take(...) { va_arg!(B*)(_argptr).f(); }'],
  [
    'a variable that is declared twice',
    /second declaration/,
    'twin = cast(size_t) &large; b.f();',
    'pragma(mangle, b.mangleof) extern __gshared size_t twin;',
  ],
  [
    'a function that is declared twice',
    /second declaration/,
    'give(); twin()();',
    'G give() { return &large; } pragma(mangle, give.mangleof) F twin();',
  ],
  [
    'a write to a covariant array',
    /cast/,
    'Flatter[1] all = [new Flatter]; const(Flat)[] view = all[]; (cast(Flat[]) view)[0] = flat; all[0].run();',
    CLASSES,
  ],
  [
    "a nested struct's context",
    /context/,
    'G g = &large; struct N { void call() { g(1); } } N n; (cast(B*) n.tupleof[$ - 1]).f();',
  ],
  ['inline assembly', /assembly/, '__asm!F("", "=r,0", &large)();'],
  ['a store in inline assembly', /assembly/, '__asm("str $1, [$0]", "r,r,~{memory}", &b, &large); b.f();'],
  ['inline IR', /IR/, '__ir!("ret ptr %0", F)(&large)();'],
  ['a call in inline IR', /inline IR/, '__ir!("call void %0(i32 0)\\nret void", void)(hide(&large));'],
  [
    'a pointer from C',
    /not D/,
    'same(&large)();',
    'extern (C) F same(G);',
    { 'same.c': 'void *same(void *p) { return p; }' },
  ],
  [
    'a variable that C sets',
    /not D/,
    'set(); hook();',
    'extern (C) { void set(); __gshared F hook; }',
    { 'set.c': 'extern void *hook; void set(void) { hook = (void *) 0x101; }' },
  ],
  [
    'a section',
    /section/,
    '__start_hooks.f();',
    '@assumeUsed @section("hooks") __gshared A entry = A(&large); extern (C) extern __gshared B __start_hooks;',
  ],
  [
    'a vector table in RAM',
    /vector table/,
    'table[14] = &deep; volatileStore(cast(uint*) 0xE000_ED08, cast(uint) table.ptr);',
    'align(256) __gshared F[48] table;',
  ],
  ['a return in inline assembly', /returns in inline/, '__asm("push {$0}; pop {pc}", "l", &large);'],
];

for (const [title, cause, statements, declarations, files] of RETYPED) {
  test(`no bound after ${title}`, async () => {
    const sources = sourcesOf({ 'main.d': programOf(statements, declarations), ...files });
    const { bytes, reason = '' } = await stack({ sources, board: 'mps2-an385', optimization: 'O0' });
    assert.equal(bytes, null);
    assert.match(reason, cause);
  });
}

const ORDINARY: readonly (readonly [title: string, statements: string, declarations?: string])[] = [
  [
    'callbacks with a context, the heap and copies',
    `auto made = cast(B*) malloc(B.sizeof); memset(made, 0, B.sizeof); b.f = &deep; memcpy(made, &b, B.sizeof);
     made = cast(B*) realloc(made, 2 * B.sizeof); hide(&callback)(made); free(made);
     ubyte[4] bytes; uint n = opaque(); memcpy(bytes.ptr, &n, 4); char[12] text; snprintf(text.ptr, 12, "%p", made);`,
    'void callback(void* context) { (cast(B*) context).f(); }',
  ],
  [
    'classes that are cast, placed and compared',
    `align(16) void[32] room = void; Flat placed = emplace!Deeper(room[]); Object any = hide!Object(new Deeper);
     if (auto face = cast(Face) any) if (face !is null) face.show(); (cast(Deeper) placed).run();
     const(Flat)[] all = [new Deeper]; auto d = &placed.run; if (d.ptr !is null && d == d) hide(d)();
     scope local = new Flatter; if (typeid(any).base is null) destroy(any);`,
    `${CLASSES} interface Face { void show(); }
     class Deeper : Flat, Face { override void run() { deepest!300(); } void show() {} }`,
  ],
  [
    'tables in a section and in arrays',
    `F[2] pair = [&small, &small], copy; copy[] = pair[]; copy[opaque() & 1]();
     for (auto p = &__start_hooks; p < &__stop_hooks; p++) p.f();`,
    `@assumeUsed @section("hooks") immutable B entry = B(&deep);
     extern (C) extern immutable B __start_hooks, __stop_hooks;`,
  ],
  [
    'callers that the linker folds into one',
    'first(hide(&tiny)); second(hide(&large)); third(hide(&tinier));',
    `int tiny(int) { return 1; } ubyte tinier(int) { return 1; }
     pragma(inline, false) { void first(int function(int) f) { f(1); opaque(); }
       void second(G f) { f(1); opaque(); }
       void third(ubyte function(int) f) { f(1); opaque(); } }`,
  ],
];

const SETTINGS: readonly (readonly [string, Optimization])[] = [
  ['microbit', 'Oz'],
  ['pc-x86_64', 'O0'],
  ['mps2-an386', 'O0'],
  ['pc-i686', 'O2'],
];

for (const [index, [title, statements, declarations]] of ORDINARY.entries()) {
  const settings = process.env.DMETAL_EVERY_BOARD ? SETTINGS : SETTINGS.filter((_, i) => i >> 1 === (index + 1) % 2);
  for (const [board, optimization] of settings) {
    test(`${board} at -${optimization}: a tight bound with ${title}`, async () => {
      const firmware = await buildProgram(programOf(statements, declarations), { board, optimization });
      const bound = analyzeStack(firmware.elf);
      const { ending, status: measured, report } = await runFirmware(firmware, { timeoutSeconds: 60 });
      assert.equal(ending, 'exited', report);
      const isTight = bound.bytes !== null && bound.bytes >= measured && bound.bytes <= 1.25 * measured;
      assert.ok(isTight, `measured ${measured}\n${formatStack(bound)}`);
    });
  }
}

test('a function whose address is written to a fixed place counts as a handler', async () => {
  const source = programOf(
    'volatileStore(cast(uint*) 0x2000_003C, cast(uint) &late);',
    'extern (C) void late() { use!300(); }',
  );
  const { contexts } = await stack({ sources: sourcesOf(source), board: 'mps2-an385' });
  assert.ok(contexts.some(({ name, bytes }) => name === 'late' && bytes !== null && bytes > 1200));
});

test('so does a handler that C installs', async () => {
  const sources = sourcesOf({
    'main.d': 'extern (C) void install(); void main() { install(); }',
    'install.c': `volatile int at; static void late(void) { volatile char room[1200]; room[at] = 1; }
      void install(void) { *(void (*volatile *)(void)) 0x2000003C = late; }`,
  });
  const { contexts } = await stack({ sources, board: 'mps2-an385' });
  assert.ok(contexts.some(({ name, bytes }) => name === 'late' && bytes !== null && bytes > 1200));
});

test("a PC's handler that lets interrupts in has no bound, and one with a critical section has", async () => {
  const boundWith = (statement: string): ReturnType<typeof stack> => {
    const source = programOf('', `import dmetal.cpu; void onInterrupt() { ${statement} }`);
    return stack({ sources: sourcesOf(source), board: 'pc-x86_64' });
  };
  assert.match((await boundWith('__asm("sti", "");')).reason ?? '', /lets interrupts into a handler/);
  assert.notEqual((await boundWith('restoreInterrupts(maskInterrupts());')).bytes, null);
});
