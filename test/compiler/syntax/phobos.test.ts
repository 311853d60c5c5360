// The parser and the printer on a large body of real code: the installed druntime and Phobos.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findPhobos } from '../../../sdk/build/phobos.ts';
import { decodeSource } from '../../../sdk/compiler/source/decode.ts';
import type { SourceFile } from '../../../sdk/compiler/source/source-file.ts';
import { parseExpressionOrType, parseModule } from '../../../sdk/compiler/syntax/parser.ts';
import { printExpression } from '../../../sdk/compiler/syntax/print.ts';
import type { Declaration, Expression } from '../../../sdk/compiler/syntax/tree.ts';
import { errorsOf, source } from './support.ts';

const root = findPhobos() ?? assert.fail('these tests need Phobos: install ldc');
const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => /\.di?$/.test(name));

function read(name: string): SourceFile {
  return decodeSource(name, readFileSync(join(root, name)));
}

function expressionsOf(declaration: Declaration): (Expression | undefined)[] {
  switch (declaration.kind) {
    case 'template':
      return [declaration.constraint, ...declaration.members.flatMap(expressionsOf)];
    case 'attributed':
    case 'aggregate':
      return declaration.members?.flatMap(expressionsOf) ?? [];
    case 'conditional':
      return [...declaration.whenTrue, ...declaration.whenFalse].flatMap(expressionsOf);
    case 'function':
      return [
        declaration.returnType,
        ...declaration.parameters.flatMap(({ type, defaultValue }) => [type, defaultValue]),
      ];
    case 'staticAssert':
      return [declaration.condition];
    default:
      return [];
  }
}

test('every file parses', () => {
  assert.ok(names.length > 600, `only ${names.length} files in ${root}`);
  assert.deepEqual(
    names.flatMap((name) => errorsOf(() => parseModule(read(name))).map((error) => `${name}:${error}`)),
    [],
  );
});

test('printed signatures and constraints parse, and then print the same', () => {
  const expressions = names
    .filter((name) => name.startsWith('std'))
    .flatMap((name) => parseModule(read(name), { skipUnittests: true }).members.flatMap(expressionsOf));
  const texts = new Set(expressions.flatMap((e) => (e ? [printExpression(e)] : [])));
  assert.ok(texts.size > 1000);
  for (const text of texts) {
    assert.deepEqual(
      errorsOf(() => void assert.equal(printExpression(parseExpressionOrType(source(text))), text)),
      [],
      text,
    );
  }
});
