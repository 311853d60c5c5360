/// The Arm run-time ABI's functions for 64-bit shifts and multiplication, as a part of `dmetal.builtins.integer`.
module dmetal.arch.arm.builtins.integer;

mixin template Builtins()
{
    ulong __aeabi_llsl(ulong value, uint count) { return __ashldi3(value, count); }
    ulong __aeabi_llsr(ulong value, uint count) { return __lshrdi3(value, count); }
    long __aeabi_lasr(long value, uint count) { return __ashrdi3(value, count); }
    ulong __aeabi_lmul(ulong a, ulong b) { return __muldi3(a, b); }
}
