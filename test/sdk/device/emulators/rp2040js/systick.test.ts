// The emulated SysTick, count by count, against section B3.3 of the ARMv6-M manual.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Simulator } from 'rp2040js';
import { repairChip } from '../../../../../sdk/device/emulators/rp2040js/repairs.ts';
import { runProgram } from '../../../../support/firmware.ts';

const [CONTROL, RELOAD, CURRENT] = [0xe000_e010, 0xe000_e014, 0xe000_e018];

/** The manual's rules, one clock at a time. */
class Reference {
  control = 0;
  reload = 0;
  current = 0;
  flag = 0;
  pending = false;

  clock(): void {
    if (!(this.control & 1)) return;
    if (this.current === 0) this.current = this.reload;
    else if (--this.current === 0) [this.flag, this.pending] = [1 << 16, this.pending || (this.control & 2) !== 0];
  }
}

const STEP = fc.tuple(fc.constantFrom('control', 'reload', 'current', 'wait', 'wait', 'look'), fc.nat(15));

test('any order of writes, reads and waits gives what the manual says', () => {
  const simulator = new Simulator();
  repairChip(simulator, () => assert.fail('no reset was asked for'));
  const { rp2040: chip, clock } = simulator;
  const model = new Reference();
  const agrees = fc.property(fc.array(STEP, { maxLength: 40, size: 'max' }), (steps) => {
    for (const [action, value] of steps) {
      if (action === 'control') {
        model.control = (value & 3) | 4;
        chip.writeUint32(CONTROL, model.control);
      } else if (action === 'reload') {
        model.reload = value % 6;
        chip.writeUint32(RELOAD, 0xff00_0000 + model.reload);
      } else if (action === 'current') {
        [model.current, model.flag] = [0, 0];
        chip.writeUint32(CURRENT, value);
      } else if (action === 'wait') {
        for (let count = 0; count < value; count++) model.clock();
        clock.tick((value * 1e9) / chip.clkSys);
      } else {
        const seen = [chip.core.pendingSystick, ...[CONTROL, RELOAD, CURRENT].map((at) => chip.readUint32(at))];
        assert.deepEqual(seen, [model.pending, model.control | model.flag, model.reload, model.current]);
        [model.flag, model.pending, chip.core.pendingSystick] = [0, false, false];
      }
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 300, endOnFailure: true });
});

test('the reference clock counts microseconds', () => {
  const simulator = new Simulator();
  repairChip(simulator, () => assert.fail('no reset was asked for'));
  simulator.rp2040.writeUint32(RELOAD, 999);
  simulator.rp2040.writeUint32(CONTROL, 1);
  simulator.clock.tick(100_000);
  assert.equal(simulator.rp2040.readUint32(CURRENT), 900);
});

test('clearing the counter before setting its reload value pends no tick', async () => {
  const { status } = await runProgram(`import dmetal.cpu, dmetal.mmio;
    int main()
    {
        maskInterrupts();
        writeRegister(${CURRENT}, 0);
        writeRegister(${RELOAD}, 0xFF_FFFF);
        writeRegister(${CONTROL}, 7);
        while (readRegister(${CURRENT}) - 1 > 0xFF_0000) {}
        return readRegister(0xE000_ED04) >> 26 & 1;
    }`);
  assert.equal(status, 0);
});
