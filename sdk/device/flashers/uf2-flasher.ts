// Flashes and runs with nothing but a board's USB cable: touch its port, copy to its drive, wait for its port.
import { awaitingHost, usesUsbConsole, withChosenConsole } from '../../board/console.ts';
import { codeRegion, type Profile } from '../../board/profile.ts';
import { DmetalError } from '../../support/errors.ts';
import { Cable, findOnCable } from './cable.ts';
import { CableDevice } from './cable-device.ts';
import type { Flasher, HeldIn } from './flasher.ts';
import { checkForUf2 } from './uf2.ts';

export const uf2Flasher: Flasher = {
  title: 'a UF2 drive',
  needsPort: false,
  usbConsoleFor: ['flash', 'run'],
  prerequisites: [],
  // Any other serial port than the board's own leads to its UART.
  offer: (profile, hasSerialPort) => (hasSerialPort && !usesUsbConsole(profile) ? 'declines' : 'accepts'),
  findPort: findOnCable,
  link: async (profile, purpose, build) => build(purpose === 'run' ? awaitingHost(onUsb(profile)) : profile),
  binaryAddress: (_bytes, profile) => codeRegion(profile).origin,
  check: checkForUf2,
  async flash(image, profile, port): Promise<HeldIn> {
    const cable = new Cable(profile, port);
    const heldIn = await cable.write(image);
    // So that `dmetal monitor` can follow at once.
    if (heldIn === 'flash' && usesUsbConsole(profile)) await cable.awaitPort();
    return heldIn;
  },
  open: async (profile, port, route) => new CableDevice(new Cable(onUsb(profile), port), route),
};

function onUsb(profile: Profile): Profile {
  const chosen = withChosenConsole(profile, { preferredConsole: 'usb' });
  if (usesUsbConsole(chosen)) return chosen;
  const advice = profile['usb-console'] ? 'use --console usb' : "use 'dmetal flash' and then 'dmetal monitor'";
  throw new DmetalError('usage', `a UF2 drive has no console; ${advice}`);
}
