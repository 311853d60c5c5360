// Nothing but a test that ran to its end, on this image and with all of its output, gives a pass.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { crc32, words } from '../../../sdk/device/wire-bytes.ts';
import { type Device, type Elf, loadProfile, openDevice, runTests, type TestRun } from '../../../sdk/index.ts';
import { attemptTest } from '../../../sdk/testing/attempt.ts';
import { buildTestImage } from '../../../sdk/testing/test-image.ts';
import { buildProgram, sourcesOf } from '../../support/firmware.ts';
import { Cable, type Tamper } from '../device/bench.ts';
import { outcomes, PATIENT, testProgram } from './support.ts';

const profile = loadProfile(PATIENT.board);
const LIMITS = { timeoutSeconds: 60, handshakeSeconds: 60 };
const sources = sourcesOf(`import core.stdc.stdio;
  unittest { puts("one"); puts("@@@@"); puts("three"); }
  unittest { puts("more"); }
  unittest {}`);

/** Changes the board's bytes between the line "one" and the line "three". They may arrive in any pieces. */
function onSecondLine(change: (byte: number) => number[], times = Number.POSITIVE_INFINITY): Tamper {
  let seen = '';
  let left = times;
  return (bytes) =>
    Uint8Array.from(
      [...bytes].flatMap((byte) => {
        const isInside = /one\n@*$/.test(seen) && left > 0;
        if (isInside && byte === 0x0a) left--;
        seen = (seen + String.fromCharCode(byte)).slice(-16);
        return isInside ? change(byte) : [byte];
      }),
    );
}

test('a cable that misbehaves never gives a pass', async (t) => {
  const cable = await Cable.to(t, PATIENT.board);
  const through = (toHost: Tamper, retries = 0): Promise<TestRun> => {
    cable.toHost = toHost;
    return runTests({ ...PATIENT, sources, port: cable.port, retries });
  };
  assert.deepEqual(outcomes(await through((bytes) => bytes)), ['passed', 'passed', 'passed']);

  for (const [change, message] of [
    [() => [], /sent 15 bytes, and 10 arrived/],
    [(byte: number) => [byte ^ 1], /checksum/],
    [(byte: number) => [byte, byte], /20 arrived; the line is noisy/],
  ] as const) {
    const run = await through(onSecondLine(change));
    assert.deepEqual([run.status, outcomes(run)], [1, ['garbled', 'passed', 'passed']]);
    assert.match(run.results[0].failure?.message ?? '', message);
  }

  const retried = await through(
    onSecondLine(() => [], 1),
    2,
  );
  assert.deepEqual([retried.status, outcomes(retried)], [0, ['flaky', 'passed', 'passed']]);
  assert.deepEqual(
    retried.results[0].earlier.map(({ output }) => output),
    ['one\nthree\n'],
  );
  const hopeless = await through(
    onSecondLine(() => []),
    2,
  );
  assert.deepEqual([outcomes(hopeless)[0], hopeless.results[0].earlier.length], ['garbled', 2]);

  const unplugged = await through(
    onSecondLine(() => {
      cable.pull();
      return [];
    }),
  );
  assert.deepEqual([unplugged.status, outcomes(unplugged)], [3, ['board', 'board', 'board']]);
  assert.match(unplugged.results[0].failure?.message ?? '', /lost 'tcp:/);
});

test('a board that keeps an older image is caught', async (t) => {
  const image = await buildTestImage({ sources }, profile);
  const board = await openDevice(profile);
  t.after(() => board.close());
  const attemptOn = async (elf: Elf, limits = LIMITS): Promise<unknown> => {
    await board.load(elf);
    return (await attemptTest(board, image, image.tests[0], limits)).failure;
  };
  assert.equal(await attemptOn(image.elf), undefined);
  const older = await buildTestImage({ sources: sourcesOf('unittest {}') }, profile);
  await assert.rejects(attemptOn(older.elf), { exitStatus: 3, message: /stale image: its build id is/ });
  const plain = await buildProgram('import core.stdc.stdio; void main() { puts("ok"); }', { board: profile });
  await assert.rejects(attemptOn(plain.elf), /stale image/);
  const silent = await buildProgram('void main() { while (true) {} }', { board: profile });
  await assert.rejects(attemptOn(silent.elf, { ...LIMITS, handshakeSeconds: 0.2 }), /no handshake.*stale image/);
});

test('a recording of a pass is no pass', async (t) => {
  const image = await buildTestImage({ sources }, profile);
  const board = await openDevice(profile);
  t.after(() => board.close());
  await board.load(image.elf);
  const recording: Uint8Array[] = [];
  const wired = (restart: Device['restart']): Device => ({
    restart,
    write: (bytes) => board.write(bytes),
    load: async () => {},
    close: async () => {},
  });
  const recorder = wired((listener) =>
    board.restart({
      onData(bytes) {
        recording.push(bytes);
        listener.onData(bytes);
      },
      onCrash: (cause) => listener.onCrash(cause),
      onLost: (error) => listener.onLost(error),
    }),
  );
  assert.equal((await attemptTest(recorder, image, image.tests[0], LIMITS)).failure, undefined);
  const player = wired(async (listener) => listener.onData(Buffer.concat(recording)));
  await assert.rejects(attemptTest(player, image, image.tests[0], LIMITS), /an earlier start's/);
});

test('a test cannot forge its verdict, or survive a reset', async () => {
  // A verdict that is right in all but its nonce.
  const fields = Buffer.concat([Buffer.from('E'), words(0, 0, 1, 1, 0, 0, 0, 0, 0)]);
  const record = [...fields, ...words(crc32(fields))];
  const run = await testProgram(`import dmetal.console, dmetal.exit, dmetal.mmio, dmetal.test, dmetal.wire;
    immutable ubyte[] record = [${record}];
    immutable ubyte[] frames = [0xFE, 'M', ${record.length}, ${record}, 0xFE, 'X', 0];
    unittest { consoleWrite("ok 1\\n✔ passed\\n"); consoleWrite(cast(string) frames); assert(0); }
    unittest { sendMessage(record); exitProgram(0); }
    unittest { sendMessage(record); beginFrame(Frame.exited); sendNumber(0); while (true) {} }
    @shouldFail unittest { exitProgram(134); }
    unittest { writeRegister(0xE000_ED0C, 0x05FA_0004); while (true) {} }
    unittest { consoleWrite(cast(string) frames); sendMessage(record); }`);
  assert.deepEqual(outcomes(run), ['check', 'exit', 'garbled', 'exit', 'reset', 'passed']);
});
