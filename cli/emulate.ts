// dmetal emulate
import type { CAC } from 'cac';
import { loadProfile, startVirtualPort } from '../sdk/index.ts';
import { boardOf, type Flags } from './arguments.ts';
import { printDiagnostic } from './output.ts';
import { numberFor, withBoardOption } from './route.ts';

export function addEmulateCommand(cli: CAC): void {
  withBoardOption(cli.command('emulate', 'Serve a virtual board that holds the loader, and print its port'))
    .option('--pty', 'Serve it on a pseudo-terminal, which has no reset line, instead of by RFC 2217')
    .option('--listen <number>', 'The TCP port on 127.0.0.1 (default: any that is free)')
    .action(async (flags: Flags): Promise<number> => {
      const profile = loadProfile(boardOf(flags));
      const { port, method, ended } = await startVirtualPort(profile, {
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
