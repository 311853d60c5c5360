// A board on its USB cable, which is a serial port while its firmware runs, and a drive while its ROM does.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Profile } from '../../board/profile.ts';
import type { Image } from '../../image/formats.ts';
import { DmetalError } from '../../support/errors.ts';
import { consoleFormat } from '../console/wire.ts';
import { Line } from '../ports/line.ts';
import { isOwnPort, listPorts, looksSerial } from '../ports/list.ts';
import { isPortProblem, PortError } from '../ports/port-error.ts';
import type { HeldIn } from './flasher.ts';
import { chooseDrive, copyToDrive, drivesOf } from './uf2.ts';

const TOUCH = { baud: 1200, parity: 'none' } as const;
/** A desktop may take several seconds to mount a drive. */
const APPEAR_MS = 20_000;
/** For a port that could not be opened: the board may have left while it was. */
const AFTER_FAILURE_MS = 5000;
const POLL_MS = 50;

/** Drives do not tell which port they were, so boards take turns in showing theirs. */
let lastTurn: Promise<unknown> = Promise.resolve();

async function ownPorts(profile: Profile): Promise<string[]> {
  return (await listPorts()).filter((port) => isOwnPort(port, profile)).map(({ path }) => path);
}

/** The board's drive, or else the port of its firmware. */
export async function findOnCable(profile: Profile): Promise<string> {
  const ports = drivesOf(profile).length > 0 ? [] : await ownPorts(profile);
  if (ports.length === 0) return chooseDrive(profile);
  if (ports.length === 1) return ports[0];
  throw new DmetalError('environment', `several boards fit; give one of these as --port:\n  ${ports.join('\n  ')}`);
}

export class Cable {
  /** The name of its serial port, once that is known. */
  private port: string | undefined;
  /** Those of other boards. */
  private otherPorts: readonly string[] = [];
  private isClosed = false;

  /** `place` is its serial port or its drive. */
  constructor(
    private readonly profile: Profile,
    private readonly place: string,
  ) {
    this.port = looksSerial(place) ? place : undefined;
  }

  /** The board then starts the image. The port must not be open. */
  write(image: Image): Promise<HeldIn> {
    const turn = lastTurn.then(async () => {
      const drive = this.port === undefined ? this.place : await this.callRom(this.port);
      this.otherPorts = await ownPorts(this.profile);
      return copyToDrive(image, this.profile, drive);
    });
    lastTurn = turn.catch(() => {});
    return turn;
  }

  /** A port that has just come may have another name, lack its permissions, or be probed by the system. */
  async openPort(): Promise<Line> {
    let failure: unknown;
    const line = await this.poll(APPEAR_MS, async () => {
      const fresh = (await ownPorts(this.profile)).filter((path) => !this.otherPorts.includes(path));
      for (const port of new Set([this.port ?? [], fresh].flat())) {
        try {
          return await Line.open(port, consoleFormat(this.profile));
        } catch (error) {
          failure = error;
        }
      }
      return undefined;
    });
    this.port = line?.port ?? this.port;
    if (line) return line;
    const problem = "the board's serial port does not appear; check the cable, and that the firmware starts";
    throw failure ?? new PortError(this.place, 'unavailable', `'${this.place}': ${problem}`);
  }

  /** Waits a while for a new port, without opening it. */
  async awaitPort(): Promise<void> {
    const isBack = async (): Promise<true | undefined> =>
      (await ownPorts(this.profile)).some((path) => !this.otherPorts.includes(path)) || undefined;
    await this.poll(AFTER_FAILURE_MS, isBack);
  }

  /** Ends every wait. */
  close(): void {
    this.isClosed = true;
  }

  /** Gives the drive. A board whose port is missing may be in its ROM already. */
  private async callRom(port: string): Promise<string> {
    const before = drivesOf(this.profile);
    const failure = await touch(port);
    if (isPortProblem(failure, 'busy')) throw failure;
    const isNew = async (): Promise<string | undefined> => drivesOf(this.profile).find((one) => !before.includes(one));
    const isMissing = failure !== undefined && !(await ownPorts(this.profile)).includes(port);
    if (isMissing && before.length === 1) return before[0];
    const drive = await this.poll(failure === undefined ? APPEAR_MS : AFTER_FAILURE_MS, isNew);
    if (drive !== undefined) return drive;
    const advice = 'mount it, or hold BOOTSEL while plugging the board in, and try again';
    throw failure ?? new PortError(port, 'unusable', `'${port}': the board's drive does not appear; ${advice}`);
  }

  private async poll<T>(milliseconds: number, look: () => Promise<T | undefined>): Promise<T | undefined> {
    for (const deadline = performance.now() + milliseconds; !this.isClosed; await sleep(POLL_MS)) {
      const isLast = performance.now() > deadline;
      const found = await look();
      if (found !== undefined || isLast) return found;
    }
    return undefined;
  }
}

/** Asks firmware to reset into the ROM. Some also wants DTR to drop. Gives the reason if the port did not open. */
async function touch(port: string): Promise<unknown> {
  try {
    const line = await Line.open(port, TOUCH);
    await line.drive('dtr', false).catch(() => {});
    await line.close();
    return undefined;
  } catch (error) {
    return error;
  }
}
