// Holds that, within the compiler, only target/ knows which architecture it is compiling for.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ARCHITECTURES } from '../../sdk/compiler/target/architectures.ts';
import { packageRoot } from '../../sdk/support/package-root.ts';

const COMPILER = join(packageRoot, 'sdk/compiler');
const NAMES = Object.keys(ARCHITECTURES).join('|');

/** The `arch` of a target, an architecture's name as a string or a key, the table itself, or a test of the triple. */
const ASKS = new RegExp(
  [
    String.raw`\barch\b(?!=[^=])`,
    `['"](${NAMES})['"]|\\b(${NAMES}):`,
    String.raw`\b(ARCHITECTURES|ArchitectureName)\b`,
    String.raw`\btriple(\.\w+\(| [!=]==)|\.(test|exec)\([\w.]*triple\)`,
  ].join('|'),
);

/** The lines of code that match, in the files that `isChosen` picks by their path in the compiler. */
function linesMatching(pattern: RegExp, isChosen: (path: string) => boolean): string[] {
  const paths = readdirSync(COMPILER, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && isChosen(path));
  assert.notEqual(paths.length, 0);
  return paths.flatMap((path) =>
    readFileSync(join(COMPILER, path), 'utf8')
      .split('\n')
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && pattern.test(line))
      .map((line) => `${path}: ${line.trim()}`),
  );
}

test('the check sees each way of asking for an architecture', () => {
  const ways = [
    'switch (target.arch) {',
    'const { arch } = target;',
    "if (name === 'x86_64') return;",
    'const sizes = { arm: 8 };',
    'if (architectureOf(target) === ARCHITECTURES.x86) return;',
    "if (target.triple.startsWith('thumb')) return;",
    'if (/^i.86/.test(target.triple)) return;',
  ];
  for (const way of ways) assert.match(way, ASKS);
});

test('only the table of architectures and its lookups ask which one it is', () => {
  const table = /^target\/(architectures|describe|features|target)\.ts$|^target\/\w+\//;
  assert.deepEqual(
    linesMatching(ASKS, (path) => !table.test(path)),
    [],
  );
});

test("only DMD-style assembly reaches into an architecture's folder, and only into x86's", () => {
  const isOutside = (path: string): boolean => !path.startsWith('target/');
  const reaching = linesMatching(/\/target\/\w+\//, isOutside);
  assert.deepEqual(
    reaching.filter((line) => !/^(semantic|lower)\/assembly\/.*\/target\/x86\//.test(line)),
    [],
  );
});

test('an architecture imports neither another nor the table', () => {
  const isArchitecture = (path: string): boolean => /^target\/\w+\//.test(path);
  assert.deepEqual(
    linesMatching(/from '\.\.\/(\w+\/|(architectures|describe|features|versions)\.ts)/, isArchitecture),
    [],
  );
});
