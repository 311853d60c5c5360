// The commands as users and scripts meet them: output, exit status and files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import type * as Library from '../../sdk/index.ts';
import { findPhobos, listBoards, parseElf } from '../../sdk/index.ts';
import { bundledCommand, dmetal } from '../support/command.ts';
import { folderWith } from '../support/files.ts';

const EMPTY_MAIN = 'extern (C) int main() { return 0; }';

const MISUSES: readonly (readonly [args: string, status: number, message: RegExp])[] = [
  ['', 2, /no command was given; the commands are new, build, check/],
  ['biuld', 2, /unknown command 'biuld'/],
  ['build main.d --fast', 2, /Unknown option `--fast`; see 'dmetal build --help'/],
  ['build gone.d', 2, /no such file or folder: 'gone.d'; check the path/],
  ['run main.d -b picco', 2, /unknown board 'picco' \(did you mean 'pico'\?\); 'dmetal boards' lists them/],
  ['build main.d -O9', 2, /there is no '-O9'; use one of -O0/],
  ['build main.d -o main.exe', 2, /cannot tell the format of 'main.exe'/],
  ['build main.d -I', 2, /value is missing/],
  ['run main.d --timeout soon', 2, /the time-out must be a number/],
  ['boards bad.yaml', 2, /^bad.yaml\(2,1\): Error: unknown key 'stak' \(did you mean 'stack'\?\)/],
  ['run main.d -b microbit', 3, /qemu-system-arm.* is not on the PATH; .*apt-get install qemu-system-arm/],
  ['build main.d --toolchain system', 3, /no clang and ld.lld were found.*apt-get install/],
];

for (const [args, expectedStatus, message] of MISUSES) {
  test(`one line and status ${expectedStatus} for: dmetal ${args}`, async () => {
    const cwd = folderWith({ 'main.d': EMPTY_MAIN, 'bad.yaml': 'extends: pico\nstak: 1K\n' });
    const { status, stdout, stderr } = await dmetal(args.split(' ').filter(Boolean), {
      cwd,
      env: { PATH: cwd, DMETAL_DATA_DIR: cwd },
    });
    assert.match(stderr, message);
    assert.deepEqual([status, stdout, stderr.split('\n').length], [expectedStatus, '', 2]);
  });
}

test('boards prints a table, or resolved profiles as JSON', async () => {
  assert.match((await dmetal(['boards'])).stdout, /^pico +cortex-m0plus +2M +264K +rp2040js/m);
  assert.match((await dmetal(['boards', 'microbit'])).stdout, /^ram +16K at 0x20000000$/m);
  assert.deepEqual(JSON.parse((await dmetal(['boards', '--json'])).stdout), JSON.parse(JSON.stringify(listBoards())));
  const { memory, stack } = JSON.parse((await dmetal(['boards', '--json', 'lm3s6965evb'])).stdout);
  assert.deepEqual([memory.flash, stack], [{ origin: 0, length: 262_144 }, 8192]);
});

test('doctor says what is there, and how to get what is not', async () => {
  assert.doesNotMatch((await dmetal(['doctor'])).stdout, /missing/);
  const { status, stdout } = await dmetal(['doctor'], { env: { PATH: folderWith(), DMETAL_DATA_DIR: folderWith() } });
  assert.equal(status, 3);
  assert.match(stdout, /^missing +bundled toolchain +'dmetal setup llvm'/m);
  assert.match(stdout, /^missing +qemu-system-i386 +for pc-i686, .*apt-get install qemu-system-x86/m);
});

test('build writes each format, and by default an ELF file named after the source', async () => {
  const cwd = folderWith({ "it's $here/app.d": EMPTY_MAIN });
  const built = async (...options: string[]): Promise<Buffer> => {
    const { status, stdout, stderr } = await dmetal(['build', "it's $here/app.d", ...options], { cwd });
    assert.deepEqual([status, stdout], [0, ''], stderr);
    return readFileSync(join(cwd, options[1] ?? 'app.elf'));
  };
  const [{ bytes: firstChunk }] = parseElf(await built(), 'app.elf').chunks;
  assert.ok((await built('-o', 'new/a.bin')).subarray(0, firstChunk.length).equals(firstChunk));
  assert.match(String(await built('-o', 'a.hex')), /^:020000041000EA\n.*\n:00000001FF\n$/s);
  assert.ok((await built('-o', 'a.uf2')).subarray(32, 32 + 256).equals(firstChunk.subarray(0, 256)));
  assert.match(String(await built('-o', 'a.ll')), /^define .*@Reset_Handler\(/m);
  assert.match(String(await built('-o', 'a.s')), /^Reset_Handler:/m);
  assert.ok(parseElf(await built('-o', 'a.o'), 'a.o').symbols.some(({ name }) => name === 'Reset_Handler'));
  assert.deepEqual(readdirSync(cwd).sort(), ['a.hex', 'a.ll', 'a.o', 'a.s', 'a.uf2', 'app.elf', "it's $here", 'new']);
});

test('options reach the compiler, joined to their values or not, and numbers stay text', async () => {
  const cwd = folderWith({
    'src/main.d': `import one, two;
      __gshared bool never;
      version (A) version (B) extern (C) int main() { assert(never); return first + second + import("text").length; }`,
    '007/one.d': 'enum first = 1;',
    'lib/two.d': 'enum second = 2;',
    'views/text': 'four',
  });
  const args = 'run --release src -I 007 -Ilib -J=views --d-version A --d-version=B -Oz --no-cache'.split(' ');
  const { status, stderr } = await dmetal(args, { cwd });
  assert.deepEqual([status, stderr], [7, '']);
});

test('check and build report an error at its position, with status 1 and no output file', async () => {
  const cwd = folderWith({ 'main.d': 'extern (C) int main()\n{\n    return missing;\n}\n' });
  for (const command of ['check', 'build']) {
    const { status, stdout, stderr } = await dmetal([command, 'main.d'], { cwd });
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /^main\.d\(3,12\): Error: .*missing/);
  }
  assert.deepEqual(readdirSync(cwd), ['main.d']);
  assert.equal((await dmetal(['check', '--syntax-only', 'main.d'], { cwd })).status, 0);
});

test('check --syntax-only accepts all of druntime and Phobos in one call', async () => {
  const cwd = findPhobos() ?? assert.fail('Phobos is not installed');
  const files = readdirSync(cwd, { recursive: true, encoding: 'utf8' }).filter((name) => /\.di?$/.test(name));
  assert.ok(files.length > 600);
  assert.deepEqual(await dmetal(['check', '--syntax-only', ...files], { cwd }), { status: 0, stdout: '', stderr: '' });
});

test('the compiler has the stack for deep nesting', async () => {
  const cwd = folderWith({ 'main.d': `int sum(int x) { return x${' + x'.repeat(8000)}; }` });
  assert.deepEqual(await dmetal(['check', 'main.d'], { cwd }), { status: 0, stdout: '', stderr: '' });
});

test('the bundled library does what the commands do', async () => {
  const library: typeof Library = await import(pathToFileURL(join(dirname(await bundledCommand()), 'index.mjs')).href);
  const sources = [folderWith({ 'main.d': 'extern (C) int main() { return 5; }' })];
  assert.equal((await library.run({ sources, board: 'lm3s6965evb', timeoutSeconds: 60 })).status, 5);
});

test('a repeated -o writes each file or none, and a value that another replaces is warned of', async () => {
  const cwd = folderWith({ 'main.d': 'void main() {}' });
  const outputs = ['-o', 'a.hex', '-oa.map', '--output=a.s'];
  const { status, stderr } = await dmetal(['build', 'main.d', '-O2', '-Os', ...outputs], { cwd });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /^Warning: -O takes one value, so 's' replaces '2'\n(Wrote .*\n){3}Flash: .*\n$/);
  assert.match(readFileSync(join(cwd, 'a.map'), 'utf8'), /the D program:\(\.text\.Reset_Handler\)/);
  assert.equal((await dmetal(['build', 'main.d', '-o', 'b.elf', '-o', 'b.txt'], { cwd })).status, 2);
  assert.equal((await dmetal(['flash', 'main.d', '-o', 'c.bin', '-o', 'c.uf2'], { cwd })).status, 0);
  assert.deepEqual(readdirSync(cwd).sort(), ['a.hex', 'a.map', 'a.s', 'c.bin', 'c.uf2', 'main.d']);
});
