// Starts child processes, with no shell, that do not outlive this one.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { DmetalError, reasonOf } from './errors.ts';
import { holdSignals } from './signals.ts';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** The default is this process's. */
  readonly env?: NodeJS.ProcessEnv;
}

export interface Completion {
  /** Undefined when a signal ended it. */
  readonly status: number | undefined;
  readonly stdout: string;
  readonly stderr: string;
}

const running = new Set<ChildProcessWithoutNullStreams>();

/** Linux lists them. A compiler's driver, or a script that wraps it, does its work in children of its own. */
function descendantsOf(pid: number | undefined): number[] {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g)?.map(Number) ?? [];
    return children.flatMap((child) => [child, ...descendantsOf(child)]);
  } catch {
    return [];
  }
}

/** False when it had already gone. */
export function killWithDescendants(child: ChildProcessWithoutNullStreams): boolean {
  const hasEnded = child.exitCode !== null || child.signalCode !== null;
  const descendants = hasEnded ? [] : descendantsOf(child.pid);
  const wasRunning = child.kill('SIGKILL');
  for (const pid of descendants) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
  }
  return wasRunning;
}

/** Kills every running compiler, linker and emulator at once. Resolves when they are gone. */
export async function endChildProcesses(): Promise<void> {
  const killed = [...running].filter(killWithDescendants);
  await Promise.all(killed.map((child) => once(child, 'exit')));
}

process.once('exit', endChildProcesses);

/** A child that is `detached` does not get the terminal's Ctrl-C. */
export function startProcess(
  { program, args, env }: Command,
  cwd?: string,
  detached = false,
): ChildProcessWithoutNullStreams {
  const release = holdSignals();
  const child = spawn(program, args, { cwd, detached, env });
  running.add(child);
  child.once('close', () => running.delete(child)).once('close', release);
  // A child that has gone is reported by its 'close'.
  child.stdin.on('error', () => {});
  return child;
}

/** With `latin1`, each character of `stdout` is one byte. */
export function completionOf(
  child: ChildProcessWithoutNullStreams,
  encoding: 'utf8' | 'latin1' = 'utf8',
): Promise<Completion> {
  return new Promise((resolve, reject) => {
    let stdout = '';
    let stderr = '';
    child.stdout.setEncoding(encoding).on('data', (text: string) => {
      stdout += text;
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      stderr += text;
    });
    child.once('error', (error) => {
      reject(new DmetalError('environment', `cannot run '${child.spawnfile}': ${reasonOf(error)}`));
    });
    child.once('close', (status) => resolve({ status: status ?? undefined, stdout, stderr }));
  });
}

export function runProcess(command: Command, cwd?: string): Promise<Completion> {
  const child = startProcess(command, cwd);
  child.stdin.end();
  return completionOf(child);
}
