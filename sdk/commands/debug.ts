// Builds firmware and runs it under gdb, on its board's emulator or through a probe, halted at `main`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../build/build.ts';
import type { Message } from '../build/messages.ts';
import { type BuildOptions, boardOf } from '../build/settings.ts';
import { sourceFolders } from '../build/source-paths.ts';
import { profileOnRoute } from '../device/console/choice.ts';
import { decoderFor } from '../device/console/wire.ts';
import { debugOpenerFor, debugRoute } from '../device/debug/open.ts';
import type { DebugServer } from '../device/debug/server.ts';
import type { Route } from '../device/device.ts';
import { leadsToEmulator } from '../device/open.ts';
import { describeCrash, explainFailure } from '../device/report.ts';
import { type Elf, symbolNamed } from '../image/elf.ts';
import { sourceMapOf } from '../image/source-map.ts';
import { platformOf } from '../platform/table.ts';
import { DmetalError, ExitStatus, reasonOf } from '../support/errors.ts';
import { findExecutable, withScratchFolder } from '../support/files.ts';

export interface DebugOptions extends BuildOptions, Route {
  /** The default is the first of gdb-multiarch, arm-none-eabi-gdb and gdb that is installed. */
  readonly gdb?: string;
  /** For gdb to run once the program has stopped at `main`. */
  readonly commands?: readonly string[];
  /** gdb ends after the commands. */
  readonly batch?: boolean;
  /** Starts no gdb, and waits for one on this port until the firmware exits or `signal` aborts. */
  readonly listen?: number;
  readonly signal?: AbortSignal;
  readonly onMessages?: (messages: readonly Message[]) => void;
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** Takes news of the firmware's failure or end, and where to connect. */
  readonly onNotice?: (text: string) => void;
}

/** Where a failure is reported. gdb stops there, while the program's stack can still be examined. */
const ENDINGS = ['_dmetal_check_failed', '_dmetal_check_failed_with', '_dmetal_unhandled'];
/** Those that are taken from a processor that has few. */
const FEW_BREAKPOINTS = 2;

function findGdb({ gdb }: DebugOptions, names: readonly string[]): string {
  const path = gdb ?? names.map((name) => findExecutable(name)).find((found) => found !== undefined);
  if (path !== undefined) return path;
  throw new DmetalError('environment', 'gdb is not on the PATH; install it (Debian: apt-get install gdb-multiarch)');
}

function quoted(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&')}"`;
}

/** The exit comes first, since every failure leads there too. */
function endingsOf(elf: Elf): number[] {
  const failures = ENDINGS.flatMap((name) => symbolNamed(elf, name)?.address ?? []);
  return [...sourceMapOf(elf).entriesOf('dmetal.exit.exitProgram'), ...failures];
}

function startCommands(elf: Elf, server: DebugServer, root: string | undefined): string[] {
  const map = sourceMapOf(elf);
  // LLVM leaves no trace of an empty `main`, but for its caller.
  const main =
    map.entriesOf('main').length > 0 ? 'main' : ['main', '_dmetal_main'].find((name) => symbolNamed(elf, name));
  return [
    'set confirm off',
    ...Object.entries(sourceFolders()).map(([name, folder]) => `set substitute-path ${name} ${quoted(folder)}`),
    ...(root === undefined ? [] : [`directory ${quoted(root)}`]),
    `target remote ${server.address}`,
    ...(server.commands ?? []),
    ...endingsOf(elf)
      .slice(0, server.hasFewBreakpoints ? FEW_BREAKPOINTS : undefined)
      .map((address) => `break *${address}`),
    ...(main === undefined ? [] : [`tbreak ${main}`, 'continue']),
  ];
}

async function runGdb(program: string, args: readonly string[], signal: AbortSignal | undefined): Promise<number> {
  const child = spawn(program, args, { stdio: 'inherit' });
  const stop = (): boolean => child.kill('SIGKILL');
  process.once('exit', stop);
  signal?.addEventListener('abort', stop);
  try {
    const [status] = await once(child, 'exit');
    return typeof status === 'number' ? status : ExitStatus.environment;
  } catch (error) {
    throw new DmetalError('environment', `cannot run '${program}': ${reasonOf(error)}`);
  } finally {
    process.off('exit', stop);
    signal?.removeEventListener('abort', stop);
  }
}

/** gdb shares this process's terminal. Resolves with its exit status. */
export async function debug(options: DebugOptions): Promise<number> {
  const { listen, signal, onNotice = () => {} } = options;
  if (listen !== undefined && !(Number.isInteger(listen) && listen >= 0 && listen < 2 ** 16)) {
    throw new DmetalError('usage', 'the port to listen on must be a number from 0 to 65535');
  }
  const route = debugRoute(options);
  const board = await profileOnRoute(boardOf(options), { ...options, ...route }, 'run');
  const openServer = await debugOpenerFor(board, route);
  const gdb = listen === undefined ? findGdb(options, platformOf(board).emulation.gdbNames) : undefined;
  const { elf, profile, messages } = await build({
    ...options,
    board,
    preferredConsole: undefined,
    budgets: undefined,
  });
  options.onMessages?.(messages);

  const ended = new AbortController();
  const decoder = decoderFor(profile);
  const onData = (bytes: Uint8Array): void => {
    for (const event of decoder.decode(bytes)) {
      if (event.kind === 'output') options.onOutput?.(event.bytes);
      else if (event.kind === 'failure') onNotice(explainFailure(event, elf, profile).text);
      else if (event.kind === 'exited') {
        onNotice(`The firmware exited with status ${event.status}.`);
        ended.abort();
      }
    }
  };
  const onLost = ({ message }: DmetalError): void => {
    if (!leadsToEmulator(options)) onNotice(`Error: ${message}`);
    ended.abort();
  };
  const listener = { onData, onCrash: (cause: string) => onNotice(describeCrash(cause)), onLost };
  const server = await openServer(elf, listener, listen);
  try {
    return await withScratchFolder(async (folder) => {
      const image = join(folder, 'firmware.elf');
      writeFileSync(image, elf.bytes);
      if (gdb === undefined) {
        onNotice(`In gdb: file ${quoted(image)}, then target remote ${server.address}`);
        const over = AbortSignal.any([ended.signal, ...(signal ? [signal] : [])]);
        if (!over.aborted) await once(over, 'abort');
        return 0;
      }
      // gdb would wait for ever on a program that has ended.
      ended.signal.addEventListener('abort', () => void server.close());
      const commands = [...startCommands(elf, server, options.root), ...(options.commands ?? [])];
      const args = [
        '-quiet',
        ...(options.batch ? ['-batch'] : []),
        image,
        ...commands.flatMap((line) => ['-ex', line]),
      ];
      return runGdb(gdb, args, signal);
    });
  } finally {
    await server.close();
  }
}
