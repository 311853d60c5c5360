/// The code that a PC's exceptions and interrupts enter by: it saves all that a D function may change.
module dmetal.arch.x86.start.entry;

import ldc.attributes : naked;
import ldc.llvmasm : __asm;

enum firstInterrupt = 32;
enum vectorCount = firstInterrupt + 16;
/// The distance between the entries of two vectors.
enum entrySize = 16;

/// The interrupted code's registers. What a handler changes here takes effect when it returns.
struct InterruptFrame
{
    version (X86_64)
        size_t r15, r14, r13, r12, r11, r10, r9, r8;
    size_t di, si, bp, bx, dx, cx, ax;
    size_t vector;
    /// Zero where the processor gives none.
    size_t errorCode;
    size_t ip, cs, flags;
    version (X86_64)
        size_t sp, ss;
    else
        size_t sp() const @nogc nothrow { return cast(size_t)(&flags + 1); }
}

version (X86_64)
{
    /**
     * Every vector arrives on the emergency stack. All but those that a bad stack pointer raises then move to the
     * interrupted stack, below its red zone, where the guard pages protect against an overflow.
     */
    private enum chooseStack = `
        cmpq $$8, (%rsp)
        jb 2f
        cmpq $$14, (%rsp)
        jbe 3f
    2:  pushq %rax
        movq 48(%rsp), %rax
        subq $$128, %rax
        andq $$-16, %rax
        xchgq %rax, %rsp
        .irp offset, 56, 48, 40, 32, 24, 16, 8
        pushq \offset(%rax)
        .endr
        movq (%rax), %rax
    3:
    `;
    private enum saved = "rax, rcx, rdx, rbx, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15";
    private enum restored = "r15, r14, r13, r12, r11, r10, r9, r8, rdi, rsi, rbp, rbx, rdx, rcx, rax";
    private enum callDispatch = "movq %rbx, %rdi; call _dmetal_dispatch";
    private enum leave = "addq $$16, %rsp; iretq";
    private enum sp = "%rsp", bx = "%rbx", kept = "%r12";
}
else
{
    private enum chooseStack = "";
    private enum saved = "eax, ecx, edx, ebx, ebp, esi, edi";
    private enum restored = "edi, esi, ebp, ebx, edx, ecx, eax";
    private enum callDispatch = "subl $$12, %esp; pushl %ebx; call _dmetal_dispatch; addl $$16, %esp";
    private enum leave = "addl $$8, %esp; iretl";
    private enum sp = "%esp", bx = "%ebx", kept = "%esi";
}

/// Where the processor pushes no error code a zero stands in, so that all frames are alike.
@naked extern (C) void _dmetal_interrupt_entries() @nogc nothrow
{
    enum code = `
        .set .Lvector, 0
        .rept 48
    0:
        .if ((0x60227D00 >> .Lvector) & 1) == 0
        push $$0
        .endif
        push $$.Lvector
        jmp 1f
        .org 0b + 16, 0xCC
        .set .Lvector, .Lvector + 1
        .endr
    1:` ~ chooseStack ~ `
        .irp register, ` ~ saved ~ `
        push %\register
        .endr
        mov ` ~ sp ~ ", " ~ bx ~ `
        sub $$832, ` ~ sp ~ `
        and $$-64, ` ~ sp ~ `
        mov %cr4, ` ~ kept ~ `
        and $$0x40000, ` ~ kept ~ ` # XSAVE is on, so there are AVX registers; the call keeps this one
        jnz 4f
        fxsave (` ~ sp ~ `)
        jmp 5f
    4:  xorl %edx, %edx
        .irp word, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movl %edx, 512 + 4 * \word(` ~ sp ~ `)
        .endr
        movl $$7, %eax
        xsave (` ~ sp ~ `)
    5:  fninit
        cld
        ` ~ callDispatch ~ `
        test ` ~ kept ~ ", " ~ kept ~ `
        jnz 6f
        fxrstor (` ~ sp ~ `)
        jmp 7f
    6:  xorl %edx, %edx
        movl $$7, %eax
        xrstor (` ~ sp ~ `)
    7:  mov ` ~ bx ~ ", " ~ sp ~ `
        .irp register, ` ~ restored ~ `
        pop %\register
        .endr
    ` ~ leave;
    __asm(code, "");
}
