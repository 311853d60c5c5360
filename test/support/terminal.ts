// Pseudo-terminals for tests. Node cannot make one, so util-linux's `script` holds the other end.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { startProcess } from '../../sdk/support/processes.ts';

export interface Terminal {
  readonly path: string;
  /** Takes what is written to `path`. */
  onData(take: (bytes: Buffer) => void): void;
  write(bytes: Uint8Array): void;
  /** To whoever has it open, this is a pulled cable. */
  close(): Promise<void>;
}

/** Runs a shell command on a terminal, whose keyboard and screen are the child's stdin and stdout. */
export function startOnTerminal(command: string): ChildProcessWithoutNullStreams {
  return startProcess({
    program: 'env',
    args: ['SHELL=/bin/sh', 'TERM=xterm', 'script', '-qfec', command, '/dev/null'],
  });
}

export async function openTerminal(): Promise<Terminal> {
  const child = startOnTerminal('stty raw -echo; tty; exec sleep 3600');
  const closed = once(child, 'close');
  const [name] = await once(child.stdout, 'data');
  return {
    path: String(name).trim(),
    onData: (take) => child.stdout.on('data', take),
    write: (bytes) => child.stdin.write(bytes),
    async close(): Promise<void> {
      child.kill('SIGKILL');
      await closed;
    },
  };
}
