/// The page tables of a PC: the first 4 GiB map to themselves, less page zero and a guard below the stack.
module dmetal.arch.x86.start.paging;

import core.volatile : volatileLoad, volatileStore;
import ldc.llvmasm : __asm;

@nogc nothrow:

/// 32-bit code that maps 2 MiB pages and enters long mode. A far jump must follow.
enum enterLongMode = `
        movl $$__page_tables, %edi
        xorl %eax, %eax
        movl $$6 * 1024, %ecx
        rep stosl
        movl $$__page_tables + 0x1003, __page_tables
        .irp gigabyte, 0, 1, 2, 3
        movl $$__page_tables + 0x2003 + 0x1000 * \gigabyte, __page_tables + 0x1000 + 8 * \gigabyte
        .endr
        movl $$__page_tables + 0x2000, %edi
        movl $$0x83, %eax           # present, writable, large
    1:  movl %eax, (%edi)
        addl $$8, %edi
        addl $$0x200000, %eax
        jnc 1b

        movl $$__page_tables, %eax
        movl %eax, %cr3
        movl %cr4, %eax
        orl $$0x20, %eax            # physical address extension
        movl %eax, %cr4
        movl $$0xC0000080, %ecx     # the extended features
        rdmsr
        orl $$0x100, %eax           # long mode
        wrmsr
        movl %cr0, %eax
        orl $$0x80000000, %eax      # paging
        movl %eax, %cr0
`;

private
{
    // From the linker script. The eight pages hold the two top levels, four directories, and two spare tables.
    // On i686 the first directory is the top level and covers all.
    extern (C) extern __gshared size_t __page_tables;
    extern (C) extern __gshared ubyte __stack_guard, __stack_start;

    enum pageSize = 0x1000;
    enum entriesPerTable = pageSize / size_t.sizeof;
    enum largePageSize = pageSize * entriesPerTable;
    enum presentAndWritable = 0x03;
    enum largePage = 0x80;
}

/// Makes a null pointer and a stack overflow fault.
void unmapGuardPages()
{
    version (X86)
        foreach (index; 0 .. entriesPerTable)
            volatileStore(table(2) + index, index * largePageSize | largePage | presentAndWritable);
    unmap(0, pageSize, table(6));
    unmap(cast(size_t) &__stack_guard, cast(size_t) &__stack_start, table(7));
    version (X86_64)
        __asm("movq $0, %cr3", "r,~{memory}", topTable);
    else
        __asm(`
            movl $0, %cr3
            movl %cr4, %eax
            orl $$0x10, %eax            # 4 MiB pages
            movl %eax, %cr4
            movl %cr0, %eax
            orl $$0x80000000, %eax      # paging
            movl %eax, %cr0
        `, "r,~{eax},~{flags},~{memory}", topTable);
}

/// What CR3 holds.
size_t topTable()
{
    return cast(size_t) table(size_t.sizeof == 8 ? 0 : 2);
}

bool isInStackGuard(size_t address)
{
    return address >= cast(size_t) &__stack_guard && address < cast(size_t) &__stack_start;
}

private size_t* table(size_t index)
{
    return &__page_tables + index * entriesPerTable;
}

/// The range lies within one large page, which is split into `spare` unless it already has been.
private void unmap(size_t start, size_t end, size_t* spare)
{
    size_t* entry = table(2) + start / largePageSize;
    if (volatileLoad(entry) & largePage)
    {
        const first = start - start % largePageSize;
        foreach (index; 0 .. entriesPerTable)
            volatileStore(spare + index, first + index * pageSize | presentAndWritable);
        volatileStore(entry, cast(size_t) spare | presentAndWritable);
    }
    size_t* pages = cast(size_t*)(volatileLoad(entry) / pageSize * pageSize);
    for (size_t address = start; address < end; address += pageSize)
        volatileStore(pages + address / pageSize % entriesPerTable, 0);
}
