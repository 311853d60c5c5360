/// The Arm run-time ABI's functions for integer division, as a part of `dmetal.builtins.division`.
module dmetal.arch.arm.builtins.division;

mixin template Builtins()
{
    import ldc.attributes : naked;
    import ldc.llvmasm : __asm;

    uint __aeabi_uidiv(uint a, uint b) { return cast(uint) __aeabi_uidivmod(a, b); }
    uint __aeabi_idiv(uint a, uint b) { return cast(uint) __aeabi_idivmod(a, b); }

    /// The quotient is in r0 and the remainder in r1, where a `ulong` has its halves.
    ulong __aeabi_uidivmod(uint a, uint b)
    {
        uint remainder;
        const quotient = divideByShifting(a, b, remainder);
        return cast(ulong) remainder << 32 | quotient;
    }

    ulong __aeabi_idivmod(uint a, uint b)
    {
        const both = __aeabi_uidivmod(negateIf(cast(int) a < 0, a), negateIf(cast(int) b < 0, b));
        const remainder = negateIf(cast(int) a < 0, cast(uint)(both >> 32));
        return cast(ulong) remainder << 32 | negateIf(cast(int)(a ^ b) < 0, cast(uint) both);
    }

    @naked void __aeabi_uldivmod() { __asm(returnBoth!"__udivmoddi4", ""); }
    @naked void __aeabi_ldivmod() { __asm(returnBoth!"__divmoddi4", ""); }

    /// No D type is returned in r0 to r3, so this fetches the remainder from the stack into the last two.
    private enum returnBoth(string callee) = "push {r4, lr}; sub sp, #16; add r4, sp, #8; str r4, [sp]; bl " ~ callee
        ~ "; ldr r2, [sp, #8]; ldr r3, [sp, #12]; add sp, #16; pop {r4, pc}";
}
