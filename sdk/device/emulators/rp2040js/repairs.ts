// Mends what rp2040js does otherwise than the chip, or leaves to its user.
import type { RP2040, Simulator } from 'rp2040js';
import { replaceSysTick } from './systick.ts';

const RESET_CONTROL = 0xd0c;
const RESET_KEY = 0x05fa;
const RESET_REQUEST = 1 << 2;
const WATCHDOG_BASE = 0x4005_8000;

/** rp2040js does not export the class. */
interface Watchdog {
  reason: number;
  readonly scratchData: Uint32Array;
  onWatchdogTrigger: () => void;
}

function watchdogOf(chip: RP2040): Watchdog {
  return chip.findPeripheral(WATCHDOG_BASE) as unknown as Watchdog;
}

/** `onReset` is called when the firmware asks for a reset, or lets its watchdog expire. */
export function repairChip({ rp2040: chip, clock }: Simulator, onReset: () => void): void {
  keepTimeMoving(clock);
  replaceSysTick(chip);
  wakeWithoutEntering(chip);
  watchdogOf(chip).onWatchdogTrigger = onReset;
  const write = chip.ppb.writeUint32.bind(chip.ppb);
  chip.ppb.writeUint32 = (offset, value) => {
    if (offset === RESET_CONTROL && value >>> 16 === RESET_KEY && value & RESET_REQUEST) onReset();
    else write(offset, value);
  };
}

/** What a reset by the firmware keeps, and the RUN pin does not. */
export function keepWatchdogState(before: RP2040, after: RP2040): void {
  const { reason, scratchData } = watchdogOf(before);
  watchdogOf(after).reason = reason;
  watchdogOf(after).scratchData.set(scratchData);
}

/** An alarm that sets itself again with no delay, as that of an endless DMA does, would never let a step end. */
function keepTimeMoving(clock: Simulator['clock']): void {
  const link = clock.linkAlarm.bind(clock);
  clock.linkAlarm = (nanos, alarm) => {
    const shortest = Math.max(1, 2 * Number.EPSILON * clock.nanos);
    return link(Math.max(nanos || 0, shortest), alarm);
  };
}

/** rp2040js enters the handler of a masked interrupt that ends a `wfi`. The chip only wakes. */
function wakeWithoutEntering({ core }: RP2040): void {
  const check = core.checkForInterrupts.bind(core);
  core.checkForInterrupts = () => {
    if (!core.waiting || !core.PM) return check();
    core.interruptsUpdated = false;
    return (core.pendingInterrupts & core.enabledInterrupts) !== 0 || core.pendingSystick || core.pendingPendSV;
  };
}
