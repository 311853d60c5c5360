/// Arguments that lie on the stack, each in a whole number of words.
module dmetal.arch.stack_arguments;

@system pure nothrow @nogc:

pragma(inline, true) void* takeFromStack()(ref void* next, size_t size, size_t alignment)
{
    enum slot = size_t.sizeof;
    auto argument = alignment > slot ? next + (-cast(size_t) next & (alignment - 1)) : next;
    next = argument + ((size + slot - 1) & ~(slot - 1));
    return argument;
}
