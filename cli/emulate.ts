// dmetal emulate
import type { CAC } from 'cac';
import { loadProfile, startVirtualPort } from '../sdk/index.ts';
import { boardOf, type Flags, valueFor } from './arguments.ts';
import { printDiagnostic } from './output.ts';
import { numberFor, withBoardOption, withEmulatorOption } from './route.ts';

export function addEmulateCommand(cli: CAC): void {
  const command = cli.command('emulate', 'Serve a virtual board that holds the loader, and print its port');
  withEmulatorOption(withBoardOption(command))
    .option('--pty', 'Serve it on a pseudo-terminal, which has no reset line, instead of by RFC 2217')
    .option('--listen <number>', 'The TCP port on 127.0.0.1 (default: any that is free)')
    .action(async (flags: Flags): Promise<number> => {
      const profile = loadProfile(boardOf(flags));
      const { port, method, ended } = await startVirtualPort(profile, {
        emulator: valueFor(flags, 'emulator'),
        pty: Boolean(flags.pty),
        listen: numberFor(flags, 'listen'),
      });
      process.stdout.write(`${port}\n`);
      if (method !== undefined) {
        printDiagnostic(`The emulator has no ROM bootloader: give run, flash and test --method ${method}.`);
      }
      await ended;
      return 0;
    });
}
