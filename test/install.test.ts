// The package works once it is installed elsewhere, from a tarball or from a git URL, on a computer with no LLVM.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { createProject } from '../sdk/index.ts';
import { packageRoot } from '../sdk/support/package-root.ts';
import { completionOf } from '../sdk/support/processes.ts';
import { folderWith } from './support/files.ts';
import { CONDA_WITH_LLVM, programFolder } from './support/programs.ts';

/** What `npm test` says about this package must not reach the npm that installs it. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_TEST)/.test(name),
  ),
);

async function succeed(cwd: string, commandLine: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  const [program, ...args] = commandLine;
  const child = spawn(program, args, { cwd, env: { ...ENVIRONMENT, ...env } });
  child.stdin.end();
  const { status, stdout, stderr } = await completionOf(child);
  assert.equal(status, 0, `${commandLine.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

/** The working tree as a repository of its own, so that what is not yet committed is tested too. */
const repository = folderWith();

before(async () => {
  const listed = await succeed(packageRoot, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of listed.split('\0').filter((name) => name && existsSync(join(packageRoot, name)))) {
    cpSync(join(packageRoot, path), join(repository, path));
  }
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const step of ['init --quiet', 'add .', 'commit --quiet --no-verify --message=Snapshot']) {
    await succeed(repository, [...git, ...step.split(' ')]);
  }
});

const SCRIPT = `import { type Firmware, build } from 'dmetal';
export const firmware: Promise<Firmware> = build({ sources: ['hello.d'] });
// @ts-expect-error
build({ sources: 1 });`;

async function installAndUse(source: string): Promise<void> {
  const project = folderWith({
    'package.json': '{ "private": true, "type": "module" }',
    'hello.d': 'import core.stdc.stdio; void main() { printf("%d\\n", 6 * 7); }',
    'script.ts': SCRIPT,
  });
  await succeed(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source]);

  // npx starts a package's command through sh.
  const bare = {
    PATH: programFolder({ micromamba: CONDA_WITH_LLVM }, ['node', 'npx', 'sh']),
    DMETAL_PHOBOS: '',
    DMETAL_CACHE_DIR: folderWith(),
    DMETAL_DATA_DIR: folderWith(),
    DMETAL_NO_SETUP: '',
  };
  const npx = (commandLine: string): Promise<string> =>
    succeed(project, ['npx', '--no', '--', ...commandLine.split(' ')], bare);
  assert.equal(await npx('dmetal run hello.d'), '42\n');
  await npx('dmetal new app -b pico');
  await npx('dmetal-ldc2 -mtriple=thumbv6m-none-eabi -lib hello.d');
  assert.ok(existsSync(join(project, 'hello.a')));

  const boards = "import { listBoards } from 'dmetal'; console.log(listBoards().some(({ name }) => name === 'pico'));";
  assert.equal(await succeed(project, ['node', '--input-type=module', '--eval', boards], bare), 'true\n');
  const modules = join(packageRoot, 'node_modules');
  const types = ['--types', 'node', '--typeRoots', join(modules, '@types'), '--module', 'nodenext'];
  await succeed(project, [join(modules, '.bin', 'tsc'), '--noEmit', '--strict', ...types, 'script.ts']);
  assert.ok(existsSync(join(project, 'node_modules', 'dmetal', 'schemas', 'project.schema.json')));
}

interface Job {
  readonly strategy?: { readonly matrix: { readonly board: readonly string[]; readonly shard: readonly string[] } };
  readonly steps: readonly { readonly run?: string }[];
}

const HOST_TEST = `import { test } from 'node:test';
import { startFirmware } from 'dmetal';
test('it blinks', async (t) => void (await (await startFirmware(t, { timeoutSeconds: 120 })).expect('blink 1')));`;

test("a new project's workflow packs a git URL, installs the archive, builds and tests", async () => {
  const [project, prefix] = [folderWith(), folderWith()];
  createProject({ folder: project });
  const env = {
    DMETAL_PACKAGE: `git+${pathToFileURL(repository)}`,
    PATH: join(prefix, 'bin') + delimiter + process.env.PATH,
    TMPDIR: folderWith(),
    npm_config_prefix: prefix,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
  const jobs: Record<string, Job> = parse(readFileSync(join(project, '.github/workflows/firmware.yml'), 'utf8')).jobs;
  const step = (script: string, more = {}): Promise<string> =>
    succeed(project, ['bash', '-e', '-c', script], { ...env, ...more });
  const [building, testing] = [jobs.build, jobs.test].map(({ steps }) => steps.flatMap(({ run }) => run ?? []));
  for (const script of building) await step(script);
  assert.match(await step('ls build'), /\.elf$|\.uf2$/m);

  // Both jobs install alike, and once is enough.
  assert.equal(testing[0], building[0]);
  const { board, shard } = jobs.test.strategy?.matrix ?? assert.fail('the tests have no matrix');
  for (const [index, BOARD] of board.entries()) {
    for (const script of testing.slice(1)) await step(script, { BOARD, SHARD: shard[index] });
  }

  const other = join(folderWith(), 'app');
  await step(`dmetal new '${other}'`);
  writeFileSync(join(other, 'blink.test.js'), HOST_TEST);
  assert.match(await succeed(other, ['node', '--test-reporter=tap', 'blink.test.js']), /^# pass 1$/m);
});

test('installed from a git URL', () => installAndUse(`git+${pathToFileURL(repository)}`));
