// Symbols have the names that ldc2 gives them.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { runProcess } from '../../sdk/support/processes.ts';
import { check } from './bundled-sdk.ts';
import { LANGUAGE_FOLDER } from './cases.ts';

const SOURCE = join(LANGUAGE_FOLDER, 'programs', 'mangling.d');
const TRIPLES = { microbit: 'thumbv6m-none-eabi', 'pc-x86_64': 'x86_64-unknown-linux-gnu' };

for (const [board, triple] of Object.entries(TRIPLES)) {
  test(`${board}: D and C++ names`, async () => {
    const reference = await runProcess({ program: 'ldc2', args: ['-o-', `-mtriple=${triple}`, SOURCE] });
    assert.equal(reference.status, 0, reference.stderr);
    const { messages } = await check({ sources: [SOURCE], board });
    const names = messages.flatMap(({ text }) => text.split('\n'));
    assert.deepEqual(names.sort(), reference.stderr.trimEnd().split('\n').sort());
  });
}
