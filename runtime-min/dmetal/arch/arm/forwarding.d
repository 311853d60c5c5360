/// The loader's vector table on the Cortex-M0, which cannot move its table: every exception goes on to the image's.
module dmetal.arch.arm.forwarding;

version (ARM):

import dmetal.board : loaderRecord;
import dmetal.loader.store : Record;
import ldc.attributes : assumeUsed, naked, section;
import ldc.llvmasm : __asm;

extern (C):

/// The core has 16 exceptions and at most 32 interrupts.
@assumeUsed @naked @section(".isr_vector") void _dmetal_forwarding_table()
{
    __asm(`
        .word __stack_end, Reset_Handler
        .rept 46
        .word _dmetal_forward
        .endr
    `, "");
}

/// The processor has saved r0 and r1, and lr stays as the handler expects it.
@assumeUsed @naked void _dmetal_forward()
{
    enum uint entryField = loaderRecord + Record.entry.offsetof;
    __asm(`
        ldr r0, =${0:c}
        ldr r0, [r0]
        mrs r1, ipsr
        lsls r1, r1, #2
        ldr r0, [r0, r1]
        bx r0
        .ltorg
    `, "i", entryField);
}
