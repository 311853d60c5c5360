// dmetal new: every template and board gives a project that works, and no file is ever overwritten.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse } from 'yaml';
import { build, createProject, listBoards, loadProfile, loadProject, withProject } from '../../../sdk/index.ts';
import { findExecutable, searchPath } from '../../../sdk/support/files.ts';
import { dataFolder } from '../../../sdk/support/own-tools.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { runProcess } from '../../../sdk/support/processes.ts';
import { dmetal } from '../../support/command.ts';
import { folderWith } from '../../support/files.ts';
import { testNeeding } from '../../support/left-out.ts';

for (const { name } of listBoards()) {
  test(`a new project for ${name} builds, and its workflow tests on emulated boards in shards`, async () => {
    const folder = folderWith();
    createProject({ folder, board: name.toUpperCase() });
    const { profile, messages } = await build(withProject({ sources: [folder] }));
    assert.deepEqual([profile.name, messages], [name, []]);
    const { jobs } = parse(readFileSync(join(folder, '.github/workflows/firmware.yml'), 'utf8'));
    const matrix: { board: string[]; shard: string[] } = jobs.test.strategy.matrix;
    assert.deepEqual(matrix.shard, ['1/2', '2/2']);
    assert.equal(new Set(matrix.board.filter((board) => loadProfile(board).emulator)).size, 2);
    assert.equal(loadProfile(matrix.board[0]).target.cpu, profile.target.cpu);
  });
}

for (const [template, input, output] of [
  ['blinky', '', /^blink 1\n.*blink 6\n$/s],
  ['uart', 'echo a b\r\nquit\r\n', /> a b\n> $/],
  ['library', '', /^took 1\ntook 4\ntook 9\n$/],
] as const) {
  test(`the ${template} template runs and passes its tests`, async () => {
    const parent = folderWith();
    assert.equal((await dmetal(['new', '7 up', '-b', 'microbit', '--template', template], { cwd: parent })).status, 0);
    const cwd = join(parent, '7 up');
    const ran = await dmetal(['run', '--timeout', '60'], { cwd, input });
    assert.match(ran.stdout, output, ran.stderr);
    const tested = await dmetal(['test', '--reporter', 'tap'], { cwd });
    assert.deepEqual([ran.status, tested.status], [0, 0], tested.stdout + tested.stderr);
  });
}

test('an existing file stops the whole project from being written, even as a link to nothing', () => {
  const folder = folderWith({ 'README.md': 'mine' });
  symlinkSync('gone', join(folder, '.gitignore'));
  assert.throws(() => createProject({ folder }), { exitStatus: 2, message: /already has \.gitignore, README\.md;/ });
  assert.deepEqual(readdirSync(folder).sort(), ['.gitignore', 'README.md']);
  assert.equal(readFileSync(join(folder, 'README.md'), 'utf8'), 'mine');
});

test('a project that cannot be finished is taken away again', () => {
  const folder = folderWith({ source: 'a file where a folder must go' });
  assert.throws(() => createProject({ folder }), { exitStatus: 2, message: /cannot write/ });
  assert.deepEqual(readdirSync(folder), ['source']);
});

test('an unknown board or template writes nothing', () => {
  const parent = folderWith();
  const folder = join(parent, 'new');
  assert.throws(() => createProject({ folder, board: 'pcio' }), { exitStatus: 2, message: /did you mean 'pico'/ });
  assert.throws(() => createProject({ folder, template: 'blink' }), {
    exitStatus: 2,
    message: /did you mean 'blinky'/,
  });
  assert.deepEqual(readdirSync(parent), []);
});

test("a folder's name stays text in the project file and in D", async () => {
  for (const name of ['a: b # "c" $& {{module}}\nrelease: true', 'null', 'module', 'core', 'Größe']) {
    const folder = join(folderWith(), name);
    createProject({ folder, template: 'library' });
    const { name: stated, options } = loadProject(folder);
    assert.deepEqual([stated, options.release], [name, undefined]);
    assert.deepEqual((await build(options)).messages, []);
  }
});

test('a profile is named by its path from the project', () => {
  const parent = folderWith({ 'mine.yaml': 'extends: microbit' });
  createProject({ folder: join(parent, 'app'), board: join(parent, 'mine.yaml') });
  assert.match(readFileSync(join(parent, 'app/dmetal.yaml'), 'utf8'), /^board: "\.\.\/mine\.yaml"$/m);
  assert.equal(loadProject(join(parent, 'app')).options.board, join(parent, 'mine.yaml'));
});

test('a project links to this dmetal for its host tests, unless it has one already', () => {
  const bare = folderWith();
  createProject({ folder: bare });
  assert.equal(realpathSync(join(bare, 'node_modules/dmetal')), realpathSync(packageRoot));
  const installed = folderWith({ 'package.json': '{}', 'node_modules/dmetal/package.json': '{}' });
  for (const folder of [installed, join(installed, 'inner')]) createProject({ folder });
  assert.equal(readFileSync(join(installed, 'package.json'), 'utf8'), '{}');
  assert.ok(!readdirSync(join(installed, 'inner')).includes('node_modules'));
});

const actionlint = findExecutable('actionlint', [join(dataFolder(), 'test-tools', 'bin'), ...searchPath()]);

testNeeding({ program: 'actionlint', isInstalled: Boolean(actionlint) }, 'actionlint passes the workflow', async () => {
  const folder = folderWith();
  createProject({ folder });
  const command = { program: actionlint ?? 'actionlint', args: ['.github/workflows/firmware.yml'] };
  assert.deepEqual(await runProcess(command, folder), { status: 0, stdout: '', stderr: '' });
});
