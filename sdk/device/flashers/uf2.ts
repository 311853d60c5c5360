// Flashes by copying a UF2 file to the drive that a board's boot ROM shows.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Profile, persistentRegions } from '../../board/profile.ts';
import { encodeUf2, type Image } from '../../image/formats.ts';
import { uf2FamilyProblem } from '../../image/uf2-family.ts';
import { DmetalError } from '../../support/errors.ts';
import { kindOf, readIfPresent } from '../../support/files.ts';
import { drivePath, isDrive, listDrives } from '../ports/drives.ts';
import { driveFailure, writeToDrive } from './drive-file.ts';
import { requireFit } from './fit.ts';
import type { HeldIn } from './flasher.ts';

const INFO_FILE = 'INFO_UF2.TXT';
const IMAGE_FILE = 'FIRMWARE.UF2';
const RESTART_MS = 10_000;
const POLL_MS = 100;
const HOW_TO_MOUNT = 'hold BOOTSEL while plugging the board in, and mount its drive';

function boardIdOf(drive: string): string | undefined {
  const info = existsSync(join(drive, INFO_FILE)) ? readIfPresent(join(drive, INFO_FILE))?.toString() : undefined;
  return info === undefined ? undefined : (/^Board-ID:[ \t]*([!-~]+)/im.exec(info)?.[1] ?? '');
}

function suits(boardId: string | undefined, { flashing }: Profile): boolean {
  return boardId !== undefined && (boardId === '' || boardId === (flashing?.uf2?.['board-id'] ?? boardId));
}

export function drivesOf(profile: Profile, mounted = listDrives()): string[] {
  return mounted.map(({ path }) => path).filter((path) => suits(boardIdOf(path), profile));
}

/** The single mounted drive that is the board's. */
export function chooseDrive(profile: Profile, mounted = listDrives()): string {
  const drives = drivesOf(profile, mounted);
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
  const problem = uf2FamilyProblem(image.chunks, profile['uf2-family']);
  if (problem !== undefined) throw new DmetalError('usage', problem);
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
export async function copyToDrive(image: Image, profile: Profile, port: string): Promise<HeldIn> {
  checkForUf2(image, profile);
  const drive = drivePath(port);
  const failure = (message: string): DmetalError => driveFailure(drive, message);
  const boardId = kindOf(drive) === 'folder' ? boardIdOf(drive) : undefined;
  if (boardId === undefined) throw failure(`it is no UF2 drive, for it holds no ${INFO_FILE}; ${HOW_TO_MOUNT}`);
  if (!suits(boardId, profile)) throw failure(`it is the drive of a '${boardId}'; give the right board with -b`);

  const isMounted = isDrive(drive);
  const path = join(drive, IMAGE_FILE);
  const content = encodeUf2(image.chunks, profile['uf2-family']);
  const isGone = (): boolean => !existsSync(join(drive, INFO_FILE));
  await writeToDrive(drive, IMAGE_FILE, content);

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
