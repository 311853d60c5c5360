// Installs a part from conda-forge, and from no other channel.
import { findExecutable } from '../support/files.ts';
import type { SetupPart } from '../support/own-tools.ts';
import { PARTS } from './parts.ts';
import { type Route, runStep } from './route.ts';

const CLIENTS = ['micromamba', 'mamba', 'conda'];

export function condaRoute(part: SetupPart): Route | undefined {
  const program = CLIENTS.map((name) => findExecutable(name)).find(Boolean);
  const packages = PARTS[part].conda;
  if (!program || !packages) return undefined;
  return {
    source: 'conda-forge',
    async install(folder, report): Promise<void> {
      const args = ['create', '--yes', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
      await runStep(
        { program, args: [...args, ...packages] },
        { report: (line) => isAboutActivating(line, folder) || report(line) },
      );
    },
  };
}

/** The clients end with advice on using the hidden folder, which dmetal does by itself. */
function isAboutActivating(line: string, folder: string): boolean {
  return line.includes(folder) || /\b(de)?activate\b|environment, use/.test(line);
}
