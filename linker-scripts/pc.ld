/*
 * The layout of a Multiboot image, all in RAM: the program, its variables, the heap, .noinit, and the stack.
 *
 * The build writes the included files. memory.ld holds the profile's regions and sizes, and profile-sections.ld its
 * sections. The other three place the input sections that this script does not name, by their kind.
 */
INCLUDE memory.ld
REGION_ALIAS("CODE", ram);
REGION_ALIAS("DATA", ram);

/* The loader copies one stretch of the file, so the file must be laid out as memory is. */
PHDRS { image PT_LOAD; }

SECTIONS
{
  .multiboot : { __image_start = .; KEEP(*(.multiboot)) } > CODE : image
  INCLUDE profile-sections.ld
  .text : { *(.text .text.*) } > CODE : image
  .rodata : { *(.rodata .rodata.* .data.rel.ro .data.rel.ro.* .got .got.*) } > CODE
  INCLUDE constructors.ld
  INCLUDE constant-sections.ld

  .data : ALIGN(4) { __data_start = .; *(.data .data.*) } > DATA
  INCLUDE data-sections.ld
  .data_end : ALIGN(4) { LONG(0) __data_end = .; } > DATA
  __data_load = __data_start;

  .bss (NOLOAD) : ALIGN(4) { __bss_start = .; *(.bss .bss.* COMMON) } > DATA
  INCLUDE zeroed-sections.ld
  __bss_end = ALIGN(4);

  .boot_data (NOLOAD) : ALIGN(4) { *(.noinit.multiboot) } > DATA
  .page_tables (NOLOAD) : ALIGN(4K) { __page_tables = .; . += 32K; } > DATA
  __image_end = .;

  /* The 64 KiB below the stack are not mapped. */
  __heap_start = .;
  __stack_end = (ORIGIN(DATA) + LENGTH(DATA)) & ~15;
  __stack_start = (__stack_end - __stack_size) & ~(64K - 1);
  __stack_guard = __stack_start - 64K;
  __noinit_room = ALIGN(SIZEOF(.noinit), 64K);
  __heap_end = MAX(__stack_guard, __heap_start + __noinit_room) - __noinit_room;

  /* Apart from the image, since a boot loader zeroes all of that. */
  .noinit __heap_end (NOLOAD) : { *(.noinit .noinit.*) } > DATA : NONE

  /DISCARD/ : { *(.eh_frame .note .note.*) }
}

ASSERT(__heap_start + __noinit_room + __stack_size + 128K <= __stack_end, "the program and its stack do not fit in region 'ram'")
