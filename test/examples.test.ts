// The examples of the drivers do what they say.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { run } from '../sdk/index.ts';
import { packageRoot } from '../sdk/support/package-root.ts';
import './support/files.ts';

const KERNEL = /^12\d MiB above the first\nthe system call doubles 21 to 42\n(tick \d\n){3}$/;

for (const [example, board, expected, input = ''] of [
  ['blinky', 'pico', /^(blink \d at \d+ ms\n){5}$/],
  ['interrupts', 'microbit', /^10 ticks\n20 ticks\n30 ticks\n$/],
  ['shell', 'stm32vldiscovery', /> uptime\n\d+\.\d{3} s\n.*unknown command 'no'\n> exit\n$/s, 'uptime\rnx\bo\rexit\r'],
  ['kernel', 'pc-i686', KERNEL],
  ['kernel', 'pc-x86_64', KERNEL],
] as const) {
  test(`${example} on ${board}`, async () => {
    const sources = [join(packageRoot, 'examples', example)];
    const { output, status } = await run({ sources, board, input: [Buffer.from(input)], timeoutSeconds: 60 });
    assert.match(output.toString(), expected);
    assert.equal(status, 0);
  });
}
