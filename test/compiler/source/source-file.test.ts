// Lines and columns.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatLocation, SourceFile } from '../../../sdk/compiler/source/source-file.ts';

function placeOf(file: SourceFile, text: string): string {
  return formatLocation(file.locate(file.text.indexOf(text)));
}

test('every kind of line break counts once', () => {
  const file = new SourceFile('a.d', 'a\nb\r\nc\rd\u2028e\u2029 f');
  assert.deepEqual(
    [...'abcdef'].map((letter) => placeOf(file, letter)),
    ['a.d(1,1)', 'a.d(2,1)', 'a.d(3,1)', 'a.d(4,1)', 'a.d(5,1)', 'a.d(6,2)'],
  );
  assert.equal(file.lineTextAt(file.text.indexOf('b')), 'b');
  assert.equal(file.lineTextAt(file.text.length), ' f');
});

test('a mixin can start on any line', () => {
  assert.equal(placeOf(new SourceFile('m.d', 'a\nb', 30), 'b'), 'm.d(31,1)');
});

test('renumbering applies from the next line, keeps the last path, and can be repeated', () => {
  const file = new SourceFile('a.d', 'a\nb\nc\nd');
  for (let pass = 0; pass < 2; pass++) {
    file.renumberAfter(0, 100, 'b.d');
    file.renumberAfter(4, 7, undefined);
  }
  assert.deepEqual(
    [...'abcd'].map((letter) => placeOf(file, letter)),
    ['a.d(1,1)', 'b.d(100,1)', 'b.d(101,1)', 'b.d(7,1)'],
  );
});
