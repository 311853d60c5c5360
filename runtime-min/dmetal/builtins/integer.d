/// The shifts, multiplication and bit counts that a 32-bit core may lack. None may use the operation that it is.
module dmetal.builtins.integer;

import dmetal.arch.builtins : hasOwnBuiltins, OwnBuiltins;

extern (C) @safe pure nothrow @nogc:

static if (hasOwnBuiltins)
{
    private alias Own = OwnBuiltins!"integer";
    mixin Own;
}

ulong __ashldi3(ulong value, uint count)
{
    const low = cast(uint) value, high = cast(uint)(value >> 32);
    if (count >= 32) return join(low << (count - 32), 0);
    return join(high << count | low >> 1 >> (31 - count), low << count);
}

ulong __lshrdi3(ulong value, uint count)
{
    return shiftRight(cast(uint)(value >> 32), cast(uint) value, count);
}

long __ashrdi3(long value, uint count)
{
    return shiftRight(cast(int)(value >> 32), cast(uint) value, count);
}

ulong __muldi3(ulong a, ulong b)
{
    import ldc.llvmasm : __asm_trusted;

    const x = cast(uint) a, y = cast(uint) b;
    // LLVM 23 sees that the halves make a wide product, and would call this function for it. The asm hides one.
    const x1 = __asm_trusted!uint("", "=r,0", x >> 16);
    const x0 = x & 0xFFFF, y0 = y & 0xFFFF, y1 = y >> 16;
    const first = x1 * y0 + (x0 * y0 >> 16);
    const second = x0 * y1 + (first & 0xFFFF);
    const crossed = cast(uint)(a >> 32) * y + x * cast(uint)(b >> 32);
    return join(x1 * y1 + (first >> 16) + (second >> 16) + crossed, x * y);
}

int __clzsi2(uint value)
{
    int zeros = 32;
    for (uint step = 16; step != 0; step >>= 1)
        if (value >> step != 0)
        {
            value >>= step;
            zeros -= step;
        }
    return zeros - value;
}

int __clzdi2(ulong value)
{
    const high = cast(uint)(value >> 32);
    return high != 0 ? __clzsi2(high) : 32 + __clzsi2(cast(uint) value);
}

private extern (D):

pragma(inline, true) ulong join(uint high, uint low)
{
    return cast(ulong) high << 32 | low;
}

/// The sign is copied in if `High` is signed.
pragma(inline, true) ulong shiftRight(High)(const High high, uint low, uint count)
{
    if (count >= 32) return join(high >> 31 >> 1, high >> (count - 32));
    return join(high >> count, low >> count | high << 1 << (31 - count));
}
