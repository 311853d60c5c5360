/// Keeps a PC's heap clear of what the boot loader has put there, and of what the firmware keeps for itself.
module dmetal.arch.x86.free_memory;

import dmetal.arch.x86.multiboot : Has, Information, MapEntry, Memory, Module;
import ldc.attributes : optStrategy;

@system nothrow @nogc:

/// The first address from `address` on at which `size` bytes are free, or `size_t.max`.
size_t firstFree(size_t address, size_t size)
{
    const isKnown = address >= freeStart && address <= freeEnd && size <= freeEnd - address;
    return isKnown ? address : search(address, size);
}

private:

extern (C) extern __gshared uint _dmetal_multiboot_information;

/// What the last search found, so that most allocations need none.
__gshared size_t freeStart, freeEnd;

@optStrategy("minsize") pragma(inline, false) size_t search(size_t address, size_t size)
{
    while (address < size_t.max)
    {
        auto next = NextObstacle(address);
        // A program's own `_start` does not set it.
        if (_dmetal_multiboot_information != 0)
            next.considerAll(*cast(const Information*) _dmetal_multiboot_information);
        if (next.start >= address && next.start - address >= size)
        {
            freeStart = address;
            freeEnd = next.start;
            break;
        }
        address = next.end;
    }
    return address;
}

/// Of the ranges that it is shown and that end above `from`, the one that starts first.
struct NextObstacle
{
    size_t from;
    size_t start = size_t.max, end = size_t.max;

@optStrategy("minsize") nothrow @nogc:
    void considerAll(ref const Information boot)
    {
        consider(cast(size_t) &boot, boot.sizeof);
        if (boot.flags & Has.commandLine)
            considerText(boot.commandLine);
        if (boot.flags & Has.loaderName)
            considerText(boot.loaderName);
        if (boot.flags & Has.modules)
            considerModules((cast(const Module*) boot.modules)[0 .. boot.moduleCount]);
        if (boot.flags & Has.memoryMap)
            considerMap(boot.memoryMap, boot.memoryMap + boot.memoryMapLength);
    }

    void considerModules(const Module[] modules)
    {
        consider(cast(size_t) modules.ptr, modules.length * Module.sizeof);
        foreach (ref loaded; modules)
        {
            consider(loaded.start, loaded.end - loaded.start);
            considerText(loaded.name);
        }
    }

    /// What the map leaves out is no memory at all.
    void considerMap(size_t map, size_t mapEnd)
    {
        consider(map, mapEnd - map);
        for (auto entry = cast(const(MapEntry)*) map; cast(size_t) entry < mapEnd; entry = following(entry))
        {
            if (entry.kind != Memory.available)
                consider(entry.start, entry.length);
            const gap = entry.start + entry.length;
            consider(gap, firstListed(gap, map, mapEnd) - gap);
        }
    }

    void considerText(size_t text)
    {
        import core.volatile : volatileLoad;

        if (text == 0)
            return;
        size_t length;
        while (volatileLoad(cast(ubyte*) text + length++) != 0) {}
        consider(text, length);
    }

    pragma(inline, false) void consider(ulong first, ulong length)
    {
        if (length == 0 || first + length <= from || first >= start)
            return;
        start = cast(size_t) first;
        end = first + length < size_t.max ? cast(size_t)(first + length) : size_t.max;
    }
}

const(MapEntry)* following(const(MapEntry)* entry)
{
    return cast(const(MapEntry)*)(cast(size_t) entry + entry.size.sizeof + entry.size);
}

/// The first address from `address` on that the map has an entry for.
@optStrategy("minsize") ulong firstListed(ulong address, size_t map, size_t mapEnd)
{
    ulong first = ulong.max;
    for (auto entry = cast(const(MapEntry)*) map; cast(size_t) entry < mapEnd; entry = following(entry))
        if (entry.start + entry.length > address && entry.start < first)
            first = entry.start;
    return first > address ? first : address;
}
