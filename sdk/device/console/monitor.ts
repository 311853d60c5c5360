// A two-way console on a port, which outlasts resets and replugging, and puts the board's reports into words.
import { usesRawConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import type { DmetalError } from '../../support/errors.ts';
import { checkTimeout, deferred } from '../../support/waiting.ts';
import { Line } from '../ports/line.ts';
import { isPortProblem } from '../ports/port-error.ts';
import { explainFailure } from '../report.ts';
import { ConsoleInput } from './input.ts';
import { consoleFormat, decoderFor, RECALL, type WireEvent } from './wire.ts';

export interface ConsoleOptions {
  readonly input?: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  readonly onOutput: (bytes: Uint8Array) => void;
  /** Takes what is not console output: a fault, an exit, a lost port. */
  readonly onNotice: (text: string) => void;
  /** Resets the board once the port is open, so that its output is seen from the start. */
  readonly reset?: boolean;
  /** Ends the console after this long. The default is no limit. */
  readonly timeoutSeconds?: number;
  /** Ends the console. */
  readonly signal?: AbortSignal;
}

/** How long a port may stay away. */
const REPLUG_SECONDS = 60;

export async function showConsole(
  port: string,
  profile: Profile,
  elf: Elf | undefined,
  options: ConsoleOptions,
): Promise<void> {
  const { onNotice, signal, timeoutSeconds } = options;
  checkTimeout(timeoutSeconds);
  const line = await Line.open(port, consoleFormat(profile));
  const over = deferred<void>();
  const end = (): void => over.resolve();
  const timer = timeoutSeconds === undefined ? undefined : setTimeout(end, timeoutSeconds * 1000);
  let input: ConsoleInput;

  const show = (event: WireEvent): void => {
    input.notice(event);
    if (event.kind === 'output') options.onOutput(event.bytes);
    const notice = noticeOf(event, profile, elf);
    if (notice !== undefined) onNotice(notice);
  };
  const awaitReplug = async (error: DmetalError): Promise<void> => {
    line.listen(undefined);
    input.end();
    // A raw bridge can turn a client away only after it has connected.
    if (isPortProblem(error, 'busy', 'unavailable')) throw error;
    onNotice(`${error.message}; waiting ${REPLUG_SECONDS} s for it`);
    await line.reconnect(performance.now() + REPLUG_SECONDS * 1000);
    if (line.isLost) return;
    onNotice(`'${port}' is back`);
    attach();
  };
  const attach = (): void => {
    const decoder = decoderFor(profile);
    input = new ConsoleInput((bytes) => line.write(bytes));
    line.listen({
      onData: (bytes) => decoder.decode(bytes).forEach(show),
      onLost: (error) => awaitReplug(error).catch(over.reject),
    });
  };
  const sendInput = async (): Promise<void> => {
    for await (const bytes of options.input ?? []) await input.write(bytes);
  };

  signal?.addEventListener('abort', end);
  try {
    if (options.reset) {
      // Nothing tells whether the reset line is wired, so both ways are taken.
      if (!usesRawConsole(profile)) line.send(RECALL);
      await line.pulseReset(profile.flashing?.['reset-line'] ?? 'break');
    }
    attach();
    sendInput().catch(over.reject);
    if (!signal?.aborted) await over.promise;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
    await line.close();
  }
}

function noticeOf(event: WireEvent, profile: Profile, elf: Elf | undefined): string | undefined {
  switch (event.kind) {
    case 'exited':
      return `The firmware exited with status ${event.status}.`;
    case 'failure':
      return explainFailure(event, elf, profile).text;
    default:
      return undefined;
  }
}
