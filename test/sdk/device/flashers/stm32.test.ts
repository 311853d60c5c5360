// The STM32 flasher against a simulated ROM bootloader, which Debian's stm32flash vouches for.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { type TestContext, test } from 'node:test';
import { RECALL } from '../../../../sdk/device/console/wire.ts';
import { ANSWER, encodeComPort, encodeData, Negotiator, TelnetDecoder } from '../../../../sdk/device/ports/telnet.ts';
import { encodeHex, flatten } from '../../../../sdk/image/formats.ts';
import { flash, linkFor, loadProfile, run, runFirmware } from '../../../../sdk/index.ts';
import { runProcess } from '../../../../sdk/support/processes.ts';
import { fileWith } from '../../../support/files.ts';
import { buildProgram, sourcesOf } from '../../../support/firmware.ts';
import { openTerminal, type Terminal } from '../../../support/terminal.ts';
import { type Chip, F103, F411, SimulatedStm32 } from './simulated-stm32.ts';

const FLASH = 0x0800_0000;
const pattern = (length: number): Buffer => Buffer.from(Array.from({ length }, (_, index) => (index * 7) % 251));
const binary = (length: number): string[] => [fileWith('image.bin', pattern(length))];

async function connect(
  context: TestContext,
  chip: Chip,
): Promise<{ device: SimulatedStm32; port: string; terminal: Terminal }> {
  const terminal = await openTerminal();
  context.after(terminal.close);
  const device = new SimulatedStm32(chip, terminal.write);
  terminal.onData((bytes) => device.receive(bytes));
  return { device, port: terminal.path, terminal };
}

const CASES = [
  { board: 'bluepill', chip: F103, size: 2049, far: 0x8001, erased: [0, 1, 2, 32] },
  { board: 'blackpill-f411', chip: F411, size: 16_385, far: 0x2_0001, erased: [0, 1, 5] },
];

for (const { board, chip, size, far, erased } of CASES) {
  test(`${board}: only the pages that the image touches are erased, and it is written, read back and started`, async (context) => {
    const { device, port } = await connect(context, chip);
    const started: number[] = [];
    device.onGo = (address) => started.push(address);
    const [first, second] = [
      { address: FLASH, bytes: pattern(size) },
      { address: FLASH + far, bytes: pattern(301) },
    ].map((chunk) => Buffer.from(encodeHex([chunk])).toString());
    await flash({ sources: [fileWith('image.hex', first.replace(':00000001FF', '') + second)], board, port });
    assert.deepEqual([device.erased, started], [erased, [FLASH]]);
    assert.deepEqual(device.flash.subarray(0, size + 1), Buffer.concat([pattern(size), Buffer.of(0xff)]));
    assert.deepEqual(device.flash.subarray(far - 1, far + 301), Buffer.concat([Buffer.of(0xff), pattern(301)]));
    assert.equal(device.flash.at(-1), 0x5a);
  });

  test(`${board}: stm32flash writes, verifies and reads through the same device, and dmetal takes over`, async (context) => {
    const { device, port } = await connect(context, chip);
    const stm32flash = async (...args: string[]): Promise<void> => {
      const { status, stdout, stderr } = await runProcess({
        program: 'stm32flash',
        args: ['-m', '8n1', ...args, port],
      });
      assert.equal(status, 0, stdout + stderr);
    };
    await stm32flash('-v', '-w', binary(size)[0]);
    assert.deepEqual(device.flash.subarray(0, size), pattern(size));
    // The bootloader is still in step from that.
    await flash({ sources: [fileWith('image.bin', pattern(3000).reverse())], board, port });
    device.reset();
    const copy = fileWith('copy.bin', '');
    await stm32flash('-r', copy, '-S', `${FLASH}:3000`);
    assert.deepEqual(readFileSync(copy), pattern(3000).reverse());
  });
}

test('another chip, a protected one, and an image that is too large are refused before any erasing', async (context) => {
  const { device, port } = await connect(context, F103);
  const attempt = (board: string, size: number): Promise<unknown> => flash({ sources: binary(size), board, port });
  await assert.rejects(attempt('bluepill', 65_537), { exitStatus: 2, message: /does not fit/ });
  assert.equal(device.commands.length, 0);
  await assert.rejects(attempt('blackpill-f411', 8), { exitStatus: 3, message: /id 0x410, but .* has 0x431/ });
  device.readProtected = true;
  await assert.rejects(attempt('bluepill', 8), { exitStatus: 3, message: /read-protected; .* erases the whole chip/ });
  assert.deepEqual([device.erased, device.commands.includes(0x92)], [[], false]);
});

test('a write-protected page fails the verify, and leaves no vector table', async (context) => {
  const { device, port } = await connect(context, F103);
  device.writeProtected.add(1);
  device.onGo = () => assert.fail('it was started');
  const message = /verify failed at 0x08000400: the page is write-protected/;
  await assert.rejects(flash({ sources: binary(3000), board: 'bluepill', port }), { exitStatus: 3, message });
  assert.deepEqual(device.flash.subarray(0, 8), Buffer.alloc(8, 0xff));
});

test('run shows the console, and the next run recalls the firmware into the bootloader', async (context) => {
  const { device, port, terminal } = await connect(context, F103);
  device.onGo = () => terminal.write(Buffer.from('\xfeShello\xfeX\x05', 'latin1'));
  terminal.onData((bytes) => !device.isListening && bytes.includes(Buffer.from(RECALL)) && device.reset());
  const sources = sourcesOf('extern (C) int main() { return 5; }');
  for (let round = 0; round < 2; round++) {
    const { status, output } = await run({ sources, board: 'bluepill', port });
    assert.deepEqual([status, output.toString()], [5, 'hello']);
  }
});

test('firmware that is built for the ROM bootloader runs on an STM32', async () => {
  const profile = loadProfile('stm32vldiscovery');
  const program = 'import dmetal.console; extern (C) int main() { return consoleRead(); }';
  const { elf } = await linkFor(profile, { method: 'stm32' }, (board) => buildProgram(program, { board }));
  assert.equal(flatten(elf.chunks).address, FLASH);
  assert.equal((await runFirmware({ profile, elf }, { input: [Buffer.of(42)], timeoutSeconds: 30 })).status, 42);
});

test('DTR and RTS enter and leave the bootloader where the profile wires them, with even parity between', async (context) => {
  const log: string[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    const device = new SimulatedStm32(F103, (bytes) => socket.write(encodeData(bytes)));
    const [decoder, negotiator] = [new TelnetDecoder(), new Negotiator((bytes) => socket.write(bytes))];
    const state = { reset: false, boot: false, inBootloader: false, parity: 'none' };
    const obey = (command: number, [value]: readonly number[]): void => {
      if (command === 3) state.parity = value === 3 ? 'even' : 'none';
      if (command !== 5) return;
      if (value === 11 || value === 12) state.boot = value === 12;
      if (value === 9 && state.reset) {
        state.inBootloader = state.boot;
        device.reset();
        log.push(`${state.boot ? 'bootloader' : 'firmware'} ${state.parity}`);
      }
      if (value === 8 || value === 9) state.reset = value === 8;
    };
    socket.on('data', (bytes: Buffer) => {
      for (const event of decoder.decode(bytes)) {
        if (event.kind === 'negotiation') negotiator.answer(event.verb, event.option);
        else if (event.kind === 'comPort') {
          obey(event.command, event.value);
          socket.write(encodeComPort(event.command + ANSWER, event.value));
        } else if (state.inBootloader && !state.reset && state.parity === 'even') device.receive(event.bytes);
      }
    });
  }).listen(0, '127.0.0.1');
  context.after(() => server.close());
  await once(server, 'listening');
  const board = fileWith('wired.yaml', 'extends: bluepill\nflashing: { reset-line: dtr, boot-line: not-rts }');
  await flash({ sources: binary(600), board, port: `rfc2217://127.0.0.1:${(server.address() as AddressInfo).port}` });
  assert.deepEqual(log, ['bootloader even', 'firmware none']);
});
