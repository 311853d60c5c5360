/* The stub of an .efi file: one section that runs at any address and is never written, with the payload after it. */
SECTIONS
{
  .text 0 : { KEEP(*(.entry)) *(.text .text.* .rodata .rodata.*) }
  __payload = ALIGN(4K);

  .forbidden : { *(.data .data.* .bss .bss.* .got .got.*) }
  /DISCARD/ : { *(.eh_frame .note .note.* .dynamic .dynsym .dynstr .hash .gnu.hash) }
}

ASSERT(SIZEOF(.forbidden) == 0, "the UEFI stub can have neither variables nor addresses in its data")
