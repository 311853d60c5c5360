// A running QEMU and its control channel, QMP: a JSON message a line.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import { DmetalError } from '../../../support/errors.ts';
import { completionOf } from '../../../support/processes.ts';
import { type Deferred, deferred, within } from '../../../support/waiting.ts';

/** Only a QEMU that hangs takes so long, however busy the machine. */
const ANSWER_MS = 60_000;
/** Warnings, and the registers that `-d cpu_reset` prints. */
const NO_ERROR = /warning:|^CPU Reset|^Triple fault|^[A-Z][A-Z\d ]{1,5}=/;
const LOG_LENGTH = 2 ** 16;

export class QemuProcess {
  lockedUp = false;
  /** Resolves to why it ended. */
  readonly ended: Promise<DmetalError>;
  private readonly replies: Deferred<string>[] = [];
  private resetDone = deferred<true>();
  /** What QEMU has logged since the last reset by the host. */
  private resetLog = '';
  private failure: DmetalError | undefined;

  constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    onShutdown: (isReset: boolean) => void,
  ) {
    child.stderr.on('data', (text: string) => {
      this.resetLog = (this.resetLog + text).slice(-LOG_LENGTH);
    });
    this.ended = completionOf(child)
      .then(({ stderr }) => {
        this.lockedUp = stderr.includes('Lockup');
        const lastWords = stderr.split('\n').filter((line) => line !== '' && !NO_ERROR.test(line));
        return new DmetalError('environment', `QEMU ended: ${lastWords.join('; ') || 'it gave no reason'}`);
      })
      .catch((error: DmetalError) => error)
      .then((error) => {
        this.failure = error;
        for (const waiter of [...this.replies, this.resetDone]) waiter.reject(error);
        return error;
      });
    // A guest that asks for a reset in several ways shuts down several times.
    let isShutDown = false;
    createInterface({ input: child.stdout }).on('line', (line) => {
      if (/^\{"(return|error)"/.test(line)) this.replies.shift()?.resolve(line);
      else if (/"event": "RESET"/.test(line) && /"guest": false/.test(line)) {
        isShutDown = false;
        this.resetDone.resolve(true);
      } else if (/"event": "SHUTDOWN"/.test(line) && /"guest": true/.test(line) && !isShutDown) {
        isShutDown = true;
        onShutdown(/"reason": "guest-reset"/.test(line));
      }
    });
  }

  async execute(command: string, args: Readonly<Record<string, string>> = {}): Promise<string> {
    if (this.failure) throw this.failure;
    const reply = await this.inTime(this.send(command, args));
    if (reply.startsWith('{"error"')) throw new DmetalError('environment', `QEMU refuses '${command}': ${reply}`);
    return reply;
  }

  /** Memory keeps its content, but for the image, which is put back. */
  async reset(): Promise<void> {
    this.resetDone = deferred();
    await Promise.all([this.execute('set-action', { reboot: 'reset' }), this.execute('system_reset')]);
    await this.inTime(this.resetDone.promise);
    this.resetLog = '';
  }

  /** Only the log tells a triple fault from a reset that was asked for. It has arrived when QEMU has answered. */
  async hasTripleFaulted(): Promise<boolean> {
    await this.execute('query-status');
    await new Promise(setImmediate);
    return this.resetLog.includes('Triple fault');
  }

  /** Returns QEMU's description of the console's connection, once it matches. */
  async awaitConsole(pattern: RegExp): Promise<string> {
    for (const deadline = performance.now() + ANSWER_MS; performance.now() < deadline; ) {
      const reply: { return: { label: string; filename: string }[] } = JSON.parse(await this.execute('query-chardev'));
      const description = reply.return.find(({ label }) => label === 'console')?.filename ?? '';
      if (pattern.test(description)) return description;
    }
    throw new DmetalError('environment', 'QEMU does not connect its console; try again');
  }

  /** Some of QEMU's UARTs do not tell its main loop when they become able to receive. */
  wake(): void {
    if (this.replies.length === 0 && !this.failure) void this.send('query-status', {});
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private send(command: string, args: Readonly<Record<string, string>>): Promise<string> {
    const reply = deferred<string>();
    this.replies.push(reply);
    this.child.stdin.write(`${JSON.stringify({ execute: command, arguments: args })}\n`);
    return reply.promise;
  }

  private async inTime<T>(promise: Promise<T>): Promise<T> {
    const result = await within(ANSWER_MS, promise);
    if (result !== undefined) return result;
    await this.stop();
    throw new DmetalError('environment', `QEMU has not answered for ${ANSWER_MS / 1000} s; try again`);
  }
}
