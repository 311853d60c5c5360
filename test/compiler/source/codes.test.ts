// The codes of diagnostics are those that the manual lists, and each is in use.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CODES } from '../../../sdk/compiler/source/codes.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';

test('the manual explains each code, and no other', () => {
  const [, table] = readFileSync(join(packageRoot, 'docs', 'diagnostics.md'), 'utf8').split('\n## Codes\n');
  assert.deepEqual(
    Array.from(table.matchAll(/^\| `([^`]+)` +\| \S/gm), ([, code]) => code),
    CODES,
  );
});

test('each code is named in the compiler', () => {
  const folder = join(packageRoot, 'sdk', 'compiler');
  const text = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('codes.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');
  assert.deepEqual(
    CODES.filter((code) => !text.includes(`'${code}'`)),
    [],
  );
});
