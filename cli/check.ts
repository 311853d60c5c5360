// dmetal check
import { join } from 'node:path';
import type { CAC } from 'cac';
import { check, ExitStatus, type Message, PROJECT_FILE } from '../sdk/index.ts';
import { buildOptionsOf, type Flags, withBuildOptions } from './arguments.ts';
import { printMessages } from './output.ts';
import { printProblems, problemOfFailure, problemOfMessage } from './problems.ts';
import { onceOrWatching, withWatchOption } from './watch.ts';

type Report = (messages: readonly Message[], firstSource: string) => void;

export function addCheckCommand(cli: CAC): void {
  withWatchOption(withBuildOptions(cli.command('check [...sources]', 'Report errors without generating code')))
    .option('--syntax-only', 'Only parse the listed files')
    .option('--json', 'Print the errors and warnings on stdout, as one JSON array')
    .action((sources: string[], flags: Flags) =>
      onceOrWatching(flags, (stale) =>
        flags.json ? checkAsJson(sources, flags, stale) : checkOnce(sources, flags, printMessages, stale),
      ),
    );
}

async function checkOnce(sources: string[], flags: Flags, report: Report, stale?: AbortSignal): Promise<number> {
  const options = buildOptionsOf(sources, flags);
  const wholeProgram = options.project !== undefined;
  const { passed, messages } = await check({ ...options, syntaxOnly: Boolean(flags.syntaxOnly), wholeProgram });
  if (!stale?.aborted)
    report(messages, options.project ? join(options.project.folder, PROJECT_FILE) : options.sources[0]);
  return passed ? 0 : ExitStatus.program;
}

function reportAsJson(messages: readonly Message[], firstSource: string): void {
  printMessages(messages.filter(({ severity }) => severity === 'message'));
  printProblems(messages.flatMap((message) => problemOfMessage(message, firstSource) ?? []));
}

/** A failure is printed in words as well, so that one without a position is not lost. */
async function checkAsJson(sources: string[], flags: Flags, stale?: AbortSignal): Promise<number> {
  try {
    return await checkOnce(sources, flags, reportAsJson, stale);
  } catch (error) {
    const problem = problemOfFailure(error);
    if (!stale?.aborted) printProblems(problem ? [problem] : []);
    throw error;
  }
}
