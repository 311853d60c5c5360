// Lines are counted on the board, and genhtml takes the result.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { formatLcov, runTests } from '../../../sdk/index.ts';
import { runProcess } from '../../../sdk/support/processes.ts';
import { fileWith } from '../../support/files.ts';
import { PATIENT, programPath } from './support.ts';

test('the counts of two boards add up, line by line', async () => {
  const path = programPath('covered.d');
  const boards = ['microbit', 'pc-i686'];
  const { status, coverage = new Map() } = await runTests({ ...PATIENT, sources: [path], boards, coverage: true });
  const expected = readFileSync(path, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const count = /\/\/ (\d+)$/.exec(text)?.[1];
      return count === undefined ? [] : [[index + 1, boards.length * Number(count)] as const];
    });
  assert.deepEqual([status, coverage], [0, new Map([[path, new Map(expected)]])]);

  const tracefile = fileWith('lcov.info', formatLcov(coverage));
  const genhtml = await runProcess({ program: 'genhtml', args: [tracefile, '-o', join(dirname(tracefile), 'html')] });
  assert.equal(genhtml.status, 0, genhtml.stderr);
  assert.ok(genhtml.stdout.includes(`${expected.filter(([, count]) => count > 0).length} of ${expected.length} lines`));
});
