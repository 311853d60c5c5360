/// The part of start-up that all boards share: from uninitialised memory to `main`, and on to the exit status.
module dmetal.start.program;

import core.volatile : volatileLoad, volatileStore;
import dmetal.board : chipModule, hasOwnScript, hasSectionTable;
import dmetal.exit : exitProgram;
import dmetal.facts : needs, StartUp;
import dmetal.wire : openWire;
import ldc.attributes : optStrategy;

static if (chipModule.length != 0)
    mixin("import " ~ chipModule ~ " : initializeChip;");

/// A section to be zeroed has the source 0.
private struct SectionEntry
{
    uint start, size, source;
}

private extern (C)
{
    alias Hook = void function();

    // From the linker script.
    extern __gshared uint __data_load, __data_start, __data_end, __bss_start, __bss_end;
    extern __gshared Hook __init_array_start, __init_array_end, __fini_array_start, __fini_array_end;
    extern __gshared SectionEntry __section_table_start, __section_table_end;

    // From the compiler.
    int _dmetal_main();
    void _dmetal_construct_modules();
    void _dmetal_destruct_modules();
}

/**
 * Gives the variables their initial values, but for the steps of `StartUp` that are `done`. The accesses are volatile
 * so that LLVM makes no call of the loops.
 */
@optStrategy("minsize") void initializeMemory(uint done = 0)
{
    static if (hasOwnScript)
    {
        // Such a script may put anything into .data, constants too, and need not align it.
        if (!(done & StartUp.data))
            fill(cast(size_t) &__data_start, cast(size_t) &__data_end, cast(size_t) &__data_load);
        if (!(done & StartUp.zeroed))
            fill(cast(size_t) &__bss_start, cast(size_t) &__bss_end, 0);
    }
    else
    {
        uint* source = &__data_load;
        if (needs(StartUp.data) && !(done & StartUp.data))
            for (uint* word = &__data_start; word < &__data_end; word++)
                volatileStore(word, volatileLoad(source++));
        if (needs(StartUp.zeroed) && !(done & StartUp.zeroed))
            for (uint* word = &__bss_start; word < &__bss_end; word++)
                volatileStore(word, 0);
    }
    static if (hasSectionTable || hasOwnScript)
        for (const(SectionEntry)* entry = &__section_table_start; entry < &__section_table_end; entry++)
            fill(entry.start, entry.start + entry.size, entry.source);
}

/// With zeros if the source is 0.
private @optStrategy("minsize") void fill(size_t start, size_t end, size_t source)
{
    size_t offset;
    if (!hasOwnScript || (start | source) % uint.sizeof == 0)
        for (; start + offset + uint.sizeof <= end; offset += uint.sizeof)
            volatileStore(cast(uint*)(start + offset), source == 0 ? 0 : volatileLoad(cast(uint*)(source + offset)));
    static if (hasOwnScript)
        for (; start + offset < end; offset++)
            volatileStore(cast(ubyte*)(start + offset), source == 0 ? 0 : volatileLoad(cast(ubyte*)(source + offset)));
}

pragma(inline, true) noreturn runProgram()
{
    exitProgram(statusOfProgram());
}

/**
 * Never inlined: nothing of the program may move up to before the memory and the FPU are ready. It returns, because
 * LLVM inlines next to nothing on the way to a call that does not.
 */
package(dmetal) @optStrategy("minsize") pragma(inline, false) int statusOfProgram(uint done = 0)
{
    static if (chipModule.length != 0)
        initializeChip();
    openWire();
    if (needs(StartUp.constructors) && !(done & StartUp.constructors))
        for (Hook* hook = &__init_array_start; hook < &__init_array_end; hook++)
            (*hook)();
    const status = runMain();
    if (needs(StartUp.destructors))
        for (size_t end = cast(size_t) &__fini_array_end; end > cast(size_t) &__fini_array_start; end -= Hook.sizeof)
            (*cast(Hook*)(end - Hook.sizeof))();
    return status;
}

/// Start-up runs once, so it is small at any level of optimisation. This keeps it apart from `main`, which need not be.
private pragma(inline, false) int runMain()
{
    _dmetal_construct_modules();
    const status = _dmetal_main();
    _dmetal_destruct_modules();
    return status;
}
