// An image of several ranges, in each format and with each way of flashing.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { payloadOf } from '../../../sdk/device/flashers/loader/placement.ts';
import { checkForStm32 } from '../../../sdk/device/flashers/stm32.ts';
import { checkForUf2 } from '../../../sdk/device/flashers/uf2.ts';
import { decodeHex, decodeUf2, type Image } from '../../../sdk/image/formats.ts';
import { encodeImage, loadProfile, measureSize, runFirmware, usageLine } from '../../../sdk/index.ts';
import { fileWith } from '../../support/files.ts';
import { buildProgram } from '../../support/firmware.ts';

const PROGRAM = `
  import core.volatile, ldc.attributes;
  @section(".far") @assumeUsed immutable uint[2] far = [18, 19];
  int main() { return volatileLoad(cast(uint*) &far[1]); }`;
const FAR_BYTES = [18, 0, 0, 0, 19, 0, 0, 0];

function boardWith(base: string, region: string, origin: number): string {
  const memory = `memory: { ${region}: { origin: ${origin}, length: 8 } }`;
  return fileWith(
    'far.yaml',
    `extends: ${base}\n${memory}\nsections: { .far: { region: ${region}, content: loaded } }`,
  );
}

function imageAt(...addresses: number[]): Image {
  return { name: 'it', chunks: addresses.map((address) => ({ address, bytes: new Uint8Array(8) })) };
}

test("eight bytes in the nRF's UICR are a range of their own", async () => {
  const firmware = await buildProgram(PROGRAM, { board: boardWith('nrf52840-dk', 'rom_uicr', 0x1000_1200) });
  const [code, far, more] = decodeHex(encodeImage(firmware, 'hex'), 'a.hex').chunks;
  assert.deepEqual([code.address, far.address, [...far.bytes], more], [0, 0x1000_1200, FAR_BYTES, undefined]);

  const sectors = decodeUf2(encodeImage(firmware, 'uf2'), 'a.uf2', undefined).chunks;
  assert.deepEqual(
    sectors.map(({ address }) => address),
    [0, 0x1000_1000],
  );
  assert.deepEqual([...sectors[1].bytes.subarray(0x1ff, 0x209)], [0xff, ...FAR_BYTES, 0xff]);

  assert.equal(measureSize(firmware.elf).flash, code.bytes.length + 8);
  assert.match(usageLine(firmware.elf), /^Flash: \d{3,4} bytes \(0\.\d% of 1 MiB\), .*, rom_uicr: 8 bytes \(100\.0%/);
  assert.throws(() => encodeImage(firmware, 'bin'), /mostly gap.*\n {2}0x10001200 to 0x10001208: \.far$/s);
});

test('a .bin still reaches a page further on in flash', async () => {
  const firmware = await buildProgram(PROGRAM, { board: boardWith('microbit', 'flash_settings', 0x4_0000) });
  assert.deepEqual([...encodeImage(firmware, 'bin').subarray(0x3_ffff)], [0xff, ...FAR_BYTES]);
});

test('QEMU loads each range, and nothing between them', async () => {
  const firmware = await buildProgram(PROGRAM, { board: boardWith('mps2-an385', 'rom_far', 0x2100_0000) });
  assert.equal((await runFirmware(firmware, { timeoutSeconds: 60 })).status, 19);
});

test('a way of flashing takes every region that it can write, and names the range that it cannot', () => {
  const stm32 = loadProfile(boardWith('bluepill', 'flash_settings', 0x0801_f000));
  assert.equal(checkForStm32(imageAt(0x0800_0000, 0x0801_f000), stm32).id, 0x410);
  const options = loadProfile(boardWith('bluepill', 'rom_options', 0x1fff_f800));
  assert.throws(() => checkForStm32(imageAt(0x0800_0000, 0x1fff_f800), options), /a part of it lies at 0x1ffff800 to/);

  const pico = loadProfile(boardWith('pico', 'flash_settings', 0x1040_0000));
  checkForUf2(imageAt(0x1000_0000, 0x1040_0000), pico);
  assert.throws(() => checkForUf2(imageAt(0x1000_0000, 0x2000_0000), pico), /a part of it lies at 0x20000000 to/);
  assert.throws(() => payloadOf(imageAt(0x2000, 0x1000_1200), loadProfile('nrf52840-dk')), /lies at 0x10001200 to/);
});
