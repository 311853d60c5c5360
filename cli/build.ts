// dmetal build
import { parse, resolve } from 'node:path';
import type { CAC } from 'cac';
import { buildToFiles, OUTPUT_FORMATS, usageLine } from '../sdk/index.ts';
import { buildOptionsOf, type Flags, valuesOf, withBuildOptions } from './arguments.ts';
import { printDiagnostic, printMessages } from './output.ts';
import { onceOrWatching, withWatchOption } from './watch.ts';

export function addBuildCommand(cli: CAC): void {
  withWatchOption(withBuildOptions(cli.command('build [...sources]', 'Compile and link firmware')))
    .option('-o, --output <file>', `May be repeated; its extension picks the format: .${OUTPUT_FORMATS.join(' .')}`)
    .action((sources: string[], flags: Flags) =>
      onceOrWatching(flags, async () => {
        const options = buildOptionsOf(sources, flags);
        const given = valuesOf(flags, 'output');
        const usual = options.project?.output ?? `${parse(resolve(options.sources[0])).name}.elf`;
        const { files, elf, messages } = await buildToFiles(options, given.length > 0 ? given : [usual]);
        printMessages(messages);
        for (const { path, bytes } of files) printDiagnostic(`Wrote ${path} (${bytes.length} bytes)`);
        if (elf) printDiagnostic(usageLine(elf));
        return 0;
      }),
    );
}
