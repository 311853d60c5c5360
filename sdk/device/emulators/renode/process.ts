// A running Renode, and the connection from boards/renode/bridge.py in it. Each line is words: a request has one
// answer, `done` or `failed`, and `byte` and `aborted` come at any time. Renode ends when the connection does.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DmetalError } from '../../../support/errors.ts';
import { type Command, completionOf, killWithDescendants, startProcess } from '../../../support/processes.ts';
import { type Deferred, deferred, within } from '../../../support/waiting.ts';
import { renodeFile } from './platform.ts';

export type Request = 'prepare' | 'halt' | 'reset' | 'start' | 'erase' | 'store' | 'fetch' | 'registers' | 'input';

export interface RenodeEvents {
  onBytes(bytes: Uint8Array): void;
  /** The processor met something that Renode cannot run. */
  onAbort(address: number): void;
}

/** Only a Renode that hangs takes so long, however busy the machine. */
const ANSWER_MS = 180_000;
const LAST_WORDS = 600;
/** Without `--console`, Renode's monitor listens on every interface. A command that fails skips the script's rest. */
const ARGUMENTS = ['--console', '--disable-gui', '--plain', '--hide-log', '--config', 'config', 'start.resc'];
const START_SCRIPT = 'logLevel 3\nmach create\nmachine LoadPlatformDescription @board.repl\ninclude @bridge.py\n';

function environmentFor(folder: string, port: number): NodeJS.ProcessEnv {
  return {
    ...process.env,
    DMETAL_BRIDGE_PORT: String(port),
    DOTNET_CLI_TELEMETRY_OPTOUT: '1',
    DOTNET_EnableDiagnostics: '0',
    // The user's own settings and plug-ins stay out, and what Renode writes goes with the folder.
    XDG_CONFIG_HOME: folder,
    TMPDIR: folder,
  };
}

export class RenodeProcess {
  /** Resolves to why it ended. */
  readonly ended: Promise<DmetalError>;
  private readonly connection = deferred<Socket>();
  private readonly replies: Deferred<string[]>[] = [];
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private readonly folder = mkdtempSync(join(tmpdir(), 'dmetal-renode-'));
  private child: ChildProcessWithoutNullStreams | undefined;
  private failure: DmetalError | undefined;
  private isStopped = false;

  constructor(
    command: Command,
    platform: string,
    private readonly events: RenodeEvents,
  ) {
    process.once('exit', this.removeFolder);
    this.ended = this.run(command, platform)
      .catch((error: Error) => error.message)
      .then((reason) => this.finish(new DmetalError('environment', `Renode ended: ${reason}`)));
  }

  async ask(request: Request, ...words: readonly (string | number)[]): Promise<string[]> {
    const answer = await within(ANSWER_MS, this.send([request, ...words].join(' ')));
    if (answer) return answer;
    await this.stop();
    throw new DmetalError('environment', `Renode has not answered for ${ANSWER_MS / 1000} s; try again`);
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    if (this.child) killWithDescendants(this.child);
    await this.ended;
  }

  private readonly removeFolder = (): void => rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });

  private async run({ program, args }: Command, platform: string): Promise<string> {
    writeFileSync(join(this.folder, 'board.repl'), platform);
    writeFileSync(join(this.folder, 'bridge.py'), renodeFile('models.py') + renodeFile('bridge.py'));
    writeFileSync(join(this.folder, 'start.resc'), START_SCRIPT);
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    if (this.isStopped) return 'it was stopped';
    const env = environmentFor(this.folder, (this.server.address() as AddressInfo).port);
    this.child = startProcess({ program, args: [...args, ...ARGUMENTS], env }, this.folder);
    // The monitor gets to this only if the script has failed.
    this.child.stdin.write('quit\n');
    const { stdout, stderr } = await completionOf(this.child);
    return `${stdout} ${stderr}`.replace(/\s+/g, ' ').trim().slice(-LAST_WORDS) || 'it gave no reason';
  }

  private finish(failure: DmetalError): DmetalError {
    this.failure = failure;
    this.server.close();
    process.off('exit', this.removeFolder);
    this.removeFolder();
    for (const waiter of [this.connection, ...this.replies]) waiter.reject(failure);
    return failure;
  }

  private async send(line: string): Promise<string[]> {
    const socket = await this.connection.promise;
    if (this.failure) throw this.failure;
    const reply = deferred<string[]>();
    this.replies.push(reply);
    socket.write(`${line}\n`);
    return reply.promise;
  }

  private accept(socket: Socket): void {
    this.server.close();
    let rest = '';
    // A Renode that has gone is reported by its end.
    socket.setEncoding('utf8').on('error', () => {});
    socket.on('data', (text: string) => {
      const lines = (rest + text).split(/\r?\n/);
      rest = lines.pop() ?? '';
      this.receive(lines);
    });
    this.connection.resolve(socket);
  }

  private receive(lines: readonly string[]): void {
    const bytes: number[] = [];
    const flush = (): void => void (bytes.length > 0 && this.events.onBytes(Buffer.from(bytes.splice(0))));
    for (const [kind, ...words] of lines.map((line) => line.split(' '))) {
      if (kind === 'byte') {
        bytes.push(Number(words[0]));
        continue;
      }
      flush();
      if (kind === 'aborted') this.events.onAbort(Number(words[0]));
      else if (kind === 'done') this.replies.shift()?.resolve(words);
      else this.replies.shift()?.reject(new DmetalError('environment', `Renode failed: ${words.join(' ')}`));
    }
    flush();
  }
}
