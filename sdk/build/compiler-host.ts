// Runs the compiler on a thread of its own, the one way in Node to give it a large stack, and keeps that warm.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { DmetalError, type FailureKind, reasonOf } from '../support/errors.ts';
import { dependOnCurrent, dependOnFile, fingerprintOf } from '../support/input/files.ts';
import { bundledCompiler, packageRoot } from '../support/package-root.ts';
import { digestOf } from './cache.ts';
import type { CompilerJob, CompilerOutput, CompilerReply, FileRead } from './compiler-job.ts';

/** Only the part of the stack that is used takes memory. */
export const THREAD_OPTIONS: WorkerOptions = {
  resourceLimits: { stackSizeMb: 256, maxYoungGenerationSizeMb: 192 },
  execArgv: [],
};

declare global {
  /** The launcher of a command that is sure to compile starts the thread first, and leaves it here. */
  var dmetalCompilerThread: Worker | undefined;
}

/** After so much IR the thread holds more memory than LLVM will need, and a new one costs next to nothing. */
const LARGE_IR_LENGTH = 4 * 2 ** 20;

const SOURCE_ENTRY = join(packageRoot, 'sdk', 'build', 'compiler-thread.ts');

class CompilerThread {
  private readonly worker = startWorker();
  /** Replies come in the order of the jobs. */
  private readonly waiting: ((reply: CompilerReply) => void)[] = [];
  alive = true;

  constructor() {
    this.worker.on('message', (reply: CompilerReply) => {
      this.waiting.shift()?.(reply);
      if (this.waiting.length > 0) return;
      this.worker.unref();
      if ('output' in reply && (reply.output.ir?.length ?? 0) > LARGE_IR_LENGTH) {
        this.alive = false;
        void this.worker.terminate();
      }
    });
    this.worker.on('error', (error) => this.breakDown('internal', reasonOf(error)));
    this.worker.unref();
  }

  async end(): Promise<void> {
    this.breakDown('environment', 'it was stopped');
    await this.worker.terminate();
  }

  private breakDown(kind: FailureKind, reason: string): void {
    this.alive = false;
    const breakdown = { kind, message: `the compiler's thread ended: ${reason}`, position: undefined };
    for (const answer of this.waiting.splice(0)) answer({ breakdown });
  }

  ask(job: CompilerJob): Promise<CompilerReply> {
    this.worker.ref();
    this.worker.postMessage(job);
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

function startWorker(): Worker {
  const early = globalThis.dmetalCompilerThread;
  globalThis.dmetalCompilerThread = undefined;
  if (bundledCompiler) return early ?? new Worker(bundledCompiler.path, THREAD_OPTIONS);
  // From the sources, as the tests run it. A thread does not inherit tsx.
  const tsx = createRequire(SOURCE_ENTRY).resolve('tsx/cjs');
  const script = [tsx, SOURCE_ENTRY].map((path) => `require(${JSON.stringify(path)});`).join('');
  return new Worker(script, { ...THREAD_OPTIONS, eval: true });
}

let thread: CompilerThread | undefined;

function currentThread(): CompilerThread {
  if (!thread?.alive) thread = new CompilerThread();
  return thread;
}

/** Starts the thread ahead of its first job. It does not keep the process alive. */
export function warmUpCompiler(): void {
  currentThread();
}

/** Compilations that are under way fail. The next one starts a new thread. */
export async function endCompiler(): Promise<void> {
  await thread?.end();
}

export async function runCompiler(job: CompilerJob): Promise<CompilerOutput> {
  // A compiler that breaks down cannot say what it read.
  for (const path of job.action === 'checkSyntax' ? job.sources : job.settings.sources) dependOnCurrent(path);
  const reply = await currentThread().ask(job);
  if ('output' in reply) {
    const { contents, ...output } = reply.output;
    const reads = [...contents].map(([path, bytes]): FileRead => [path, fingerprintOf(bytes)]);
    for (const read of reads) dependOnFile(...read);
    return { ...output, reads };
  }
  const { kind, message, position } = reply.breakdown;
  throw new DmetalError(kind, message, position);
}

let identity: string | undefined;

/** Changes when the compiler's code does. */
export function compilerIdentity(): string {
  identity ??= bundledCompiler?.digest ?? digestOfSources();
  return identity;
}

function digestOfSources(): string {
  const folder = join(packageRoot, 'sdk', 'compiler');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .sort()
    .map((name) => join(folder, name));
  return digestOf(...[SOURCE_ENTRY, ...paths].map((path) => readFileSync(path)));
}
