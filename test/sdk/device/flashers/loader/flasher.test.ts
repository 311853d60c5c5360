// The loader in QEMU, over a line that is noisy, cut and counted.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveOnPort } from '../../../../../sdk/device/emulators/virtual-port.ts';
import { Command, Requests, Status } from '../../../../../sdk/device/flashers/loader/requests.ts';
import { Line } from '../../../../../sdk/device/ports/line.ts';
import { crc32, words } from '../../../../../sdk/device/wire-bytes.ts';
import { decodeHex, flatten } from '../../../../../sdk/image/formats.ts';
import { type Elf, flash, loadProfile, runFirmware } from '../../../../../sdk/index.ts';
import { fileWith } from '../../../../support/files.ts';
import { buildProgram } from '../../../../support/firmware.ts';
import { buildForLoader, Cable, selfChecking, type Tamper, Transcript, virtualPort } from '../../bench.ts';
import { randomNumbers } from '../../mutation.ts';

async function outputOf(elf: Elf, board: string, port: string): Promise<string> {
  const { output, report } = await runFirmware({ elf, profile: loadProfile(board) }, { port, timeoutSeconds: 30 });
  return report ?? output.toString();
}

function flashElf(elf: Elf, board: string, port: string): Promise<unknown> {
  return flash({ sources: [fileWith('image.elf', elf.bytes)], board, port });
}

/** Resets the board, and returns what it then runs by itself: nothing if it stays in the loader. */
async function outputAfterReset(cable: Cable): Promise<string> {
  const transcript = new Transcript();
  await cable.line.drive('break', true);
  cable.tap = transcript;
  await cable.line.drive('break', false);
  await transcript.until(() => transcript.has('loader'));
  for (let waited = 0; waited < 200 && !transcript.has('started'); waited += 10) await sleep(10);
  if (transcript.has('started')) await transcript.until(() => transcript.has('exited'));
  return transcript.text;
}

test('an update cut off at 50 points never starts a bad image, and the next flash succeeds', async (context) => {
  const cable = await Cable.to(context, 'microbit');
  const images = [
    await buildForLoader(selfChecking('old', 3000), 'microbit'),
    await buildForLoader(selfChecking('new', 4000), 'microbit'),
  ];
  const pieces: number[] = [];
  assert.equal(await outputOf(images[0], 'microbit', cable.port), 'old');
  cable.toBoard = (bytes) => {
    pieces.push(bytes.length);
    return bytes;
  };
  await flashElf(images[1], 'microbit', cable.port);

  // There are cuts on both sides of each request's last byte, where the loader acts; the others are spread evenly.
  const isGreeting = (length: number): boolean => length === 18;
  const requests = pieces.filter((length) => !isGreeting(length));
  const ends = requests.map((_, index) => requests.slice(0, index + 1).reduce((sum, length) => sum + length));
  const total = ends[ends.length - 1];
  const points = new Set([1, 20, ...ends.flatMap((end) => [end - 1, end])]);
  for (let index = 1; points.size < 50; index++) points.add(Math.floor(total * ((index * 0.618) % 1)));

  const outcomes = new Map<string, number>();
  for (const point of points) {
    cable.toBoard = (bytes) => bytes;
    assert.equal(await outputOf(images[0], 'microbit', cable.port), 'old', `before the cut at ${point}`);
    let left = point;
    cable.toBoard = (bytes) => {
      if (left > 0 && isGreeting(bytes.length)) return bytes;
      const passed = bytes.subarray(0, left);
      left -= passed.length;
      if (left === 0) cable.pull();
      return passed;
    };
    await assert.rejects(flashElf(images[1], 'microbit', cable.port), { exitStatus: 3, message: /^lost 'tcp:/ });
    const output = await outputAfterReset(cable);
    assert.ok(['', 'old', 'new'].includes(output), `'${output}' after the cut at ${point}`);
    outcomes.set(output, (outcomes.get(output) ?? 0) + 1);
  }
  context.diagnostic(JSON.stringify([...outcomes]));
  assert.ok((outcomes.get('') ?? 0) >= 30);
  cable.toBoard = (bytes) => bytes;
  assert.equal(await outputOf(images[1], 'microbit', cable.port), 'new');
});

for (const [board, seed] of [
  ['microbit', 1],
  ['lm3s6965evb', 2],
] as const) {
  test(`${board}: an image arrives whole though bytes are dropped, flipped and delayed`, async (context) => {
    const cable = await Cable.to(context, board);
    const faults = { dropped: 0, flipped: 0, delayed: 0 };
    const noise =
      (random: () => number, rate: number): Tamper =>
      async (bytes) => {
        const passed: number[] = [];
        for (const byte of bytes) {
          const fault = (['dropped', 'flipped', 'delayed'] as const)[Math.floor(random() / rate)];
          if (fault) faults[fault]++;
          if (fault === 'delayed') await sleep(random() < 0.05 ? 500 : 10);
          if (fault !== 'dropped') passed.push(fault === 'flipped' ? byte ^ (1 << Math.floor(random() * 8)) : byte);
        }
        return Uint8Array.from(passed);
      };
    cable.toBoard = noise(randomNumbers(seed), 1 / 1500);
    cable.toHost = noise(randomNumbers(seed + 100), 1 / 300);
    const transcript = new Transcript();
    cable.tap = transcript;
    await flashElf(await buildForLoader(selfChecking('whole', 8000), board), board, cable.port);
    await transcript.until(({ events }) => events.at(-1)?.kind === 'exited');
    context.diagnostic(JSON.stringify(faults));
    assert.match(transcript.text, /whole$/);
    assert.ok(Object.values(faults).every((count) => count > 0));
  });
}

for (const board of ['microbit', 'lm3s6965evb']) {
  test(`${board}: a 32 KiB image takes at most 1.05 times its size on the wire`, async (context) => {
    const cable = await Cable.to(context, board);
    const elf = await buildForLoader(selfChecking('large', 31 * 1024), board);
    const size = flatten(elf.chunks).bytes.length;
    assert.equal(await outputOf(elf, board, cable.port), 'large');
    context.diagnostic(`${cable.count} bytes for ${size}: ${(cable.count / size).toFixed(4)}`);
    assert.ok(Math.abs(size - 32 * 1024) < 1024 && cable.count <= 1.05 * size, `${cable.count} bytes for ${size}`);
  });
}

test('the loader itself refuses to be overwritten, and to start what it has not verified', async (context) => {
  const line = await Line.open(await virtualPort(context, 'microbit'), { baud: 115_200, parity: 'none' });
  context.after(() => line.close());
  const requests = new Requests(line);
  const hello = await requests.hail(performance.now() + 30_000);
  // These are the bytes that every later host must understand.
  assert.equal(hello?.fields.toString('hex'), '010101' + '00080000' + '00140000' + '00000400' + '086d6963726f626974');

  const ask = async (command: number, ...values: number[]): Promise<number | undefined> =>
    (await requests.ask(command, words(...values), 30_000))?.status;
  const crc = crc32(words(1, 2));
  const outside = [
    [0, 8, 0, 0],
    [0x1000, 8, 0x1000, 0],
    [0x3fffc, 8, 0x3fffc, 0],
    [0x1400, 2 ** 32 - 4, 0x1400, 0],
    [0x1400, 8, 0, 0],
    [0x1402, 8, 0x1402, 0],
    [0x1400, 0, 0x1400, 0],
  ];
  for (const record of outside) {
    assert.equal(await ask(Command.begin, ...record, crc), Status.outOfRange, String(record));
    assert.equal(await ask(Command.write, 0, 1, 2), Status.outOfOrder);
  }
  const record = [0x1400, 8, 0x1400, 0, crc];
  assert.equal(await ask(Command.begin, ...record), Status.done);
  assert.equal(await ask(Command.write, 4, 2), Status.outOfOrder);
  assert.equal(await ask(Command.write, 0, 1, 2, 3), Status.outOfRange);
  assert.equal(await ask(Command.commit), Status.outOfOrder);
  assert.equal(await ask(Command.write, 0, 1, 3), Status.done);
  assert.equal(await ask(Command.commit), Status.wrongChecksum);
  assert.equal(await ask(Command.start, crc32(words(...record))), Status.noImage);
  assert.equal(await ask(99), Status.unknownCommand);

  const random = randomNumbers(3);
  const word = (): number => [0, 4, 0x1400, 2 ** 32 - 4, Math.floor(random() * 2 ** 32)][Math.floor(random() * 5)];
  for (let round = 0; round < 300; round++) {
    line.send(Uint8Array.from({ length: round % 100 === 0 ? 3000 : round % 7 }, () => 1 + random() * 255));
    await requests.ask(1 + (round % 5), words(...Array.from({ length: round % 7 }, word)), 30_000);
  }
  await line.pulseReset('break');
  assert.deepEqual(await requests.hail(performance.now() + 30_000), hello);
});

test('a greeting holds nothing that running firmware could take for text', async (context) => {
  const cable = await Cable.to(context, 'microbit');
  const sent: number[] = [];
  cable.toBoard = (bytes) => {
    sent.push(...bytes);
    return bytes;
  };
  const line = await Line.open(cable.port, { baud: 115_200, parity: 'none' });
  context.after(() => line.close());
  const requests = new Requests(line);
  for (let round = 0; round < 30; round++) assert.ok(await requests.hail(performance.now() + 30_000));
  assert.deepEqual(new Set(sent.filter((byte) => byte < 0x80)), new Set([0, 8, Command.hello]));
});

test('an image in flash starts by itself after a reset, unless it has been damaged', async (context) => {
  const cable = await Cable.to(context, 'microbit');
  assert.equal(
    await outputOf(await buildForLoader(selfChecking('kept', 400), 'microbit'), 'microbit', cable.port),
    'kept',
  );
  const transcript = new Transcript();
  cable.tap = transcript;
  await cable.line.pulseReset('break');
  await transcript.until(({ text }) => text === 'kept');

  const vandal = `
    import dmetal.console, dmetal.loader.nrf_flash;
    extern (C) int main() { flashWriteWord(0x1400 + 4 * 14, 0); consoleWrite("once"); return 0; }`;
  assert.equal(await outputOf(await buildForLoader(vandal, 'microbit'), 'microbit', cable.port), 'once');
  assert.equal(await outputAfterReset(cable), '');
});

test('an image or a profile that does not suit the loader is refused', async (context) => {
  const port = await virtualPort(context, 'microbit');
  const plain = await buildProgram('extern (C) int main() { return 0; }', { board: 'microbit' });
  await assert.rejects(flashElf(plain.elf, 'microbit', port), {
    exitStatus: 2,
    message: /does not fit: .* 0x00001400/,
  });
  const other = await buildForLoader(selfChecking('other', 4), 'lm3s6965evb');
  await assert.rejects(flashElf(other, 'lm3s6965evb', port), { exitStatus: 3, message: /loader is for 'microbit'/ });
  const huge =
    'immutable ubyte[60_000] table = 1; extern (C) int main() { import core.volatile; return volatileLoad(cast(ubyte*) table.ptr); }';
  await assert.rejects(buildForLoader(huge, 'lm3s6965evb'), { exitStatus: 1, message: /does not fit/ });
});

test('memory that does not keep what is written fails the verify', async (context) => {
  // This profile claims twice the RAM that the chip has.
  const board = fileWith('b.yaml', 'extends: lm3s6965evb\nmemory: { ram: { length: 128K } }');
  const elf = await buildForLoader(selfChecking('lost', 4), board);
  await assert.rejects(flashElf(elf, board, await virtualPort(context, board)), {
    exitStatus: 3,
    message: /verify failed/,
  });
});

test('a loader of version 1, as it was first installed, still takes and runs firmware', async (context) => {
  // The file is never built again: it stands for the loaders that are in boards.
  const { chunks } = decodeHex(readFileSync(new URL('microbit-version-1.hex', import.meta.url)), 'the loader');
  const elf = await buildForLoader(selfChecking('old', 3000), 'microbit');
  const { port, close } = await serveOnPort(loadProfile('microbit'), { ...elf, chunks }, { pty: true });
  context.after(close);
  assert.deepEqual([await outputOf(elf, 'microbit', port), await outputOf(elf, 'microbit', port)], ['old', 'old']);
});
