// A run goes on across a reset that the firmware causes, and still ends in time.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../../../sdk/index.ts';
import { runProgram, sourcesOf } from '../../support/firmware.ts';

const WATCHDOG = `import dmetal.format, dmetal.mmio;
  enum control = 0x4005_8000, load = control + 4, reason = control + 8, scratch = control + 12;
  void startWatchdog() { writeRegister(0x4001_0008, 0x1FFFC); writeRegister(load, 200); setBits(control, 1 << 30); }`;

test('pico: the watchdog resets the board, and keeps its reason and scratch registers', async () => {
  const { text, status } = await runProgram(`${WATCHDOG}
    int main()
    {
        const starts = readRegister(scratch) + 1;
        writeRegister(scratch, starts);
        println!"%d %d"(starts, readRegister(reason));
        if (starts == 1) startWatchdog();
        if (starts == 2) setBits(control, 1u << 31);
        while (starts < 3) {}
        return 7;
    }`);
  assert.deepEqual([text, status], ['1 0\n2 1\n3 2\n', 7]);
});

const ENDLESS = {
  'resets again and again': `${WATCHDOG} void main() { startWatchdog(); for (;;) {} }`,
  'chains two DMA channels in a ring': `import dmetal.mmio; __gshared uint word;
    void main()
    {
        foreach_reverse (channel; 0 .. 2)
        {
            const base = 0x5000_0000 + 0x40 * channel;
            writeRegister(base, cast(uint) &word);
            writeRegister(base + 4, cast(uint) &word);
            writeRegister(base + 8, 1);
            writeRegister(base + 12, 0x3F << 15 | (1 - channel) << 11 | 1);
        }
        for (;;) {}
    }`,
};

for (const [what, source] of Object.entries(ENDLESS)) {
  test(`pico: firmware that ${what} is timed out`, async () => {
    const { status, report } = await runProgram(source, { timeoutSeconds: 0.3 });
    assert.equal(status, 124);
    assert.match(report ?? '', /\n {2}main at .*main\.d\(\d+\)$/);
  });
}

test('a PC that asks for a reset starts again', async () => {
  const source =
    'import dmetal.console, dmetal.cpu; void main() { consoleWrite("."); writePort(0xCF9, 6); for (;;) {} }';
  const controller = new AbortController();
  let starts = 0;
  const onOutput = ({ length }: Uint8Array): void => {
    starts += length;
    if (starts >= 3) controller.abort(new Error('three starts'));
  };
  const options = { sources: sourcesOf(source), board: 'pc-i686', timeoutSeconds: 60 };
  await assert.rejects(run({ ...options, signal: controller.signal, onOutput }), /three starts/);
});
