// Flashes through dmetal's own loader, which is installed once.
import { consoleFormat } from '../../console/wire.ts';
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
