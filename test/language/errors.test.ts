// Each module in errors/ gives the errors and warnings that its comments state, and no other.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { casesIn, expectedErrors } from './cases.ts';
import { errorsOf, mismatches } from './errors.ts';

for (const module of casesIn('errors')) {
  test(module.name, async () => {
    assert.notEqual(expectedErrors(module).length, 0, 'a test states an error');
    const problems = mismatches(module, await errorsOf(module));
    assert.ok(problems.length === 0, problems.join('\n'));
  });
}
