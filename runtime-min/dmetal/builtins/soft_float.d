/// Software single-precision arithmetic, under libgcc's names unless the architecture has its own.
module dmetal.builtins.soft_float;

import dmetal.arch.builtins : hasOwnBuiltins, OwnBuiltins;
import dmetal.builtins.generic.softfloat;

extern (C) @safe pure nothrow @nogc:

static if (hasOwnBuiltins)
{
    private alias Own = OwnBuiltins!"soft_float";
    mixin Own;
}
else
{
    uint __addsf3(uint a, uint b) { return calculate!(float, "+")(a, b); }
    uint __subsf3(uint a, uint b) { return calculate!(float, "-")(a, b); }
    uint __mulsf3(uint a, uint b) { return calculate!(float, "*")(a, b); }
    uint __divsf3(uint a, uint b) { return calculate!(float, "/")(a, b); }

    ptrdiff_t __eqsf2(uint a, uint b) { return order!float(a, b, 1); }
    ptrdiff_t __nesf2(uint a, uint b) { return order!float(a, b, 1); }
    ptrdiff_t __ltsf2(uint a, uint b) { return order!float(a, b, 1); }
    ptrdiff_t __lesf2(uint a, uint b) { return order!float(a, b, 1); }
    ptrdiff_t __gtsf2(uint a, uint b) { return order!float(a, b, -1); }
    ptrdiff_t __gesf2(uint a, uint b) { return order!float(a, b, -1); }
    ptrdiff_t __unordsf2(uint a, uint b) { return order!float(a, b, 2) == 2; }

    int __fixsfsi(uint a) { return truncate!(int, float)(a); }
    uint __fixunssfsi(uint a) { return truncate!(uint, float)(a); }
    long __fixsfdi(uint a) { return truncate!(long, float)(a); }
    ulong __fixunssfdi(uint a) { return truncate!(ulong, float)(a); }
    uint __floatsisf(int a) { return approximate!float(a); }
    uint __floatunsisf(uint a) { return approximate!float(a); }
    uint __floatdisf(long a) { return approximate!float(a); }
    uint __floatundisf(ulong a) { return approximate!float(a); }
}
