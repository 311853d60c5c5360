// What the commands ask of the flashers, answered without a device.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FLASHERS, methodForLoader, methodOf } from '../../../../sdk/device/flashers/table.ts';
import { checkRoute } from '../../../../sdk/device/open.ts';
import { type Elf, type FlashMethod, loadProfile, run } from '../../../../sdk/index.ts';
import { sourcesOf } from '../../../support/firmware.ts';

test('on a board with a UF2 drive, a serial port leads to the loader', () => {
  const pico = loadProfile('pico');
  const ports = [undefined, '/media/RPI-RP2', '/dev/ttyNone', 'tcp://127.0.0.1:1'];
  assert.deepEqual(
    ports.map((port) => methodOf(pico, { port })),
    ['uf2', 'uf2', 'dmetal', 'dmetal'],
  );
});

test('the loader must be named only where a serial port leads to a ROM', () => {
  const methods = ['pico', 'microbit', 'bluepill'].map((name) => methodForLoader(loadProfile(name)));
  assert.deepEqual(methods, [undefined, undefined, 'dmetal']);
});

test('firmware stays in touch with the host only where the flasher needs that', async () => {
  const hosting = async (board: string, method: FlashMethod, purpose: 'flash' | 'run'): Promise<string[]> => {
    const linked = await FLASHERS[method].link(loadProfile(board), purpose, async ({ versions }) => ({
      versions,
      elf: {} as Elf,
    }));
    return linked.versions.filter((version) => version.includes('Host'));
  };
  assert.deepEqual(await hosting('microbit', 'dmetal', 'flash'), ['DmetalHosted']);
  assert.deepEqual(await hosting('bluepill', 'stm32', 'run'), ['DmetalHosted', 'DmetalLateHost']);
  assert.deepEqual(await hosting('bluepill', 'stm32', 'flash'), []);
  assert.deepEqual(await hosting('pico', 'uf2', 'flash'), []);
});

test('a route to run on needs a port and a console', async () => {
  const pico = loadProfile('pico');
  assert.throws(() => checkRoute(pico, { method: 'dmetal' }), { exitStatus: 2, message: /a method needs a port/ });
  await assert.rejects(run({ sources: sourcesOf('void main() {}'), console: 'uart', port: '/media/RPI-RP2' }), {
    exitStatus: 2,
    message: /UF2 drive has no console; use --console usb/,
  });
});
