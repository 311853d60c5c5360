// Mends what rp2040js does otherwise than the chip, or leaves to its user.
import type { RP2040, Simulator } from 'rp2040js';
import { replaceSysTick } from './systick.ts';

const RESET_CONTROL = 0xd0c;
const RESET_KEY = 0x05fa;
const RESET_REQUEST = 1 << 2;
const WATCHDOG_BASE = 0x4005_8000;
const WATCHDOG_TICK = 0x2c;
const TICK_CYCLES = 0x1ff;
const TIMER_BASE = 0x4005_4000;
const TIMER_COUNTS = [0x08, 0x0c, 0x24, 0x28];
const MPU = { control: 0xd94, base: 0xd9c, attributes: 0xda0 } as const;
/** The last of the blocks of 16 KiB, by which rp2040js finds a peripheral, before RAM. */
const BELOW_RAM = 0x1fff_c000;

type Peripheral = ReturnType<RP2040['findPeripheral']>;

/** The watchdog resets the chip, and SYSRESETREQ only the core. */
export type Reset = 'chip' | 'core';

export function afterWrite(peripheral: Peripheral, register: number, onWrite: (value: number) => unknown): void {
  const write = peripheral.writeUint32.bind(peripheral);
  peripheral.writeUint32 = (offset, value) => {
    write(offset, value);
    if (offset === register) onWrite(value);
  };
}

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
export function repairChip({ rp2040: chip, clock }: Simulator, onReset: (reset: Reset) => void): void {
  keepTimeMoving(clock);
  replaceSysTick(chip);
  wakeWithoutEntering(chip);
  enterAtEvenAddress(chip);
  countOnlyTicks(chip);
  faultBelowRamOnlyIfGuarded(chip);
  watchdogOf(chip).onWatchdogTrigger = () => onReset('chip');
  afterWrite(
    chip.ppb,
    RESET_CONTROL,
    (value) => value >>> 16 === RESET_KEY && value & RESET_REQUEST && onReset('core'),
  );
}

/** Returns the function that enters the NMI if an interrupt that is routed to it is raised. */
export function nmiRoutingOf({ core }: RP2040): () => void {
  const NMI = 2;
  return () => {
    if ((core.pendingInterrupts & core.interruptNMIMask) === 0 || core.IPSR === NMI) return;
    core.waiting = false;
    core.exceptionEntry(NMI);
  };
}

/** rp2040js leaves a vector's Thumb bit in the PC, so a `switch` in a handler reads its jump table one byte off. */
function enterAtEvenAddress({ core }: RP2040): void {
  const enter = core.exceptionEntry.bind(core);
  core.exceptionEntry = (exception) => {
    enter(exception);
    core.PC &= ~1;
  };
}

/** The timer stands still until the watchdog's tick has been given its period. */
function countOnlyTicks(chip: RP2040): void {
  const timer = chip.findPeripheral(TIMER_BASE);
  const read = timer.readUint32.bind(timer);
  let isTicking = false;
  afterWrite(chip.findPeripheral(WATCHDOG_BASE), WATCHDOG_TICK, (value) => {
    isTicking ||= (value & TICK_CYCLES) !== 0;
  });
  timer.readUint32 = (offset) => (!isTicking && TIMER_COUNTS.includes(offset) ? 0 : read(offset));
}

/** The datasheet promises no fault there, so it takes a region of the MPU that allows no access. */
function faultBelowRamOnlyIfGuarded(chip: RP2040): void {
  const key = BELOW_RAM >>> 12;
  const nothing: Peripheral = { readUint32: () => 0, writeUint32: () => {}, writeUint32Atomic: () => {} };
  let [base, isCovered] = [0, false];
  chip.peripherals[key] = nothing;
  afterWrite(chip.ppb, MPU.base, (value) => {
    base = value & ~0xff;
  });
  afterWrite(chip.ppb, MPU.attributes, (value) => {
    const [size, access] = [2 ** (((value >> 1) & 31) + 1), (value >> 24) & 7];
    isCovered ||= (value & 1) !== 0 && access === 0 && base <= BELOW_RAM && base + size > BELOW_RAM;
  });
  afterWrite(chip.ppb, MPU.control, (value) => {
    if (value & 1 && isCovered) delete chip.peripherals[key];
    else chip.peripherals[key] = nothing;
  });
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
