// What a separately compiled object defines and asks for, held against ldc2's.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { runProcess } from '../../../sdk/support/processes.ts';
import { folderWith } from '../../support/files.ts';
import { ldc2In, symbolsOf, THUMB } from './support.ts';

async function runReference(folder: string, commandLine: string): Promise<void> {
  const { status, stderr } = await runProcess({ program: 'ldc2', args: commandLine.split(' ') }, folder);
  assert.equal(status, 0, stderr);
}

const LIBRARY = `module lib;
  __gshared int total;
  int perThread = 4;
  struct Counter { int n = 1; ~this() { total += n; } int next() { return ++n; } }
  struct Pair { Counter a, b; }
  T twice(T)(T x) { return x + x; }
  int calls(T)() { __gshared int n; return ++n; }
  auto inferred(int x) { return twice(x) + calls!int; }
  mixin template Named(int n) { int value() { return n; } }
  struct First { mixin Named!1; }
  extern (C++) class Shape { int sides() { return 3; } }`;

const MAIN = `import lib;
  extern (C) int printf(const(char)*, ...);
  extern (C) int main() {
    { Pair pair; pair.b.next(); }
    const first = inferred(2);
    printf("%d %d %d %d %d\\n", total, first, twice(calls!int), perThread++, First().value);
    return 0;
  }`;

test('an object has the names that ldc2 gives, and shares instances', async () => {
  const folder = folderWith({ 'lib.d': LIBRARY });
  await ldc2In(folder, `${THUMB} -betterC -c lib.d -of=ours.o`);
  await runReference(folder, `${THUMB} -betterC -c lib.d`);
  const [ours, theirs] = [symbolsOf(folder, 'ours.o'), symbolsOf(folder, 'lib.o')];
  const defined = [...ours.strong, ...ours.weak];
  assert.deepEqual(
    theirs.strong.filter((name) => !defined.includes(name)),
    [],
  );
  assert.deepEqual(
    ours.strong.filter((name) => !theirs.strong.includes(name)),
    [],
  );
  assert.deepEqual(
    theirs.weak.filter((name) => !ours.weak.includes(name)),
    [],
  );
});

test('generated members and the classes of `object` are named as ldc2 names them', async () => {
  const folder = folderWith({
    'lib.d': `struct Lock { ~this() @safe {} this(this) @safe {} }
      struct Held { Lock lock; }
      struct Both { Lock lock; ~this() {} this(this) {} }
      void report(Object, Exception, TypeInfo_Class, Throwable) {}
      void copy(ref Held held, ref Both both) { held = held; both = both; }`,
  });
  await ldc2In(folder, '-betterC -c lib.d -of=ours.o');
  await runReference(folder, '-betterC -c lib.d');
  const [ours, theirs] = ['ours.o', 'lib.o'].map((file) => Object.values(symbolsOf(folder, file)).flat());
  const functions = ours.filter((name) => name.startsWith('_D3lib'));
  assert.match(functions.join(), /__aggrDtor.*__fieldPostblit|__fieldPostblit.*__aggrDtor/);
  assert.deepEqual(
    functions.filter((name) => !theirs.includes(name)),
    [],
  );
});

for (const [library, main] of [
  [ldc2In, ldc2In],
  [ldc2In, runReference],
  [runReference, ldc2In],
]) {
  test(`a library from ${library.name} links with a program from ${main.name}`, async () => {
    const folder = folderWith({ 'lib.d': LIBRARY, 'main.d': MAIN });
    await library(folder, '-betterC -c lib.d');
    await main(folder, '-betterC -c main.d');
    await ldc2In(folder, '-betterC main.o lib.o');
    assert.equal((await runProcess({ program: join(folder, 'main'), args: [] })).stdout, '3 5 4 4 1\n');
  });
}

const CHECKS = 'int f(int[] a, int i) { assert(i); assert(i > 1, "small"); return a[1 .. i][i]; }';

for (const [flags, hooks] of [
  ['', '_d_arraybounds_index _d_arraybounds_slice _d_assert _d_assert_msg'],
  [' -betterC', '__assert'],
  [' -betterC -checkaction=halt', ''],
  [' -release', ''],
  [' -release -boundscheck=on', '_d_arraybounds_index _d_arraybounds_slice'],
  [' -boundscheck=off', '_d_assert _d_assert_msg'],
]) {
  test(`with${flags || ' no flag'}, failed checks call ${hooks || 'nothing'}`, async () => {
    const folder = folderWith({ 'a.d': CHECKS });
    await ldc2In(folder, `${THUMB} -c a.d${flags}`);
    assert.equal(symbolsOf(folder, 'a.o').undefined.join(' '), hooks);
  });
}

test("an empty object.d and the project's core.bitop replace ours, and lowered operators still work", async () => {
  const folder = folderWith({
    'runtime/object.d': 'module object;',
    'runtime/core/bitop.d': 'module core.bitop; int own();',
    'a.d': `import core.bitop;
      static assert(!is(string));
      abstract class Registers { static int read() { return own(); } }
      int f(float[] a, char[] s) { foreach (dchar c; s) if (c == 9) return a < a; return a == a ? own() ^^ 2 : 0; }`,
  });
  await ldc2In(folder, '-mtriple=thumbv7em-none-eabi -Iruntime -release -c a.d');
  assert.deepEqual(symbolsOf(folder, 'a.o').undefined, ['_D4core5bitop3ownFZi']);
});

test('-preview=dip1000 lets safe code point to a local', async () => {
  const folder = folderWith({ 'a.d': '@safe: void g(scope int* p); void f() { int x; g(&x); }' });
  await assert.rejects(ldc2In(folder, `${THUMB} -o- a.d`), /address of `x`/);
  await ldc2In(folder, `${THUMB} -o- a.d -preview=dip1000`);
});

test('a throw is an error of the link, and only if it stays in the image', async () => {
  const folder = folderWith({
    'a.d': 'void risky(Exception e) { throw e; }\nextern (C) void _start() { version (Used) risky(null); }',
  });
  const link = `${THUMB} -function-sections -L--gc-sections a.d`;
  await ldc2In(folder, link);
  await assert.rejects(ldc2In(folder, `${link} -d-version=Used`), /a\.d\(1\): `throw` needs stack unwinding/);
});

const RUNTIME = `module object;
  alias size_t = typeof(int.sizeof);
  alias string = immutable(char)[];
  extern (C) void* calloc(size_t, size_t);
  extern (C) void* memcpy(void*, const void*, size_t);
  extern (C) int printf(const(char)*, ...);
  class Object {}
  class TypeInfo { size_t size() const { return 0; } }
  class TypeInfo_i : TypeInfo { override size_t size() const { return 4; } }
  class TypeInfo_Array : TypeInfo { TypeInfo element; }
  class TypeInfo_Ai : TypeInfo_Array {}
  class TypeInfo_Struct : TypeInfo { string name; void[] image; override size_t size() const { return image.length; } }
  struct Interface { TypeInfo_Class info; void*[] methods; size_t offset; }
  class TypeInfo_Class : TypeInfo { byte[] image; string name; void*[] methods; Interface[] interfaces; TypeInfo_Class base; }
  template _d_cmain() { extern (C) int _Dmain(char[][]); extern (C) int main() { return _Dmain(null); } }
  extern (C):
  void* _d_allocclass(TypeInfo_Class info) { return calloc(1, info.image.length); }
  void* _d_newitemiT(TypeInfo info) { printf("item %d\\n", cast(int) info.size); return calloc(1, info.size); }
  void[] _d_arrayappendcTX(TypeInfo_Array info, ref void[] array, size_t extra) {
    const size = info.element.size;
    return array = memcpy(calloc(array.length + extra, size), array.ptr, array.length * size)[0 .. array.length + extra];
  }
  void* _d_dynamic_cast(Object instance, TypeInfo_Class to) {
    foreach (ref entry; typeid(instance).interfaces) if (entry.info is to) return cast(void*) instance + entry.offset;
    return typeid(instance) is to ? cast(void*) instance : null;
  }
  void _d_monitorenter(Object) { printf("lock\\n"); }
  void _d_monitorexit(Object) { printf("unlock\\n"); }`;

test("a project's runtime allocates, grows arrays, casts, locks and starts D's main", async () => {
  const folder = folderWith({
    'object.d': RUNTIME,
    'app.d': `interface I { int i(); } interface J { int j(); }
      class C : I, J { int i() { return 1; } int j() { return 2; } }
      struct S { int a = 7, b; }
      void main() {
        S[] all;
        all ~= *new S;
        all.length = 3;
        I first = new C;
        synchronized (first) printf("%d %d %d\\n", all[2].a, (cast(J) first).j, cast(int) typeid(int).size);
      }`,
  });
  await ldc2In(folder, '-release -c app.d object.d');
  await ldc2In(folder, 'app.o object.o');
  const { status, stdout } = await runProcess({ program: join(folder, 'app'), args: [] });
  assert.deepEqual([status, stdout], [0, 'item 8\nlock\n7 2 4\nunlock\n']);
});

test('small values are cleared and copied without a C library', async () => {
  const folder = folderWith({
    'a.d': 'struct S { byte a; long b, c; } S f(S* p, byte a) { *p = S.init; return S(a); }',
  });
  await ldc2In(folder, '-mtriple=x86_64-none-elf -betterC -c a.d');
  assert.deepEqual(symbolsOf(folder, 'a.o').undefined, []);
});

test('CTFE allocates although the runtime of the project has no TypeInfo', async () => {
  const folder = folderWith({
    'object.d': 'module object; alias string = immutable(char)[];',
    'a.d': `string declare()() { string text; int[string] all = ["x": 1]; foreach (name, _; all) text ~= "int " ~ name; return text; }
      mixin("__gshared " ~ declare ~ ";");`,
  });
  await ldc2In(folder, `${THUMB} -c a.d`);
  assert.deepEqual(symbolsOf(folder, 'a.o'), { strong: ['_D1a1xi'], weak: [], undefined: [] });
});

test('a frame that a closure outlives comes from `_d_allocmemory`, and no other does', async () => {
  const folder = folderWith({
    'main.d': `extern (C) int printf(const(char)*, ...);
      __gshared size_t[32] pool;
      __gshared size_t frames;
      extern (C) void* _d_allocmemory(size_t size) { return &pool[8 * frames++]; }
      int delegate() counter(int step) {
        int count;
        int delegate() inner(int bonus) { return () => count += step + bonus; }
        return inner(1);
      }
      int local(int x) { int twice() { return 2 * x; } return twice(); }
      extern (C) int main() {
        auto a = counter(1), b = counter(10);
        a(), b();
        const x = a(), y = b(), z = local(4);
        return printf("%d %d %d %d", x, y, z, cast(int) frames) < 0;
      }`,
  });
  for (const level of ['-O0', '-O2']) {
    await ldc2In(folder, `-betterC ${level} main.d`);
    assert.equal((await runProcess({ program: join(folder, 'main'), args: [] })).stdout, '4 22 8 4');
  }
});
