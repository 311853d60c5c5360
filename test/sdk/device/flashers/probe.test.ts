// The probe's commands, as OpenOCD itself reads them; and run, test and debug through a stand-in with QEMU behind it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { delimiter, dirname } from 'node:path';
import { type TestContext, test } from 'node:test';
import { startDebugServer } from '../../../../sdk/device/debug/server.ts';
import { findProbe } from '../../../../sdk/device/flashers/probe/probe.ts';
import { PROBE_TOOLS, type ProbeJobs } from '../../../../sdk/device/flashers/probe/tools.ts';
import { decodeHex } from '../../../../sdk/image/formats.ts';
import { debug, type Elf, flash, listBoards, loadProfile, runTests } from '../../../../sdk/index.ts';
import { runProcess } from '../../../../sdk/support/processes.ts';
import { dmetal } from '../../../support/command.ts';
import { fileWith, folderWith, withEnvironment } from '../../../support/files.ts';
import { runProgram, sourcesOf } from '../../../support/firmware.ts';
import { OBEDIENT } from '../bench.ts';
import { SimulatedDebugger, VERDICTS } from './simulated-debugger.ts';

const PROBE = { usbId: '1366:1015', serialNumber: '000683123456' };

function jobsOf(program: string, board: string): ProbeJobs | undefined {
  return PROBE_TOOLS.find((tool) => tool.program === program)?.jobs(loadProfile(board).flashing?.probe ?? {}, PROBE);
}

/** Gives a folder for the PATH. */
function toolFolder(name: string, script: string): string {
  const path = fileWith(name, script);
  chmodSync(path, 0o755);
  return dirname(path);
}

/** In place of each command that would look for a probe, OpenOCD prints its arguments. */
const NO_HARDWARE = `foreach name {init reset flash verify_image} {
  proc $name args "echo \\"<$name \\[join \\$args |\\]>\\""
}`;

async function dryRun(args: readonly string[]): Promise<string[]> {
  const [setUp, action] = [args.slice(0, -2), args.slice(-2)];
  const all = [...setUp, '-c', NO_HARDWARE, ...action, '-c', 'shutdown'];
  const { status, stderr } = await runProcess({ program: 'openocd', args: all });
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /error|deprecated/i);
  return stderr.match(/(?<=^<).*(?=>$)/gm) ?? [];
}

test("OpenOCD accepts every board's configuration, and writes, verifies and resets", async () => {
  const path = '/tmp/a b/$c [d] é.hex';
  const named = listBoards().filter(({ flashing }) => flashing?.probe?.openocd);
  assert.ok(named.length >= 11);
  for (const { name } of named) {
    const jobs = jobsOf('openocd', name);
    assert.ok(jobs);
    const written = ['init ', 'reset init', `flash write_image|erase|${path}`, `verify_image ${path}`];
    assert.deepEqual(await dryRun(jobs.write(path)), written, name);
    assert.deepEqual(await dryRun(jobs.reset), ['init ', 'reset run'], name);
    assert.deepEqual(await dryRun(jobs.serve(3333)), ['init ', 'reset halt'], name);
  }
});

test('probe-rs and pyOCD are told the chip, the probe and the format', () => {
  const lines = (program: string): string[] => {
    const jobs = jobsOf(program, 'nrf52840-dk');
    return [jobs?.write('a.hex'), jobs?.reset, jobs?.serve(3333)].map((args) => args?.join(' ') ?? '');
  };
  const chip = '--chip nRF52840_xxAA --probe 1366:1015:000683123456';
  assert.deepEqual(lines('probe-rs'), [
    `download ${chip} --verify --binary-format hex a.hex`,
    `reset ${chip}`,
    `gdb ${chip} --reset-halt --gdb-connection-string 127.0.0.1:3333`,
  ]);
  const target = '--target nrf52840 --no-wait --uid 683123456';
  assert.deepEqual(lines('pyocd'), [
    `load ${target} --erase sector --no-reset --format hex a.hex`,
    `reset ${target}`,
    `gdbserver ${target} --port 3333 --telnet-port 0`,
  ]);
});

test('the tool that is installed is used, and its complaint is passed on', async () => {
  const failing = '#!/bin/sh\necho "Error: no probe was found" >&2\nexit 1\n';
  const PATH = [toolFolder('pyocd', failing), toolFolder('probe-rs', failing)].join(delimiter);
  const [board, sources] = [loadProfile('nucleo-f411re'), [fileWith('image.bin', Buffer.alloc(8))]];
  const titleWith = (DMETAL_PROBE: string): Promise<string> =>
    withEnvironment({ PATH, DMETAL_PROBE }, () => findProbe(board).tool.title);
  assert.deepEqual([await titleWith(''), await titleWith('pyOCD')], ['probe-rs', 'pyOCD']);
  await assert.rejects(titleWith('openocd'), { exitStatus: 3, message: /needs openocd on the PATH/ });
  await assert.rejects(titleWith('jtag'), { exitStatus: 2, message: /DMETAL_PROBE must be/ });
  await withEnvironment({ PATH, DMETAL_PROBE: '' }, async () => {
    await assert.rejects(flash({ sources, board, method: 'probe' }), {
      exitStatus: 3,
      message: /^probe-rs could not write the image; .*\n {2}Error: no probe was found$/,
    });
    await assert.rejects(findProbe(board).serve(0, assert.fail), /could not serve gdb; .*\n.*no probe was found/);
    await assert.rejects(flash({ sources, board: 'mps2-an385', method: 'probe' }), /names no target for a probe/);
    await assert.rejects(debug({ sources, board, method: 'drive' }), /gdb cannot work through the board's drive/);
  });
});

/** It hands OpenOCD's arguments to this process, and prints the answer. Gives the environment that finds it. */
async function standIn(context: TestContext, board: SimulatedDebugger): Promise<Record<string, string>> {
  let image = {} as Elf;
  const obey = async (script: string, socket: Socket): Promise<void> => {
    const [path, gdbPort] = [/program (\S+)/.exec(script)?.[1], /gdb_port (\d+)/.exec(script)?.[1]];
    if (path !== undefined) {
      image = { chunks: decodeHex(readFileSync(path), path).chunks } as Elf;
      await board.program(image.chunks);
    } else if (gdbPort !== undefined) {
      const server = await startDebugServer(loadProfile('microbit'), image, board.console, Number(gdbPort));
      context.after(server.close);
      return void socket.write(`Info : Listening on port ${gdbPort} for gdb connections\n`);
    } else await board.reset();
    socket.end();
  };
  const server = createServer((socket) => {
    socket.on('error', () => {}).once('data', (script) => obey(String(script), socket));
  }).listen(0, '127.0.0.1');
  context.after(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const script = `#!/usr/bin/env bash\nexec 3<>/dev/tcp/127.0.0.1/${port}\necho "$*" >&3\nexec cat <&3\n`;
  return { PATH: `${toolFolder('openocd', script)}${delimiter}${process.env.PATH}`, DMETAL_PROBE: 'openocd' };
}

test('run and test work through a probe, which gets the board back from any hang', async (context) => {
  const board = await SimulatedDebugger.of(context, 'microbit');
  const options = { board: 'microbit', port: board.port, method: 'probe' } as const;
  await withEnvironment(await standIn(context, board), async () => {
    const { results } = await runTests({ ...options, sources: sourcesOf(VERDICTS), timeoutSeconds: 60 });
    assert.deepEqual(
      results.map(({ failure }) => failure?.reason),
      [undefined, 'check', 'timeout', 'timeout', undefined],
    );
    const { text, status } = await runProgram(OBEDIENT, { ...options, input: [Buffer.from('abx')] });
    assert.deepEqual([text, status], ['upabx', 7]);
  });
});

test('debug stops at main through a probe, and leaves breakpoints to the user', async (context) => {
  const board = await SimulatedDebugger.of(context, 'microbit');
  const cwd = folderWith({ 'app.d': 'void main()\n{\n    int sum = 41;\n    sum++;\n    assert(sum == 0);\n}\n' });
  const script = ['next', 'print sum', 'info breakpoints', 'continue'].flatMap((line) => ['--ex', line]);
  const args = ['debug', 'app.d', '-b', 'microbit', '-O0', '--method', 'probe', '--port', board.port, '--batch'];
  const env = await standIn(context, board);
  const { status, stdout, stderr } = await dmetal([...args, ...script], { cwd, env, input: '' });
  assert.equal(status, 0, stderr);
  assert.match(stdout, /^Temporary breakpoint \d+, .*main \(\) at app\.d:3$.*^\$1 = 41$/ms);
  assert.equal(stdout.match(/^\d+ +breakpoint /gm)?.length, 2);
  assert.match(stdout, /^Breakpoint \d+, .*check_failed/m);
});
