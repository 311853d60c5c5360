/// Integer division that is wider than the processor's own.
module dmetal.builtins.division;

import dmetal.arch.builtins : hasOwnBuiltins, OwnBuiltins;
import dmetal.builtins.generic.words;

extern (C) pure nothrow @nogc:

static if (hasOwnBuiltins)
{
    private alias Own = OwnBuiltins!"division";
    mixin Own;
}
else static if (size_t.sizeof == 4)
{
    ulong __udivdi3(ulong a, ulong b) { ulong rest; return __udivmoddi4(a, b, rest); }
    ulong __divdi3(ulong a, ulong b) { ulong rest; return __divmoddi4(a, b, rest); }
    ulong __umoddi3(ulong a, ulong b) { ulong rest; __udivmoddi4(a, b, rest); return rest; }
    ulong __moddi3(ulong a, ulong b) { ulong rest; __divmoddi4(a, b, rest); return rest; }
}

static if (size_t.sizeof == 8)
{
    // For C's __int128 and inline IR, which pass it in the same two registers as this struct.
    Bits128 __udivti3(Bits128 a, Bits128 b) { Bits128 rest; return divideByShifting(a, b, rest); }
    Bits128 __divti3(Bits128 a, Bits128 b) { Bits128 rest; return divideSigned!divideByShifting(a, b, rest); }
    Bits128 __umodti3(Bits128 a, Bits128 b) { Bits128 rest; divideByShifting(a, b, rest); return rest; }
    Bits128 __modti3(Bits128 a, Bits128 b) { Bits128 rest; divideSigned!divideByShifting(a, b, rest); return rest; }
}
else
{
    ulong __udivmoddi4(ulong a, ulong b, ref ulong remainder) @safe
    {
        if (b == 0 || b > ushort.max) return divideByShifting(a, b, remainder);
        uint small;
        const quotient = divideBySmall(a, cast(uint) b, small);
        remainder = small;
        return quotient;
    }

    ulong __divmoddi4(ulong a, ulong b, ref ulong remainder) @safe
    {
        return divideSigned!__udivmoddi4(a, b, remainder);
    }
}
