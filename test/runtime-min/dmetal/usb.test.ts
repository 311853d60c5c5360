// The USB console on a plain rp2040js, which has no NMI, and with that emulator's own USB host.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ConsoleLogger, LogLevel, Simulator, USBCDC } from 'rp2040js';
import { WireDecoder } from '../../../sdk/device/console/wire.ts';
import { flatten } from '../../../sdk/image/formats.ts';
import type { Firmware } from '../../../sdk/index.ts';
import { buildProgram, runProgram } from '../../support/firmware.ts';

const LINES = 200;
const ECHO = `import dmetal.console, dmetal.format, dmetal.gpio;
  int main()
  {
      foreach (line; 0 .. ${LINES})
          println!"line %d"(line);
      led.initialize();
      led.on();
      char[100] buffer;
      consoleWrite(consoleReadLine(buffer));
      return 4;
  }`;
const PRINTED = Array.from({ length: LINES }, (_, line) => `line ${line}\n`).join('');
const INPUT = 'more than one packet '.repeat(4);
const MOST_STEPS = 5_000_000;

const firmware = buildProgram(ECHO, { console: 'usb' });

function chipWith({ elf }: Firmware): Simulator {
  const simulator = new Simulator();
  const { rp2040: chip } = simulator;
  chip.logger = new ConsoleLogger(LogLevel.Error);
  chip.flash.set(flatten(elf.chunks).bytes);
  chip.core.VTOR = 0x1000_0100;
  chip.core.reset();
  return simulator;
}

/** Each instruction takes a microsecond, so that waits are soon over. */
function runUntil({ rp2040: chip, clock }: Simulator, isDone: () => boolean): void {
  for (let step = 0; step < MOST_STEPS && !isDone(); step++) {
    if (!chip.core.waiting) chip.step();
    clock.tick(1000);
  }
}

test("rp2040js's own host gets all of the output and the status, and sends input", async () => {
  const simulator = chipWith(await firmware);
  const { usbCtrl } = simulator.rp2040;
  usbCtrl.writeDelayMicroseconds = 1000;
  const host = new USBCDC(usbCtrl);
  const decoder = new WireDecoder();
  let text = '';
  let status: number | undefined;
  host.onDeviceConnected = () => {
    usbCtrl.writeDelayMicroseconds = 10;
    for (const byte of Buffer.from(`${INPUT}\n`)) host.sendSerialByte(byte);
  };
  host.onSerialData = (bytes) => {
    for (const event of decoder.decode(bytes)) {
      if (event.kind === 'output') text += Buffer.from(event.bytes);
      if (event.kind === 'exited') status = event.status;
    }
  };
  runUntil(simulator, () => status !== undefined);
  assert.deepEqual([text, status], [PRINTED + INPUT, 4]);
});

test('with no host, a program that prints more than the buffer holds goes on', async () => {
  const simulator = chipWith(await firmware);
  const isLit = (): boolean => simulator.rp2040.gpio[25].outputValue;
  runUntil(simulator, isLit);
  assert.ok(isLit());
});

test('a stack overflow is reported through USB', async () => {
  const source = `import core.volatile, dmetal.console;
    __gshared uint cell;
    uint recur(uint depth) { if (depth % 512 == 0) consoleWrite("."); return recur(depth + 1) ^ volatileLoad(&cell); }
    void main() { recur(0); }`;
  assert.match((await runProgram(source, { console: 'usb' })).report ?? '', /stack overflow/);
});

test('the console on the UART carries no byte of USB', async () => {
  const { elf } = await buildProgram('import dmetal.uart; void main() { ConsoleUart.put(1); }');
  assert.deepEqual(
    elf.symbols.filter(({ name }) => /3usb/.test(name)),
    [],
  );
  assert.ok((await firmware).elf.symbols.some(({ name }) => /3usb/.test(name)));
});
