// Where the chips' start-up and pin tables must agree with their vendors. More runs on Renode, in renode.test.ts.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dmetal } from '../../support/command.ts';
import { folderWith } from '../../support/files.ts';
import { checkProgram, runProgram } from '../../support/firmware.ts';

for (const [board, bus, pins] of [
  ['nucleo-f401re', 'I2c!("I2C2", "PB10", "PB11")', 'PB3'],
  ['nucleo-f401re', 'Uart!("USART1", "PA15", "PA10")', 'PA9 PB6'],
  ['blackpill-f411', 'I2c!("I2C2", "PB10", "PB11")', 'PB3 PB9'],
  ['nucleo-f411re', 'I2c!("I2C3", "PA8", "PB9")', 'PB4 PB8 PC9'],
  ['stm32f4discovery', 'Uart!("USART6", "PA11", "PC7")', 'PC6 PG14'],
]) {
  test(`${board}: ${bus} is refused, with the chip's own pins`, async () => {
    const source = `import dmetal.i2c, dmetal.uart; void main() { ${bus}.initialize; }`;
    const { messages } = await checkProgram(source, { board });
    assert.match(messages[0].text, new RegExp(`only be on one of: ${pins}(?! P)`));
  });
}

test("every wait for an STM32's clock ends, though it never comes", async () => {
  const source = `
    import dmetal.chip.stm32_clocks;
    __gshared uint control = pllOn << 1, configuration = runFromPll << 2;
    int main()
    {
        stopPll(cast(size_t) &control, cast(size_t) &configuration);
        switchSource(cast(size_t) &configuration, runFromPll);
        const withDeadCrystal = startSource(cast(size_t) &control, crystalOn);
        control |= crystalOn << 1;
        return 10 * withDeadCrystal + startSource(cast(size_t) &control, crystalOn);
    }`;
  assert.equal((await runProgram(source, { board: 'netduinoplus2' })).status, 1);
});

test("an nRF52840's UF2 file has the family id only where that bootloader would write all of it", async () => {
  const behind = 'extends: nrf52840-dk\nmemory: { flash: { origin: 0x26000, length: 512K } }';
  const cwd = folderWith({ 'main.d': 'void main() {}', 'behind.yaml': behind, 'INFO_UF2.TXT': 'Board-ID: nRF52840' });
  const familyOf = (name: string): number => readFileSync(join(cwd, name)).readUInt32LE(28);
  const atZero = await dmetal(['build', 'main.d', '-b', 'nrf52840-dk', '-o', 'a.elf', '-o', 'a.uf2'], { cwd });
  assert.match(atZero.stderr, /no family id, since .* skips all below 0x0*1000/);
  await dmetal(['build', 'main.d', '-b', 'behind.yaml', '-o', 'b.uf2'], { cwd });
  assert.deepEqual([atZero.status, familyOf('a.uf2'), familyOf('b.uf2')], [0, 0, 0xada5_2840]);
  const copied = await dmetal(['flash', 'a.elf', '-b', 'nrf52840-dk', '--method', 'uf2', '--port', cwd], { cwd });
  assert.match(copied.stderr, /skips all below/);
  assert.equal(copied.status, 2);
});
