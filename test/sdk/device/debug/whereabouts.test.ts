// A time-out on an emulator shows where the program was.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { whereaboutsOf } from '../../../../sdk/device/debug/whereabouts.ts';
import { openDevice, runTests, WireDecoder } from '../../../../sdk/index.ts';
import { deferred } from '../../../../sdk/support/waiting.ts';
import { buildProgram, sourcesOf } from '../../../support/firmware.ts';

const stuckIn = (body: string): string => `import core.volatile, dmetal.console, dmetal.cpu;
  __gshared uint flag;
  pragma(inline, false) void inner() { consoleWrite("!"); ${body} }
  pragma(inline, false) void outer() { inner(); volatileStore(&flag, 1); }
  void main() { outer(); volatileStore(&flag, 2); }
  unittest { outer(); volatileStore(&flag, 3); }`;

const SPINNING = stuckIn('while (volatileLoad(&flag) == 0) {}');
const SLEEPING = stuckIn('maskInterrupts(); while (volatileLoad(&flag) == 0) waitForInterrupt();');

for (const [name, source] of Object.entries({
  pico: SLEEPING,
  lm3s6965evb: SPINNING,
  'pc-i686': SLEEPING,
  'pc-x86_64': SPINNING,
})) {
  test(`${name}: the backtrace of a program that is stuck leads to main`, async (t) => {
    const { profile, elf } = await buildProgram(source, { board: name });
    const board = await openDevice(profile);
    t.after(() => board.close());
    const [decoder, spoken] = [new WireDecoder(), deferred<void>()];
    const onData = (bytes: Uint8Array): unknown =>
      decoder.decode(bytes).some(({ kind }) => kind === 'output') && spoken.resolve();
    await board.load(elf);
    await board.restart({ onData, onCrash: spoken.reject, onLost: spoken.reject });
    await spoken.promise;
    const { backtrace } = await whereaboutsOf(board, elf);
    const own = backtrace.slice(-3).map((frame) => `${frame.name.split('.').at(-1)}(${frame.line})`);
    assert.deepEqual(own, ['inner(3)', 'outer(4)', 'main(5)']);
  });
}

test('a test that times out has a backtrace', async () => {
  const { results } = await runTests({ sources: sourcesOf(SPINNING), board: 'pico', timeoutSeconds: 0.2 });
  assert.equal(results[0].failure?.reason, 'timeout');
  assert.match(results[0].failure.backtrace.join('\n'), /inner at .*main\.d\(3\)\n.*outer at .*\(4\)\n.*\(6\)$/);
});
