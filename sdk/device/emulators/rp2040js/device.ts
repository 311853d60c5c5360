// A device on rp2040js, in this process.
import { GPIOPinState, type Logger, Simulator } from 'rp2040js';
import type { Profile } from '../../../board/profile.ts';
import { BOOT2_SIZE } from '../../../image/boot2.ts';
import type { Chunk, Elf } from '../../../image/elf.ts';
import { flatten } from '../../../image/formats.ts';
import { DmetalError, reasonOf } from '../../../support/errors.ts';
import type { EmulatedDevice, Listener, Pins, Snapshot } from '../../device.ts';
import { requireStart } from '../start-address.ts';
import { keepWatchdogState, repairChip } from './repairs.ts';

const FLASH_BASE = 0x1000_0000;
const FLASH_SIZE = 16 * 2 ** 20;
const PIN_COUNT = 30;
const RAM_BASE = 0x2000_0000;
const UART1_BASE = 0x4003_8000;
const RECEIVE_FULL = 1 << 6;
const HARD_FAULT = 3;
/** Between two slices the event loop turns, and the console moves both ways. */
const STEPS_PER_SLICE = 20_000;
const STEPS_PER_FEED = 1024;
const IDLE_MS = 5;
/** rp2040js only logs what raises a HardFault on the chip. */
const FAULT_MESSAGE = /invalid memory address|undefined address|not 32 bit aligned|Instruction at .* not implemented/;

export type Chip = Simulator['rp2040'];

/** Asked before each instruction whether a debugger holds the processor. */
type Holds = (chip: Chip) => boolean;

function levelOf(state: GPIOPinState): boolean | undefined {
  return state === GPIOPinState.High ? true : state === GPIOPinState.Low ? false : undefined;
}

/** rp2040js cannot reset its peripherals, so each start has a new chip, which takes over the RAM and the pins. */
export class Rp2040Device implements EmulatedDevice {
  private image: Chunk | undefined;
  private run: Rp2040Run | undefined;
  private previous: Rp2040Run | undefined;
  private readonly driven = new Map<number, boolean>();
  private readonly watchers = new Set<{ pin: number; onChange: (level: boolean | undefined) => void }>();

  readonly pins: Pins = {
    drive: (pin, high) => {
      this.driven.set(checkedPin(pin), high);
      this.run?.chip.gpio[pin].setInputValue(high);
    },
    level: (pin) => {
      checkedPin(pin);
      return this.run && levelOf(this.run.chip.gpio[pin].value);
    },
    watch: (pin, onChange) => {
      const watcher = { pin: checkedPin(pin), onChange };
      this.watchers.add(watcher);
      return () => this.watchers.delete(watcher);
    },
  };

  constructor(
    private readonly profile: Profile,
    private readonly holds?: Holds,
  ) {}

  async load(elf: Elf): Promise<void> {
    await this.halt();
    if (
      elf.chunks.some(({ address, bytes }) => address < FLASH_BASE || address + bytes.length > FLASH_BASE + FLASH_SIZE)
    ) {
      throw new DmetalError('usage', "the image is not in the RP2040's flash; correct the profile's 'memory.flash'");
    }
    requireStart(elf, this.profile);
    this.image = flatten(elf.chunks);
  }

  async restart(listener: Listener): Promise<void> {
    this.start(listener);
  }

  async snapshot(): Promise<Snapshot | undefined> {
    this.run?.end();
    // Where the firmware was when it reset says more than the first instruction of start-up.
    const run = this.run?.chip.core.cycles === 0 ? (this.previous ?? this.run) : this.run;
    return run && snapshotOf(run.chip);
  }

  private start(listener: Listener): Chip {
    if (!this.image) throw new DmetalError('usage', 'the board has no image to start; load one first');
    const before = this.run;
    before?.end();
    this.previous = before;
    const uartIndex = this.profile.console?.base === UART1_BASE ? 1 : 0;
    const onReset = (): void => keepWatchdogState(chip, this.start(listener));
    this.run = new Rp2040Run(this.image, uartIndex, listener, onReset, this.holds);
    const { chip } = this.run;
    if (before) chip.sram.set(before.chip.sram);
    for (const [pin, high] of this.driven) chip.gpio[pin].setInputValue(high);
    for (const [pin, gpio] of chip.gpio.entries()) {
      gpio.addListener((state, previous) => {
        if (levelOf(state) === levelOf(previous)) return;
        for (const watcher of this.watchers) if (watcher.pin === pin) watcher.onChange(levelOf(state));
      });
    }
    return chip;
  }

  async write(bytes: Uint8Array): Promise<void> {
    await this.run?.write(bytes);
  }

  async halt(): Promise<void> {
    this.run?.end();
  }

  close(): Promise<void> {
    return this.halt();
  }
}

function snapshotOf({ core, sram }: Chip): Snapshot {
  const registers = { pc: core.PC & ~1, returns: false, sp: core.SP, framePointer: core.registers[7], link: core.LR };
  return { registers, stack: { address: RAM_BASE, words: [...new Uint32Array(sram.buffer)] } };
}

function checkedPin(pin: number): number {
  if (Number.isInteger(pin) && pin >= 0 && pin < PIN_COUNT) return pin;
  throw new DmetalError('usage', `the RP2040 has no pin ${pin}; its pins are 0 to ${PIN_COUNT - 1}`);
}

/** The chip from one reset to the next. */
class Rp2040Run {
  private readonly simulator = new Simulator();
  readonly chip: Chip = this.simulator.rp2040;
  private readonly uart: Chip['uart'][number];
  private readonly output: number[] = [];
  private readonly input: { bytes: Uint8Array; taken: () => void }[] = [];
  private faulted = false;
  private wantsReset = false;
  private closed = false;

  constructor(
    image: Chunk,
    uartIndex: number,
    private readonly listener: Listener,
    private readonly onResetRequest: () => void,
    private readonly holds: Holds | undefined,
  ) {
    const { chip } = this;
    chip.flash.set(image.bytes, image.address - FLASH_BASE);
    chip.logger = this.faultDetector();
    chip.onBreak = () => {
      this.faulted = true;
    };
    repairChip(this.simulator, () => {
      this.wantsReset = true;
    });
    this.uart = chip.uart[uartIndex];
    this.uart.onByte = (byte) => this.output.push(byte);
    // There is no boot ROM to run the second-stage loader, so this does what the loader would.
    chip.core.VTOR = image.address + BOOT2_SIZE;
    chip.core.reset();
    setImmediate(this.runSlice);
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.closed) await new Promise<void>((taken) => this.input.push({ bytes, taken }));
  }

  end(): void {
    this.closed = true;
    // The state machines run on timers of their own, which would keep the process alive.
    for (const pio of this.chip.pio) pio.stop();
    for (const { taken } of this.input.splice(0)) taken();
  }

  private faultDetector(): Logger {
    const inspect = (_component: string, message: string): void => {
      if (FAULT_MESSAGE.test(message)) this.faulted = true;
    };
    return { debug: () => {}, info: () => {}, warn: inspect, error: inspect };
  }

  private readonly runSlice = (): void => {
    if (this.closed) return;
    let state: 'running' | 'idle' | 'lockedUp';
    try {
      state = this.execute();
    } catch (error) {
      this.listener.onLost(new DmetalError('environment', `the RP2040 emulator failed: ${reasonOf(error)}`));
      return;
    }
    if (this.output.length > 0) this.listener.onData(Uint8Array.from(this.output.splice(0)));
    if (this.closed) return;
    if (this.wantsReset) this.onResetRequest();
    else if (state === 'lockedUp') this.listener.onCrash('lockup: a fault could not be handled');
    else if (state === 'idle') setTimeout(this.runSlice, IDLE_MS);
    else setImmediate(this.runSlice);
  };

  private canFeedUart(): boolean {
    return this.input.length > 0 && !(this.uart.flags & RECEIVE_FULL);
  }

  private feedUart(): void {
    while (this.canFeedUart()) {
      const [next] = this.input;
      if (next.bytes.length > 0) this.uart.feedByte(next.bytes[0]);
      next.bytes = next.bytes.subarray(1);
      if (next.bytes.length === 0) this.input.shift()?.taken();
    }
  }

  private execute(): 'running' | 'idle' | 'lockedUp' {
    const { clock } = this.simulator;
    const { core } = this.chip;
    for (let step = 0; step < STEPS_PER_SLICE && !this.wantsReset; step++) {
      if (step % STEPS_PER_FEED === 0) this.feedUart();
      // rp2040js does not wake a sleeping core for SysTick by itself, nor for what was pending before the `wfi`.
      if (core.waiting && core.checkForInterrupts()) core.waiting = false;
      if (core.waiting) {
        const sleep = clock.nanosToNextAlarm;
        clock.tick(sleep);
        if (sleep === 0 && !core.interruptsUpdated && !this.canFeedUart()) return 'idle';
        continue;
      }
      if (this.holds?.(this.chip)) return 'idle';
      const address = core.PC;
      clock.tick((core.executeInstruction() * 1e9) / this.chip.clkSys);
      if (!this.faulted) continue;
      if (core.IPSR === HARD_FAULT) return 'lockedUp';
      core.PC = address;
      core.exceptionEntry(HARD_FAULT);
      // After a stack overflow the frame cannot be pushed either, but the handler still runs.
      this.faulted = false;
    }
    return 'running';
  }
}
