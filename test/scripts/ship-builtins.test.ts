// Shipped builtins are used, make the image that compiled ones make, and are never stale.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bundle } from '../../scripts/bundle.ts';
import { shipBuiltins } from '../../scripts/ship-builtins.ts';
import { ShippedObjects } from '../../sdk/build/shipped-objects.ts';
import { build, loadProfile } from '../../sdk/index.ts';
import { fingerprintOf } from '../../sdk/support/input/files.ts';
import { runProcess } from '../../sdk/support/processes.ts';
import { fileWith, folderWith } from '../support/files.ts';

test('a build takes them, and gives the same image', async () => {
  const folder = folderWith();
  const command = await bundle(folder);
  await shipBuiltins(folder, [loadProfile('microbit')]);
  const source = fileWith(
    'main.d',
    'import core.stdc.stdio; int main() { return cast(int)(getchar() / 3.0) % getchar(); }',
  );
  const [output, cache] = [join(folder, 'main.elf'), folderWith()];
  const args = [
    `DMETAL_CACHE_DIR=${cache}`,
    process.execPath,
    command,
    'build',
    source,
    '-b',
    'microbit',
    '-o',
    output,
  ];
  assert.equal((await runProcess({ program: 'env', args })).status, 0);
  assert.ok(readFileSync(output).equals((await build({ sources: [source], board: 'microbit' })).elf.bytes));
  assert.equal(readdirSync(cache).length, 5, "only two programs' versions, and the program's IR, object and image");
});

test('one is dropped when its source changes, wherever the package lies', () => {
  const [store, before, after] = [folderWith(), folderWith({ 'a.d': 'old' }), folderWith({ 'a.d': 'old' })];
  const at = (folder) => new ShippedObjects({ folders: { '<runtime>': folder } }, store);
  at(before).write('key', Buffer.from('object'), [[join(before, 'a.d'), fingerprintOf(Buffer.from('old'))]]);
  assert.equal(String(at(after).read('key')), 'object');
  writeFileSync(join(after, 'a.d'), 'new');
  assert.equal(at(after).read('key'), undefined);
});
