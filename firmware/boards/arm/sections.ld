/* The layout of both Cortex-M4F images. The script that includes it defines FLASH, RAM and stack_bytes. */
ENTRY(ResetHandler)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
  } > FLASH

  .init_array : { KEEP(*(.preinit_array .init_array .init_array.*)) } > FLASH

  /* Lowest in RAM, so that an overflow does not run into the data. */
  .stack (NOLOAD) : {
    image_stack_bottom = .;
    . += stack_bytes;
    image_stack_top = .;
  } > RAM

  .data : ALIGN(8) {
    image_data_start = .;
    *(.data .data.*)
    . = ALIGN(4);
    image_data_end = .;
  } > RAM AT > FLASH
  image_data_source = LOADADDR(.data);

  .bss (NOLOAD) : ALIGN(8) {
    image_bss_start = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    image_bss_end = .;
  } > RAM

  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}

ASSERT(SIZEOF(.init_array) == 0, "The firmware has a global with a constructor, and nothing would run it.")
ASSERT(!DEFINED(_malloc_r), "The firmware must not use a heap.")
