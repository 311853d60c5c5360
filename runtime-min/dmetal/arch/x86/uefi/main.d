/// The stub of an .efi file: it ends the firmware's boot services, and starts the image as a Multiboot loader does.
module dmetal.arch.x86.uefi.main;

import dmetal.arch.x86.legacy_interrupts : restoreLegacyInterrupts;
import dmetal.arch.x86.uefi.firmware : MemoryType, pageSize, Service, Status, SystemTable;
import dmetal.arch.x86.uefi.handover : enterImage, fourGibibytes, stage, stagingSize;
import dmetal.arch.x86.uefi.memory_map : BootInformation, FirmwareMap;
import dmetal.arch.x86.uefi.payload : payload;
import ldc.attributes : assumeUsed, naked, section;
import ldc.llvmasm : __asm;

@nogc nothrow:

/// Microsoft's convention has a callee keep more registers than D does.
@naked @section(".entry") extern (C) void _dmetal_uefi_entry()
{
    __asm(`
        cli
        pushq %rdi
        pushq %rsi
        subq $$168, %rsp
        .irp index, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movups %xmm\index, 16 * (\index - 6)(%rsp)
        .endr
        movq %rcx, %rdi
        movq %rdx, %rsi
        callq _dmetal_uefi_main
        .irp index, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movups 16 * (\index - 6)(%rsp), %xmm\index
        .endr
        addq $$168, %rsp
        popq %rsi
        popq %rdi
        sti
        retq
    `, "");
}

/// It returns only if the program cannot start, and the firmware then tries its next way to boot.
@assumeUsed extern (C) Status _dmetal_uefi_main(size_t handle, SystemTable* system)
{
    enum microsecondsToRead = 5_000_000;
    auto boot = Boot(handle, system);
    boot.run();
    boot.freeAll();
    system.call(Service.stall, microsecondsToRead);
    return Status.loadError;
}

private struct Boot
{
    size_t handle;
    SystemTable* system;
    FirmwareMap map;
    size_t staging;
    BootInformation* information;

@nogc nothrow:
    void run()
    {
        if (!allocateMap() || !readMap() || !allocateHandover())
            return;
        stage(staging);
        if (!exitBootServices())
            return;
        restoreLegacyInterrupts();
        enterImage(staging, cast(size_t) information);
    }

    /// The map grows with each allocation, and the buffer cannot once the firmware has begun to shut down.
    bool allocateMap()
    {
        map.read(*system);
        map.capacity = map.size + 2 * pageSize;
        map.buffer = system.allocate(map.capacity, size_t.max, MemoryType.loaderData);
        return map.buffer != 0 || fail("the firmware has no room for its memory map");
    }

    bool readMap()
    {
        if (map.read(*system) != Status.success)
            return fail("the firmware does not give its memory map");
        foreach (range; payload.needed)
        {
            const taken = map.availableUpTo(range.start);
            if (taken < range.end)
                return failForMemory(range.start, range.end, taken);
        }
        return true;
    }

    /// dmetal's loader passes the information on only if it lies below the images that it takes.
    bool allocateHandover()
    {
        enum lowerMemoryEnd = 640 * 1024;
        staging = allocateAside(stagingSize, fourGibibytes, MemoryType.loaderCode);
        size_t address = allocateAside(BootInformation.sizeof, lowerMemoryEnd, MemoryType.loaderData);
        if (address == 0)
            address = allocateAside(BootInformation.sizeof, fourGibibytes, MemoryType.loaderData);
        information = cast(BootInformation*) address;
        return staging != 0 && address != 0 || fail("the firmware has no room below 4 GiB for a copy of the program");
    }

    /// Outside the memory that the program needs, or 0.
    size_t allocateAside(size_t size, size_t limit, MemoryType type)
    {
        const address = system.allocate(size, limit, type);
        foreach (range; payload.needed)
            if (address != 0 && address < range.end && address + size > range.start)
            {
                system.free(address, size);
                return allocateAside(size, range.start, type);
            }
        return address;
    }

    /// The firmware refuses a key that one of its events has outdated, and the map must then be read again.
    bool exitBootServices()
    {
        enum attempts = 8;
        foreach (_; 0 .. attempts)
        {
            if (!readMap())
                return false;
            information.describe(map);
            const status = system.call(Service.exitBootServices, handle, map.key);
            if (status == Status.success)
                return true;
            if (status != Status.invalidParameter)
                break;
        }
        return fail("the firmware does not end its boot services");
    }

    void freeAll()
    {
        if (map.buffer != 0)
            system.free(map.buffer, map.capacity);
        if (staging != 0)
            system.free(staging, stagingSize);
        if (information !is null)
            system.free(cast(size_t) information, BootInformation.sizeof);
    }

    bool fail(string problem)
    {
        system.print("dmetal: ");
        system.print(problem);
        system.print("\r\n");
        return false;
    }

    bool failForMemory(size_t start, size_t end, size_t taken)
    {
        system.print("dmetal: the program needs the memory from ");
        system.printAddress(start);
        system.print(" to ");
        system.printAddress(end);
        system.print(",\r\nbut at ");
        system.printAddress(taken);
        system.print(" it is missing or the firmware keeps it.\r\n");
        system.print("Give the PC more memory, or change 'memory.ram' in the board's profile.\r\n");
        return false;
    }
}
