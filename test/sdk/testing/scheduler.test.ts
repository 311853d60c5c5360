// Tests spread over the boards of a hardware map, wait for one that is in use, and outlive one that dies.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Device, DmetalError, loadProfile, openDevice, runTests, startVirtualPort } from '../../../sdk/index.ts';
import { scheduleTests } from '../../../sdk/testing/scheduler.ts';
import { buildTestImage } from '../../../sdk/testing/test-image.ts';
import { fileWith } from '../../support/files.ts';
import { sourcesOf } from '../../support/firmware.ts';
import { startSer2net } from '../../support/ser2net.ts';
import { Cable, virtualPort } from '../device/bench.ts';
import { outcomes, PATIENT, testProgram } from './support.ts';

const { board } = PATIENT;
const COUNT = 45;
const FAILING = 20;
const sources = sourcesOf(`int one = 1; static foreach (i; 0 .. ${COUNT}) unittest { assert(one * i != ${FAILING}); }`);
const EXPECTED = Array.from({ length: COUNT }, (_, index) => (index === FAILING ? 'check' : 'passed'));

function mapOf(...entries: readonly object[]): string {
  return fileWith('bench.yaml', JSON.stringify({ boards: entries.map((entry) => ({ board, ...entry })) }));
}

for (const victim of ['local', 'remote']) {
  test(`three boards, one behind ser2net, finish a suite when the ${victim} one is killed`, async (t) => {
    const [local, remote] = await Promise.all([startVirtualPort(board), startVirtualPort(board, { pty: true })]);
    const server = await startSer2net(remote.port);
    t.after(() => Promise.all([server.close(), local.close(), remote.close()]));
    const hardware = mapOf(
      { name: 'local', port: local.port },
      { name: 'remote', port: server.tcp },
      { name: 'spare', port: await virtualPort(t, board) },
    );
    const notices: string[] = [];
    const run = await runTests({
      ...PATIENT,
      sources,
      hardware,
      onResult: ({ station }) => station === victim && void (victim === 'local' ? local : remote).close(),
      onNotice: (text) => notices.push(text),
    });
    assert.deepEqual([run.status, outcomes(run)], [1, EXPECTED]);
    assert.deepEqual(new Set(run.results.map(({ station }) => station)), new Set(['local', 'remote', 'spare']));
    assert.match(notices.join('\n'), new RegExp(`^Warning: ${victim}: .*its tests go to the other boards$`));
  });
}

test('a board that is in use is waited for', async (t) => {
  const hardware = mapOf({ port: await virtualPort(t, board, { pty: true }) });
  const [{ port }] = JSON.parse(readFileSync(hardware, 'utf8')).boards;
  const holder = await openDevice(loadProfile(board), { port });
  const notices: string[] = [];
  const onNotice = (text: string): void => {
    notices.push(text);
    void holder.close();
  };
  let intruder: Promise<void> | undefined;
  const onResult = (): void => {
    intruder ??= assert.rejects(openDevice(loadProfile(board), { port }), /busy/);
  };
  const run = await testProgram('unittest {} unittest {} unittest {}', { hardware, onNotice, onResult });
  await intruder;
  assert.deepEqual([run.status, notices], [0, [`Waiting for ${port}, which is in use.`]]);
});

test('the reset command frees a board that hangs with interrupts off', async (t) => {
  const cable = await Cable.to(t, board);
  const hardware = mapOf({
    name: "it's $HOME",
    port: cable.port,
    reset: 'printf %s "$DMETAL_NAME" > new && mv new pressed',
  });
  const pressed = join(dirname(hardware), 'pressed');
  let isOver = false;
  const relay = (async () => {
    while (!isOver && !existsSync(pressed)) await sleep(50);
    await cable.line.pulseReset('break');
  })();
  const program = `import dmetal.cpu, dmetal.test;
    @timeout(0.3) unittest { maskInterrupts(); while (true) {} }
    unittest {}`;
  const run = await testProgram(program, { hardware }).finally(() => {
    isOver = true;
  });
  await relay;
  assert.deepEqual(outcomes(run), ['timeout', 'passed']);
  assert.equal(readFileSync(pressed, 'utf8'), "it's $HOME");
});

test('a test is not blamed for a board that dies in silence', async () => {
  const profile = loadProfile(board);
  const program = 'import core.stdc.stdio, dmetal.test; @timeout(2) unittest { puts("~~~~"); }';
  const image = await buildTestImage({ sources: sourcesOf(program) }, profile);
  let heard = '';
  const isDead = (): boolean => heard.includes('~~~~');
  const dying = (real: Device): Device => ({
    load: (elf) => real.load(elf),
    write: (bytes) => real.write(bytes),
    close: () => real.close(),
    async restart(listener) {
      if (isDead()) throw new DmetalError('environment', 'no answer');
      const onData = (bytes: Uint8Array): void => {
        for (const byte of bytes) {
          if (!isDead()) listener.onData(Uint8Array.of(byte));
          heard += String.fromCharCode(byte);
        }
      };
      await real.restart({ onData, onCrash() {}, onLost() {} });
    },
  });
  const stations = ['dying', 'sound'].map((name) => ({ profile, name }));
  const results = await scheduleTests(image, image.tests, stations, {
    ...{ timeoutSeconds: 60, handshakeSeconds: 60, busySeconds: 0, retries: 0, signal: new AbortController().signal },
    async open({ name }) {
      while (name === 'sound' && !isDead()) await sleep(50);
      return name === 'sound' ? openDevice(profile) : dying(await openDevice(profile));
    },
    onResult() {},
    onNotice() {},
  });
  assert.deepEqual(
    results.map(({ verdict, station }) => [verdict, station]),
    [['passed', 'sound']],
  );
});
