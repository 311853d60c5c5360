// What the serialport package does on each system, as its C++ has it, and how a port gets round that.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { type TestContext, test } from 'node:test';
import { type Binding, openSerial } from '../../../../sdk/device/ports/serial.ts';
import { type Format, OPENING_SIGNALS, type Transport } from '../../../../sdk/device/ports/transport.ts';
import { fileWith, withEnvironment } from '../../../support/files.ts';
import { openTerminal } from '../../../support/terminal.ts';

const PLAIN: Format = { baud: 115_200, parity: 'none' };
const EVEN: Format = { baud: 57_600, parity: 'even' };
const RECEIVER = { onData: () => {}, onLost: assert.fail };

type Options = Parameters<Binding['open']>[0];

/** An adapter as the package drives it. `refuses` tells at which levels of the break the system fails. */
class Adapter {
  state = { dtr: false, rts: false, baud: 0, parity: '' };
  openings = 0;
  refuses: readonly boolean[] = [];
  private isOpen = false;

  constructor(private readonly system: 'windows' | 'linux') {}

  open(): Promise<Transport> {
    return openSerial('COM9', PLAIN, RECEIVER, { open: async (options: Options) => this.handle(options) } as Binding);
  }

  private handle({ baudRate, parity = 'none', hupcl = true }: Options): object {
    const isWindows = this.system === 'windows';
    if (isWindows && this.isOpen) throw new Error('Opening COM9: Access denied');
    this.isOpen = true;
    this.openings++;
    this.state = { dtr: !isWindows || hupcl, rts: !isWindows, baud: baudRate, parity };
    let cancelRead = (_error: Error): void => {};
    return {
      ...(isWindows ? {} : { fd: 0, poller: { once: () => {} } }),
      read: () => new Promise((_, reject) => (cancelRead = reject)),
      update: async ({ baudRate: baud }: Options) => Object.assign(this.state, { baud }),
      set: async ({ dtr, rts, brk }: { dtr: boolean; rts: boolean; brk: boolean }) => {
        if (this.refuses.includes(brk)) throw new Error('Error: Operation not supported, cannot set');
        Object.assign(this.state, { dtr, rts });
      },
      close: async () => {
        this.isOpen = false;
        cancelRead(new Error('Canceled'));
      },
    };
  }
}

/** Gives what a stand-in for `stty` was asked. */
async function withStty(work: () => Promise<void>): Promise<string> {
  const stty = fileWith('stty', '#!/bin/sh\necho "$@" >> "$0.log"\n');
  chmodSync(stty, 0o755);
  await withEnvironment({ PATH: `${dirname(stty)}${delimiter}${process.env.PATH}` }, work);
  return readFileSync(`${stty}.log`, 'utf8');
}

test('Windows: a port opens with DTR and RTS on, and keeps its signals across a change of parity', async () => {
  const adapter = new Adapter('windows');
  const port = await adapter.open();
  assert.deepEqual(adapter.state, { dtr: true, rts: true, baud: 115_200, parity: 'none' });
  await assert.rejects(adapter.open(), { problem: 'busy' });
  await port.setSignals({ ...OPENING_SIGNALS, dtr: false });
  await port.setFormat(EVEN);
  assert.deepEqual(adapter.state, { dtr: false, rts: true, baud: 57_600, parity: 'even' });
  await port.close();
});

test('Linux: a change of parity opens nothing, which would raise DTR and RTS', async () => {
  const adapter = new Adapter('linux');
  const asked = await withStty(async () => {
    const port = await adapter.open();
    await port.setSignals({ dtr: false, rts: false, break: false });
    await port.setFormat(EVEN);
    assert.equal(adapter.state.baud, 57_600);
    await port.setFormat(PLAIN);
  });
  assert.equal(asked, '-hupcl\nparenb -parodd\n-parenb\n');
  assert.deepEqual([adapter.openings, adapter.state.dtr, adapter.state.rts], [1, false, false]);
});

test('a break that fails does not take DTR and RTS along in silence', async () => {
  const adapter = new Adapter('linux');
  await withStty(async () => {
    const port = await adapter.open();
    adapter.refuses = [true];
    assert.equal(await port.setSignals({ dtr: false, rts: true, break: true }), false);
    assert.equal(adapter.state.dtr, false);
    adapter.refuses = [true, false];
    assert.equal(await port.setSignals({ dtr: false, rts: true, break: true }), false);
    await assert.rejects(port.setSignals(OPENING_SIGNALS), {
      exitStatus: 3,
      message: /cannot set DTR and RTS \(Operation not supported/,
    });
  });
});

test('a real terminal hangs up on closing only if asked, and stays non-blocking', async (context: TestContext) => {
  const { path, close } = await openTerminal();
  context.after(close);
  const settings = (): string => execFileSync('stty', ['-F', path, '-a'], { encoding: 'utf8' });
  await (await openSerial(path, { ...PLAIN, hangsUp: true }, RECEIVER)).close();
  assert.match(settings(), / hupcl /);
  const port = await openSerial(path, PLAIN, RECEIVER);
  assert.match(settings(), / -hupcl /);
  // Nothing reads the other end, so a blocking write would never return.
  const writing = port.write(Buffer.alloc(2 ** 22));
  await new Promise(setImmediate);
  await port.close();
  await writing;
});
