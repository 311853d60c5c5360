// Tells whose drive it is by the files that ST-LINK, DAPLink and J-Link show, and pairs it with its serial port.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile } from '../../../board/profile.ts';
import { DmetalError } from '../../../support/errors.ts';
import { kindOf } from '../../../support/files.ts';
import { type Drive, drivePath, listDrives } from '../../ports/drives.ts';
import { choosePort, fitsBoard, type PortInfo, portNamed } from '../../ports/list.ts';
import { driveFailure } from '../drive-file.ts';

export interface BoardDrive extends Drive {
  /** Mbed's four digits for the kind of board, or `J-Link`. Empty when the drive does not tell. */
  readonly boardId: string;
  /** DAPLink's, which is also its USB serial number. */
  readonly uniqueId: string | undefined;
}

const LABELS = ['DETAILS.TXT', 'MBED.HTM', 'MICROBIT.HTM', 'SEGGER.HTML'];

/** The names at the top of a drive, by their capitals. None while it is away. */
export function filesOn(path: string): ReadonlyMap<string, string> {
  try {
    return new Map(readdirSync(path).map((name) => [name.toUpperCase(), name]));
  } catch {
    return new Map();
  }
}

/** Undefined when there is no such file, or the drive goes away under it. */
export function textOn(path: string, wanted: string): string | undefined {
  const name = filesOn(path).get(wanted);
  try {
    return name && readFileSync(join(path, name), 'latin1');
  } catch {
    return undefined;
  }
}

export function identify(drive: Drive): BoardDrive | undefined {
  const [details, mbed, microbit, segger] = LABELS.map((name) => textOn(drive.path, name));
  if ((details ?? mbed ?? microbit ?? segger) === undefined) return undefined;
  const uniqueId = /^Unique ID:[ \t]*(\w+)/im.exec(details ?? '')?.[1];
  const code = uniqueId ?? /(?:code|\bid)=([\da-f]{4})/i.exec(mbed ?? microbit ?? '')?.[1];
  return { ...drive, uniqueId, boardId: code?.slice(0, 4) ?? (segger === undefined ? '' : 'J-Link') };
}

function suits({ boardId }: BoardDrive, { flashing }: Profile): boolean {
  return flashing?.drive?.['board-ids']?.some((id) => id.toLowerCase() === boardId.toLowerCase()) ?? true;
}

/** True unless their serial numbers say otherwise. */
export function mayShareBoard({ usbName, uniqueId }: BoardDrive, port: PortInfo | undefined): boolean {
  const name = usbName ?? uniqueId;
  return !name || !port?.serialNumber || name.toLowerCase().includes(port.serialNumber.toLowerCase());
}

export function namesFolder(port: string): boolean {
  return kindOf(drivePath(port)) === 'folder';
}

/** `port` is the board's serial port, if that is known. An adapter of another make says nothing about the drive. */
export function mountedDrives(profile: Profile, port: PortInfo | undefined, drives = listDrives()): BoardDrive[] {
  const own = port && fitsBoard(port, profile) ? port : undefined;
  return drives
    .flatMap((drive) => identify(drive) ?? [])
    .filter((one) => suits(one, profile) && mayShareBoard(one, own));
}

function namedDrive(profile: Profile, folder: string): BoardDrive {
  const path = drivePath(folder);
  const drive = identify(listDrives().find((listed) => listed.path === path) ?? { path });
  if (!drive) throw driveFailure(path, `it is no board's drive, for it holds none of ${LABELS.join(', ')}`);
  if (drive.boardId === '' || suits(drive, profile)) return drive;
  const ids = `'${profile.name}' has ${profile.flashing?.drive?.['board-ids']?.join(' or ')}`;
  throw driveFailure(path, `it is the drive of a board with the id ${drive.boardId}, and ${ids}; check -b`);
}

/** `port` is the drive itself, the board's serial port, or nothing. */
export function chooseDrive(profile: Profile, port: string | undefined, ports: readonly PortInfo[]): BoardDrive {
  if (port !== undefined && namesFolder(port)) return namedDrive(profile, port);
  const drives = mountedDrives(profile, portNamed(port, ports));
  if (drives.length === 1) return drives[0];
  const other = profile.flashing?.probe ? ', or use --method probe' : '';
  const paths = drives.map(({ path }) => `\n  ${path}`).join('');
  throw new DmetalError(
    'environment',
    drives.length === 0
      ? `no drive of a '${profile.name}' is mounted; plug the board in and mount its drive${other}`
      : `several drives fit; give one of these as --port, or set DMETAL_DRIVES to it:${paths}`,
  );
}

export function consolePortOf(drive: BoardDrive, profile: Profile, ports: readonly PortInfo[]): string {
  const candidates = ports.filter((port) => !fitsBoard(port, profile) || mayShareBoard(drive, port));
  return choosePort(profile, candidates);
}
