/// The Arm run-time ABI's functions for double-precision arithmetic, as a part of `dmetal.builtins.soft_double`.
module dmetal.arch.arm.builtins.soft_double;

mixin template Builtins()
{
    ulong __aeabi_dadd(ulong a, ulong b) { return calculate!(double, "+")(a, b); }
    ulong __aeabi_dsub(ulong a, ulong b) { return calculate!(double, "-")(a, b); }
    ulong __aeabi_dmul(ulong a, ulong b) { return calculate!(double, "*")(a, b); }
    ulong __aeabi_ddiv(ulong a, ulong b) { return calculate!(double, "/")(a, b); }

    int __aeabi_dcmpeq(ulong a, ulong b) { return order!double(a, b, 1) == 0; }
    int __aeabi_dcmplt(ulong a, ulong b) { return order!double(a, b, 1) < 0; }
    int __aeabi_dcmple(ulong a, ulong b) { return order!double(a, b, 1) <= 0; }
    int __aeabi_dcmpgt(ulong a, ulong b) { return order!double(a, b, -1) > 0; }
    int __aeabi_dcmpge(ulong a, ulong b) { return order!double(a, b, -1) >= 0; }
    int __aeabi_dcmpun(ulong a, ulong b) { return order!double(a, b, 2) == 2; }

    int __aeabi_d2iz(ulong a) { return truncate!(int, double)(a); }
    uint __aeabi_d2uiz(ulong a) { return truncate!(uint, double)(a); }
    long __aeabi_d2lz(ulong a) { return truncate!(long, double)(a); }
    ulong __aeabi_d2ulz(ulong a) { return truncate!(ulong, double)(a); }
    ulong __aeabi_i2d(int a) { return approximate!double(a); }
    ulong __aeabi_ui2d(uint a) { return approximate!double(a); }
    ulong __aeabi_l2d(long a) { return approximate!double(a); }
    ulong __aeabi_ul2d(ulong a) { return approximate!double(a); }
    ulong __aeabi_f2d(uint a) { return convert!(double, float)(a); }
    uint __aeabi_d2f(ulong a) { return convert!(float, double)(a); }
}
