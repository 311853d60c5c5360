// Ports that cannot be opened, stay silent or go away: each ends in status 3 with its cause.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { describe, test } from 'node:test';
import { Line } from '../../../../sdk/device/ports/line.ts';
import { loadSerialPort } from '../../../../sdk/device/ports/serial.ts';
import { flash, monitor } from '../../../../sdk/index.ts';
import { fileWith } from '../../../support/files.ts';
import { freePorts, startSer2net } from '../../../support/ser2net.ts';
import { openTerminal } from '../../../support/terminal.ts';
import { virtualPort } from '../bench.ts';

const open = (port: string): Promise<Line> => Line.open(port, { baud: 115_200, parity: 'none' });
const failure = (message: RegExp): object => ({ exitStatus: 3, message });

test('a port that is missing, or no port at all', async () => {
  await assert.rejects(open(`${fileWith('a', '')}-missing`), failure(/there is no such port; plug/));
  await assert.rejects(open(fileWith('a', '')), failure(/it is not a serial port/));
  await assert.rejects(open(`tcp://127.0.0.1:${(await freePorts(1))[0]}`), failure(/nothing listens there/));
  for (const port of ['http://127.0.0.1:1', 'tcp://127.0.0.1', 'rfc2217://127.0.0.1:70000']) {
    await assert.rejects(open(port), { exitStatus: 2, message: /is no port/ });
  }
});

test('a busy port, which is free again once closed', async (context) => {
  const terminal = await openTerminal();
  const server = await startSer2net(terminal.path);
  context.after(() => Promise.all([server.close(), terminal.close()]));
  for (const port of [terminal.path, server.rfc2217, await virtualPort(context, 'microbit')]) {
    const first = await open(port);
    await assert.rejects(open(port), { ...failure(/the port is busy; close/), port, problem: 'busy' });
    await first.close();
    await (await open(port)).close();
  }
});

test('a monitor that a raw bridge turns away ends, and does not wait for a replug', async (context) => {
  const server = createServer((socket) => socket.end('Port already in use\r\n')).listen(0, '127.0.0.1');
  context.after(() => server.close());
  await once(server, 'listening');
  const port = `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
  await assert.rejects(monitor({ port, onOutput: () => {}, onNotice: assert.fail }), {
    exitStatus: 3,
    problem: 'busy',
  });
});

test('a port without permission names its group', async (context) => {
  const terminal = await openTerminal();
  context.after(terminal.close);
  loadSerialPort();
  chmodSync(terminal.path, 0);
  // Root may open anything.
  const isRoot = process.geteuid?.() === 0;
  if (isRoot) process.seteuid?.(65_534);
  try {
    await assert.rejects(
      open(terminal.path),
      failure(/permission denied; join the group '(\w+)' \(sudo usermod -aG \1/),
    );
  } finally {
    if (isRoot) process.seteuid?.(0);
  }
});

describe('waits that run out', { concurrency: true }, () => {
  const vectors = Buffer.alloc(64);
  vectors.writeUInt32LE(0x1411, 4);
  const sources = [fileWith('image.bin', vectors)];

  test('a silent device', async (context) => {
    const { path, close } = await openTerminal();
    context.after(close);
    await assert.rejects(flash({ sources, board: 'microbit', port: path }), failure(/no answer.*dmetal loader/));
  });

  test('a silent STM32 is told which pin to set', async (context) => {
    const { path, close } = await openTerminal();
    context.after(close);
    await assert.rejects(flash({ sources, board: 'bluepill', port: path }), failure(/no answer.*BOOT0/));
  });

  test('a device that never stops talking', async (context) => {
    const terminal = await openTerminal();
    const timer = setInterval(() => terminal.write(Buffer.from('chatter\0\xfeL', 'latin1')), 5);
    terminal.onData(() => {});
    context.after(() => {
      clearInterval(timer);
      return terminal.close();
    });
    await assert.rejects(flash({ sources, board: 'microbit', port: terminal.path }), failure(/no loader answers/));
  });

  test('a raw bridge where RFC 2217 was expected', async (context) => {
    const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    context.after(() => server.close());
    await once(server, 'listening');
    await assert.rejects(open(`rfc2217://127.0.0.1:${(server.address() as AddressInfo).port}`), failure(/use tcp:/));
  });

  test('a cable that is pulled', async () => {
    const terminal = await openTerminal();
    terminal.onData(() => void terminal.close());
    await assert.rejects(
      flash({ sources, board: 'microbit', port: terminal.path }),
      failure(/^lost .* check its cable/),
    );
  });
});
