// The boards that Renode runs. It starts slowly, so each test does much with one start.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { WireDecoder } from '../../../../../sdk/device/console/wire.ts';
import type { Device } from '../../../../../sdk/device/device.ts';
import { findRenode } from '../../../../../sdk/device/emulators/renode/program.ts';
import { openDevice } from '../../../../../sdk/device/open.ts';
import { explainFailure } from '../../../../../sdk/device/report.ts';
import { build, type Firmware, listBoards, loadProfile, startVirtualPort } from '../../../../../sdk/index.ts';
import { packageRoot } from '../../../../../sdk/support/package-root.ts';
import { deferred, within } from '../../../../../sdk/support/waiting.ts';
import { dmetal } from '../../../../support/command.ts';
import { fileWith, folderWith } from '../../../../support/files.ts';
import { buildProgram, EMULATED_BOARDS, runProgram } from '../../../../support/firmware.ts';
import { testNeeding } from '../../../../support/left-out.ts';

const RENODE = { program: 'Renode', isInstalled: findRenode() !== undefined };
const BOARDS = listBoards().flatMap(({ name, emulator }) => (emulator?.kind === 'renode' ? [name] : []));
const HANG_MS = 180_000;
const HELLO = 'Hello from D on bare metal!\nFibonacci: 1 1 2 3 5 8 13 21 34 55\n';
const EXERCISED = `pin 10
spi [1, 128, 255]
noDevice
ok [27]
ok [27, 203]
ok [27, 203, 251, 203, 198]
waited true
by interrupt`;

async function opened(t: TestContext, board: string): Promise<Device> {
  const device = await openDevice(loadProfile(board));
  t.after(() => device.close());
  return device;
}

/** The console's text, and then how the firmware ended. */
async function transcriptOn(device: Device, { elf, profile }: Firmware, input = ''): Promise<string> {
  const [decoder, ending] = [new WireDecoder(), deferred<string>()];
  let text = '';
  const onData = (bytes: Uint8Array): void => {
    for (const event of decoder.decode(bytes)) {
      if (event.kind === 'started' && input) void device.write(Buffer.from(input));
      if (event.kind === 'output') text += Buffer.from(event.bytes).toString();
      if (event.kind === 'exited') ending.resolve(`status ${event.status}`);
      if (event.kind === 'failure') ending.resolve(explainFailure(event, elf, profile).text);
    }
  };
  await device.load(elf);
  await device.restart({ onData, onCrash: ending.resolve, onLost: ending.reject });
  const end = await within(HANG_MS, ending.promise);
  return `${text}[${end}]`;
}

test('18 of the 19 boards have an emulator', () => {
  assert.deepEqual([BOARDS.length, EMULATED_BOARDS.length], [6, 12]);
});

for (const name of BOARDS) {
  testNeeding(RENODE, `${name}: hello, interrupts, every driver and a stack overflow`, async (t) => {
    const [program, spi, i2c] = name.startsWith('nrf') ? ['nrf52840.d', 'SPI0', 'TWI1'] : ['stm32.d', 'SPI1', 'I2C1'];
    const parts = `[{ model: SPI.SPILoopback, bus: ${spi} }, { model: Sensors.BMP180, bus: ${i2c}, address: 0x77 }]`;
    const board = fileWith('wired.yaml', `extends: ${name}\nemulator: { parts: ${parts} }`);
    const device = await opened(t, board);
    const transcriptOf = async (path: string, input?: string): Promise<string> =>
      transcriptOn(device, await build({ sources: [join(packageRoot, path)], board }), input);
    assert.equal(await transcriptOf('examples/hello'), `${HELLO}[status 0]`);
    assert.equal(await transcriptOf('examples/interrupts'), '10 ticks\n20 ticks\n30 ticks\n[status 0]');
    const exercised = await transcriptOf(`test/sdk/device/emulators/renode/${program}`, 'by interrupt.');
    assert.equal(exercised, `${EXERCISED}[status 0]`);
    const recursion = `import core.volatile;
      uint down(uint* above) { uint here = volatileLoad(above); return down(&here) + volatileLoad(&here); }
      int main() { uint top; return down(&top); }`;
    assert.match(await transcriptOn(device, await buildProgram(recursion, { board })), /stack overflow/);
  });
}

testNeeding(RENODE, 'dmetal test goes on after a failure, a fault and a hang on each board', async () => {
  const cwd = folderWith({
    'checks.d': `import core.volatile, dmetal.test;
      @("fails") unittest { int two = 2; assert(two == 3); }
      @("faults") unittest { volatileLoad(cast(uint*) 0xF000_0000); }
      @("hangs") @timeout(0.2) unittest { for (;;) {} }
      @("passes") unittest { assert(1 + 1 == 2); }`,
  });
  const { status, stdout } = await dmetal(['test', 'checks.d', '-b', BOARDS.join(), '--timeout', '120'], { cwd });
  for (const board of BOARDS) assert.match(stdout, new RegExp(`^${board}: 1 passed, 3 failed$`, 'm'));
  assert.match(stdout, /HardFault/);
  assert.equal(status, 1);
});

for (const board of ['nucleo-f401re', 'nrf52840-dk']) {
  testNeeding(RENODE, `${board}: its virtual port takes one program after another`, async (t) => {
    const { port, method, close } = await startVirtualPort(board);
    t.after(close);
    for (const status of [3, 4]) {
      assert.equal((await runProgram(`int main() { return ${status}; }`, { board, port, method })).status, status);
    }
  });
}

testNeeding(RENODE, '--emulator chooses Renode, which has the pins that QEMU lacks', async () => {
  const source = 'import dmetal.gpio; int main() { Pin!"PB0".makeOutput(true); return 6 + Pin!"PB0".read; }';
  const args = ['run', fileWith('pin.d', source), '-b', 'netduinoplus2'];
  assert.equal((await dmetal([...args, '--emulator', 'renode'])).status, 7);
  assert.equal((await dmetal([...args, '--emulator', 'qemu'])).status, 6);
});

testNeeding(RENODE, 'an F4 whose clocks never say ready starts, with its PLL on the internal oscillator', async () => {
  // The F1's machine has nothing where an F4's clock controller is, so plain memory can stand for it.
  const profile = 'extends: stm32f4discovery\nemulator: { machine: stm32f1 }';
  const board = fileWith('dead.yaml', `${profile}\nmemory: { clocks: { origin: 0x40023000, length: 4K } }`);
  const source = 'import dmetal.mmio; int main() { return readRegister(0x4002_3804) & (1 << 22 | 63); }';
  assert.equal((await runProgram(source, { board })).status, 16);
});

for (const [problem, args, renode, status, message] of [
  [
    'a missing Renode',
    '-b bluepill',
    '',
    3,
    /Renode, which runs 'bluepill', is not installed; run 'dmetal setup renode'/,
  ],
  ['a wrong DMETAL_RENODE', '-b bluepill', 'nowhere', 3, /DMETAL_RENODE is 'nowhere', where there is no Renode/],
  ['an emulator that the board lacks', '-b pico --emulator renode', '', 2, /not run on 'renode'; it runs on rp2040js/],
  ['an emulator with a port', '-b microbit --emulator qemu -p missing', '', 2, /leave out --emulator/],
] as const) {
  test(`${problem} is explained`, async () => {
    const cwd = folderWith({ 'main.d': 'void main() {}' });
    const env = { PATH: cwd, DMETAL_DATA_DIR: cwd, DMETAL_RENODE: renode };
    const { status: actual, stderr } = await dmetal(['run', 'main.d', ...args.split(' ')], { cwd, env });
    assert.match(stderr, message);
    assert.equal(actual, status);
  });
}
