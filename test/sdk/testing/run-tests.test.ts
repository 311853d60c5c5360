// Each kind of test gets its verdict, on an emulator and through a port; and which tests a run takes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { CompileFailure, fullName, listTests, parseShard, runTests, type TestOptions } from '../../../sdk/index.ts';
import { sourcesOf } from '../../support/firmware.ts';
import { virtualPort } from '../device/bench.ts';
import { outcomes, PATIENT, programPath, testProgram } from './support.ts';

const SUITE = programPath('verdicts.d');
const EXPECTED: Readonly<Record<string, readonly [outcome: string, message?: RegExp]>> = {
  passes: ['passed'],
  fails: ['check', /^assertion failed: sum: 4 != 5$/],
  overruns: ['check', /out of bounds/],
  faults: ['fault', /^CPU fault: (HardFault|.*invalid opcode)/i],
  hangs: ['timeout', /^timed out after 0.5 s$/],
  exits: ['exit', /status 0/],
  'is skipped': ['skipped'],
  'fails as it should': ['passed'],
  'fails otherwise': ['check', /should fail with 'bounds'/],
  'does not fail': ['unexpectedPass', /did not fail/],
  'is fresh': ['passed'],
};

for (const board of ['lm3s6965evb', 'microbit', 'pc-x86_64', 'pico']) {
  for (const hasPort of [false, true]) {
    test(`verdicts on ${board}, ${hasPort ? 'through a port' : 'directly'}`, async (t) => {
      // The Pico's emulator raises no fault.
      const versions = board === 'pico' ? [] : ['Faults'];
      const port = hasPort ? await virtualPort(t, board) : undefined;
      const run = await runTests({ ...PATIENT, sources: [SUITE], board, port, versions });
      const expected = Object.entries(EXPECTED).filter(([name]) => name !== 'faults' || board !== 'pico');
      assert.deepEqual(
        run.results.map(({ test }, index) => [test.name, outcomes(run)[index]]),
        expected.map(([name, [outcome]]) => [name, outcome]),
      );
      const lines = readFileSync(SUITE, 'utf8').split('\n');
      for (const { test, failure } of run.results) {
        if (!failure) continue;
        assert.match(failure.message, EXPECTED[test.name][1] ?? /^$/);
        const line = lines.findIndex((text) => text.endsWith(`// ${test.name}`)) + 1;
        assert.deepEqual(failure.position, { path: SUITE, line });
      }
      assert.deepEqual(run.results.map(({ output }) => output).slice(0, 3), [
        'from the first\n',
        'from the second\n',
        '',
      ]);
      assert.equal(run.status, 1);
    });
  }
}

test('a failure in a module constructor is that of each test, and asserts stay in a release build', async () => {
  const program = 'int zero; static this() { assert(zero == 1); }\nunittest {}\nunittest {}';
  const { results } = await testProgram(program, { release: true });
  assert.deepEqual(
    results.map(({ failure }) => failure?.message),
    ['assertion failed: 0 != 1', 'assertion failed: 0 != 1'],
  );
});

test("a failure in the runtime is shown at the program's own line", async () => {
  const { results } = await testProgram('import core.exception;\nunittest {\n onRangeError(); }');
  const { position, backtrace } = results[0].failure ?? assert.fail();
  assert.match(`${position.path}(${position.line})`, /main\.d\(3\)$/);
  assert.match(backtrace[0], /runtime-min.core.exception\.d/);
});

const MODULES = {
  'b.d': `import helper.hidden;
    enum named = "by a " ~ "constant";
    @named unittest {}
    struct S { unittest {} }
    struct Box(T) { @("boxed") unittest {} }
    Box!int box;
    static foreach (name; ["x", "y"]) mixin("@name unittest {}");`,
  'a.d': '@(3) @("first") unittest {}',
  'helper/hidden.di': 'module helper.hidden; unittest {}',
};

test('the tests are those of the listed modules, in an order that the listing does not change', async () => {
  const sources = sourcesOf(MODULES);
  const names = async (options: Partial<TestOptions>): Promise<string[]> =>
    (await listTests({ ...PATIENT, sources, ...options }))[0].tests.map(fullName);
  const all = ['a: first', 'b: by a constant', 'b.S: unittest at line 4', 'b.Box!int: boxed', 'b: x', 'b: y'];
  assert.deepEqual(await names({}), all);
  assert.deepEqual(await names({ filters: ['box', 'a: '] }), [all[0], all[3]]);
  assert.deepEqual(await names({ shard: parseShard('1/4') }), [all[0], all[4]]);
  assert.deepEqual(await names({ shard: parseShard('2/4'), sources: sources.toReversed() }), [all[1], all[5]]);
  assert.deepEqual(await names({ shard: parseShard('3/4') }), [all[2]]);
  assert.deepEqual(await names({ shard: parseShard('4/4'), filters: ['b'] }), [all[3]]);

  const emptyShard = await runTests({ ...PATIENT, sources, shard: parseShard('7/7') });
  assert.deepEqual([emptyShard.status, emptyShard.results], [0, []]);
  const noMatch = await runTests({ ...PATIENT, sources, filters: ['absent'] });
  assert.deepEqual(
    [noMatch.status, noMatch.errors[0].message],
    [1, "no tests found: none of the 6 has 'absent' in its name"],
  );
});

test('a program with no test fails', async () => {
  const { status, errors } = await testProgram('void main() {}');
  assert.equal(status, 1);
  assert.match(errors[0].message, /^no tests found/);
});

test('wrong requests are refused', async () => {
  for (const text of ['0/2', '3/2', '1', '1/0', '-1/2', '1.5/2', '']) assert.throws(() => parseShard(text), /I\/N/);
  for (const [options, message] of [
    [{ retries: -1 }, /retries/],
    [{ retries: Number.NaN }, /retries/],
    [{ timeoutSeconds: 0 }, /time-out/],
    [{ board: 'ek-tm4c123gxl' }, /no emulator/],
    [{ boards: ['pico', 'microbit'], port: 'absent' }, /one board/],
    [{ hardware: 'map.yaml', port: 'absent' }, /leave out --port/],
  ] as const) {
    await assert.rejects(testProgram('unittest {}', options), { exitStatus: 2, message });
  }
  await assert.rejects(
    testProgram('import dmetal.test; @timeout(0) unittest {}'),
    (error) => error instanceof CompileFailure && /@timeout` takes seconds/.test(error.messages[0].text),
  );
});
