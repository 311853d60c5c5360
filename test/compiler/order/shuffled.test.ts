// Analysis is on demand, so no answer may depend on which question comes first.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '../../fuzz/random.ts';
import { casesIn, IMPORT_PATHS, SUPPORT_FOLDER } from '../../language/cases.ts';
import { answersOf } from './answers.ts';

const importPaths = [SUPPORT_FOLDER, ...IMPORT_PATHS];

for (const { name, path } of casesIn('run')) {
  test(`${name} gives the same answers in shuffled orders`, () => {
    const inOrder = answersOf(path, importPaths);
    assert.ok(inOrder.length > 10);
    const rounds = name === 'declaration_order' ? 20 : name.startsWith('phobos') ? 1 : 2;
    for (let seed = 1; seed <= rounds; seed++)
      assert.deepEqual(answersOf(path, importPaths, new Random(seed)), inOrder);
  });
}
