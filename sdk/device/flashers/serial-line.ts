// What the flashers share that speak a protocol on the console's serial port.
import type { Profile } from '../../board/profile.ts';
import type { Listener, Route } from '../device.ts';
import { Line } from '../ports/line.ts';
import { choosePort, listPorts } from '../ports/list.ts';
import { loadSerialPort } from '../ports/serial.ts';
import type { Format } from '../ports/transport.ts';
import type { Flasher, HeldIn } from './flasher.ts';
import { type Programmer, SerialDevice } from './serial-device.ts';

interface Protocol {
  /** In which the port is opened. */
  format(profile: Profile): Format;
  programmer(line: Line, profile: Profile, route: Route): Programmer;
  heldIn(profile: Profile): HeldIn;
}

type Connection = Pick<Flasher, 'needsPort' | 'prerequisites' | 'offer' | 'findPort' | 'flash' | 'open'>;

const DEAF: Listener = { onData: () => {}, onCrash: () => {}, onLost: () => {} };

export function overSerialLine(protocol: Protocol): Connection {
  const open = async (profile: Profile, port: string, route: Route): Promise<SerialDevice> => {
    const line = await Line.open(port, protocol.format(profile));
    return new SerialDevice(line, protocol.programmer(line, profile, route), profile);
  };
  return {
    needsPort: true,
    prerequisites: [{ subject: 'serialport', describe: () => loadSerialPort() && 'loads' }],
    offer: () => 'accepts',
    findPort: async (profile) => choosePort(profile, await listPorts()),
    open,
    async flash(image, profile, port, route): Promise<HeldIn> {
      const device = await open(profile, port, route);
      try {
        await device.loadImage(image);
        await device.restart(DEAF);
      } finally {
        await device.close();
      }
      return protocol.heldIn(profile);
    },
  };
}
