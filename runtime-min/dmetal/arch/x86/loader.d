/// The console's interrupt, the reset, and the jump into an image, on a PC.
module dmetal.arch.x86.loader;

version (X86) version = AnyX86;
version (X86_64) version = AnyX86;
version (AnyX86):

import dmetal.arch.x86.start.entry : firstInterrupt;
import dmetal.arch.x86.start.pic : acknowledgeLine, enableLine;
import dmetal.board : recallInterrupt;
import dmetal.cpu : writePort;
import dmetal.mmio : readRegister, writeRegister;
import ldc.attributes : naked;
import ldc.llvmasm : __asm;

@nogc nothrow:

enum loaderFamily = 2;
/// About 1 s.
enum loaderPatience = 1_000_000;
enum isRecallMaskable = false;
alias enableRecallInterrupt = routeConsoleToNmi;

private
{
    enum ioApicIndex = 0xFEC0_0000;
    enum ioApicData = 0xFEC0_0010;
    enum localApicId = 0xFEE0_0020;
    enum firstRedirection = 0x10;
    enum deliverAsNmi = 4 << 8;
    enum nmiVector = 2;

    enum ushort resetControl = 0xCF9;
    enum ushort keyboardCommand = 0x64;

    /// What `sidt` and `sgdt` store.
    struct TableRegister
    {
    align(1):
        ushort limit;
        ubyte* base;
    }
}

/// Has the console's interrupt call `dmetal.recall.serveConsole`, whether or not the program has interrupts on.
void routeConsoleToNmi()
{
    ubyte* gate = pointGate(nmiVector, cast(size_t) &enterNmi);
    version (X86_64)
    {
        // On the program's stack it would overwrite the locals that lie below the stack pointer.
        enum stackIndex = 7;
        __gshared ubyte[2048] stack;
        *cast(uint*)(taskState() + 28 + 8 * stackIndex) = cast(uint)(cast(size_t) stack.ptr + stack.length);
        gate[4] = stackIndex;
    }
    __asm("", "~{memory}");
    writeRegister(ioApicIndex, firstRedirection + 2 * recallInterrupt + 1);
    writeRegister(ioApicData, readRegister(localApicId) & 0xFF00_0000);
    writeRegister(ioApicIndex, firstRedirection + 2 * recallInterrupt);
    writeRegister(ioApicData, deliverAsNmi);
}

noreturn resetBoard()
{
    while (true)
    {
        writePort(resetControl, 0x02);
        writePort(resetControl, 0x06);
        writePort(keyboardCommand, 0xFE);
    }
}

// The loader is 32-bit code on every PC, as Multiboot's entry is.
version (DmetalLoader)
{
    /// The interrupt does nothing but end a `hlt`.
    void enableConsoleInterrupt()
    {
        pointGate(firstInterrupt + recallInterrupt, cast(size_t) &returnAtOnce);
        enableLine(recallInterrupt, true);
    }

    void disableConsoleInterrupt()
    {
        static if (recallInterrupt >= 0)
            enableLine(recallInterrupt, false);
    }

    void clearConsoleInterrupt()
    {
        acknowledgeLine(recallInterrupt);
    }

    void sleepUntilConsoleInterrupt()
    {
        __asm("sti; hlt; cli", "~{memory}");
    }

    /// Enters an image as Multiboot does, and passes on the information that the loader itself was given.
    noreturn enterImage(uint entry)
    {
        import dmetal.board : loaderImageStart;
        import dmetal.arch.x86.start : multibootInformation;

        // Where a boot loader left it in the image's way it is gone, and flags of zero promise nothing.
        __gshared uint[30] blank;
        const given = multibootInformation;
        const information = given < loaderImageStart ? given : cast(size_t) blank.ptr;
        while (true)
            __asm(`
                movl %cr0, %edx
                btrl $$31, %edx         # paging
                movl %edx, %cr0
                movl %cr4, %edx
                btrl $$4, %edx          # 4 MiB pages
                movl %edx, %cr4
                jmpl *$0
            `, "{cx},{ax},{bx},~{dx},~{memory}", entry, 0x2BAD_B002, information);
    }

    private @naked void returnAtOnce()
    {
        __asm("iretl", "");
    }
}

version (X86)
{
    private @naked void enterNmi()
    {
        __asm(`
            pushal
            movl %esp, %ebp
            subl $$512, %esp
            andl $$-16, %esp
            fxsave (%esp)
            cld
            calll _dmetal_serve_console
            fxrstor (%esp)
            movl %ebp, %esp
            popal
            iretl
        `, "");
    }
}
else
{
    private @naked void enterNmi()
    {
        __asm(`
            .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11, rbp
            pushq %\register
            .endr
            movq %rsp, %rbp
            subq $$512, %rsp
            andq $$-16, %rsp
            fxsave (%rsp)
            cld
            callq _dmetal_serve_console
            fxrstor (%rsp)
            movq %rbp, %rsp
            .irp register, rbp, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
            popq %\register
            .endr
            iretq
        `, "");
    }

    private ubyte* taskState()
    {
        TableRegister segments = void;
        __asm("sgdt ($0)", "r,~{memory}", &segments);
        const descriptor = *cast(ulong*)(segments.base + __asm!ushort("str $0", "=r"));
        return cast(ubyte*)((descriptor >> 16 & 0xFF_FFFF) | (descriptor >> 56) << 24);
    }
}

/// Start-up has filled the gate in; only its handler changes.
private ubyte* pointGate(size_t vector, size_t handler)
{
    TableRegister gates = void;
    __asm("sidt ($0)", "r,~{memory}", &gates);
    auto gate = cast(ushort*)(gates.base + vector * 2 * size_t.sizeof);
    gate[0] = cast(ushort) handler;
    gate[3] = cast(ushort)(handler >> 16);
    return cast(ubyte*) gate;
}
