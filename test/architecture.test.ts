// Holds the direction of imports between the folders.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../sdk/support/package-root.ts';

/** Each may import from those before it. A folder that is missing here fails the test, and must be given its place. */
const COMPILER_LAYERS = [
  'numeric',
  'source',
  'target',
  'options.ts',
  'syntax',
  'model',
  'semantic',
  'mir',
  'lower',
  'ctfe',
  'program',
  'llvm',
];

/** The folders of the sdk that each may import from. `support` serves all. */
const SDK_LAYERS: Readonly<Record<string, readonly string[]>> = {
  compiler: [],
  image: [],
  platform: ['compiler', 'image'],
  stack: ['image', 'platform'],
  support: [],
  board: ['compiler', 'platform'],
  setup: [],
  toolchain: ['compiler', 'platform', 'setup'],
  device: ['board', 'image', 'stack', 'platform'],
  testing: ['compiler', 'board', 'build', 'image', 'stack', 'device'],
  project: ['board', 'build'],
  ldc2: ['compiler', 'board', 'toolchain', 'build', 'platform'],
  build: ['compiler', 'board', 'setup', 'toolchain', 'image', 'stack', 'platform'],
  commands: ['compiler', 'board', 'setup', 'toolchain', 'build', 'image', 'stack', 'device', 'platform'],
  library: ['board', 'toolchain', 'build', 'image', 'stack', 'device', 'testing', 'project', 'ldc2', 'commands'],
};

interface Import {
  readonly from: string;
  /** A path in the package, or the name of a package. */
  readonly to: string;
}

function importsUnder(folder: string): Import[] {
  return readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => {
      const from = posix.join(folder, name.replaceAll('\\', '/'));
      const text = readFileSync(join(packageRoot, from), 'utf8');
      const statements =
        /^(?:import|export)\b[^;'"`=(]*?\bfrom '([^']+)'|^import '([^']+)'|\bimport\('([^']+\.ts)'\)/gm;
      return [...text.matchAll(statements)].map((match) => {
        const specifier = match[1] ?? match[2] ?? match[3];
        return { from, to: specifier.startsWith('.') ? posix.join(posix.dirname(from), specifier) : specifier };
      });
    });
}

function assertAll(imports: readonly Import[], isAllowed: (entry: Import) => boolean): void {
  assert.notEqual(imports.length, 0);
  assert.deepEqual(
    imports.filter((entry) => !isAllowed(entry)).map(({ from, to }) => `${from} imports ${to}`),
    [],
  );
}

test('the command uses the sdk only through its public library', () => {
  assertAll(importsUnder('cli'), ({ to }) => !to.startsWith('sdk/') || to === 'sdk/index.ts');
});

test('the sdk imports nothing from the command, the scripts or the tests', () => {
  assertAll(importsUnder('sdk'), ({ to }) => !/^(cli|scripts|test)\//.test(to));
});

test('the folders of the sdk import one way', () => {
  const inner = importsUnder('sdk').filter(({ to }) => to.startsWith('sdk/'));
  assertAll(inner, ({ from, to }) => {
    const [importer, imported] = [from.split('/')[1], to.split('/')[1]];
    if (importer === imported || imported === 'support' || importer === 'index.ts') return true;
    return SDK_LAYERS[importer]?.includes(imported) ?? false;
  });
});

test('the compiler imports no package, no part of Node and nothing else of the sdk', () => {
  assertAll(importsUnder('sdk/compiler'), ({ to }) => to.startsWith('sdk/compiler/'));
});

test('within the compiler, a later stage imports an earlier one', () => {
  assertAll(importsUnder('sdk/compiler'), ({ from, to }) => {
    const [importer, imported] = [from.split('/')[2], to.split('/')[2]];
    if (importer === imported) return true;
    // The files at the top put the stages together.
    if (importer.endsWith('.ts') && !COMPILER_LAYERS.includes(importer)) return true;
    const position = COMPILER_LAYERS.indexOf(imported);
    return position >= 0 && position < COMPILER_LAYERS.indexOf(importer);
  });
});
