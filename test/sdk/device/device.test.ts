// One image, many starts: on the emulators directly, and through the loader with and without a reset line.
import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { type Device, loadProfile, openDevice } from '../../../sdk/index.ts';
import { buildProgram } from '../../support/firmware.ts';
import { buildForLoader, Cable, OBEDIENT, Transcript, virtualPort } from './bench.ts';

async function loaded(context: TestContext, name: string, port?: string, program = OBEDIENT): Promise<Device> {
  const elf = port ? await buildForLoader(program, name) : (await buildProgram(program, { board: name })).elf;
  const board = await openDevice(loadProfile(name), { port, method: port ? 'dmetal' : undefined });
  context.after(() => board.close());
  await board.load(elf);
  return board;
}

/** Each key ends a start in its way, and the next start must be as fresh as the first. */
async function startAfterEach(board: Device, keys: string): Promise<void> {
  for (const key of `${keys}.`) {
    const transcript = await Transcript.of(board);
    await transcript.until(({ text }) => text.length >= 2);
    await board.write(Buffer.from(key));
    await transcript.until(({ text }) => text.length >= 3);
    if ('xf'.includes(key)) await transcript.until(() => transcript.has('exited'));
    assert.equal(transcript.text, `up${key}`);
  }
}

for (const name of ['pico', 'microbit', 'pc-i686']) {
  test(`${name}: the emulator restarts after an exit, a fault and hangs`, async (context) => {
    await startAfterEach(await loaded(context, name), 'xfhm');
  });
}

for (const name of ['pico', 'microbit', 'lm3s6965evb']) {
  test(`${name}: the reset line gets the board back, even with interrupts masked`, async (context) => {
    await startAfterEach(await loaded(context, name, await virtualPort(context, name)), 'xfm');
  });
}

for (const [name, keys] of Object.entries({
  microbit: 'xfh',
  lm3s6965evb: 'xfh',
  'pc-i686': 'fm',
  'pc-x86_64': 'xfm',
})) {
  test(`${name}: with no reset line, the console's interrupt gets the board back`, async (context) => {
    await startAfterEach(await loaded(context, name, await virtualPort(context, name, { pty: true })), keys);
  });
}

test("with no reset line, the firmware's watchdog ends a hang with interrupts masked", async (context) => {
  const arm = 'import dmetal.mmio; writeRegister(0x4000_0000, 5_000_000); writeRegister(0x4000_0008, 3);';
  const program = OBEDIENT.replace('maskInterrupts();', `{ maskInterrupts(); ${arm} }`);
  const port = await virtualPort(context, 'lm3s6965evb', { pty: true });
  await startAfterEach(await loaded(context, 'lm3s6965evb', port, program), 'm');
});

test('a reset command is the last resort', async (context) => {
  const cable = await Cable.to(context, 'microbit');
  let resets = 0;
  const forceReset = async (): Promise<void> => {
    resets++;
    await cable.line.pulseReset('break');
  };
  const board = await openDevice(loadProfile('microbit'), { port: cable.port, forceReset });
  context.after(() => board.close());
  await board.load(await buildForLoader(OBEDIENT, 'microbit'));
  await startAfterEach(board, 'hm');
  assert.equal(resets, 1);
});

for (const route of ['directly', 'through the loader']) {
  test(`200 starts ${route} are each as fresh as the first`, async (context) => {
    const port = route === 'directly' ? undefined : await virtualPort(context, 'lm3s6965evb');
    const board = await loaded(context, 'lm3s6965evb', port);
    await startAfterEach(board, 'x'.repeat(199));
  });
}

test('a board that has locked up, and lost its image with that, starts again', async (context) => {
  const program = OBEDIENT.replace('"udf #0"', '"cpsid f; udf #0"');
  for (const port of [undefined, await virtualPort(context, 'lm3s6965evb')]) {
    const board = await loaded(context, 'lm3s6965evb', port, program);
    const transcript = await Transcript.of(board);
    await transcript.until(({ text }) => text === 'up');
    await board.write(Buffer.from('f'));
    await transcript.until(({ text }) => (port ? transcript.has('loader') : text.includes('lockup')));
    await startAfterEach(board, 'x');
  }
});

for (const name of ['microbit', 'pc-x86_64']) {
  test(`${name}: input far beyond the firmware's buffer arrives whole`, async (context) => {
    const board = await loaded(context, name, await virtualPort(context, name));
    const input = Buffer.from(Array.from({ length: 3000 }, (_, index) => 128 + ((index * 7) % 128)));
    const transcript = await Transcript.of(board);
    await transcript.until(({ text }) => text === 'up');
    await board.write(input);
    await transcript.until(({ text }) => text.length === 2 + input.length);
    assert.equal(transcript.text, `up${input.toString('latin1')}`);
  });
}

test("a Cortex-M0's exceptions reach the image through the loader's table", async (context) => {
  // QEMU gives this core the register that moves the table, which the chip lacks.
  const program = `
    import dmetal.console, dmetal.mmio, ldc.llvmasm;
    extern (C) void SVC_Handler() { consoleWrite("handled"); }
    extern (C) int main() { writeRegister(0xE000_ED08, 0); __asm("svc #0", "~{memory}"); return 0; }`;
  const transcript = await Transcript.of(
    await loaded(context, 'microbit', await virtualPort(context, 'microbit'), program),
  );
  await transcript.until(() => transcript.has('exited'));
  assert.deepEqual([transcript.text, transcript.events.at(-1)], ['handled', { kind: 'exited', status: 0 }]);
});

test("the Pico's pins are driven and watched, across restarts", async (context) => {
  const program = `
    import dmetal.mmio;
    extern (C) int main()
    {
        writeRegister(0x4001_4004 + 8 * 3, 5);
        writeRegister(0x4001_C004 + 4 * 2, 1 << 6);
        writeRegister(0xD000_0010, (readRegister(0xD000_0004) & 1 << 2) << 1);
        writeRegister(0xD000_0024, 1 << 3);
        return 0;
    }`;
  const board = await loaded(context, 'pico', undefined, program);
  const pins = board.pins ?? assert.fail('no pins');
  const seen: (boolean | undefined)[] = [];
  pins.watch(3, (level) => seen.push(level));
  for (const high of [true, false]) {
    pins.drive(2, high);
    const transcript = await Transcript.of(board);
    await transcript.until(() => transcript.has('exited'));
    assert.equal(pins.level(3), high);
  }
  assert.deepEqual(seen, [true, false]);
  assert.throws(() => pins.drive(30, true), /no pin 30/);
});
