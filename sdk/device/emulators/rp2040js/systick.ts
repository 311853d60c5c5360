// SysTick as the ARMv6-M manual has it (B3.3), in place of the model of rp2040js, which fires on a cleared counter.
import type { RP2040 } from 'rp2040js';

const CONTROL = 0x10;
const RELOAD = 0x14;
const CURRENT = 0x18;

const ENABLED = 1 << 0;
const INTERRUPTS = 1 << 1;
const PROCESSOR_CLOCK = 1 << 2;
const COUNTED = 1 << 16;
const COUNTER_MASK = 0xff_ffff;
/** The RP2040's other source is the watchdog's tick. */
const REFERENCE_HERTZ = 1e6;
/** Of a count. The clock is a sum of fractions, and may fall just short of a count's time. */
const ROUNDING = 1e-3;

export function replaceSysTick(chip: RP2040): void {
  const timer = new SysTick(chip);
  const { ppb } = chip;
  const [read, write] = [ppb.readUint32.bind(ppb), ppb.writeUint32.bind(ppb)];
  const isOwn = (offset: number): boolean => offset === CONTROL || offset === RELOAD || offset === CURRENT;
  ppb.readUint32 = (offset) => (isOwn(offset) ? timer.read(offset) : read(offset));
  ppb.writeUint32 = (offset, value) => (isOwn(offset) ? timer.write(offset, value) : write(offset, value));
}

/** The counter is brought up to date only when it is looked at, or when it is due to interrupt. */
class SysTick {
  private control = 0;
  private reload = 0;
  private current = 0;
  private hasCounted = false;
  /** When the counter took its current value. */
  private since = 0;
  private nanosPerCount = 1;
  private readonly alarm: ReturnType<RP2040['clock']['createAlarm']>;

  constructor(private readonly chip: RP2040) {
    const update = (): void => {
      this.catchUp();
      this.plan();
    };
    this.alarm = chip.clock.createAlarm(update);
    chip.addClockListener(update);
  }

  read(offset: number): number {
    this.catchUp();
    if (offset !== CONTROL) return offset === RELOAD ? this.reload : this.current;
    const flag = this.hasCounted ? COUNTED : 0;
    this.hasCounted = false;
    return this.control | flag;
  }

  write(offset: number, value: number): void {
    this.catchUp();
    if (offset === CONTROL) this.control = value & (ENABLED | INTERRUPTS | PROCESSOR_CLOCK);
    else if (offset === RELOAD) this.reload = value & COUNTER_MASK;
    else [this.current, this.hasCounted] = [0, false];
    this.plan();
  }

  /** Only the step from 1 to 0 counts. From 0 the next count loads the reload value, and one of 0 keeps it there. */
  private get countsToZero(): number {
    return this.current || (this.reload === 0 ? Infinity : this.reload + 1);
  }

  private catchUp(): void {
    const now = this.chip.clock.nanos;
    if (!(this.control & ENABLED)) this.since = now;
    const counts = Math.floor((now - this.since) / this.nanosPerCount + ROUNDING);
    if (counts <= 0) return;
    this.since += counts * this.nanosPerCount;
    if (counts >= this.countsToZero) this.reachZero();
    const period = this.reload + 1;
    this.current =
      counts <= this.current ? this.current - counts : (period - ((counts - this.current) % period)) % period;
  }

  private reachZero(): void {
    this.hasCounted = true;
    if (!(this.control & INTERRUPTS)) return;
    this.chip.core.pendingSystick = true;
    this.chip.core.interruptsUpdated = true;
  }

  private plan(): void {
    const { control, countsToZero, chip } = this;
    this.nanosPerCount = 1e9 / (control & PROCESSOR_CLOCK ? chip.clkSys : REFERENCE_HERTZ);
    this.alarm.cancel();
    if (control & ENABLED && control & INTERRUPTS && countsToZero !== Infinity) {
      this.alarm.schedule(this.since + countsToZero * this.nanosPerCount - chip.clock.nanos);
    }
  }
}
