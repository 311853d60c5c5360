/// Start-up on a PC: the Multiboot header, and the way from the loader's 32-bit mode to D.
module dmetal.arch.x86.start;

import dmetal.arch.x86.start.exceptions : installExceptionHandlers;
public import dmetal.arch.x86.start.exceptions : interruptedFrame;
import dmetal.arch.x86.start.paging : unmapGuardPages;
import dmetal.start.program : initializeMemory, runProgram;
import ldc.attributes : assumeUsed, naked, section;
import ldc.llvmasm : __asm;

/// Turns on the x87, SSE, and AVX where the processor has it.
private enum enableFloatingPoint = `
        movl %cr0, %eax
        andl $$~0x0C, %eax          # no emulation, no task switch
        orl $$0x22, %eax            # faults arrive as exceptions
        movl %eax, %cr0
        fninit
        movl %cr4, %eax
        orl $$0x600, %eax           # SSE and its exceptions
        movl %eax, %cr4

        movl $$1, %eax
        cpuid
        btl $$28, %ecx              # AVX
        jnc 1f
        movl %cr4, %eax
        orl $$0x40000, %eax         # XSAVE
        movl %eax, %cr4
        xorl %ecx, %ecx
        xorl %edx, %edx
        movl $$7, %eax              # the state of the x87, SSE and AVX
        xsetbv
    1:
`;

version (X86_64)
{
    import dmetal.arch.x86.start.paging : enterLongMode;

    private enum enterMode = enterLongMode;
    private enum codeMode = ".code64";
    private enum codeSegment = "0x00AF9B000000FFFF";
}
else
{
    private enum enterMode = "";
    private enum codeMode = ".code32";
    private enum codeSegment = "0x00CF9B000000FFFF";
}

/// The address of the loader's Multiboot information.
size_t multibootInformation() @nogc nothrow
{
    import core.volatile : volatileLoad;

    return volatileLoad(&_dmetal_multiboot_information);
}

extern (C):

/// Set before the variables are zeroed.
@assumeUsed @section(".noinit.multiboot") __gshared uint _dmetal_multiboot_information;

/**
 * It gives the addresses itself, so that a loader need not read ELF: QEMU's refuses a 64-bit file. A loader takes all
 * beyond `__image_end` to be free for modules and the command line.
 */
@assumeUsed @naked @section(".multiboot") void _dmetal_multiboot_header()
{
    __asm(`
        .long 0x1BADB002, 0x10000, -(0x1BADB002 + 0x10000)
        .long __image_start, __image_start, __data_end, __image_end, _start
    `, "");
}

/// Multiboot promises neither a stack nor a descriptor table that is still there.
@naked void _start()
{
    enum code = `
        .code32
        cld
        movl %ebx, _dmetal_multiboot_information
        movl $$__stack_end, %esp
    ` ~ enableFloatingPoint ~ enterMode ~ `
        lgdtl _dmetal_segments
        ljmp $$0x08, $$2f
    ` ~ codeMode ~ `
    2:  movl $$0x10, %eax
        movl %eax, %ds
        movl %eax, %es
        movl %eax, %fs
        movl %eax, %gs
        movl %eax, %ss
        movl $$__stack_end, %esp
        xorl %ebp, %ebp
        call _dmetal_start

        .balign 8
    _dmetal_segments:               # the unused first entry describes the table
        .word 39
        .long _dmetal_segments
        .word 0
        .quad ` ~ codeSegment ~ `
        .quad 0x00CF93000000FFFF    # data
        .quad 0, 0                  # the task states, filled in later
    `;
    __asm(code, "");
}

/// An image that has this is emulated with a minimal BIOS, which is quick but routes no interrupts.
version (DmetalTest) @assumeUsed void _dmetal_stand_in_for_bios()
{
    import dmetal.arch.x86.legacy_interrupts : restoreLegacyInterrupts;

    restoreLegacyInterrupts();
}

void _dmetal_start()
{
    initializeMemory();
    version (DmetalTest)
        _dmetal_stand_in_for_bios();
    installExceptionHandlers();
    unmapGuardPages();
    runProgram();
}
