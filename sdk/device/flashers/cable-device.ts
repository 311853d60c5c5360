// A device whose console is its own USB port. Each reset takes the port away, and the firmware waits until it is open.
import type { Elf } from '../../image/elf.ts';
import { type Image, imageOfElf } from '../../image/formats.ts';
import { DmetalError } from '../../support/errors.ts';
import { deferred, within } from '../../support/waiting.ts';
import type { Device, Listener, Route } from '../device.ts';
import type { Line } from '../ports/line.ts';
import { isPortProblem } from '../ports/port-error.ts';
import type { Cable } from './cable.ts';

const LEAVE_MS = 5000;

export class CableDevice implements Device {
  private image: Image | undefined;
  /** The port of the start that is under way. Undefined while the firmware waits for it to be opened. */
  private connection: Promise<Line> | undefined;
  private listener: Listener | undefined;

  constructor(
    private readonly cable: Cable,
    private readonly route: Route,
  ) {}

  async load(elf: Elf): Promise<void> {
    this.image = imageOfElf(elf, 'the image');
    await this.writeImage(this.image);
  }

  async restart(listener: Listener): Promise<void> {
    const { image } = this;
    if (!image) throw new DmetalError('usage', 'the board has no image to start; load one first');
    // Where a break does not get through, or the firmware has gone to the ROM, writing the image starts it too.
    if (this.connection && !(await this.resetByBreak())) await this.writeImage(image);
    this.listener = listener;
    await this.connect(listener);
  }

  async write(bytes: Uint8Array): Promise<void> {
    await (await this.connection?.catch(() => undefined))?.write(bytes);
  }

  async close(): Promise<void> {
    this.cable.close();
    await (await this.takeLine())?.close();
  }

  private async writeImage(image: Image): Promise<void> {
    await (await this.takeLine())?.close();
    const { forceReset } = this.route;
    const heldIn = await this.cable.write(image).catch(async (error: unknown) => {
      if (!forceReset || !isPortProblem(error, 'unusable')) throw error;
      await forceReset();
      await (await this.cable.openPort()).close();
      return this.cable.write(image);
    });
    if (heldIn === 'folder')
      throw new DmetalError('environment', 'a plain folder has no board behind it; give its drive');
  }

  /** It goes on across a reset that the firmware causes. */
  private async connect(listener: Listener, lost?: Line): Promise<void> {
    this.connection = Promise.resolve(lost?.close()).then(() => this.cable.openPort());
    const line = await this.connection;
    const isCurrent = (): boolean => this.listener === listener;
    if (!isCurrent()) return;
    line.listen({
      onData: (bytes) => listener.onData(bytes),
      onLost: (error) => void this.connect(listener, line).catch(() => isCurrent() && listener.onLost(error)),
    });
  }

  /** Its listener hears no more. */
  private async takeLine(): Promise<Line | undefined> {
    const { connection } = this;
    this.connection = undefined;
    this.listener = undefined;
    const line = await connection?.catch(() => undefined);
    line?.listen(undefined);
    return line;
  }

  private async resetByBreak(): Promise<boolean> {
    const line = await this.takeLine();
    if (!line) return false;
    const left = deferred<true>();
    line.listen({ onData: () => {}, onLost: () => left.resolve(true) });
    // The board may leave before the break is confirmed.
    line.drive('break', true).catch(() => {});
    const hasLeft = await within(LEAVE_MS, left.promise);
    await line.close();
    return hasLeft ?? false;
  }
}
