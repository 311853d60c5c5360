/// Masking interrupts and waiting for them, on Cortex-M.
module dmetal.arch.arm.cpu;

import ldc.llvmasm : __asm;

@nogc nothrow:

/// Returns the state to give to `restoreInterrupts`.
size_t maskInterrupts()
{
    return __asm!size_t("mrs $0, primask; cpsid i", "=r,~{memory}");
}

void maskInterruptsForGood()
{
    __asm("cpsid i", "~{memory}");
}

void restoreInterrupts(size_t state)
{
    __asm("msr primask, $0", "r,~{memory}", state);
}

void waitForInterrupt()
{
    __asm("wfi", "~{memory}");
}
