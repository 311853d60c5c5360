// Changes the settings of an open terminal that the serialport package cannot, on Linux and macOS.
import { spawn } from 'node:child_process';
import { reasonOf } from '../../support/errors.ts';
import { within } from '../../support/waiting.ts';

/** `stty` waits for the output to drain, which a port that is stuck never does. */
const ANSWER_MS = 10_000;

/** Node makes a child's standard input blocking, and so this process's copy too. A shell can move it there untouched. */
const STTY_ON_3 = ['-c', 'PATH="$PATH:/bin:/usr/bin"; exec stty "$@" <&3', 'stty'];

/** Resolves with the reason if it fails. */
export async function changeTerminal(fd: number | null, flags: readonly string[]): Promise<string | undefined> {
  if (fd === null) return 'the port is closed';
  const child = spawn('/bin/sh', [...STTY_ON_3, ...flags], { stdio: ['ignore', 'ignore', 'pipe', fd] });
  let complaint = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    complaint += text;
  });
  const ended = new Promise<{ readonly reason?: string }>((resolve) => {
    child.once('error', (error) => resolve({ reason: reasonOf(error) }));
    child.once('close', (status) => resolve(status === 0 ? {} : { reason: complaint.trim() || 'stty failed' }));
  });
  const outcome = await within(ANSWER_MS, ended);
  if (outcome) return outcome.reason;
  child.kill('SIGKILL');
  return 'stty does not end';
}
