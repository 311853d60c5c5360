// A debug probe, reached through whichever tool is installed.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Profile } from '../../../board/profile.ts';
import { encodeHex, type Image } from '../../../image/formats.ts';
import { DmetalError } from '../../../support/errors.ts';
import { findExecutable, withScratchFolder } from '../../../support/files.ts';
import { type Completion, completionOf, startProcess } from '../../../support/processes.ts';
import { deferred, within } from '../../../support/waiting.ts';
import type { DebugServer } from '../../debug/server.ts';
import { gdbAddress, listenForGdb } from '../../debug/stub.ts';
import { PROBE_TOOLS, type ProbeId, type ProbeJobs, type ProbeTool } from './tools.ts';

const WRITE_SECONDS = 600;
const ATTACH_SECONDS = 60;
const STOP_MS = 5000;
const SHOWN_LINES = 8;

export const PROBE_ADVICE = 'install OpenOCD (Debian: apt-get install openocd), probe-rs or pyOCD';

/** Those that the profile names a target for, unless DMETAL_PROBE picks one. */
export function toolsFor({ name, flashing }: Profile): ProbeTool[] {
  const wanted = process.env.DMETAL_PROBE?.toLowerCase() || undefined;
  const allowed = PROBE_TOOLS.filter(({ program }) => program === (wanted ?? program));
  const keys = (tools: readonly ProbeTool[]): string => tools.map(({ program }) => `'${program}'`).join(' or ');
  if (allowed.length === 0) throw new DmetalError('usage', `DMETAL_PROBE must be ${keys(PROBE_TOOLS)}`);
  const tools = allowed.filter(({ program }) => flashing?.probe?.[program]);
  if (tools.length > 0) return tools;
  throw new DmetalError('usage', `'${name}' names no target for a probe; add ${keys(allowed)} to 'flashing.probe'`);
}

export function findProbe(profile: Profile, id?: ProbeId): Probe {
  const tools = toolsFor(profile);
  for (const tool of tools) {
    const [program, jobs] = [findExecutable(tool.program), tool.jobs(profile.flashing?.probe ?? {}, id)];
    if (program && jobs) return new Probe(tool, program, jobs);
  }
  const programs = tools.map(({ program }) => program).join(' or ');
  throw new DmetalError('environment', `a probe needs ${programs} on the PATH; ${PROBE_ADVICE}`);
}

export class Probe {
  constructor(
    readonly tool: ProbeTool,
    private readonly program: string,
    private readonly jobs: ProbeJobs,
  ) {}

  readonly write = (image: Image): Promise<void> =>
    withScratchFolder((folder) => {
      const path = join(folder, 'firmware.hex');
      writeFileSync(path, encodeHex(image.chunks));
      return this.run(this.jobs.write(path), 'write the image', WRITE_SECONDS);
    });

  readonly reset = (): Promise<void> => this.run(this.jobs.reset, 'reset the board', ATTACH_SECONDS);

  /** `onLost` hears of a tool that fails later. */
  async serve(wanted: number, onLost: (error: DmetalError) => void): Promise<DebugServer> {
    // The tool cannot be handed a socket, so this only finds out that the port is free.
    const { server, port } = await listenForGdb(wanted);
    await once(server.close(), 'close');
    const child = this.start(this.jobs.serve(port));
    const ended = completionOf(child);
    const outcome = await within(ATTACH_SECONDS * 1000, Promise.race([ended, printing(child, port)]));
    if (outcome !== true) throw this.failure('serve gdb', outcome ?? (await stop(child, ended)));
    // pyOCD ends when gdb leaves.
    void ended.then((end) => child.killed || end.status === 0 || onLost(this.failure('go on serving gdb', end)));
    const close = async (): Promise<void> => void (await stop(child, ended));
    return { address: gdbAddress(port), commands: this.jobs.gdbCommands, hasFewBreakpoints: true, close };
  }

  /** Ctrl-C is for gdb, and must not reach the tool. With no input, a tool cannot wait for a choice of probe. */
  private start(args: readonly string[]): ChildProcessWithoutNullStreams {
    const child = startProcess({ program: this.program, args }, undefined, process.platform !== 'win32');
    child.stdin.end();
    return child;
  }

  private async run(args: readonly string[], job: string, seconds: number): Promise<void> {
    const child = this.start(args);
    const ended = completionOf(child);
    const completion = await within(seconds * 1000, ended);
    if (!completion) throw this.failure(`${job} within ${seconds} s`, await stop(child, ended));
    if (completion.status !== 0) throw this.failure(job, completion);
  }

  private failure(job: string, { stdout, stderr }: Completion): DmetalError {
    const lines = stripVTControlCharacters(`${stdout}\n${stderr}`).match(/\S.*/g) ?? [];
    const said = lines.slice(-SHOWN_LINES).map((line) => `\n  ${line}`);
    const advice = "check the probe's cable, the board's power, and your permission to use the probe";
    return new DmetalError('environment', `${this.tool.title} could not ${job}; ${advice}${said.join('')}`);
  }
}

/** A trial connection would count as gdb's, after which a tool lets the processor run, or ends. */
function printing(child: ChildProcessWithoutNullStreams, port: number): Promise<true> {
  const found = deferred<true>();
  for (const stream of [child.stdout, child.stderr]) {
    let text = '';
    stream.on('data', (more: string) => {
      text = text.slice(-16) + more;
      if (new RegExp(`[ :]${port}\\D`).test(text)) found.resolve(true);
    });
  }
  return found.promise;
}

/** A tool that is killed outright can leave the probe in a state that needs replugging. */
async function stop(child: ChildProcessWithoutNullStreams, ended: Promise<Completion>): Promise<Completion> {
  child.kill('SIGTERM');
  if (!(await within(STOP_MS, ended))) child.kill('SIGKILL');
  return ended;
}
