// Copies an image to a board's drive. The board answers by showing the drive anew, with FAIL.TXT if it has failed.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Profile, persistentRegions } from '../../../board/profile.ts';
import { encodeHex, flatten, type Image, padded } from '../../../image/formats.ts';
import { hex } from '../../../image/ranges.ts';
import { DmetalError } from '../../../support/errors.ts';
import { isDrive, listDrives } from '../../ports/drives.ts';
import { driveFailure, writeToDrive } from '../drive-file.ts';
import { requireFit } from '../fit.ts';
import type { HeldIn } from '../flasher.ts';
import { type BoardDrive, filesOn, identify, textOn } from './boards-drive.ts';

const ANSWER_MS = 60_000;
/** A folder that is not mounted may still be a link or a share that leads to a board. */
const FOLDER_ANSWER_MS = 2000;
const POLL_MS = 50;
const SHOWN_COMPLAINT = 400;

export function requireDrive({ name, flashing }: Profile): void {
  if (flashing?.drive) return;
  throw new DmetalError('usage', `'${name}' has no 'flashing.drive' in its profile; use another --method`);
}

export function checkForDrive(image: Image, profile: Profile): void {
  requireDrive(profile);
  const advice = 'check the board and how the image is linked';
  requireFit(image, persistentRegions(profile), `the flash of '${profile.name}'`, advice);
  const [start, wanted] = [image.chunks[0].address, profile.flashing?.drive?.['bin-address']];
  if (wanted === undefined || start === wanted) return;
  const problem = `${image.name} starts at ${hex(start)}, but the drive of '${profile.name}' writes at ${hex(wanted)}`;
  throw new DmetalError('usage', `${problem}; use --method probe`);
}

function fileFor({ chunks }: Image, { flashing }: Profile): { name: string; content: Uint8Array } {
  if (flashing?.drive?.['bin-address'] === undefined) return { name: 'FIRMWARE.HEX', content: encodeHex(chunks) };
  return { name: 'FIRMWARE.BIN', content: padded(flatten(chunks), 4).bytes };
}

function requireNoComplaint(path: string): void {
  const complaint = textOn(path, 'FAIL.TXT')?.replace(/[^!-~]+/g, ' ');
  if (complaint === undefined) return;
  throw driveFailure(
    path,
    `the board did not take the image; FAIL.TXT says: ${complaint.trim().slice(0, SHOWN_COMPLAINT)}`,
  );
}

/** Where the drive is once it is back without the file. A desktop may mount it under another name than before. */
function placeAfterRemount(drive: BoardDrive, file: string, before: ReadonlySet<string>): string | undefined {
  const places = [drive, ...listDrives().filter(({ path }) => !before.has(path))];
  const isFresh = ({ path }: BoardDrive): boolean => {
    const files = filesOn(path);
    return files.size > 0 && !files.has(file);
  };
  return places
    .flatMap(({ path }) => identify({ path }) ?? [])
    .find((found) => found.boardId === drive.boardId && found.uniqueId === drive.uniqueId && isFresh(found))?.path;
}

/** Resolves with where the image is, and with the drive, which may have moved. */
export async function copyImage(
  image: Image,
  profile: Profile,
  drive: BoardDrive,
): Promise<{ heldIn: HeldIn; drive: BoardDrive }> {
  checkForDrive(image, profile);
  const { name, content } = fileFor(image, profile);
  const isMounted = isDrive(drive.path);
  const before = new Set(listDrives().map(({ path }) => path));
  await writeToDrive(drive.path, name, content).catch((error: unknown) => {
    // An ST-LINK that cannot reach its chip shows a drive with no room, and says why.
    requireNoComplaint(drive.path);
    throw error;
  });
  const deadline = performance.now() + (isMounted ? ANSWER_MS : FOLDER_ANSWER_MS);
  do {
    await sleep(POLL_MS);
    const path = placeAfterRemount(drive, name, before);
    if (path === undefined) continue;
    requireNoComplaint(path);
    return { heldIn: 'flash', drive: { ...drive, path } };
  } while (performance.now() < deadline);
  requireNoComplaint(drive.path);
  if (!isMounted && filesOn(drive.path).has(name)) return { heldIn: readBack(drive.path, name, content), drive };
  const cure = 'mount it again and look for FAIL.TXT; where nothing mounts drives by itself, use --method probe';
  throw driveFailure(drive.path, `the drive did not come back, so it is not known if the board has the image; ${cure}`);
}

function readBack(folder: string, name: string, content: Uint8Array): HeldIn {
  if (Buffer.from(textOn(folder, name) ?? '', 'latin1').equals(content)) return 'folder';
  throw driveFailure(folder, `verify failed: ${name} does not read back; flash again`);
}
