// Copying to a UF2 drive, for which a folder stands in.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { chooseDrive } from '../../../../sdk/device/flashers/uf2.ts';
import type { Drive } from '../../../../sdk/device/ports/drives.ts';
import { encodeUf2 } from '../../../../sdk/image/formats.ts';
import { flash, loadProfile } from '../../../../sdk/index.ts';
import { fileWith, folderWith } from '../../../support/files.ts';

const info = (id: string): string => `UF2 Bootloader v3.0\r\nModel: A board\r\nBoard-ID: ${id}\r\n`;
const driveOf = (id: string): string => folderWith({ 'INFO_UF2.TXT': info(id) });
const image = { address: 0x1000_0000, bytes: Buffer.alloc(700, 3) };
const sources = [fileWith('image.bin', image.bytes)];

test('the file is copied, and counts as flashed only when the drive goes away', async () => {
  const port = driveOf('RPI-RP2');
  assert.equal((await flash({ sources, port })).heldIn, 'folder');
  assert.deepEqual(readFileSync(join(port, 'FIRMWARE.UF2')), encodeUf2([image], 0xe48b_ff56));

  const rom = watch(port, () => rmSync(join(port, 'INFO_UF2.TXT'), { force: true }));
  const { heldIn } = await flash({ sources, port }).finally(() => rom.close());
  assert.equal(heldIn, 'flash');
});

test('a wrong folder, drive, family or size is refused, and nothing is written', async () => {
  const port = driveOf('RP2350');
  await assert.rejects(flash({ sources, port: folderWith() }), { exitStatus: 3, message: /no UF2 drive.*BOOTSEL/ });
  await assert.rejects(flash({ sources, port }), { exitStatus: 3, message: /drive of a 'RP2350'/ });
  const foreign = [fileWith('image.uf2', encodeUf2([image], 0x1234))];
  await assert.rejects(flash({ sources: foreign, port }), { exitStatus: 2, message: /family 0x1234/ });
  const large = [fileWith('image.bin', Buffer.alloc(2 ** 21 + 1))];
  await assert.rejects(flash({ sources: large, port }), { exitStatus: 2, message: /does not fit/ });
  assert.deepEqual(readdirSync(port), ['INFO_UF2.TXT']);
});

test("the board's drive is found among the mounts", () => {
  const drive = join(folderWith({ 'my pico/INFO_UF2.TXT': info('RPI-RP2') }), 'my pico');
  const mounts = (...paths: string[]): Drive[] => paths.map((path) => ({ path }));
  const pico = loadProfile('pico');
  assert.equal(chooseDrive(pico, mounts(folderWith(), driveOf('RP2350'), drive)), drive);
  assert.throws(() => chooseDrive(pico, mounts(drive, driveOf('RPI-RP2'))), /several drives/);
  assert.throws(() => chooseDrive(pico, []), /hold BOOTSEL/);
});
