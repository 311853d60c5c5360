// Linker scripts and start-up files with the constructs that ST, Arm and Nordic use in theirs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyzeStack } from '../../../sdk/index.ts';
import { buildProgram, runProgram } from '../../support/firmware.ts';
import { boardWith, PROBE, PROBE_OUTPUT, plainScript } from './scripts.ts';

const ST_SCRIPT = `
  _estack = ORIGIN(RAM) + LENGTH(RAM) - 1;
  _Min_Stack_Size = 0x400;
  MEMORY { CCM (rw) : ORIGIN = 0x10000000, LENGTH = 64K
           RAM (rw) : ORIGIN = 0x20000000, LENGTH = 8K
           ROM (rx) : ORIGIN = 0x08000000, LENGTH = 64K }
  SECTIONS {
    .isr_vector : { KEEP(*(.isr_vector)) } >ROM
    .text : { *(.text*) *(.rodata*) . = ALIGN(4); } >ROM
    .ARM (READONLY) : /* a remark: (READONLY) { */ { *(.ARM.exidx*) } >ROM
    .init_array (READONLY) : { PROVIDE_HIDDEN(__init_array_start = .); KEEP(*(.init_array*)) PROVIDE_HIDDEN(__init_array_end = .); } >ROM
    _sidata = LOADADDR(.data);
    .data : { _sdata = .; *(.data*) . = ALIGN(4); _edata = .; } >RAM AT> ROM
    .ccmram : { *(.ccmram*) } >CCM AT> ROM
    .bss : { _sbss = .; *(.bss*) *(COMMON) . = ALIGN(4); _ebss = .; } >RAM
    ._user_heap_stack : { . = ALIGN(8); PROVIDE(_end = .); . = . + _Min_Stack_Size; } >RAM
    /DISCARD/ : { libc.a ( * ) }
  }`;

const ARM_SCRIPT = `
  RAM_SIZE = 16K;
  MEMORY { FLASH (rx) : ORIGIN = 0, LENGTH = 64K
           RAM (rwx) : ORIGIN = 0x20000000, LENGTH = RAM_SIZE
           BANK (rw) : ORIGIN = 0x21000000, LENGTH = 4K }
  SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .tables : ALIGN(4) {
      __copy_table_start__ = .;
      LONG(__etext) LONG(ADDR(.data)) LONG(SIZEOF(.data) / 4)
      LONG(LOADADDR(.data2)) LONG(ADDR(.data2)) LONG(SIZEOF(.data2) / 4)
      __copy_table_end__ = .;
      __zero_table_start__ = .; LONG(ADDR(.bss2)) LONG(SIZEOF(.bss2) / 4) __zero_table_end__ = .;
    } > FLASH
    __etext = ALIGN(4);
    .data : AT(__etext) {
      __data_start__ = .; *(.data*) . = ALIGN(4);
      __init_array_start = .; KEEP(*(.init_array)) __init_array_end = .; __data_end__ = .;
    } > RAM
    .data2 : AT(__etext + SIZEOF(.data)) { *(.data2) } > BANK
    .bss2 : { *(.bss2) } > BANK AT > BANK
    .bss : { __bss_start__ = .; *(.bss*) . = ALIGN(4); __bss_end__ = .; } > RAM AT > RAM
    .heap (COPY) : { PROVIDE(end = .); . = . + 256; __HeapLimit = .; } > RAM
    .stack (ORIGIN(RAM) + LENGTH(RAM) - 2K) (COPY) : { __StackLimit = .; . = . + 2K; __StackTop = .; } > RAM
    ASSERT(__StackLimit >= __HeapLimit, "no room (for the stack)")
  }`;

const NORDIC_SCRIPT = `
  SEARCH_DIR(common) GROUP(-lgcc -lc -lnosys)
  MEMORY { FLASH (rx) : ORIGIN = 0, LENGTH = 256K  RAM (rwx): ORIGIN = 0x20000000, LENGTH = 16K }
  INCLUDE "sections.ld"`;
const NORDIC_SECTIONS = `SECTIONS {
    .text . : { KEEP(*(.isr_vector)) *(.text*) *(.rodata*) . = ALIGN(4); } > FLASH
    __data_load_start = .;
    .data : AT(__data_load_start){ __data_start = .; *(.data*) . = ALIGN(4); __data_end = .; } > RAM
    .bss . (NOLOAD): { *(.bss*) . = ALIGN(4); } > RAM
    .heap . (COPY): { __heap_start = .; KEEP(*(.heap*)) } > RAM
    __heap_end = .;
    .stack_dummy (COPY): { KEEP(*(.stack*)) } > RAM
    __StackTop = ORIGIN(RAM) + LENGTH(RAM);
    __StackLimit = __StackTop - SIZEOF(.stack_dummy);
  }`;

const COPY_WORDS = '1: cmp r0, r1; bhs 2f; ldm r2!, {r3}; stm r0!, {r3}; b 1b; 2:';

function startUpFile(section: string, stack: string, reset: string, before = ''): string {
  const defaults = ['NMI_Handler', 'HardFault_Handler', 'SysTick_Handler'];
  return `
    .syntax unified; .thumb
    ${before}
    .section ${section}
    table: .word ${stack}, Reset_Handler, NMI_Handler, HardFault_Handler; .space 44; .word SysTick_Handler
    .size table, . - table
    .text
    .weak Reset_Handler; .thumb_func
    Reset_Handler: ${reset}
    .thumb_func
    idle: b idle
    ${defaults.map((name) => `.weak ${name}; .thumb_set ${name}, idle`).join('\n')}`;
}

const ST_START = startUpFile(
  '.isr_vector, "a"',
  '_estack',
  `bl SystemInit; ldr r0, =_sdata; ldr r1, =_edata; ldr r2, =_sidata; ${COPY_WORDS}
   ldr r0, =_sbss; ldr r1, =_ebss; movs r3, #0; 3: stm r0!, {r3}; cmp r0, r1; blo 3b
   bl __libc_init_array; bl main; bx lr`,
);
const ARM_START = startUpFile(
  '.vectors',
  '__StackTop',
  `.fnstart; bl SystemInit; ldr r4, =__copy_table_start__; ldr r5, =__copy_table_end__
   3: cmp r4, r5; bhs 4f; ldm r4!, {r2}; ldm r4!, {r0, r1}; add r1, r0, r1, lsl #2; ${COPY_WORDS} b 3b
   4: bl _start; .fnend`,
);
const NORDIC_START = startUpFile(
  '.isr_vector, "ax"',
  '__StackTop',
  `ldr r0, =__data_start; ldr r1, =__data_end; ldr r2, =__data_load_start; ${COPY_WORDS} bl SystemInit; bl _start`,
  '.section .stack; .space 2048; .globl __StackTop; __StackTop:\n.section .heap; .space 1024',
);

const VENDORS = [
  { name: 'ST', base: 'netduinoplus2', script: ST_SCRIPT, start: ST_START },
  { name: 'Arm', base: 'mps2-an385', script: ARM_SCRIPT, start: ARM_START },
  { name: 'Nordic', base: 'lm3s6965evb', script: NORDIC_SCRIPT, start: NORDIC_START },
];

for (const { name, base, script, start } of VENDORS) {
  test(`a script and a start-up file in the style of ${name} work, each alone and together`, async () => {
    const board = boardWith(base, script, { 'common/sections.ld': NORDIC_SECTIONS });
    const both = { 'main.d': PROBE, 'startup.S': start };
    for (const [program, options] of [
      [PROBE, { board }],
      [both, { board }],
      [both, { board: base }],
    ] as const) {
      const { text, status } = await runProgram(program, options);
      assert.deepEqual([text, status], [PROBE_OUTPUT, 7]);
    }
  });
}

test("the sections of CMSIS's tables, and others in the chip's RAM, are filled at every reset", async () => {
  const source = (copied: string, zeroed: string): string => `
    import core.volatile, dmetal.format, dmetal.mmio, ldc.attributes;
    @section("${copied}") __gshared uint copied = 5;
    ${zeroed && `@section("${zeroed}")`} __gshared uint zeroed;
    void main()
    {
        print!"%d %d "(volatileLoad(&copied), volatileLoad(&zeroed));
        volatileStore(&copied, 1);
        volatileStore(&zeroed, 1);
        if (readRegister(0x2001_0000) == 0)
        {
            writeRegister(0x2001_0000, 1);
            while (true) writeRegister(0xE000_ED0C, 0x05FA_0004);
        }
    }`;
  const arm = await runProgram(source('.data2', '.bss2'), { board: boardWith('mps2-an385', ARM_SCRIPT) });
  assert.equal(arm.text, '5 0 5 0 ');
  const more = '.fast : { *(.fast) } > RAM AT> FLASH  .other : { *(.bss*) } > RAM';
  const board = boardWith('mps2-an385', plainScript({ bss: '', more }));
  assert.equal((await runProgram(source('.fast', ''), { board })).text, '5 0 5 0 ');
});

test('beside a start-up file, an extern (C) main gives its status and a fault is reported', async () => {
  const run = (body: string): ReturnType<typeof runProgram> =>
    runProgram({ 'main.d': `extern (C) int main() { ${body} }`, 'startup.S': ST_START }, { board: 'netduinoplus2' });
  assert.equal((await run('return 9;')).status, 9);
  assert.equal((await run('import ldc.llvmasm; __asm("udf #0", ""); return 0;')).status, 134);
});

test("a vendor's table is the only one, the stack bound finds it, and a handler that it lacks is warned of", async () => {
  const program = { 'main.d': 'extern (C) void PendSV_Handler() {} void main() {}', 'startup.S': ARM_START };
  const { elf, messages } = await buildProgram(program, { board: boardWith('mps2-an385', ARM_SCRIPT) });
  assert.ok(!elf.symbols.some(({ name, defined }) => name === '_dmetal_vectors' && defined));
  assert.doesNotMatch(analyzeStack(elf).reason ?? '', /no vector table/);
  assert.match(messages.map(({ text }) => text).join(), /Warning: `PendSV_Handler` is never called: entry 14/);
});

for (const [line, message] of [
  ['x = nowhere;', /^cannot link: symbol not found: nowhere$/],
  ['SECTIONS { .a : { LONG(1) } > NOWHERE }', /memory region 'NOWHERE' not declared$/],
  ['MEMROY { }', /^cannot link: unknown directive: MEMROY$/],
  ['ASSERT(0, "too large")', /^cannot link: too large$/],
  ['GROUP(-lc -lradio)', /^cannot find 'libradio\.a'/],
  ['INCLUDE none.ld', /^cannot find the included script 'none\.ld'/],
] as const) {
  test(`the error for \`${line}\` names the included file and its line, once`, async () => {
    const script = `top = ORIGIN(RAM);\n${plainScript({ symbols: 'INCLUDE more.ld /* two\nlines */' })}`;
    const board = boardWith('microbit', script, { 'more.ld': `/* one\r\ntwo */\r\n${line}\r\n` });
    await assert.rejects(buildProgram('void main() {}', { board }), {
      kind: 'program',
      position: /more\.ld\(3\)$/,
      message,
    });
  });
}

for (const [title, program, message] of [
  [
    "C, of the runtime's",
    { 'main.d': PROBE, 'tick.c': 'void SysTick_Handler(void) {}' },
    /^`dmetal\.time` needs `SysTick_Handler` for itself.*tick\.c\(1\).*time\.d\(\d+\)$/s,
  ],
  [
    "assembly, of a D template's",
    {
      'main.d': 'import dmetal.interrupt; template T() { @interrupt("SVC") void f() {} }\nvoid main() { T!().f(); }',
      'call.S': '.thumb\n.globl SVC_Handler\nSVC_Handler: bx lr',
    },
    /^`SVC_Handler` is defined twice.*call\.S.*main\.d\(1\)$/s,
  ],
] as const) {
  test(`a second handler in ${title}, is an error that names both`, async () => {
    await assert.rejects(buildProgram(program), { kind: 'program', message });
  });
}
