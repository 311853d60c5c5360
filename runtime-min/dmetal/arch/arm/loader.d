/// The console's interrupt, the reset, and the jump into an image, on Cortex-M.
module dmetal.arch.arm.loader;

version (ARM):

import dmetal.board : chipModule, clockFrequency, recallInterrupt;
import dmetal.mmio : writeRegister;
import ldc.llvmasm : __asm;

version (DmetalLoader) static if (__traits(targetCPU) == "cortex-m0")
    import dmetal.arch.arm.forwarding;

@nogc nothrow:

enum loaderFamily = 1;
/// About 0.3 s.
enum loaderPatience = clockFrequency / 50;
enum isRecallMaskable = true;
alias enableRecallInterrupt = enableConsoleInterrupt;

private
{
    enum interruptSetEnable = 0xE000_E100;
    enum interruptClearEnable = 0xE000_E180;
    enum interruptClearPending = 0xE000_E280;
    enum vectorTableOffset = 0xE000_ED08;
    enum resetControl = 0xE000_ED0C;
    enum requestSystemReset = 0x05FA_0004;
}

/// Masked, the interrupt still ends a `wfi`.
void enableConsoleInterrupt()
{
    writeConsoleBit(interruptSetEnable);
}

void disableConsoleInterrupt()
{
    writeConsoleBit(interruptClearEnable);
    clearConsoleInterrupt();
}

void clearConsoleInterrupt()
{
    writeConsoleBit(interruptClearPending);
}

void sleepUntilConsoleInterrupt()
{
    __asm("wfi", "~{memory}");
}

bool isInHandler()
{
    return __asm!uint("mrs $0, ipsr", "=r") != 0;
}

noreturn resetBoard()
{
    __asm("dsb", "~{memory}");
    // On some chips the core's own request resets nothing but the core.
    static if (chipModule.length != 0)
    {
        mixin("import chip = " ~ chipModule ~ ";");
        static if (__traits(hasMember, chip, "resetChip"))
            chip.resetChip();
    }
    writeRegister(resetControl, requestSystemReset);
    while (true)
        __asm("dsb", "~{memory}");
}

/// Enters an image as a reset would. `entry` is the address of its vector table.
noreturn enterImage(uint entry)
{
    writeRegister(vectorTableOffset, entry);
    const table = cast(const(uint)*) entry;
    while (true)
        __asm("dsb; isb; msr msp, $0; cpsie i; bx $1", "r,r,~{memory}", table[0], table[1]);
}

private void writeConsoleBit(uint firstRegister)
{
    static if (recallInterrupt >= 0)
        writeRegister(firstRegister + recallInterrupt / 32 * 4, 1u << recallInterrupt % 32);
}
