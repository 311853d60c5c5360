/// The interrupt controllers of a PC, by vector number.
module dmetal.arch.x86.interrupts;

import dmetal.arch.x86.start.entry : firstInterrupt;
import dmetal.arch.x86.start.pic : enableLine, isLinePending;
import ldc.llvmasm : __asm;

@nogc nothrow:

/// A program that uses this module starts as on a Cortex-M: interrupts unmasked, and each line disabled.
pragma(crt_constructor) extern (C) void _dmetal_unmask_interrupts()
{
    __asm("sti", "~{memory}");
}

void enable(uint vector)(bool enabled)
{
    static assert(vector >= firstInterrupt, "an exception is always enabled");
    enableLine(vector - firstInterrupt, enabled);
}

/// The instruction passes the controllers by, so the handler runs even if its line is disabled.
void trigger(uint vector)()
{
    static assert(vector >= firstInterrupt && vector % 8 != 7,
        "an exception, or an interrupt on line 7 or 15, cannot be raised by software");
    __asm("int $0", "i,~{memory}", vector);
}

bool isPending(uint vector)()
{
    static assert(vector >= firstInterrupt, "an exception is never pending");
    return isLinePending(vector - firstInterrupt);
}

/// No interrupt comes between `sti` and the next instruction. Always false, so that it can end a condition.
bool sleepMasked() @trusted
{
    __asm("sti; hlt; cli", "~{memory}");
    return false;
}
