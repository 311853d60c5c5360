/// What a boot loader hands over, as section 3.3 of the Multiboot specification lays it out.
module dmetal.arch.x86.multiboot;

/// Which fields of `Information` are valid.
enum Has : uint
{
    memorySizes = 1 << 0,
    commandLine = 1 << 2,
    modules = 1 << 3,
    memoryMap = 1 << 6,
    loaderName = 1 << 9,
}

struct Information
{
    uint flags;
    uint lowerKibibytes, upperKibibytes;
    uint bootDevice;
    uint commandLine;
    uint moduleCount, modules;
    uint[4] symbols;
    uint memoryMapLength, memoryMap;
    uint[3] drivesAndConfiguration;
    uint loaderName;
    uint[13] powerAndVideo;
}

struct Module
{
    uint start, end, name, reserved;
}

enum Memory : uint { available = 1, reserved, acpiTables, acpiStorage, defective }

struct MapEntry
{
align(4):
    /// Of the rest of the entry.
    uint size;
    ulong start, length;
    Memory kind;
}
