/// The Arm run-time ABI's functions for single-precision arithmetic, as a part of `dmetal.builtins.soft_float`.
module dmetal.arch.arm.builtins.soft_float;

mixin template Builtins()
{
    uint __aeabi_fadd(uint a, uint b) { return calculate!(float, "+")(a, b); }
    uint __aeabi_fsub(uint a, uint b) { return calculate!(float, "-")(a, b); }
    uint __aeabi_fmul(uint a, uint b) { return calculate!(float, "*")(a, b); }
    uint __aeabi_fdiv(uint a, uint b) { return calculate!(float, "/")(a, b); }

    int __aeabi_fcmpeq(uint a, uint b) { return order!float(a, b, 1) == 0; }
    int __aeabi_fcmplt(uint a, uint b) { return order!float(a, b, 1) < 0; }
    int __aeabi_fcmple(uint a, uint b) { return order!float(a, b, 1) <= 0; }
    int __aeabi_fcmpgt(uint a, uint b) { return order!float(a, b, -1) > 0; }
    int __aeabi_fcmpge(uint a, uint b) { return order!float(a, b, -1) >= 0; }
    int __aeabi_fcmpun(uint a, uint b) { return order!float(a, b, 2) == 2; }

    int __aeabi_f2iz(uint a) { return truncate!(int, float)(a); }
    uint __aeabi_f2uiz(uint a) { return truncate!(uint, float)(a); }
    long __aeabi_f2lz(uint a) { return truncate!(long, float)(a); }
    ulong __aeabi_f2ulz(uint a) { return truncate!(ulong, float)(a); }
    uint __aeabi_i2f(int a) { return approximate!float(a); }
    uint __aeabi_ui2f(uint a) { return approximate!float(a); }
    uint __aeabi_l2f(long a) { return approximate!float(a); }
    uint __aeabi_ul2f(ulong a) { return approximate!float(a); }
}
