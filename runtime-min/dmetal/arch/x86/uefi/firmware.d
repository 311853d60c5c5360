/// The few services of UEFI firmware that the stub calls, by the specification's names.
module dmetal.arch.x86.uefi.firmware;

import ldc.attributes : naked;
import ldc.llvmasm : __asm;

@nogc nothrow:

enum pageSize = 4096;

enum Status : size_t
{
    success = 0,
    loadError = 1UL << 63 | 1,
    invalidParameter = 1UL << 63 | 2,
}

enum MemoryType : uint
{
    loaderCode = 1,
    loaderData,
    bootServicesCode,
    bootServicesData,
    conventional = 7,
    unusable,
    acpiReclaim,
    acpiNvs,
}

/// The firmware says how far apart they lie, which may be more than this size.
struct MemoryDescriptor
{
    MemoryType type;
    ulong physicalStart, virtualStart, numberOfPages, attribute;
}

/// The firmware's runtime services use the range, whatever its type.
enum runtimeAttribute = 1UL << 63;

/// The word of the boot services' table that holds each.
enum Service { allocatePages = 5, freePages = 6, getMemoryMap = 7, exitBootServices = 29, stall = 31 }

struct TextOutput
{
    size_t reset, outputString;
}

struct SystemTable
{
    size_t[8] headerAndInput;
    TextOutput* conOut;
    size_t[3] errorsAndRuntimeServices;
    size_t* bootServices;

@nogc nothrow:
    Status call(Service service, size_t a, size_t b = 0, size_t c = 0, size_t d = 0, size_t e = 0)
    {
        return callFirmware(a, b, c, d, e, bootServices[service]);
    }

    /// Pages that end at or below `limit`, or 0.
    size_t allocate(size_t size, size_t limit, MemoryType type)
    {
        enum allocateMaxAddress = 1;
        size_t address = limit - 1;
        const status = call(Service.allocatePages, allocateMaxAddress, type, pagesFor(size), cast(size_t) &address);
        return status == Status.success ? address : 0;
    }

    void free(size_t address, size_t size)
    {
        call(Service.freePages, address, pagesFor(size));
    }

    void print(scope const(char)[] text)
    {
        foreach (letter; text)
        {
            wchar[2] terminated = [letter, 0];
            if (conOut !is null)
                callFirmware(cast(size_t) conOut, cast(size_t) terminated.ptr, 0, 0, 0, conOut.outputString);
        }
    }

    void printAddress(size_t address)
    {
        print("0x");
        foreach_reverse (digit; 0 .. 8)
            print(("0123456789abcdef".ptr + (address >> 4 * digit & 15))[0 .. 1]);
    }
}

private size_t pagesFor(size_t size)
{
    return (size + pageSize - 1) / pageSize;
}

/**
 * Microsoft's convention takes four arguments in other registers, and the fifth above 32 bytes that the callee may use.
 * Interrupts are on only during the call, since they would overwrite the locals that D keeps below the stack pointer.
 */
private @naked extern (C) Status callFirmware(size_t a, size_t b, size_t c, size_t d, size_t e, size_t service)
{
    return cast(Status) __asm!size_t(`
        subq $$40, %rsp
        movq %r9, %rax
        movq %r8, 32(%rsp)
        movq %rcx, %r9
        movq %rdx, %r8
        movq %rsi, %rdx
        movq %rdi, %rcx
        sti
        callq *%rax
        cli
        addq $$40, %rsp
        retq
    `, "={rax}");
}
