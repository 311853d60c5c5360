// The USB cable of the emulated chip: transfers, one after another, and the checks that a real bus would make.
import type { RP2040 } from 'rp2040js';
import { afterWrite } from './repairs.ts';

const ADDRESS = 0x00;
const FRAME_NUMBER = 0x48;
const SIE_CONTROL = 0x4c;
const INTERRUPT_ENABLE = 0x90;
const PULL_UP = 1 << 16;
const FRAME_EVENT = 1 << 17;
const BUFFER_CONTROLS = 0x80;
const BUFFERS = 0x100;
const AVAILABLE = 1 << 10;
const STALL = 1 << 11;
const DATA1 = 1 << 13;
const TO_HOST = 0x80;
const PACKET_SIZE = 64;
/** Of a packet. The pauses of a real host, and its frames, are cut as short, since each would take real time. */
const STEP_NANOS = 50_000;

/** What rp2040js keeps private. */
interface Internals {
  intRaw: number;
  readonly intEnable: number;
  readonly resetAlarm: { schedule(nanos: number): void };
  checkInterrupts(): void;
}

export interface ControlRequest {
  readonly type: number;
  readonly request: number;
  readonly value?: number;
  readonly index?: number;
  /** What is sent, or how many bytes are asked for. */
  readonly data?: Uint8Array | number;
}

interface Transfer extends ControlRequest {
  readonly received: number[];
  /** The reply is undefined when the device stalls. */
  readonly onEnd: (reply: Uint8Array | undefined) => void;
}

export interface BusListener {
  /** The device has connected, and has taken the reset of the bus. */
  onReset(): void;
  onData(bytes: Uint8Array): void;
}

export class UsbBus {
  /** The device must answer to it. */
  address = 0;
  private readonly usb: RP2040['usbCtrl'];
  private readonly internals: Internals;
  private readonly transfers: Transfer[] = [];
  /** By the offset of an endpoint's buffer control, whether DATA1 is due. */
  private readonly toggles = new Map<number, boolean>();
  private readonly wantsInput = new Set<number>();
  private isConnected = false;
  private connection = 0;

  constructor(
    private readonly chip: RP2040,
    listener: BusListener,
  ) {
    const usb = chip.usbCtrl;
    this.usb = usb;
    this.internals = usb as unknown as Internals;
    usb.onResetReceived = () => listener.onReset();
    usb.onEndpointWrite = (endpoint, bytes) => (endpoint === 0 ? this.takeReply(bytes) : listener.onData(bytes));
    usb.onEndpointRead = (endpoint) => (endpoint === 0 ? this.sendControlData() : this.wantsInput.add(endpoint));
    afterWrite(usb, SIE_CONTROL, (value) => value & PULL_UP && this.connect());
    this.delayPackets();
    this.countFrames();
  }

  disconnect(): void {
    this.isConnected = false;
    this.connection++;
    this.address = 0;
    this.transfers.length = 0;
    this.toggles.clear();
    this.wantsInput.clear();
  }

  control(request: ControlRequest, onEnd: Transfer['onEnd'] = () => {}): void {
    if (this.transfers.push({ ...request, received: [], onEnd }) === 1) this.later(() => this.sendSetup());
  }

  /** Sends one packet if the endpoint has room for it. */
  offer(endpoint: number, take: (most: number) => Uint8Array): void {
    if (this.wantsInput.delete(endpoint)) this.usb.endpointReadDone(endpoint, take(PACKET_SIZE), STEP_NANOS / 1000);
  }

  private later(step: () => void): void {
    const { connection } = this;
    this.chip.clock.createAlarm(() => connection === this.connection && step()).schedule(STEP_NANOS);
  }

  private connect(): void {
    if (!this.isConnected) this.internals.resetAlarm.schedule(STEP_NANOS);
    this.isConnected = true;
  }

  /** A device with another address does not hear it. */
  private sendSetup(): void {
    const [{ type, request, value = 0, index = 0, data = 0 }] = this.transfers;
    const packet = Buffer.from([type, request, 0, 0, 0, 0, 0, 0]);
    const words = [value, index, typeof data === 'number' ? data : data.length];
    for (const [place, word] of words.entries()) packet.writeUInt16LE(word, 2 + 2 * place);
    this.toggles.set(BUFFER_CONTROLS, true).set(BUFFER_CONTROLS + 4, true);
    if (this.usb.readUint32(ADDRESS) === this.address) this.usb.sendSetupPacket(packet);
  }

  private takeReply(bytes: Uint8Array): void {
    const [transfer] = this.transfers;
    if (transfer && transfer.type & TO_HOST) transfer.received.push(...bytes);
    else if (transfer) this.end(bytes);
  }

  /** After a reply, the empty packet that ends the transfer. */
  private sendControlData(): void {
    const [transfer] = this.transfers;
    if (!transfer) return;
    this.usb.endpointReadDone(0, transfer.data instanceof Uint8Array ? transfer.data : new Uint8Array());
    if (transfer.type & TO_HOST) this.end(Uint8Array.from(transfer.received));
  }

  private end(reply: Uint8Array | undefined): void {
    const ended = this.transfers.shift();
    if (this.transfers.length > 0) this.later(() => this.sendSetup());
    ended?.onEnd(reply);
  }

  /** rp2040js takes a packet the moment that it is there, and looks at neither its toggle nor a stall. */
  private delayPackets(): void {
    const update = this.usb.DPRAMUpdated.bind(this.usb);
    this.usb.DPRAMUpdated = (offset, value) => {
      if (offset < BUFFER_CONTROLS || offset >= BUFFERS) return;
      if (offset === BUFFER_CONTROLS && value & STALL) this.end(undefined);
      if (!(value & AVAILABLE)) return;
      const isData1 = (value & DATA1) !== 0;
      if (isData1 !== (this.toggles.get(offset) ?? false)) return;
      this.toggles.set(offset, !isData1);
      this.later(() => update(offset, value));
    };
  }

  /** Frames are sent only while the firmware listens for them, so that an idle chip stays idle. */
  private countFrames(): void {
    const { usb, internals } = this;
    const read = usb.readUint32.bind(usb);
    const signal = (isNew: boolean): void => {
      internals.intRaw = (internals.intRaw & ~FRAME_EVENT) | (isNew ? FRAME_EVENT : 0);
      internals.checkInterrupts();
    };
    const frame = this.chip.clock.createAlarm(() => signal(true));
    const awaitFrame = (): unknown => internals.intEnable & FRAME_EVENT && frame.schedule(STEP_NANOS / 10);
    afterWrite(usb, INTERRUPT_ENABLE, awaitFrame);
    usb.readUint32 = (offset) => {
      if (offset !== FRAME_NUMBER) return read(offset);
      signal(false);
      awaitFrame();
      return Math.ceil(this.chip.clock.nanos / STEP_NANOS) & 0x7ff;
    };
  }
}
