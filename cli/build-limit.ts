// Keeps a command with --timeout from waiting for ever on its build.
import { ExitStatus, endChildProcesses, endCompiler, type Message } from '../sdk/index.ts';
import { stopWaitingForReader } from './lifetime.ts';
import { printDiagnostic, printMessages } from './output.ts';

/** A time-out is chosen for the firmware, and may be far shorter than an honest build. */
const SHORTEST_SECONDS = 60;

/** `work` gets the function to call with the build's messages, which ends the limit. */
export function withBuildLimit(
  timeoutSeconds: number | undefined,
  work: (onBuilt: (messages: readonly Message[]) => void) => Promise<number>,
  shortestSeconds: number = SHORTEST_SECONDS,
): Promise<number> {
  if (timeoutSeconds === undefined) return work(printMessages);
  const seconds = Math.max(timeoutSeconds, shortestSeconds);
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      printDiagnostic(`Error: the build did not end within ${seconds} s; raise --timeout`);
      stopWaitingForReader();
      resolve(ExitStatus.timeout);
      void Promise.all([endChildProcesses(), endCompiler()]);
    };
    // A time-out that no timer can hold is refused by `work`.
    const timer = setTimeout(giveUp, Math.min(seconds * 1000 || Infinity, 2 ** 31 - 1));
    const onBuilt = (messages: readonly Message[]): void => {
      clearTimeout(timer);
      printMessages(messages);
    };
    work(onBuilt)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
