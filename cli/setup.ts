// dmetal setup
import type { CAC } from 'cac';
import { SETUP_PARTS, setup } from '../sdk/index.ts';
import { type Flags, unmarked, valueFor } from './arguments.ts';
import { printDiagnostic } from './output.ts';

export function addSetupCommand(cli: CAC): void {
  cli
    .command('setup [...parts]', `Install ${SETUP_PARTS.join(', ')} for this user (default: what builds lack)`)
    .option('-b, --board <board>', "Install this board's emulator too, if it is missing")
    .action(async (parts: readonly string[], flags: Flags): Promise<number> => {
      const options = { parts: parts.map(unmarked), board: valueFor(flags, 'board'), onProgress: printDiagnostic };
      if ((await setup(options)).length === 0)
        printDiagnostic("Nothing needs installing; 'dmetal doctor' shows what is there");
      return 0;
    });
}
