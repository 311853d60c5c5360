/// The lists of variadic arguments on Arm.
module dmetal.arch.arm.arguments;

import dmetal.arch.stack_arguments : takeFromStack;

@system nothrow @nogc:

struct __va_list
{
    void* __ap;
}

alias va_list = __va_list;

T va_arg(T)(ref va_list ap)
{
    return *cast(T*) takeFromStack(ap.__ap, T.sizeof, T.alignof < 8 ? 4 : 8);
}

void va_arg(T)(ref va_list ap, ref T parmn)
{
    parmn = va_arg!T(ap);
}
