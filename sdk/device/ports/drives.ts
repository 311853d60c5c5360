// The USB drives of this machine. All that differs about them between Linux, macOS and Windows is here.
import { spawnSync } from 'node:child_process';
import { readdirSync, readlinkSync, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { kindOf, readIfPresent } from '../../support/files.ts';

export interface Drive {
  readonly path: string;
  /** The system's name for its USB device, which holds the serial number. Only Linux tells it. */
  readonly usbName?: string;
}

/** What is asked of the operating system. */
export interface Computer {
  readonly platform: NodeJS.Platform;
  /** Folders that are taken for the drives, in place of a search. */
  readonly namedDrives: string | undefined;
  mountTable(): string;
  /** The names of USB disks, by their device's path. */
  usbDisks(): ReadonlyMap<string, string>;
  isFolder(path: string): boolean;
  fileSystemOf(path: string): number;
}

const DISKS_BY_ID = '/dev/disk/by-id';
/** A and B are for floppy disks, and C holds the system. */
const DRIVE_LETTERS = [...'DEFGHIJKLMNOPQRSTUVWXYZ'];

function thisComputer(): Computer {
  return {
    platform: process.platform,
    namedDrives: process.env.DMETAL_DRIVES,
    mountTable: () =>
      String((process.platform === 'linux' ? readIfPresent('/proc/mounts') : spawnSync('/sbin/mount').stdout) ?? ''),
    usbDisks,
    isFolder: (path) => kindOf(path) === 'folder',
    fileSystemOf: (path) => statSync(path).dev,
  };
}

function usbDisks(): Map<string, string> {
  try {
    const names = readdirSync(DISKS_BY_ID).filter((name) => name.startsWith('usb-'));
    return new Map(names.map((name) => [posix.resolve(DISKS_BY_ID, readlinkSync(`${DISKS_BY_ID}/${name}`)), name]));
  } catch {
    // There is no udev, or a disk has just gone.
    return new Map();
  }
}

function linuxDrives(computer: Computer): Drive[] {
  const disks = computer.usbDisks();
  return [...computer.mountTable().matchAll(/^(\S+) (\S+) (?:vfat|msdos) /gm)].map(([, device, path]) => ({
    path: path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8))),
    usbName: disks.get(device),
  }));
}

/** Some versions of macOS mount FAT through `lifs`. */
function macDrives(computer: Computer): Drive[] {
  return [...computer.mountTable().matchAll(/^.*? on (\/.*) \((?:msdos|lifs)/gm)].map(([, path]) => ({ path }));
}

function windowsDrives(computer: Computer): Drive[] {
  return DRIVE_LETTERS.map((letter) => ({ path: `${letter}:\\` })).filter(({ path }) => computer.isFolder(path));
}

function pathsOf({ platform }: Computer): typeof posix {
  return platform === 'win32' ? win32 : posix;
}

/** The mounted drives that could be a board's. */
export function listDrives(computer = thisComputer()): Drive[] {
  const named = computer.namedDrives?.split(pathsOf(computer).delimiter).filter((path) => path !== '');
  if (named?.length) return named.map((path) => ({ path: drivePath(path, computer) }));
  if (computer.platform === 'win32') return windowsDrives(computer);
  return computer.platform === 'linux' ? linuxDrives(computer) : macDrives(computer);
}

/** To Windows, `E:` alone is the current folder on that drive. */
export function drivePath(name: string, computer = thisComputer()): string {
  return computer.platform === 'win32' && /^[a-z]:$/i.test(name) ? `${name}\\` : name;
}

/** Whether a folder is the top of a drive. If not, no board stands behind it. */
export function isDrive(folder: string, computer = thisComputer()): boolean {
  const paths = pathsOf(computer);
  const whole = paths.resolve(drivePath(folder, computer));
  if (computer.namedDrives && listDrives(computer).some(({ path }) => paths.resolve(path) === whole)) return true;
  if (computer.platform === 'win32') return whole === paths.parse(whole).root;
  return computer.fileSystemOf(folder) !== computer.fileSystemOf(`${folder}/..`);
}
