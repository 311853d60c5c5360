// Finding the two toolchains.
import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findToolchain } from '../../../sdk/index.ts';
import { runProcess } from '../../../sdk/support/processes.ts';
import { folderWith, withEnvironment } from '../../support/files.ts';

/** A folder of programs that only print a version. */
function pathWith(versions: Readonly<Record<string, number>>): { PATH: string } {
  const scripts = Object.entries(versions).map(([name, major]) => [
    name,
    `#!/bin/sh\necho "${name.startsWith('clang') ? 'clang version' : 'LLD'} ${major}.1.0"\n`,
  ]);
  const folder = folderWith(Object.fromEntries(scripts));
  for (const name of Object.keys(versions)) chmodSync(join(folder, name), 0o755);
  return { PATH: folder };
}

test('the bundled toolchain is the default, and has the version that is assumed of it', async () => {
  const { kind, version, clang } = await findToolchain();
  assert.equal(kind, 'bundled');
  const { stdout } = await runProcess({ program: clang.program, args: [...clang.args, '--version'] });
  assert.ok(stdout.includes(`clang version ${version.major}.${version.minor}.`), stdout);
});

test('an old plain clang is passed over for the newest numbered one that has its linker', async () => {
  const path = pathWith({
    clang: 14,
    'ld.lld': 14,
    'clang-19': 19,
    'ld.lld-19': 19,
    'clang-20': 20,
    'ld.lld-20': 20,
    'clang-21': 21,
  });
  const { version, linker } = await withEnvironment(path, () => findToolchain('system'));
  assert.deepEqual([version.major, linker.program], [20, join(path.PATH, 'ld.lld-20')]);
});

test('with no recent LLVM the error says what to install', async () => {
  await assert.rejects(
    withEnvironment(pathWith({ clang: 14, 'ld.lld': 14 }), () => findToolchain('system')),
    { exitStatus: 3, message: /apt-get install clang-19 lld-19/ },
  );
});
