/// The firmware's memory map, and the Multiboot information that is made of it.
module dmetal.arch.x86.uefi.memory_map;

import dmetal.arch.x86.multiboot : Has, Information, MapEntry, Memory;
import dmetal.arch.x86.uefi.firmware;

@nogc nothrow:

struct FirmwareMap
{
    size_t buffer, capacity;
    size_t size, stride;
    /// It shows the firmware that this is the latest map.
    size_t key;

@nogc nothrow:
    /// With too small a buffer, only `size` is set.
    Status read(ref SystemTable system)
    {
        uint format;
        size = capacity;
        return system.call(Service.getMemoryMap, cast(size_t) &size, buffer, cast(size_t) &key, cast(size_t) &stride,
            cast(size_t) &format);
    }

    /// The first address from `address` on that is not the program's once boot services have ended.
    ulong availableUpTo(ulong address) const
    {
        for (const(MemoryDescriptor)* next; (next = firstEndingAbove(address)) !is null; address = endOf(*next))
            if (next.physicalStart > address || kindOf(*next) != Memory.available)
                break;
        return address;
    }

    /// The descriptors are in no order.
    private const(MemoryDescriptor)* firstEndingAbove(ulong address) const
    {
        const(MemoryDescriptor)* first;
        for (size_t offset = 0; offset < size; offset += stride)
        {
            auto candidate = cast(const(MemoryDescriptor)*)(buffer + offset);
            if (endOf(*candidate) > address && (first is null || candidate.physicalStart < first.physicalStart))
                first = candidate;
        }
        return first;
    }
}

struct BootInformation
{
    Information head;
    private MapEntry[(4 * pageSize - Information.sizeof) / MapEntry.sizeof] entries;

@nogc nothrow:
    /// It calls no service, which would outdate the map's key.
    void describe(ref const FirmwareMap map)
    {
        enum lowerLimit = 640 * 1024, upperStart = 1024 * 1024;
        const lower = map.availableUpTo(pageSize);
        head.flags = Has.memorySizes | Has.memoryMap;
        head.lowerKibibytes = cast(uint)((lower < lowerLimit ? lower : lowerLimit) / 1024);
        head.upperKibibytes = cast(uint)((map.availableUpTo(upperStart) - upperStart) / 1024);
        head.memoryMap = cast(uint) entries.ptr;
        head.memoryMapLength = cast(uint)(list(map) * MapEntry.sizeof);
    }

    /// In order of address, with neighbours of one kind joined. Returns how many there are.
    private size_t list(ref const FirmwareMap map)
    {
        size_t count;
        ulong end;
        for (const(MemoryDescriptor)* next; count < entries.length && (next = map.firstEndingAbove(end)) !is null;)
        {
            const kind = kindOf(*next);
            if (count == 0 || next.physicalStart != end || entries[count - 1].kind != kind)
                entries[count++] = MapEntry(MapEntry.sizeof - uint.sizeof, next.physicalStart, 0, kind);
            end = endOf(*next);
            entries[count - 1].length = end - entries[count - 1].start;
        }
        return count;
    }
}

private ulong endOf(ref const MemoryDescriptor descriptor)
{
    return descriptor.physicalStart + descriptor.numberOfPages * pageSize;
}

private Memory kindOf(ref const MemoryDescriptor descriptor)
{
    if (descriptor.attribute & runtimeAttribute)
        return Memory.reserved;
    switch (descriptor.type) with (MemoryType)
    {
    case loaderCode, loaderData, bootServicesCode, bootServicesData, conventional:
        return Memory.available;
    case acpiReclaim:
        return Memory.acpiTables;
    case acpiNvs:
        return Memory.acpiStorage;
    case unusable:
        return Memory.defective;
    default:
        return Memory.reserved;
    }
}
