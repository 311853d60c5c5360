// A command ends on a signal or a time-out whatever it is doing, and leaves nothing behind.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { constants, readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { withBuildLimit } from '../../cli/build-limit.ts';
import { check, endChildProcesses } from '../../sdk/index.ts';
import { startProcess } from '../../sdk/support/processes.ts';
import { startDmetal } from '../support/command.ts';
import { folderWith } from '../support/files.ts';
import { sourcesOf } from '../support/firmware.ts';

const LIMIT = { timeout: 120_000 };

/** The command is stuck once it has opened the pipe, to which nothing is written. */
async function endWhileStuck(t: TestContext, args: readonly string[], pipe: string): Promise<void> {
  const [cwd, scratch] = [folderWith({ 'main.d': 'import stuck; void main() {}' }), folderWith()];
  execFileSync('mkfifo', [pipe], { cwd });
  const child = await startDmetal(args, { cwd, env: { TMPDIR: scratch } });
  t.after(() => child.kill('SIGKILL'));
  const writer = await open(join(cwd, pipe), constants.O_WRONLY);
  t.after(() => writer.close());
  child.kill('SIGTERM');
  const [status, signal] = await once(child, 'exit');
  assert.equal(signal === 'SIGTERM' ? 143 : status, 143);
  assert.deepEqual([readdirSync(cwd).sort(), readdirSync(scratch)], [['main.d', pipe], []]);
}

test('a signal ends a command whose main thread is stuck', LIMIT, (t) =>
  endWhileStuck(t, ['svd', 'stuck.svd'], 'stuck.svd'),
);

test("a signal ends a command whose compiler's thread is stuck", LIMIT, (t) =>
  endWhileStuck(t, ['build', 'main.d'], 'stuck.d'),
);

test('a time-out ends a run whose output nobody reads', LIMIT, async (t) => {
  const flood = "import dmetal.console; immutable char[999] text = 'x'; void main() { for (;;) consoleWrite(text); }";
  const child = await startDmetal(['run', 'main.d', '--timeout', '1'], { cwd: folderWith({ 'main.d': flood }) });
  t.after(() => child.kill('SIGKILL'));
  assert.deepEqual(await once(child, 'exit'), [124, null]);
});

test('a time-out ends an endless compilation, and the next one works', LIMIT, async () => {
  const sources = sourcesOf('int endless() { for (;;) {} } enum never = endless();');
  const compile = (): Promise<number> => check({ sources, ctfeLimit: 999_999 }).then(() => 0);
  assert.equal(await withBuildLimit(0.1, compile, 0), 124);
  assert.equal((await check({ sources: sourcesOf('void main() {}') })).passed, true);
});

test("a tool's own children are ended with it", LIMIT, async () => {
  const child = startProcess({ program: 'sh', args: ['-c', 'sleep 600 & echo $!; wait'] });
  const pid = Number(String(await once(child.stdout, 'data')));
  assert.match(readFileSync(`/proc/${pid}/stat`, 'utf8'), /\((sh|sleep)\)/);
  // The pipes close only when the grandchild, which shares them, has gone.
  await Promise.all([once(child, 'close'), endChildProcesses()]);
});
