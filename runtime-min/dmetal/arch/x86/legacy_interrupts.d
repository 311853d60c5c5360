/// Routes interrupts as a BIOS leaves them: from the PIT, through the 8259s, to the processor.
module dmetal.arch.x86.legacy_interrupts;

import core.volatile : volatileLoad, volatileStore;
import ldc.llvmasm : __asm;

@nogc nothrow:

/// UEFI firmware may keep time by the local APIC or the HPET, and may have cut the 8259s off.
void restoreLegacyInterrupts()
{
    enum hasApic = 1 << 9;
    if (!(__asm!uint("movl $$1, %eax; cpuid", "={edx},~{eax},~{ebx},~{ecx}") & hasApic))
        return;
    enum enabledWithSpuriousVector = 0x1FF, masked = 1 << 16, deliverAsNmi = 4 << 8, deliverAsExternal = 7 << 8;
    writeApic(Apic.spuriousInterrupt, enabledWithSpuriousVector);
    writeApic(Apic.timer, masked);
    writeApic(Apic.timerInitialCount, 0);
    writeApic(Apic.lint0, deliverAsExternal);
    writeApic(Apic.lint1, deliverAsNmi);
    releaseTimerLine();
}

private:

enum Apic : uint { spuriousInterrupt = 0xF0, timer = 0x320, lint0 = 0x350, lint1 = 0x360, timerInitialCount = 0x380 }

/// In x2APIC mode the registers are model-specific ones, and not in memory.
void writeApic(Apic register, uint value)
{
    enum uint apicBase = 0x1B, firstX2Register = 0x800;
    enum x2Mode = 1 << 10, enabled = 1 << 11;
    const base = __asm!uint("rdmsr", "={eax},{ecx},~{edx}", apicBase);
    if (base & x2Mode)
        __asm("wrmsr", "{ecx},{eax},{edx}", firstX2Register + register / 16, value, 0);
    else if (base & enabled)
        volatileStore(cast(uint*) size_t((base & ~0xFFF) + register), value);
}

/// An HPET can take the PIT's line. Where there is none at the usual address, its period reads as nonsense.
void releaseTimerLine()
{
    enum longestPeriod = 100_000_000, legacyReplacement = 1 << 1;
    auto period = cast(uint*) 0xFED0_0004, configuration = cast(uint*) 0xFED0_0010;
    if (volatileLoad(period) - 1 < longestPeriod)
        volatileStore(configuration, volatileLoad(configuration) & ~legacyReplacement);
}
