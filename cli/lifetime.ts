// Runs a command to its end, and turns its outcome or a signal into the exit status.
import { constants } from 'node:os';
import { endChildProcesses, endCompiler, onEndingSignal } from '../sdk/index.ts';
import { printFailure } from './output.ts';

/** How long a command that must end waits for its compiler, or for a reader of its output. */
const PATIENCE_MS = 2000;

let isEnding = false;
let ignoresInterrupt = false;
let waitsForReader = true;

/** For when Ctrl-C is meant for a program that shares the terminal. */
export function ignoreInterrupt(): void {
  ignoresInterrupt = true;
}

/** For when time has run out: a reader that has stopped reading must not hold up the end. */
export function stopWaitingForReader(): void {
  waitsForReader = false;
}

/** Node cannot exit while a thread is stuck in the system, as on a pipe that nobody writes to. A signal ends it. */
function dieBy(signal: NodeJS.Signals): void {
  process.once('exit', () => process.removeAllListeners(signal).kill(process.pid, signal));
  process.exit();
}

/** An orderly exit, unlike death by the signal, leaves no child process and no temporary file. */
async function abandonWork(status: number, lastResort: NodeJS.Signals): Promise<void> {
  if (isEnding) return;
  isEnding = true;
  // Work that is cut short fails in ways that are no news.
  for (const stream of [process.stdout, process.stderr]) stream.cork();
  setTimeout(dieBy, PATIENCE_MS, lastResort);
  await Promise.all([endChildProcesses(), endCompiler()]);
  process.exit(status);
}

function exitAsIfKilledBy(signal: NodeJS.Signals): void {
  if (signal === 'SIGINT' && ignoresInterrupt) return;
  void abandonWork(128 + constants.signals[signal], signal === 'SIGPIPE' ? 'SIGTERM' : signal);
}

/** An open standard input must not keep the command alive, but output that is still queued must. */
function exitWhenFlushed(status: number): void {
  if (isEnding) return;
  const exit = (): unknown => (waitsForReader ? isEnding || process.exit(status) : abandonWork(status, 'SIGTERM'));
  if (!waitsForReader) setTimeout(exit, PATIENCE_MS);
  process.stdout.write('', () => process.stderr.write('', exit));
}

export function runToExit(command: (args: readonly string[]) => Promise<number>): void {
  onEndingSignal(exitAsIfKilledBy);
  process.stdout.on('error', () => exitAsIfKilledBy('SIGPIPE'));
  process.on('uncaughtException', (error) => isEnding || process.exit(printFailure(error)));
  command(process.argv.slice(2)).catch(printFailure).then(exitWhenFlushed);
}
