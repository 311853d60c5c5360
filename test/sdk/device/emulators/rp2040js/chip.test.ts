// Where the emulated RP2040 is as unkind as the chip, and what start-up and the loader do about it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bytesAt } from '../../../../../sdk/image/elf.ts';
import { flash, monitor, runFirmware, runTests, startVirtualPort } from '../../../../../sdk/index.ts';
import { fileWith } from '../../../../support/files.ts';
import { buildProgram, runProgram, sourcesOf } from '../../../../support/firmware.ts';

const PRELUDE = `import core.volatile, dmetal.chip.rp2040, dmetal.console, dmetal.format, dmetal.mmio, ldc.attributes;
  enum scratch = 0x4005_800C;
  uint countStart() { writeRegister(scratch, readRegister(scratch) + 1); return readRegister(scratch); }`;

test('a reset of the core leaves the chip alone, so start-up stops a DMA before it clears the variables', async () => {
  const { text } = await runProgram(`${PRELUDE}
    __gshared uint target;
    enum dma = 0x5000_0000, outputs = 0xD000_0010;
    void main()
    {
        const start = countStart();
        println!"%d %d %d"(readRegister(outputs), volatileLoad(&target), readRegister(dma + 12) & 1);
        if (start == 3)
            return;
        writeRegister(outputs, 4);
        foreach (index, value; [scratch, cast(uint) &target, uint.max, 0x3F << 15 | 2 << 2 | 1])
            writeRegister(dma + 4 * index, value);
        if (start == 2)
            resetChip();
        writeRegister(0xE000_ED0C, 0x05FA_0004);
        for (;;) {}
    }`);
  assert.equal(text, '0 0 0\n4 0 0\n0 0 0\n');
});

test('the timer counts microseconds, and a switch works in its handler', async () => {
  const { text } = await runProgram(`${PRELUDE} import dmetal.interrupt;
    __gshared uint[8] cells;
    @interrupt("SPARE_IRQ_0") void handler()
    {
        switch (volatileLoad(&cells[0]))
        {
        static foreach (index; 1 .. 8)
        {
        case index:
            return volatileStore(&cells[index], index * index + 3);
        }
        default:
        }
    }
    void main()
    {
        const start = microseconds();
        while (microseconds() - start < 100) {}
        cells[0] = 5;
        enableInterrupt!"SPARE_IRQ_0";
        triggerInterrupt!"SPARE_IRQ_0";
        println!"%s"(cells);
    }`);
  assert.equal(text, '[5, 0, 0, 0, 0, 28, 0, 0]\n');
});

test("only start-up's region of the MPU makes a write below RAM fault", async () => {
  const { text, report } = await runProgram(`${PRELUDE}
    void main()
    {
        foreach (control; [0, 5])
        {
            writeRegister(0xE000_ED94, control);
            writeRegister(0x1FFF_FFFC, 1);
            println!"passed with %d"(control);
        }
    }`);
  assert.equal(text, 'passed with 0\n');
  assert.match(report ?? '', /fault/i);
});

const FLASHING = `${PRELUDE}
  alias Call = extern (C) void function(uint, uint, uint, uint) @nogc nothrow;
  Call rom(string code) { return cast(Call) romFunction(code[0], code[1]); }`;

test("the ROM's functions erase and program flash, which outlasts a reset", async () => {
  const source = `${FLASHING} import dmetal.usb : withUsbPaused;
    enum offset = 0x10_0000;
    @section(".data.rewrite") pragma(inline, false) void rewrite(Call* calls, bool erases, uint* page)
    {
        calls[0](0, 0, 0, 0);
        if (erases)
            calls[1](offset, 4096, 4096, 0x20);
        calls[2](offset, cast(uint) page, 256, 0);
        calls[3](0, 0, 0, 0);
    }
    void main()
    {
        import dmetal.uart : BufferedUart, ConsoleUart;

        const start = countStart();
        println!"%x"(readRegister(0x1000_0000 + offset));
        if (start == 4)
            return;
        Call[4] calls = [rom("EX"), rom("RE"), rom("RP"), rom("CX")];
        uint[64] page = 0xFF << 4 * start;
        withUsbPaused!(() => rewrite(calls.ptr, start == 3, page.ptr));
        BufferedUart!ConsoleUart.flush();
        resetChip(100);
    }`;
  assert.equal((await runProgram(source, { console: 'usb' })).text, 'ffffffff\nff0\nf00\nff000\n');
});

test('code in flash cannot run while the flash is not mapped', async () => {
  assert.match((await runProgram(`${FLASHING} void main() { rom("EX")(0, 0, 0, 0); }`)).report ?? '', /lockup/);
});

test('the ROM takes over when it is asked to, or when the second stage is damaged', async () => {
  const firmware = await buildProgram(`${PRELUDE} void main() { consoleWrite("up"); resetIntoRom(); }`);
  const asked = await runFirmware(firmware, { timeoutSeconds: 60 });
  bytesAt(firmware.elf, 0x1000_00f0, 1)?.fill(0x55);
  const damaged = await runFirmware(firmware, { timeoutSeconds: 60 });
  assert.deepEqual([String(asked.output), String(damaged.output)], ['up', '']);
  for (const { report } of [asked, damaged]) assert.match(report ?? '', /the boot ROM waits for an image/);
});

test('bytes come at the baud rate, and overrun a FIFO that is not read', async () => {
  const source = `${PRELUDE} import dmetal.uart;
    void main()
    {
        consoleRead();
        const start = microseconds();
        foreach (_; 0 .. 23)
            consoleRead();
        const elapsed = microseconds() - start;
        while (microseconds() - start < 7000) {}
        uint kept;
        while (ConsoleUart.tryGet() >= 0)
            kept++;
        println!"%d ms, %d kept, status %d"((elapsed + 100) / 1000, kept, readRegister(0x4003_4004));
    }`;
  assert.equal((await runProgram(source, { input: [Buffer.alloc(70)] })).text, '2 ms, 32 kept, status 8\n');
});

test("an image in RAM outlasts the ROM's use of RAM, and the loader starts it after a reset", async (context) => {
  const virtual = await startVirtualPort('pico');
  context.after(() => virtual.close());
  await flash({ port: virtual.port, sources: sourcesOf('int main() { return 9; }') });
  const ended = new AbortController();
  const onNotice = (notice: string): void => ended.abort(notice);
  const options = { port: virtual.port, reset: true, signal: ended.signal, timeoutSeconds: 240 };
  await monitor({ ...options, onOutput: () => {}, onNotice });
  assert.equal(ended.signal.reason, 'The firmware exited with status 9.');
});

test('a loader that leaves the ROM no room still runs each test', async (context) => {
  const virtual = await startVirtualPort(fileWith('old.yaml', 'extends: pico\nflashing: { rom-ram: 0 }'));
  context.after(() => virtual.close());
  const { results } = await runTests({ port: virtual.port, sources: sourcesOf('unittest {} unittest {}') });
  assert.deepEqual(
    results.map(({ failure }) => failure),
    [undefined, undefined],
  );
});
