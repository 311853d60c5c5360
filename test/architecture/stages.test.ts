// Holds the rules of the compiler's stages: who keeps state, who asks about the runtime, and what each may see.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../../sdk/support/package-root.ts';

/** Each match in the folders of the compiler, as `path: text`. */
function matches(folders: readonly string[], pattern: RegExp): string[] {
  const root = join(packageRoot, 'sdk', 'compiler');
  const paths = folders
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
    )
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts'));
  assert.notEqual(paths.length, 0);
  return paths.flatMap((path) =>
    [...readFileSync(join(root, path), 'utf8').matchAll(pattern)].map(([text]) => `${path}: ${text}`),
  );
}

test('targets, semantics and the stages after it keep no state at module level', () => {
  const mutable =
    /^(export )?(let \w+|const \w+(: (?![Rr]eadonly|Value |Pointers |Storage )[^=]+)? = (new (Weak)?(Map|Set)(<.*>)?\(\)|\[\];))/gm;
  assert.deepEqual(matches(['target', 'model', 'semantic', 'mir', 'lower', 'ctfe', 'program', 'llvm'], mutable), []);
});

test('later stages see semantics through one file', () => {
  const imports = matches(['mir', 'lower', 'ctfe', 'program', 'llvm'], /semantic\/[^']*(?=';)/g);
  assert.deepEqual(new Set(imports.map((found) => found.split(': ')[1])), new Set(['semantic/queries.ts']));
});

test('nothing picks its way by the words of a diagnostic, or parses the name of a variable of a sequence', () => {
  const stages = ['model', 'semantic', 'lower', 'ctfe', 'program', 'llvm'];
  const reading = /\.message\.(includes|startsWith|endsWith|match)\b|\.(test|exec)\([\w.]*message\)|_field_\\d/g;
  assert.deepEqual(matches(stages, reading), []);
});

test('lowering asks the RuntimeAbi, and never whether it makes an object file', () => {
  assert.deepEqual(matches(['lower', 'ctfe'], /\.separate\b|\bseparate\b[^;\n]*\} = /g), []);
  assert.deepEqual(matches(['lower', 'ctfe'], /abi\/ldc2(-frames)?\.ts/g), []);
});

test('the printer knows a program only as MIR', () => {
  assert.deepEqual(matches(['llvm'], /\.\.\/(program|ctfe)\/[^']*/g), []);
});
