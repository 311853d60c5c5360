/// The image that follows the stub in an .efi file, as sdk/platform/pc/uefi.ts describes it.
module dmetal.arch.x86.uefi.payload;

import ldc.llvmasm : __asm;

@nogc nothrow:

struct Range
{
    uint start, end;
}

struct Payload
{
    uint address, size;
    /// Up to here, what follows the image is zeroed.
    uint end;
    uint entry;
    uint neededCount;
    private Range[13] ranges;
    private uint unused;

@nogc nothrow:
    /// The memory that the program cannot do without, in order of address.
    const(Range)[] needed() const return { return ranges.ptr[0 .. neededCount]; }
}

static assert(Payload.sizeof == 128, "the image's bytes come next");

ref const(Payload) payload()
{
    return *__asm!(const(Payload)*)("leaq __payload(%rip), $0", "=r");
}
