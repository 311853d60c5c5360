// The rounds of a watch: a change stops the one that is running, and a hopeless failure ends the watch.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { watch } from '../../../../sdk/index.ts';
import { readInput } from '../../../../sdk/support/input/files.ts';
import { fileWith } from '../../../support/files.ts';

test('a change aborts a round that is still running, and the next one sees it', { timeout: 60_000 }, async () => {
  const path = fileWith('input', 'first');
  const controller = new AbortController();
  const seen: string[] = [];
  const work = async (stale: AbortSignal): Promise<void> => {
    seen.push(String(readInput(path)));
    if (seen.length === 2) return controller.abort();
    writeFileSync(path, 'second');
    await once(stale, 'abort');
    throw stale.reason;
  };
  await watch(work, { signal: controller.signal, onFailure: assert.ifError });
  assert.deepEqual(seen, ['first', 'second']);
});

test('a round that fails before it reads anything ends the watch', async () => {
  await assert.rejects(
    watch(() => Promise.reject(new Error('bad option')), { onFailure: assert.ifError }),
    /bad option/,
  );
});
