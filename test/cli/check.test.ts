// dmetal check: its JSON, its watch, and what it says of the image.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { dmetal, startDmetal } from '../support/command.ts';
import { type Files, folderWith } from '../support/files.ts';

type Problem = Readonly<Record<string, string | number>>;

async function checked(
  files: Files,
  ...args: string[]
): Promise<{ status: unknown; problems: Problem[]; stderr: string }> {
  const { status, stdout, stderr } = await dmetal(['check', '--json', ...args], { cwd: folderWith(files) });
  return { status, problems: JSON.parse(stdout), stderr };
}

function brief({ file, line, column, endLine, endColumn, severity, code }: Problem): string {
  return `${file} ${line}:${column}-${endLine}:${endColumn} ${severity} ${code}`;
}

const JOINS = 'string join(string a) { return a ~ a; }\n';
const MAIN = 'void main() { join("a"); }';

test('a clean check prints an empty array, and `pragma(msg)` stays off stdout', async () => {
  const result = await checked({ 'a.d': 'pragma(msg, "hello");' }, 'a.d');
  assert.deepEqual(result, { status: 0, problems: [], stderr: 'hello\n' });
});

test('columns count UTF-16 units after accents, emoji, tabs and CRLF', async () => {
  const line = '\tauto é = "😀"; int b = größe;';
  const { status, problems, stderr } = await checked({ 'a.d': `\ufeffvoid f()\r\n{\r\n${line}\r\n}\r\n` }, 'a.d');
  const column = line.indexOf('größe') + 1;
  const place = { file: 'a.d', line: 3, column, endLine: 3, endColumn: column + 5 };
  const words = { severity: 'error', code: 'undefined-identifier', message: 'undefined identifier `größe`' };
  assert.deepEqual([status, problems, stderr], [1, [{ ...place, ...words }], '']);
});

test('a syntax error hides nothing in another module, and a mixin is reported where it is written', async () => {
  const files = {
    'a.d': 'import b;\nint x = broken();\nmixin("int y = z;");\nvoid f() { old(); }',
    'b.d': 'int broken(int a,,) { }\ndeprecated void old() {}',
  };
  assert.deepEqual((await checked(files, 'a.d')).problems.map(brief).sort(), [
    'a.d 3:1-3:21 error undefined-identifier',
    'a.d 4:12-4:15 warning deprecated',
    'b.d 1:18-1:19 error unexpected-token',
  ]);
});

test('--syntax-only lists every syntax error', async () => {
  const { problems } = await checked({ 'a.d': 'int a = ;\nint b = "c;\nvoid f() {\n  g(1;\n' }, '--syntax-only', 'a.d');
  assert.deepEqual(
    problems.map(({ line }) => line),
    [1, 2, 4, 5],
  );
});

test('a bad profile is in the array, and a failure with no position leaves it empty', async () => {
  const files = { 'a.d': '', 'mine.yaml': 'extends: pico\nversion: [A]' };
  const bad = await checked(files, '-b', 'mine.yaml', 'a.d');
  assert.deepEqual([bad.status, bad.problems.map(brief)], [2, ['mine.yaml 2:1-2:2 error bad-input']]);
  const missing = await checked(files, 'gone.d');
  assert.deepEqual([missing.status, missing.problems], [2, []]);
  assert.match(missing.stderr, /no such file/);
});

test('what a build would refuse is an error in firmware, a warning in loose files for a PC, and fine in a library', async () => {
  const outcome = async (files: Files, ...args: string[]): Promise<string> => {
    const { status, problems } = await checked(files, ...args);
    return [status, ...problems.map(({ severity, code }) => `${severity} ${code}`)].join(' ');
  };
  const project = (text: string): Files => ({ 'dmetal.yaml': 'board: pc-x86_64', 'source/a.d': text });
  assert.equal(await outcome({ 'a.d': JOINS + MAIN }, 'a.d'), '1 error compile-time-only');
  assert.equal(await outcome({ 'a.d': JOINS + MAIN }, '-b', 'pc-x86_64', 'a.d'), '0 warning compile-time-only');
  assert.equal(await outcome({ 'a.d': JOINS }, 'a.d'), '0');
  assert.equal(await outcome(project(JOINS + MAIN)), '1 error compile-time-only');
  assert.equal(await outcome(project(JOINS)), '0 warning no-main');
});

test('a watch prints one array a line', { timeout: 120_000 }, async (t) => {
  const cwd = folderWith({ 'a.d': 'import b; int x = y;', 'b.d': '' });
  const child = await startDmetal(['check', '--json', '--watch', 'a.d'], { cwd });
  t.after(() => child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const round = async (): Promise<string[]> => JSON.parse((await lines.next()).value).map(brief);
  assert.deepEqual(await round(), ['a.d 1:19-1:20 error undefined-identifier']);
  writeFileSync(join(cwd, '.saving'), 'enum y = 1;');
  renameSync(join(cwd, '.saving'), join(cwd, 'b.d'));
  assert.deepEqual(await round(), []);
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [130, null]);
});
