/// The lists of variadic arguments on x86.
module dmetal.arch.x86.arguments;

import dmetal.arch.stack_arguments : takeFromStack;

version (X86_64)
{
    version (Windows) {}
    else version = SystemV64;
}

@system nothrow @nogc:

version (SystemV64)
{
    struct __va_list_tag
    {
        /// How far into `reg_args` the next integer and the next floating-point argument lie.
        uint offset_regs, offset_fpregs;
        void* stack_args;
        void* reg_args;
    }

    alias __va_list = __va_list_tag;
    /// `va_start` and `va_copy` put the tag on their caller's stack.
    alias va_list = __va_list_tag*;
}
else
    alias va_list = char*;

/// The next argument, which must be a `T`.
T va_arg(T)(ref va_list ap)
{
    version (SystemV64)
    {
        static if (T.sizeof <= 16 && __traits(isPOD, T))
        {
            enum classes = classify!T(0, Classes.init);
            static if (!classes.inMemory)
            {
                align(16) ulong[2] words = void;
                if (takeRegisters(ap, classes, T.sizeof > 8 ? 2 : 1, words.ptr)) return *cast(T*) words.ptr;
            }
        }
        return *cast(T*) takeFromStack(ap.stack_args, T.sizeof, T.alignof);
    }
    else
    {
        enum byAddress = size_t.sizeof == 8 && (T.sizeof > 8 || (T.sizeof & (T.sizeof - 1)) != 0);
        static if (byAddress) return *va_arg!(T*)(ap);
        else return *cast(T*) takeFromStack(*cast(void**) &ap, T.sizeof, 1);
    }
}

/// ditto
void va_arg(T)(ref va_list ap, ref T parmn)
{
    parmn = va_arg!T(ap);
}

private pure:

version (SystemV64):

/// Which registers carry a value of up to two words.
struct Classes
{
    bool[2] integer;
    /// Both words are in one vector register.
    bool wideVector;
    bool inMemory;
}

/// Adds what a `T` at `offset` contributes to `classes`.
Classes classify(T)(size_t offset, Classes classes)
{
    static if (is(T Base == enum))
        return classify!Base(offset, classes);
    else
    {
        static if (is(T == struct) || is(T == union))
        {
            static foreach (i, Field; typeof(T.tupleof))
                classes = classify!Field(offset + T.tupleof[i].offsetof, classes);
        }
        else static if (is(T == E[n], E, size_t n))
        {
            foreach (i; 0 .. n) classes = classify!E(offset + i * E.sizeof, classes);
        }
        else static if (is(T == __vector))
            classes.wideVector = T.sizeof == 16;
        else static if (__traits(isFloating, T))
        {
            version (D_SoftFloat) classes.integer[offset / 8] = true;
            classes.inMemory |= T.sizeof > 8 || offset % T.alignof != 0;
        }
        else
        {
            classes.integer[offset / 8] = classes.integer[(offset + T.sizeof - 1) / 8] = true;
            classes.inMemory |= offset % T.alignof != 0;
        }
        return classes;
    }
}

/// Copies `count` words from the saved registers, unless too few are left for all of them.
bool takeRegisters()(va_list ap, Classes classes, uint count, ulong* words)
{
    enum integersEnd = 6 * 8, floatsEnd = integersEnd + 8 * 16;
    uint integers = ap.offset_regs, floats = ap.offset_fpregs;
    foreach (i; 0 .. count)
    {
        uint offset;
        if (classes.integer.ptr[i])
        {
            if (integers >= integersEnd) return false;
            offset = integers;
            integers += 8;
        }
        else if (i == 1 && classes.wideVector)
            offset = floats - 8;
        else
        {
            if (floats >= floatsEnd) return false;
            offset = floats;
            floats += 16;
        }
        words[i] = *cast(ulong*)(ap.reg_args + offset);
    }
    ap.offset_regs = integers;
    ap.offset_fpregs = floats;
    return true;
}
