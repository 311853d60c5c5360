// A computer at the other end of the USB cable. It enumerates a serial port, and sets it up as a driver would.
import type { RP2040 } from 'rp2040js';
import type { ConsoleLink, InputQueue } from './console-link.ts';
import { type ControlRequest, UsbBus } from './usb-bus.ts';

const DEVICE_ADDRESS = 7;
const Descriptor = { device: 1, configuration: 2, endpoint: 5, qualifier: 6 } as const;
const BULK = 2;
const TO_HOST = 0x80;
const TO_CLASS = 0x21;

/** What a program on the computer can do with the port, beside reading and writing. */
export interface UsbPort {
  /** `vendor:product`, in lower-case hexadecimal. */
  readonly id: string;
  setBaud(baud: number): void;
  setDtr(on: boolean): void;
  sendBreak(): void;
}

/** Hears what comes and goes on the cable. */
export interface UsbSocket {
  onPort(port: UsbPort): void;
  /** The port is gone, if there was one. */
  onUnplugged(): void;
  /** The ROM shows its drive, and the chip runs nothing until it has an image. */
  onDrive(): void;
}

function descriptorRequest(type: number, length: number): ControlRequest {
  return { type: TO_HOST, request: 6, value: type << 8, data: length };
}

function inputEndpointOf(configuration: Uint8Array): number | undefined {
  for (let at = 0; at < configuration.length && configuration[at] > 0; at += configuration[at]) {
    const [, type, address, transfer] = configuration.subarray(at);
    if (type === Descriptor.endpoint && transfer === BULK && address < TO_HOST) return address;
  }
  return undefined;
}

export class UsbHost implements ConsoleLink {
  private readonly bus: UsbBus;
  private inputEndpoint: number | undefined;

  constructor(
    chip: RP2040,
    private readonly input: InputQueue,
    onData: (bytes: Uint8Array) => void,
    private readonly socket: UsbSocket,
  ) {
    this.bus = new UsbBus(chip, { onData, onReset: () => this.enumerate() });
  }

  feed(): void {
    const { input, inputEndpoint } = this;
    if (inputEndpoint !== undefined && !input.isEmpty) this.bus.offer(inputEndpoint, (most) => input.take(most));
  }

  unplug(): void {
    this.bus.disconnect();
    this.inputEndpoint = undefined;
    this.socket.onUnplugged();
  }

  private enumerate(): void {
    const { bus } = this;
    bus.control({ type: 0, request: 5, value: DEVICE_ADDRESS }, () => {
      bus.address = DEVICE_ADDRESS;
    });
    // A full-speed device must refuse this one.
    bus.control(descriptorRequest(Descriptor.qualifier, 10));
    bus.control(descriptorRequest(Descriptor.device, 64), (device) =>
      bus.control(descriptorRequest(Descriptor.configuration, 255), (configuration) => {
        if (device && configuration) this.configure(Buffer.from(device), configuration);
      }),
    );
  }

  private configure(device: Buffer, configuration: Uint8Array): void {
    const id = [8, 10].map((offset) => device.readUInt16LE(offset).toString(16).padStart(4, '0')).join(':');
    this.bus.control({ type: 0, request: 9, value: 1 }, () => {
      this.inputEndpoint = inputEndpointOf(configuration);
      this.socket.onPort(this.portWith(id));
    });
  }

  private portWith(id: string): UsbPort {
    const { bus } = this;
    return {
      id,
      setBaud(baud: number): void {
        const coding = Buffer.from([0, 0, 0, 0, 0, 0, 8]);
        coding.writeUInt32LE(baud);
        bus.control({ type: TO_CLASS, request: 0x20, data: coding });
      },
      setDtr: (on) => bus.control({ type: TO_CLASS, request: 0x22, value: Number(on) }),
      sendBreak: () => bus.control({ type: TO_CLASS, request: 0x23, value: 0xffff }),
    };
  }
}
