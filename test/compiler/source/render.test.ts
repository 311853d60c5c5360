// How diagnostics look.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { errorAt, type Note } from '../../../sdk/compiler/source/diagnostic.ts';
import { renderDiagnostic } from '../../../sdk/compiler/source/render.ts';
import { SourceFile } from '../../../sdk/compiler/source/source-file.ts';

/** The lines of an error at the `bad` of `text`. */
function render(text: string, notes: Note[] = [], color = false): string[] {
  const loc = new SourceFile('a.d', text).locate(text.indexOf('bad'));
  return renderDiagnostic(errorAt('type-mismatch', loc, 'wrong', notes), { color }).split('\n');
}

test('an error has a position, an excerpt with a caret, and its notes', () => {
  const note = { message: 'see\nhere', loc: new SourceFile('b.d', '').locate(0) };
  assert.deepEqual(render('\n  x =\tbad;', [note]), [
    'a.d(2,7): Error: wrong',
    '    x =\tbad;',
    '       \t^',
    '    b.d(1,1): see',
    '    here',
  ]);
});

test('the span is underlined as far as it lies on the line', () => {
  const file = new SourceFile('a.d', 'x = é.f(1,\n  2);');
  const loc = { file, start: 4, offset: 7, end: file.text.length - 1 };
  assert.deepEqual(renderDiagnostic(errorAt('type-mismatch', loc, 'wrong'), { color: false }).split('\n'), [
    'a.d(1,8): Error: wrong',
    '    x = é.f(1,',
    '        ~~~^~~',
  ]);
});

test('a message is printed bare, and an error needs no position', () => {
  assert.equal(
    renderDiagnostic({ ...errorAt('type-mismatch', undefined, 'hello'), severity: 'message' }, { color: true }),
    'hello',
  );
  assert.equal(renderDiagnostic(errorAt('type-mismatch', undefined, 'wrong'), { color: false }), 'Error: wrong');
});

test('a long line is cut around the caret', () => {
  const [, excerpt, caret] = render(`${'a'.repeat(1000)}bad${'c'.repeat(1000)}`);
  assert.match(excerpt, /^ {4}\.\.\.a{100}badc{97}\.\.\.$/);
  assert.equal(caret.indexOf('^'), excerpt.indexOf('bad'));
});

test('source text can neither drive the terminal nor pass for another error', () => {
  assert.equal(render('bad "\x1b[2J x.d(1): Error: y"')[1], '    bad "\ufffd[2J x.d(1): error: y"');
});

test('colour is used only on request', () => {
  assert.ok(render('bad', [], true)[0].includes('\x1b[1;31mError:'));
  assert.ok(!render('bad').join().includes('\x1b'));
});
