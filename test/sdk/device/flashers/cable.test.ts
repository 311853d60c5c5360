// A Pico with nothing but its USB cable. The tests share one board, which is never unplugged.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { profileOnRoute } from '../../../../sdk/device/console/choice.ts';
import { Cable, findOnCable } from '../../../../sdk/device/flashers/cable.ts';
import { drivesOf } from '../../../../sdk/device/flashers/uf2.ts';
import { Line } from '../../../../sdk/device/ports/line.ts';
import { imageOfElf } from '../../../../sdk/image/formats.ts';
import { flash, loadProfile, monitor, type RunOptions, run, runTests } from '../../../../sdk/index.ts';
import { fileWith } from '../../../support/files.ts';
import { buildProgram, runProgram, sourcesOf } from '../../../support/firmware.ts';
import { SimulatedPico } from './simulated-pico.ts';

let pico: SimulatedPico;
const cable = (): Pick<RunOptions, 'port' | 'console'> => ({ port: pico.port, console: 'usb' });

before(async () => {
  pico = await SimulatedPico.plugIn();
  process.env.DMETAL_DRIVES = pico.drive;
});
after(() => pico.close());

test('flash finds the drive of a blank board, and monitor shows what was printed before it came', async () => {
  const sources = sourcesOf('import dmetal.format; int main() { println!"early"; return 3; }');
  const { port, method, heldIn } = await flash({ sources, console: 'usb' });
  assert.deepEqual([port, method, heldIn], [pico.drive, 'uf2', 'flash']);

  await pico.awaitPort();
  const ended = new AbortController();
  let text = '';
  const onOutput = (bytes: Uint8Array): void => {
    text += Buffer.from(bytes);
  };
  const onNotice = (notice: string): void => ended.abort(notice);
  await monitor({ port: pico.port, onOutput, onNotice, signal: ended.signal, timeoutSeconds: 120 });
  assert.deepEqual([text, ended.signal.reason], ['early\n', 'The firmware exited with status 3.']);
});

test('run replaces firmware that has ended, carries input, and goes on across a reset', async () => {
  const source = `import dmetal.chip.rp2040, dmetal.console, dmetal.format, dmetal.mmio, dmetal.uart;
    enum scratch = 0x4005_800C;
    int main()
    {
        if (readRegister(scratch) != 0)
            return 7;
        writeRegister(scratch, 1);
        char[16] buffer;
        println!"got %s"(consoleReadLine(buffer));
        ConsoleUart.flush();
        resetChip(100);
    }`;
  const { text, status } = await runProgram(source, { ...cable(), input: [Buffer.from('ping\n')] });
  assert.deepEqual([text, status, pico.imagesTaken], ['got ping\n', 7, 2]);
});

const TESTS = `import dmetal.cpu, dmetal.interrupt, dmetal.mmio, dmetal.test;
  @interrupt("TIMER_IRQ_0") void stuck() { for (;;) {} }
  @("fails") unittest { int two = 2; assert(two == 3); }
  @("faults") unittest { readRegister(0x3000_0000); }
  @("hangs masked") @timeout(1) unittest { maskInterrupts(); for (;;) {} }
  @("hangs in a handler") @timeout(1) unittest { enableInterrupt!"TIMER_IRQ_0"; writeRegister(0x4005_4038, 1); writeRegister(0x4005_403C, 1); for (;;) {} }
  @("passes") unittest { }`;

test('test reports a failure, a fault and hangs, and writes the image only once', async () => {
  const { results } = await runTests({ ...cable(), sources: sourcesOf(TESTS), timeoutSeconds: 120 });
  assert.deepEqual(
    results.map(({ failure }) => failure?.reason),
    ['check', 'fault', 'timeout', 'timeout', undefined],
  );
  assert.equal(pico.imagesTaken, 3);
});

test('the run after one that hangs with interrupts masked needs no button', async () => {
  const hanging = 'import dmetal.cpu, dmetal.format; void main() { maskInterrupts(); println!"stuck"; for (;;) {} }';
  const stop = new AbortController();
  const onOutput = (): void => stop.abort(new Error('it hangs'));
  await assert.rejects(run({ ...cable(), sources: sourcesOf(hanging), onOutput, signal: stop.signal }), /it hangs/);
  assert.equal((await runProgram('int main() { return 5; }', cable())).status, 5);
});

test('a board that is not named is found by its USB id, and one that is named by its drive gets its port', async () => {
  const { profile, elf } = await buildProgram('void main() {}', { console: 'usb' });
  assert.equal(await findOnCable(profile, pico.listPorts), pico.port);
  await (await Line.open(pico.port, { baud: 1200, parity: 'none' })).close();
  while (drivesOf(profile).length === 0) await sleep(20);
  assert.equal(await findOnCable(profile, pico.listPorts), pico.drive);

  const byDrive = new Cable(profile, pico.drive, pico.listPorts);
  await byDrive.write(imageOfElf(elf, 'the image'));
  const line = await byDrive.openPort();
  await line.close();
  assert.equal(line.port, pico.port);
});

test('where a break does not get through, each test has the image written again', async () => {
  pico.losesBreaks = true;
  const { imagesTaken } = pico;
  const { status } = await runTests({ ...cable(), sources: sourcesOf('unittest {} unittest {}'), timeoutSeconds: 120 });
  assert.deepEqual([status, pico.imagesTaken - imagesTaken], [0, 2]);
});

test("the board's own port implies its USB console, and any other keeps the UART", async () => {
  const [own, adapter] = ['/dev/ttyOwn', fileWith('adapter', '')];
  const ports = [{ path: own, usbId: '2e8a:000a', serialNumber: undefined, description: undefined }];
  const cases = [
    [{ port: own }, 'usb'],
    [{ port: own, console: 'uart' }, 'uart'],
    [{ port: adapter }, undefined],
    [{ port: adapter, preferredConsole: 'usb' }, 'uart'],
    [{ port: 'tcp://127.0.0.1:1', preferredConsole: 'usb' }, 'uart'],
    [{ port: '/dev/ttyGone', preferredConsole: 'usb' }, 'usb'],
    [{ port: '/dev/ttyGone', preferredConsole: 'usb', method: 'dmetal' }, 'uart'],
    [{ preferredConsole: 'usb' }, 'usb'],
  ] as const;
  for (const [request, kind] of cases) {
    const { console } = await profileOnRoute(loadProfile('pico'), request, 'run', ports);
    assert.equal(console?.kind, kind, JSON.stringify(request));
  }
  const other = await profileOnRoute(loadProfile('microbit'), { preferredConsole: 'usb' }, 'run');
  assert.equal(other.console?.kind, undefined);
});

test('a console that cannot work is refused', async () => {
  const sources = sourcesOf('void main() {}');
  await assert.rejects(run({ sources, board: 'microbit', console: 'usb' }), /'microbit' has no USB console/);
  await assert.rejects(run({ ...cable(), sources, method: 'dmetal' }), /talks through the UART/);
});
