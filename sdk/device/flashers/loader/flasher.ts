// Flashes through dmetal's own loader, which is installed once.
import type { Profile } from '../../../board/profile.ts';
import { consoleFormat } from '../../console/wire.ts';
import { Line } from '../../ports/line.ts';
import { PortError } from '../../ports/port-error.ts';
import type { Flasher } from '../flasher.ts';
import { overSerialLine } from '../serial-line.ts';
import { binaryAddress, linkForLoader, loadsIntoRam, payloadOf } from './placement.ts';
import { LoaderProgrammer } from './programmer.ts';

export const loaderFlasher: Flasher = {
  title: "dmetal's loader",
  ...overSerialLine({
    format: consoleFormat,
    programmer: (line, profile, route) => new LoaderProgrammer(line, profile, route),
    heldIn: (profile) => (loadsIntoRam(profile) ? 'ram' : 'flash'),
  }),
  // The next update needs the firmware's help, whatever its purpose.
  link: (profile, _purpose, build) => linkForLoader(profile, build),
  binaryAddress,
  check: payloadOf,
};

/** It resets the board. Undefined when the port cannot be used, so that nothing is known. */
export async function loaderAnswers(profile: Profile, port: string): Promise<boolean | undefined> {
  let line: Line | undefined;
  try {
    line = await Line.open(port, consoleFormat(profile));
    return await new LoaderProgrammer(line, profile, {}).isInstalled();
  } catch (error) {
    if (error instanceof PortError) return undefined;
    throw error;
  } finally {
    await line?.close();
  }
}
