// The flag that raises the limits works. test/language/errors/limits.d has the limits themselves.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dmetal } from '../support/command.ts';
import { fileWith } from '../support/files.ts';

test('--ctfe-limit multiplies the steps', async () => {
  const path = fileWith('endless.d', 'int f() { for (;;) {} } enum x = f();');
  assert.match((await dmetal(['check', '--ctfe-limit', '2', path])).stderr, /within 200000000 steps/);
  assert.equal((await dmetal(['check', '--ctfe-limit', 'lots', path])).status, 2);
});
