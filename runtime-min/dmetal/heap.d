/// The RAM between the program's data and its end, handed out from the bottom up.
module dmetal.heap;

import dmetal.arch : archPackage;
import ldc.attributes : weak;

mixin("import ", archPackage, ".traits : heapHasHoles;");

@system nothrow @nogc:

/// Where `new` gets its memory; null when there is none left. Define your own to replace it.
@weak extern (C) void* dmetal_allocate(size_t size, size_t alignment)
{
    return growHeap(size, alignment);
}

/// Null if it does not fit. `alignment` is a power of two.
void* growHeap(size_t size, size_t alignment)
{
    const top = cast(size_t) &__heap_start + used, room = cast(size_t) &__heap_end - top;
    const padding = paddingAt(top, size, alignment);
    if (padding > room || size > room - padding) return null;
    used += padding + size;
    return cast(void*)(top + padding);
}

/// Takes memory back if it is the last that was handed out.
bool shrinkHeap(void* memory, size_t size)
{
    if (cast(size_t) memory + size != cast(size_t) &__heap_start + used) return false;
    used -= size;
    return true;
}

private:

extern (C) extern __gshared ubyte __heap_start, __heap_end;

__gshared size_t used;

pragma(inline, true) size_t paddingAt(size_t top, size_t size, size_t alignment)
{
    size_t padding = -top & (alignment - 1);
    static if (heapHasHoles)
    {
        mixin("import ", archPackage, ".free_memory : firstFree;");

        for (size_t free; (free = firstFree(top + padding, size)) != top + padding;)
        {
            if (free > cast(size_t) &__heap_end) return size_t.max;
            padding = free - top + (-free & (alignment - 1));
        }
    }
    return padding;
}
