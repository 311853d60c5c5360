/// Start-up on Cortex-M: the vector table, the reset handler, and a weak default for every other handler.
module dmetal.arch.arm.start;

import dmetal.arch.arm.failure : _dmetal_unhandled;
import dmetal.board : handlerAddresses, handlerDeclarations, hasStackLimit, mpuGuardSize, mpuGuardStart,
    recallInterrupt, startsAtAddressZero, vectorCount;
import dmetal.mmio : setBits, writeRegister;
import dmetal.start.program : initializeMemory, runProgram;
import ldc.attributes : assumeUsed, optStrategy, section, weak;
import ldc.llvmasm : __asm;

private
{
    enum vectorTableOffset = 0xE000_ED08;
    enum coprocessorAccess = 0xE000_ED88;
    enum fullAccessToFpu = 0xF << 20;

    enum mpuControl = 0xE000_ED94;
    enum mpuRegionBase = 0xE000_ED9C;
    enum mpuRegionAttributes = 0xE000_EDA0;
    enum mpuOverDefaultMap = 0b101;
    /// Valid, and region 7: where regions overlap, the highest number counts.
    enum guardRegion = 1 << 4 | 7;

    enum firstInterrupt = 16;
}

/// Makes a stack overflow fault even where the bus would let it pass.
private void guardStack()
{
    static if (hasStackLimit)
        __asm("msr msplim, $0", "r,~{memory}", &__stack_start);
    else static if (mpuGuardSize != 0)
    {
        import core.bitop : bsr;

        // The access rights are left at zero, which is none.
        enum enabledWithSize = (bsr(mpuGuardSize) - 1) << 1 | 1;
        writeRegister(mpuRegionBase, mpuGuardStart | guardRegion);
        writeRegister(mpuRegionAttributes, enabledWithSize);
        writeRegister(mpuControl, mpuOverDefaultMap);
    }
}

pragma(inline, true) package void prepareProcessor()
{
    // A bootloader may have left its own table in force. Nothing runs before a program at address 0.
    version (DmetalLoader)
        enum followsOtherCode = true;
    else
        enum followsOtherCode = !startsAtAddressZero;
    static if (followsOtherCode)
        writeRegister(vectorTableOffset, cast(uint) &__vector_table);
    guardStack();
    version (ARM_SoftFloat)
    {
    }
    else
    {
        setBits(coprocessorAccess, fullAccessToFpu);
        __asm("dsb; isb", "~{memory}");
    }
}

extern (C):

private
{
    alias Handler = void function();

    // From the linker script. The stack's end is declared as a function so that it fits in the table.
    extern __gshared uint __vector_table, __stack_start;
    void __stack_end();
}

@weak @optStrategy("minsize") void Reset_Handler()
{
    prepareProcessor();
    initializeMemory();
    runProgram();
}

pragma(DMetal_weak_alias, _dmetal_unhandled) mixin(handlerDeclarations);

version (DmetalHosted) static if (recallInterrupt >= 0)
{
    import dmetal.board : vectorHandlers;
    import dmetal.recall : serveConsole;

    @weak pragma(mangle, vectorHandlers[firstInterrupt + recallInterrupt]) void recallHandler()
    {
        serveConsole();
    }
}

@weak @assumeUsed @section(".isr_vector") immutable Handler[vectorCount] _dmetal_vectors =
    mixin("[&__stack_end, &Reset_Handler, ", handlerAddresses, "]");
