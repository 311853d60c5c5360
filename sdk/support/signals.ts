// Decides when a command catches the signals that end it. Node runs a handler only between two turns of its event loop,
// so during long synchronous work they keep their default action, unless there is something to clean up.
import { setImmediate as nextTurn } from 'node:timers/promises';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Only a command has one: the library leaves the signals of its host alone. */
let handler: ((signal: NodeJS.Signals) => void) | undefined;
let areCaught = false;
let holds = 0;

/** From the next turn of the event loop, or from the first hold. */
export function onEndingSignal(listener: (signal: NodeJS.Signals) => void): void {
  handler = listener;
  setImmediate(catchSignals);
}

function catchSignals(): void {
  if (!handler || areCaught) return;
  areCaught = true;
  for (const signal of ENDING_SIGNALS) process.on(signal, handler);
}

/** For as long as something would be left behind by a sudden end. Returns the function that ends the hold. */
export function holdSignals(): () => void {
  catchSignals();
  holds++;
  return () => void holds--;
}

/** Lets a signal end the command at once, until the event loop next turns. */
export async function beforeLongWork(): Promise<void> {
  if (!handler || !areCaught) return;
  // A signal that has arrived would be lost with its handler. Between two turns Node is sure to look for one.
  await nextTurn();
  await nextTurn();
  if (holds > 0) return;
  areCaught = false;
  for (const signal of ENDING_SIGNALS) process.off(signal, handler);
  setImmediate(catchSignals);
}
