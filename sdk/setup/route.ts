// A way to get a part from one of its distributors.
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { DmetalError } from '../support/errors.ts';
import type { SetupPart } from '../support/own-tools.ts';
import { type Command, completionOf, startProcess } from '../support/processes.ts';

/** Takes a line of progress. */
export type Report = (line: string) => void;

export interface Route {
  /** Such as `conda-forge`. */
  readonly source: string;
  /** Makes `folder`, with the part's programs in `bin`. It is never moved afterwards. */
  install(folder: string, report: Report): Promise<void>;
}

/** Undefined when this computer lacks the distributor's client, or the distributor lacks the part. */
export type Distributor = (part: SetupPart) => Route | undefined;

const LAST_LINES = 12;

interface StepOptions {
  readonly cwd?: string;
  /** Gets the client's own output as it comes. */
  readonly report?: Report;
}

/** Runs a package client, and gives what it prints. */
export async function runStep(command: Command, { cwd, report }: StepOptions = {}): Promise<string> {
  const child = startProcess(command, cwd);
  child.stdin.end();
  const completion = completionOf(child);
  createInterface({ input: child.stdout }).on('line', (line) => {
    if (/\w/.test(line)) report?.(`  ${line.trim().replace(/\s+/g, ' ')}`);
  });
  const { status, stdout, stderr } = await completion;
  if (status === 0) return stdout;
  const lastWords = (stderr.trim() || stdout.trim()).split('\n').slice(-LAST_LINES).join('\n');
  throw new DmetalError('environment', `${basename(command.program)} failed:\n${lastWords}`.trimEnd());
}
