// Flashes by copying a UF2 file to the drive that a board's boot ROM shows.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeRegion, type Profile, persistentRegions } from '../../board/profile.ts';
import { encodeUf2, type Image } from '../../image/formats.ts';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import { kindOf, readIfPresent } from '../../support/files.ts';
import { within } from '../../support/waiting.ts';
import { requireFit } from './fit.ts';
import type { Flasher, HeldIn } from './flasher.ts';

const INFO_FILE = 'INFO_UF2.TXT';
const IMAGE_FILE = 'FIRMWARE.UF2';
const COPY_MS = 120_000;
const RESTART_MS = 10_000;
const POLL_MS = 100;
const HOW_TO_MOUNT = 'hold BOOTSEL while plugging the board in, and mount its drive';

export const uf2Flasher: Flasher = {
  title: 'a UF2 drive',
  needsPort: true,
  prerequisites: [],
  // A drive is a folder, so a serial port must lead somewhere else.
  offer: (_profile, hasSerialPort) => (hasSerialPort ? 'declines' : 'accepts'),
  findPort: async (profile) => chooseDrive(profile),
  link: (profile, _purpose, build) => build(profile),
  binaryAddress: (_bytes, profile) => codeRegion(profile).origin,
  check: checkForUf2,
  flash: copyToDrive,
};

function boardIdOf(drive: string): string | undefined {
  const info = existsSync(join(drive, INFO_FILE)) ? readIfPresent(join(drive, INFO_FILE))?.toString() : undefined;
  return info === undefined ? undefined : (/^Board-ID:[ \t]*([!-~]+)/im.exec(info)?.[1] ?? '');
}

function suits(boardId: string | undefined, { flashing }: Profile): boolean {
  return boardId !== undefined && (boardId === '' || boardId === (flashing?.uf2?.['board-id'] ?? boardId));
}

/** The single mounted drive that is the board's. `mounts` is in the form of /proc/mounts. */
export function chooseDrive(profile: Profile, mounts = readIfPresent('/proc/mounts')?.toString() ?? ''): string {
  const drives = [...mounts.matchAll(/^\S+ (\S+) (?:vfat|msdos) /gm)]
    .map(([, path]) =>
      path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8))),
    )
    .filter((path) => suits(boardIdOf(path), profile));
  if (drives.length === 1) return drives[0];
  const problem =
    drives.length === 0
      ? `no drive of a '${profile.name}' is mounted; ${HOW_TO_MOUNT}, or give --port`
      : `several drives fit; give one of these as --port:\n  ${drives.join('\n  ')}`;
  throw new DmetalError('environment', problem);
}

export function checkForUf2(image: Image, profile: Profile): void {
  if (profile['uf2-family'] === undefined) {
    throw new DmetalError('usage', `'${profile.name}' has no 'uf2-family' in its profile; use another --method`);
  }
  requireFit(
    image,
    persistentRegions(profile),
    `the flash of '${profile.name}'`,
    'check the board and how the image is linked',
  );
}

/**
 * The ROM cannot be read from, but it restarts, and so takes its drive away, only when it has every block. In
 * a plain folder, the file is read back instead.
 */
async function copyToDrive(image: Image, profile: Profile, drive: string): Promise<HeldIn> {
  checkForUf2(image, profile);
  const failure = (message: string): DmetalError => new DmetalError('environment', `'${drive}': ${message}`);
  const boardId = kindOf(drive) === 'folder' ? boardIdOf(drive) : undefined;
  if (boardId === undefined) throw failure(`it is no UF2 drive, for it holds no ${INFO_FILE}; ${HOW_TO_MOUNT}`);
  if (!suits(boardId, profile)) throw failure(`it is the drive of a '${boardId}'; give the right board with -b`);

  const isMounted = statSync(drive).dev !== statSync(`${drive}/..`).dev;
  const path = join(drive, IMAGE_FILE);
  const content = encodeUf2(image.chunks, profile['uf2-family']);
  const isGone = (): boolean => !existsSync(join(drive, INFO_FILE));
  const copy = async (): Promise<true> => {
    const file = await open(path, 'w');
    try {
      await file.writeFile(content);
      // The board may restart before the system has finished with the drive.
      await file.sync().catch(() => {});
      return true;
    } finally {
      await file.close().catch(() => {});
    }
  };
  const copied = await within(COPY_MS, copy()).catch((error: unknown) => {
    throw failure(`cannot write ${IMAGE_FILE}: ${reasonOf(error)}; check the cable and how the drive is mounted`);
  });
  if (!copied) throw failure('the copy does not end; check the cable, and flash again');

  if (!isMounted && !isGone()) {
    if (readFileSync(path).equals(content)) return 'folder';
    throw failure(`verify failed: ${IMAGE_FILE} does not read back; flash again`);
  }
  for (const deadline = performance.now() + RESTART_MS; !isGone(); await sleep(POLL_MS)) {
    if (performance.now() > deadline)
      throw failure('the board did not restart, so it has not taken the image; flash again');
  }
  return 'flash';
}
