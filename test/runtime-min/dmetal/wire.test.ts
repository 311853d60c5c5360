// The console's UART: input that arrives while a frame goes out, and the raw console.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runTests, startFirmware } from '../../../sdk/index.ts';
import { virtualPort } from '../../sdk/device/bench.ts';
import { dmetal } from '../../support/command.ts';
import { fileWith, folderWith } from '../../support/files.ts';
import { runProgram, sourcesOf } from '../../support/firmware.ts';

/** An emulated UART never overruns. This one holds one byte, and time passes in it whenever it is asked for room. */
const ONE_BYTE_UART = `module one_byte;
  import dmetal.uart.console_functions, dmetal.uart.cmsdk : Real = UartPort;
  mixin ConsoleFunctions!UartPort;
  __gshared int toCome, held = -1, next, sending, arriving;
  struct UartPort(size_t base)
  {
  static @nogc nothrow:
      alias configure = Real!base.configure;
      alias isIdle = Real!base.isIdle;
      void interruptOn(bool, bool) {}
      void send(ubyte value) { while (!Real!base.canSend) {} Real!base.send(value); sending = 10; }
      int tryReceive() { const value = held; held = -1; return value; }
      bool canSend()
      {
          // The host's clock is a little faster than the board's.
          if (toCome > 0 && ++arriving % 9 == 0) { toCome--; held = held < 0 ? next : held; next++; }
          return --sending <= 0;
      }
  }`;

test('no input is lost while a frame goes out with interrupts masked', async () => {
  const main = `import dmetal.format, dmetal.wire, one_byte;
    void main()
    {
        ubyte[100] message;
        toCome = 90;
        sendMessage(message);
        int count = 0;
        while (tryReceiveByte() == count) count++;
        print!"%d"(count);
    }`;
  const board = fileWith('board.yaml', 'extends: mps2-an385\nconsole: { driver: one_byte }');
  const { text } = await runProgram(
    { 'main.d': main, 'one_byte.d': ONE_BYTE_UART },
    { board, versions: ['DmetalHosted'] },
  );
  assert.equal(text, '90');
});

/** It says nothing first, answers each byte with itself, and fails after the last. */
const ECHO = `import dmetal.console;
  void main()
  {
      for (int value; (value = consoleRead()) != '.';) { const char[1] one = cast(char) value; consoleWrite(one); }
      consoleWrite("!");
      assert(consoleRead() == 0, "x"[0 .. consoleRead() & 1]);
  }`;

/** Escapes, what would be frames, and the recall. */
const BINARY = Buffer.from('fe58 07fe fefe 5201 fe53 f5c0 faf7 c1fd f6fb 00ff'.replaceAll(' ', ''), 'hex');

async function echoed(options: { board: string; port?: string }): Promise<Buffer> {
  const [pieces, done] = [[] as Uint8Array[], new AbortController()];
  const onOutput = (bytes: Uint8Array): void => {
    pieces.push(bytes);
    if (bytes.includes(0x21)) done.abort(new Error('all is echoed'));
  };
  const input = [BINARY, Buffer.from('.')];
  await assert.rejects(
    runProgram(ECHO, { ...options, console: 'raw', input, onOutput, signal: done.signal }),
    /echoed/,
  );
  return Buffer.concat(pieces);
}

test('a raw console carries every byte unchanged, on an emulator and through a port', async (context) => {
  const expected = Buffer.concat([BINARY, Buffer.from('!')]);
  assert.deepEqual(await echoed({ board: 'mps2-an385' }), expected);
  assert.deepEqual(await echoed({ board: 'microbit', port: await virtualPort(context, 'microbit') }), expected);
});

test('on a raw console, the start, a failure and the exit send nothing', async (context) => {
  const sources = sourcesOf(
    'import dmetal.console; void main() { string s = "no"; consoleWrite("up"); assert(0, s); }',
  );
  const firmware = await startFirmware(context, { sources, console: 'raw', timeoutSeconds: 60 });
  await firmware.expect('up');
  await assert.rejects(firmware.expect(/./s, { timeoutSeconds: 0.3 }));
  assert.equal(firmware.output, 'up');
});

test("tests need frames, so a project's raw console gives way to them", async () => {
  const cwd = folderWith({ 'dmetal.yaml': 'console: raw', 'source/app.d': 'unittest {}' });
  const { status, stderr } = await dmetal(['test'], { cwd, input: '' });
  assert.equal(status, 0, stderr);
  await assert.rejects(
    runTests({ sources: sourcesOf('unittest {}'), console: 'raw' }),
    /cannot report on a raw console/,
  );
});
