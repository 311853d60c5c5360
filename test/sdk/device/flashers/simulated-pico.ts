// An emulated Pico on a desk. Its ROM's drive is a folder, and its firmware's serial port is served by RFC 2217.
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withChosenConsole } from '../../../../sdk/board/console.ts';
import type { Listener } from '../../../../sdk/device/device.ts';
import { Rp2040Device } from '../../../../sdk/device/emulators/rp2040js/device.ts';
import type { UsbPort, UsbSocket } from '../../../../sdk/device/emulators/rp2040js/usb-host.ts';
import type { PortInfo } from '../../../../sdk/device/ports/list.ts';
import {
  ANSWER,
  ComPort,
  encodeComPort,
  encodeData,
  Negotiator,
  SIGNAL_ON,
  TelnetDecoder,
} from '../../../../sdk/device/ports/telnet.ts';
import { decodeUf2, type Image } from '../../../../sdk/image/formats.ts';
import { loadProfile } from '../../../../sdk/index.ts';
import { folderWith } from '../../../support/files.ts';

const PROFILE = withChosenConsole(loadProfile('pico'), { console: 'usb' });

export class SimulatedPico implements UsbSocket, Listener {
  readonly drive = folderWith();
  port = '';
  imagesTaken = 0;
  /** As with a driver that cannot send one. */
  losesBreaks = false;
  private readonly device = new Rp2040Device(PROFILE, undefined, this);
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private readonly watch = setInterval(() => this.takeImage(), 20);
  private usb: UsbPort | undefined;
  private client: Socket | undefined;

  /** Its flash is blank, so it shows its drive. */
  static async plugIn(): Promise<SimulatedPico> {
    const pico = new SimulatedPico();
    await once(pico.server.listen(0, '127.0.0.1'), 'listening');
    pico.port = `rfc2217://127.0.0.1:${(pico.server.address() as AddressInfo).port}`;
    pico.onDrive();
    return pico;
  }

  readonly listPorts = async (): Promise<PortInfo[]> =>
    this.usb ? [{ path: this.port, usbId: this.usb.id, serialNumber: undefined, description: undefined }] : [];

  async awaitPort(): Promise<void> {
    while (!this.usb) await sleep(20);
  }

  async close(): Promise<void> {
    clearInterval(this.watch);
    this.server.close();
    await this.device.close();
  }

  onPort(port: UsbPort): void {
    this.usb = port;
  }

  onUnplugged(): void {
    this.usb = undefined;
    this.client?.end();
    this.client = undefined;
  }

  onDrive(): void {
    writeFileSync(join(this.drive, 'INFO_UF2.TXT'), 'UF2 Bootloader v3.0\nBoard-ID: RPI-RP2\n');
  }

  onData(bytes: Uint8Array): void {
    this.client?.write(encodeData(bytes));
  }

  onCrash(cause: string): never {
    throw new Error(cause);
  }

  onLost(error: Error): never {
    throw error;
  }

  /** The ROM restarts once it has every block. */
  private takeImage(): void {
    const path = join(this.drive, 'FIRMWARE.UF2');
    const image = existsSync(path) ? wholeImageIn(path) : undefined;
    if (!image) return;
    for (const name of ['INFO_UF2.TXT', 'FIRMWARE.UF2']) rmSync(join(this.drive, name));
    this.imagesTaken++;
    void this.device.load(image).then(() => this.device.restart(this));
  }

  private accept(socket: Socket): void {
    const { usb } = this;
    socket.on('error', () => {});
    if (!usb) {
      socket.resume().end('Device open failure: no such device\r\n');
      return;
    }
    this.client = socket;
    const decoder = new TelnetDecoder();
    const negotiator = new Negotiator((bytes) => socket.write(bytes));
    socket.on('data', (bytes: Buffer) => {
      for (const event of this.client === socket ? decoder.decode(bytes) : []) {
        if (event.kind === 'negotiation') negotiator.answer(event.verb, event.option);
        else if (event.kind === 'data') void this.device.write(event.bytes);
        else {
          this.obey(usb, event.command, Buffer.from(event.value));
          socket.write(encodeComPort(event.command + ANSWER, event.value));
        }
      }
    });
  }

  /** Opening a port sets its rate, and raises DTR. */
  private obey(usb: UsbPort, command: number, value: Buffer): void {
    if (command === ComPort.baud) {
      usb.setBaud(value.readUInt32BE());
      usb.setDtr(true);
    }
    if (command === ComPort.control && value[0] === SIGNAL_ON.break && !this.losesBreaks) usb.sendBreak();
  }
}

function wholeImageIn(path: string): Image | undefined {
  try {
    return decodeUf2(readFileSync(path), path, PROFILE['uf2-family']);
  } catch {
    return undefined;
  }
}
