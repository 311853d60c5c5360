// The addresses that installed loaders depend on, and where images of each kind go.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { binaryAddress, imageArea, payloadOf } from '../../../../../sdk/device/flashers/loader/placement.ts';
import { flatten } from '../../../../../sdk/image/formats.ts';
import { buildLoader, loadProfile } from '../../../../../sdk/index.ts';
import { buildForLoader, selfChecking } from '../../bench.ts';

test("the loader's areas are those of version 1", () => {
  const areas = ['microbit', 'nrf52840-dk', 'lm3s6965evb', 'pc-i686'].map((name) => imageArea(loadProfile(name)));
  assert.deepEqual(
    areas.map(({ origin, length }) => [origin, origin + length]),
    [
      [0x1400, 0x4_0000],
      [0x2000, 0x10_0000],
      [0x2000_0c00, 0x2000_ffe0],
      [0x10_0000, 0x200_0000],
    ],
  );
});

test('the loader of the nRF52 ends before its record', async () => {
  const { address, bytes } = flatten((await buildLoader({ board: 'nrf52840-dk' })).elf.chunks);
  assert.ok(address === 0 && bytes.length <= 0x1000);
});

for (const board of ['lm3s6965evb', 'pc-i686']) {
  test(`${board}: a .bin file goes where it was linked`, async () => {
    const profile = loadProfile(board);
    const { address, bytes } = flatten((await buildForLoader(selfChecking('a', 4), board)).chunks);
    assert.equal(binaryAddress(bytes, profile), address);
    const image = { name: 'it', chunks: [{ address, bytes }] };
    assert.ok(payloadOf(image, profile).entry >= address);
    const blank = { name: 'it', chunks: [{ address, bytes: new Uint8Array(512) }] };
    assert.throws(() => payloadOf(blank, profile), { exitStatus: 2, message: /^it has no (vector table|entry point)/ });
  });
}
