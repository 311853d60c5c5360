// A device that takes its image by another way than its console, which only shows that the firmware has started.
import { usesRawConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';
import type { Image } from '../../image/formats.ts';
import { DmetalError } from '../../support/errors.ts';
import { consoleFormat, lastHostedStart, RECALL } from '../console/wire.ts';
import type { Device, Route } from '../device.ts';
import { Line } from '../ports/line.ts';
import { PortError } from '../ports/port-error.ts';
import { type Programmer, SerialDevice } from './serial-device.ts';

export interface SideChannel {
  write(image: Image): Promise<void>;
  /** A channel that has none starts the image whenever it writes it. */
  readonly reset?: () => Promise<void>;
}

/** False when it turns out not to exist, as a reset line on a port that has none. */
type WayToStart = () => Promise<unknown>;

/** A start that comes later than this would be followed by a second, from the next way. */
const START_MS = 3000;
const REPLUG_MS = 15_000;
/** Enough for a start that arrives in two pieces. */
const KEPT_BYTES = 16;

export async function openBesideConsole(
  port: string,
  profile: Profile,
  route: Route,
  channel: SideChannel,
): Promise<Device> {
  const line = await Line.open(port, consoleFormat(profile));
  return new SerialDevice(line, new SideProgrammer(line, profile, route, channel), profile);
}

class SideProgrammer implements Programmer {
  private image: Image | undefined;
  private isJustWritten = false;

  constructor(
    private readonly line: Line,
    private readonly profile: Profile,
    private readonly route: Route,
    private readonly channel: SideChannel,
  ) {}

  async write(image: Image): Promise<void> {
    // An open port asserts DTR and RTS, which may be what holds the board in reset.
    await this.line.drive(this.profile.flashing?.['reset-line'] ?? 'none', false);
    this.line.discard();
    await this.acrossReplug(this.channel.write(image));
    this.image = image;
    this.isJustWritten = true;
  }

  async start(): Promise<void> {
    const { image, line, profile } = this;
    if (!image) throw new DmetalError('usage', 'the board has no image to start; load one first');
    const { isJustWritten } = this;
    this.isJustWritten = false;
    if (usesRawConsole(profile)) return this.startUnheard(image, isJustWritten);
    const ways = this.waysToStart(image, isJustWritten);
    for (const way of ways) if ((await way()) !== false && (await this.hearStart())) return;
    const advice = `check that this is the port of its console, and that the board is a '${profile.name}'`;
    throw new PortError(line.port, 'unusable', `'${line.port}': the board has the image, but stays silent; ${advice}`);
  }

  /** Nothing on a raw console shows a start, so only a way that cannot fail in silence will do. */
  private async startUnheard(image: Image, isJustWritten: boolean): Promise<void> {
    const { reset } = this.channel;
    if (isJustWritten && !reset) return;
    this.line.discard();
    await this.acrossReplug(reset ? reset() : this.channel.write(image));
  }

  /** The quickest first. The firmware runs only once if the start that writing has caused is taken. */
  private waysToStart(image: Image, isJustWritten: boolean): WayToStart[] {
    const { line } = this;
    const [{ reset }, { forceReset }] = [this.channel, this.route];
    const afresh = (way: WayToStart): WayToStart => {
      return () => {
        line.discard();
        return way();
      };
    };
    const recall = afresh(async () => line.send(RECALL));
    const force = afresh(async () => forceReset !== undefined && this.acrossReplug(forceReset()));
    if (reset) return [...(isJustWritten ? [] : [recall]), afresh(reset), force];
    const pulse = (): Promise<boolean> => line.pulseReset(this.profile.flashing?.['reset-line'] ?? 'break');
    const rewrite = afresh(() => this.acrossReplug(this.channel.write(image)));
    return isJustWritten ? [async () => true, recall, pulse, force] : [recall, pulse, force, rewrite];
  }

  /** A debugger that restarts, or loses its power, takes its serial port along. */
  private async acrossReplug(work: Promise<void>): Promise<void> {
    await work;
    if (!this.line.isLost) return;
    this.line.discard();
    await this.line.reconnect(performance.now() + REPLUG_MS);
  }

  /** Leaves unread what the firmware has sent since it last started. */
  private async hearStart(): Promise<boolean> {
    const deadline = performance.now() + START_MS + 1000 * (this.profile.flashing?.['boot-time'] ?? 0);
    let heard = Buffer.alloc(0);
    do {
      const pieces: Uint8Array[] = [heard.subarray(-KEPT_BYTES)];
      for (let more = await this.line.receive(deadline); more; more = await this.line.receive(0)) pieces.push(more);
      heard = Buffer.concat(pieces);
      const start = lastHostedStart(heard);
      if (start === undefined) continue;
      this.line.unread(heard.subarray(start));
      return true;
    } while (performance.now() < deadline);
    return false;
  }
}
