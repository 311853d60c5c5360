// What the library tells a caller that has no type checker.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as library from '../../sdk/index.ts';
import { folderWith } from '../support/files.ts';

const scope = { after(): void {} };
const sources = ['a.d'];

const MISUSES: readonly (readonly [entry: (...args: never) => unknown, args: readonly unknown[], message: RegExp])[] = [
  [library.startFirmware, [scope, {}], /no source was given/],
  [library.startFirmware, [{ sources }], /'test.after' is missing; it must be a function/],
  [library.build, [], /^build: 'options' is missing/],
  [library.build, [{ sources: 'a.d' }], /'options.sources' must be an array, not 'a.d'/],
  [library.check, [{ sources: [1] }], /'options.sources\[0\]' must be a string, not 1/],
  [library.run, [{ sources, board: 7 }], /'options.board' must be a board's name/],
  [library.run, [{ sources, input: 'text' }], /'options.input' must be an array or a stream/],
  [library.runTests, [{ sources, optimization: 'fast' }], /must be one of O0, /],
  [library.runFirmware, [{}], /'firmware.profile' is missing/],
  [library.buildArtifact, [{ sources }, 'exe'], /'format' must be one of elf, /],
  [library.flash, [null], /'options' must be an object, not null/],
  [library.monitor, [{}], /'options.onOutput' is missing/],
  [library.loadProfile, [], /'board' is missing/],
];

test('a wrong argument is a usage error that names it', async () => {
  for (const [entry, args, message] of MISUSES) {
    const call = async (): Promise<unknown> => Reflect.apply(entry, undefined, args);
    await assert.rejects(call, { exitStatus: 2, message });
  }
});

test('startFirmware with no sources starts the nearest project', async (t) => {
  const before = process.cwd();
  process.chdir(folderWith({ 'dmetal.yaml': 'board: pico', 'source/app.d': 'int main() { return 5; }' }));
  t.after(() => process.chdir(before));
  const board = await library.startFirmware(t, {});
  assert.equal(await board.exitStatus({ timeoutSeconds: 60 }), 5);
  await assert.rejects(board.expect(5 as unknown as string), /'expected' must be a string or a RegExp/);
});
