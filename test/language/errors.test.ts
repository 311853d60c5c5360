// Each module in errors/ gives the errors and warnings that its comments state, and no other. So does ldc2.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Case, casesIn, expectedErrors, hasExemption } from './cases.ts';
import { errorsOf, mismatches, programsOf } from './errors.ts';
import { disagreements } from './errors-reference.ts';
import { errorsIn, SETUPS } from './errors-setups.ts';

async function problemsOf(program: Case): Promise<string[]> {
  return mismatches(program, await errorsOf(program));
}

for (const module of casesIn('errors')) {
  test(module.name, async () => {
    assert.notEqual(expectedErrors(module).length, 0, 'a test states an error');
    const reference = hasExemption(module, 'not under ldc2') ? [] : disagreements(module);
    const problems = (await Promise.all([...programsOf(module).map(problemsOf), reference])).flat();
    assert.ok(problems.length === 0, problems.join('\n'));
  });
}

for (const [name, setup] of Object.entries(SETUPS)) {
  test(name, async () => {
    assert.match((await errorsIn(setup)).map(({ text }) => text).join('\n'), setup.says);
  });
}
