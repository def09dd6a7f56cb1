/* The chip has far more of both. These lengths are the project's budgets, so an image past either does not link. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x27000, LENGTH = 384K    /* above the SoftDevice, which stays off, and below the models */
  RAM (rw) : ORIGIN = 0x20008000, LENGTH = 192K
}
stack_bytes = 8K;

/* Above what the SoftDevice owns and below what the bootloader overwrites. */
image_boot_record = 0x20006000;

INCLUDE sections.ld
