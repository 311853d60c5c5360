// Runs on the emulators: the console both ways, and each way that a run ends.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runFirmware } from '../../../../sdk/index.ts';
import { fileWith } from '../../../support/files.ts';
import { buildProgram, runProgram } from '../../../support/firmware.ts';

const echo = (count: number): string => `
import dmetal.console;
extern (C) int main()
{
    foreach (i; 0 .. ${count})
    {
        char[1] received = cast(char) consoleRead();
        consoleWrite(received[]);
    }
    return -2;
}`;

// One board for each UART and emulator. The largest amount is more than a pseudo-terminal holds.
const AMOUNTS = { pico: 2000, microbit: 2000, lm3s6965evb: 40_000, 'mps2-an386': 2000, 'pc-x86_64': 2000 };

for (const [board, count] of Object.entries(AMOUNTS)) {
  test(`${board}: every byte value goes both ways, and none is lost`, async () => {
    const bytes = Buffer.from(Array.from({ length: count }, (_, index) => (index + (index >> 8)) & 0xff));
    // Each byte passes between QEMU's threads, which is slow on a busy machine.
    const timeoutSeconds = 300;
    const { status, output, report } = await runProgram(echo(count), { board, input: [bytes], timeoutSeconds });
    assert.deepEqual([status, report, output.length], [-2, undefined, bytes.length]);
    assert.ok(output.equals(bytes));
  });
}

for (const board of ['pico', 'lm3s6965evb']) {
  test(`${board}: a program that never ends is timed out, or aborted`, async () => {
    const source = 'import dmetal.console; extern (C) int main() { consoleWrite("up"); for (;;) {} }';
    const firmware = await buildProgram(source, { board });
    const { ending, status, report } = await runFirmware(firmware, { timeoutSeconds: 0.1 });
    assert.deepEqual([ending, status], ['timedOut', 124]);
    assert.match(report ?? '', /^Error: the firmware did not end within 0.1 s$/m);

    const controller = new AbortController();
    const onOutput = (): void => controller.abort(new Error('enough'));
    await assert.rejects(runFirmware(firmware, { signal: controller.signal, onOutput }), /enough/);
  });
}

const assembly = (code: string): string => `
import dmetal.console, ldc.llvmasm;
extern (C) int main() { consoleWrite("before"); __asm("${code}", "~{memory}"); return 0; }`;

const CRASHES: readonly (readonly [board: string, code: string, report: RegExp])[] = [
  ['lm3s6965evb', 'cpsid f; udf #0', /lockup/],
  ['pc-i686', 'pushl $$0; pushl $$0; lidt (%esp); ud2', /triple fault/],
];

for (const [board, code, expected] of CRASHES) {
  test(`${board}: a fault that the firmware cannot report still ends with 134`, async () => {
    const { status, report } = await runProgram(assembly(code), { board });
    assert.equal(status, 134);
    assert.match(report ?? '', expected);
  });
}

test('a machine that QEMU lacks is reported in its words', async () => {
  const board = fileWith('b.yaml', 'extends: lm3s6965evb\nemulator: { machine: toaster }');
  await assert.rejects(runProgram(assembly('nop'), { board }), { exitStatus: 3, message: /QEMU ended: .*machine/ });
});

test('a board with no emulator cannot be run', async () => {
  const board = fileWith('b.yaml', 'extends: pico\nemulator: null');
  await assert.rejects(runProgram(assembly('nop'), { board }), { exitStatus: 2, message: /'b' has no emulator/ });
});
