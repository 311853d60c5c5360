import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { type Image, imageOfElf } from '../../image/formats.ts';
import type { DmetalError } from '../../support/errors.ts';
import { ConsoleInput } from '../console/input.ts';
import { decoderFor } from '../console/wire.ts';
import type { Device, Listener } from '../device.ts';
import type { Line } from '../ports/line.ts';

/** The host's side of a protocol that puts an image into a device. */
export interface Programmer {
  /** Resolves once the device holds the image, verified. */
  write(image: Image): Promise<void>;
  /** Resets the device into the image that was written. What the line then holds unread is the firmware's. */
  start(): Promise<void>;
}

export class SerialDevice implements Device {
  private input: ConsoleInput | undefined;

  constructor(
    private readonly line: Line,
    private readonly programmer: Programmer,
    private readonly profile: Profile,
  ) {}

  load(elf: Elf): Promise<void> {
    return this.loadImage(imageOfElf(elf, 'the image'));
  }

  loadImage(image: Image): Promise<void> {
    this.stopListening();
    return this.programmer.write(image);
  }

  async restart(listener: Listener): Promise<void> {
    this.stopListening();
    await this.programmer.start();
    const input = new ConsoleInput((bytes) => this.line.write(bytes));
    const decoder = decoderFor(this.profile);
    this.input = input;
    this.line.listen({
      onData(bytes: Uint8Array): void {
        for (const event of decoder.decode(bytes)) input.notice(event);
        listener.onData(bytes);
      },
      onLost(error: DmetalError): void {
        input.end();
        listener.onLost(error);
      },
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    await this.input?.write(bytes);
  }

  close(): Promise<void> {
    this.stopListening();
    return this.line.close();
  }

  private stopListening(): void {
    this.input?.end();
    this.line.listen(undefined);
  }
}
