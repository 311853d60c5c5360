// make and dub drive dmetal-ldc2, and the firmware runs.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../../sdk/support/package-root.ts';
import { type Completion, completionOf } from '../../sdk/support/processes.ts';
import { bundledCommand } from '../support/command.ts';
import { folderWith } from '../support/files.ts';

const OUTPUT = `calibrated to 7
sensors.Thermometer at 72
average 22
source/app.d(19): index 3 is beyond 3 elements
`;

async function compiler(): Promise<string> {
  return join(dirname(await bundledCommand()), 'dmetal-ldc2.cjs');
}

function copyOfExample(): string {
  const folder = folderWith();
  cpSync(join(packageRoot, 'examples', 'makefile'), folder, {
    recursive: true,
    filter: (path) => !path.endsWith('build'),
  });
  return folder;
}

async function succeed(folder: string, program: string, ...args: string[]): Promise<Completion> {
  const child = spawn(program, args, { cwd: folder, env: { ...process.env, HOME: folder }, timeout: 300_000 });
  child.stdin.end();
  const completion = await completionOf(child);
  assert.equal(completion.status, 0, completion.stdout + completion.stderr);
  return completion;
}

test('the Makefile project runs when dmetal-ldc2 builds it', async () => {
  assert.equal((await succeed(copyOfExample(), 'make', '-s', 'run', `DC=${await compiler()}`)).stdout, OUTPUT);
});

test('the Makefile project runs when ldc2 builds it', async () => {
  assert.equal((await succeed(copyOfExample(), 'make', '-s', 'run', 'DC=ldc2', 'LD=ld.lld-19')).stdout, OUTPUT);
});

test('dub builds the same firmware', async () => {
  const folder = copyOfExample();
  const recipe = {
    name: 'firmware',
    targetType: 'executable',
    targetPath: 'build',
    dflags: ['-mcpu=cortex-m3', '-Os'],
    lflags: ['-Tfirmware.ld'],
  };
  writeFileSync(join(folder, 'dub.json'), JSON.stringify(recipe));
  const target = '--arch=thumbv7m-none-eabi';
  await succeed(folder, 'dub', 'build', '--skip-registry=all', `--compiler=${await compiler()}`, target);
  const machine = '-machine lm3s6965evb -display none -monitor none -serial stdio -semihosting'.split(' ');
  assert.equal((await succeed(folder, 'qemu-system-arm', ...machine, '-kernel', 'build/firmware')).stdout, OUTPUT);
});
