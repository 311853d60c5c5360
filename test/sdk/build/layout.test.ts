// The checks on a linked image: what cannot start is refused, and what can is not.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addressOf, buildProgram, runProgram } from '../../support/firmware.ts';
import { boardWith, PROBE, PROBE_OUTPUT, plainScript, type ScriptParts } from './scripts.ts';

const RAM = 'RAM : ORIGIN = 0x20000000, LENGTH = 16K';
const FLASH = 'FLASH : ORIGIN = 0, LENGTH = 256K';
const textOf = (start: string, end = ''): string => `.text : { ${start} *(.text*) *(.rodata*) ${end} } > FLASH`;
const VECTORS = 'KEEP(*(.isr_vector))';
const DATA_AFTER_TEXT = '.data : AT(ADDR(.text) + SIZEOF(.text)) { *(.data*) } > RAM';

const REFUSED: readonly (readonly [ScriptParts, line: number, RegExp])[] = [
  [
    { text: textOf(VECTORS, '. = 256K - 2;'), data: DATA_AFTER_TEXT },
    4,
    /chip's region 'flash' overflows by \d+ bytes.*initial values of '\.data'/,
  ],
  [
    { memory: `FLASH : ORIGIN = 0, LENGTH = 16K ${RAM}`, text: textOf(VECTORS, '. = 16K;'), data: DATA_AFTER_TEXT },
    4,
    /script's region 'FLASH' overflows/,
  ],
  [{ memory: `FLASH : ORIGIN = 0, LENGTH = 256 ${RAM}` }, 1, /region 'FLASH' overflows by/],
  [{ memory: `FLASH : ORIGIN = 0x08000000, LENGTH = 64K ${RAM}` }, 3, /no memory for the vector table at 0x08000000/],
  [{ memory: `${FLASH} RAM : ORIGIN = 0x10000000, LENGTH = 16K` }, 4, /no memory for '\.data' at 0x10000000/],
  [{ text: textOf('', VECTORS) }, 3, /vector table is at 0x\w+, not at the start of flash/],
  [{ text: textOf('') }, 3, /not at the start of flash/],
  [{ text: textOf('LONG(0x20004000) LONG(0x100)', '') }, 3, /not at the start of flash/],
  [
    { text: `.v : { ${VECTORS} } > FLASH .text : { *(.text*) *(.rodata*) } > RAM AT> FLASH` },
    3,
    /reset vector .* no code that is in place/,
  ],
  [{ symbols: '_estack = 0x20008000;' }, 8, /stack starts at 0x20008000, where there is no RAM/],
  [{ symbols: '_estack = 0x20000000;' }, 8, /where there is no RAM/],
  [{ symbols: '_estack = ADDR(.bss) + SIZEOF(.bss) + 64;' }, 8, /the stack has only \d+ bytes/],
  [{ symbols: '__StackLimit = 0x20000000; __StackTop = 0x20001000;' }, 8, /the stack, .* would overwrite `main\./],
  [{ symbols: '__heap_start = 0x20000000; __heap_end = 0x20001000;' }, 8, /the heap, .* would overwrite `/],
  [{ symbols: '__heap_end = 0x20004000;' }, 8, /the heap, .* overlaps the stack/],
  [{ symbols: '__heap_end = 0x10000000;' }, 8, /the heap, .* ends before it starts/],
  [{ symbols: '_sidata = LOADADDR(.data) + 4;' }, 8, /would copy '\.data' from .*; set '_sidata'/],
  [{ symbols: '_sbss = ADDR(.bss); _ebss = _sbss + 4;' }, 8, /from '_sbss' to '_ebss'.* would miss `/],
  [{ symbols: '_sbss = ADDR(.data);' }, 8, /would wipe out `main\.seeded`/],
  [{ bss: '.bss : { *(.bss*) . += 1K; _estack = .; } > RAM' }, 1, /holds the stack that it runs on/],
  [{ data: '.data : { *(.data*) } > FLASH' }, 4, /`main\.seeded` .* is in flash/],
  [{ data: '.data : { *(.data*) } > RAM' }, 4, /'\.data' is only in RAM/],
];

for (const [parts, line, message] of REFUSED) {
  test(`refused: ${Object.values(parts).join(' ')}`, async () => {
    const position = new RegExp(`board\\.ld\\(${line}\\)$`);
    await assert.rejects(buildProgram(PROBE, { board: boardWith('microbit', plainScript(parts)) }), {
      kind: 'program',
      position,
      message,
    });
  });
}

const ACCEPTED: Readonly<Record<string, ScriptParts>> = {
  'initial values at an odd address on a Cortex-M0': {
    text: textOf(VECTORS, '. = ALIGN(4); BYTE(1)'),
    data: DATA_AFTER_TEXT,
  },
  'sections under other names': {
    data: '.relocate : { *(.data*) } > RAM AT> FLASH',
    bss: '.zero : { *(.bss*) } > RAM',
  },
  'a stack in a section of its own, below the heap': {
    more: '.mine (NOLOAD) : ALIGN(8) { . += 1K; _estack = .; } > RAM',
  },
  'a table that is not kept, under another name': { text: textOf('*(.vector_table)', '. = ALIGN(4);') },
};

for (const [title, parts] of Object.entries(ACCEPTED)) {
  test(`runs: ${title}`, async () => {
    assert.equal((await runProgram(PROBE, { board: boardWith('microbit', plainScript(parts)) })).text, PROBE_OUTPUT);
  });
}

test('the heap keeps clear of a section that follows .bss', async () => {
  const more = '.mailbox (NOLOAD) : { . += 256; mailbox_end = .; } > RAM';
  const firmware = await buildProgram(PROBE, { board: boardWith('microbit', plainScript({ more })) });
  assert.equal(addressOf(firmware, '__heap_start'), addressOf(firmware, 'mailbox_end'));
  assert.equal(addressOf(firmware, '__heap_end'), addressOf(firmware, '__stack_start'));
});

test('an image for RAM builds in silence, and one behind a bootloader with a warning; neither is emulated', async () => {
  const inRam = plainScript({ data: '.data : { *(.data*) } > RAM' }).replace('> FLASH', '> RAM');
  assert.deepEqual((await buildProgram(PROBE, { board: boardWith('microbit', inRam) })).messages, []);
  const board = boardWith('microbit', plainScript({ memory: `FLASH : ORIGIN = 0x8000, LENGTH = 64K ${RAM}` }));
  assert.match((await buildProgram(PROBE, { board })).messages[0].text, /Warning: the vector table is at 0x00008000/);
  await assert.rejects(runProgram(PROBE, { board }), { kind: 'program', message: /nothing at 0x00000000/ });
});

test('a distant section at an address of its own is a range of its own', async () => {
  const board = boardWith('microbit', plainScript({ more: '.uicr 0x10001080 : { LONG(1) }' }));
  const { chunks } = (await buildProgram(PROBE, { board })).elf;
  assert.deepEqual([chunks.at(-1)?.address, chunks.at(-1)?.bytes.length], [0x1000_1080, 4]);
});

test('the RP2040 needs its second stage first', async () => {
  const memory = `FLASH : ORIGIN = 0x10000000, LENGTH = 2M ${RAM}`;
  const built = (text: string): Promise<unknown> =>
    buildProgram(PROBE, { board: boardWith('pico', plainScript({ memory, text })) });
  await assert.rejects(built(textOf(VECTORS)), /second-stage loader is not the first 256 bytes/);
  await built(`.boot2 : { KEEP(*(.boot2)) . = ALIGN(256); } > FLASH ${textOf(VECTORS)}`);
});

test("a table of the program's own is checked under dmetal's script too", async () => {
  const source = (words: string): string =>
    `import ldc.attributes; @section(".isr_vector") @assumeUsed immutable uint[2] table = [${words}];`;
  await assert.rejects(buildProgram(source('0x2000_1000, 8'), { board: 'microbit' }), /no address of Thumb code/);
});
