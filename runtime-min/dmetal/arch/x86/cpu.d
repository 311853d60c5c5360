/// Masking interrupts, waiting for them, and the ports of a PC.
module dmetal.arch.x86.cpu;

import ldc.llvmasm : __asm;

@nogc nothrow:

private enum interruptFlag = 1 << 9;

/// Returns the state to give to `restoreInterrupts`.
size_t maskInterrupts()
{
    // The compiler may keep locals just below the stack pointer on x86-64, where a bare push would land.
    version (X86_64)
        return __asm!size_t("leaq -128(%rsp), %rsp; pushfq; popq $0; leaq 128(%rsp), %rsp; cli", "=r,~{memory}");
    else
        return __asm!size_t("pushfl; popl $0; cli", "=r,~{memory}");
}

void maskInterruptsForGood()
{
    __asm("cli", "~{memory}");
}

void restoreInterrupts(size_t state)
{
    if (state & interruptFlag)
        __asm("sti", "~{memory}");
}

void waitForInterrupt()
{
    __asm("hlt", "~{memory}");
}

ubyte readPort(ushort port)
{
    return __asm!ubyte("inb %dx, %al", "={al},{dx}", port);
}

void writePort(ushort port, ubyte value)
{
    __asm("outb %al, %dx", "{dx},{al}", port, value);
}
