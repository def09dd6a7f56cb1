/* QEMU's mps2-an386. The stack is roomy here so that one too deep for the board can still be measured. */
MEMORY {
  FLASH (rx) : ORIGIN = 0, LENGTH = 4M
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}
stack_bytes = 128K;

INCLUDE sections.ld
