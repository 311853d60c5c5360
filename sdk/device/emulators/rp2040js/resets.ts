// The resets that leave the rest of the chip alone: of the core, and of single peripherals. rp2040js has neither.
import { FIFO, type RP2040 } from 'rp2040js';
import { afterWrite } from './repairs.ts';

const RESETS_BASE = 0x4000_c000;
const TIMER_BASE = 0x4005_4000;
const TIMER_ARMED = 0x20;
const PWM_ENABLE = 0xa0;
const SYSTICK_CONTROL = 0x10;
const MPU_CONTROL = 0xd94;
/** The input's level comes from outside. */
const PIN_SETTINGS = ['ctrl', 'padValue', 'irqEnableMask', 'irqForceMask', 'irqStatus'];

/** A peripheral with a bit in RESETS. */
interface Block {
  readonly bit: number;
  readonly interrupts: readonly number[];
  /** Their plain fields and FIFOs are its state. */
  readonly parts: readonly object[];
  /** Ends what it has under way. */
  readonly stop?: () => void;
}

/** Returns the function that gives these fields the values that they have now. */
function remember(part: object, keys = Object.keys(part)): () => void {
  const fields = Object.entries(part).filter(([key]) => keys.includes(key));
  const plain = Object.fromEntries(fields.filter(([, value]) => ['number', 'boolean'].includes(typeof value)));
  return () => {
    Object.assign(part, plain);
    for (const [, value] of fields) if (value instanceof FIFO) value.reset();
  };
}

function blocksOf(chip: RP2040, onUsbReset: () => void): Block[] {
  const { adc, dma, i2c, pio, pwm, spi, uart, usbCtrl } = chip;
  const timer = chip.findPeripheral(TIMER_BASE);
  const stopDma = (): void => {
    for (const channel of dma.channels) channel.abort();
  };
  const stopPwm = (): void => {
    pwm.writeUint32(PWM_ENABLE, 0);
    pwm.reset();
  };
  const pairs = [0, 1].flatMap((unit): Block[] => [
    { bit: 3 + unit, interrupts: [23 + unit], parts: [i2c[unit]] },
    {
      bit: 10 + unit,
      interrupts: [7 + 2 * unit, 8 + 2 * unit],
      parts: [pio[unit], ...pio[unit].machines],
      stop: () => pio[unit].stop(),
    },
    { bit: 16 + unit, interrupts: [18 + unit], parts: [spi[unit]] },
    { bit: 22 + unit, interrupts: [20 + unit], parts: [uart[unit]] },
  ]);
  return [
    ...pairs,
    { bit: 0, interrupts: [22], parts: [adc] },
    { bit: 2, interrupts: [11, 12], parts: [dma, ...dma.channels], stop: stopDma },
    { bit: 5, interrupts: [13], parts: [], stop: pinsReset(chip) },
    { bit: 14, interrupts: [4], parts: [pwm], stop: stopPwm },
    { bit: 21, interrupts: [0, 1, 2, 3], parts: [timer], stop: () => timer.writeUint32Atomic(TIMER_ARMED, 0xf, 0) },
    { bit: 24, interrupts: [5], parts: [usbCtrl], stop: onUsbReset },
  ];
}

function pinsReset({ gpio }: RP2040): () => void {
  const restores = gpio.map((pin) => remember(pin, PIN_SETTINGS));
  return () => {
    for (const restore of restores) restore();
    for (const pin of gpio) pin.checkForUpdates();
  };
}

/** The chip must be new. */
export function obeyResetsRegister(chip: RP2040, onUsbReset: () => void): void {
  const blocks = blocksOf(chip, onUsbReset).map((block) => ({
    ...block,
    restores: block.parts.map((part) => remember(part)),
  }));
  let held = 0;
  afterWrite(chip.findPeripheral(RESETS_BASE), 0, (value) => {
    for (const { stop, restores, interrupts } of blocks.filter(({ bit }) => value & ~held & (1 << bit))) {
      stop?.();
      for (const restore of restores) restore();
      for (const line of interrupts) chip.setInterrupt(line, false);
    }
    held = value;
  });
}

/** The chip must be new. Returns what SYSRESETREQ does. */
export function coreResetOf({ core, ppb }: RP2040): () => void {
  const restore = remember(core);
  const priorities = [...core.interruptPriorities];
  return () => {
    ppb.writeUint32(SYSTICK_CONTROL, 0);
    ppb.writeUint32(MPU_CONTROL, 0);
    const { cycles, pendingInterrupts } = core;
    restore();
    // The peripherals keep their lines raised.
    Object.assign(core, { cycles, pendingInterrupts, interruptPriorities: [...priorities] });
  };
}
