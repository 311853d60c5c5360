/// The interrupt controller of a Cortex-M, by vector number.
module dmetal.arch.arm.interrupts;

import dmetal.cpu : maskInterrupts, restoreInterrupts, waitForInterrupt;
import dmetal.mmio : readRegister, replaceBits, writeRegister;
import ldc.llvmasm : __asm;

@nogc nothrow:

private
{
    enum enableSet = 0xE000_E100;
    enum enableClear = 0xE000_E180;
    enum pendingSet = 0xE000_E200;
    enum priorities = 0xE000_E400;
    enum interruptState = 0xE000_ED04;
    /// A byte for each vector, of which the first four do not exist.
    enum systemPriorities = 0xE000_ED14;
    enum systemHandlerControl = 0xE000_ED24;
    enum sysTickControl = 0xE000_E010;
    enum sysTickInterrupt = 1 << 1;

    enum Vector { nmi = 2, memManage = 4, secureFault = 7, pendSV = 14, sysTick, firstInterrupt }

    enum size_t wordOf(uint vector) = (vector - Vector.firstInterrupt) / 32 * 4;
    enum uint bitOf(uint vector) = 1u << (vector - Vector.firstInterrupt) % 32;

    template pendingBit(uint vector)
    {
        static assert(vector == Vector.nmi || vector >= Vector.pendSV, "only an instruction raises this exception");
        enum uint pendingBit = 1u << (vector == Vector.nmi ? 31 : vector == Vector.pendSV ? 28 : 26);
    }

    void settle()
    {
        __asm("dsb; isb", "~{memory}");
    }

    void replaceAtomically(size_t address, uint mask, uint value)
    {
        const state = maskInterrupts();
        replaceBits(address, mask, value);
        restoreInterrupts(state);
    }
}

void enable(uint vector)(bool enabled)
{
    // What the handler reads must be in memory first.
    __asm("", "~{memory}");
    static if (vector >= Vector.firstInterrupt)
        writeRegister((enabled ? enableSet : enableClear) + wordOf!vector, bitOf!vector);
    else static if (vector == Vector.sysTick)
        replaceAtomically(sysTickControl, sysTickInterrupt, enabled ? sysTickInterrupt : 0);
    else static if (vector >= Vector.memManage && vector <= Vector.secureFault)
        replaceAtomically(systemHandlerControl, 1 << 12 + vector, uint(enabled) << 12 + vector);
    else
        static assert(false, "this exception is always enabled");
    settle();
}

void trigger(uint vector)()
{
    __asm("", "~{memory}");
    static if (vector >= Vector.firstInterrupt)
        writeRegister(pendingSet + wordOf!vector, bitOf!vector);
    else
        writeRegister(interruptState, pendingBit!vector);
    settle();
}

bool isPending(uint vector)()
{
    static if (vector >= Vector.firstInterrupt)
        return (readRegister(pendingSet + wordOf!vector) & bitOf!vector) != 0;
    else
        return (readRegister(interruptState) & pendingBit!vector) != 0;
}

/// ARMv6-M allows only whole words here.
void setPriority(uint vector)(uint value)
{
    static assert(vector >= Vector.memManage, "the priorities of NMI and HardFault are fixed");
    enum address = vector >= Vector.firstInterrupt ? priorities + vector - Vector.firstInterrupt
        : systemPriorities + vector;
    replaceAtomically(address & ~3, 0xFFu << address % 4 * 8, value << address % 4 * 8);
}

/// A pending interrupt ends the sleep although it is masked. Always false, so that it can end a condition.
bool sleepMasked() @trusted
{
    waitForInterrupt();
    return false;
}
