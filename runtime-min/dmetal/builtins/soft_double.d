/// Software double-precision arithmetic, under libgcc's names unless the architecture has its own.
module dmetal.builtins.soft_double;

import dmetal.arch.builtins : hasOwnBuiltins, OwnBuiltins;
import dmetal.builtins.generic.softfloat;

extern (C) @safe pure nothrow @nogc:

static if (hasOwnBuiltins)
{
    private alias Own = OwnBuiltins!"soft_double";
    mixin Own;
}
else
{
    ulong __adddf3(ulong a, ulong b) { return calculate!(double, "+")(a, b); }
    ulong __subdf3(ulong a, ulong b) { return calculate!(double, "-")(a, b); }
    ulong __muldf3(ulong a, ulong b) { return calculate!(double, "*")(a, b); }
    ulong __divdf3(ulong a, ulong b) { return calculate!(double, "/")(a, b); }

    ptrdiff_t __eqdf2(ulong a, ulong b) { return order!double(a, b, 1); }
    ptrdiff_t __nedf2(ulong a, ulong b) { return order!double(a, b, 1); }
    ptrdiff_t __ltdf2(ulong a, ulong b) { return order!double(a, b, 1); }
    ptrdiff_t __ledf2(ulong a, ulong b) { return order!double(a, b, 1); }
    ptrdiff_t __gtdf2(ulong a, ulong b) { return order!double(a, b, -1); }
    ptrdiff_t __gedf2(ulong a, ulong b) { return order!double(a, b, -1); }
    ptrdiff_t __unorddf2(ulong a, ulong b) { return order!double(a, b, 2) == 2; }

    int __fixdfsi(ulong a) { return truncate!(int, double)(a); }
    uint __fixunsdfsi(ulong a) { return truncate!(uint, double)(a); }
    long __fixdfdi(ulong a) { return truncate!(long, double)(a); }
    ulong __fixunsdfdi(ulong a) { return truncate!(ulong, double)(a); }
    ulong __floatsidf(int a) { return approximate!double(a); }
    ulong __floatunsidf(uint a) { return approximate!double(a); }
    ulong __floatdidf(long a) { return approximate!double(a); }
    ulong __floatundidf(ulong a) { return approximate!double(a); }
    ulong __extendsfdf2(uint a) { return convert!(double, float)(a); }
    uint __truncdfsf2(ulong a) { return convert!(float, double)(a); }
}
