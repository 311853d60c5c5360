// A device on rp2040js, in this process.
import { GPIOPinState, type Logger, Simulator } from 'rp2040js';
import { usesUsbConsole } from '../../../board/console.ts';
import type { Profile } from '../../../board/profile.ts';
import type { Elf } from '../../../image/elf.ts';
import { flatten } from '../../../image/formats.ts';
import { DmetalError, reasonOf } from '../../../support/errors.ts';
import type { EmulatedDevice, Listener, Pins, Snapshot } from '../../device.ts';
import { requireStart } from '../start-address.ts';
import { type ConsoleLink, InputQueue } from './console-link.ts';
import { FLASH_BASE, FLASH_SIZE, Flash } from './flash.ts';
import { keepWatchdogState, nmiRoutingOf, type Reset, repairChip } from './repairs.ts';
import { coreResetOf, obeyResetsRegister } from './resets.ts';
import { RAM_BASE, Rom } from './rom.ts';
import { UartLine } from './uart-line.ts';
import { UsbHost, type UsbPort, type UsbSocket } from './usb-host.ts';

const PIN_COUNT = 30;
const HARD_FAULT = 3;
/** Between two slices the event loop turns, and the console moves both ways. */
const STEPS_PER_SLICE = 20_000;
const STEPS_PER_FEED = 64;
const IDLE_MS = 5;
/** rp2040js only logs what raises a HardFault on the chip. */
const FAULT_MESSAGE = /invalid memory address|undefined address|not 32 bit aligned|Instruction at .* not implemented/;

export type Chip = Simulator['rp2040'];

/** Asked before each instruction whether a debugger holds the processor. */
type Holds = (chip: Chip) => boolean;

function levelOf(state: GPIOPinState): boolean | undefined {
  return state === GPIOPinState.High ? true : state === GPIOPinState.Low ? false : undefined;
}

/** Each reset of the whole chip makes a new one, which takes over the flash, the RAM and the pins. */
export class Rp2040Device implements EmulatedDevice {
  private flash: Flash | undefined;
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
    private readonly socket?: UsbSocket,
  ) {}

  async load(elf: Pick<Elf, 'chunks'>): Promise<void> {
    await this.halt();
    if (
      elf.chunks.some(({ address, bytes }) => address < FLASH_BASE || address + bytes.length > FLASH_BASE + FLASH_SIZE)
    ) {
      throw new DmetalError('usage', "the image is not in the RP2040's flash; correct the profile's 'memory.flash'");
    }
    requireStart(elf, this.profile);
    this.flash = new Flash(flatten(elf.chunks));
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
    const { profile, flash, holds } = this;
    if (!flash) throw new DmetalError('usage', 'the board has no image to start; load one first');
    const before = this.run;
    before?.end();
    this.previous = before;
    const socket = this.socket ?? terminalFor(listener, profile.console?.baud);
    const onChipReset = (): void => keepWatchdogState(chip, this.start(listener));
    this.run = new Rp2040Run({ profile, flash, ram: before?.chip.sram, listener, socket, holds, onChipReset });
    const { chip } = this.run;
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

interface RunSettings {
  readonly profile: Profile;
  readonly flash: Flash;
  readonly ram: Uint8Array | undefined;
  readonly listener: Listener;
  readonly socket: UsbSocket;
  readonly holds: Holds | undefined;
  readonly onChipReset: () => void;
}

/** The chip from one reset of all of it to the next. */
class Rp2040Run {
  private readonly simulator = new Simulator();
  readonly chip: Chip = this.simulator.rp2040;
  private readonly output: number[] = [];
  private readonly input = new InputQueue();
  private readonly resetCore = coreResetOf(this.chip);
  private readonly routeNmi = nmiRoutingOf(this.chip);
  private readonly rom: Rom;
  private readonly link: ConsoleLink;
  private usb: UsbHost | undefined;
  private faulted = false;
  /** What ends the slice. A reset of the core is also how a run begins. */
  private request: Reset | 'usbBoot' | undefined = 'core';
  /** A debugger first sees the program itself. */
  private isInSecondStage = true;
  private closed = false;

  constructor(private readonly settings: RunSettings) {
    const { chip } = this;
    settings.flash.fit(chip);
    if (settings.ram) chip.sram.set(settings.ram);
    chip.logger = this.faultDetector();
    this.rom = new Rom(chip, settings.flash, () => {
      this.request = 'usbBoot';
    });
    chip.onBreak = () => {
      if (!this.rom.call(chip.core.PC - 2)) this.faulted = true;
    };
    repairChip(this.simulator, (reset) => {
      this.request = reset;
    });
    obeyResetsRegister(chip, () => this.usb?.unplug());
    this.link = this.connectConsole();
    setImmediate(this.runSlice);
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.closed) await this.input.add(bytes);
  }

  end(): void {
    if (!this.closed) this.usb?.unplug();
    this.closed = true;
    // The state machines run on timers of their own, which would keep the process alive.
    for (const pio of this.chip.pio) pio.stop();
    this.input.drop();
  }

  private connectConsole(): ConsoleLink {
    const { simulator, input, output } = this;
    const { profile, socket } = this.settings;
    if (!usesUsbConsole(profile))
      return new UartLine(simulator, profile.console?.base, input, (byte) => output.push(byte));
    this.usb = new UsbHost(this.chip, input, (bytes) => output.push(...bytes), socket);
    return this.usb;
  }

  private faultDetector(): Logger {
    const inspect = (_component: string, message: string): void => {
      if (FAULT_MESSAGE.test(message)) this.faulted = true;
    };
    return { debug: () => {}, info: () => {}, warn: inspect, error: inspect };
  }

  private readonly runSlice = (): void => {
    if (this.closed) return;
    const { listener, socket, onChipReset } = this.settings;
    let state: 'running' | 'idle' | 'lockedUp';
    try {
      if (this.request === 'core') this.boot();
      state = this.execute();
    } catch (error) {
      listener.onLost(new DmetalError('environment', `the RP2040 emulator failed: ${reasonOf(error)}`));
      return;
    }
    if (this.output.length > 0) listener.onData(Uint8Array.from(this.output.splice(0)));
    if (this.closed) return;
    if (this.request === 'chip') onChipReset();
    else if (this.request === 'usbBoot') {
      this.end();
      socket.onDrive();
    } else if (state === 'lockedUp') listener.onCrash('lockup: a fault could not be handled');
    else if (state === 'idle') setTimeout(this.runSlice, IDLE_MS);
    else setImmediate(this.runSlice);
  };

  private boot(): void {
    this.resetCore();
    this.isInSecondStage = true;
    this.request = this.rom.boot() ? undefined : 'usbBoot';
  }

  private execute(): 'running' | 'idle' | 'lockedUp' {
    const { clock } = this.simulator;
    const { core } = this.chip;
    const { holds } = this.settings;
    for (let step = 0; step < STEPS_PER_SLICE && this.request === undefined; step++) {
      if (step % STEPS_PER_FEED === 0 || core.waiting) this.link.feed();
      this.routeNmi();
      // rp2040js does not wake a sleeping core for SysTick by itself, nor for what was pending before the `wfi`.
      if (core.waiting && core.checkForInterrupts()) core.waiting = false;
      if (core.waiting) {
        const sleep = clock.nanosToNextAlarm;
        clock.tick(sleep);
        if (sleep === 0 && !core.interruptsUpdated) return 'idle';
        continue;
      }
      const address = core.PC;
      const isInFlash = address >= FLASH_BASE && address < RAM_BASE;
      if (isInFlash) this.isInSecondStage = false;
      if (!this.isInSecondStage && holds?.(this.chip)) return 'idle';
      if (isInFlash && !this.rom.isFlashMapped) return 'lockedUp';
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

/** A terminal that opens the port whenever it is there. */
function terminalFor(listener: Listener, baud = 0): UsbSocket {
  return {
    onPort(port: UsbPort): void {
      port.setBaud(baud);
      port.setDtr(true);
    },
    onUnplugged: () => {},
    onDrive: () => listener.onCrash('the boot ROM waits for an image: it was asked to, or found no valid second stage'),
  };
}
