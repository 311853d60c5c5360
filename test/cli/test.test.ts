// dmetal test: a new project on every emulated board, the reports' destinations, and --watch.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dmetal, startDmetal } from '../support/command.ts';
import { folderWith } from '../support/files.ts';
import { EMULATED_BOARDS } from '../support/firmware.ts';

const PROJECT = {
  'dmetal.yaml': 'board: lm3s6965evb\ntest: { sources: [checks], timeout: 60 }',
  'source/app.d': 'int answer() { return 4; }\nvoid main() {}\n@("is positive") unittest { assert(answer > 0); }',
  'checks/more.d': 'import app;\n@("is five") unittest { assert(answer == 5); }',
};

test('a new project passes on every board of QEMU and rp2040js, in one call', async () => {
  const cwd = folderWith();
  await dmetal(['new', 'fresh', '-b', 'pico'], { cwd });
  const { status, stdout } = await dmetal(['test', 'fresh', '-b', EMULATED_BOARDS.join(), '--timeout', '60'], { cwd });
  for (const board of EMULATED_BOARDS) assert.match(stdout, new RegExp(`^${board}: [1-9]\\d* passed, 0 failed$`, 'm'));
  assert.deepEqual([status, EMULATED_BOARDS.length], [0, 12]);
});

test('reports and coverage go where they are sent', async () => {
  const cwd = folderWith(PROJECT);
  const junit = ['--reporter', 'junit', '--reporter-destination', 'out/junit.xml'];
  const github = ['--reporter', 'github', '--reporter-destination', 'stdout'];
  const env = { GITHUB_STEP_SUMMARY: '', GITHUB_WORKSPACE: cwd };
  const both = await dmetal(['test', ...junit, ...github, '--coverage', 'out/lcov.info'], { cwd, env });
  assert.equal(both.status, 1);
  assert.match(both.stdout, /^ {2}checks\/more\.d\(2\): Error: assertion failed: 4 != 5$/m);
  assert.match(both.stdout, /^::error file=checks\/more\.d,line=2,col=1::more: is five: assertion failed: 4 != 5$/m);
  assert.match(readFileSync(join(cwd, 'out/junit.xml'), 'utf8'), /<testcase name="is five" classname="more"/);
  assert.match(readFileSync(join(cwd, 'out/lcov.info'), 'utf8'), /source\/app\.d\nDA:1,2\n/);

  const tap = await dmetal(['test', '--reporter', 'tap', '--filter', 'positive'], { cwd });
  assert.match(tap.stdout, /^TAP version 13\nok 1 - is positive\n.*^1\.\.1$/ms);
  assert.equal(tap.status, 0);
  const list = await dmetal(['test', '--list', '--shard', '2/2'], { cwd });
  assert.equal(list.stdout, 'checks/more.d(2): more: is five\n');
  for (const args of [
    ['--reporter', 'xml'],
    ['--shard', '3/2'],
    ['--reporter', 'tap', ...junit],
  ]) {
    assert.equal((await dmetal(['test', ...args], { cwd })).status, 2);
  }
});

test('a watch tests again after a change, even while a test hangs', { timeout: 180_000 }, async (t) => {
  const cwd = folderWith({ ...PROJECT, 'checks/more.d': '@("hangs") unittest { while (true) {} }' });
  const child = await startDmetal(['test', '--watch', '--timeout', '1000'], { cwd });
  t.after(() => child.kill('SIGKILL'));
  let log = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    log += text;
  });
  const shows = async (text: string): Promise<void> => {
    while (!log.includes(text)) await once(child.stdout, 'data');
  };
  await shows('✔ app: is positive');
  writeFileSync(join(cwd, 'checks/more.d'), PROJECT['checks/more.d']);
  await shows('1 passed, 1 failed');
  writeFileSync(join(cwd, 'source/app.d'), PROJECT['source/app.d'].replace('4', '5'));
  await shows('2 passed, 0 failed');
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [130, null]);
});

test('a test image keeps every check in a release project', async () => {
  const cwd = folderWith({
    'dmetal.yaml': 'release: true',
    'source/app.d': `
      __gshared int two = 2;
      int positive(int x) in (x > 0) { return x; }
      int small(int x) out (result; result < 2) { return x; }
      struct Even { int x; invariant (x % 2 == 0); void bump() { x++; } }
      unittest { positive(-two); }
      unittest { small(two); }
      unittest { Even even; even.bump(); }
      unittest { int[2] pair; int[] all = pair; two = all[two]; }
      unittest { assert(two == 3); }`,
  });
  const { status, stdout } = await dmetal(['test', '--release'], { cwd });
  assert.equal(status, 1);
  assert.match(stdout, /^0 passed, 5 failed/m);
});
