// Flashes through the drive that a board's own debugger shows, whose serial port is the console.
import { codeRegion, type Profile } from '../../../board/profile.ts';
import type { Image } from '../../../image/formats.ts';
import type { Device, Route } from '../../device.ts';
import { fitsBoard, listPorts, type PortInfo, portNamed } from '../../ports/list.ts';
import { networkAddress } from '../../ports/network.ts';
import { driveFailure } from '../drive-file.ts';
import type { Flasher } from '../flasher.ts';
import { hostedProfile } from '../hosted.ts';
import { openBesideConsole } from '../side-channel.ts';
import { chooseDrive, consolePortOf, mayShareBoard, mountedDrives, namesFolder } from './boards-drive.ts';
import { checkForDrive, copyImage, requireDrive } from './copy.ts';

export const driveFlasher: Flasher = {
  title: "the board's drive",
  needsPort: false,
  prerequisites: [],
  offer: () => 'accepts',
  findPort: async (profile) => chooseDrive(profile, undefined, []).path,
  async link(profile, purpose, build) {
    requireDrive(profile);
    return build(purpose === 'run' ? hostedProfile(profile) : profile);
  },
  binaryAddress: (_bytes, profile) => codeRegion(profile).origin,
  check: checkForDrive,
  verifies: () => false,
  async flash(image, profile, port) {
    return (await copyImage(image, profile, chooseDrive(profile, port, await listPorts()))).heldIn;
  },
  open,
};

async function open(profile: Profile, port: string, route: Route): Promise<Device> {
  const ports = await listPorts();
  let drive = chooseDrive(profile, port, ports);
  const write = async (image: Image): Promise<void> => {
    const copy = await copyImage(image, profile, drive);
    if (copy.heldIn === 'folder')
      throw driveFailure(drive.path, 'it is a plain folder, so no board has taken the image');
    drive = copy.drive;
  };
  const console = namesFolder(port) ? consolePortOf(drive, profile, ports) : port;
  return openBesideConsole(console, profile, route, { write });
}

/** What a route with no method has to do with a board's own debugger. */
export interface Sighting {
  /** The drive is `named` as the port, or is looked for. */
  readonly drive: 'named' | 'mounted' | 'absent';
  /** The board's console, where that can be told. */
  readonly console: string | undefined;
}

/** Undefined when the route leads elsewhere: over a network, or through an adapter of the user's. */
export function sightDrive(
  profile: Profile,
  port: string | undefined,
  ports: readonly PortInfo[],
): Sighting | undefined {
  if (networkAddress(port ?? '')) return undefined;
  if (port !== undefined && namesFolder(port)) return { drive: 'named', console: undefined };
  const own = ports.filter((listed) => fitsBoard(listed, profile));
  const given = portNamed(port, ports);
  if (given && !own.includes(given)) return undefined;
  const drives = mountedDrives(profile, given);
  const beside = own.filter((listed) => drives.length !== 1 || mayShareBoard(drives[0], listed));
  const console = port ?? (beside.length === 1 ? beside[0].path : undefined);
  if (drives.length > 0) return { drive: 'mounted', console };
  return port === undefined || given ? { drive: 'absent', console } : undefined;
}
