// dmetal emulate, run --port, flash, loader and monitor as processes, with ser2net and GRUB.
import assert from 'node:assert/strict';
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { type TestContext, test } from 'node:test';
import { type Completion, runProcess, startProcess } from '../../sdk/support/processes.ts';
import { bundledCommand, dmetal, startDmetal } from '../support/command.ts';
import { folderWith } from '../support/files.ts';
import { freePorts, startSer2net } from '../support/ser2net.ts';
import { openTerminal, startOnTerminal } from '../support/terminal.ts';

const withMain = (body: string): string => `import dmetal.console;\nextern (C) int main() { ${body} }`;
const cwd = folderWith({
  'ends.d': withMain('consoleWrite("ends"); return 3;'),
  'endless.d': withMain('consoleWrite("endless"); for (;;) {}'),
  'asks.d': withMain('consoleWrite("key?");\nassert(consoleRead() == 0, "wrong key"); return 0;'),
});
const ENDS: Completion = { status: 3, stdout: 'ends', stderr: '' };

/** Returns a function that waits until the stream has said more that matches, and gives all of that. */
function follow(stream: Readable): (pattern: RegExp) => Promise<string> {
  let text = '';
  stream.on('data', (bytes: Buffer) => {
    text += bytes;
  });
  return async (pattern) => {
    const signal = AbortSignal.timeout(60_000);
    while (!pattern.test(text)) await once(stream, 'data', { signal }).catch(() => assert.fail(`only '${text}'`));
    const said = text;
    text = '';
    return said;
  };
}

async function start(context: TestContext, args: readonly string[]): Promise<ChildProcessWithoutNullStreams> {
  const child = await startDmetal(args, { cwd });
  context.after(() => child.kill());
  return child;
}

async function emulate(context: TestContext, ...args: string[]): Promise<string> {
  return (await follow((await start(context, ['emulate', ...args])).stdout)(/\n/)).trim();
}

const runOn = (board: string, port: string, ...args: string[]): Promise<Completion> =>
  dmetal(['run', ...args, '-b', board, '--port', port], { cwd });

for (const board of ['microbit', 'lm3s6965evb', 'pc-i686', 'pc-x86_64']) {
  test(`${board}: three runs against one emulate, the second of which never ends`, async (context) => {
    const port = await emulate(context, '-b', board);
    assert.match(port, /^rfc2217:\/\/127\.0\.0\.1:\d+$/);
    assert.deepEqual(await runOn(board, port, 'ends.d'), ENDS);
    const { status, stdout } = await runOn(board, port, 'endless.d', '--timeout', '1');
    assert.deepEqual([status, stdout], [124, 'endless']);
    assert.deepEqual(await runOn(board, port, 'ends.d'), ENDS);
  });
}

test('image files are flashed through ser2net, by both schemes', async (context) => {
  const server = await startSer2net(await emulate(context, '-b', 'microbit', '--pty'));
  context.after(server.close);
  for (const [port, file] of [
    [server.tcp, 'a.hex'],
    [server.rfc2217, 'a.bin'],
  ]) {
    assert.equal((await dmetal(['flash', 'endless.d', '-b', 'microbit', '-o', file], { cwd })).status, 0);
    const { status, stdout, stderr } = await dmetal(['flash', file, '-b', 'microbit', '--port', port], { cwd });
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^Wrote \d+ bytes at 0x00001400 to .*: verified and started\.\n$/);
    assert.deepEqual(await runOn('microbit', port, 'ends.d'), ENDS);
  }
});

test('a GRUB ISO that holds the loader boots, and takes firmware again and again', async (context) => {
  const root = folderWith({ 'iso/boot/grub/grub.cfg': 'multiboot /boot/loader.elf\nboot\n' });
  assert.equal((await dmetal(['loader', '-b', 'pc-x86_64', '-o', 'iso/boot/loader.elf'], { cwd: root })).status, 0);
  const slim = ['--install-modules=multiboot normal', '--fonts=', '--locales=', '--themes='];
  const made = await runProcess({ program: 'grub-mkrescue', args: [...slim, '-o', 'loader.iso', 'iso'] }, root);
  assert.equal(made.status, 0, made.stderr);
  const [port] = await freePorts(1);
  const serial = `tcp:127.0.0.1:${port},server=on,wait=off,nodelay=on`;
  const args = [
    '-nic',
    'none',
    '-display',
    'none',
    '-cpu',
    'max',
    '-cdrom',
    'loader.iso',
    '-qmp',
    'stdio',
    '-serial',
    serial,
  ];
  const qemu = startProcess({ program: 'qemu-system-x86_64', args }, root);
  context.after(() => qemu.kill('SIGKILL'));
  await once(qemu.stdout, 'data');
  for (const board of ['pc-x86_64', 'pc-i686']) {
    // On a busy machine the BIOS and GRUB take longer than a PC's default.
    const profile = join(root, `slow-${board}.yaml`);
    writeFileSync(profile, `extends: ${board}\nflashing: { boot-time: 120 }\n`);
    assert.deepEqual(await runOn(profile, `tcp://127.0.0.1:${port}`, 'ends.d'), ENDS);
  }
});

test('Ctrl-C leaves no locked port and no emulator', async (context) => {
  const emulator = await start(context, ['emulate', '-b', 'microbit', '--pty']);
  const port = (await follow(emulator.stdout)(/\n/)).trim();
  const qemu = Number(readFileSync(`/proc/${emulator.pid}/task/${emulator.pid}/children`, 'utf8'));
  const runner = await start(context, ['run', 'endless.d', '-b', 'microbit', '--port', port]);
  await follow(runner.stdout)(/endless/);
  const refused = await runOn('microbit', port, 'ends.d');
  assert.deepEqual([refused.status, /busy/.test(refused.stderr)], [3, true]);
  runner.kill('SIGINT');
  assert.deepEqual(await once(runner, 'exit'), [130, null]);
  assert.deepEqual(await runOn('microbit', port, 'ends.d'), ENDS);
  emulator.kill('SIGINT');
  assert.deepEqual([await once(emulator, 'exit'), existsSync(`/proc/${qemu}`)], [[130, null], false]);
});

test('on a terminal, flash shows its rate, and monitor takes keys, decodes a failure and restores the terminal', async (context) => {
  const port = await emulate(context, '-b', 'microbit');
  const command = `'${process.execPath}' '${await bundledCommand()}'`;
  const shell = startOnTerminal(`cd '${cwd}'; stty -g
    ${command} flash asks.d -b microbit -o asks.elf; ${command} flash asks.elf -b microbit --port ${port}
    ${command} monitor --port ${port} --elf asks.elf --reset; echo "status $?"; stty -g; echo done`);
  context.after(() => shell.kill('SIGKILL'));
  const until = follow(shell.stdout);
  const opening = await until(/key\?/);
  assert.match(opening, /writing \[#+\] (\d+) of \1 bytes, [\d.]+ KiB\/s/);
  shell.stdin.write('k');
  assert.match(await until(/status 134/), /^asks\.d\(3\): Error: .*wrong key/);
  shell.stdin.write('\x03');
  assert.match(await until(/done/), new RegExp(`status 0\\s+${opening.split('\r')[0]}\\s+done`));
});

test('monitor survives a replug', async (context) => {
  const link = join(folderWith(), 'port');
  let monitor: ChildProcessWithoutNullStreams | undefined;
  let until: ReturnType<typeof follow> | undefined;
  for (const word of ['before', 'after']) {
    const terminal = await openTerminal();
    context.after(terminal.close);
    symlinkSync(terminal.path, link);
    monitor ??= await start(context, ['monitor', '--port', link]);
    until ??= follow(monitor.stdout);
    // Opening a port empties it, so the board repeats itself.
    const timer = setInterval(() => terminal.write(Buffer.from(word)), 20);
    await until(new RegExp(word)).finally(() => clearInterval(timer));
    const typed = new Promise<Buffer>((resolve) => terminal.onData(resolve));
    monitor.stdin.write('k');
    assert.equal(String(await typed), 'k');
    rmSync(link);
    await terminal.close();
  }
  assert.match(await follow(monitor?.stderr ?? assert.fail())(/is back/), /^lost .*waiting/);
});

test('wrong usage exits 2', async () => {
  const cases: readonly (readonly [string, RegExp])[] = [
    ['run ends.d --method dmetal', /needs a port/],
    ['run ends.d --method jtag --port p', /no '--method jtag'/],
    ['run ends.d --console uart --port .', /UF2 drive has no console/],
    ['flash ends.d missing.hex --port p', /give it alone/],
    ['flash missing.hex --port p', /no such file/],
    ['emulate -b ek-tm4c123gxl', /has no emulator/],
    ['loader -o loader.txt', /cannot tell the format/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = await dmetal(args.split(' '), { cwd });
    assert.deepEqual([status, message.test(stderr)], [2, true], stderr);
  }
});
