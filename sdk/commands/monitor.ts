import { type BuildOptions, boardOf } from '../build/settings.ts';
import { profileOnRoute } from '../device/console/choice.ts';
import { type ConsoleOptions, showConsole } from '../device/console/monitor.ts';
import { choosePort, listPorts } from '../device/ports/list.ts';
import { parseElf } from '../image/elf.ts';
import { DmetalError } from '../support/errors.ts';
import { readImageFile } from './image-files.ts';

export interface MonitorOptions extends ConsoleOptions, Pick<BuildOptions, 'board' | 'console' | 'preferredConsole'> {
  /** Without one, the board's own is looked for. */
  readonly port?: string;
  readonly baud?: number;
  /** The path of the firmware, with which a fault is traced to its source. */
  readonly elf?: string;
}

/** Resolves when the signal or the time-out ends it. */
export async function monitor(options: MonitorOptions): Promise<void> {
  const { baud, elf } = options;
  if (baud !== undefined && !(Number.isInteger(baud) && baud >= 50 && baud <= 100_000_000)) {
    throw new DmetalError('usage', 'the baud rate must be a whole number from 50 to 100000000');
  }
  const profile = await profileOnRoute(boardOf(options), options, 'run');
  const firmware = elf === undefined ? undefined : parseElf(readImageFile(elf), elf);
  const port = options.port ?? choosePort(profile, await listPorts());
  const console = profile.console && { ...profile.console, baud: baud ?? profile.console.baud };
  return showConsole(port, { ...profile, console }, firmware, options);
}
