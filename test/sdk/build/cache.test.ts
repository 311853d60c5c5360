// The cache: it is used, and it is never stale.
import assert from 'node:assert/strict';
import { readdirSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Cache, digestOf } from '../../../sdk/build/cache.ts';
import { type BuildOptions, build, encodeImage } from '../../../sdk/index.ts';
import { fileWith, folderWith, withEnvironment } from '../../support/files.ts';

const fresh = async (): Promise<Uint8Array> => Buffer.from('fresh');

test('parts of a key do not run together', () => {
  assert.notEqual(digestOf('ab', 'c'), digestOf('a', 'bc'));
});

test('a damaged entry is made again', async () => {
  const folder = folderWith();
  const cache = new Cache(folder);
  await cache.remember(['key'], async () => Buffer.from('first'));
  assert.equal(String(await cache.remember(['key'], fresh)), 'first');
  truncateSync(join(folder, digestOf('key')), 66);
  assert.equal(String(await cache.remember(['key'], fresh)), 'fresh');
});

test('a cache that cannot be written is no failure', async () => {
  assert.equal(String(await new Cache(join(fileWith('file', ''), 'below')).remember(['key'], fresh)), 'fresh');
});

test('the oldest entries go when the cache is full, and other files stay', () => {
  const folder = folderWith({ 'notes.txt': 'x'.repeat(1000) });
  const cache = new Cache(folder, 400);
  const [old, recent, sweeping] = ['1', '2', '0'].map((digit) => digit.repeat(64));
  for (const key of [old, recent]) cache.write(key, new Uint8Array(100));
  utimesSync(join(folder, old), 1, 1);
  cache.write(sweeping, new Uint8Array(100));
  assert.deepEqual(readdirSync(folder).sort(), [sweeping, recent, 'notes.txt']);
});

test('a build follows every change that bears on it, and redoes nothing otherwise', async () => {
  const greeting = (text: string): string =>
    `module greeting; version (Loud) enum text = "LOUD!"; else enum text = "${text}";`;
  const folder = folderWith({
    'main.d': 'import dmetal.console, greeting; extern (C) int main() { consoleWrite(text); return 0; }',
    'first/placeholder': '',
    'second/greeting.d': greeting('original'),
  });
  const cacheFolder = folderWith();
  const importPaths = [join(folder, 'first'), join(folder, 'second')];
  const image = (options: Partial<BuildOptions> = {}): Promise<string> =>
    withEnvironment({ DMETAL_CACHE_DIR: cacheFolder }, async () => {
      const firmware = await build({
        sources: [join(folder, 'main.d')],
        board: 'pc-i686',
        optimization: 'O0',
        importPaths,
        ...options,
      });
      return Buffer.from(encodeImage(firmware, 'bin')).toString('latin1');
    });
  // Writing an entry replaces its file.
  const entries = (): number[] => readdirSync(cacheFolder).map((name) => statSync(join(cacheFolder, name)).ino);

  const uncached = await image({ cache: false });
  assert.deepEqual(entries(), []);
  assert.equal(await image(), uncached);
  const before = entries();
  assert.equal(await image(), uncached);
  assert.deepEqual(entries(), before);

  writeFileSync(join(folder, 'second/greeting.d'), greeting('modified'));
  assert.match(await image(), /modified/);
  writeFileSync(join(folder, 'first/greeting.d'), greeting('shadowing'));
  assert.match(await image(), /shadowing/);
  assert.match(await image({ versions: ['Loud'] }), /LOUD!/);
});

test('a build from the cache gives its warnings again', async () => {
  const source = fileWith('main.d', 'deprecated int old() { return 0; } extern (C) int main() { return old(); }');
  await withEnvironment({ DMETAL_CACHE_DIR: folderWith() }, async () => {
    for (const round of ['fresh', 'cached']) {
      const { messages } = await build({ sources: [source], board: 'pc-i686', optimization: 'O0' });
      assert.match(messages[0]?.text ?? '', /Deprecation: function `main.old` is deprecated/, round);
    }
  });
});
