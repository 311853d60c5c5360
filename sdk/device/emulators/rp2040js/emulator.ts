// rp2040js, which runs in this process and is loaded only when a device is opened.
import { type DebugStub, listenForGdb } from '../../debug/stub.ts';
import type { Emulator, SettingsOf } from '../emulator.ts';
import { Rp2040Debugger } from './debugger.ts';

export const rp2040jsEmulator: Emulator<SettingsOf<'rp2040js'>> = {
  hasTerminal: false,
  hasPins: true,
  details: () => [],
  prerequisites: (profiles) => [
    { subject: 'rp2040js', describe: () => `built in, for ${profiles.map(({ name }) => name).join(', ')}` },
  ],
  requireInstalled: () => {},
  open: async (_settings, profile) => new (await import('./device.ts')).Rp2040Device(profile),
  async openForDebugger(_settings, profile, wanted): Promise<DebugStub> {
    const stub = new Rp2040Debugger();
    const device = new (await import('./device.ts')).Rp2040Device(profile, stub.holds);
    const { server, port } = await listenForGdb(wanted, (socket) => stub.attach(socket));
    const close = (): Promise<void> => {
      stub.close();
      server.close();
      return device.close();
    };
    return { device, port, ready: stub.ready, close };
  },
};
