// The fixture for tests on the host, and the example that uses it with pins.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { runTests, startFirmware, withProject } from '../../../sdk/index.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { runProcess } from '../../../sdk/support/processes.ts';
import { fileWith, withEnvironment } from '../../support/files.ts';
import { sourcesOf } from '../../support/firmware.ts';
import { OBEDIENT, virtualPort } from '../device/bench.ts';
import { outcomes, PATIENT } from './support.ts';

const EXAMPLE = join(packageRoot, 'examples', 'hil');

for (const hasPort of [false, true]) {
  test(`the console and the reset, ${hasPort ? 'through a port' : 'directly'}`, async (t) => {
    const port = hasPort ? await virtualPort(t, PATIENT.board) : undefined;
    const board = await startFirmware(t, { ...PATIENT, sources: sourcesOf(OBEDIENT), port });
    await board.expect('up');
    await board.write('(é) 42.');
    await board.expect('(é)');
    assert.equal((await board.expect(/(\d+)\./))[1], '42');
    await assert.rejects(board.expect('up', { timeoutSeconds: 0.1 }), /"up": timed out after 0.1 s\n.*\nup\(é\) 42\.$/);
    assert.throws(() => board.pins, /pico/);

    await board.write('f');
    await assert.rejects(board.expect('more'), /main\.d\(\d+\): Error: CPU fault/);
    assert.equal(await board.exitStatus(), 134);
    await board.reset();
    await board.write('x');
    assert.deepEqual([await board.exitStatus(), board.output], [7, 'upx']);
  });
}

test("the example's tests on the host pass", async () => {
  const paths = { dmetal: [join(packageRoot, 'sdk', 'index.ts')] };
  const settings = { compilerOptions: { paths }, include: [join(EXAMPLE, 'host')] };
  const variables = { TSX_TSCONFIG_PATH: fileWith('tsconfig.json', JSON.stringify(settings)), NODE_TEST_CONTEXT: '' };
  const args = ['--import', 'tsx', '--test-reporter=tap', join(EXAMPLE, 'host', 'counter.test.ts')];
  const { status, stdout } = await withEnvironment(variables, () =>
    runProcess({ program: process.execPath, args }, packageRoot),
  );
  assert.match(stdout, /^# pass 2$/m);
  assert.equal(status, 0);
});

test("the example's tests on the board pass", async () => {
  const { project, ...options } = withProject({ sources: [EXAMPLE] });
  const run = await runTests({
    ...options,
    ...PATIENT,
    sources: [...options.sources, ...(project?.test.sources ?? [])],
  });
  assert.deepEqual(outcomes(run).sort(), [...Array(7).fill('passed'), 'skipped']);
});
