/// The way from the firmware's long mode to the state in which Multiboot enters an image.
module dmetal.arch.x86.uefi.handover;

import dmetal.arch.x86.uefi.firmware : pageSize;
import dmetal.arch.x86.uefi.payload : Payload, payload;
import ldc.attributes : naked;
import ldc.llvmasm : __asm;

@nogc nothrow:

/// What 32-bit code can reach.
enum fourGibibytes = 1UL << 32;

/// A page for `leaveLongMode`, and then the payload. Both are copied, since the file may lie where the image goes.
size_t stagingSize()
{
    return pageSize + Payload.sizeof + payload.size;
}

void stage(size_t staging)
{
    copy(staging, &leaveLongMode, __asm!size_t("movl $$.LleaveLongModeEnd - .LleaveLongMode, ${0:k}", "=r"));
    copy(staging + pageSize, &payload(), Payload.sizeof + payload.size);
}

/// Firmware may forbid running allocated pages, so the copy runs under its page tables only if the stub is out of reach.
void enterImage(size_t staging, size_t information)
{
    const isInReach = cast(size_t) &leaveLongMode + pageSize <= fourGibibytes;
    (isInReach ? &leaveLongMode : cast(typeof(&leaveLongMode)) staging)(staging, information);
}

private void copy(size_t to, const void* from, size_t size)
{
    __asm("movq $0, %rdi; movq $1, %rsi; movq $2, %rcx; rep movsb", "r,r,r,~{rdi},~{rsi},~{rcx},~{memory}", to, from, size);
}

/// The image overwrites the firmware's stack, descriptors and page tables, so it is copied last, with none in use.
private @naked extern (C) void leaveLongMode(size_t staging, size_t information)
{
    __asm(`
    .LleaveLongMode:
        movl %edi, %ebp
        movl %esi, %ebx
        leaq 3f - .LleaveLongMode(%rbp), %rax
        pushq %rax
        pushw $$23
        lgdtq (%rsp)
        movq %cr4, %rax
        andl $$~0x820000, %eax      # no shadow stacks, and no context identifiers, with which paging must stay on
        movq %rax, %cr4
        pushq $$0x08
        leaq 1f(%rip), %rax
        pushq %rax
        lretq

        .code32
    1:  movl $$0x10, %eax
        .irp segment, ds, es, fs, gs, ss
        movl %eax, %\segment
        .endr
        movl %cr0, %eax
        andl $$~0x80010000, %eax    # no paging, no write protection
        movl %eax, %cr0
        leal 2f - .LleaveLongMode(%ebp), %eax
        jmpl *%eax

    2:  movl %cr4, %eax
        andl $$0x40, %eax           # only machine checks stay on; five levels of page tables do not
        movl %eax, %cr4
        movl $$0xC0000080, %ecx     # the extended features
        rdmsr
        andl $$~0x900, %eax         # no long mode, no pages that cannot be run
        wrmsr

        addl $$4096, %ebp           # the payload: address, size, end, entry
        leal 128(%ebp), %esi
        movl (%ebp), %edi
        movl 4(%ebp), %ecx
        rep movsb
        movl 8(%ebp), %ecx
        subl %edi, %ecx
        xorl %eax, %eax
        rep stosb
        movl $$0x2BADB002, %eax
        jmpl *12(%ebp)

    3:  .quad 0, 0x00CF9B000000FFFF, 0x00CF93000000FFFF
    .LleaveLongModeEnd:
        .code64
    `, "");
}
