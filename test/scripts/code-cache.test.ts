// A bundle with its bytecode builds what the sources build, whatever has become of the bytecode.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bundle } from '../../scripts/bundle.ts';
import { addCodeCache } from '../../scripts/code-cache.ts';
import { build } from '../../sdk/index.ts';
import { type Completion, runProcess } from '../../sdk/support/processes.ts';
import { fileWith, folderWith } from '../support/files.ts';

const folder = folderWith();
const command = await bundle(folder);
await addCodeCache(folder);

const source = fileWith('main.d', 'import core.stdc.stdio; int main() { puts("started"); return 5; }');

function dmetal(...args: string[]): Promise<Completion> {
  return runProcess({ program: process.execPath, args: [command, ...args] });
}

test('it runs a program in QEMU, for which it loads the lazy modules', async () => {
  const { status, stdout } = await dmetal('run', source, '-b', 'microbit');
  assert.deepEqual({ status, stdout }, { status: 5, stdout: 'started\n' });
});

test('a fault in a profile that extends a shipped one has its position', async () => {
  const profile = fileWith('board.yaml', 'extends: microbit\nstack: 1M\n');
  const { status, stderr } = await dmetal('build', source, '-b', profile);
  assert.equal(status, 2);
  assert.match(stderr, /board\.yaml\(2,1\): Error: /);
});

test('bytecode that V8 refuses costs only time', async () => {
  const files = readdirSync(folder).filter((file) => file.endsWith('.bytecode'));
  assert.equal(files.filter((file) => statSync(join(folder, file)).size > 100_000).length, 2);
  for (const file of files) writeFileSync(join(folder, file), 'from another version');
  const output = join(folder, 'main.elf');
  assert.equal((await dmetal('build', source, '-b', 'microbit', '--no-cache', '-o', output)).status, 0);
  const { elf } = await build({ sources: [source], board: 'microbit' });
  assert.ok(readFileSync(output).equals(elf.bytes));
});
