// Builds in odd places and in bad conditions: the same bytes come out, or nothing does.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, symlinkSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bundle } from '../../../scripts/bundle.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { type Completion, completionOf, runProcess } from '../../../sdk/support/processes.ts';
import { bundledCommand, dmetal, startDmetal } from '../../support/command.ts';
import { folderWith } from '../../support/files.ts';
import { runProgram } from '../../support/firmware.ts';

const PROJECT = {
  'dmetal.yaml': 'name: app\nboard: lm3s6965evb',
  'source/app.d': `
    import core.stdc.stdio, dmetal.format;
    extern (C) int part();
    void main() { char[4] text; puts(__FILE__); assert(formatInto!"%d"(text[], part()).length == 1); }`,
  'source/part.c':
    '#include <assert.h>\n#include "part.h"\nvolatile int n = N; int part(void) { assert(n); return n; }',
  'source/part.h': '#define N 1',
};

function assertSucceeded({ status, stderr }: Completion): void {
  assert.equal(status, 0, stderr);
}

test('a project gives the same ELF file wherever it, the command and dmetal itself are', async () => {
  const first = folderWith(PROJECT);
  assertSucceeded(await dmetal(['build'], { cwd: first }));
  const expected = readFileSync(join(first, 'build/app.elf'));

  const odd = join(folderWith(), `-@it's "$HOME" = 50% ü;\\`);
  cpSync(folderWith(PROJECT), odd, { recursive: true });
  assertSucceeded(await dmetal(['build', '-o', 'a.elf'], { cwd: join(odd, 'source') }));
  assert.ok(readFileSync(join(odd, 'source/a.elf')).equals(expected));

  const installed = join(folderWith(), "dmetal's $home ü");
  for (const name of ['boards', 'c-headers', 'linker-scripts', 'runtime-min']) {
    cpSync(join(packageRoot, name), join(installed, name), { recursive: true });
  }
  symlinkSync(join(packageRoot, 'node_modules'), join(installed, 'node_modules'));
  const args = [await bundle(join(installed, 'dist'), installed), 'build', odd, '--no-cache'];
  assertSucceeded(await runProcess({ program: process.execPath, args }, folderWith()));
  assert.ok(readFileSync(join(odd, 'build/app.elf')).equals(expected));
});

test('no name of a file or folder is taken for an option or given to a shell, and capitals do no harm', async () => {
  const cwd = folderWith({
    '$(touch x) `y`.D': 'module app; extern (C) { int a(); int b(); } int main() { return a() + b(); }',
    '@options.C': '#include "n.h"\nint a(void) { return N; }',
    'options.C': '-no-such-option',
    '-v.S': '.global b\n.thumb_func\nb: movs r0, #2\nbx lr',
    '=in, "cludes"/n.h': '#define N 40',
  });
  const sources = ['$(touch x) `y`.D', '@options.C', '-v.S'];
  const args = ['run', '-b', 'microbit', '-I', '=in, "cludes"', '--timeout', '60', '--', ...sources];
  const { status, stderr } = await dmetal(args, { cwd });
  assert.equal(status, 42, stderr);
  assert.equal(readdirSync(cwd).length, 5);
});

test("a profile's text stays text in the generated D and the linker script", async () => {
  const name = '"; static assert(0); /* */ } SECTIONS \\ ü\n';
  const memory = 'memory: { ORIGIN: { origin: 0x30000000, length: 1K }, MEMORY: { origin: 0x40000000, length: 1K } }';
  const folder = folderWith({ 'b.yaml': `extends: microbit\nname: ${JSON.stringify(name)}\n${memory}` });
  const source = 'import dmetal.board, dmetal.console; void main() { consoleWrite(boardName); }';
  assert.equal((await runProgram(source, { board: join(folder, 'b.yaml') })).text, name);
});

const SMALL = { 'app.d': 'import ldc.attributes; @assumeUsed immutable ubyte[40_000] table = 7; void main() {}' };
const BUILD = ['build', 'app.d', '-b', 'lm3s6965evb', '-o', 'out/app.hex'];

async function reference(): Promise<string> {
  const cwd = folderWith(SMALL);
  assertSucceeded(await dmetal(BUILD, { cwd }));
  return readFileSync(join(cwd, 'out/app.hex'), 'utf8');
}

test('builds that share a cache and an output at the same time all succeed', async () => {
  const options = { cwd: folderWith(SMALL), env: { DMETAL_CACHE_DIR: folderWith() } };
  (await Promise.all([1, 2, 3].map(() => dmetal(BUILD, options)))).forEach(assertSucceeded);
  assert.deepEqual(readdirSync(join(options.cwd, 'out')), ['app.hex']);
  assert.equal(readFileSync(join(options.cwd, 'out/app.hex'), 'utf8'), await reference());
});

test('a build that is killed as it writes leaves the old output or the new, and a cache that works', async () => {
  const expected = await reference();
  const [cwd, cache] = [folderWith({ ...SMALL, 'out/app.hex': 'old' }), folderWith()];
  const options = { cwd, env: { DMETAL_CACHE_DIR: cache, TMPDIR: folderWith() } };
  for (const folder of [cache, join(cwd, 'out')]) {
    const child = await startDmetal(BUILD, options);
    const watcher = watch(folder, () => child.kill('SIGKILL'));
    await once(child, 'exit');
    watcher.close();
    assert.ok(['old', expected].includes(readFileSync(join(cwd, 'out/app.hex'), 'utf8')));
  }
  assertSucceeded(await dmetal(BUILD, options));
  assert.equal(readFileSync(join(cwd, 'out/app.hex'), 'utf8'), expected);
});

test('a full disk fails the build with status 3, and leaves the old output and no other file', async () => {
  const [cwd, scratch] = [folderWith({ ...SMALL, 'out/app.hex': '' }), folderWith()];
  assertSucceeded(await dmetal(BUILD, { cwd }));
  writeFileSync(join(cwd, 'out/app.hex'), 'old');
  // A limit on the size of files fails a write halfway, as a full disk does, and needs no privileges.
  const script = ['-c', 'ulimit -f 20 && exec "$@"', 'sh', process.execPath, await bundledCommand(), ...BUILD];
  for (const [flags, message] of [
    [[], /^Error: cannot write 'out\/app\.hex'/m],
    [['--no-cache'], /^Error: cannot write in .*free some space, or set TMPDIR/],
  ] as const) {
    const env = { ...process.env, TMPDIR: scratch };
    const { status, stderr } = await completionOf(spawn('sh', [...script, ...flags], { cwd, env }));
    assert.match(stderr, message);
    assert.deepEqual([status, readdirSync(join(cwd, 'out')), readdirSync(scratch)], [3, ['app.hex'], []]);
    assert.equal(readFileSync(join(cwd, 'out/app.hex'), 'utf8'), 'old');
  }
});
