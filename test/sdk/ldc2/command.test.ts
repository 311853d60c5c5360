// The flags of dmetal-ldc2: what each does, and that none is ignored.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseArchive } from '../../../sdk/image/archive.ts';
import { parseElf } from '../../../sdk/image/elf.ts';
import { runProcess } from '../../../sdk/support/processes.ts';
import { type Files, folderWith } from '../../support/files.ts';
import { ldc2In, THUMB } from './support.ts';

const TWO_MODULES: Files = {
  'src/a.d': 'module a; import pkg.b; int f() { return g(); }',
  'src/pkg/b.d': 'module pkg.b; int g() { return 1; }',
};

for (const [flags, expected] of [
  ['-c src/a.d src/pkg/b.d', 'a.o b.o'],
  ['-c src/a.d src/pkg/b.d -ofout/all.o', 'out/all.o'],
  ['-c src/a.d src/pkg/b.d --singleobj -od out', 'out/a.o'],
  ['-c src/a.d src/pkg/b.d -op -od=out', 'out/src/a.o out/src/pkg/b.o'],
  ['-c src/a.d -i -oq', 'a.o pkg.b.o'],
  ['-c src/a.d -i=-pkg', 'a.o'],
  ['-output-ll -output-s src/a.d', 'a.ll a.s'],
  ['-o- src/a.d', ''],
  ['-lib src/a.d -od=out -oflib.a', 'lib.a out/a.o'],
  ['-lib src/a.d src/pkg/b.d -of=libab.a', 'libab.a'],
]) {
  test(`${flags} writes ${expected || 'nothing'}`, async () => {
    const folder = folderWith(TWO_MODULES);
    await ldc2In(folder, `${THUMB} -Isrc ${flags}`);
    const written = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.[^d]+$/.test(name));
    assert.equal(written.sort().join(' '), expected);
    if (expected === 'libab.a') assert.equal(parseArchive(readFileSync(join(folder, expected)), expected).length, 2);
  });
}

const CONDITIONS = `
  static foreach (name; ["A", "D_BetterC", "D_PIC", "D_NoBoundsChecks", "X86", "ARM_HardFloat", "assert", "unittest"])
    mixin("version (" ~ name ~ ") pragma(msg, name);");
  debug pragma(msg, "debug");
  debug (D) pragma(msg, "D");`;

for (const [flags, expected] of [
  [`${THUMB} -d-version=B,A --betterC -release`, 'A D_BetterC'],
  [`${THUMB} -release -unittest -boundscheck=off -d-debug`, 'D_NoBoundsChecks assert unittest debug'],
  ['-mtriple=thumbv7em-none-linux-gnueabihf --d-debug=D -disable-asserts', 'D_PIC ARM_HardFloat D'],
  ['-mtriple=thumbv7em-none-eabihf', 'assert'],
  ['-march=x86 -mtriple=x86_64-linux-gnu', 'D_PIC X86 assert'],
  ['@flags', 'A assert'],
  [`${THUMB} -conf=my.conf`, 'A D_BetterC assert'],
]) {
  test(`${flags} sets ${expected}`, async () => {
    const folder = folderWith({
      'a.d': CONDITIONS,
      flags: `# the target\n${THUMB}\n"-d-version=A"`,
      'my.conf': `default: { switches = ["-release"]; post-switches = ["-d-version=A"]; }; // Arm
        "^thumb": { switches = ["-betterC",]; };`,
    });
    assert.equal((await ldc2In(folder, `${flags} -o- a.d`)).trim().replaceAll('\n', ' '), expected);
  });
}

for (const [flags, message] of [
  ['-cov', /'-cov' is not supported/],
  ['-fsanitize=address', /is not supported/],
  ['-preview=in', /-preview=in is not supported/],
  ['-checkaction=context', /the choices are D, C, halt/],
  ['-boundscheck=maybe', /the choices are on, safeonly, off/],
  ['-betterC=perhaps', /takes no value/],
  ['-mcpu=cortex-m44', /no CPU.*cortex-m4/],
  ['-mattr=+sse2', /no feature/],
  ['-mtriple=riscv32-none-elf', /unsupported target triple/],
  ['-m32', /cannot be used together/],
  ['-code-model=kernel', /x86-64 only/],
  ['-d-version=a-b', /names no identifier/],
  ['@missing', /cannot read the response file/],
  ['@loop', /includes itself/],
  ['-conf=a.d', /is no ldc2.conf/],
  ['other/a.d', /would both be written to a.o/],
  ['-of', /needs a value/],
] as const) {
  test(`${flags} is refused`, async () => {
    const folder = folderWith({ 'a.d': 'int x;', 'other/a.d': 'module other.a;', loop: '@loop' });
    await assert.rejects(ldc2In(folder, `${THUMB} -c a.d ${flags}`), { kind: 'usage', message });
  });
}

const KERNEL = '__gshared int[9] table; int* entry(int i) { int[8] local = i; return &table[local[i & 7]]; }';
const X64 = '-mtriple=x86_64-linux-gnu -betterC -release';

for (const [flags, present, absent] of [
  [`${X64} -relocation-model=pic`, /@GOTPCREL/, /\.debug_info/],
  [`${X64} -relocation-model=static -code-model=large -g`, /movabsq.*\.debug_info/s, /@GOTPCREL/],
  [`${X64} -disable-red-zone`, /subq\s+\$\d+, %rsp/, /@PLT/],
  [`${THUMB} -function-sections`, /\.section\s+\.text\._D/, /\.section\s+\.bss\._D/],
  [`${THUMB} --data-sections`, /\.section\s+\.bss\._D/, /\.section\s+\.text\._D/],
] as const) {
  test(`${flags} shows in the assembly`, async () => {
    const folder = folderWith({ 'a.d': KERNEL });
    await ldc2In(folder, `${flags} -output-s a.d`);
    const assembly = readFileSync(join(folder, 'a.s'), 'utf8');
    assert.match(assembly, present);
    assert.doesNotMatch(assembly, absent);
  });
}

test('-flto inlines across objects when dmetal-ldc2 links them', async () => {
  const folder = folderWith({ ...TWO_MODULES, 'src/start.d': 'import a; extern (C) int _start() { return f(); }' });
  await ldc2In(folder, `${THUMB} -O2 -flto=full -c src/a.d src/pkg/b.d src/start.d`);
  await ldc2In(folder, `${THUMB} -flto=full a.o b.o start.o -of=image`);
  const functions = parseElf(readFileSync(join(folder, 'image')), 'image').symbols.filter(
    ({ isFunction }) => isFunction,
  );
  assert.deepEqual(
    functions.map(({ name }) => name),
    ['_start'],
  );
});

test('-mcpu=native and -J make a program for this computer', async () => {
  const folder = folderWith({
    'text/greeting': 'hello',
    'a.d': 'import core.stdc.stdio; extern (C) int main() { puts(import("greeting")); return 3; }',
  });
  await ldc2In(folder, '-betterC -mcpu=native -O -Jtext a.d');
  assert.deepEqual(await runProcess({ program: join(folder, 'a'), args: [] }), {
    status: 3,
    stdout: 'hello\n',
    stderr: '',
  });
});

test('-makedeps names the imported files', async () => {
  const rule = await ldc2In(folderWith(TWO_MODULES), `${THUMB} -c -Isrc src/a.d -makedeps`);
  assert.match(rule, /^a\.o: \\\n {2}src\/a\.d \\\n.*src\/pkg\/b\.d/s);
});

const WARNED: Files = {
  'old.d': 'deprecated void old() {} void f() { old(); }',
  'lost.d': 'struct E {} E make(); void take(); void f() { take(make().tupleof); }',
};

for (const [flags, outcome] of [
  ['old.d', 'warns'],
  ['old.d -w', 'warns'],
  ['old.d -d', 'is silent'],
  ['old.d -de', 'stops'],
  ['old.d -de -dw', 'warns'],
  ['lost.d -de', 'is silent'],
  ['lost.d -wi -d', 'warns'],
  ['lost.d -w', 'stops'],
]) {
  test(`${flags} ${outcome}`, async () => {
    const printing = ldc2In(folderWith(WARNED), `${THUMB} -o- ${flags}`);
    const warning = /(Deprecation|Warning): /;
    if (outcome === 'stops') await assert.rejects(printing, warning);
    else assert.match(await printing, outcome === 'warns' ? warning : /^$/);
  });
}

test('a format is checked against the sizes of the target', async () => {
  const folder = folderWith({ 'a.d': 'import core.stdc.stdio; void f(long x) { printf("%ld %zu", x, x); }' });
  assert.match(await ldc2In(folder, `${THUMB} -o- a.d`), /`%ld` takes `int`.*`%zu` takes `size_t`/s);
  assert.equal(await ldc2In(folder, '-mtriple=x86_64-unknown-none-elf -o- a.d'), '');
});
