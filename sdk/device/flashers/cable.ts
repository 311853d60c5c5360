// A board on its USB cable, which is a serial port while its firmware runs, and a drive while its ROM does.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Profile } from '../../board/profile.ts';
import type { Image } from '../../image/formats.ts';
import { DmetalError } from '../../support/errors.ts';
import { consoleFormat } from '../console/wire.ts';
import { Line } from '../ports/line.ts';
import { isOwnPort, listPorts, looksSerial, portNamed } from '../ports/list.ts';
import { isPortProblem, PortError } from '../ports/port-error.ts';
import type { HeldIn } from './flasher.ts';
import { chooseDrive, copyToDrive, drivesOf } from './uf2.ts';

const TOUCH = { baud: 1200, parity: 'none' } as const;
/** A desktop may take several seconds to mount a drive. */
const APPEAR_MS = 20_000;
/** For what may well not come. */
const BRIEF_MS = 5000;
const POLL_MS = 50;

/** Drives do not tell which port they were, so boards take turns in showing theirs. */
let lastTurn: Promise<unknown> = Promise.resolve();

type PortLister = typeof listPorts;

async function ownPorts(profile: Profile, list: PortLister): Promise<string[]> {
  return (await list()).filter((port) => isOwnPort(port, profile)).map(({ path }) => path);
}

/** The board's drive, or else the port of its firmware. */
export async function findOnCable(profile: Profile, list: PortLister = listPorts): Promise<string> {
  const ports = drivesOf(profile).length > 0 ? [] : await ownPorts(profile, list);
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
    private readonly list: PortLister = listPorts,
  ) {
    this.port = looksSerial(place) ? place : undefined;
  }

  /** The board then starts the image. The port must not be open. */
  write(image: Image): Promise<HeldIn> {
    const turn = lastTurn.then(async () => {
      const drive = this.port === undefined ? this.place : await this.callRom(this.port);
      this.otherPorts = await ownPorts(this.profile, this.list);
      return copyToDrive(image, this.profile, drive);
    });
    lastTurn = turn.catch(() => {});
    return turn;
  }

  /** A port that has just come may have another name, lack its permissions, or be probed by the system. */
  async openPort(): Promise<Line> {
    let failure: unknown;
    const line = await this.poll(APPEAR_MS, async () => {
      const fresh = await this.freshPorts();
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
    await this.poll(BRIEF_MS, async () => (await this.freshPorts()).at(0));
  }

  /** Ends every wait. */
  close(): void {
    this.isClosed = true;
  }

  private async freshPorts(): Promise<string[]> {
    return (await ownPorts(this.profile, this.list)).filter((path) => !this.otherPorts.includes(path));
  }

  /** Gives the drive. A board whose port is missing may be in its ROM already. */
  private async callRom(port: string): Promise<string> {
    const before = drivesOf(this.profile);
    const failure = await touch(port);
    if (isPortProblem(failure, 'busy')) throw failure;
    const isNew = async (): Promise<string | undefined> => drivesOf(this.profile).find((one) => !before.includes(one));
    const isMissing = failure !== undefined && !portNamed(port, await this.list());
    if (isMissing && before.length === 1) return before[0];
    // The board may have left while its port was being opened.
    const drive = await this.poll(failure === undefined ? APPEAR_MS : BRIEF_MS, isNew);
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

/** Asks for the reset into the ROM. Some firmware also wants DTR to drop. Gives the reason if the port did not open. */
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
