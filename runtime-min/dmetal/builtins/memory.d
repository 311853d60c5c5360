/// The memory and string routines that LLVM calls, or turns loops into.
module dmetal.builtins.memory;

import dmetal.arch.builtins : hasOwnBuiltins, OwnBuiltins;
import ldc.attributes : llvmAttr;

// Without this attribute LLVM would turn each of these into a call of itself.
@llvmAttr("no-builtins") extern (C) @system pure nothrow @nogc:

/// Goes upwards, which `memmove` relies on.
void* memcpy(void* to, const(void)* from, size_t size)
{
    auto target = to;
    if (aligned(cast(size_t) to | cast(size_t) from))
        for (; size >= step; size -= step, target += step, from += step)
            *cast(size_t*) target = *cast(const size_t*) from;
    for (size_t i = 0; i != size; i++) (cast(ubyte*) target)[i] = (cast(const ubyte*) from)[i];
    return to;
}

void* memmove(void* to, const(void)* from, size_t size)
{
    if (cast(size_t) to - cast(size_t) from >= size) return memcpy(to, from, size);
    if (aligned(cast(size_t) to | cast(size_t) from | size))
        for (; size != 0; size -= step) *cast(size_t*)(to + size - step) = *cast(const size_t*)(from + size - step);
    while (size-- != 0) (cast(ubyte*) to)[size] = (cast(const ubyte*) from)[size];
    return to;
}

void* memset(void* to, int value, size_t size)
{
    auto target = to;
    const pattern = size_t.max / 0xFF * cast(ubyte) value;
    if (aligned(cast(size_t) to))
        for (; size >= step; size -= step, target += step) *cast(size_t*) target = pattern;
    while (size-- != 0) (cast(ubyte*) target)[size] = cast(ubyte) value;
    return to;
}

int memcmp(const(void)* left, const(void)* right, size_t size)
{
    for (size_t i = 0; i != size; i++)
        if (const difference = (cast(const ubyte*) left)[i] - (cast(const ubyte*) right)[i]) return difference;
    return 0;
}

int bcmp(const(void)* left, const(void)* right, size_t size)
{
    return memcmp(left, right, size);
}

inout(void)* memchr(inout(void)* memory, int value, size_t size)
{
    for (; size != 0; size--, memory++)
        if (*cast(const ubyte*) memory == cast(ubyte) value) return memory;
    return null;
}

size_t strlen(const(char)* text)
{
    size_t length;
    while (text[length] != 0) length++;
    return length;
}

static if (hasOwnBuiltins)
{
    private alias Own = OwnBuiltins!"memory";
    mixin Own;
}

private extern (D):

enum step = size_t.sizeof;

pragma(inline, true) bool aligned(size_t bits)
{
    return (bits & (step - 1)) == 0;
}
