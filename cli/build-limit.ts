// Keeps a command with --timeout from waiting for ever on its build.
import { ExitStatus, endChildProcesses, endCompiler, type Message, millisecondsSinceSetup } from '../sdk/index.ts';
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
  // A time-out that no timer can hold is refused by `work`.
  const limit = Math.min(seconds * 1000 || Infinity, 2 ** 31 - 1);
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      // The time that it takes to install LLVM does not count.
      const left = limit - millisecondsSinceSetup();
      if (left > 0) {
        timer = setTimeout(giveUp, left);
        return;
      }
      printDiagnostic(`Error: the build did not end within ${seconds} s; raise --timeout`);
      stopWaitingForReader();
      resolve(ExitStatus.timeout);
      void Promise.all([endChildProcesses(), endCompiler()]);
    };
    let timer = setTimeout(giveUp, limit);
    const onBuilt = (messages: readonly Message[]): void => {
      clearTimeout(timer);
      printMessages(messages);
    };
    work(onBuilt)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
