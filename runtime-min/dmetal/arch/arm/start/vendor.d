/**
 * Takes over from a vendor's start-up file on Cortex-M. The build makes the file call this in place of `main` or the
 * C library's `_start`: see sdk/platform/cortex-m/start-up-files.ts.
 */
module dmetal.arch.arm.start.vendor;

import dmetal.arch.arm.start : prepareProcessor;
import dmetal.exit : exitProgram;
import dmetal.facts : StartUp;
import dmetal.start.program : initializeMemory, statusOfProgram;
import ldc.attributes : optStrategy;

extern (C):

/// Its address is the steps of `StartUp` that the file has taken.
private extern __gshared ubyte __start_up_done;

@optStrategy("minsize") void _dmetal_take_over()
{
    const done = cast(uint) &__start_up_done;
    prepareProcessor();
    initializeMemory(done);
    exitProgram(statusOfProgram(done));
}

/// For a step that the file calls and the program does not define.
void _dmetal_no_operation()
{
}
