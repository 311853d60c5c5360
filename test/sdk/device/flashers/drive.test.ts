// Flashing, running and testing through a board's drive, for which a watched folder stands in.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { chooseDrive, consolePortOf } from '../../../../sdk/device/flashers/drive/boards-drive.ts';
import { methodOnDesk } from '../../../../sdk/device/flashers/table.ts';
import { encodeHex } from '../../../../sdk/image/formats.ts';
import { buildLoader, flash, loadProfile, type PortInfo, runTests } from '../../../../sdk/index.ts';
import { fileWith, folderWith, withEnvironment } from '../../../support/files.ts';
import { runProgram, sourcesOf } from '../../../support/firmware.ts';
import { OBEDIENT } from '../bench.ts';
import { DAPLINK, SimulatedDebugger, stLink, VERDICTS } from './simulated-debugger.ts';

const withDrives = <T>(drives: readonly string[], work: () => T | Promise<T>): Promise<T> =>
  withEnvironment({ DMETAL_DRIVES: drives.join(delimiter) }, work);
const usbPort = (path: string, usbId: string, serialNumber?: string): PortInfo => ({
  path,
  usbId,
  serialNumber,
  description: undefined,
});
const keys = (text: string): Buffer[] => [Buffer.from(text)];
const nucleo = loadProfile('nucleo-f401re');

/** An STM32 that QEMU has, behind an ST-LINK. */
const STM32 = fileWith(
  'board.yaml',
  'extends: stm32vldiscovery\nflashing: { drive: { board-ids: ["0720"], bin-address: 0x08000000 } }',
);

test('an ST-LINK: flash, run, a failing test, hangs, and the next run, with no method named', async (context) => {
  const { drive, port, taken } = await SimulatedDebugger.of(context, STM32, stLink('0720'));
  await withDrives([drive], async () => {
    const flashed = await flash({ sources: sourcesOf(OBEDIENT), board: STM32 });
    assert.deepEqual(
      [flashed.method, flashed.port, flashed.heldIn, flashed.isVerified],
      ['drive', drive, 'flash', false],
    );
    const first = await runProgram(OBEDIENT, { board: STM32, port, input: keys('abx') });
    assert.deepEqual([first.text, first.status], ['upabx', 7]);

    const { results } = await runTests({ sources: sourcesOf(VERDICTS), board: STM32, port, timeoutSeconds: 60 });
    assert.deepEqual(
      results.map(({ failure }) => failure?.reason),
      [undefined, 'check', 'timeout', 'timeout', undefined],
    );
    const hung = await runProgram(OBEDIENT, { board: STM32, port, input: keys('m'), timeoutSeconds: 0.5 });
    assert.equal(hung.status, 124);
    assert.equal((await runProgram(OBEDIENT, { board: STM32, port, input: keys('x') })).text, 'upx');
  });
  assert.deepEqual(new Set(taken), new Set(['FIRMWARE.BIN']));
});

test('DAPLink: FAIL.TXT is passed on, and a loader that is installed is used and kept', async (context) => {
  const board = await SimulatedDebugger.of(context, 'microbit');
  // On a busy machine, an emulated loader can be slow to answer.
  const patient = fileWith('patient.yaml', 'extends: microbit\nflashing: { boot-time: 4 }');
  const options = { board: patient, port: board.port, input: keys('x') };
  await withDrives([board.drive], async () => {
    board.complaint = 'error: The transfer timed out.\r\ntype: transient, user\r\n';
    await assert.rejects(runProgram(OBEDIENT, { ...options, method: 'drive' }), {
      exitStatus: 3,
      message: /FAIL\.TXT says: error: The transfer timed out\. type: transient, user$/,
    });
    board.complaint = undefined;
    assert.equal((await runProgram(OBEDIENT, options)).text, 'upx');

    const loader = fileWith('loader.elf', (await buildLoader({ board: 'microbit' })).elf.bytes);
    await flash({ sources: [loader], board: 'microbit', port: board.drive });
    assert.equal((await runProgram(OBEDIENT, options)).text, 'upx');
  });
  assert.deepEqual(board.taken, ['FIRMWARE.HEX', 'FIRMWARE.HEX', 'FIRMWARE.HEX']);
});

test("a Nucleo's ROM is reached only through an adapter, never on the ST-LINK's port", async () => {
  const ports = [usbPort('/dev/ttyNoLink', '0483:374b'), usbPort('/dev/ttyNoAdapter', '0403:6001')];
  const named = [undefined, '/dev/ttyNoLink', '/dev/ttyNoAdapter', 'tcp://127.0.0.1:1'];
  for (const drive of [folderWith(stLink('0720')), folderWith()]) {
    const methods = await withDrives([drive], () =>
      Promise.all(named.map((port) => methodOnDesk(nucleo, { port }, ports))),
    );
    assert.deepEqual(methods, ['drive', 'drive', 'stm32', 'stm32']);
  }
  const sources = [fileWith('image.bin', Buffer.alloc(8))];
  await assert.rejects(flash({ sources, board: nucleo, method: 'stm32' }), /does not listen on the board's own port/);
});

test('a micro:bit keeps to its loader when its drive is away, or its port is in use', async () => {
  const ports = [usbPort('/dev/ttyNone', '0d28:0204')];
  for (const drive of [folderWith(), folderWith(DAPLINK)]) {
    assert.equal(await withDrives([drive], () => methodOnDesk(loadProfile('microbit'), {}, ports)), 'dmetal');
  }
});

test('each board finds its own drive, and a drive its own port', async () => {
  const second = { 'details.txt': 'Unique ID: 9901000099998888\n' };
  const labels = [stLink('0740'), stLink('0720'), DAPLINK, second, { 'Segger.html': '' }, { 'photo.jpg': '' }];
  const drives = labels.map((label) => folderWith(label));
  const ports = [
    usbPort('/dev/ttyA', '0d28:0204', '9900000031324E45'),
    usbPort('/dev/ttyB', '0d28:0204', '9901000099998888'),
  ];
  const microbit = loadProfile('microbit');
  await withDrives(drives, () => {
    assert.equal(chooseDrive(nucleo, undefined, ports).path, drives[1]);
    assert.equal(chooseDrive(loadProfile('nrf52840-dk'), undefined, ports).path, drives[4]);
    assert.equal(chooseDrive(microbit, '/dev/ttyB', ports).path, drives[3]);
    assert.equal(consolePortOf(chooseDrive(microbit, drives[2], ports), microbit, ports), '/dev/ttyA');
    assert.throws(() => chooseDrive(microbit, undefined, ports), /several drives fit/);
  });
  await withDrives([drives[0]], () =>
    assert.throws(() => chooseDrive(nucleo, undefined, []), /no drive .* is mounted/),
  );
});

test('a wrong folder, board or address is refused, and a plain folder is not taken for a board', async () => {
  const bytes = Buffer.alloc(10, 3);
  const sources = [fileWith('image.bin', bytes)];
  const [port, other] = [folderWith(stLink('0720')), folderWith(stLink('0740'))];
  const moved = [fileWith('image.hex', encodeHex([{ address: 0x0800_4000, bytes }]))];
  const refusals = [
    [{ port: folderWith() }, 3, /it is no board's drive/],
    [{ port: other }, 3, /with the id 0740, and 'nucleo-f401re' has 0720/],
    [{ port, sources: moved }, 2, /starts at 0x08004000, but the drive .* writes at 0x08000000/],
    [{ port, board: 'bluepill', method: 'drive' }, 2, /has no 'flashing.drive'/],
  ] as const;
  for (const [options, exitStatus, message] of refusals) {
    await assert.rejects(flash({ sources, board: nucleo, ...options }), { exitStatus, message });
  }
  assert.deepEqual([readdirSync(port).length, readdirSync(other).length], [2, 2]);
  assert.equal((await flash({ sources, board: nucleo, port })).heldIn, 'folder');
  assert.deepEqual(readFileSync(join(port, 'FIRMWARE.BIN')), Buffer.concat([bytes, Buffer.of(0xff, 0xff)]));
});
