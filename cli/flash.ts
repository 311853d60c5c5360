// dmetal flash and dmetal loader
import type { CAC } from 'cac';
import { buildForFlashing, buildLoader, DmetalError, flash, writeImageFiles } from '../sdk/index.ts';
import { boardOf, buildOptionsOf, type Flags, valuesOf, withBuildOptions } from './arguments.ts';
import { printMessages } from './output.ts';
import { withBoardOption, withRoute, withRouteOptions } from './route.ts';

const OUTCOMES = {
  flash: 'verified and started',
  ram: 'verified and started; it is in RAM, and goes with the power',
  folder: 'the copy reads back, but this is a plain folder, so no board has taken it',
} as const;

export function addFlashCommand(cli: CAC): void {
  const command = cli.command(
    'flash [...sources]',
    'Write firmware or an image file to a board, verify it and start it',
  );
  withRouteOptions(withBuildOptions(command), "the one with the board's USB id")
    .option('-o, --output <file>', 'Write the image, linked for the method, to this file instead')
    .action((sources: string[], flags: Flags) =>
      withRoute(flags, async (route): Promise<number> => {
        const options = { ...buildOptionsOf(sources, flags), ...route, onMessages: printMessages };
        const outputs = valuesOf(flags, 'output');
        if (outputs.length > 0) {
          if (route.port !== undefined) throw new DmetalError('usage', 'give either --port or --output');
          await writeImageFiles(outputs, () => buildForFlashing(options));
          return 0;
        }
        const { size, ranges, port, heldIn, isVerified } = await flash(options);
        const place = ranges.map(({ origin }) => `0x${origin.toString(16).padStart(8, '0')}`).join(' and ');
        const outcome = heldIn === 'flash' && !isVerified ? 'started, but not read back' : OUTCOMES[heldIn];
        process.stdout.write(`Wrote ${size} bytes at ${place} to ${port}: ${outcome}.\n`);
        return 0;
      }),
    );
}

export function addLoaderCommand(cli: CAC): void {
  withBoardOption(cli.command('loader', "Build dmetal's loader, to install on a board once"))
    .option('-o, --output <file>', 'An .elf, .bin, .hex, .uf2 or .efi file (default: loader.elf)')
    .action(async (flags: Flags): Promise<number> => {
      const outputs = valuesOf(flags, 'output');
      await writeImageFiles(outputs.length > 0 ? outputs : ['loader.elf'], () =>
        buildLoader({ board: boardOf(flags) }),
      );
      return 0;
    });
}
