// dmetal run as a process: its streams, its status, what it leaves behind, and the examples.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageRoot } from '../../sdk/support/package-root.ts';
import { dmetal, startDmetal } from '../support/command.ts';
import { folderWith } from '../support/files.ts';
import { CONDA_WITH_LLVM, programFolder } from '../support/programs.ts';

const withMain = (body: string): string =>
  folderWith({ 'main.d': `import core.stdc.stdio;\nextern (C) int main() { ${body} }` });

test('the console is stdin and stdout, and the status is the low byte of main’s', async () => {
  const cwd = withMain("for (int c; (c = getchar()) != '\\n';) putchar(c - 32); return 256 + 9;");
  assert.deepEqual(await dmetal(['run', 'main.d', '-b', 'microbit'], { cwd, input: 'shout\n' }), {
    status: 9,
    stdout: 'SHOUT',
    stderr: '',
  });
});

test('a failed assert ends with 134 and file(line) on stderr', async () => {
  const cwd = withMain('puts("before");\nassert(putchar(33) == 0); return 0;');
  const { status, stdout, stderr } = await dmetal(['run', 'main.d'], { cwd });
  assert.deepEqual([status, stdout], [134, 'before\n!']);
  assert.match(stderr, /^main\.d\(3\): Error: assertion failed/);
});

const ENDLESS = withMain('puts("up"); for (;;) {}');

test('a time-out ends with 124', async () => {
  const { status, stderr } = await dmetal(['run', 'main.d', '--timeout', '0.2'], { cwd: ENDLESS });
  assert.equal(status, 124);
  assert.match(stderr, /^Error: the firmware did not end within 0.2 s\n {2}\S/);
});

function isRunning(pid: number): boolean {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

async function startEndlessRun(): Promise<{
  child: Awaited<ReturnType<typeof startDmetal>>;
  qemu: number;
  scratch: string;
}> {
  const scratch = folderWith();
  const child = await startDmetal(['run', 'main.d', '-b', 'lm3s6965evb'], { cwd: ENDLESS, env: { TMPDIR: scratch } });
  await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const qemu = Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8'));
  assert.match(readFileSync(`/proc/${qemu}/comm`, 'utf8'), /^qemu/);
  return { child, qemu, scratch };
}

for (const signal of ['SIGINT', 'SIGKILL'] as const) {
  test(`no emulator outlives a ${signal}`, { timeout: 120_000 }, async () => {
    const { child, qemu, scratch } = await startEndlessRun();
    child.kill(signal);
    await once(child, 'exit');
    if (signal === 'SIGKILL') while (isRunning(qemu)) await sleep(10);
    else assert.deepEqual([child.exitCode, existsSync(`/proc/${qemu}`), readdirSync(scratch)], [130, false, []]);
  });
}

test('an emulator that dies ends the run with 3', async () => {
  const { child, qemu } = await startEndlessRun();
  process.kill(qemu, 'SIGKILL');
  assert.deepEqual(await once(child, 'exit'), [3, null]);
});

test("the README's example prints what the README shows, on a computer with no LLVM", async () => {
  const readme = readFileSync(join(packageRoot, 'README.md'), 'utf8');
  const [, args] = /^npm ci && npx dmetal (.*)$/m.exec(readme) ?? assert.fail('the README has no such command');
  const env = {
    PATH: programFolder({ micromamba: CONDA_WITH_LLVM }),
    DMETAL_PHOBOS: '',
    DMETAL_DATA_DIR: folderWith(),
    DMETAL_NO_SETUP: '',
  };
  const { status, stdout, stderr } = await dmetal(args.split(' '), { cwd: packageRoot, env });
  assert.equal(status, 0, stderr);
  assert.match(stdout, /^Hello/);
  assert.ok(readme.includes(stdout), stdout);
});

test('the SysTick example counts', async () => {
  const { status, stdout } = await dmetal(['run', 'examples/systick', '--timeout', '60'], { cwd: packageRoot });
  assert.deepEqual([status, stdout], [0, 'tick 1\ntick 2\ntick 3\n']);
});
