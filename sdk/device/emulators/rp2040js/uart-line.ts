// The wire to the console's UART. Bytes come at its baud rate, whether the FIFO has room for them or not.
import type { RP2040, Simulator } from 'rp2040js';
import type { ConsoleLink, InputQueue } from './console-link.ts';

const UART1_BASE = 0x4003_8000;
const DATA = 0x00;
const RECEIVE_STATUS = 0x04;
const FLAGS = 0x18;
const OVERRUN = 1 << 3;
const RECEIVE_EMPTY = 1 << 4;
const RECEIVE_FULL = 1 << 6;
const BITS_PER_BYTE = 10;
/** So many looks at an empty FIFO, each soon after the last, show a program that does nothing else. */
const IDLE_LOOKS = 8;
const IDLE_LOOK_CYCLES = 150;

export class UartLine implements ConsoleLink {
  private readonly uart: RP2040['uart'][number];
  private readonly arrival: ReturnType<RP2040['clock']['createAlarm']>;
  private isSending = false;
  private hasOverrun = false;
  private looks = 0;
  private lastLook = 0;

  constructor(
    private readonly simulator: Simulator,
    base: number | undefined,
    private readonly input: InputQueue,
    onByte: (byte: number) => void,
  ) {
    this.uart = simulator.rp2040.uart[base === UART1_BASE ? 1 : 0];
    this.arrival = simulator.clock.createAlarm(() => this.arrive());
    this.uart.onByte = onByte;
    const { uart } = this;
    const [read, write] = [uart.readUint32.bind(uart), uart.writeUint32.bind(uart)];
    uart.readUint32 = (offset) => {
      if (offset === FLAGS) this.look();
      return offset === RECEIVE_STATUS ? (this.hasOverrun ? OVERRUN : 0) : read(offset);
    };
    uart.writeUint32 = (offset, value) => {
      if (offset === DATA) this.looks = 0;
      if (offset === RECEIVE_STATUS) this.hasOverrun = false;
      else write(offset, value);
    };
  }

  /** A byte takes ten thousand cycles, which are skipped for a program that only waits for it. */
  feed(): void {
    const { clock } = this.simulator;
    if (this.isSending && this.looks >= IDLE_LOOKS) clock.tick(clock.nanosToNextAlarm);
    else if (!this.isSending) this.sendNext();
  }

  private look(): void {
    const { cycles } = this.simulator.rp2040.core;
    const isWaiting = this.uart.flags & RECEIVE_EMPTY && cycles - this.lastLook < IDLE_LOOK_CYCLES;
    this.looks = isWaiting ? this.looks + 1 : 0;
    this.lastLook = cycles;
  }

  /** The host is taken to use the rate that the firmware has set, and to wait until it has set one. */
  private sendNext(): void {
    const { baudRate, enabled } = this.uart;
    this.isSending = !this.input.isEmpty && enabled && Number.isFinite(baudRate);
    if (this.isSending) this.arrival.schedule((BITS_PER_BYTE * 1e9) / baudRate);
  }

  private arrive(): void {
    const { flags, fifosEnabled } = this.uart;
    const isFull = fifosEnabled ? flags & RECEIVE_FULL : !(flags & RECEIVE_EMPTY);
    for (const byte of this.input.isEmpty ? [] : this.input.take(1)) {
      if (isFull) this.hasOverrun = true;
      else this.uart.feedByte(byte);
    }
    this.looks = 0;
    this.sendNext();
  }
}
