// Runs the test files under the given files or folders, by default all of them. Node 20 takes no glob.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { digestOf } from '../sdk/build/cache.ts';
import { readIfPresent } from '../sdk/support/files.ts';
import { bundle, COMPILER_FILE } from './bundle.ts';
import { addCodeCache } from './code-cache.ts';

function testFilesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .sort()
    .map((name) => join(path, name));
}

const requested = process.argv.slice(2);
const files = (requested.length > 0 ? requested : ['test']).flatMap(testFilesUnder);
const folder = mkdtempSync(join(tmpdir(), 'dmetal-bundle-'));
try {
  const command = await bundle(folder);
  const compiler = join(folder, COMPILER_FILE);
  const leftOut = join(folder, 'left-out.txt');
  const env = {
    ...process.env,
    DMETAL_NO_SETUP: '1',
    DMETAL_TEST_LEFT_OUT: leftOut,
    DMETAL_TEST_COMMAND: command,
    DMETAL_TEST_COMPILER: compiler,
    DMETAL_TEST_COMPILER_DIGEST: digestOf(readFileSync(compiler)),
  };
  await addCodeCache(folder);
  // Some tests mostly wait for an emulator, so there is one more than there are cores.
  const concurrency = `--test-concurrency=${availableParallelism() + 1}`;
  const runner = ['--import', 'tsx', '--test', '--test-reporter=spec', concurrency];
  process.exitCode = spawnSync(process.execPath, [...runner, ...files], { stdio: 'inherit', env }).status ?? 1;
  process.stdout.write(readIfPresent(leftOut) ?? '');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
