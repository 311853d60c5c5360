// A function with an error keeps the typed statements around it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compilerSettings, profileOf } from '../../sdk/build/settings.ts';
import { CompileTimeEvaluator } from '../../sdk/compiler/ctfe/evaluator.ts';
import { Compilation } from '../../sdk/compiler/model/compilation.ts';
import { printType } from '../../sdk/compiler/model/print.ts';
import { walkStatements } from '../../sdk/compiler/model/walk.ts';
import { allMembers, checkModule, loadSourceModule } from '../../sdk/compiler/semantic/queries.ts';
import { OWN_LLVM } from '../../sdk/setup/parts.ts';
import { readIfPresent } from '../../sdk/support/files.ts';
import { fileWith } from '../support/files.ts';

/** The declarations and the failures in the first function. */
function statementsOf(text: string): string[] {
  const path = fileWith('a.d', text);
  const options = { sources: [path] };
  const sources = { dFiles: [path], foreignFiles: [], folders: [] };
  const settings = compilerSettings(options, profileOf(options), sources, OWN_LLVM, false);
  const files = { read: readIfPresent, absolute: (name: string): string => name };
  const compilation = new Compilation({ ...settings, files }, (owner) => new CompileTimeEvaluator(owner));
  const module = loadSourceModule(compilation, path);
  checkModule(module);
  const [fn] = allMembers(module);
  assert.ok(fn.kind === 'function' && fn.body.peek() === undefined && compilation.failed);
  const found: string[] = [];
  walkStatements(fn.statements, (s) => {
    if (s.kind === 'declare' && s.value) found.push(`${printType(s.value.type)} ${s.variable.name}`);
    if (s.kind === 'error' && s.scope.owner === fn) found.push(`error ${text.slice(s.loc.start, s.loc.end)}`);
  });
  return found;
}

test('a statement with a type error leaves an error node between the others', () => {
  assert.deepEqual(statementsOf('void f() { auto a = 1L; if (a) { a.b(); auto c = a * 0.5; } }'), [
    'long a',
    'error a.b();',
    'double c',
  ]);
});

test('so does one with a syntax error, and the closing brace marks the function as broken', () => {
  assert.deepEqual(statementsOf('void f() { auto a = 1L; a.; auto c = a > 0; }'), [
    'long a',
    'error a.;',
    'bool c',
    'error }',
  ]);
});
