// dmetal debug
import type { CAC } from 'cac';
import { debug } from '../sdk/index.ts';
import { buildOptionsOf, type Flags, valueFor, valuesOf, withBuildOptions } from './arguments.ts';
import { ignoreInterrupt } from './lifetime.ts';
import { printDiagnostic, printMessages } from './output.ts';
import { routeOf, withEmulatorOption, withRouteOptions } from './route.ts';

export function addDebugCommand(cli: CAC): void {
  const command = cli.command(
    'debug [...sources]',
    'Run firmware under gdb, halted at main, emulated or through a probe',
  );
  withEmulatorOption(withRouteOptions(withBuildOptions(command), 'the emulator'))
    .option('--ex <command>', 'A command for gdb to run at main; may be repeated')
    .option('--batch', 'End gdb after those commands')
    .option('--gdb <program>', 'The gdb to run (default: gdb-multiarch, arm-none-eabi-gdb or gdb)')
    .option('--listen <port>', "Start no gdb, and wait for an editor's on this port")
    .action((sources: string[], flags: Flags): Promise<number> => {
      const listen = valueFor(flags, 'listen');
      return debug({
        ...buildOptionsOf(sources, flags),
        ...routeOf(flags),
        gdb: valueFor(flags, 'gdb'),
        commands: valuesOf(flags, 'ex'),
        batch: Boolean(flags.batch),
        listen: listen === undefined ? undefined : Number(listen),
        onMessages: (messages) => {
          printMessages(messages);
          // From here on, Ctrl-C is gdb's way to stop the firmware.
          if (listen === undefined && !flags.batch) ignoreInterrupt();
        },
        onOutput: (bytes) => process.stdout.write(bytes),
        onNotice: printDiagnostic,
      });
    });
}
