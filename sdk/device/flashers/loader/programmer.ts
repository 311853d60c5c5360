// Loads and starts images through dmetal's own loader. docs/protocols.md states the protocol.
import type { Profile, Region } from '../../../board/profile.ts';
import type { Image } from '../../../image/formats.ts';
import { rangeText } from '../../../image/ranges.ts';
import { platformOf } from '../../../platform/table.ts';
import { DmetalError } from '../../../support/errors.ts';
import type { Route } from '../../device.ts';
import type { Line } from '../../ports/line.ts';
import { PortError } from '../../ports/port-error.ts';
import { crc32, words } from '../../wire-bytes.ts';
import type { Programmer } from '../serial-device.ts';
import { imageArea, type Payload, payloadOf } from './placement.ts';
import { Command, type Reply, Requests, Status } from './requests.ts';

export interface LoaderInfo {
  readonly version: number;
  readonly familyCode: number;
  readonly blockSize: number;
  readonly area: Region;
  readonly board: string;
}

const PROTOCOL_VERSION = 1;
const HELLO_SIZE = 16;
const SMALLEST_BLOCK = 32;
const LARGEST_BLOCK = 4096;
/** A reset is given this long, and the profile's boot time, before the next is tried. */
const RESET_MS = 1200;
const RESETS = 4;
const REPLUG_MS = 15_000;
/** It is long enough to erase two pages of an nRF52, and doubles while no reply comes. */
const FIRST_WAIT_MS = 400;
const LONGEST_WAIT_MS = 3200;
const GIVE_UP_MS = 8000;
/** An nRF51 takes a quarter of this for the CRC. */
const CHECK_MS_PER_KIB = 8;
const STARTS = 8;

const REFUSALS: Readonly<Record<number, string>> = {
  [Status.outOfRange]: "the image lies outside the loader's area; check the profile's 'memory'",
  [Status.outOfOrder]: 'the board was reset during the update; check its power, and flash again',
  [Status.writeFailed]: 'verify failed: the memory does not keep what is written; it is protected or worn out',
  [Status.wrongChecksum]: 'verify failed: the image in the board has the wrong CRC; flash again',
};

/** Undefined when the fields make no sense. Later versions may append more. */
export function parseHello(fields: Buffer): LoaderInfo | undefined {
  if (fields.length < HELLO_SIZE) return undefined;
  const [blockSize, origin, end] = [3, 7, 11].map((offset) => fields.readUInt32LE(offset));
  if (blockSize < SMALLEST_BLOCK || blockSize % 4 !== 0 || end < origin) return undefined;
  return {
    version: fields[0],
    familyCode: fields[1],
    blockSize: Math.min(blockSize, LARGEST_BLOCK),
    area: { origin, length: end - origin },
    board: fields.toString('utf8', HELLO_SIZE, HELLO_SIZE + fields[HELLO_SIZE - 1]).replace(/\p{Cc}/gu, ''),
  };
}

function recordOf({ address, bytes, entry, zeroed }: Payload): Buffer {
  return words(address, bytes.length, entry, zeroed, crc32(bytes));
}

export class LoaderProgrammer implements Programmer {
  private readonly requests: Requests;
  private payload: Payload | undefined;
  /** Set while the loader is known to be listening. */
  private loader: LoaderInfo | undefined;

  constructor(
    private readonly line: Line,
    private readonly profile: Profile,
    private readonly route: Route,
  ) {
    this.requests = new Requests(line);
  }

  async write(image: Image): Promise<void> {
    this.payload = payloadOf(image, this.profile);
    await this.transfer(this.payload, await this.reachLoader());
  }

  async start(): Promise<void> {
    const { payload } = this;
    if (!payload) throw new DmetalError('usage', 'the board has no image to start; load one first');
    const seal = words(crc32(recordOf(payload)));
    // When only the reply is lost the firmware runs, so the request cannot simply be repeated.
    for (let attempt = 0; attempt < STARTS; attempt++) {
      const loader = this.loader ?? (await this.reachLoader());
      this.loader = undefined;
      const reply = await this.requests.ask(Command.start, seal, FIRST_WAIT_MS * (attempt + 1));
      if (reply?.status === Status.done) return;
      // RAM is lost with the power, and firmware can overwrite it.
      if (reply?.status === Status.noImage) await this.transfer(payload, loader);
    }
    throw this.failure('the loader does not confirm the start; check the cable');
  }

  /** One reset, and one wait. */
  async isInstalled(): Promise<boolean> {
    const { flashing } = this.profile;
    await this.line.pulseReset(flashing?.['reset-line'] ?? 'break');
    const waitMs = RESET_MS + 1000 * (flashing?.['boot-time'] ?? 0);
    return (await this.requests.hail(performance.now() + waitMs)) !== undefined;
  }

  private async reachLoader(): Promise<LoaderInfo> {
    const { flashing } = this.profile;
    const bootMs = 1000 * (flashing?.['boot-time'] ?? 0);
    // A board that boots slowly is not reset so often that its silence takes minutes to show.
    const attempts = bootMs > RESET_MS ? (this.route.forceReset ? 2 : 1) : RESETS;
    const waitMs = (RESET_MS * RESETS) / attempts + bootMs;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const { forceReset } = this.route;
      await this.line.pulseReset(flashing?.['reset-line'] ?? 'break');
      const reply = await (attempt === 1 && forceReset
        ? this.hailThrough(forceReset(), waitMs)
        : this.requests.hail(performance.now() + waitMs));
      if (reply) return this.checked(reply);
    }
    const install = `install the loader once ('dmetal loader -b ${this.profile.name}')`;
    throw this.failure(
      this.requests.heard
        ? `the board sends bytes, but no loader answers; press its reset button, check the baud rate, or ${install}`
        : `no answer from the board; check its power and cable, press its reset button, or ${install}`,
    );
  }

  /** The loader may come up, and stop waiting, before the command that resets the board has ended. */
  private async hailThrough(reset: Promise<void>, waitMs: number): Promise<Reply | undefined> {
    let deadline = Number.POSITIVE_INFINITY;
    const setDeadline = (): void => {
      deadline = performance.now() + waitMs;
    };
    reset.then(setDeadline, () => {
      deadline = 0;
    });
    let reply: Reply | undefined;
    while (!reply && performance.now() < deadline) {
      // A power cycle takes a USB port with it.
      if (this.line.isLost) {
        await reset;
        await this.line.reconnect(performance.now() + REPLUG_MS);
        setDeadline();
      }
      reply = await this.requests.hail(performance.now() + RESET_MS).catch(() => undefined);
    }
    await reset;
    return reply;
  }

  private checked({ fields }: Reply): LoaderInfo {
    const loader = parseHello(fields);
    if (fields[0] !== PROTOCOL_VERSION || !loader) {
      throw this.failure(
        `the loader speaks version ${fields[0] ?? 0} of the protocol, which this dmetal does not; update dmetal`,
      );
    }
    const { origin, length } = imageArea(this.profile);
    const { familyCode } = platformOf(this.profile).loader;
    // An older loader leaves no room for the ROM. It loses its record at each reset, and is sent the image again.
    const lengths = [length, length + (this.profile.flashing?.['rom-ram'] ?? 0)];
    if (loader.familyCode !== familyCode || loader.area.origin !== origin || !lengths.includes(loader.area.length)) {
      const theirs = `the loader is for '${loader.board}' and takes images at ${rangeText(loader.area)}`;
      throw this.failure(`${theirs}, which does not suit '${this.profile.name}'; give the right board with -b`);
    }
    this.loader = loader;
    return loader;
  }

  private async transfer(payload: Payload, loader: LoaderInfo): Promise<void> {
    const total = payload.bytes.length;
    this.loader = undefined;
    await this.insist(Command.begin, () => recordOf(payload));
    let size = loader.blockSize;
    for (let done = 0; done < total; ) {
      this.route.onProgress?.({ step: 'writing', done, total });
      // On a noisy line only short frames get through.
      await this.insist(Command.write, (attempt) => {
        if (attempt > 0) size = Math.max(SMALLEST_BLOCK, (size >> 3) << 2);
        return Buffer.concat([words(done), payload.bytes.subarray(done, done + size)]);
      });
      done += size;
      size = Math.min(loader.blockSize, size + ((size >> 4) << 2));
    }
    this.route.onProgress?.({ step: 'writing', done: total, total });
    await this.insist(Command.commit, () => new Uint8Array(), (total / 1024) * CHECK_MS_PER_KIB);
    this.loader = loader;
  }

  private async insist(command: number, fieldsFor: (attempt: number) => Uint8Array, workMs = 0): Promise<void> {
    const deadline = performance.now() + GIVE_UP_MS + 2 * (workMs + this.line.millisecondsFor(LARGEST_BLOCK));
    let waitMs = FIRST_WAIT_MS;
    for (let attempt = 0; performance.now() < deadline; attempt++) {
      const asked = performance.now();
      const reply = await this.requests.ask(command, fieldsFor(attempt), waitMs + workMs);
      if (reply?.status === Status.done) return;
      if (reply) throw this.failure(REFUSALS[reply.status] ?? `the loader refuses with status ${reply.status}`);
      if (performance.now() - asked >= waitMs) waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS);
    }
    throw this.failure('the board stopped answering during the update; check its cable and power, and flash again');
  }

  private failure(message: string): DmetalError {
    return new PortError(this.line.port, 'unusable', `'${this.line.port}': ${message}`);
  }
}
