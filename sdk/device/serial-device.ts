// A board behind a serial port, local or remote.
import type { Profile } from '../board/profile.ts';
import type { Elf } from '../image/elf.ts';
import { type Image, imageOfElf } from '../image/formats.ts';
import { DmetalError } from '../support/errors.ts';
import { ConsoleInput } from './console/input.ts';
import { consoleFormat, WireDecoder } from './console/wire.ts';
import type { Board, Listener, Route } from './device.ts';
import type { Flasher } from './flashers/flasher.ts';
import { LoaderFlasher } from './flashers/loader/flasher.ts';
import { methodOf } from './flashers/placement.ts';
import { bootloaderFormat, Stm32Flasher } from './flashers/stm32.ts';
import { Line } from './ports/line.ts';

export function requireSerialMethod(profile: Profile, route: Route): 'dmetal' | 'stm32' {
  const method = methodOf(profile, route);
  if (method !== 'uf2') return method;
  throw new DmetalError('usage', "a UF2 drive has no console; use 'dmetal flash' and then 'dmetal monitor'");
}

export class PortBoard implements Board {
  private input: ConsoleInput | undefined;

  private constructor(
    private readonly line: Line,
    private readonly flasher: Flasher,
  ) {}

  static async open(profile: Profile, port: string, route: Route): Promise<PortBoard> {
    const isStm32 = requireSerialMethod(profile, route) === 'stm32';
    const line = await Line.open(port, isStm32 ? bootloaderFormat(profile) : consoleFormat(profile));
    return new PortBoard(line, new (isStm32 ? Stm32Flasher : LoaderFlasher)(line, profile, route));
  }

  load(elf: Elf): Promise<void> {
    return this.loadImage(imageOfElf(elf, 'the image'));
  }

  loadImage(image: Image): Promise<void> {
    this.stopListening();
    return this.flasher.write(image);
  }

  async restart(listener: Listener): Promise<void> {
    this.stopListening();
    await this.flasher.start();
    const input = new ConsoleInput((bytes) => this.line.write(bytes));
    const decoder = new WireDecoder();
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
